"""The status of one stored entry in the table of largest codes."""

from fractions import Fraction
from math import floor
from typing import Protocol

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.running.settings import Undecided
from verify.trusted.covering import covering_bound
from verify.trusted.kinds.base import show
from verify.trusted.rechecking.confirm import NeedsSearch
from verify.trusted.rechecking.status import NOT_RERUN
from verify.trusted.replay import is_code
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json
from verify.trusted.shapes import Either, Figure, Invalid, ListOf, Number, OneOf, Text, Word, demand, validate
from verify.trusted.upper_bounds import (
    CLOSED_FORM,
    DELSARTE,
    DERIVATION_SHAPE,
    INCLUDED,
    SHORTER,
    basis_of,
    is_certified,
)

LONGEST_WORD = 16
_MOST_PLAIN_PATTERNS = 150_000
"""A certificate over more is checked on the compiled balls."""


class OptimumEngines(Protocol):
    """What an upper bound may rest on, besides the plain definition."""

    def compiled_bound(self, certificate: Json, n: int, channel: Channel) -> Fraction | None:
        """What `covering_bound` gives, on the exhaustive engine's balls."""

    def closed_form(self, n: int, channel: Channel) -> int:
        """The least upper bound that a closed form gives."""

    def check_largest(self, entry: Json, channel: Channel) -> None:
        """Raise `Invalid` if the exact search finds a larger code. May raise `NeedsSearch` or `Undecided`."""


def entry_channel(entry: Json) -> Channel:
    """The channel of an entry that has the right shape. Raises `Invalid` for any other."""
    shape = {
        "bursts": Text(),
        "model": OneOf("free"),
        "n": Number(1, LONGEST_WORD),
        "lower": Number(1),
        "lp": Either(OneOf(None), Figure()),
        **DERIVATION_SHAPE,
        "upper": Number(1),
        "code": ListOf(Word(None)),
    }
    validate(entry, shape)
    try:
        channel = Channel.parse(entry["bursts"])
    except InputError as problem:
        raise Invalid(f"bursts: {problem}") from None
    two_equal_bursts = channel.plain and len(channel.errors) == 2 and len(channel.alternatives) == 1
    demand(two_equal_bursts and channel.spec == entry["bursts"], "the table is about two equal bursts")
    demand(2 * channel.longest <= entry["n"], "the bursts do not fit the length")
    basis_of(entry, entry["n"], Requirements(channel))
    return channel


def _check_figures(entry: Json, channel: Channel, engines: OptimumEngines) -> str:
    """Recompute every figure that needs no search, and say how. Raises `Invalid` if one differs."""
    n, code = entry["n"], entry["code"]
    demand(len(code) == entry["lower"] and is_code(code, n, channel), "the stored words are not a code of that size")
    if entry["by"] in (DELSARTE, INCLUDED, SHORTER):
        demand(entry["lp"] is None, "no LP certificate gives the stored bound")
        demand(is_certified(basis_of(entry, n, Requirements(channel))), "its certificate does not prove the bound")
        return "code and certificate checked"
    lp, checked = None, "code checked"
    if entry["certificate"] is not None:
        plainly = 2**n * pattern_count(n, channel) <= _MOST_PLAIN_PATTERNS
        lp = (covering_bound if plainly else engines.compiled_bound)(entry["certificate"], n, channel)
        demand(lp is not None, "the LP certificate proves no bound")
        checked = "code and LP certificate checked" if plainly else "code checked, LP certificate on compiled balls"
    demand(entry["lp"] == (None if lp is None else show(lp)), "the LP certificate does not give the stored bound")
    unsearched = ("counting", 2**n) if lp is None else ("lp", floor(lp))
    if entry["by"] == CLOSED_FORM:
        demand(entry["upper"] == engines.closed_form(n, channel), "no closed form gives that bound")
        return f"{checked}, closed form recomputed"
    if entry["by"] == "search":
        demand(entry["lower"] == entry["upper"] < unsearched[1], "nothing supports the upper bound")
    else:
        demand((entry["by"], entry["upper"]) == unsearched, "nothing supports the upper bound")
    return checked


def judge_entry(entry: Json, engines: OptimumEngines) -> tuple[str, str]:
    """The status, and how it was reached. An entry that is malformed is rejected."""
    try:
        channel = entry_channel(entry)
        checked = _check_figures(entry, channel, engines)
        if entry["by"] != "search":
            return "confirmed", checked
        engines.check_largest(entry, channel)
    except (Invalid, LimitError) as problem:  # no entry that we write is past a limit
        return "rejected", str(problem)
    except Undecided as reason:
        return "undecided", str(reason)
    except NeedsSearch:
        return "skipped", NOT_RERUN
    return "confirmed", f"{checked}, search rerun"
