"""Section III-B: the sizes of balls and of codes."""

from itertools import count

from codes.channels.channel import MAX_BURSTS, Channel
from verify.papers.liu_duman import formulas
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.formula import Formula
from verify.trusted.properties import BallSize, CodeSizeAtLeast, CodeSizeAtMost, Property, SpherePacking
from verify.trusted.results import Json

_PAIRS = pairs((1, 1), (2, 1), (2, 2), (3, 1), (3, 2), (3, 3), (4, 2))
_MORE_BURSTS = [*pairs((2, 1), (3, 2), m=1), *pairs((2, 1), (3, 2), m=3)]
_ASYMPTOTIC = "The statement is asymptotic, so what is checked is the finite inequality behind it. "


def _channel(model: str, t1: int, t2: int, m: int = 2) -> Channel:
    require(1 <= m <= MAX_BURSTS, f"1 <= m <= {MAX_BURSTS}", m=m)
    return Channel([(t1, t2)] * m, model)


def _exact_ball(model: str, t1: int, t2: int, m: int = 2) -> BallSize:
    return BallSize(channel := _channel(model, t1, t2, m), formulas.exact_ball(channel))


def _packing(model: str, t1: int, t2: int, m: int = 2) -> SpherePacking:
    return SpherePacking(channel := _channel(model, t1, t2, m), formulas.exact_ball(channel))


def _redundancy(model: str, t1: int, t2: int, m: int, side: str | None) -> Property:
    require(side in ("exists", "converse"), "side to be exists or converse", side=side)
    if side == "converse":
        return _packing(model, t1, t2, m)
    return CodeSizeAtLeast(_channel(model, t1, t2, m), formulas.printed_lower(t1, t2, m))


def _both_sides(params: Json) -> list[Json]:
    return [{**params, "side": side} for side in ([params["side"]] if params["side"] else ["exists", "converse"])]


def _paper_least(params: Json) -> int:
    return params.get("m", 2) * max(params["t1"], params["t2"]) + 1


def _ball_plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [least, least + 1, least + 6], "z3": [least + 6, 32], "automata": ["all"], "fuzz": [200]}


def _code_plan(params: Json, least: int) -> Plan:
    """An existence bound says nothing until it asks for two words."""
    if params.get("side") == "converse":
        return {"exhaustive": [least + 2, least + 6], "automata": ["all"]}
    bound = Formula(formulas.printed_lower(params["t1"], params["t2"], params.get("m", 2)))
    first = next(n for n in count(least + 8) if bound(n) > 1)
    return {"exhaustive": [first, first + 4, first + 7]}


CLAIMS = [
    Claim(
        id="thm3",
        source="Theorem 3",
        statement="Some code for two t1:t2 bursts has at least 2^n / min(gamma1, gamma2) words.",
        build=lambda model, t1, t2: CodeSizeAtLeast(_channel(model, t1, t2), formulas.printed_lower(t1, t2)),
        printed="strict",
        grid=pairs((1, 1), (2, 1), (3, 1), (3, 2)),
        least=_paper_least,
        plan=_code_plan,
        note="Checked by building such a code. Below about n = 20 the bound asks for one word at most.",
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
        statement="With K = n - m t1 + m, every ball of m bursts has 2^(m (t2 - 1)) (C(K,0) + ... + C(K,m)) words "
        "if they are free, and 2^(m (t2 - 2)) C(K,m) under Definition 1 with t2 >= 2.",
        build=_exact_ball,
        printed="strict",
        grid=[*_PAIRS, *_MORE_BURSTS],
        plan=_ball_plan,
        note="Under Definition 1 the size is C(n,m) for 1:1 bursts. For t2 = 1 < t1 it depends on the word and "
        "can be 0.",
    ),
    Claim(
        id="thm4",
        source="Theorem 4",
        statement="No code for two t1:t2 bursts has more than 2^n / max(a1, a2) words.",
        build=lambda model, t1, t2: CodeSizeAtMost(_channel(model, t1, t2), formulas.printed_upper(t1, t2)),
        printed="strict",
        grid=pairs((1, 1), (2, 0), (2, 1), (2, 2), (3, 1), (3, 2)),
        least=_paper_least,
        plan=lambda params, least: {"exhaustive": range(least, least + 4)},
        note="The bound rests on Eq. (9). With free bursts and t1, t2 >= 1 it is true, because real balls are larger. "
        "The theorem also allows t2 = 0, where it fails, though the paper's introduction sets that case aside. "
        "Under Definition 1 with t2 = 1 < t1 some balls are empty, which inflates codes; it fails at 2:2 without that.",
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
        statement="The least redundancy for two bursts lies between 2 log n + O(1) and 4 log n + o(log n).",
        build=lambda model, t1, t2, side=None: _redundancy(model, t1, t2, 2, side),
        printed="strict",
        grid=pairs((1, 1), (2, 1), (2, 2)),
        expand=_both_sides,
        plan=_code_plan,
        least=_paper_least,
        note=_ASYMPTOTIC + "One side is Theorem 3. The other is sphere packing with the exact ball size in place of "
        "Eq. (9), which changes only the O(1). That side is not checked under Definition 1 for t2 = 1 < t1.",
    ),
    Claim(
        id="rem1",
        source="Remark 1",
        statement="The ball of two 1:1 bursts is a Hamming ball of C(n,2) + 1 words.",
        build=lambda model, t1=1, t2=1: _hamming(model, t1, t2),
        printed="strict",
        plan=_ball_plan,
        least=_paper_least,
        note="Exactly two substitutions reach C(n,2) words, and up to two reach 1 + n + C(n,2). See eq9.exact.",
    ),
    Claim(
        id="rem2",
        source="Remark 2",
        statement="The least redundancy for m bursts lies between m log n + O(1) and 2 m log n + o(log n).",
        build=lambda model, t1, t2, m=3, side=None: _redundancy(model, t1, t2, m, side),
        printed="strict",
        grid=pairs((1, 1), (2, 1)),
        expand=_both_sides,
        plan=_code_plan,
        least=_paper_least,
        note=_ASYMPTOTIC + "The two sides are those of Corollary 2, with m bursts in the same counts.",
    ),
]


def _hamming(model: str, t1: int, t2: int) -> BallSize:
    require(t1 == t2 == 1, "t1 = t2 = 1", t1=t1, t2=t2)
    return BallSize(_channel(model, 1, 1), "comb(n, 2) + 1")
