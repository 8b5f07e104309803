"""Section III-B: the sizes of balls and of codes."""

from itertools import count

from codes.channels.alphabets import digits_of
from codes.channels.definition import MAX_BURSTS, Channel
from codes.errors import InputError
from verify.papers.liu_duman import formulas, growth
from verify.papers.liu_duman.cases import computation
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.formula import Formula
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.code_size import CodeSizeAtLeast, CodeSizeAtMost, SpherePacking
from verify.trusted.results import Json

_PAIRS = pairs((1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (3, 3), (4, 2))
_MORE_BURSTS = [*pairs((2, 1), (3, 2), m=1), *pairs((2, 1), (3, 2), m=3)]
_SIDES = ("exists", "converse", "growth")
_ASYMPTOTIC = (
    "The statement is asymptotic, and Coq proves it in every model, with O(1) for the o(log n). The other engines "
    "check the two finite bounds behind it, and their coefficients of log n. "
)
_EVEN_BALLS = (
    "With K = n - m t1 + m, every ball of m bursts has 2^(m (t2 - 1)) (C(K,0) + ... + C(K,m)) words if they are free, "
    "and 2^(m (t2 - 2)) C(K,m) under Definition 1 with t2 >= 2."
)
_NO_CONVERSE = "the lower bound, where balls differ in size"


def _channel(model: str, t1: int, t2: int, m: int = 2, q: int = 2) -> Channel:
    require(1 <= m <= MAX_BURSTS, f"1 <= m <= {MAX_BURSTS}", m=m)
    return Channel([(t1, t2)] * m, model, alphabet=digits_of(q))


def _exact_ball(model: str, t1: int, t2: int, m: int = 2, q: int = 2) -> BallSize:
    channel = _channel(model, t1, t2, m, q)
    return BallSize(channel, formulas.exact_ball(channel))


def _any_ball(model: str, t1: int, t2: int, m: int = 2) -> BallSize:
    if model == "strict" and t2 == 1 < t1:
        return BallSize(_channel(model, t1, t2, m), formulas.uneven_ball(t1, m))
    return _exact_ball(model, t1, t2, m)


def _packing(model: str, t1: int, t2: int, m: int = 2) -> SpherePacking:
    channel = _channel(model, t1, t2, m)
    return SpherePacking(channel, formulas.exact_ball(channel))


def _hamming(model: str, t1: int = 1, t2: int = 1) -> BallSize:
    require(t1 == t2 == 1, "t1 = t2 = 1", t1=t1, t2=t2)
    return BallSize(_channel(model, 1, 1), "comb(n, 2) + 1")


def _balls_differ(model: str, params: Json) -> bool:
    """Whether the ball's size depends on the word, so that sphere packing gives no converse."""
    try:
        formulas.exact_ball(_channel(model, params["t1"], params["t2"]))
    except InputError:
        return True
    return False


def _coefficient(formula: str) -> float:
    size = Formula(formula)
    return growth.log_coefficient(lambda n: growth.log_of(size(n)), growth.FORMULA_LOGS)


def _bounds_grow_as_claimed(model: str, t1: int, t2: int, m: int) -> Property:
    """Up to a constant, the redundancy lies between the logarithms of the ball's size and of gamma."""
    channel = _channel(model, t1, t2, m)

    def problem(n: int) -> str | None:
        if not _balls_differ(model, {"t1": t1, "t2": t2}):
            lower = _coefficient(formulas.exact_ball(channel))
            if lower < m - growth.TOLERANCE:
                return f"sphere packing gives only {lower:.1f} log n"
        return growth.excess("the redundancy of Theorem 3", _coefficient(formulas.gamma(t1, t2, m)), 2 * m)

    return computation(problem, summary=lambda n: "the bounds have the claimed coefficients of log n")


def _redundancy(model: str, t1: int, t2: int, m: int, side: str | None) -> Property:
    require(side in _SIDES, "side to be exists, converse or growth", side=side)
    if side == "converse":
        return _packing(model, t1, t2, m)
    if side == "growth":
        return _bounds_grow_as_claimed(model, t1, t2, m)
    return CodeSizeAtLeast(_channel(model, t1, t2, m), formulas.printed_lower(t1, t2, m))


def _every_side(params: Json) -> list[Json]:
    return [params] if params["side"] else [{**params, "side": side} for side in _SIDES]


def _paper_least(params: Json) -> int:
    return params.get("m", 2) * max(params["t1"], params["t2"]) + 1


def _ball_plan(params: Json, least: int) -> Plan:
    sampled = 200 if params["t1"] <= 2 else max(48, 2 * least)
    return {"exhaustive": [least, least + 1, least + 6], "z3": [least + 6, 32], "automata": ["all"], "fuzz": [sampled]}


def _repaired_ball_plan(params: Json, least: int) -> Plan:
    """Nested sums take about n^m steps a word."""
    is_nested = params["t2"] == 1 < params["t1"] and params["m"] > 2
    return {**_ball_plan(params, least), "fuzz": [least + 8]} if is_nested else _ball_plan(params, least)


def _code_plan(params: Json, least: int) -> Plan:
    """An existence bound says nothing until it asks for two words."""
    if params.get("side") == "converse":
        return {"exhaustive": [least + 2, least + 6], "automata": ["all"]}
    if params.get("side") == "growth":
        return {"exhaustive": [least]}
    bound = Formula(formulas.printed_lower(params["t1"], params["t2"], params.get("m", 2)))
    first = next(n for n in count(least + 8) if bound(n) > 1)
    return {"exhaustive": [first, first + 4, first + 7]}


def _upper_bound_plan(params: Json, least: int) -> Plan:
    """At 2:2 no ball is empty, so go further there."""
    lengths = 6 if params["t1"] == params["t2"] == 2 else 4
    return {"exhaustive": range(least, least + lengths)}


CLAIMS = [
    Claim(
        id="thm3",
        source="Theorem 3",
        uses=["thm1"],
        statement="Some code for two t1:t2 bursts has at least 2^n / min(gamma1, gamma2) words.",
        build=lambda model, t1, t2: CodeSizeAtLeast(_channel(model, t1, t2), formulas.printed_lower(t1, t2)),
        printed="strict",
        grid=pairs((1, 1), (2, 1), (3, 1), (3, 2)),
        least=_paper_least,
        plan=_code_plan,
        note="Checked by building such a code; where that is too large, by the neighbour bound that Coq proves. "
        "Below about n = 20 the bound asks for one word at most.",
    ),
    Claim(
        id="eq9",
        source="Eq. (9)",
        statement="Every ball of two t1:t2 bursts has 2^(2 t2 - 2) (C(K,2) + 1) words, where K = n - 2 t1 + 2.",
        build=lambda model, t1, t2: BallSize(_channel(model, t1, t2), formulas.printed_ball(t1, t2)),
        printed="strict",
        grid=_PAIRS,
        least=_paper_least,
        plan=_ball_plan,
        note="The count falls between the two readings. It leaves a burst's last symbol free, which Definition 1 "
        "does not, and it omits the K free placements in which only the second burst is pushed to the end.",
    ),
    Claim(
        id="eq9.exact",
        source="Eq. (9), repaired",
        statement=f"{_EVEN_BALLS} Under Definition 1 with t2 = 1, the ball of x has a word for each way to choose m "
        "positions i, at least t1 apart, with x_i = x_(i+t1-1). If only the first inserted symbol must differ, as in "
        "Definition 2, every ball has 2^(m (t2 - 1)) C(K,m) words.",
        widens=_EVEN_BALLS,
        build=_any_ball,
        printed="strict",
        grid=[*_PAIRS, *_MORE_BURSTS],
        plan=_repaired_ball_plan,
        note="Under Definition 1 the size is C(n,m) for 1:1 bursts. For t2 = 1 < t1 it depends on the word and "
        "can be 0: the one inserted symbol must differ from both ends of the burst. For two bursts it is then C(E,2), "
        "where E counts those positions, less the pairs of them that are under t1 apart.",
    ),
    Claim(
        id="eq9.qary",
        source="Eq. (9), our variant for q symbols",
        statement="Over q symbols, every ball of m free bursts has q^(m (t2 - 1)) times the sum over i <= m of "
        "C(K,i) (q - 1)^i words, where K = n - m t1 + m.",
        build=lambda model, t1, t2, m=2, q=4: _exact_ball(model, t1, t2, m, q),
        grid=[*pairs((2, 1), (3, 2), q=3), *pairs((2, 1), (2, 2), q=4), *pairs((2, 1), m=3, q=3)],
        plan=lambda params, least: {"exhaustive": [least, least + 2], "automata": ["all"], "fuzz": [60]},
        note="The paper is binary; this statement is ours.",
    ),
    Claim(
        id="thm4",
        source="Theorem 4",
        uses=["thm1", "eq9"],
        statement="No code for two t1:t2 bursts has more than 2^n / max(a1, a2) words.",
        build=lambda model, t1, t2: CodeSizeAtMost(_channel(model, t1, t2), formulas.printed_upper(t1, t2)),
        printed="strict",
        grid=pairs((1, 1), (2, 1), (2, 2), (3, 1), (3, 2)),
        least=_paper_least,
        plan=_upper_bound_plan,
        note="The bound rests on Eq. (9). With free bursts it is true, because real balls are larger. Under "
        "Definition 1 they are smaller, and it fails even where no ball is empty; thm4.linear follows that to long "
        "words. The paper keeps to t1, t2 >= 1 throughout, so a failure at t2 = 0 is not held against it.",
    ),
    Claim(
        id="thm4.exact",
        source="Theorem 4, repaired",
        statement="No code for m bursts t1:t2 has more than 2^(n - m (t1 - t2)) words over the exact ball size.",
        build=_packing,
        printed="strict",
        grid=[*_PAIRS, *_MORE_BURSTS],
        plan=lambda params, least: {"exhaustive": [least + 3, least + 6], "automata": ["all"]},
        note="For free bursts with t1 >= t2 this is sharper than the printed bound at every length.",
    ),
    Claim(
        id="cor2",
        source="Corollary 2",
        uses=["thm3", "thm4"],
        statement="The least redundancy for two bursts lies between 2 log n + O(1) and 4 log n + o(log n).",
        build=lambda model, t1, t2, side=None: _redundancy(model, t1, t2, 2, side),
        printed="strict",
        grid=pairs((1, 1), (2, 1), (2, 2)),
        expand=_every_side,
        plan=_code_plan,
        least=_paper_least,
        note=_ASYMPTOTIC + "One side is Theorem 3. The other is sphere packing with the exact ball size in place of "
        "Eq. (9), which changes only the O(1). Under Definition 1 with t2 = 1 < t1 there is no such size, "
        "and Coq shows instead that few words have small balls.",
        unchecked=_NO_CONVERSE,
        unchecked_where=_balls_differ,
        revision=2,
    ),
    Claim(
        id="rem1",
        source="Remark 1",
        uses=["eq9"],
        statement="The ball of two 1:1 bursts is a Hamming ball of C(n,2) + 1 words.",
        build=_hamming,
        printed="strict",
        plan=_ball_plan,
        least=_paper_least,
        note="Exactly two substitutions reach C(n,2) words, and up to two reach 1 + n + C(n,2). See eq9.exact.",
    ),
    Claim(
        id="rem2",
        source="Remark 2",
        uses=["thm3", "thm4"],
        statement="The least redundancy for m bursts lies between m log n + O(1) and 2 m log n + o(log n).",
        build=lambda model, t1, t2, m=3, side=None: _redundancy(model, t1, t2, m, side),
        printed="strict",
        grid=pairs((1, 1), (2, 1)),
        expand=_every_side,
        plan=_code_plan,
        least=_paper_least,
        note=_ASYMPTOTIC + "The two sides are those of Corollary 2, with m bursts in the same counts.",
        unchecked=_NO_CONVERSE,
        unchecked_where=_balls_differ,
        revision=2,
    ),
]
