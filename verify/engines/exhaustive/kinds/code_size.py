"""The exhaustive engine's part for bounds on the size of codes.

It tries a scan or a greedy code, then the closed forms and constructions, then the search.
"""

from collections.abc import Callable
from functools import partial
from math import floor, log2

from codes.channels.definition import Channel
from codes.errors import LimitError
from codes.running.budget import Budget
from verify.engines.code_search.optimum import MAX_ANNEALED_WORDS, Optimum, check_searchable, find_optimum
from verify.engines.code_search.packing import scattering_stride
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.exhaustive.packed import pack
from verify.engines.registry import WHOLE, Method
from verify.engines.sizes.bound import Bound
from verify.engines.sizes.constructions import constructed_code
from verify.engines.sizes.known import Known, known_bracket
from verify.running.settings import Settings, Undecided
from verify.trusted.kinds.code_size import CLOSED_FORM, CONSTRUCTION, CodeSizeAtLeast, CodeSizeAtMost
from verify.trusted.kinds.exact_size import LargestCode
from verify.trusted.results import TOOL_FAILED, Json, Outcome

MAX_GREEDY_WORDS = 10**7
"""The most received words that a greedy code's balls may hold."""
MAX_BITS = 10**4
"""Of a word, where a closed form decides. Larger sizes have too many digits for a witness."""
_FEW_WORDS = 2**14


def check_greedy(size: int, n: int, channel: Channel) -> None:
    if size * pack(channel, n, undo=False).ball_steps > MAX_GREEDY_WORDS:
        raise LimitError(
            f"a code of {size} words at n={n} passes the limit of {MAX_GREEDY_WORDS} received words; use a smaller n"
        )


def greedy_code(size: int, n: int, channel: Channel) -> list[str]:
    """Up to `size` words with disjoint balls, trying words in a fixed scattered order."""
    packed = pack(channel, n, undo=False)
    stride = scattering_stride(packed.word_count)
    tries = min(packed.word_count, 4 * MAX_GREEDY_WORDS // packed.ball_steps, 50 * size + 1000)
    words = [i * stride % packed.word_count for i in range(tries)]
    code: list[str] = []
    taken: set[int] = set()
    for word, received in zip(words, packed.balls(words)):
        if len(code) < size and taken.isdisjoint(members := received.tolist()):
            code.append(packed.text(word))
            taken.update(members)
        if len(code) == size:
            break
    return code


def _within_limits(check: Callable[[], object]) -> bool:
    try:
        check()
    except LimitError:
        return False
    return True


def _search(n: int, channel: Channel, settings: Settings, known: Known, threshold: int | None) -> Optimum | None:
    """Among few words a code or an LP is sought even if a closed form would do, as the plainer evidence."""
    if threshold is not None and not known.leaves(threshold) and channel.q**n > _FEW_WORDS:
        return None
    if not _within_limits(partial(check_searchable, n, channel)):
        return None
    starts = [constructed_code(n, channel)]
    budget = Budget(settings.budget)
    return find_optimum(n, channel, budget, known_upper=known.upper.size, threshold=threshold, starts=starts)


def _undecided(n: int, channel: Channel, known: Known, best: Optimum | None) -> Outcome:
    lower, upper = known.lower.size, known.upper.size
    if best:
        lower, upper = max(lower, len(best.code)), min(upper, best.upper)
    advice = "raise --budget" if channel.q**n <= MAX_ANNEALED_WORDS else "no search but a greedy one reaches this far"
    if best and best.tool_failed:
        advice = best.tool_failed
    return _noting_failure(
        Outcome("unknown", f"the largest code has between {lower} and {upper} words; {advice}"), best
    )


def _noting_failure(outcome: Outcome, best: Optimum | None) -> Outcome:
    """A search without the LP may end on other figures than one with it."""
    if best and best.tool_failed:
        outcome.data[TOOL_FAILED] = best.tool_failed
    return outcome


def _refuted(prop: CodeSizeAtMost | CodeSizeAtLeast, witness: Json) -> Outcome:
    return Outcome("refuted", prop.describe(witness), witness)


def _by_closed_form(row: Bound) -> Outcome:
    finding = "no code has more than" if row.kind == "upper" else "some code has at least"
    return Outcome("holds", f"{finding} {row.size} words, by: {row.name}")


def _least_ball(n: int, channel: Channel, settings: Settings) -> int:
    sizes = scanning.measure_words(channel, n, WHOLE, settings.progress, neighbours=False)
    return min(size for size, _, _ in sizes["values"])


def decide_at_most(prop: CodeSizeAtMost, n: int, settings: Settings) -> Outcome:
    bound, channel = prop.formula(n), prop.channel
    if bound >= channel.q**n:
        return Outcome("vacuous", "the bound is no less than the number of words")
    if _within_limits(partial(_check_scan, prop, n)) and (least := _least_ball(n, channel, settings)):
        upper = sum(channel.q**length for length in channel.received_lengths(n)) // least
        if upper <= bound:
            return Outcome("holds", f"every ball has at least {least} words, so no code has more than {upper}")
    exceeding = max(floor(bound), 0) + 1
    if _within_limits(partial(check_greedy, exceeding, n, channel)):
        code = greedy_code(exceeding, n, channel)
        if len(code) > bound:
            return _refuted(prop, prop.witness(code))
    known = known_bracket(n, channel)
    best = _search(n, channel, settings, known, exceeding)
    if best and len(best.code) > bound:
        return _refuted(prop, prop.witness(best.code))
    if best and best.upper <= bound:
        return _noting_failure(Outcome("holds", f"no code has more than {best.upper} words"), best)
    if known.upper.size <= bound:
        return _noting_failure(_by_closed_form(known.upper), best)
    if known.lower.size > bound:
        return _refuted(prop, prop.constructed_witness(n, known.lower.size))
    return _undecided(n, channel, known, best)


def decide_at_least(prop: CodeSizeAtLeast, n: int, settings: Settings) -> Outcome:
    needed, channel = prop.needed(n), prop.channel
    if needed <= 1:
        return Outcome("vacuous", "the bound asks for no more than one word; use a larger n")
    code = greedy_code(needed, n, channel) if _within_limits(partial(check_greedy, needed, n, channel)) else []
    if len(code) < needed:
        known = known_bracket(n, channel)
        best = _search(n, channel, settings, known, needed)
        if best and best.upper < needed:
            return _refuted(prop, prop.witness(n, best.cover()))
        if not best or len(best.code) < needed:
            if known.lower.size >= needed:
                return _by_closed_form(known.lower)
            if known.upper.size < needed:
                cover = {"upper": known.upper.size, "by": CLOSED_FORM, "certificate": None}
                return _refuted(prop, prop.witness(n, cover))
            return _undecided(n, channel, known, best)
        code = best.code
    if find_collisions(code, channel.alphabet, channel).pairs:
        raise AssertionError(f"the code found for {channel} at n={n} has a collision")
    return Outcome("holds", f"built and checked a code of {needed} words")


def decide_largest(prop: LargestCode, n: int, settings: Settings) -> Outcome:
    """A vacuous half is true all the same."""
    halves = []
    for half in partial(decide_at_least, prop.at_least(n)), partial(decide_at_most, prop.at_most(n)):
        halves.append(half(n, settings))
        if halves[-1].verdict == "refuted":
            return halves[-1]
    for outcome in halves:
        if outcome.verdict == "unknown":
            return outcome
    return Outcome("holds", f"the largest code has {prop.size(n)} words")


def _check_scan(prop: CodeSizeAtMost | LargestCode, n: int) -> None:
    scanning.check_scan(n, prop.channel.q, lambda: scanning.estimate_measuring(prop.channel, n, neighbours=False))


def estimate_at_most(prop: CodeSizeAtMost | LargestCode, n: int) -> int:
    if not _within_limits(partial(_check_scan, prop, n)):
        return 0
    return scanning.estimate_measuring(prop.channel, n, neighbours=False)


def _unless_known(check: Callable[[], None], n: int, channel: Channel, threshold: Callable[[], int]) -> None:
    """A job past the limits of listing is still taken if a closed form settles it."""
    try:
        check()
    except LimitError as limit:
        if n * log2(channel.q) > MAX_BITS:
            raise LimitError(f"a claim about code size takes words of at most {MAX_BITS} bits, got n={n}") from None
        if known_bracket(n, channel).leaves(threshold()):
            raise LimitError(
                f"at n={n} the claim lies between the best known bounds, which `burstcheck bounds` shows, "
                f"and a search is past its limit: {limit}"
            ) from None


def check_at_most(prop: CodeSizeAtMost, n: int) -> None:
    _unless_known(partial(_check_scan, prop, n), n, prop.channel, lambda: floor(prop.formula(n)) + 1)


def check_at_least(prop: CodeSizeAtLeast, n: int) -> None:
    def check() -> None:
        pack(prop.channel, n, undo=False)  # refuses a long word before the formula is evaluated
        check_greedy(prop.needed(n), n, prop.channel)

    _unless_known(check, n, prop.channel, lambda: prop.needed(n))


def check_largest(prop: LargestCode, n: int) -> None:
    check_at_most(prop.at_most(n), n)
    check_at_least(prop.at_least(n), n)


def rerun(prop: CodeSizeAtMost | CodeSizeAtLeast | LargestCode, witness: Json, n: int, settings: Settings) -> bool:
    """Whether the closed forms give the witness's figure, or a fresh search finds it to be the optimum."""
    if n * log2(prop.channel.q) > MAX_BITS:
        return False
    known = known_bracket(n, prop.channel)
    if witness["by"] == CONSTRUCTION:
        return witness["size"] <= known.lower.size
    if witness["by"] == CLOSED_FORM:
        return witness["upper"] >= known.upper.size
    best = _search(n, prop.channel, settings, known, None)
    if best is None:
        return False
    upper = min(best.upper, known.upper.size)
    if not len(best.code) <= witness["upper"] <= upper:
        return False
    if len(best.code) < upper:
        raise Undecided(_undecided(n, prop.channel, known, best).detail)
    return True


METHODS = {
    CodeSizeAtMost: Method(decide=decide_at_most, check_limits=check_at_most, estimate=estimate_at_most, rerun=rerun),
    CodeSizeAtLeast: Method(decide=decide_at_least, check_limits=check_at_least, rerun=rerun),
    LargestCode: Method(decide=decide_largest, check_limits=check_largest, estimate=estimate_at_most, rerun=rerun),
}
