import pytest
from support import random_channel

from codes import Channel, LimitError
from verify import Claim, CodeSizeAtLeast, CodeSizeAtMost, LargestCode, check, find_bounds, recheck, write_evidence
from verify.engines.exhaustive.kinds.code_size import rerun
from verify.engines.sizes import closed_forms, shortening
from verify.engines.sizes.constructions import constructed_code, constructions
from verify.engines.sizes.known import known_bracket
from verify.running.settings import Settings
from verify.trusted.replay import is_code
from verify.trusted.requirements import Requirements

ONE = Channel.parse("del")


def claim_of(prop):
    return Claim(id="size", source="a test", statement="A size.", build=lambda model: prop)


def decided(prop, n, budget=60):
    (result,) = check(claim_of(prop), n=n, model="free", engine="exhaustive", budget=budget)
    return result


@pytest.mark.parametrize(
    ("spec", "model", "q"),
    [
        ("swap", "free", 2),
        ("swap,swap", "free", 3),
        ("dup1", "free", 4),
        ("dup14", "free", 2),
        ("2in3", "free", 2),
        ("del,del,del,del", "free", 2),
        ("20:0", "free", 2),
        ("2:1", "strict", 2),
        ("20:1", "strict", 2),
        ("15:3,2:9", "leading", 2),
    ],
)
def test_every_channel_has_an_upper_bound_below_all_words(spec, model, q):
    assert known_bracket(70, Channel.parse(spec, model=model, alphabet="0123"[:q])).upper.size < q**70


@pytest.mark.parametrize("channel", [random_channel(seed) for seed in range(100, 130)], ids=str)
def test_the_weak_upper_bounds_hold(channel, monkeypatch):
    n = max({2: 6, 3: 4, 4: 3}[channel.q], channel.shortest_n)
    size = len(find_bounds(n, channel, budget=0.2).code)
    monkeypatch.setattr(shortening, "_MOST_BITS", 4)
    for found in filter(None, [shortening._covered(n, channel), shortening._one_collision(n, channel)]):
        assert size <= found[1] * channel.q ** (n - found[0])
    assert all(size <= row.size for row in closed_forms._singleton(n, closed_forms._plain_choices(channel)))


@pytest.mark.parametrize(("alphabet", "n"), [("ab", 1), ("ab", 10), ("xyz", 5), ("ACGT", 5)])
def test_the_listed_construction_is_a_code_of_its_size(alphabet, n):
    channel = Channel.parse("del/ins", alphabet=alphabet)
    code = constructed_code(n, Requirements(channel))
    assert is_code(code, n, channel) and len(code) >= next(constructions(n, Requirements(channel))).size


@pytest.mark.parametrize(
    ("prop", "n", "verdict", "detail"),
    [
        (CodeSizeAtLeast(ONE, "2**n / (n + 1)"), 12, "holds", "a code of 316 words"),
        (CodeSizeAtLeast(ONE, "2**n / (n + 1)"), 100, "holds", "VT code"),
        (CodeSizeAtLeast(ONE, "2**n / 4"), 100, "refuted", "no code has more than"),
        (CodeSizeAtMost(ONE, "2**(n + 1) / n"), 100, "holds", "Sphere packing"),
        (CodeSizeAtMost(ONE, "2**n / n**2"), 100, "refuted", "a code has"),
        (LargestCode(ONE, "2**n / n**2"), 64, "refuted", "a code has"),
        (LargestCode(ONE, "2**n / 4"), 64, "refuted", "no code has more than"),
    ],
)
def test_claims_use_closed_forms_and_recheck(prop, n, verdict, detail, tmp_path):
    result = decided(prop, n)
    assert result.verdict == verdict and detail in result.detail
    write_evidence(tmp_path, [result], claims=[claim_of(prop)])
    assert [outcome.status for outcome in recheck(tmp_path, claims=[claim_of(prop)])] == ["confirmed"]


@pytest.mark.parametrize("kind", [CodeSizeAtLeast, CodeSizeAtMost, LargestCode])
@pytest.mark.parametrize("n", [40, 100])
def test_a_claim_between_the_bounds_is_unknown_past_the_limits(kind, n):
    result = decided(kind(ONE, "2**n // n"), n, budget=0.2)
    assert result.verdict == "unknown" and "between" in result.detail


def test_a_claim_about_very_long_words_is_refused():
    with pytest.raises(LimitError, match="at most 10000 bits"):
        decided(CodeSizeAtLeast(ONE, "2**n / (n + 1)"), 10_001)


def test_a_figure_past_the_closed_form_is_not_borne_out():
    known, prop = known_bracket(50, ONE), LargestCode(ONE, "1")
    assert not rerun(prop, {"by": "construction", "size": known.lower.size + 1}, 50, Settings())
    assert not rerun(prop, {"by": "closed form", "upper": known.upper.size - 1, "certificate": None}, 50, Settings())


@pytest.mark.parametrize(
    ("spec", "alphabet"),
    [("del", "01"), ("del", "012"), ("2:1,2:1", "01"), ("3:3,3:3", "01"), ("3:2", "0123"), ("edit,swap", "01")],
)
def test_a_claim_knows_the_bracket_that_bounds_gives_past_the_search(spec, alphabet):
    channel = Channel.parse(spec, alphabet=alphabet)
    found = find_bounds(100, channel)
    assert decided(CodeSizeAtLeast(channel, str(found.lower)), 100).verdict == "holds"
    assert decided(CodeSizeAtMost(channel, str(found.upper)), 100).verdict == "holds"
    assert decided(CodeSizeAtMost(channel, str(found.lower - 1)), 100).verdict == "refuted"
    assert decided(CodeSizeAtLeast(channel, str(found.upper + 1)), 100).verdict == "refuted"
