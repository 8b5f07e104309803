"""The paper as the rest of burstcheck sees it. Its claims and plots are imported when they are asked for."""

from collections.abc import Iterator, Sequence
from importlib import import_module

from codes.channels.definition import Channel
from verify.papers.liu_duman import formulas
from verify.papers.paper import KnownCode, Paper, Plot, PrintedBound
from verify.trusted.claim import Claim
from verify.trusted.formula import Formula
from verify.trusted.results import Json, Result

_MODULES = (
    "regularity",
    "equivalence",
    "sizes",
    "linear_codes",
    "neighbours",
    "compression",
    "substitution",
    "row_bursts",
    "sliding",
    "locating",
    "construction",
    "straddling",
    "complexity",
    "corollaries",
)
_ORDER = (
    "lem1", "lem2", "obs1", "thm1", "thm2", "cor1", "thm3", "eq9", "thm4", "cor2", "rem1", "rem2", "lem3", "lem4",
    "thm5", "cor3", "lem5", "lem6", "lem7", "thm6", "rem3", "obs2", "example1", "lem8", "lem9", "lem10", "obs3",
    "thm7", "thm8", "lem11", "table2", "rem4",
)  # fmt: skip
_MEET_EMPTY_BALLS = ("thm1", "thm2", "cor1", "eq9", "thm4", "obs2")
_LONGEST_LISTED_CODE = 12


def _claims() -> list[Claim]:
    """In the paper's order, each statement before its variants."""
    claims = [claim for name in _MODULES for claim in import_module(f"{__package__}.{name}").CLAIMS]
    return sorted(claims, key=lambda claim: (_ORDER.index(claim.id.split(".")[0]), "." in claim.id))


def _outside_range(claim: str, params: Json) -> str | None:
    t1, t2 = params.get("t1"), params.get("t2")
    if 0 in (t1, t2):
        return "it keeps to t1, t2 >= 1"
    if claim == "cor1" and isinstance(t1, int) and isinstance(t2, int) and t1 < t2:
        return "it states this for t1 >= t2"
    if claim in ("lem2", "lem8") and "window" in params:
        return "its count is for a window of 7 log n"
    return None


def _convincing(claim: str, params: Json) -> bool:
    """At the paper's own window, in a word longer than its bursts, and with bursts that leave no ball empty."""
    if "window" in params:
        return False
    if "t1" not in params:
        return True
    t1, t2 = params["t1"], params["t2"]
    if claim in _MEET_EMPTY_BALLS and min(t1, t2) < 2:
        return False
    return params["n"] > params.get("m", 2) * (t1 + t2)


def _plots(results: Sequence[Result], optima: Sequence[Json]) -> list[Plot]:
    from verify.papers.liu_duman.plots import make_plots

    return make_plots(results, optima)


def _in_scope(channel: Channel) -> bool:
    return channel.plain and channel.alphabet == "01"


def _printed_bounds(n: int, channel: Channel) -> Iterator[PrintedBound]:
    if not _in_scope(channel):
        return
    t1, t2 = channel.bursts[0]
    if channel.bursts == ((t1, t2), (t1, t2)) and n > 2 * max(t1, t2):
        yield PrintedBound("Theorem 3 as printed", "lower", Formula(formulas.printed_lower(t1, t2))(n))
        yield PrintedBound("Theorem 4 as printed", "upper", Formula(formulas.printed_upper(t1, t2))(n))


def _codes(n: int, channel: Channel, listed: bool) -> Iterator[KnownCode]:
    from verify.papers.liu_duman.corollaries import sharp_codes

    yield from sharp_codes(n, channel)
    if listed and n <= _LONGEST_LISTED_CODE and _in_scope(channel):
        from verify.papers.liu_duman.least_modulus import least_modulus_codes

        words = max(map(list, least_modulus_codes(channel, n).classes()), key=len)
        yield KnownCode("Construction 1, least modulus", len(words), True, words)


PAPER = Paper(
    name="liu-duman",
    title="A machine check of the two-burst codes of Liu and Duman",
    introduction=(
        "The subject is Y. Liu and T. M. Duman, “Error-Correcting Codes for Two Bursts of t1-Deletion-t2-Insertion "
        "with Reduced Complexity”. Statements are given in our own words.",
        "A burst t1:t2 replaces t1 consecutive symbols by t2. As printed, the paper requires the first and last "
        "inserted symbols to differ from the deleted ones (strict), or the first alone (leading). With free bursts "
        "they are arbitrary. Each claim is checked both ways.",
    ),
    load_claims=_claims,
    outside_range=_outside_range,
    convincing=_convincing,
    repairs={"eq9": "eq9.exact", "rem1": "eq9.exact", "thm4": "thm4.exact", "obs2": "obs2.shorter"},
    disproofs={"thm1": "thm1.family", "thm2": "thm1.family", "thm7": "thm7.family"},
    provisos={"thm7": "with some h"},
    parts=("thm4.linear", "obs2.columns", "thm7.blocks"),
    misworded=("obs2",),
    narrowed=dict.fromkeys(["lem9", "lem9.repaired"], "where the bursts end; only their starts are located"),
    plots=_plots,
    plotted_optima=[(n, Channel([(2, 1)] * 2)) for n in range(5, 11)],
    printed_bounds=_printed_bounds,
    codes=_codes,
)
