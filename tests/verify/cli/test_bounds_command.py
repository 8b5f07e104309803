import _thread

import pytest

from codes import Channel
from verify import find_bounds
from verify.engines.code_search.portfolio import Portfolio
from verify.trusted.replay import is_code

TWO = "--bursts del,del"


def words_in(text):
    return [line for line in text.splitlines() if line and line[0] in "01"]


@pytest.fixture
def ctrl_c(monkeypatch):
    """Press it once, when annealing begins."""
    presses = [_thread.interrupt_main]

    def work(self, effort):
        if presses:
            presses.pop()()
        while True:
            effort.spend(0)

    monkeypatch.setattr(Portfolio, "work", work)


def test_ctrl_c_saves_the_best_code(cli, tmp_path, ctrl_c):
    run = cli(f"bounds --n 13 {TWO} --budget 600 --save", tmp_path / "best")
    code = words_in((tmp_path / "best").read_text())
    assert run.code == 130 and f"saved {len(code)} words" in run.err
    assert len(code) > 30 and is_code(code, 13, Channel.parse("del,del"))


def test_ctrl_c_without_a_file_prints_the_code(cli, ctrl_c):
    assert len(words_in(cli(f"bounds --n 13 {TWO} --budget 600").out)) > 30


def test_a_search_goes_on_from_its_start(cli, tmp_path, monkeypatch):
    file = tmp_path / "best"
    assert cli(f"bounds --n 8..9 {TWO} --alphabet ab --save", file).code == 0
    monkeypatch.setattr(Portfolio, "work", lambda self, effort: None)
    saved = file.read_text()
    assert cli(f"bounds --n 8..9 {TWO} --alphabet ab --start", file, "--save", file).code == 0
    assert file.read_text() == saved and "11 words" in saved


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("000000\n000001\n", "does not correct"),
        ("00000\n11111\n", "length 5"),
        ("000000\n000000\n", "twice"),
        ("", "start"),
    ],
)
def test_a_wrong_start_is_refused(cli, tmp_path, text, complaint):
    (tmp_path / "start").write_text(text)
    run = cli(f"bounds --n 6 {TWO} --start", tmp_path / "start")
    assert run.code == 2 and complaint in run.err


def test_a_saved_code_is_not_replaced_by_a_smaller_one(cli, tmp_path, monkeypatch):
    assert cli(f"bounds --n 9 {TWO} --save", tmp_path / "best").code == 0
    monkeypatch.setattr(Portfolio, "work", lambda self, effort: None)
    monkeypatch.setattr("verify.engines.code_search.exact.MAX_WORDS", 1)
    assert cli(f"bounds --n 9 {TWO} --save", tmp_path / "best").code == 0
    assert len(words_in((tmp_path / "best").read_text())) == 11


def test_an_unwritable_file_is_found_before_the_search(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("verify.bounds.table.find_bounds", None)
    (tmp_path / "file").touch()
    run = cli(f"bounds --n 13 {TWO} --save", tmp_path / "file" / "best")
    assert run.code == 2 and ".part" not in run.err


def test_each_method_has_a_row_or_a_reason(cli):
    found = cli("bounds --n 100 --bursts del,del,del,del --json").json
    reasons = {method["name"]: method["reason"] for method in found["skipped"]}
    assert "60 symbols" in reasons["Best code found"] and "3 bursts" in reasons["Sphere packing, inverse channel"]
    assert "skipped: packed words" in cli("bounds --n 100 --bursts del,del,del,del").out


def test_greedy_packing_gives_a_code_where_no_graph_fits():
    found = find_bounds(30, Channel.parse("del,del"), threshold=300, start=[])
    assert len(found.code) == 300 and "2^20" in {method.name: method.reason for method in found.skipped}["Annealing"]


def test_a_published_optimum_is_shown_and_not_relied_on(cli):
    out = cli(f"bounds --n 11 {TWO} --budget 0.3").out
    assert "between" in out and "published optimum: 24 (OEIS A057591)" in out
    assert cli(f"bounds --n 11 {TWO} --budget 0.3 --claim 24").code == 3


def test_an_irrational_claim_is_shown_briefly(cli):
    run = cli(f"bounds --n 7 {TWO} --claim log2(n)")
    assert run.code == 1 and "2.81" in run.out and "/" not in run.out


def test_going_on_from_a_code_does_not_repeat_the_search_before(monkeypatch):
    first_draws = []
    monkeypatch.setattr(Portfolio, "work", lambda self, effort: first_draws.append(self.random.getstate()))
    for start in [], ["0" * 9], ["0" * 9]:
        find_bounds(9, Channel.parse("del,del"), start=start)
    assert len(set(first_draws)) == 3


@pytest.mark.parametrize("resumed", [False, True])
def test_a_file_of_several_lengths_keeps_those_that_a_run_leaves_out(cli, tmp_path, resumed):
    file = tmp_path / "best"
    assert cli(f"bounds --n 6..7 {TWO} --save", file).code == 0
    start = ["--start", file] if resumed else []
    assert cli(f"bounds --n 7 {TWO} --save", file, *start).code == 0
    assert cli(f"bounds --n 8 {TWO} --save", file).code == 0
    assert [found["size"] for found in cli(f"code {TWO} --json", file).json["results"]] == [4, 5, 7]


@pytest.mark.parametrize("alphabet", ["+-", "aA", "#ab"])
def test_a_code_that_could_not_be_read_back_is_not_saved(cli, tmp_path, alphabet):
    run = cli(f"bounds --n 4 {TWO} --alphabet {alphabet} --save", tmp_path / "best")
    assert run.code == 2 and f"got {alphabet}" in run.err and not (tmp_path / "best").exists()


def test_advice_on_a_start_says_whose_options_it_names(cli, tmp_path):
    (tmp_path / "start").write_text("000000\n111111\n000112\n")
    run = cli(f"bounds --n 6 {TWO} --start", tmp_path / "start")
    assert run.code == 2 and "options of `code`" in run.err


def test_a_row_shortens_a_huge_size_and_the_json_keeps_it(cli, tmp_path):
    claims = tmp_path / "mine.py"
    claims.write_text(
        "from codes import Channel\nfrom verify import Claim, CodeSizeAtLeast\n"
        "vt = CodeSizeAtLeast(Channel.parse('del'), '2**n / (n + 1)')\n"
        "CLAIMS = [Claim(id='vt', source='', statement='', build=lambda model: vt)]\n"
    )
    assert "... (305 digits) words" in cli("check vt --n 1023 --claims", claims).out
    assert str(2**1013) in cli("check vt --n 1023 --json --claims", claims).out


@pytest.mark.parametrize(
    "other_job",
    [
        "--n 6 --bursts del",
        f"--n 7 {TWO}",
        f"--n 6 {TWO} --alphabet ab",
        "--n 5..6 --bursts del",
        "--n 6 --bursts del,del,del",
    ],
)
def test_a_code_for_another_job_is_copied_before_it_is_replaced(cli, tmp_path, other_job):
    file = tmp_path / "best"
    (tmp_path / "best.1.bak").write_text("older")
    assert cli(f"bounds {other_job} --save", file).code == 0
    before = file.read_text()
    run = cli(f"bounds --n 6 {TWO} --save", file)
    assert run.code == 0 and "best.2.bak" in run.err and len(words_in(file.read_text())) == 4
    assert (tmp_path / "best.2.bak").read_text() == before and (tmp_path / "best.1.bak").read_text() == "older"


@pytest.mark.parametrize("text", ["one 000000\ntwo 111111\n", "000000\n111111\n# my note\n", "no code at all\n"])
def test_notes_are_copied_before_they_are_replaced(cli, tmp_path, text):
    (tmp_path / "best").write_text(text)
    assert cli(f"bounds --n 6 {TWO} --save", tmp_path / "best").code == 0
    assert (tmp_path / "best.1.bak").read_text() == text


def test_a_plain_list_is_copied_since_it_may_be_for_a_harder_job(cli, tmp_path):
    five_deletions = "000000\n111111\n"
    (tmp_path / "best").write_text(five_deletions)
    run = cli(f"bounds --n 6 {TWO} --save", tmp_path / "best")
    assert "best.1.bak" in run.err and (tmp_path / "best.1.bak").read_text() == five_deletions


def test_a_section_added_to_a_saved_file_is_copied(cli, tmp_path):
    file = tmp_path / "best"
    cli(f"bounds --n 4..5 {TWO} --save", file)
    before = file.read_text() + "[n=6]\n000000\n111111\n"
    file.write_text(before)
    assert cli(f"bounds --n 6 {TWO} --save", file).code == 0
    assert (tmp_path / "best.1.bak").read_text() == before


def test_a_start_without_the_length_asked_for_names_all_that_it_has(cli, tmp_path):
    cli(f"bounds --n 4..5 {TWO} --save", tmp_path / "best")
    run = cli(f"bounds --n 6 {TWO} --start", tmp_path / "best")
    assert run.code == 2 and "only of length 4, 5" in run.err


def test_no_copy_is_made_of_a_file_that_loses_nothing(cli, tmp_path):
    (tmp_path / "best").touch()
    for lengths in "6..7", "7":
        assert cli(f"bounds --n {lengths} {TWO} --save", tmp_path / "best").code == 0
    assert [file.name for file in tmp_path.iterdir()] == ["best"]


def test_a_code_of_one_word_is_called_so(cli):
    assert cli(f"bounds --n 2 {TWO} --save -").out.startswith("# 1 word that corrects ")


def test_a_kind_without_a_claim_is_pointed_out(cli):
    assert "without --claim" in cli(f"bounds --n 5 {TWO} --kind lower").err
    assert "--claim" not in cli(f"bounds --n 5 {TWO}").err


def test_a_witness_names_the_distance_and_the_condition(cli):
    run = cli("bounds --n 5 --distance 4 --only x[1]==0 --claim 1 --json")
    witness = run.json["results"][0]["witness"]
    assert run.code == 1 and witness["distance"] == 4 and "x[1]" in witness["only"]
