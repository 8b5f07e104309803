"""Each step of the argument for polynomial weights, held against plain arithmetic on short words."""

import random
from itertools import accumulate, combinations, islice, permutations, product

import pytest

from codes import Channel, ball
from verify.engines.automata.sketches.factoring import chains_by_feature
from verify.engines.automata.sketches.timing import tabulate
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.nfa import Paths
from verify.trusted.sketches.local_sums import J, N
from verify.trusted.sketches.moments.chains import Chain, Moment, has_order, heights_along
from verify.trusted.sketches.moments.reading import read_stages
from verify.trusted.sketches.moments.signs import Totals, check_readings
from verify.trusted.sketches.moments.track import build_track, pairs_on
from verify.trusted.sketches.moments.wrapping import LONG, NEAR, Bound, Profile, profile, wrapping_lengths
from verify.trusted.sketches.pairs import pair_automaton, unwatched
from verify.trusted.sketches.polynomials import add, added, multiplied, multiply, number_at, subtract


def chain_with_powers(*powers):
    return Chain({}, tuple(Moment(None, multiplied([J] * power)) for power in powers))


def readings_after(totals, heights):
    held = {totals.start}
    for height in heights:
        held = {following for reading in held for following in totals.after(reading, (height,))}
    return held


@pytest.mark.parametrize("exact", [0, 1, 2])
def test_the_readings_hold_the_true_totals(exact):
    totals, rng = Totals([chain_with_powers(1, 2, 3)], exact), random.Random(exact)
    for _ in range(400):
        heights = column = [rng.randint(-3, 3) for _ in range(rng.randint(1, 7))]
        true = []
        for _ in range(3):
            column = list(accumulate(column))
            true.append(max(-exact - 1, min(column[-1], exact + 1)))
        assert (*true, int(any(heights))) in readings_after(totals, heights)


def test_the_readings_of_two_chains_are_those_of_each_side_by_side():
    chains, rng = [chain_with_powers(1, 2), chain_with_powers(1)], random.Random(0)
    both = Totals(chains, 0)
    for _ in range(200):
        columns = [[rng.choice([-1, 0, 0, 1]) for _ in range(4)] for _ in chains]
        held = {both.start}
        for heights in zip(*columns):
            held = {following for reading in held for following in both.after(reading, heights)}
        first, second = (readings_after(Totals([chain], 0), column) for chain, column in zip(chains, columns))
        assert held == {(*a[:-1], *b[:-1], max(a[-1], b[-1])) for a, b in product(first, second)}


@pytest.mark.parametrize("powers", [(1, 3), (3, 1)])
def test_totals_are_exact_only_if_every_chain_has_each_degree(powers):
    with pytest.raises(Rejected, match="only the sign"):
        Totals([chain_with_powers(power) for power in powers], 1)


def test_every_start_every_end_and_every_reading_is_checked():
    apart = Paths([(0, (0,)), (1, (0,))], starts=[0, 1], edges=[[], []], ends=[0, 1])
    totals = Totals([chain_with_powers(1)], 0)
    start = frozenset([totals.start])
    check_readings(apart, totals, {0: start, 1: start})
    with pytest.raises(Rejected, match="the start 1"):
        check_readings(apart, totals, {0: start})
    with pytest.raises(Rejected, match="may end at 0, at state 1"):
        check_readings(apart, totals, {0: start, 1: start | {totals.hit}})
    for in_order in permutations([totals.start, (0, 0, 0)]):
        with pytest.raises(Rejected, match="malformed"):
            check_readings(apart, totals, {0: start, 1: in_order})


def test_readings_are_read_by_the_size_of_their_own_stage():
    first, second = read_stages(["stage 0", "readings 0 12", "stage 1", "readings 0 12"], shares=None)
    assert (first.readings, second.readings) == ({0: {(0, 1)}}, {0: {(-1, 0)}})


def test_totals_end_at_zero_only_after_as_many_changes_of_sign():
    totals = Totals([chain_with_powers(1, 2)], 0)
    assert totals.hit in readings_after(totals, [1, -2, 1])
    assert totals.hit not in readings_after(totals, [1, 1, -1, -1])
    assert readings_after(totals, [0, 0]) == {totals.start}


def test_under_a_steeper_weight_any_change_of_sign_may_cancel():
    """With the steps 1, 3 and 2, the heights 1, -1 and 1 add up to 0. With equal steps they cannot."""
    steep, even = Totals([chain_with_powers(3)], 0), Totals([chain_with_powers(1)], 0)
    assert steep.hit in readings_after(steep, [1, -1, 1])
    assert even.hit not in readings_after(even, [1, -1, 1])
    assert steep.hit not in readings_after(steep, [2, 0, 1])


def test_an_order_needs_a_leading_coefficient_that_is_constant():
    square = multiply(J, J)
    assert has_order(add(square, multiply(J, N)), 2)
    assert not any(has_order(weight, 2) for weight in (0, J, multiply(square, N), multiply(square, add(J, 1))))
    assert not has_order(multiply(square, subtract(N, 5)), 2)


def random_profile(rng):
    early, late = ([rng.randint(0, 3) for _ in range(NEAR)] for _ in range(2))
    return Profile(early, late, 3, rng.randint(1, 3))


def test_the_closed_bound_is_the_sum_over_the_positions():
    """It is exact for steps that keep their sign, and never too small for others."""
    rng = random.Random(0)
    one_signed = [1, add(J, 1), multiply(add(J, 2), N), subtract(J, add(N, 3))]
    for _ in range(10):
        sizes = random_profile(rng)
        mixed = added(multiply(rng.randint(-9, 9), part) for part in (1, J, N, multiply(J, J)))
        for n, rise in product([LONG - 1, LONG, LONG + 1, 57], [*one_signed, mixed]):
            heights = [*sizes.early, *[3] * (n + sizes.width + 1 - 2 * NEAR), *reversed(sizes.late)]
            plain = sum(abs(number_at(rise, j=j, n=n)) * height for j, height in enumerate(heights))
            assert sizes.bound(rise).at(n) == plain if rise in one_signed else sizes.bound(rise).at(n) >= plain


def test_a_step_must_keep_its_sign_only_where_the_height_may_move():
    def sizes(early_zeros, late_zeros):
        return Profile(*([0] * zeros + [1] * (NEAR - zeros) for zeros in (early_zeros, late_zeros)), 1, 1)

    assert [sizes(zeros, 0).keeps_its_sign(subtract(J, 2)) for zeros in range(4)] == [False, False, False, True]
    assert [sizes(0, zeros).keeps_its_sign(subtract(J, N)) for zeros in range(3)] == [False, False, True]
    assert not Profile([1, *[0] * (NEAR - 1)], [1] * NEAR, 1, 1).keeps_its_sign(subtract(J, 2))
    assert not sizes(NEAR, NEAR).keeps_its_sign(subtract(add(J, J), N))


def test_the_profile_has_the_largest_height_at_each_distance_from_either_end():
    """Two paths of two steps, numbered in both orders. Where no path is, the height counts as 0."""
    for low, high in ([0, 1, 2], [0, -3, 4]), ([0, -3, 4], [0, 1, 2]):
        states = [(node, (height,)) for node, height in enumerate([*low, *high])]
        edges = [[(None, 1)], [(None, 2)], [], [(None, 4)], [(None, 5)], []]
        expected = [3, 4, *[0] * (NEAR - 2)], [4, 3, *[0] * (NEAR - 2)]
        assert profile(Paths(states, [0, 3], edges, [2, 5]), 0, 1) == Profile(*expected, 4, 1)
    looping = Paths([(0, (2,)), (1, (0,))], [0], [[(None, 0), (None, 1)], []], [1])
    assert profile(looping, 0, 1).late == [0, *[2] * (NEAR - 1)]
    assert profile(Paths([], [], [], []), 0, 1) == Profile([0] * NEAR, [0] * NEAR, 0, 1)


def on_track(bursts, *terms):
    prop = Sketch(*terms).corrects(Channel.parse(bursts))
    shares = tabulate(prop.sketch, prop.least_n).shares
    return prop, shares, build_track(pair_automaton(prop, unwatched), shares, unwatched)


def confusable(channel, n):
    balls = {word: set(ball(word, channel)) for word in map("".join, product("01", repeat=n))}
    return [(x, y) for x, y in combinations(balls, 2) if balls[x] & balls[y]]


@pytest.mark.parametrize(
    ("bursts", "feature"), [("del", "x[i]"), ("edit,edit", "(x[i]!=x[i-1])"), ("2:1", "(x[i]>x[i+1])")]
)
def test_no_pair_is_lost_and_none_differs_by_more_than_the_bound(bursts, feature):
    terms = [f"sum({weight}*{feature}, 1, n+1)" for weight in ("i", "i*i", "1")]
    prop, shares, track = on_track(bursts, *terms[:2], f"{terms[2]} mod 11")
    ((chain, *_),) = chains_by_feature(shares)
    heights, largest = heights_along(track, [chain], unwatched)
    assert largest == [0]
    sizes, pairs, of = profile(heights, 0, shares.width), pairs_on(track, unwatched), prop.sketch.of
    for n in 2, 4, 7:
        kept = [(x, y) for x, y in confusable(prop.channel, n) if of(x)[2] == of(y)[2]]
        every = combinations(map("".join, product("01", repeat=n)), 2)
        assert kept == [(x, y) for x, y in every if pairs.accepts(map("".join, zip(x, y)))]
        for term, moment in enumerate(chain.moments):
            most = max((abs(of(x)[term] - of(y)[term]) for x, y in kept), default=0)
            assert most <= sizes.bound(moment.rise).at(n)
            assert most == sizes.bound(moment.rise).at(n) or bursts != "del"


def test_a_height_that_grows_without_end_is_refused():
    _, shares, track = on_track("del", "sum(i*i*(i%2)*x[i])")
    with pytest.raises(Rejected, match="can differ by over"):
        heights_along(track, chains_by_feature(shares)[0], unwatched)


@pytest.mark.parametrize(
    "modulus", ["n*n", "n*n+1", "30*n", "n*n+1-2*(n%3==0)", "n*n+(n-100)*(n-104)", "n*n+(n-300)**2", "n*n+1-(n==9)"]
)
def test_the_lengths_that_wrap_are_found_wherever_they_lie(modulus):
    sketch = Sketch(f"sum(i*i*x[i]) mod {modulus}")
    (term,) = sketch.written
    found = wrapping_lengths(term, Bound(lambda n: n * n, multiply(N, N)), tabulate(sketch, 2).shares, 5)
    assert list(islice(found, 20)) == [n for n in range(5, 400) if term.modulus_at(n, 2) <= n * n][:20]
