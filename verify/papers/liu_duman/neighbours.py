"""Section IV: how many words one word can be confused with."""

from collections.abc import Callable

from codes.channels.definition import Channel
from verify.papers.liu_duman import formulas
from verify.papers.liu_duman.cases import row_channel, shrinking_burst
from verify.trusted.claim import Claim, Plan, pairs
from verify.trusted.kinds.neighbours import NeighboursAtMost, TwoStepBound
from verify.trusted.results import Json

_DS = "A (1,t)-DS burst is t+1:t, so give t1 = t2 + 1."
_LONGEST_QUICK = 16


def _word_channel(model: str, t1: int, t2: int) -> Channel:
    return Channel([shrinking_burst(t1, t2)] * 2, model)


def _neighbour_plan(make: Callable[[Json], NeighboursAtMost], *, prove: bool) -> Callable[[Json, int], Plan]:
    def plan(params: Json, least: int) -> Plan:
        """Of the lengths at which the bound is less than the number of words, the first two and a late one."""
        bound = make(params).formula
        telling = [n for n in range(least, _LONGEST_QUICK + 1) if bound(n) < 2**n - 1]
        lengths = telling[:2]
        if len(telling) >= 5:
            lengths.append(telling[-3])
        return {"exhaustive": lengths, "automata": ["all"] if prove else []}

    return plan


def _printed_word_bound(model: str, t1: int, t2: int) -> NeighboursAtMost:
    return NeighboursAtMost(_word_channel(model, t1, t2), formulas.word_neighbours(t1, t2))


def _printed_row_bound(model: str, t1: int, t2: int) -> NeighboursAtMost:
    return NeighboursAtMost(row_channel(model, t1, t2), formulas.row_neighbours(t2))


def _two_step(channel: Channel) -> TwoStepBound:
    return TwoStepBound(channel, formulas.exact_ball)


CLAIMS = [
    Claim(
        id="lem4",
        source="Lemma 4",
        statement="A word has at most C(K,2) C(K + 2 t2 - 1, 2) 2^(2 t1 + 2 t2 - 8) neighbours under two t1:t2 bursts, "
        "where K = n - 2 t1 + 2; for t2 = 1 the power is 2^(2 t1 - 4).",
        build=_printed_word_bound,
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _printed_word_bound("free", **params), prove=False),
        note="The lemma is stated for Definition 1, and its count uses that. It does not carry over to free bursts.",
    ),
    Claim(
        id="lem4.repaired",
        source="Lemma 4, repaired",
        statement="A word has at most B (R - 1) neighbours, B and R being the exact free ball and reverse ball sizes.",
        build=lambda model, t1, t2: _two_step(_word_channel(model, t1, t2)),
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _two_step(_word_channel("free", **params)), prove=True),
        note="This is the lemma's own two-step count, and it is O(n^4) too.",
    ),
    Claim(
        id="lem5",
        source="Lemma 5",
        statement="A word has at most 4 C(n - 2t, 2) C(n - 2t + 1, 2) 2^(4t - 4) neighbours under two (1,t)-DS bursts.",
        build=_printed_row_bound,
        printed="leading",
        grid=pairs((2, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _printed_row_bound("free", **params), prove=False),
        note="The lemma is stated for Definition 2. With free bursts it fails at the shortest lengths. " + _DS,
    ),
    Claim(
        id="lem5.repaired",
        source="Lemma 5, repaired",
        statement="Under two t+1:t bursts a word has at most B (R - 1) neighbours, as in lem4.repaired.",
        build=lambda model, t1, t2: _two_step(row_channel(model, t1, t2)),
        printed="leading",
        grid=pairs((2, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _two_step(row_channel("free", **params)), prove=True),
        note=_DS,
    ),
]
