"""Every bound on the largest code at one length, side by side."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import log2
from random import Random
from typing import NamedTuple

from codes.channels.alphabets import Word, digits_of, spelled
from codes.channels.counting import window_adds_collisions
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from codes.running.budget import Budget
from verify.bounds.published import published_bounds
from verify.bounds.requests import check_size, check_start, requirements_of
from verify.bounds.rows import Bounds
from verify.engines.code_search import optimum
from verify.engines.code_search.optimum import Optimum, Watcher
from verify.engines.exhaustive.packed import pack
from verify.engines.sizes.bound import Bound, Skipped
from verify.engines.sizes.closed_forms import closed_forms
from verify.engines.sizes.constructions import constructed_code, constructions
from verify.engines.sizes.derived import Derivations
from verify.papers.catalogue import known_codes, printed_bounds
from verify.papers.paper import KnownCode
from verify.running.settings import Settings
from verify.trusted.requirements import Requirements

DEFAULT_BUDGET = 10.0
BEST_CODE = "Best code found"
ADMITTED = "Words that meet the condition"
_LEAST_SECONDS = 0.25
"""What a stage gets even if those before it have used up the budget."""
_MOST_LISTED_BITS = 14
_LISTING_STEPS_PER_SECOND = 2e8


def _paper_codes(n: int, channel: Channel, seconds: float) -> list[KnownCode]:
    """Listing a paper's code takes the whole confusability graph, so it is done only where that is quick."""
    try:
        small = n * log2(channel.q) <= _MOST_LISTED_BITS
        listed = small and channel.q**n * pack(channel, n).steps <= _LISTING_STEPS_PER_SECOND * min(seconds, 10)
    except LimitError:
        listed = False
    if channel.rules:
        return known_codes(n, channel, listed=listed)
    digits = digits_of(channel.q)  # the names of the symbols do not matter
    in_symbols = str.maketrans(digits, channel.alphabet)
    codes = known_codes(n, channel.replace(alphabet=digits), listed=listed)
    return [code._replace(words=[word.translate(in_symbols) for word in code.words]) for code in codes]


class _Known(NamedTuple):
    """What papers and constructions say of the largest code. All of them take the ends of a word as known."""

    printed: list[Bound]
    built: list[Bound]
    codes: list[Sequence[str]]


def _known(n: int, requirements: Requirements, seconds: float) -> _Known:
    """Nothing, if a window or a condition may spoil those codes."""
    channel = requirements.channel
    if requirements.fixed_window or requirements.only:
        return _Known([], [], [])
    built = [*constructions(n, requirements)]
    if requirements.distance is not None:
        return _Known([], [*built, *published_bounds(n, requirements)], [])
    printed = [Bound(*bound, trusted=False) for bound in printed_bounds(n, channel)]
    papers = _paper_codes(n, channel, max(seconds, 1))
    built += [Bound(code.name, "lower", Fraction(code.size), code.certain) for code in papers]
    return _Known(printed, [*built, *published_bounds(n, requirements)], [code.words for code in papers])


def _without_idle_window(n: int, requirements: Requirements) -> Requirements:
    """The same codes meet these."""
    adds_collisions = window_adds_collisions([n], requirements.detected or requirements.channel)
    return requirements if adds_collisions else replace(requirements, fixed_window=False)


def _search_rows(best: Optimum) -> list[Bound | Skipped]:
    rows: list[Bound | Skipped] = []
    if best.caro_wei is not None:
        rows.append(Bound(optimum.CARO_WEI, "lower", best.caro_wei))
    if best.lp is not None:
        rows.append(Bound(best.lp_name, "upper", best.lp))
    rows.append(Bound(BEST_CODE, "lower", Fraction(len(best.code))))
    if best.by == "search":
        rows.append(Bound(optimum.EXACT, "upper", Fraction(best.upper)))
    return rows + [Skipped(name, optimum.METHOD_KINDS[name], reason) for name, reason in best.skipped.items()]


def trusted_rows(rows: Sequence[Bound | Skipped], kind: str) -> list[Bound]:
    return [row for row in rows if isinstance(row, Bound) and row.kind == kind and row.trusted]


def _ends(rows: Sequence[Bound | Skipped], word_count: int) -> tuple[int, int]:
    lower = max((row.size for row in trusted_rows(rows, "lower")), default=0)
    return lower, min([word_count, *(row.size for row in trusted_rows(rows, "upper"))])


def _no_search(n: int, requirements: Requirements, lower: int, seconds: float, *, wanted: bool) -> str | None:
    """Why no code is sought; None if one is."""
    try:
        optimum.check_searchable(n, requirements)
    except LimitError as limit:
        return str(limit)
    most = optimum.replayable_size(n, requirements, seconds)
    if not wanted and requirements.channel.q**n > optimum.MAX_ANNEALED_WORDS and lower > most:
        return f"a code of over {most} words is too slow to replay, and a larger one is known"
    return None


def _unsearched_rows(reason: str, word_count: int) -> list[Bound | Skipped]:
    of_methods = optimum.TOO_MANY_WORDS if word_count > optimum.MAX_ANNEALED_WORDS else reason
    methods = [Skipped(name, kind, of_methods) for name, kind in optimum.METHOD_KINDS.items()]
    return [Skipped(BEST_CODE, "lower", reason), *methods]


def _first_code(start: Sequence[Word] | None, n: int, requirements: Requirements) -> list[str]:
    if isinstance(start, str) and start:
        raise InputError("the start must be a list of words, got one string")
    words = [] if start is None else [spelled(word, requirements.channel.alphabet) for word in start]
    if words:
        check_start(words, n, requirements)
    return words


def _table(n: int, requirements: Requirements, rows: Sequence[Bound | Skipped]) -> Bounds:
    channel = requirements.channel
    lower, upper = _ends(rows, channel.q**n)
    bounds = [row for row in rows if isinstance(row, Bound)]
    for row in bounds:
        row.violated = row.size < lower if row.kind == "upper" else row.size > upper
        if row.violated and row.trusted:
            raise AssertionError(f"{row.name} contradicts another bound for {requirements} at n={n}")
    found = Bounds(n, channel, lower, upper, None, bounds, None, [row for row in rows if isinstance(row, Skipped)])
    found.fixed_window, found.distance = requirements.fixed_window, requirements.distance
    found.only = requirements.only.text if requirements.only else None
    return found


def bracket(
    n: int,
    requirements: Requirements,
    *,
    budget: float,
    threshold: int | None = None,
    start: Sequence[Word] | None = None,
    watcher: Watcher | None = None,
) -> Bounds:
    """What `find_bounds` does, once its arguments are read."""
    check_size(n, requirements)
    whole, word_count = Budget(Settings(budget=budget).budget), requirements.channel.q**n
    first_code, plainest = _first_code(start, n, requirements), _without_idle_window(n, requirements)
    known = _known(n, plainest, budget)
    rows: list[Bound | Skipped] = [*known.printed, *closed_forms(n, plainest, max(budget / 3, _LEAST_SECONDS))]
    derived = Derivations(n, requirements, budget / 4)
    lower, upper = _ends([*rows, *known.built], word_count)
    best = None
    if reason := _no_search(n, requirements, lower, budget, wanted=start is not None):
        searched = _unsearched_rows(reason, word_count)
    else:
        constructed = [] if plainest.fixed_window else constructed_code(n, plainest)
        best = optimum.find_optimum(
            n,
            requirements,
            Budget(max(whole.seconds_left, _LEAST_SECONDS)),
            known_upper=upper,
            threshold=threshold,
            starts=[first_code, constructed, *known.codes],
            watcher=watcher,
            seed=Random().getrandbits(64) if first_code else 0,
            further=derived,
        )
        if not requirements.are_met_by(best.code, n):
            raise AssertionError(f"the code found for {requirements} at n={n} does not replay")
        searched = _search_rows(best)
        if requirements.only and best.word_count is not None:
            searched.append(Bound(ADMITTED, "upper", Fraction(best.word_count)))
    found = _table(n, requirements, [*rows, *derived.rows, *searched, *known.built])
    found.derivations = {bound.name: bound.derivation for bound in derived.bounds}
    if best:
        found.code, found.certificate, found.tool_failed = best.code, best.certificate, best.tool_failed
    return found


def find_bounds(
    n: int,
    channel: Channel | str | None = None,
    *,
    budget: float = DEFAULT_BUDGET,
    threshold: int | None = None,
    start: Sequence[Word] | None = None,
    watcher: Watcher | None = None,
    fixed_window: bool = False,
    distance: int | None = None,
    only: str | Iterable[str] | None = None,
    alphabet: str | None = None,
) -> Bounds:
    """Bracket the size of the largest code, in about `budget` seconds at most.

    The code corrects `channel`, or else has the least Levenshtein `distance`. `alphabet` takes the place of the
    channel's own. Each word meets the conditions `only`, written as for a `Sketch`.
    With `threshold` it stops as soon as it is clear whether a code of that size exists.
    `start` is a code to improve on. Given one, even an empty one, a code is sought wherever that is possible.
    `watcher` is called with each code that is larger than all before, from any thread and before it is replayed.
    With `fixed_window`, the code must serve a reader who does not know where a word ends.

    >>> found = find_bounds(7, Channel.parse("1:0,1:0"))
    >>> found.lower, found.upper
    (5, 5)
    >>> find_bounds(7, distance=4).upper
    5
    """
    requirements = requirements_of(channel, fixed_window=fixed_window, distance=distance, only=only, alphabet=alphabet)
    return bracket(n, requirements, budget=budget, threshold=threshold, start=start, watcher=watcher)
