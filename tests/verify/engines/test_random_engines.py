"""The automata, Z3 and fuzz engines on seeded random channels, against the plain definition."""

import random
from collections import Counter
from itertools import combinations

import pytest
from support import balls, random_channel, small_n, words

from codes import Channel, LimitError, ball_size
from verify import BallSize, Corrects, ListedCode, SameConfusion, VTCode
from verify.engines.registry import load_engine
from verify.running.settings import Settings
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.symbols import symbol_automaton


def decide(prop, n, engine, **settings):
    """The engine's outcome, with any witness replayed."""
    method = load_engine(engine).method(prop)
    method.check_limits(prop, n)
    outcome = method.decide(prop, n, Settings(**settings))
    if outcome.verdict == "refuted":
        prop.confirm(outcome.witness, len(outcome.witness["x"]))
    return outcome


def confused(n, channel):
    plain = balls(n, channel)
    return {(x, y) for x, y in combinations(plain, 2) if not plain[x].isdisjoint(plain[y])}


def failing_pairs(prop, n):
    return sorted(set().union(*(confused(n, a) - confused(n, b) for a, b in prop.directions)))


def random_equivalence(seed):
    """Half compare a channel with its inverse, so that many hold."""
    first = random_channel(seed, most_errors=1)
    second = first.inverse() if seed % 2 else random_channel(seed + 500, alphabet=first.alphabet, most_errors=1)
    return SameConfusion(first, second, one_way=seed % 3 == 0)


@pytest.mark.parametrize("seed", range(12, 40))
def test_the_pair_automaton_accepts_the_confusable_pairs(seed):
    channel = random_channel(seed, alphabet="?*f", most_errors=1) if seed % 2 else random_channel(seed, alphabet="01")
    automaton, n = symbol_automaton(channel), small_n(channel) - 1
    plain, reached = balls(n, channel), {("", ""): automaton.initial}
    for _ in range(n):
        letters = words(2, channel.alphabet)
        reached = {(x + a, y + b): automaton.after(s, a + b) for (x, y), s in reached.items() for a, b in letters}
    for (x, y), states in reached.items():
        assert bool(states & automaton.accepting) == bool(plain[x] & plain[y])


@pytest.mark.parametrize("seed", range(15))
def test_the_offset_automaton_accepts_the_confusable_pairs(seed):
    channel = random_channel(seed, alphabet="012", rules=False).replace(model="free")
    automaton, plain = offset_automaton(channel), balls(4, channel)
    for x, y in random.Random(seed).sample(list(combinations(plain, 2)), 150):
        states = automaton.initial
        for i in range(4):
            true = [str(j - i) for j in range(4) if x[i] == y[j]]
            states = frozenset().union(*(automaton.after(states, letter) for letter in [*true, "*"]))
        assert bool(states & automaton.accepting) == bool(plain[x] & plain[y])


@pytest.mark.parametrize("seed", range(36))
def test_equivalences(seed):
    prop = random_equivalence(seed)
    n = max(prop.least_n, small_n(prop.first))
    if prop.first.q**n > 300:
        prop = SameConfusion(prop.first.replace(alphabet="ab"), prop.second.replace(alphabet="ab"))
    failing = {length: failing_pairs(prop, length) for length in range(prop.least_n, n + 1)}

    solved = decide(prop, n, "z3")
    assert solved.verdict == ("refuted" if failing[n] else "holds")
    assert not failing[n] or (solved.witness["x"], solved.witness["y"]) == failing[n][0]

    proved = decide(prop, prop.least_n, "automata")
    first_failure = min((length for length in failing if failing[length]), default=None)
    if first_failure is None:
        assert proved.verdict == "proved" or proved.data["n"] > n
    else:
        assert (proved.verdict, proved.data["n"]) == ("refuted", first_failure)

    if seed % 4 < 2:
        sampled = decide(prop, n, "fuzz", examples=20)
        assert failing[n] or sampled.verdict != "refuted"
        if 2 * len(failing[n]) > len(confused(n, prop.first) | confused(n, prop.second)):
            assert decide(prop, n, "fuzz").verdict == "refuted"


@pytest.mark.parametrize("seed", range(30))
def test_ball_sizes(seed):
    channel = random_channel(seed, most_errors=1 + seed % 2)
    n = max(channel.least_n, small_n(channel) - 1)
    if channel.q**n > 100:
        channel = channel.replace(alphabet="ab")
    sizes = {x: len(reached) for x, reached in balls(n, channel).items()}
    ((commonest, _),) = Counter(sizes.values()).most_common(1)
    wrong = [x for x in sizes if sizes[x] != commonest]
    prop = BallSize(channel, str(commonest))
    solved = decide(prop, n, "z3")
    assert solved.verdict == ("refuted" if wrong else "holds")
    assert not wrong or solved.witness["x"] == wrong[0]
    if wrong:
        assert decide(prop, n, "automata").witness["x"] == wrong[0]
    else:
        assert decide(prop, n, "fuzz", examples=10).verdict == "tested"


@pytest.mark.parametrize("seed", range(16))
def test_listed_codes(seed):
    channel = random_channel(seed, most_errors=1)
    code = sorted(random.Random(seed).sample(words(4, channel.alphabet), 3))
    prop = Corrects(channel, lambda n: ListedCode(code, alphabet=channel.alphabet))
    meets = any(prop.witness(x, y) for x, y in combinations(code, 2))
    assert decide(prop, 4, "z3").verdict == ("refuted" if meets else "holds")
    assert meets or decide(prop, 4, "fuzz", examples=10).verdict != "refuted"


@pytest.mark.parametrize(("spec", "verdict"), [("del", "holds"), ("edit", "refuted")])
def test_a_binary_code_in_a_larger_alphabet(spec, verdict):
    assert decide(Corrects(Channel.parse(spec, alphabet="210"), VTCode), 6, "z3").verdict == verdict


@pytest.mark.parametrize(
    ("spec", "options", "formula"),
    [
        ("2:1,2:1", {}, "1 + (n - 2)*(q - 1) + comb(n - 2, 2)*(q - 1)**2"),
        ("ins", {}, "(n + 1)*(q - 1) + 1"),
        ("ins/sub", {}, "(n + 1)*(q - 1) + 1 + n*(q - 1) + 1"),
        ("sub,sub", {"model": "strict", "up_to": True}, "1 + n*(q - 1) + comb(n, 2)*(q - 1)**2"),
    ],
)
@pytest.mark.parametrize("alphabet", ["01", "ACG", "01234567"])
def test_ball_sizes_are_proved_at_each_q(spec, options, formula, alphabet):
    channel = Channel.parse(spec, alphabet=alphabet, **options)
    prop = BallSize(channel, formula)
    outcome = decide(prop, prop.least_n, "automata")
    assert outcome.verdict == "proved" and "alphabet" not in outcome.detail
    assert ball_size(alphabet * 5, channel) == prop.formula(5 * channel.q)
    assert decide(BallSize(channel, f"{formula} + comb(n, 6)"), prop.least_n, "automata").data["n"] == 6


def test_z3_refuses_a_count_with_too_many_cases():
    prop = BallSize(Channel.parse("0..3:0..3,0..3:0..3", alphabet="0123"), "n")
    with pytest.raises(LimitError, match="z3 limit"):
        load_engine("z3").method(prop).check_limits(prop, 8)


def test_z3_does_not_take_a_size_that_depends_on_the_word():
    runs = BallSize(Channel.parse("dup1", alphabet="ACGT"), "r")
    assert "depend on the word" in load_engine("z3").obstacle(runs)
    assert decide(runs, 30, "fuzz", examples=20).verdict == "tested"
    assert decide(BallSize(runs.channel, "min(r, 3)"), 30, "fuzz").verdict == "refuted"


@pytest.mark.parametrize(("engine", "passing"), [("automata", "proved"), ("z3", "holds"), ("fuzz", "tested")])
def test_one_direction_can_hold_alone(engine, passing):
    swap, two = (Channel.parse(spec, alphabet="ACG") for spec in ("swap", "sub,sub"))
    assert decide(SameConfusion(swap, two, one_way=True), 6, engine, examples=20).verdict == passing
    backwards = decide(SameConfusion(two, swap, one_way=True), 6, engine, examples=20)
    assert backwards.verdict == "refuted" and "direction" not in backwards.detail


@pytest.mark.parametrize(
    ("first", "second", "model", "everywhere"),
    [("1..3:0", "0:1..3", "free", True), ("2:1", "1:2", "free", True), ("sub", "sub/0:0", "strict", False)],
)
def test_a_proof_says_whether_it_covers_every_alphabet(first, second, model, everywhere):
    channels = [Channel.parse(spec, model=model, alphabet="0123") for spec in (first, second)]
    outcome = decide(SameConfusion(*channels, one_way=not everywhere), 3, "automata")
    assert outcome.verdict == "proved"
    assert ("every alphabet" in outcome.detail) == outcome.data.get("every_alphabet", False) == everywhere


@pytest.mark.parametrize(("alphabet", "verdict"), [("01", "refuted"), ("012", "proved")])
def test_a_verdict_can_depend_on_the_alphabet(alphabet, verdict):
    """Words one symbol apart meet under exactly one change each only if there is a third symbol."""
    exactly = Channel.parse("sub", model="strict", alphabet=alphabet)
    outcome = decide(SameConfusion(exactly, exactly.replace(up_to=True)), 1, "automata")
    assert outcome.verdict == verdict and "every alphabet" not in outcome.detail


def test_a_binary_counterexample_serves_where_the_alphabet_is_too_large():
    first, second = (Channel.parse(spec, alphabet="0123456789ABCDEF") for spec in ("4:0", "2:0,2:0"))
    outcome = decide(SameConfusion(second, first, one_way=True), 4, "automata")
    assert outcome.verdict == "refuted" and outcome.data["shortest"] is False


@pytest.mark.parametrize(
    ("engine", "spec", "model"),
    [
        ("automata", "9:1", "strict"),
        ("z3", "5in12,5in12", "free"),
        ("fuzz", "1..5:0,1..5:1,1..5:2,1..5:3,1..5:4", "free"),
    ],
)
def test_jobs_too_large_are_refused_before_they_start(engine, spec, model):
    channel = Channel.parse(spec, model=model, alphabet="01234567")
    prop = SameConfusion(channel, channel.replace(up_to=True))
    with pytest.raises(LimitError, match="limit"):
        load_engine(engine).method(prop).check_limits(prop, 100)
