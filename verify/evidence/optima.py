"""The table of largest codes for two free bursts, with the codes and LP certificates behind it."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.bounds.published import Published, published
from verify.evidence.documents import Altered, write_document
from verify.evidence.optimum_entries import optimum_entry
from verify.evidence.reruns import Reruns
from verify.evidence.store import OPTIMA, read_optima
from verify.running.settings import Progress, user_settings
from verify.trusted.rechecking.optimum_status import LONGEST_WORD, judge_entry
from verify.trusted.replay import is_code
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json

Cell = tuple[str, int]
"""The bursts and the length."""


def recheck_entry(entry: Json, search: bool) -> tuple[str, str]:
    """The status of one stored entry, and how it was reached."""
    return judge_entry(entry, Reruns(search))


def _stored(file: Path) -> dict[Cell, Json]:
    """The entries that are there already. Raises `Altered` rather than build on one that is wrong."""
    if not file.exists():
        return {}
    entries = read_optima(file.parent)
    for entry in entries:
        status, how = recheck_entry(entry, search=False)
        if status == "rejected":
            raise Altered(f"{file} has a wrong entry: {how}")
    return {(entry["bursts"], entry["n"]): entry for entry in entries}


def _confirm_search(file: Path, entry: Json) -> None:
    """An optimum that rests on the exact search is shown only once that search has been run again."""
    if entry["by"] == "search":
        status, how = recheck_entry(entry, search=True)
        if status != "confirmed":
            raise Altered(f"{file} has a wrong entry for {entry['bursts']} at n={entry['n']}: {how}")


def _store(file: Path, entries: dict[Cell, Json]) -> None:
    in_order = sorted(entries, key=lambda cell: (Channel.parse(cell[0]).bursts, cell[1]))
    write_document(file, "optima", {"entries": [entries[cell] for cell in in_order]})


def _improved(old: Json | None, shorter: Json | None, n: int, channel: Channel, budget: float | None) -> Json:
    """A settled entry is kept. An open one is searched on from its code, or from that of the length before.

    The exact search is not tried where it failed at the length before.
    """
    if old and old["lower"] == old["upper"]:
        return old
    start = old["code"] if old else []
    if shorter and shorter["lower"] > len(start):
        padded = [word + "0" for word in shorter["code"]]
        if is_code(padded, n, channel):
            start = padded
    prove = shorter is None or shorter["lower"] == shorter["upper"]
    new = optimum_entry(n, channel, start, prove=prove, budget=budget)
    if old and old["upper"] < new["upper"]:
        return old | {"lower": new["lower"], "code": new["code"]}
    return new


def optimum_table(
    *,
    longest_burst: int = 3,
    longest_word: int = 12,
    out: str | PathLike[str] | None = None,
    budget: float | None = None,
    progress: Progress | None = None,
) -> list[Json]:
    """Bracket the largest code for each ``t1:t2,t1:t2`` with t2 <= t1 <= `longest_burst`, and store it in `out`.

    Pairs with t2 > t1 are left out: they have the same codes as their inverses.
    Each entry is stored as soon as it is found. Those already in `out` are kept, or improved.
    Each open entry gets `budget` seconds on all cores, or else a fixed count of steps, with the same result every time.
    """
    user_settings(budget)
    if not (longest_burst >= 1 and 2 * longest_burst <= longest_word <= LONGEST_WORD):
        raise InputError(f"the table needs 2 <= 2 t1 <= n <= {LONGEST_WORD}, got t1={longest_burst}, n={longest_word}")
    channels = [Channel([(t1, t2)] * 2) for t1 in range(1, longest_burst + 1) for t2 in range(t1 + 1)]
    jobs = [(channel, n) for channel in channels for n in range(channel.least_n, longest_word + 1)]
    file = None if out is None else Path(out) / OPTIMA
    entries = _stored(file) if file else {}
    for done, (channel, n) in enumerate(jobs):
        if progress:
            progress(f"{channel} n={n}", done, len(jobs))
        old = entries.get((channel.spec, n))
        if file and old:
            _confirm_search(file, old)
        entries[channel.spec, n] = new = _improved(old, entries.get((channel.spec, n - 1)), n, channel, budget)
        if file and new != old:
            _store(file, entries)
    return [entries[channel.spec, n] for channel, n in jobs]


def published_values(entries: Sequence[Json]) -> dict[Cell, Published]:
    """What others have published for the cells of these entries."""
    cells = [(entry["bursts"], entry["n"]) for entry in entries]
    values = {(bursts, n): published(n, Requirements(Channel.parse(bursts))) for bursts, n in cells}
    return {cell: value for cell, value in values.items() if value}


def optimum_cells(entries: Sequence[Json]) -> dict[Cell, str]:
    """The optimum, or else ``lower..upper`` and any published value. One more bit at most doubles a code."""
    values = published_values(entries)
    uppers: dict[Cell, int] = {}
    cells = {}
    for entry in sorted(entries, key=lambda entry: entry["n"]):
        cell = bursts, n = entry["bursts"], entry["n"]
        upper = entry["upper"]
        if (bursts, n - 1) in uppers:
            upper = min(upper, 2 * uppers[bursts, n - 1])
        uppers[cell] = upper
        if entry["lower"] == upper:
            cells[cell] = str(upper)
        elif value := values.get(cell):
            cells[cell] = f"{entry['lower']}..{upper} ({'optimum' if value.optimal else 'record'} {value.size})"
        else:
            cells[cell] = f"{entry['lower']}..{upper}"
    return cells


def published_credit(entries: Sequence[Json]) -> str:
    """Whose the values in brackets are; empty if there are none."""
    cells, lengths = optimum_cells(entries), dict[tuple[str, str], list[int]]()
    for (bursts, n), value in published_values(entries).items():
        if cells[bursts, n].endswith(")"):
            lengths.setdefault((bursts.split(",")[0], value.source), []).append(n)
    credits = [f"{source} for {burst} from n={min(found)}" for (burst, source), found in lengths.items()]
    return f"Values in brackets are published, and not checked here: {'; '.join(credits)}." if credits else ""
