"""Section III-A: which channels ask the same of a code."""

from codes.channels.channel import MAX_BURSTS, Channel
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.properties import SameConfusion
from verify.trusted.results import Json

_PAIRS = pairs((2, 1), (3, 1), (3, 2), (4, 1), (4, 2), (4, 3))
_NOTE = (
    "The proof moves bursts about and inserts whatever the other word holds there, which Definition 1 forbids "
    "when the end symbols agree. Without that condition, as in Lu and Zhang, this objection falls away."
)


def _with_inverses(model: str, t1: int, t2: int, m: int = 2, m2: int | None = None) -> SameConfusion:
    require(
        1 <= m <= MAX_BURSTS and m2 is not None and 0 <= m2 <= m, f"1 <= m <= {MAX_BURSTS} and 0 <= m2 <= m", m=m, m2=m2
    )
    inverted = m2 or 0
    return SameConfusion(
        Channel([(t1, t2)] * m, model), Channel([(t1, t2)] * (m - inverted) + [(t2, t1)] * inverted, model)
    )


def _splits(params: Json) -> list[Json]:
    return (
        [params]
        if params["m2"] is not None
        else [{**params, "m2": m2} for m2 in range(1, min(max(params["m"], 1), MAX_BURSTS) + 1)]
    )


def _plan(params: Json, least: int) -> Plan:
    # Under free bursts all words are confusable until n passes the bursts' total length, so go past that.
    beyond = params.get("m", 2) * (params["t1"] + params["t2"]) + 1
    listed = range(least, max(min(beyond + 3, 12 if params["t1"] + params["t2"] < 6 else 11), least) + 1)
    if params.get("m", 2) > 2:
        listed = range(least, max(10 if params["t1"] < 3 else 9, least) + 1)
    return {"exhaustive": listed, "z3": [listed[-1], beyond + 8], "automata": ["all"], "fuzz": [200]}


CLAIMS = [
    Claim(
        id="thm1",
        source="Theorem 1",
        statement="A code corrects two t1:t2 bursts exactly when it corrects two t2:t1 bursts.",
        build=lambda model, t1, t2: _with_inverses(model, t1, t2, 2, 2),
        printed="strict",
        grid=_PAIRS,
        plan=_plan,
        note=_NOTE,
    ),
    Claim(
        id="thm2",
        source="Theorem 2",
        statement="A code corrects two t1:t2 bursts exactly when it corrects one t1:t2 burst with one t2:t1 burst.",
        build=lambda model, t1, t2: _with_inverses(model, t1, t2, 2, 1),
        printed="strict",
        grid=_PAIRS,
        plan=_plan,
        note=_NOTE,
    ),
    Claim(
        id="cor1",
        source="Corollary 1",
        statement="Correcting m bursts t1:t2 is the same as correcting m - m2 of them with m2 bursts t2:t1.",
        build=_with_inverses,
        printed="strict",
        grid=[*pairs((2, 1), m=1), *pairs((2, 1), m=2), *pairs((2, 1), (3, 2), m=3)],
        expand=_splits,
        plan=_plan,
        note=_NOTE,
    ),
]
