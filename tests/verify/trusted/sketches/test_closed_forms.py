"""What is worked out once for a class of lengths is what the definition gives at each of them."""

import pytest

from verify.families.sketch import Sketch
from verify.trusted.sketches.clocks import Clock, Coarse, Place
from verify.trusted.sketches.expression import evaluate
from verify.trusted.sketches.local_sums import N
from verify.trusted.sketches.polynomials import number_at

LENGTHS = Clock(margin=8, period=12)


def weight(text):
    """The expression, read as a modulus so that it need not use the word."""
    (term,) = Sketch(f"x[1] mod {text}").written
    return term.modulus


def closed_form(node, clock, least):
    return Place({"n": clock.value(least, "length")}).value(node, {"n": N, "q": 2})


@pytest.mark.parametrize(
    "text",
    [
        "sum(j, j, 1, n)",
        "sum(j**3, j, 4, n-1)",
        "sum(j, j, n, 5)",
        "sum(j%2, j, n, n+2)",
        "sum(n-j, j, -2, n//2)",
        "sum(max(j, n), j, 1, n)",
        "sum(sum(k, k, 1, j), j, 1, n)",
        "C(n-5, 2) + C(n, -1)",
        "(-1)**n * n",
        "n*(n+1)//4 + n**2 % 3",
    ],
)
def test_a_closed_form_agrees_with_the_definition(text):
    node = weight(text)
    for n in range(1, 50):
        value = closed_form(node, LENGTHS, LENGTHS.class_of(n))
        assert number_at(value, n=n) == evaluate(node, {"n": n, "q": 2}), n


@pytest.mark.parametrize("text", ["sum(j, j, n, 5)", "C(n-5, 2)", "(-1)**n", "n//2"])
def test_a_class_over_which_the_form_changes_is_refused(text):
    with pytest.raises(Coarse):
        closed_form(weight(text), Clock(), 0)
