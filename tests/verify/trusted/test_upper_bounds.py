"""The checks of a derivation, and of Delsarte's multipliers."""

from copy import deepcopy
from itertools import combinations, product

import pytest
from support import MODELS, balls

from codes import Channel
from verify import CodeSizeAtMost
from verify.engines.sizes.delsarte import best_multipliers
from verify.engines.sizes.derived import Derivations
from verify.trusted.delsarte import _can_meet, delsarte_bound, excluded_distances, krawtchouk
from verify.trusted.requirements import Requirements
from verify.trusted.shapes import Invalid
from verify.trusted.upper_bounds import basis_of, is_certified, rests_on_engine


def of(spec, q=2, **options):
    return Requirements(Channel.parse(spec, alphabet="0123"[:q], **options))


def quick(n, requirements):
    return Derivations(n, requirements, 60)


@pytest.mark.parametrize(
    ("spec", "q", "n", "upper"),
    [
        ("edit", 4, 6, 179),
        ("edit", 4, 7, 614),
        ("edit", 4, 9, 9360),
        ("sub,sub", 2, 12, 40),
        ("sub,sub", 2, 16, 425),
        ("sub,sub,sub", 2, 23, 4096),
        ("edit/swap,2:2", 2, 16, 425),
    ],
)
def test_textbook_values(spec, q, n, upper):
    found = quick(n, of(spec, q))
    assert found.upper == upper and is_certified(basis_of(found.best.derivation, n, of(spec, q)))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("up_to", [False, True])
@pytest.mark.parametrize(
    ("count", "n", "q"), [(1, 1, 2), (1, 4, 2), (2, 3, 2), (2, 5, 2), (3, 4, 2), (2, 2, 3), (2, 3, 3)]
)
def test_the_excluded_distances_are_those_at_which_words_collide(count, n, q, model, up_to):
    requirements = of(",".join(["sub"] * count), q, model=model, up_to=up_to)
    plain = balls(n, requirements.channel)
    apart = {sum(map(str.__ne__, x, y)) for x, y in combinations(plain, 2) if not plain[x] & plain[y]}
    assert excluded_distances(n, requirements) == set(range(1, n + 1)) - apart


@pytest.mark.parametrize("requirements", [of("del"), of("swap"), of("sub/del"), of("sub,sub,sub,sub", model="strict")])
def test_no_distance_is_excluded_for_another_channel(requirements):
    assert not excluded_distances(3, requirements)


def test_no_distance_is_excluded_beside_a_rule_or_where_the_errors_do_not_fit():
    assert not excluded_distances(4, of("sub/swap")) and not excluded_distances(1, of("sub,sub"))


def test_a_least_distance_excludes_those_below_it():
    assert excluded_distances(6, Requirements.of_distance(4, "01")) == {1, 2, 3}


@pytest.mark.parametrize(("q", "distance"), list(product([2, 3], range(1, 5))))
def test_spheres_meet_where_some_word_lies_on_both(q, distance):
    other = [1] * distance + [0] * (4 - distance)
    met = {(4 - word.count(0), sum(map(int.__ne__, word, other))) for word in product(range(q), repeat=4)}
    assert met == {radii for radii in product(range(6), repeat=2) if _can_meet(distance, *radii, 4, q)}


def test_krawtchouk_values():
    assert krawtchouk(2, 3) == [[1, 1, 1], [4, 1, -2], [4, -2, 1]]


def test_multipliers_at_the_edges():
    assert delsarte_bound([1] * 41, 40, of("del")) == 2**40
    assert delsarte_bound([1, 0], 1, of("sub")) == 1
    assert delsarte_bound([1, 0], 1, of("del")) is None and delsarte_bound([0, 1], 1, of("sub")) is None


def test_wrong_multipliers_prove_nothing():
    good = best_multipliers(12, 2, range(1, 5))
    assert delsarte_bound(good, 12, of("sub,sub")) == 40
    negative = [good[0], *(-factor for factor in good[1:])]
    for wrong in good[:-1], [*good, 0], [0] * 13, [good[0] + 1, *good[1:]], negative, [1, *[0] * 11, -1]:
        assert delsarte_bound(wrong, 12, of("sub,sub")) is None
    assert delsarte_bound(good, 12, of("sub")) is None and delsarte_bound([1] * 42, 41, of("sub")) is None
    assert delsarte_bound([2, -1], 1, of("sub")) is None and delsarte_bound([1, 1], 1, of("sub")) == 1 + 1


def edited(derivation, path, value):
    copy = inner = deepcopy(derivation)
    *keys, last = path.split(".")
    for key in keys:
        inner = inner[key]
    inner[last] = value(inner[last]) if callable(value) else value
    return copy


def accepted(derivation, n, requirements):
    try:
        return is_certified(basis_of(derivation, n, requirements))
    except Invalid:
        return False


@pytest.mark.parametrize(
    ("spec", "n", "path", "value"),
    [
        ("edit", 9, "upper", 9359),
        ("edit", 9, "by", "delsarte"),
        ("edit", 9, "by", "lp"),
        ("edit", 9, "by", "counting"),
        ("edit", 9, "certificate", None),
        ("edit", 9, "certificate", [1]),
        ("edit", 9, "certificate.bursts", "sub,sub"),
        ("edit", 9, "certificate.bursts", "sub/del"),
        ("edit", 9, "certificate.bursts", "?"),
        ("edit", 9, "certificate.model", "strict"),
        ("edit", 9, "certificate.upper", 9359),
        ("edit", 9, "certificate.certificate.n", 9),
        ("edit", 9, "certificate.certificate.n", 7),
        ("edit", 9, "certificate.certificate.upper", 2339),
        ("edit", 9, "certificate.certificate.certificate.multipliers", lambda old: [2 * old[0], *old[1:]]),
        ("edit", 9, "certificate.certificate.certificate.multipliers", "1"),
        ("2:2", 6, "certificate.proof", None),
        ("2:2", 6, "certificate.proof", lambda old: old[:-10]),
        ("2:2", 6, "certificate.bursts", "sub,sub"),
    ],
)
def test_an_edited_derivation_is_not_accepted(spec, n, path, value):
    derivation = quick(n, of(spec, 4)).best.derivation
    assert accepted(derivation, n, of(spec, 4)) and not accepted(edited(derivation, path, value), n, of(spec, 4))


def test_a_derivation_is_tied_to_its_question():
    derivation = quick(6, of("edit", 4)).best.derivation
    others = [(7, of("edit", 4)), (6, of("del/ins", 4)), (6, of("edit", 4, model="strict"))]
    assert not any(accepted(derivation, *question) for question in others)
    proved = quick(6, of("3:3", 4)).best.derivation
    with pytest.raises(Invalid, match="starts at n=3"):
        basis_of(proved, 2, of("3:3", 4))


def test_a_derivation_has_few_steps():
    derivation = {"upper": 2, "by": "counting", "certificate": None}
    for m in range(1, 10):
        assert accepted(derivation, m, of("del"))
        derivation = {"upper": 2 ** (m + 1), "by": "shorter", "certificate": {"n": m, **derivation}}
    with pytest.raises(Invalid, match="at most 8 steps"):
        basis_of(derivation, 10, of("del"))


def resting(upper, by, certificate=None):
    return {"upper": upper, "by": by, "certificate": certificate}


def from_shorter(upper, m, inner):
    return resting(upper, "shorter", {"n": m, **inner})


def test_the_step_from_a_shorter_length_counts_every_ending():
    assert accepted(from_shorter(32, 2, resting(4, "counting")), 5, of("del"))
    assert not accepted(from_shorter(31, 2, resting(4, "counting")), 5, of("del"))


@pytest.mark.parametrize("m", [0, 3, 4])
def test_the_step_needs_a_length_that_is_shorter(m):
    assert not accepted(from_shorter(8, m, resting(2**m, "counting")), 3, of("del"))


def test_counting_needs_every_word():
    assert accepted(resting(8, "counting"), 3, of("del")) and not accepted(resting(7, "counting"), 3, of("del"))
    assert not accepted(resting("8", "counting"), 3, of("del"))


def test_a_channel_includes_itself_and_a_proof_serves_from_its_first_length():
    itself = {"bursts": "del", "model": "free", "proof": None, **resting(8, "counting")}
    assert accepted(resting(8, "included", itself), 3, of("del"))
    assert basis_of(quick(6, of("3:3", 4)).best.derivation, 3, of("3:3", 4)).n == 3


def test_a_cover_certifies_only_a_bound_that_rests_on_it():
    cover = {"default": 1, "weights": {}}
    assert accepted(resting(4, "lp", cover), 3, of("del")) and not accepted(resting(3, "lp", cover), 3, of("del"))
    for by, certificate in ("search", cover), ("search", None), ("closed form", None):
        assert not accepted(resting(4, by, certificate), 3, of("del"))


@pytest.mark.parametrize(("by", "needs_engine"), [("search", True), ("closed form", True), ("counting", False)])
def test_a_derivation_needs_an_engine_if_its_last_step_does(by, needs_engine):
    for derivation in resting(8, by), from_shorter(8, 2, resting(4, by)):
        assert rests_on_engine(derivation) is needs_engine
        assert basis_of(derivation, 3, of("del")).needs_engine is needs_engine


def test_a_vacuous_claim_cannot_pass_by_a_derivation():
    with pytest.raises(Invalid, match="vacuous"):
        CodeSizeAtMost("del", "2**n").derived_pass({"upper": 8, "by": "counting", "certificate": None}, 3)


def test_a_pass_needs_a_derivation_that_reaches_the_claim():
    claim = CodeSizeAtMost("del", "7")
    assert claim.derived_pass(resting(7, "closed form"), 3).verdict == "holds"
    for wrong in resting(8, "counting"), resting(7, "guess"), resting(7, "closed form") | {"more": 1}:
        with pytest.raises(Invalid):
            claim.derived_pass(wrong, 3)
