"""Upper bounds from an included channel, from Delsarte's program and from a shorter length."""

from dataclasses import replace
from math import floor

import pytest
from scipy.optimize import linprog
from support import ROOT, random_channel

from codes import Channel
from codes.running.budget import Budget
from verify import (
    AllOf,
    Claim,
    CodeSizeAtLeast,
    CodeSizeAtMost,
    audit_bound,
    check,
    find_bounds,
    recheck,
    write_evidence,
)
from verify.engines.code_search.optimum import LP, Optimum
from verify.engines.exhaustive import scanning
from verify.engines.sizes import derived, inclusions
from verify.engines.sizes.delsarte import best_multipliers
from verify.engines.sizes.derived import Derivations
from verify.trusted.delsarte import delsarte_bound, krawtchouk
from verify.trusted.requirements import Requirements
from verify.trusted.upper_bounds import basis_of, is_certified


def of(spec, q=2, **options):
    return Requirements(Channel.parse(spec, alphabet="0123"[:q], **options))


def quick(n, requirements):
    return Derivations(n, requirements, 60)


def claim_of(prop, name="size"):
    return Claim(id=name, source="a test", statement="A size.", build=lambda model: prop)


def decided(prop, n):
    (result,) = check(claim_of(prop), n=n, model="free", engine="exhaustive", budget=120)
    return result


def rechecked(folder, result, prop):
    write_evidence(folder, [result], claims=[claim_of(prop)])
    (outcome,) = recheck(folder, claims=[claim_of(prop)])
    return outcome


@pytest.mark.parametrize(
    ("n", "q", "distance"), [(n, q, d) for n in (3, 6, 9) for q in (2, 3, 5) for d in (2, 3, 4, 7)]
)
def test_the_exact_program_has_the_optimum_of_highs(n, q, distance):
    requirements, table = Requirements.of_distance(distance, "01234"[:q]), krawtchouk(n, q)
    exact = delsarte_bound(best_multipliers(n, q, range(1, distance)), n, requirements)
    ranges = [(1, 1), *((0, 0) if i < distance else (0, None) for i in range(1, n + 1))]
    solved = linprog([-1] * (n + 1), [[-value for value in row] for row in table], [0] * (n + 1), bounds=ranges)
    assert float(exact) == pytest.approx(-solved.fun)


CHANNELS = [
    *(random_channel(seed) for seed in range(200, 216)),
    *(Channel.parse(spec) for spec in ("ins", "ins,del", "1:2,sub", "2in3", "dup1", "swap,sub", "0:2,del", "2:2,2:2")),
    *(Channel.parse(spec, model="strict") for spec in ("sub,sub", "2:2", "1:2", "edit")),
]


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_every_derived_bound_is_certified_and_no_code_passes_it(channel, monkeypatch):
    monkeypatch.setattr(derived, "_SURELY_SETTLED_WORDS", 4)
    monkeypatch.setattr(derived, "_FEW_WORDS", 0)
    monkeypatch.setattr(derived, "_PROOF_SECONDS", 0.1)
    n, requirements = max({2: 6, 3: 4, 4: 3}[channel.q], channel.shortest_n), Requirements(channel)
    found = quick(n, requirements)
    list(found.seek(Optimum(channel.q**n, skipped={LP: ""}), channel.q**n, Budget(steps=10**8)))
    size = len(find_bounds(n, channel, budget=0.2).code)
    for bound in found.bounds:
        basis = basis_of(bound.derivation, n, requirements)
        assert size <= floor(bound.value) == bound.derivation["upper"]
        assert basis.needs_engine or is_certified(basis)


def test_insertions_have_the_bound_of_deletions():
    result, found = audit_bound("96", 10, "ins")
    assert (result.verdict, result.detail, found.upper) == ("holds", "by: Covering, for 1:0", 96)
    assert is_certified(basis_of(found.to_json()["derivations"]["Covering, for 1:0"], 10, of("ins")))


def test_a_false_inclusion_is_not_proved():
    with pytest.raises(inclusions.Unproved, match="need not correct"):
        inclusions.prove_inclusion(Channel.parse("sub"), Channel.parse("2:1"), 60)


EDIT, TWO_EDITS = of("edit", 4).channel, of("edit,edit").channel
FROZEN_CLAIMS = [
    claim_of(CodeSizeAtMost(EDIT, "9360"), "rounded"),
    claim_of(CodeSizeAtLeast(EDIT, "180"), "promised"),
    claim_of(CodeSizeAtMost("ins", "17"), "turned"),
    claim_of(CodeSizeAtMost(TWO_EDITS, "10"), "settled"),
]


@pytest.mark.parametrize(
    ("prop", "n", "verdict", "how"),
    [
        (CodeSizeAtMost(EDIT, "179"), 6, "holds", "certificate checked"),
        (CodeSizeAtLeast(EDIT, "180"), 6, "refuted", "witness replayed"),
        (CodeSizeAtMost("ins", "55"), 9, "holds", "certificate checked"),
        (CodeSizeAtMost(TWO_EDITS, "10"), 10, "holds", "derivation checked, search rerun"),
        (CodeSizeAtLeast(TWO_EDITS, "11"), 10, "refuted", "witness replayed, search rerun"),
        (CodeSizeAtMost("2in3", "2**(n + 1) / n"), 100, "holds", "derivation checked, closed form rerun"),
        (AllOf(CodeSizeAtMost(EDIT, "179"), CodeSizeAtMost(EDIT, "200")), 6, "holds", "search rerun"),
    ],
)
def test_claims_use_derived_bounds_and_recheck(prop, n, verdict, how, tmp_path):
    result = decided(prop, n)
    outcome = rechecked(tmp_path, result, prop)
    assert (result.verdict, outcome.status, outcome.how) == (verdict, "confirmed", how)


@pytest.mark.parametrize(
    "derivation",
    [
        {"upper": 192, "by": "shorter", "certificate": {"n": 3, "upper": 3, "by": "search", "certificate": None}},
        {"upper": 199, "by": "closed form", "certificate": None},
    ],
)
def test_a_pass_whose_derivation_starts_from_a_false_bound_is_rejected(derivation, tmp_path):
    prop = CodeSizeAtMost(EDIT, "200")
    forged = replace(decided(prop, 6), data={"derivation": derivation}, detail="")
    assert rechecked(tmp_path, forged, prop).status == "rejected"


def test_the_frozen_derivations_are_confirmed():
    rows = recheck(ROOT / "tests" / "frozen" / "derivations", claims=FROZEN_CLAIMS)
    assert [row.status for row in rows] == ["confirmed"] * 6


def test_a_pass_that_was_stored_without_a_derivation_is_still_confirmed(tmp_path):
    prop = CodeSizeAtMost("sub,sub", "5")
    stored = replace(decided(prop, 8), detail="no code has more than 4 words", data={})
    assert rechecked(tmp_path, stored, prop).status == "confirmed"


@pytest.mark.parametrize(
    ("size", "verdict", "detail"),
    [("48148", "holds", "Delsarte LP"), ("2**22", "holds", "Closed form"), ("3", "refuted", "a code has 4 words")],
)
def test_a_slow_scan_waits_for_the_quick_bounds(size, verdict, detail, tmp_path, monkeypatch):
    monkeypatch.delattr(scanning, "measure_words")
    prop = CodeSizeAtMost(TWO_EDITS, size)
    result = decided(prop, 24)
    assert result.verdict == verdict and detail in result.detail
    assert rechecked(tmp_path, result, prop).status == "confirmed"


def test_large_bounds_are_given_briefly_where_a_claim_is_unknown():
    (result,) = check(claim_of(CodeSizeAtMost("del,del", "2**n / n**3")), n=400, model="free", budget=1)
    assert result.verdict == "unknown" and "between 2^3" in result.detail and len(result.detail) < 150
