"""Put a union of scopes into words. Every summary, in every format, says how far it reaches through `in_words`.

The words may say less than the scopes, where there is no room for all. They never say more.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from codes.channels.alphabets import BINARY
from verify.trusted.coq.ranges import ALL, breaks_relation, in_span
from verify.trusted.scope import EVERY_ALPHABET, Scope

_MOST_RUNS = 5
_CONDITIONS = {
    "where": "with {}",
    "relation": "with {}",
    "given": "given {}",
    "only": "among words with {}",
    "within": "with the errors in {} known positions",
    "list": "up to a list of {}",
    "model": "for {} bursts only",
    "shorter parts": "with some parts perhaps at a shorter length only",
    "small classes": "where most classes are too small to test",
    "unknown": "under whatever conditions its claim sets",
}
_OF_THE_LENGTH = ("where", "unknown")


class _Lengths(NamedTuple):
    """Single lengths in rising order, and the length from which all are in, if there is one."""

    singles: tuple[int, ...]
    start: int | str | None


class _Terms(NamedTuple):
    """What qualifies some lengths, in words. `thinned` says that it leaves lengths out."""

    words: tuple[str, ...]
    thinned: bool


def contains(outer: Scope, inner: Scope) -> bool:
    """Whether it is plain that `inner` adds nothing to `outer`. A Coq proof starts where its claim does."""
    if outer.ranges and not inner.ranges:
        relations = [str(value) for kind, value in outer.conditions if kind == "relation"]
        if any(breaks_relation(inner.parameters, relation) for relation in relations):
            return False
        spans = outer.parameters | outer.ranges
        return all(name in spans and in_span(value, spans[name]) for name, value in inner.parameters.items())
    if (outer.parameters, outer.ranges) != (inner.parameters, inner.ranges):
        return False
    if not all(condition in inner.conditions for condition in outer.conditions):
        return False
    if outer.last is None and isinstance(outer.first, int) and isinstance(inner.first, int):
        return outer.first <= inner.first
    return (outer.first, outer.last) == (inner.first, inner.last)


def _span_text(name: str, span: str) -> str:
    low, _, high = span.partition("..")
    return f"{name} = {span}" if high else f"{name} >= {low}"


def _setting(scope: Scope) -> str:
    fixed = " ".join(f"{name}={value}" for name, value in scope.parameters.items())
    bounded = [_span_text(name, span) for name, span in scope.ranges.items() if span != ALL]
    unbounded = ", ".join(name for name, span in scope.ranges.items() if span == ALL)
    return ", ".join(filter(None, [fixed, *bounded, unbounded and f"all {unbounded}"]))


def _terms(scope: Scope) -> _Terms:
    words = [_CONDITIONS.get(kind, "with {}").format(value) for kind, value in scope.conditions]
    is_a_parameter = not scope.parameters.keys().isdisjoint(("q", "alphabet"))
    if scope.alphabet not in (None, BINARY, EVERY_ALPHABET) and not is_a_parameter:
        words.append(f"over {scope.alphabet}")
    return _Terms(tuple(words), any(kind in _OF_THE_LENGTH for kind, _ in scope.conditions))


def _union(scopes: Sequence[Scope]) -> _Lengths:
    starts = [scope.first for scope in scopes if scope.last is None]
    singles = {scope.last for scope in scopes if scope.last is not None}
    numbers = [start for start in starts if isinstance(start, int)]
    if not numbers:
        return _Lengths(tuple(sorted(singles)), next(iter(starts), None))
    start = min(numbers)
    while start - 1 in singles:
        start -= 1
    return _Lengths(tuple(sorted(n for n in singles if n < start)), start)


def _singles_text(lengths: Sequence[int]) -> str:
    runs: list[list[int]] = []
    for n in lengths:
        if runs and runs[-1][-1] == n - 1:
            runs[-1].append(n)
        else:
            runs.append([n])
    if len(runs) > _MOST_RUNS:
        return f"{len(lengths)} lengths between {lengths[0]} and {lengths[-1]}"
    return "n = " + ", ".join(f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _lengths_text(lengths: _Lengths, terms: _Terms) -> str:
    parts = [_singles_text(lengths.singles)] if lengths.singles else []
    if lengths.start is not None:
        parts.append(f"{'those' if terms.thinned else 'all'} n from {lengths.start}")
    return " and ".join(parts)


def _phrase(lengths: str, terms: _Terms, settings: Sequence[str], room: int) -> str:
    named = " or ".join(setting or "defaults" for setting in settings)
    if len(settings) > room:
        named = f"{len(settings)} settings"
    bracket = [f"({named})"] if any(settings) else []
    return " ".join([lengths, *terms.words, *bracket])


def _phrases(by_setting: dict[str, _Lengths], terms: _Terms, room: int) -> list[str]:
    """A phrase for each set of lengths, with its settings. If they are too many, what they have in common."""
    alike: dict[_Lengths, list[str]] = defaultdict(list)
    for setting, lengths in by_setting.items():
        alike[lengths].append(setting)
    if len(alike) <= room:
        return [_phrase(_lengths_text(lengths, terms), terms, settings, room) for lengths, settings in alike.items()]
    starts = {setting: found.start for setting, found in by_setting.items() if isinstance(found.start, int)}
    listed = {setting: found.singles for setting, found in by_setting.items() if found.start is None}
    phrases = []
    if starts:
        phrases.append(_phrase(_lengths_text(_Lengths((), max(starts.values())), terms), terms, [*starts], room))
    if listed:
        every = [n for singles in listed.values() for n in singles]
        some = f"n = {every[0]}" if len(set(every)) == 1 else f"some n between {min(every)} and {max(every)}"
        phrases.append(_phrase(some, terms, [*listed], room))
    return phrases


def in_words(scopes: Iterable[Scope], *, room: int = 3) -> str:
    """The union of scopes that share a reading. Past `room` settings, or sets of lengths, they are only counted.

    >>> one = [Scope("free", {"t1": 2}, n, n) for n in (4, 5, 6, 9)]
    >>> in_words([*one, Scope("free", {"t1": 3}, 2, None, (("where", "n % 2 == 0"),))])
    'n = 4..6, 9 (t1=2), and those n from 2 with n % 2 == 0 (t1=3)'
    """
    scopes = list(scopes)
    ranged = {str(scope): scope for scope in scopes if scope.ranges}.values()
    phrases = [_phrases({_setting(scope): _union([scope])}, _terms(scope), room)[0] for scope in ranged]
    gathered: dict[_Terms, dict[str, list[Scope]]] = defaultdict(lambda: defaultdict(list))
    for scope in scopes:
        if not scope.ranges and not any(contains(proof, scope) for proof in ranged):
            gathered[_terms(scope)][_setting(scope)].append(scope)
    for terms, by_setting in gathered.items():
        phrases += _phrases({setting: _union(found) for setting, found in by_setting.items()}, terms, room)
    return ", and ".join(phrases)
