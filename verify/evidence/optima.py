"""The stored table of largest codes for two free bursts, with the codes and LP certificates behind it."""

from math import floor
from os import PathLike
from pathlib import Path

from codes.channels.channel import Channel
from codes.errors import InputError
from verify.engines.base import Progress
from verify.engines.exhaustive.covering import covering_bound
from verify.engines.exhaustive.optimum import MAX_GRAPH_N, find_optimum, replay_upper
from verify.evidence.documents import write_document
from verify.evidence.store import OPTIMA
from verify.trusted.properties import is_code, show
from verify.trusted.results import Json

STEPS = 8 * 10**9
"""Work allowed per entry, several seconds. A count, unlike a time, gives the same table on every machine."""


def optimum_entry(n: int, channel: Channel) -> Json:
    best = find_optimum(n, channel, steps=STEPS)
    sizes = {"lower": len(best.code), "lp": None if best.lp is None else show(best.lp)}
    return {"bursts": channel.spec, "model": channel.model, "n": n, **sizes, **best.cover(), "code": best.code}


def optimum_table(
    *,
    longest_burst: int = 3,
    longest_word: int = 12,
    out: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> list[Json]:
    """Bracket the largest code for each ``t1:t2,t1:t2`` with t2 <= t1 <= `longest_burst`, and store it in `out`.

    Pairs with t2 > t1 are left out: by Theorem 1 they have the same codes.
    """
    if not (longest_burst >= 1 and 2 * longest_burst <= longest_word <= MAX_GRAPH_N):
        raise InputError(f"the table needs 2 <= 2 t1 <= n <= {MAX_GRAPH_N}, got t1={longest_burst}, n={longest_word}")
    cells = [
        (t1, t2, n)
        for t1 in range(1, longest_burst + 1)
        for t2 in range(t1 + 1)
        for n in range(2 * t1, longest_word + 1)
    ]
    entries = []
    for done, (t1, t2, n) in enumerate(cells):
        channel = Channel([(t1, t2)] * 2)
        if progress:
            progress(f"{channel} n={n}", done, len(cells))
        entries.append(optimum_entry(n, channel))
    if out is not None:
        write_document(Path(out) / OPTIMA, "optima", {"entries": entries})
    return entries


def recheck_entry(entry: Json, search: bool) -> tuple[str, str]:
    """The status of one stored entry, and how it was reached."""
    n, channel = entry["n"], Channel.parse(entry["bursts"], model=entry["model"])
    if n > MAX_GRAPH_N or len(entry["code"]) != entry["lower"] or not is_code(entry["code"], n, channel):
        return "rejected", "the stored words are not a code of that size"
    bound = None if entry["certificate"] is None else covering_bound(entry["certificate"], n, channel)
    if (None if bound is None else show(bound)) != entry["lp"]:
        return "rejected", "the LP certificate does not give the stored bound"
    if entry["upper"] >= (2**n if bound is None else floor(bound)):
        return "confirmed", "code and LP certificate checked"
    if not search:
        return "skipped", "search not rerun"
    if entry["by"] == "search" and replay_upper(entry, n, channel, steps=STEPS):
        return "confirmed", "code and LP certificate checked, search rerun"
    return "rejected", "nothing supports the upper bound"
