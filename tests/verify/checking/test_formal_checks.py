"""What a Coq proof may vouch for, and how it is shown. Only the quickest proof is compiled here."""

from dataclasses import replace

import pytest
from needs_coq import needs_coq

from codes.errors import InputError
from verify.checking.run import Disagreement, audit, check, check_agreement
from verify.evidence.recheck import recheck
from verify.evidence.store import write_evidence
from verify.papers.catalogue import find_claim
from verify.papers.liu_duman.formal import LIBRARY
from verify.report import proofs
from verify.report.summary import summarise
from verify.report.tables import verdict_cells
from verify.report.write import findings_markdown
from verify.trusted.coq.proof import Refused
from verify.trusted.coq.workspace import Workspace


@pytest.fixture
def coq_agrees(monkeypatch):
    """Stand in for a Coq that accepts everything, so that what is refused is refused before it."""
    monkeypatch.setattr("shutil.which", lambda program: program)
    monkeypatch.setattr(Workspace, "check", lambda *args: None)


def formal_cell(name, results):
    (summary,) = summarise([find_claim(name).to_json()], results)
    return proofs.formal_cell(summary)


def hide_coq(monkeypatch):
    monkeypatch.setattr("shutil.which", lambda program: None)


@needs_coq
def test_a_proof_is_checked_stored_and_checked_again(cli, tmp_path):
    run = cli("check obs3 --engine coq --json --out", tmp_path)
    (result,) = run.json["results"]
    assert (run.code, result["verdict"], result["params"]) == (0, "proved", {"rho": "1..", "n": "all"})
    again = cli("recheck", tmp_path)
    assert again.code == 0
    assert "Coq proof compiled and checked" in again.out


@needs_coq
def test_a_stored_result_falls_with_its_proof(tmp_path, monkeypatch):
    write_evidence(tmp_path, check("obs3", engine="coq"))
    admitted = "From Burstcheck Require Import StatementsLocating.\n"
    admitted += "Theorem blocks_overlap_in_pairs_proved : blocks_overlap_in_pairs.\nAdmitted.\n"
    sources = {**LIBRARY.sources(), "StepsBlocks": admitted}
    monkeypatch.setattr(type(LIBRARY), "sources", lambda library: sources)
    assert [result.verdict for result in check("obs3", engine="coq")] == ["unknown"]
    assert [outcome.status for outcome in recheck(tmp_path)] == ["rejected"]


def test_without_coq_one_line_says_how_to_install_it(cli, monkeypatch):
    hide_coq(monkeypatch)
    run = cli("check thm1 --engine coq")
    assert run.code == 2
    assert "apt-get install coq" in run.err
    assert len(run.err.splitlines()) == 1


def test_the_result_gives_the_whole_range_of_the_proof(coq_agrees):
    for request in {}, {"t1": 40, "t2": 17, "n": "all"}, {"t1": 3, "t2": 2, "n": 9, "m": 2}:
        (result,) = check("thm1", engine="coq", **request)
        assert (result.model, result.params) == ("free", {"t1": "all", "t2": "all", "n": "all"})


@pytest.mark.parametrize(
    ("claim", "request_", "reason"),
    [
        ("thm1", {"model": "strict"}, "covers only free"),
        ("thm1", {"t1": 3, "t2": 2, "n": 5}, "too short"),
        ("thm1", {"window": 5}, "no parameter window"),
        ("thm1", {"t1": -1, "t2": 1}, "t1|burst lengths"),
        ("thm4", {"t1": 2, "t2": 0}, "covers only free t1=1.. t2=1.."),
        ("eq9.exact", {"model": "strict", "t1": 2, "t2": 1}, "covers only"),
        ("lem7", {"t1": 3, "t2": 2}, "t1 = t2"),
        ("eq9", {}, "has no Coq proof"),
        ("lem11", {}, "has no Coq proof"),
        ("lem4", {"model": "free"}, "covers only strict"),
        ("lem2", {"window": 9}, "covers only the default window"),
        ("thm7", {"model": "strict", "t1": 12, "t2": 10}, r"covers only .* with 3\*t2 <= 2\*t1 or t1 == t2 \+ 1"),
        ("thm7", {"model": "strict", "t1": 7, "t2": 5}, "covers only"),
        ("thm7.family", {"n": 600000}, r"covers only .* with n = 2\*4\^e"),
        ("thm7.family", {"n": 2 * 4**8}, "covers only"),
        ("thm8", {"t1": 2, "t2": 3}, "t1 >= t2"),
    ],
)
def test_a_request_beyond_the_proof_is_refused(coq_agrees, claim, request_, reason):
    with pytest.raises(InputError, match=reason):
        check(claim, engine="coq", **request_)


def test_a_copy_of_a_claim_does_not_inherit_its_proof(coq_agrees):
    with pytest.raises(InputError, match=r"has no Coq proof.*built-in claim"):
        check(replace(find_claim("eq9.exact"), build=find_claim("eq9").build), engine="coq")


@pytest.mark.parametrize(
    "forgery",
    [
        {"model": "strict"},
        {"claim": "eq9"},
        {"params": {"t1": "all", "t2": "all", "n": "all"}},
        {"params": {"t1": 2, "t2": 0, "n": "all"}},
        {"verdict": "holds"},
        {"detail": "for every n >= 7"},
        {"data": {"statements": ["inversion"]}},
    ],
)
def test_a_forged_result_is_rejected_with_or_without_coq(coq_agrees, monkeypatch, tmp_path, forgery):
    (result,) = check("thm4", engine="coq")
    write_evidence(tmp_path, [replace(result, **forgery)])
    assert [outcome.status for outcome in recheck(tmp_path)] == ["rejected"]
    hide_coq(monkeypatch)
    assert [outcome.status for outcome in recheck(tmp_path)] == ["rejected"]


def test_without_coq_a_stored_proof_is_not_confirmed(coq_agrees, monkeypatch, cli, tmp_path):
    write_evidence(tmp_path, check("thm1", engine="coq"))
    hide_coq(monkeypatch)
    run = cli("recheck", tmp_path)
    assert run.code == 3
    assert "not checked here" in run.out
    assert "confirmed" not in run.out


def test_a_proof_is_shown_as_checked_only_with_its_result(coq_agrees, cli, tmp_path):
    listed, proved = check("thm1", t1=2, t2=1, n=6), check("thm1", engine="coq")
    assert formal_cell("thm1", listed) == "free: not run"
    assert formal_cell("thm1", proved) == "free: checked"
    assert formal_cell("thm1", [replace(proved[0], verdict="unknown")]) == "free: not run"
    assert formal_cell("eq9", check("eq9", t1=2, t2=1, n=6)) == "-"
    write_evidence(tmp_path, listed)
    assert "not checked in this evidence" in findings_markdown(tmp_path)
    assert "not checked here: thm1" in cli("recheck", tmp_path).out
    write_evidence(tmp_path, proved)
    assert "checked when this evidence was made" in findings_markdown(tmp_path)
    assert "not checked here" not in cli("recheck", tmp_path).out


def test_a_summary_counts_a_proof_only_where_it_reaches(coq_agrees):
    results = [*check("thm4", t1=2, t2=1, n=7), *check("thm4", t1=2, t2=0, n=5, model="free")]
    (before,) = summarise([find_claim("thm4").to_json()], results)
    (after,) = summarise([find_claim("thm4").to_json()], [*results, *check("thm4", engine="coq")])
    assert before.free.verdicts == ["holds"]
    assert after.free.verdicts == ["proved"]
    assert [(result.params["t2"], result.verdict) for result in after.free.aside] == [(0, "holds")]
    assert after.printed.verdicts == before.printed.verdicts


def test_a_refutation_within_a_proof_is_a_disagreement(coq_agrees):
    (refuted,) = check("thm1", t1=3, t2=2, n=7, model="strict")
    proved = check("thm1", engine="coq")
    check_agreement([refuted, *proved])
    with pytest.raises(Disagreement):
        check_agreement([replace(refuted, model="free"), *proved])


def test_one_refused_proof_spoils_only_its_own_claims(coq_agrees, monkeypatch):
    def refuse_one(workspace, statements, settings):
        if "printed_upper_bound" in statements:
            raise Refused("the proof rests on assumptions")

    monkeypatch.setattr(Workspace, "check", refuse_one)
    results = audit(engine="coq")
    assert [result.claim for result in results if result.verdict != "proved"] == ["thm4"]
    assert {"thm1", "thm3.sharp", "lem10"} <= {result.claim for result in results}


def test_a_proof_for_free_bursts_is_not_filed_under_no_fault_found(coq_agrees, cli):
    closing = cli("audit --engine coq").out.split("\n\n")[-1].splitlines()
    assert closing == [
        "False as printed, true with free bursts: thm1, thm2, thm7 with some h",
        "Not decided as printed: cor1 (free: proved), thm4 (free: proved), obs2 (free: proved)",
        "No fault found: 17 proved, 3 proved where checked",
        "Our own statements that stand: 14 proved, 2 proved where checked",
        "Checked only in part: lem2, cor3, lem9, thm7, lem9.repaired, thm7.family",
    ]


def test_one_of_a_reading_s_proofs_does_not_prove_it_whole(coq_agrees):
    for request, whole in ({"t1": 1, "t2": 1}, False), ({}, True):
        results = check("eq9.exact", engine="coq", model="strict", **request)
        (summary,) = summarise([find_claim("eq9.exact").to_json()], results)
        assert summary.printed.is_proved_whole == whole


@pytest.mark.parametrize("claim", ["lem3", "thm5", "thm6", "thm7", "thm7.repaired", "thm8"])
def test_the_constructions_are_proved_under_both_readings(coq_agrees, cli, claim):
    run = cli(f"check {claim} --engine coq --json")
    assert run.code == 0 and "left_out" not in run.json
    assert {(r["model"], r["verdict"]) for r in run.json["results"]} == {("strict", "proved"), ("free", "proved")}


def test_a_result_names_the_relation_that_its_proof_needs(coq_agrees, cli):
    assert "with t1 == t2;" in cli("check lem7 --engine coq").out
    (result,) = check("thm7", engine="coq", model="strict", t1=9, t2=6)
    assert "with 3*t2 <= 2*t1 or t1 == t2 + 1 given that f corrects shorter DS bursts too;" in result.detail
    assert "shorter DS bursts" in find_claim("thm7.repaired").statement
    assert "given a prime field" in cli("audit --engine coq").out


@pytest.mark.parametrize(
    ("request_", "left_out"),
    [
        ("thm7 --t1 12 --t2 10", "Left out: strict t1=12 t2=10: no Coq proof covers this; thm7.family shows where"),
        ("thm1", "Left out: strict: no Coq proof covers this; thm1.family"),
        ("lem4", "Left out: free: no Coq proof covers this\n"),
    ],
)
def test_a_reading_without_a_proof_is_named(coq_agrees, cli, request_, left_out):
    assert left_out in cli(f"check {request_} --engine coq").out


def test_a_proof_is_not_counted_at_a_setting_that_breaks_its_relation(coq_agrees):
    (sampled,) = check("thm7", t1=2, t2=1, window=10, n=150, model="strict", examples=1)
    scope = sampled.scope | {"parameters": {"t1": 7, "t2": 5, "window": 10}}
    beyond = replace(sampled, params={**sampled.params, "t1": 7, "t2": 5}, verdict="tested", scope=scope)
    (summary,) = summarise([find_claim("thm7").to_json()], [sampled, beyond, *check("thm7", engine="coq")])
    assert sorted(summary.printed.verdicts) == ["proved", "tested"]
    assert "tested at n = 150 (t1=7 t2=5 window=10)" in summary.printed.reach()


def test_a_proof_replaces_what_sampling_left_unchecked_and_keeps_what_it_leaves_itself(coq_agrees):
    for claim, left in ("thm5", ""), ("cor3", "the running time"):
        listed = check(claim, t1=2, t2=1, n=8, engine="exhaustive")
        (before,) = summarise([find_claim(claim).to_json()], listed)
        (after,) = summarise([find_claim(claim).to_json()], [*listed, *check(claim, engine="coq")])
        assert "the paper's own h" in before.unchecked
        assert after.unchecked == left


def test_a_proof_for_some_lengths_answers_at_those(coq_agrees):
    for n in 2 * 4**9, [2 * 4**9, 2 * 4**10], "all":
        assert [result.verdict for result in check("thm7.family", engine="coq", n=n)] == ["proved"]


def test_a_table_does_not_call_a_part_the_whole(coq_agrees):
    wordings = [find_claim(name).to_json() for name in ("thm7", "thm7.family")]
    alone = check("thm7", engine="coq")
    assert verdict_cells(summarise(wordings, alone)[0]) == ["proved in part", "proved"]
    together = summarise(wordings, [*alone, *check("thm7.family", engine="coq")])
    assert verdict_cells(together[0]) == ["refuted with some h by thm7.family", "proved"]
