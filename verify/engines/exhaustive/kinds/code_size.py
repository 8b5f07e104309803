"""The exhaustive engine's part for bounds on the size of codes."""

from collections.abc import Callable
from math import floor

from codes.channels.channel import Channel
from codes.errors import LimitError
from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.exhaustive.optimum import MAX_GRAPH_N, find_optimum, graph_fits
from verify.engines.exhaustive.packed import Packed
from verify.trusted.properties import CodeSizeAtLeast, CodeSizeAtMost
from verify.trusted.results import Outcome

MAX_GREEDY_WORDS = 10**7
"""The most received words that a greedy code's balls may hold."""


def check_greedy(size: int, n: int, channel: Channel) -> None:
    if size * Packed(channel, n, undo=False).ball_steps > MAX_GREEDY_WORDS:
        raise LimitError(
            f"a code of {size} words at n={n} passes the limit of {MAX_GREEDY_WORDS} received words; use a smaller n"
        )


def greedy_code(size: int, n: int, channel: Channel) -> list[str]:
    """Up to `size` words with disjoint balls, trying words in a fixed scattered order."""
    packed = Packed(channel, n, undo=False)
    stride = 0x9E3779B97F4A7C15 >> (64 - n) | 1
    words = [i * stride % 2**n for i in range(min(2**n, 4 * MAX_GREEDY_WORDS // packed.ball_steps, 50 * size + 1000))]
    code: list[str] = []
    taken: set[int] = set()
    for word, received in zip(words, packed.balls(words)):
        if len(code) < size and taken.isdisjoint(members := received.tolist()):
            code.append(format(word, f"0{n}b"))
            taken.update(members)
        if len(code) == size:
            break
    return code


def _undecided(n: int, lower: int, upper: int, searched: bool) -> Outcome:
    advice = "raise --budget" if searched else f"the exact search stops at n={MAX_GRAPH_N}"
    return Outcome("unknown", f"the largest code has between {lower} and {upper} words; {advice}")


def decide_at_most(prop: CodeSizeAtMost, n: int, smallest_ball: Callable[[], int], budget: float) -> Outcome:
    bound, channel = prop.formula(n), prop.channel
    if bound >= 2**n:
        return Outcome("vacuous", "the bound is no less than the number of words")
    lengths = channel.received_lengths(n)
    upper = sum(2**length for length in lengths) // least if (least := smallest_ball()) else 2**n
    if upper <= bound:
        return Outcome("holds", f"every ball has at least {least} words, so no code has more than {upper}")
    exceeding = max(floor(bound), 0) + 1
    if searched := graph_fits(Packed(channel, n)):
        best = find_optimum(n, channel, seconds=budget, threshold=exceeding)
        code, upper = best.code, min(upper, best.upper)
    else:
        check_greedy(exceeding, n, channel)
        code = greedy_code(exceeding, n, channel)
    if len(code) > bound:
        return Outcome("refuted", prop.describe(witness := prop.witness(code)), witness)
    return (
        Outcome("holds", f"no code has more than {upper} words")
        if upper <= bound
        else _undecided(n, len(code), upper, searched)
    )


def decide_at_least(prop: CodeSizeAtLeast, n: int, budget: float) -> Outcome:
    needed, channel = prop.needed(n), prop.channel
    if needed <= 1:
        return Outcome("vacuous", "the bound asks for no more than one word; use a larger n")
    code, upper = greedy_code(needed, n, channel), 2**n
    if searched := len(code) < needed and n <= MAX_GRAPH_N and graph_fits(Packed(channel, n)):
        best = find_optimum(n, channel, seconds=budget, threshold=needed)
        code, upper = best.code, best.upper
        if upper < needed:
            return Outcome("refuted", prop.describe(witness := prop.witness(n, best.cover())), witness)
    if len(code) < needed:
        return _undecided(n, len(code), upper, searched)
    if find_collisions(code, "01", channel).pairs:
        raise AssertionError(f"the greedy code for {channel} at n={n} has a collision")
    return Outcome("holds", f"built and checked a code of {needed} words")
