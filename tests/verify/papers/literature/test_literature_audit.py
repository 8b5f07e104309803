"""The collection as a user meets it: its listing, its audit, its report and its refusals."""

import pytest

from codes import InputError
from verify import ForAll, check, read_evidence, write_evidence
from verify.cli import run
from verify.papers.catalogue import list_claims
from verify.report.summary import summarise
from verify.trusted.kinds.all_of import AllOf

CLAIMS = list_claims(paper="literature")
TWINS = [claim for claim in CLAIMS if claim.id.endswith((".weakened", ".converse"))]
RESTATED = [claim for claim in CLAIMS if claim not in TWINS]
PROVED = {
    "vt", "one-edit-code", "short-burst-code", "tenengolts", "shifted-vt", "two-one-code", "three-one-code",
    "insertion-ball", "burst-ball", "qary-burst-ball", "burst-insertion-ball", "deletions-as-insertions",
    "burst-as-insertion", "bounded-burst-as-insertion", "burst-as-inverse", "two-bursts-as-insertions",
    "deletions-in-window", "burst-upper-bound", "run-limited-burst-code", "deletion-substitution-code",
    "two-edit-code", "two-deletion-code", "deletion-ball", "repetition-ball", "deletion-substitution-ball",
    "burst-deletion-ball", "two-read-code", "deletion-substitution-overlap",
}  # fmt: skip
PROVED_AT_T = {"deletion-overlap": 1, "overlap-in-deletion-code": 2}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("literature") / "evidence"
    assert run(["audit", "--paper", "literature", "--out", str(out)]) == 0
    return out


@pytest.fixture(scope="module")
def verdicts(folder):
    """For each claim, the verdict at each of its settings."""
    evidence = read_evidence(folder)
    return {summary.claim["id"]: summary.free.verdicts for summary in summarise(evidence.claims, evidence.results)}


def test_every_restatement_stands_at_every_setting(verdicts):
    assert len(RESTATED) == 45
    for claim in RESTATED:
        name = claim.id.removeprefix("restated.")
        are_proved = [name in PROVED or row.get("t", 0) == PROVED_AT_T.get(name) for row in claim.grid]
        assert sorted(verdicts[claim.id]) == sorted("proved" if proved else "holds" for proved in are_proved), name


def test_the_bound_for_a_deletion_with_a_substitution_is_two_above_the_maximum(folder):
    results = [r for r in read_evidence(folder).results if r.claim == "restated.deletion-substitution-overlap"]
    assert {r.params["q"]: r.data["largest"] for r in results if r.verdict == "proved"} == {2: 15, 4: 21}


def test_every_construction_has_a_twin_and_every_twin_is_refuted(verdicts):
    constructions = [claim.id for claim in RESTATED if "class" in claim.statement]
    assert len(constructions) == 16
    assert {f"{name}.weakened" for name in constructions} <= {claim.id for claim in TWINS}
    assert [verdicts[claim.id] for claim in TWINS] == [["refuted"]] * len(TWINS)


def test_the_evidence_is_confirmed(folder, cli, tmp_path):
    """A certificate that was too large to keep would only be searched for again, just as the audit did."""
    results = [result for result in read_evidence(folder).results if result.verdict != "proved" or result.files]
    write_evidence(tmp_path, results)
    assert cli("recheck", tmp_path).code == 0


def test_the_report_is_worded_for_this_collection(folder):
    page = (folder / "report.html").read_text()
    assert "<h1>A machine check of our restatements" in page
    assert "We opened none of the full papers" in page
    assert "Not checked: n = 9..11" in page
    assert [word for word in ("Liu", "Duman", "strict", "two free bursts", "s printed") if word in page] == []


def test_the_listing_marks_each_claim_as_ours_and_says_how_we_know_it(cli):
    listed = {claim["id"]: claim["source"] for claim in cli("claims --paper literature --json").json["claims"]}
    assert all(name.startswith("restated.") for name in listed)
    for claim in RESTATED:
        assert listed[claim.id].startswith("Our restatement of ")
        assert "seen in" in listed[claim.id] or "recalled" in listed[claim.id]
    assert all("expected to fail" in listed[claim.id] for claim in TWINS)


def test_each_claim_is_declared_by_kinds_and_takes_q_if_it_speaks_of_q():
    for claim in CLAIMS:
        for form in claim.properties("free", claim.grid[0]):
            parts = form.parts if isinstance(form, AllOf) else [form]
            assert not any(isinstance(part, ForAll) for part in parts)
        assert ("q" in claim.parameter_names) == ("q >= 2" in claim.statement or "q = 4" in claim.statement)


def test_a_claim_reaches_beyond_its_grid():
    assert [result.verdict for result in check("restated.tenengolts", q=5, n="3,all")] == ["holds", "proved"]
    assert {result.verdict for result in check("restated.deletion-overlap", q=5, t=3)} == {"holds"}


@pytest.mark.parametrize(
    ("name", "request_", "message"),
    [
        ("vt", {"model": "strict"}, "needs free bursts, got model=strict"),
        ("vt", {"q": 3}, "stated for binary words"),
        ("burst-ball", {"t1": 2, "t2": 0}, "needs t2 >= 1"),
        ("tenengolts", {"q": 1}, "q"),
        ("helberg", {"t": 10**9}, "at most 8 errors"),
        ("two-read-code", {"p": 5}, "an even p"),
        ("overlap-in-deletion-code", {"t": 1}, "needs t >= 2"),
        ("overlap-in-deletion-code", {"t": 3, "n": 7}, "use n >= 8"),
        ("overlap-in-two-deletion-code", {"n": 12}, "use n >= 13"),
        ("burst-deletion-upper-bound", {"b": 3, "n": 5}, "use n >= 6"),
        ("one-deletion-optima", {"n": 12}, "no entry for n=12"),
        ("several-deletions-optima", {"t": 4}, "t = 2 or 3"),
        ("one-edit-optima", {"q": 3}, "q = 2 or 4"),
    ],
)
def test_a_request_outside_the_range_is_refused(name, request_, message):
    with pytest.raises(InputError, match=message):
        check(f"restated.{name}", **request_)
