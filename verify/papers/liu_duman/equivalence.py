"""Section III-A: which channels ask the same of a code."""

from codes.channels.alphabets import digits_of
from codes.channels.definition import MAX_BURSTS, Channel
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Json

_PAIRS = pairs((2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (4, 3))
_QARY_GRID = [*pairs((2, 1), (3, 1), q=3), *pairs((2, 1), q=4)]
_OURS = "The paper is binary; this statement is ours."
_NOTE = (
    "The proof moves bursts about and inserts whatever the other word holds there, which Definition 1 forbids "
    "when the end symbols agree. Without that condition, as in Lu and Zhang, this objection falls away. "
    "For the failure at every length, with no empty ball, see thm1.family."
)


def _with_inverses(model: str, t1: int, t2: int, m: int, inverted: int | None, q: int = 2) -> SameConfusion:
    in_range = 1 <= m <= MAX_BURSTS and inverted is not None and 0 <= inverted <= m
    require(in_range, f"1 <= m <= {MAX_BURSTS} and 0 <= m2 <= m", m=m, m2=inverted)
    assert inverted is not None
    mixed = [(t1, t2)] * (m - inverted) + [(t2, t1)] * inverted
    alphabet = digits_of(q)
    return SameConfusion(Channel([(t1, t2)] * m, model, alphabet=alphabet), Channel(mixed, model, alphabet=alphabet))


def _splits(params: Json) -> list[Json]:
    if params["m2"] is not None:
        return [params]
    most = min(max(params["m"], 1), MAX_BURSTS)  # an m out of range still gets one setting, to be refused
    return [{**params, "m2": m2} for m2 in range(1, most + 1)]


def _plan(params: Json, least: int) -> Plan:
    m, size = params.get("m", 2), params["t1"] + params["t2"]
    # Under free bursts all words are confusable until n passes the bursts' total length, so go past that.
    beyond = m * size + 1
    if m > 2:
        longest = 10 if params["t1"] < 3 else 9
    elif size < 6:
        longest = min(beyond + 3, 12)
    else:
        longest = 11
    listed = range(least, max(longest, least) + 1)
    sampled = 200 if size == 3 and m <= 2 else max(48, 2 * beyond)
    return {"exhaustive": listed, "z3": [listed[-1], beyond + 8], "automata": ["all"], "fuzz": [sampled]}


def _qary_plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [7] if params["q"] == 3 and params["t1"] == 2 else [], "automata": ["all"], "fuzz": [60]}


CLAIMS = [
    Claim(
        id="thm1",
        source="Theorem 1",
        statement="A code corrects two t1:t2 bursts exactly when it corrects two t2:t1 bursts.",
        build=lambda model, t1, t2: _with_inverses(model, t1, t2, m=2, inverted=2),
        printed="strict",
        grid=_PAIRS,
        plan=_plan,
        note=_NOTE,
    ),
    Claim(
        id="thm2",
        source="Theorem 2",
        statement="A code corrects two t1:t2 bursts exactly when it corrects one t1:t2 burst with one t2:t1 burst.",
        build=lambda model, t1, t2: _with_inverses(model, t1, t2, m=2, inverted=1),
        printed="strict",
        grid=_PAIRS,
        plan=_plan,
        note=_NOTE,
    ),
    Claim(
        id="cor1",
        source="Corollary 1",
        statement="Correcting m bursts t1:t2 is the same as correcting m - m2 of them with m2 bursts t2:t1.",
        build=lambda model, t1, t2, m=2, m2=None: _with_inverses(model, t1, t2, m, inverted=m2),
        printed="strict",
        grid=[*pairs((2, 1), (3, 2), m=1), *pairs((2, 1), m=2), *pairs((2, 1), (3, 2), m=3)],
        expand=_splits,
        plan=_plan,
        note=_NOTE,
    ),
    Claim(
        id="thm1.qary",
        source="Theorem 1, our variant for q symbols",
        statement="Over q symbols, a code corrects two free t1:t2 bursts exactly when it corrects two t2:t1 bursts.",
        build=lambda model, t1, t2, q=4: _with_inverses(model, t1, t2, m=2, inverted=2, q=q),
        grid=_QARY_GRID,
        plan=_qary_plan,
        note=_OURS,
    ),
    Claim(
        id="thm2.qary",
        source="Theorem 2, our variant for q symbols",
        statement="Over q symbols, a code corrects two free t1:t2 bursts exactly when it corrects one t1:t2 burst "
        "with one t2:t1 burst.",
        build=lambda model, t1, t2, q=4: _with_inverses(model, t1, t2, m=2, inverted=1, q=q),
        grid=_QARY_GRID,
        plan=_qary_plan,
        note=_OURS,
    ),
]
