"""What `overlap` found at one length, or over a range without end, as a row of its table and as JSON."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from verify.cli.output import say, table
from verify.trusted.results import channel_json

if TYPE_CHECKING:
    from verify.checking.largest_overlap import Largest
    from verify.trusted.kinds.overlap import Pairs
    from verify.trusted.results import Json


@dataclass(frozen=True)
class Row:
    """`pair` shares `largest` words. `search` is there for a range without end."""

    n: int | str
    largest: int | None = None
    pair: tuple[str, str] | None = None
    search: Largest | None = None

    @property
    def is_undecided(self) -> bool:
        return self.search is not None and (self.search.passes_cap or self.search.stopped is not None)


def to_json(pairs: Pairs, row: Row) -> Json:
    among = pairs.among and channel_json(pairs.among)
    document = {"n": row.n, "channel": channel_json(pairs.channel), "among": among, "largest": row.largest}
    document["witness"] = None
    if row.pair:
        x, y = row.pair
        document["witness"] = {"x": x, "y": y, "common": sorted(pairs.shared(x, y))}
    if search := row.search:
        document |= {"least_n": search.least, "cap": search.cap, "stopped": search.stopped}
    return document


def _cells(row: Row) -> tuple[object, ...]:
    search = row.search
    if search and search.stopped:
        return row.n, "unknown", "", ""
    if row.pair is None:
        return row.n, "no such pair", "", ""
    return row.n, f"over {search.cap}" if search and search.passes_cap else row.largest, *row.pair


def _explanation(search: Largest) -> str:
    lengths = f"For n >= {search.least}"
    if search.stopped:
        return f"{lengths}, there is no answer: {search.stopped}."
    if search.pair is None:
        return f"{lengths}, no pair of words meets the conditions."
    n = len(search.pair[0])
    if search.passes_cap:
        return f"{lengths}, the overlap passes the cap of {search.cap}, first at n={n}. It may grow without end."
    reached = f", first reached at n={n}" if search.largest else ""
    return f"{lengths}, the largest overlap is exactly {search.largest}{reached}; certificate checked."


def show(pairs: Pairs, rows: Sequence[Row], code: str | None) -> None:
    """`code` says in words which pairs a sketch leaves."""
    limits = [f"among pairs that {pairs.among} does not confuse"] if pairs.among else []
    title = ", ".join([f"The most words that two balls share under {pairs.channel}", *limits, *filter(None, [code])])
    say((title, "bold"))
    table(("n", "largest", "x", "y"), map(_cells, rows))
    for row in rows:
        if row.search:
            say(_explanation(row.search))
