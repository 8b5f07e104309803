"""Words whose first row is regular, and statements about all the bursts that can hit them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel
from codes.constructions.regular import MAX_WINDOW, count_regular, is_regular, paper_window
from codes.constructions.rows import row_length
from codes.errors import InputError
from verify.papers.liu_duman import cases
from verify.trusted.claim import require
from verify.trusted.kinds.for_all import ForAll, Inapplicable, reached
from verify.trusted.results import Json
from verify.trusted.shapes import hit_shape

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_LEAST_WINDOW = 5
_THIN_WINDOW = 6
"""Up to this window so few words are regular that a verdict says how many."""
_LONGEST_COUNTED = 100
_LEAST_ROWS_REACHED = 4


def window_at(n: int, window: int | None) -> int:
    """The window for words of length n, which must be long enough for regularity to mean something."""
    if window is not None and not _LEAST_WINDOW <= window <= MAX_WINDOW:
        raise InputError(f"window must be in {_LEAST_WINDOW}..{MAX_WINDOW}, got {window}")
    size = window or paper_window(n)
    if size > n:
        raise Inapplicable(f"with a window of {size}, every word of length {n} is regular; use a larger n or --window")
    return size


def regular_words(n: int, window: int, wish: str | None = None) -> Iterator[str]:
    """Every regular word of length `n`, starting with one that follows `wish` as far as it can."""
    stack = [""]
    while stack:
        word = stack.pop()
        if not is_regular(word[-window:], window):
            continue
        if len(word) == n:
            yield word
        elif wish and wish[len(word)] == "1":
            stack += [word + "0", word + "1"]
        else:
            stack += [word + "1", word + "0"]


def with_regular_row(word: str, rows: int, window: int) -> str:
    """`word` with its first row changed, where it must be, to a regular one."""
    symbols = list(word)
    symbols[::rows] = next(regular_words(len(word[::rows]), window, word[::rows]))
    return "".join(symbols)


@dataclass(frozen=True)
class RegularRows:
    """The words whose first row, of `rows`, is regular with `window`; if that is None, with the paper's."""

    rows: int
    window: int | None

    def __post_init__(self) -> None:
        require(self.window is None or self.window >= _LEAST_WINDOW, "a window of at least 5", window=self.window)

    def window_for(self, n: int) -> int:
        return self.window or paper_window(row_length(n, self.rows))

    def holds(self, word: str) -> bool:
        return is_regular(word[:: self.rows], self.window_for(len(word)))

    def listed(self, n: int) -> Iterator[str]:
        columns = row_length(n, self.rows)
        for row in regular_words(columns, self.window_for(n)):
            for rest in cases.all_words(n - columns):
                others = iter(rest)
                yield "".join(next(others) if i % self.rows else row[i // self.rows] for i in range(n))

    def count(self, n: int) -> int:
        """The number of words; for long rows, only a bound on it."""
        columns = row_length(n, self.rows)
        if columns > _LONGEST_COUNTED:
            return 2**n
        return count_regular(columns, self.window_for(n)) * 2 ** (n - columns)

    def sampled(self, n: int) -> SearchStrategy[str]:
        return cases.sampled_words(n).map(lambda wish: with_regular_row(wish, self.rows, self.window_for(n)))

    def following(self, pattern: str, n: int) -> str:
        """The word all of whose rows repeat `pattern`, as far as a regular row can."""
        columns = row_length(n, self.rows)
        row = with_regular_row(cases.repeated(pattern, columns), 1, self.window_for(n))
        return "".join(symbol * self.rows for symbol in row)[:n]

    def longest_runs(self, n: int) -> str:
        """The word whose runs are all as long as the window lets them be. Bursts slide furthest in it."""
        run = self.window_for(n) - 3
        return self.following("0" * run + "1" * run, n)

    def extremes(self, n: int) -> list[str]:
        """Words at the edge of regularity, which sampling seldom meets."""
        return [self.longest_runs(n), *(self.following(pattern, n) for pattern in ("0", "1", "01", "0011"))]

    def for_all_hits(
        self,
        test: Callable[[int, Json], str | None],
        channel: Channel,
        *,
        steps_per_case: int,
        least: int,
        pinned: Callable[[int], Iterable[Json]],
        must_reach: Mapping[str, int] | None = None,
        facts: Callable[[int], Json] = lambda n: {},
    ) -> ForAll:
        """`test` passes on all these words, whatever the channel does to them."""

        def counted_test(n: int, case: Json) -> str | None:
            reached("regular rows", case["x"][:: self.rows])
            return test(n, case)

        def how_few(n: int) -> str:
            admitted = count_regular(row_length(n, self.rows), self.window_for(n))
            return f"window {self.window} admits only {admitted} regular rows"

        thin = self.window is not None and self.window <= _THIN_WINDOW
        return ForAll(
            test=counted_test,
            shape=lambda n: hit_shape(n, channel),
            premise=lambda n, case: self.holds(case["x"]),
            cases=lambda n: cases.every_hit(self.listed(n), channel),
            count=lambda n: steps_per_case * self.count(n) * pattern_count(n, channel),
            sample=lambda n: cases.sampled_hits(self.sampled(n), channel),
            pinned=pinned,
            must_reach={"regular rows": _LEAST_ROWS_REACHED, **(must_reach or {})},
            summary=how_few if thin else None,
            least=least,
            facts=facts,
        )
