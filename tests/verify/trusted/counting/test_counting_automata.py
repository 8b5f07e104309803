"""The automata that count, against the plain definitions of a ball and of a formula."""

import random
from fractions import Fraction

import pytest
from support import random_channel, random_word, words

from codes import Channel, InputError, ball
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.counting.differences import Difference
from verify.trusted.counting.formulas import settling_length
from verify.trusted.counting.received import Received
from verify.trusted.counting.spans import Span
from verify.trusted.formula import Formula
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.rational import NoValue

SUMS = [
    "r", "n", "runs(2, 2)", "runs(3, 1)", "x[1]", "x[n-1]", "sum(x[i])", "sum(x[i]==x[i+2], 1, n-2)",
    "sum(i*x[i])", "sum((n-i)*x[2*i])", "sum(i%2 - x[i])", "sum(C(i, 2)*(x[i]>x[i+1]), 0, n)", "sum(x[n+1-i]*i)",
    "sum(sum(x[j]>x[i], j, 1, i-1))", "sum(x[i]*sum(1-x[j], j, i+2, n), 2, n-3)", "sum(sum(x[j], j, 1, i)**2)",
    "sum(x[i]*(sum(x[j], j, 1, i+1) % 2))", "sum(sum(x[i+d], d, 0, 1)==1)", "sum(i, 1, r)", "sum(x[i], n-1, n)",
    "sum(i*x[i]*sum(n*x[j]*sum(x[k], k, 1, j-1), j, 2, i))", "sum(runs(j, 2), j, 1, 2)", "(n-r)",
    "sum(x[i]==0, 2, n)", "sum(i-x[i], -2, n+3)", "sum(x[i+2]==x[i+3])",
]  # fmt: skip
SHAPES = [
    "{}+{}", "{}-{}", "{}*{}", "{}/2", "0.5*{}", "{}//2", "{}%3", "({}/2)%1", "ceil({}/3)", "floor({}*2/3 + 1/2)",
    "{}**2", "({}==1)", "({}>2)", "({}/2<1)", "min({}, 2)", "abs({}-2)", "C({}-1, 2)", "comb({}, 2)", "(-1)**{}",
    "C({}/2, 1)",
]  # fmt: skip


def random_formula(rng, depth=2):
    if depth == 0:
        return rng.choice(SUMS)
    shape = rng.choice(SHAPES)
    return shape.format(*(f"({random_formula(rng, rng.randrange(depth))})" for _ in range(shape.count("{}"))))


def read_along(difference, word):
    prefix = difference.start
    for symbol in word:
        prefix = difference.step(prefix, symbol)
    return prefix


def assert_reads_as_defined(text, alphabet):
    channel = Channel.parse("del", alphabet=alphabet)
    formula = Formula.under(channel, f"0 + {text}")
    difference = Difference(channel, formula, 2)
    assert difference.claimed(read_along(difference, alphabet[0])) is None
    for word in [*words(2, alphabet), *(random_word(3 + seed % 7, seed, alphabet) for seed in range(14))]:
        assert difference.claimed(read_along(difference, word)) == formula(len(word), word), (text, word)
    return difference


@pytest.mark.parametrize("text", SUMS)
def test_each_kind_of_sum_is_read_as_defined(text):
    assert_reads_as_defined(text, "012")


def test_random_formulas_are_read_as_defined_or_refused():
    rng, read = random.Random(1), 0
    for _ in range(60):
        try:
            assert_reads_as_defined(random_formula(rng), "01")
            read += 1
        except (Outside, NoValue, TooLarge):
            continue
    assert read >= 35


@pytest.mark.parametrize("text", ["r**2", "sum((n-i)*x[i])**2", "n*sum(n*x[i]*sum(j*x[j], j, 1, i))", "(r>2)*n*r"])
def test_the_vector_decides_the_next_vector_and_the_difference(text):
    """Any linear relation among the vectors of a control must hold for their successors and their differences too."""
    difference = assert_reads_as_defined(text, "01")
    plain, extended = {}, {}
    for word in [word for n in range(2, 8) for word in words(n)]:
        prefix = read_along(difference, word)
        ((control, vector),) = difference.points(prefix)
        ((_, following),) = difference.points(difference.step(prefix, "1"))
        more = {("next", key): value for key, value in following.items()}
        more["difference"] = difference.size(prefix) - difference.claimed(prefix)
        is_new = plain.setdefault(control, Span()).add(vector)
        assert extended.setdefault(control, Span()).add({**vector, **more}) == is_new


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2**r", "power"),
        ("1/r", "divides by something that grows"),
        ("sqrt(2)*r", "rounded"),
        ("factorial(r)", "factorial of something"),
        ("r**(1/2)", "root"),
        ("(r <= n/2)", "compares a count with n"),
        ("(sum(i*x[i]) > 3)", "no count"),
        ("sum(x[i]/2)", "divide the whole sum"),
        ("x[r]", "the word decides a position"),
        ("sum(x[i], 1, r)", "the word decides a position"),
        ("xor(x[i])", "not a sum"),
        ("sum(r*x[i])", "a sum inside a sum must"),
        ("sum(sum((i-j)*x[j], j, 1, i))", "only in a symbol"),
        ("sum(x[n+1-i]*sum(x[n+1-j], j, 1, i))", "backwards"),
        ("sum(x[i]==0, 1, 2*n)", "far outside"),
    ],
)
def test_a_formula_outside_the_method_is_named(text, cause):
    with pytest.raises(Outside, match=cause):
        Difference(Channel.parse("del"), Formula(f"0 + {text}"), 1)


@pytest.mark.parametrize(
    "text", ["comb(r-2, 2)", "C(r/2, 1)", "sum(x[2*i], 1, n/2)", "r/(q-2)", "r + 1/0", "sum(1, 1, r/2)"]
)
def test_a_formula_that_lacks_a_value_somewhere_is_not_read(text):
    with pytest.raises(InputError, match="no value"):
        [Formula(text)(3, word) for word in words(3)]
    with pytest.raises(NoValue):
        Difference(Channel.parse("del"), Formula(text), 1)


@pytest.mark.parametrize("seed", range(40))
def test_received_words_are_counted_as_defined(seed):
    channel = random_channel(seed)
    received = Received(channel, 2)
    for n in range(1, 8):
        x = random_word(n, seed, channel.alphabet)
        for y in x, x[1:] + x[0]:
            counts = received.start
            for length in range(1, n + 1):
                counts = received.step(counts, (x[:length], y[:length]))
            assert received.total(counts, (x, y)) == len(ball(x, channel) & ball(y, channel))


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("3*q + 11", 1),
        ("2*C(n - 7, 0)", 7),
        ("(n >= 9)*2", 9),
        ("n - n", 1),
        ("n", None),
        ("n % 2", None),
        ("sqrt(2)", None),
    ],
)
def test_a_formula_settles_where_it_becomes_constant(text, length):
    assert settling_length(Formula(text)) == length


def test_a_span_holds_just_the_combinations_of_its_vectors():
    span = Span()
    assert [span.add(vector) for vector in ({"a": 2, "b": 4}, {"a": 1, "b": 2, "c": 0}, {"b": 3, "c": 1}, {})] == [
        True, False, True, False,
    ]  # fmt: skip
    assert {"a": Fraction(1, 3), "b": Fraction(11, 3), "c": 1} in span
    assert {"a": Fraction(1, 2), "b": 2, "c": Fraction(1, 3)} in span
    assert {"a": 1, "b": 5, "c": 2} not in span and {"d": 1} not in span
