"""Small claims whose evidence covers every kind of property, every engine and every way to be confirmed."""

from hypothesis import strategies as st

from codes import Channel
from verify import (
    BallSize,
    Claim,
    CodeSizeAtLeast,
    CodeSizeAtMost,
    Corrects,
    ForAll,
    NeighboursAtMost,
    SameConfusion,
    VTCode,
)
from verify.families.sketch import Sketch
from verify.trusted.kinds.all_of import AllOf
from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall
from verify.trusted.kinds.code_size import SpherePacking
from verify.trusted.kinds.covers import Covers
from verify.trusted.kinds.descendants import MeetWithinClasses
from verify.trusted.kinds.exact_size import CodeSize, LargestCode
from verify.trusted.kinds.list_size import ListSizeAtMost
from verify.trusted.kinds.overlap import LargestOverlap, OverlapAtMost
from verify.trusted.shapes import Word

DELETION, TWO = Channel.parse("1:0"), Channel.parse("1:0,1:0")


def claim(name, build, **more):
    return Claim(id=name, source="A test", statement=f"The statement of {name}.", build=build, **more)


def no_three_ones(n, case):
    return "it has three ones" if case["x"].count("1") >= 3 else None


def words(n):
    return ({"x": format(number, f"0{n}b")} for number in range(2**n))


def sampled_words(n):
    return st.text("01", min_size=n, max_size=n).map(lambda x: {"x": x})


def over_words(**more):
    return ForAll(no_three_ones, words, sample=sampled_words, facts=lambda n: {"words": 2**n}, shrink_steps=10, **more)


def inverses(model, t1: int, t2: int):
    return SameConfusion(Channel([(t1, t2)] * 2, model), Channel([(t2, t1)] * 2, model))


def valued(name, build, values, n):
    """A claim about a number, at values that are right, too small or too large."""
    subject = claim(name, lambda model, value=0: build(str(value)))
    return subject, [{"value": value, "n": n} for value in values]


# Each claim, with the requests that make its evidence.
SPECIMENS = [
    (
        claim("same", inverses, printed="strict"),
        [
            {"t1": 2, "t2": 1, "n": 5},
            {"t1": 2, "t2": 1, "n": "all"},
            {"t1": 2, "t2": 1, "n": "5..", "model": "strict"},
            {"t1": 2, "t2": 1, "n": 4, "engine": "z3"},
            {"t1": 2, "t2": 1, "n": 6, "engine": "fuzz", "model": "free", "examples": 3},
        ],
    ),
    (
        claim("ball", lambda model: BallSize(Channel.parse("1:1", model=model), "n + 1"), printed="strict"),
        [{"n": 4}, {"n": "all"}, {"n": 6, "engine": "fuzz", "model": "strict", "examples": 3}],
    ),
    (claim("near", lambda model: NeighboursAtMost(DELETION, "n")), [{"n": 5}]),
    (claim("at-most", lambda model: CodeSizeAtMost(DELETION, "3")), [{"n": 3}, {"n": 4}]),
    (
        claim("packing", lambda model: SpherePacking(Channel.parse("1:1"), "n + 1"), unchecked="the rest"),
        [{"n": "all"}],
    ),
    (claim("at-least", lambda model: CodeSizeAtLeast(DELETION, "7")), [{"n": 4}, {"n": 6}]),
    (claim("by-search", lambda model: CodeSizeAtLeast(Channel.parse("1:1"), "5")), [{"n": 5}]),
    (
        claim("vt", lambda model, t2=0: Corrects(Channel([(1, t2)]), VTCode)),
        [{"n": 5, "engine": "exhaustive"}, {"t2": 1, "n": 5, "engine": "exhaustive"}],
    ),
    (claim("declared", lambda model: over_words(shape=lambda n: {"x": Word(n)}), printed=None), [{"n": 2}, {"n": 4}]),
    (claim("undeclared", lambda model: over_words()), [{"n": 4}, {"n": 4, "engine": "fuzz", "examples": 20}]),
    (claim("measure", lambda model: over_words(), measurement=True), [{"n": 2}, {"n": 3}]),
    (claim("both", lambda model: AllOf(Corrects(DELETION, VTCode), over_words())), [{"n": 2}, {"n": 4}]),
    (
        claim("summed", lambda model, more=0: Sketch(f"sum(i*x[i]) mod n+{more}").corrects(DELETION)),
        [{"more": more, "n": 6, "engine": "exhaustive"} for more in (0, 1)] + [{"more": 1, "n": "all"}],
    ),
    valued("sketch-list", lambda value: Sketch("sum(i*x[i]) mod n+1").corrects(TWO, list_size=int(value)), [2], 6),
    valued("overlap", lambda value: OverlapAtMost(TWO, value), [9, 10], 7),
    valued("largest-overlap", lambda value: LargestOverlap(TWO, value, among=DELETION), [5, 6, 7], 7),
    valued("largest-ball", lambda value: LargestBall(DELETION, value), [3, 4, 5], 4),
    valued("between", lambda value: BallSizeBetween(DELETION, at_most=f"r - {value}"), [0, 1], 4),
    valued("list", lambda value: ListSizeAtMost(TWO, VTCode, int(value)), [2], 6),
    valued("covers", lambda value: Covers(DELETION, lambda n: VTCode(n, modulus=n + int(value))), [1, 2], 6),
    valued("size", lambda value: CodeSize(VTCode, value), [9, 10], 6),
    valued(
        "descendants", lambda value: MeetWithinClasses(Channel.parse("dup1"), Sketch("x[1]", "r"), value), [1, 4], 5
    ),
    valued("strangers", lambda value: MeetWithinClasses(Channel.parse("dup1"), Sketch("x[1]", "x[2]"), value), [2], 4),
    valued("largest-code", lambda value: LargestCode(DELETION, value), [3, 4, 5], 4),
]
