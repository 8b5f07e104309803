"""A report shows no result as current whose claim has changed, and says of each whether it was confirmed."""

import csv
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from support import FROZEN, tree

from codes import Channel
from verify import (
    Claim,
    Sketch,
    check,
    list_claims,
    optimum_table,
    read_evidence,
    recheck,
    write_evidence,
    write_report,
)
from verify.evidence import current
from verify.evidence.documents import read_document, write_document

SOURCE = """
from pathlib import Path
from codes import Channel, Rule
from verify import BallSize, Claim, Corrects, ForAll, ListedCode, Sketch

MOST = 9
def too_heavy(case):
    return case["x"].count("1") > MOST
def test(n, case):
    return "too heavy" if too_heavy(case) else None
def code(n):
    return ListedCode(Path("words.txt").read_text().split())
FLIP = Rule("flip", 1, 1, lambda old, new: old != new)

def claim(name, prop, **more):
    return Claim(id=name, source=f"Lemma {name}", statement="It is so.", build=lambda model: prop, **more)

CLAIMS = [
    claim("ball", BallSize(Channel.parse("ins"), "n + 2"), least=lambda params: 2, note="A note."),
    claim("rule", BallSize(Channel.parse("flip", rules=[FLIP]), "n")),
    claim("summed", Sketch("sum(i*x[i]) mod n+1").corrects(Channel.parse("del"))),
    claim("light", ForAll(test, cases=lambda n: [{"x": "1" * n}])),
    claim("listed", Corrects(Channel.parse("del"), code)),
]
"""
NAMES = {"ball", "rule", "summed", "light", "listed"}


def rows(table="claims"):
    with open(f"e/tables/{table}.csv") as file:
        return list(csv.DictReader(file))


def verdicts():
    return {row["claim"]: row["free"] for row in rows()}


def statuses():
    return {row["claim"]: row["status"] for row in rows("results")}


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "words.txt").write_text("0000 0110")
    (tmp_path / "mine.py").write_text(SOURCE)
    claims = list_claims("mine.py")
    write_evidence("e", [result for claim in claims for result in check(claim, n=4)], claims)
    return tmp_path / "mine.py"


def edit(file, old, new):
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def strip_to_version_2():
    document = read_document(folder := Path("e/results.json"), "evidence")
    for result in document["results"]:
        del result["scope"]
        result.pop("fingerprint", None)
    for wording in document["claims"]:
        del wording["uses"]
    write_document(folder, "evidence", {**document, "version": 2})


EDITS = {
    "formula": ("ball", "mine.py", "n + 2", "n + 3", 0),
    "channel": ("ball", "mine.py", '"ins"', '"del"', 0),
    "least length": ("ball", "mine.py", "params: 2", "params: 5", 0),
    "rule": ("rule", "mine.py", "old != new", "old <= new", 0),
    "modulus": ("summed", "mine.py", "mod n+1", "mod 2", 0),
    "constant": ("light", "mine.py", "MOST = 9", "MOST = 3", 1),
    "helper": ("light", "mine.py", "> MOST", "< MOST", 1),
    "data file": ("listed", "words.txt", "0110", "0001", 1),
}


@pytest.mark.parametrize("what", EDITS)
@pytest.mark.parametrize("version", [2, 3])
def test_a_result_whose_claim_has_changed_is_not_shown(cli, mine, what, version):
    name, file, old, new, code = EDITS[what]
    if version == 2:
        strip_to_version_2()
    edit(mine.with_name(file), old, new)
    run = cli("report e --claims mine.py --markdown findings.md")
    assert run.code == (code if version == 3 else 1) and name in run.err
    assert verdicts() == dict.fromkeys(NAMES - {name}, "holds")
    assert f'<article id="{name}"' not in mine.with_name("e").joinpath("report.html").read_text()
    assert f"(`{name}`)" not in mine.with_name("findings.md").read_text()
    assert cli("recheck e --claims mine.py").code != 0


def test_an_edit_that_changes_no_claim_loses_nothing(cli, mine):
    edit(mine, "MOST = 9", "# a comment\nMOST = 9")
    edit(mine, "A note.", "Another note.")
    run = cli("report e --claims mine.py")
    assert (run.code, run.err, verdicts()) == (0, "", dict.fromkeys(NAMES, "holds"))
    run_again = {"ball", "light", "listed"}
    assert statuses() == {name: "confirmed" if name in run_again else "not confirmed" for name in NAMES}


def test_a_changed_formula_is_superseded_until_it_is_checked_again(cli, mine):
    edit(mine, "n + 2", "n + 3")
    (outcome,) = [outcome for outcome in recheck("e", claims=list_claims(mine)) if outcome.status != "confirmed"]
    assert (outcome.status, outcome.how) == ("superseded", "ball checks something else now")
    assert cli("check ball --claims mine.py --n 4 --out e").code == 1
    assert cli("report e --claims mine.py --confirm").code == 0 and verdicts()["ball"] == "refuted"


def test_an_unknown_replaces_a_verdict_on_what_the_claim_no_longer_says(mine):
    edit(mine, "n + 2", "n + 3")
    claim = list_claims(mine)[0]
    (result,) = check(claim, n=4)
    write_evidence("e", [replace(result, verdict="unknown", witness=None)], [claim])
    assert [result.verdict for result in read_evidence("e").results if result.claim == "ball"] == ["unknown"]


def test_what_there_is_no_time_to_run_again_is_not_current(cli, mine, monkeypatch):
    monkeypatch.setattr(current, "UNASKED_SECONDS", 0)
    run = cli("report e --claims mine.py --json")
    assert (run.json["as_stored"], run.json["unconfirmed"]) == (2, 3) and "--confirm" in run.err
    assert (verdicts()["light"], verdicts()["ball"]) == ("stored as holds", "holds")


def test_nor_is_what_cannot_be_run_again(cli, mine):
    mine.with_name("words.txt").unlink()
    assert cli("report e --claims mine.py").code == 0 and verdicts()["listed"] == "stored as holds"
    assert "words.txt" in mine.with_name("e").joinpath("report.html").read_text()


def test_an_audit_does_not_run_its_own_results_again(cli, mine, monkeypatch):
    edit(mine, '    claim("listed", Corrects(Channel.parse("del"), code)),\n', "")
    monkeypatch.setattr(current, "judge_result", lambda *_: pytest.fail("run again"))
    shutil.rmtree("e")
    assert cli("audit --claims mine.py --out e").code == 0 and verdicts()["light"] == "holds"


def test_without_the_claims_file_nothing_is_current(cli, mine):
    run = cli("report e")
    assert run.code == 0 and "--claims" in run.err
    assert verdicts() == dict.fromkeys(NAMES, "stored as holds")
    page = mine.with_name("e").joinpath("report.html").read_text()
    assert "No fault found" not in page and 'class="node holds' not in page
    assert cli("report e").code == 0 and cli("report e --confirm").code == 2


@pytest.mark.parametrize("line", ["report e", "report e -o other.html --markdown findings.md"])
def test_nor_is_a_report_from_that_file_rewritten(cli, mine, line):
    assert cli("report e --claims mine.py --markdown findings.md").code == 0
    before = tree(mine.parent)
    run = cli(line)
    assert run.code == 2 and "--claims" in run.err and len(run.err.splitlines()) == 1
    assert tree(mine.parent) == before


def forge(folder, name, kind, change):
    document = read_document(folder / name, kind)
    change(document)
    write_document(folder / name, kind, document)


def test_a_forged_pass_or_optimum_is_called_unconfirmed_and_confirming_drops_it(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_evidence("e", check("thm1", t1=2, t2=1, n=7))
    optimum_table(longest_burst=1, longest_word=7, out="e")
    assert cli("report e --confirm").code == 0 and {row["confirmed"] for row in rows("optima")} == {"all"}

    def lower_an_optimum(document):
        entry = next(entry for entry in document["entries"] if (entry["bursts"], entry["n"]) == ("1:0,1:0", 7))
        entry |= {"lower": 4, "upper": 4, "by": "search", "code": entry["code"][:4]}

    forge(tmp_path / "e", "results.json", "evidence", lambda d: d["results"][0].update(verdict="holds", witness=None))
    forge(tmp_path / "e", "optima.json", "optima", lower_an_optimum)
    assert cli("report e").code == 0
    assert {row["status"] for row in rows("results")} == {"not confirmed"}
    assert {row["confirmed"] for row in rows("optima")} == {"none"} and rows()[0]["confirmed"] == "0 of 2"
    assert "confirmed as this page was made: 0." in (tmp_path / "e" / "report.html").read_text()

    run = cli("report e --confirm --json")
    assert (run.code, run.json["rejected"], run.json["unconfirmed"]) == (1, 2, 0)
    assert [(row["model"], row["status"]) for row in rows("results")] == [("free", "confirmed")]
    assert rows("optima")[-1]["1:0"] == "" and "a rerun gives refuted" in (tmp_path / "e" / "report.html").read_text()


def test_every_table_of_optima_is_shown_and_confirmed(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    optimum_table(longest_burst=1, longest_word=4, out="e")
    optimum_table(longest_burst=1, longest_word=5, out="e/more")
    run = cli("report e --confirm --json")
    assert (run.code, run.json["confirmed"]) == (0, 8)
    assert [row["n"] for row in rows("optima")] == ["2", "3", "4", "5"]

    forge(tmp_path / "e" / "more", "optima.json", "optima", lambda d: d["entries"][0].update(lower=2, upper=2))
    run = cli("report e --confirm --json")
    assert (run.code, run.json["rejected"]) == (1, 1)


def test_evidence_that_lies_too_deep_is_named_and_is_not_confirmed(cli, tmp_path):
    write_evidence(tmp_path, check("thm1", t1=2, t2=1, n=7))
    write_evidence(tmp_path / "a" / "b", check("thm1", t1=2, t2=1, n=8))
    run = cli("report --confirm --json", tmp_path, "--markdown", tmp_path / "findings.md")
    assert (run.code, run.json["unread"]) == (3, ["a/b/results.json"])
    for text in run.err, (tmp_path / "report.html").read_text(), (tmp_path / "findings.md").read_text():
        assert "a/b/results.json" in text
    assert cli("report", tmp_path).code == 0


def test_confirming_says_what_it_skipped(cli, tmp_path):
    write_evidence(tmp_path / "long", check("thm1", t1=2, t2=1, n=7, model="free"))
    run = cli("report --confirm", tmp_path)
    assert run.code == 3 and "search not rerun" in run.err
    assert cli("report --confirm --deep", tmp_path).code == 0
    assert cli("report --deep", tmp_path).code == 2


@pytest.mark.parametrize("n", [7, "all"])
def test_a_sentence_may_be_reworded_but_may_not_invent_a_figure(tmp_path, monkeypatch, n):
    monkeypatch.chdir(tmp_path)
    results = check("eq9.exact", t1=2, t2=2, n=n) + check("thm1", t1=2, t2=1, n=n)
    write_evidence("e", [replace(result, detail="put in other words") for result in results])
    assert {outcome.status for outcome in recheck("e")} == {"confirmed"}
    write_report("e", confirm=True)
    assert "other words" not in (tmp_path / "e" / "tables" / "results.csv").read_text()
    write_evidence("e", [replace(result, detail="true of 12345 words") for result in results])
    assert {outcome.status for outcome in recheck("e")} == {"rejected"}


def test_a_function_may_be_renamed(tmp_path):
    def claim(only):
        prop = Sketch("sum(i*x[i]) mod n+1", only=only).corrects(Channel.parse("del"))
        return Claim(id="mine", source="", statement="", build=lambda model: prop)

    def light(word):
        return word.count("1") < 3

    write_evidence(tmp_path, check(claim(light), n=5), [claim(light)])
    assert [outcome.status for outcome in recheck(tmp_path, claims=[claim(lambda word: light(word))])] == ["confirmed"]


def test_a_wider_scope_is_rejected(tmp_path):
    (result,) = check("thm1", t1=2, t2=1, n=7, model="free")
    result.scope["lengths"]["to"] = None
    write_evidence(tmp_path, [result])
    assert [(outcome.status, "scope" in outcome.how) for outcome in recheck(tmp_path)] == [("rejected", True)]


@pytest.mark.parametrize("sample", ["v1/evidence", "v2/evidence", "sketches", "v3/evidence"])
def test_released_evidence_is_reported_whole_and_can_be_added_to(cli, tmp_path, sample):
    folder = shutil.copytree(FROZEN.parent / sample, tmp_path / "e", ignore=shutil.ignore_patterns("optima.json"))
    stored = [result.to_json() for _, result in read_evidence(folder).worded_results]
    counts = cli("report --json", folder).json
    assert counts["unconfirmed"] + counts["superseded"] == len(stored) and counts["unconfirmed"] > len(stored) / 2
    write_evidence(folder, check("obs3", rho=3, n=21))
    after = [result.to_json() for _, result in read_evidence(folder).worded_results]
    assert all(result in after for result in stored)
