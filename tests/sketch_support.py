"""Known constructions, random sketches, and the slow obvious way to decide one."""

import random
from collections import Counter
from itertools import product

from codes.channels.definition import Channel, ball, outcomes
from verify.checking.run import check
from verify.engines.automata.sketches.timing import tabulate
from verify.engines.exhaustive.sketch_scan import Crowd, scan
from verify.families.sketch import Sketch
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.claim import Claim
from verify.trusted.sketches.graph import build_graph
from verify.trusted.sketches.pairs import pair_automaton

SYN = "sum(i*x[i])"
RANKS = "sum((n+1-i)*(x[i]!=x[i-1]))"
VT = Sketch(f"{SYN} mod n+1")
ONE_EDIT = Sketch(f"{SYN} mod 2*n")
TWO_ADJACENT = Sketch(f"{RANKS} mod 2*n")
TENENGOLTS = Sketch("sum((i-1)*(x[i]>=x[i-1]), 2, n) mod n", "sum(x[i]) mod q")
TWO_ONE = Sketch(f"{SYN} mod 2*n-1", "sum(x[i]) mod 4")
LATE = Sketch(f"{SYN} mod n+40", "sum(x[i]) mod 4")
THREE_ONE = Sketch(
    f"{RANKS} mod 4*n", "sum((i%2)*x[i]) mod 4", "sum((1-i%2)*x[i]) mod 4", "r mod 5", where="n % 2 == 0"
)
NO_LONG_RUN_IN_ODD_ROW = "sum(x[2*i-1]==x[2*i+1] and x[2*i+1]==x[2*i+3] and x[2*i+3]==x[2*i+5], 1, n/2-3) == 0"
ROWS = ("sum(i*x[2*i-1]) mod n/2+1", "sum(i*x[2*i]) mod 4", "sum(x[2*i]) mod 2")
RUN_LIMITED = Sketch(*ROWS, where="n%2==0", only=NO_LONG_RUN_IN_ODD_ROW)


def claim_of(prop):
    return Claim(id="mine", source="A test", statement="It is a code.", build=lambda model: prop)


def run(prop, n, engine=None, **settings):
    (result,) = check(claim_of(prop), n=n, engine=engine, **settings)
    return result


def decide(sketch, bursts, n, engine=None, *, alphabet="01", **options):
    return run(sketch.corrects(Channel.parse(bursts, alphabet=alphabet), **options), n, engine)


def sealed(lines):
    """The text with its count of lines put right, as a forger would."""
    return "\n".join([*lines[:-1], f"end {len(lines) - 4}", ""])


def first_failure(prop, longest):
    for n in filter(prop.admits, range(prop.least_n, longest + 1)):
        if isinstance(scan(prop.sketch(n).labels, n, prop.channel, most=1, within=prop.within, progress=None), Crowd):
            return n
    return None


def agrees_with_listing(prop):
    """Run the prover, hold it against listing, and return its verdict."""
    result = run(prop, "all")
    longest = 9 if prop.channel.q == 2 else 6
    claimed = result.data["n"] if result.verdict == "refuted" and result.data["n"] <= longest else None
    assert claimed == first_failure(prop, longest), f"{prop.sketch} with {prop.conditions} under {prop.channel}"
    return result.verdict


def is_small(prop):
    """Whether the graph is built before it first consults its budget."""

    def refuse(states):
        raise TooLarge(states)

    try:
        build_graph(pair_automaton(prop, refuse), tabulate(prop.sketch, prop.least_n), refuse)
    except TooLarge:
        return False
    return True


def longest_list(prop, n):
    """The most words of one class behind one received word, by the definitions alone."""
    sketch, channel, seen = prop.sketch, prop.channel, Counter()
    for word in filter(sketch.includes, map("".join, product(channel.alphabet, repeat=n))):
        value = sketch.of(word)
        if prop.within is None:
            seen.update((value, received) for received in ball(word, channel))
            continue
        told = {
            (value, received, start)
            for received, events in outcomes(word, channel)
            for start in range(1, n - prop.within + 2)
            if all(start <= at and at + len(deleted) <= start + prop.within for at, deleted, _ in events)
        }
        seen.update(told)
    return max(seen.values(), default=0)


FEATURES = ["x[i]"] * 9 + ["(x[i]!=x[i-1])"] * 2 + ["(x[i]>=x[i-1])", "x[i]*x[i+1]", "(x[i+1]-2*x[i])", "(x[i]==1)"]
WEIGHTS = ["i"] * 4 + ["(n+1-i)", "(i-1)", "(2*i+1)", "(i+n)", "(i+i%2)", "(i//2)", "(i-2*n)", "max(i, 3)", "(i%3)"]
BOUNDS = [""] * 12 + [", 2, n", ", 1, n-1", ", 0, n+1", ", 3, n-2"]
CONDITIONS = [None] * 8 + ["n % 2 == 0", "n % 3 != 1", "n >= 6", "n < 7", "n % 2 == 1 and n > 4", "n != 5"]
ERRORS = ["del"] * 4 + ["ins", "sub", "sub", "edit", "2:1", "2:0", "1..2:0", "swap", "dup1", "dup2", "del/swap", "1:2"]


def random_growing_term(rng):
    value = f"sum({rng.choice(WEIGHTS)}*{rng.choice(FEATURES)}{rng.choice(BOUNDS)})"
    value += rng.choice([""] * 10 + [" + x[n]", " - 2*x[1]", " + n*sum(x[i])", " + sum(x[i], 2, 3)"])
    slope, offset = rng.choice(["n", "n", "2*n", "2*n", "3*n", "4*n", "n//2+2"]), rng.randint(-2, 7)
    return rng.choice([value, *[f"{value} mod {slope}{offset:+}"] * 6])


def random_fixed_term(rng):
    weight = rng.choice(["1"] * 6 + ["(i%2)", "i", "n", "i*i", "((n-i)%2)"])
    return f"sum({weight}*{rng.choice(FEATURES)}{rng.choice(BOUNDS)}) mod {rng.randint(2, 4)}"


POWERS = ["i**{k}"] * 3 + ["(n+1-i)**{k}", "C(i+{k}-1, {k})", "(i-1)**{k}", "(i+1)**{k}", "sum(j**({k}-1), j, 1, i)"]
POWERS += ["(2*i-n)**{k}", "(n-i)**{k}", "i**{k}*(i%2)"]
MOMENT_FEATURES = ["x[i]"] * 4 + ["(x[i]!=x[i-1])"] * 3 + ["(x[i]>x[i+1])", "(x[i]>=x[i-1])", "(x[i+1]-2*x[i])"]
MOMENT_ERRORS = ["del", "sub", "edit", "2:1", "1..2:0", "swap", "dup1", "del,sub", "del,del", "sub,sub", "swap,swap"]


def random_moments(rng):
    """Terms that weigh one feature by rising powers, with moduli that may just be large enough."""
    feature, power, bounds = rng.choice(MOMENT_FEATURES), rng.choice(POWERS), rng.choice([*BOUNDS, ", 1, n+1"])
    terms = []
    for k in rng.choice([[2], [3], [1, 2], [1, 2], [1, 2, 3], [1, 2, 3], [1, 3]]):
        size = f"{rng.choice([1, 2, 2, 3, 4, 6])}*{rng.choice(['n', 'n', '(n+1)'])}**{rng.choice([k] * 7 + [1])}"
        modulus = rng.choice(["", *[f" mod {size}+{rng.choice([0, 0, 1, 9, 30])}"] * 3])
        terms.append(f"sum({power.format(k=k)}*{feature}{bounds}){modulus}")
    total = rng.choice([None, None, "", " mod n+1", " mod 2", " mod 3", " mod 5"])
    return terms if total is None else [*terms, f"sum({feature}{bounds}){total}"]


def random_polynomial_property(seed):
    rng = random.Random(seed)
    terms = random_moments(rng)
    terms += rng.choice([[], [], [], [random_growing_term(rng)], random_moments(rng)])
    channel = Channel.parse(rng.choice(MOMENT_ERRORS), alphabet=rng.choice(["01"] * 7 + ["abc"]))
    only = rng.choice([None] * 9 + ["sum(x[i]*x[i+1]) == 0"])
    within = channel.least_n + rng.randint(1, 3) if rng.random() < 0.05 else None
    return Sketch(*terms, where=rng.choice(CONDITIONS), only=only).corrects(channel, within=within)


def random_property(seed, growing=1):
    """A sketch within the method of the automata engine, and a channel for it."""
    rng = random.Random(seed)
    alphabet = rng.choice(["01"] * 4 + ["abc"])
    terms = [random_growing_term(rng) for _ in range(growing)]
    terms += [random_fixed_term(rng) for _ in range(rng.choice([0, 0, 1, 1, 2]))]
    bursts = rng.choice([*ERRORS, "1in3", "sub,sub", "del,sub"])
    channel = Channel.parse(bursts, up_to=rng.random() < 0.2, alphabet=alphabet)
    if not channel.rules:
        channel = channel.replace(model=rng.choice(["free", "free", "strict", "leading"]))
    within = channel.least_n + rng.randint(0, 2) if rng.random() < 0.1 else None
    return Sketch(*terms, where=rng.choice(CONDITIONS)).corrects(channel, within=within)
