"""The exhaustive engine's part for bounds on the size of codes.

It tries a scan or a greedy code, then the closed forms, constructions and derived bounds, then the search. A slow
scan waits for those that need no listing.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import floor, log2

from codes.channels.definition import Channel
from codes.errors import LimitError
from codes.running.budget import Budget, Spent
from verify.engines.code_search.optimum import MAX_ANNEALED_WORDS, Optimum, check_searchable, find_optimum
from verify.engines.code_search.packing import scattering_stride
from verify.engines.code_search.space import Space
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.exhaustive.packed import pack
from verify.engines.registry import WHOLE, Method
from verify.engines.sizes.bound import Bound
from verify.engines.sizes.constructions import constructed_code
from verify.engines.sizes.derived import Derivations
from verify.engines.sizes.known import Known, known_bracket
from verify.engines.sizes.numerals import brief
from verify.engines.sizes.settling import largest_size
from verify.running.settings import Settings, Undecided
from verify.trusted.kinds.code_size import CONSTRUCTION, CodeSizeAtLeast, CodeSizeAtMost
from verify.trusted.kinds.exact_size import LargestCode
from verify.trusted.requirements import Requirements
from verify.trusted.results import TOOL_FAILED, Json, Outcome
from verify.trusted.upper_bounds import CLOSED_FORM, SEARCH, Basis, basis_of

MAX_GREEDY_WORDS = 10**7
"""The most received words that a greedy code's balls may hold."""
MAX_BITS = 10**4
"""Of a word, where a closed form decides. Larger sizes have too many digits for a witness."""
_FEW_WORDS = 2**14
_SLOW_SCAN_STEPS = 10**9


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


def _search(
    n: int,
    channel: Channel,
    settings: Settings,
    known: Known,
    threshold: int | None,
    derived: Derivations | None = None,
) -> Optimum | None:
    """Among few words a code or an LP is sought even if a closed form would do, as the plainer evidence."""
    requirements = Requirements(channel)
    if threshold is not None and not known.leaves(threshold) and channel.q**n > _FEW_WORDS:
        return None
    if threshold is not None and derived and derived.upper < threshold:
        return None
    if not _within_limits(partial(check_searchable, n, requirements)):
        return None
    starts, budget = [constructed_code(n, requirements)], Budget(settings.budget)
    return find_optimum(
        n, requirements, budget, known_upper=known.upper.size, threshold=threshold, starts=starts, further=derived
    )


def _derivations(n: int, channel: Channel, settings: Settings, known: Known, threshold: int) -> Derivations | None:
    """None if the closed forms decide."""
    return Derivations(n, Requirements(channel), settings.budget / 4) if known.leaves(threshold) else None


def _undecided(n: int, channel: Channel, known: Known, best: Optimum | None, derived: Derivations | None) -> Outcome:
    lower, upper = known.lower.size, known.upper.size
    if derived:
        upper = min(upper, derived.upper)
    if best:
        lower, upper = max(lower, len(best.code)), min(upper, best.upper)
    if best is None:
        advice = "no search reaches this far"
    elif channel.q**n > MAX_ANNEALED_WORDS:
        advice = "no search but a greedy one reaches this far"
    else:
        advice = best.tool_failed or "raise --budget"
    detail = f"the largest code has between {brief(lower)} and {brief(upper)} words; {advice}"
    return _noting_failure(Outcome("unknown", detail), best)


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


def _without_listing(prop: CodeSizeAtMost, n: int, settings: Settings) -> Outcome | None:
    """What the closed forms, the quick derived bounds and a greedy code decide."""
    known, bound = known_bracket(n, prop.channel), prop.formula(n)
    if known.upper.size <= bound:
        return prop.derived_pass(_closed_form_derivation(known), n)
    derived = _derivations(n, prop.channel, settings, known, _exceeding(prop, n))
    if derived and derived.best and derived.upper <= bound:
        return prop.derived_pass(derived.best.derivation, n)
    if outcome := _refutation_by_greedy(prop, n):
        return outcome
    return _refuted(prop, prop.constructed_witness(n, known.lower.size)) if known.lower.size > bound else None


def _closed_form_derivation(known: Known) -> Json:
    return {"upper": known.upper.size, "by": CLOSED_FORM, "certificate": None}


def _refutation_by_greedy(prop: CodeSizeAtMost, n: int) -> Outcome | None:
    exceeding = _exceeding(prop, n)
    if not _within_limits(partial(check_greedy, exceeding, n, prop.channel)):
        return None
    code = greedy_code(exceeding, n, prop.channel)
    return _refuted(prop, prop.witness(code)) if len(code) == exceeding else None


def _exceeding(prop: CodeSizeAtMost, n: int) -> int:
    """The size of the smallest code that refutes the bound."""
    return max(floor(prop.formula(n)), 0) + 1


def decide_at_most(prop: CodeSizeAtMost, n: int, settings: Settings) -> Outcome:
    bound, channel = prop.formula(n), prop.channel
    if bound >= channel.q**n:
        return Outcome("vacuous", "the bound is no less than the number of words")
    is_scan_slow = estimate_at_most(prop, n) > _SLOW_SCAN_STEPS
    if is_scan_slow and settings.derives_bounds and (outcome := _without_listing(prop, n, settings)):
        return outcome
    if _within_limits(partial(_check_scan, prop, n)) and (least := _least_ball(n, channel, settings)):
        upper = sum(channel.q**length for length in channel.received_lengths(n)) // least
        if upper <= bound:
            return Outcome("holds", f"every ball has at least {least} words, so no code has more than {upper}")
    if outcome := _refutation_by_greedy(prop, n):
        return outcome
    known, exceeding = known_bracket(n, channel), _exceeding(prop, n)
    derived = _derivations(n, channel, settings, known, exceeding) if settings.derives_bounds else None
    best = _search(n, channel, settings, known, exceeding, derived)
    if best and len(best.code) > bound:
        return _refuted(prop, prop.witness(best.code))
    if best and best.upper <= bound:
        return _noting_failure(Outcome("holds", f"no code has more than {best.upper} words"), best)
    if derived and derived.best and derived.upper <= bound:
        return _noting_failure(prop.derived_pass(derived.best.derivation, n), best)
    if known.upper.size <= bound:
        return _noting_failure(_by_closed_form(known.upper), best)
    if known.lower.size > bound:
        return _refuted(prop, prop.constructed_witness(n, known.lower.size))
    return _undecided(n, channel, known, best, derived)


def decide_at_least(prop: CodeSizeAtLeast, n: int, settings: Settings) -> Outcome:
    needed, channel = prop.needed(n), prop.channel
    if needed <= 1:
        return Outcome("vacuous", "the bound asks for no more than one word; use a larger n")
    code = greedy_code(needed, n, channel) if _within_limits(partial(check_greedy, needed, n, channel)) else []
    if len(code) < needed:
        known = known_bracket(n, channel)
        derived = _derivations(n, channel, settings, known, needed)
        best = _search(n, channel, settings, known, needed, derived)
        if best and best.upper < needed:
            return _refuted(prop, prop.witness(n, best.cover()))
        if derived and derived.best and derived.upper < needed:
            return _refuted(prop, prop.witness(n, derived.best.derivation))
        if not best or len(best.code) < needed:
            if known.lower.size >= needed:
                return _by_closed_form(known.lower)
            if known.upper.size < needed:
                return _refuted(prop, prop.witness(n, _closed_form_derivation(known)))
            return _undecided(n, channel, known, best, derived)
        code = best.code
    if find_collisions(code, channel.alphabet, channel).pairs:
        raise AssertionError(f"the code found for {channel} at n={n} has a collision")
    return Outcome("holds", f"built and checked a code of {needed} words")


def decide_largest(prop: LargestCode, n: int, settings: Settings) -> Outcome:
    """A vacuous half is true all the same."""
    halves = []
    for half in partial(decide_at_least, prop.at_least(n)), partial(decide_at_most, prop.at_most(n)):
        halves.append(half(n, replace(settings, derives_bounds=True)))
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


def check_limits(prop: CodeSizeAtMost | CodeSizeAtLeast | LargestCode, n: int) -> None:
    """Up to this limit a claim is always taken. If it lies between the bounds, it is unknown."""
    if n * log2(prop.channel.q) > MAX_BITS:
        raise LimitError(f"a claim about code size takes words of at most {MAX_BITS} bits, got n={n}")


def _derived_again(basis: Basis, settings: Settings) -> bool:
    """Whether the closed forms or the exact search bear out the bound that a derivation starts from."""
    if basis.n < basis.requirements.channel.shortest_n:
        return False
    if basis.by == CLOSED_FORM:
        return basis.upper >= known_bracket(basis.n, basis.requirements.channel).upper.size
    try:
        space = Space(basis.n, basis.requirements)
        return largest_size(space, basis.upper + 1, Budget(settings.budget), persist=True) <= basis.upper
    except Spent:
        raise Undecided(f"the exact search at n={basis.n} did not finish; raise --budget") from None


def rerun(prop: CodeSizeAtMost | CodeSizeAtLeast | LargestCode, witness: Json, n: int, settings: Settings) -> bool:
    """Whether the figure of a witness or a derivation is derived again. One from a search must be the optimum."""
    if n * log2(prop.channel.q) > MAX_BITS:
        return False
    known = known_bracket(n, prop.channel)
    if witness["by"] == CONSTRUCTION:
        return witness["size"] <= known.lower.size
    if witness["by"] != SEARCH:
        return _derived_again(basis_of(witness, n, Requirements(prop.channel)), settings)
    best = _search(n, prop.channel, settings, known, None)
    if best is None:
        return False
    upper = min(best.upper, known.upper.size)
    if not len(best.code) <= witness["upper"] <= upper:
        return False
    if len(best.code) < upper:
        raise Undecided(_undecided(n, prop.channel, known, best, None).detail)
    return True


METHODS = {
    CodeSizeAtMost: Method(decide=decide_at_most, check_limits=check_limits, estimate=estimate_at_most, rerun=rerun),
    CodeSizeAtLeast: Method(decide=decide_at_least, check_limits=check_limits, rerun=rerun),
    LargestCode: Method(decide=decide_largest, check_limits=check_limits, estimate=estimate_at_most, rerun=rerun),
}
