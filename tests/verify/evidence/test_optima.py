import json

import pytest
from support import FROZEN

from codes import InputError
from verify.evidence.documents import read_document, write_document
from verify.evidence.optima import optimum_cells, optimum_table, published_credit, recheck_entry

ENTRIES = json.loads((FROZEN / "evidence" / "optima.json").read_text())["entries"]
BY_LP, BY_SEARCH = (next(entry for entry in ENTRIES if entry["by"] == by) for by in ("lp", "search"))
LATER = read_document(FROZEN.parent / "optima" / "optima.json", "optima")["entries"]


def test_stored_entries_are_confirmed():
    assert {recheck_entry(entry, True)[0] for entry in ENTRIES} == {"confirmed"}
    assert recheck_entry(BY_SEARCH, False)[0] == "skipped"


@pytest.mark.parametrize("entry", [BY_LP, BY_SEARCH], ids=["lp", "search"])
@pytest.mark.parametrize("key", list(BY_LP))
def test_no_field_may_be_malformed_or_missing(entry, key):
    for value in None, True, -1, 1.0, "x", [], [1], {}, 10**9, "999999:0,999999:0", "swap,swap":
        assert recheck_entry({**entry, key: value}, True)[0] == "rejected"
    assert recheck_entry({name: value for name, value in entry.items() if name != key}, True)[0] == "rejected"


@pytest.mark.parametrize("entry", [BY_LP, BY_SEARCH], ids=["lp", "search"])
def test_every_figure_is_recomputed(entry):
    changes = [{key: entry[key] + step} for key in ("lower", "upper", "n") for step in (-1, 1)]
    changes += [{"by": by} for by in ("counting", "lp", "search") if by != entry["by"]]
    changes += [{"lp": "1000/7"}, {"code": ["2" * entry["n"]] * entry["lower"]}, {"note": "optimal"}]
    for change in changes:
        assert recheck_entry(entry | change, True)[0] == "rejected", change


def test_a_smaller_code_does_not_pass_as_the_optimum():
    size = BY_SEARCH["lower"] - 1
    forged = BY_SEARCH | {"lower": size, "upper": size, "code": BY_SEARCH["code"][:size]}
    assert recheck_entry(forged, True)[0] == "rejected"


@pytest.mark.parametrize("entry", [None, [], "entry", 3])
def test_an_entry_must_be_a_dictionary(entry):
    assert recheck_entry(entry, True)[0] == "rejected"


def test_a_second_run_keeps_the_entries_of_the_first(tmp_path):
    first = optimum_table(longest_burst=1, longest_word=6, out=tmp_path)
    second = optimum_table(longest_burst=2, longest_word=4, out=tmp_path)
    stored = json.loads((tmp_path / "optima.json").read_text())["entries"]
    assert all(entry in stored for entry in first + second) and len(stored) == len(first) + 3


def test_a_damaged_table_is_not_overwritten(tmp_path):
    (tmp_path / "optima.json").write_text("{")
    with pytest.raises(InputError, match="not whole JSON"):
        optimum_table(longest_burst=1, longest_word=2, out=tmp_path)
    assert (tmp_path / "optima.json").read_text() == "{"


@pytest.mark.parametrize("entry", LATER, ids=lambda entry: entry["by"])
def test_long_entries_are_confirmed_with_no_search(entry):
    assert recheck_entry(entry, False)[0] == "confirmed"
    assert recheck_entry(entry | {"upper": entry["upper"] - 1}, False)[0] == "rejected"


def test_a_lightened_certificate_is_rejected_on_compiled_balls():
    entry = next(entry for entry in LATER if entry["by"] == "lp")
    weights = {word: weight // 2 for word, weight in entry["certificate"]["weights"].items()}
    assert recheck_entry(entry | {"certificate": entry["certificate"] | {"weights": weights}}, False)[0] == "rejected"


def test_open_cells_show_published_values_and_the_doubling_bound():
    rows = [("1:0,1:0", 10, 16, 16), ("1:0,1:0", 11, 24, 33), ("1:0,1:0", 12, 36, 55), ("2:0,2:0", 12, 23, 26)]
    entries = [dict(zip(("bursts", "n", "lower", "upper"), row)) for row in rows]
    assert list(optimum_cells(entries).values()) == ["16", "24..32 (optimum 24)", "36..55 (record 37)", "23..26"]
    assert "OEIS A057591 for 1:0 from n=11" in published_credit(entries)


def test_a_budget_improves_open_entries_and_never_worsens_one(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("verify.evidence.optimum_entries.STEPS", 1)
        patch.setattr("verify.evidence.optimum_entries.PROOF_STEPS", 0)
        before = optimum_table(longest_burst=1, longest_word=8, out=tmp_path)
    after = optimum_table(longest_burst=1, longest_word=8, out=tmp_path, budget=30)
    assert after != before
    for old, new in zip(before, after):
        assert old["lower"] <= new["lower"] == new["upper"] <= old["upper"]
        assert recheck_entry(new, True)[0] == "confirmed"


def test_a_wrong_budget_is_refused(cli):
    run = cli("optima --budget -1")
    assert run.code == 2 and "budget" in run.err


def test_a_forged_optimum_is_not_shown_or_stored_again(tmp_path):
    entries = optimum_table(longest_burst=1, longest_word=7)
    entry = next(entry for entry in entries if (entry["bursts"], entry["n"]) == ("1:0,1:0", 7))
    entry |= {"lower": 4, "upper": 4, "by": "search", "code": entry["code"][:4]}
    write_document(tmp_path / "optima.json", "optima", {"entries": entries})
    with pytest.raises(InputError, match="finds a larger code"):
        optimum_table(longest_burst=1, longest_word=7, out=tmp_path)


def test_an_empty_table_confirms_nothing_and_says_so(cli, tmp_path):
    write_document(tmp_path / "optima.json", "optima", {"entries": []})
    run = cli("recheck", tmp_path)
    assert run.code == 3 and "holds no results" in run.out
