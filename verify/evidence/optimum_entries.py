"""One entry of the table of largest codes: how it is made, and how it is rechecked.

A recheck never looks for a code. Only an upper bound that rests on the exact search needs that search again,
and it starts from the stored code.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from math import floor
from random import Random

import numpy as np

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.engines.exhaustive.covering import weigh
from verify.engines.exhaustive.optimum import find_optimum
from verify.engines.exhaustive.packed import TablePacked
from verify.engines.exhaustive.search.balls import list_all_balls
from verify.engines.exhaustive.search.effort import Best, Effort, Spent, run_together
from verify.engines.exhaustive.search.exact import check_exact, prove_largest
from verify.engines.sizes.known import known_bracket
from verify.trusted.covering import covering_bound, covering_shape
from verify.trusted.kinds.base import show
from verify.trusted.kinds.code_size import CLOSED_FORM
from verify.trusted.replay import is_code
from verify.trusted.results import Json
from verify.trusted.shapes import Either, Figure, Invalid, ListOf, Number, OneOf, Record, Text, Word, demand, validate

LONGEST_WORD = 16
STEPS = 2 * 10**9
"""The work to find an entry's code, some seconds. A count, unlike a time, does not depend on the machine."""
PROOF_STEPS = 2 * 10**9
"""The work to show that no code is larger."""
_RERUN_STEPS = 2 * 10**10
"""Twice what any release has given to such a proof."""
_LONGEST_ALWAYS_CERTIFIED = 12
"""Past this length, sphere packing stands in for a certificate that says no more."""
_MOST_PLAIN_PATTERNS = 150_000
"""A certificate over more is checked on the compiled balls."""
_MOST_WEIGHT = 2**31


def optimum_entry(
    n: int, channel: Channel, start: Sequence[str] = (), *, prove: bool = True, budget: float | None = None
) -> Json:
    """Without `prove` no exact search is tried. With a `budget` in seconds, all cores search, and runs differ."""
    packs = n > _LONGEST_ALWAYS_CERTIFIED and all(burst.t2 for burst in channel.alternatives)
    known_upper = known_bracket(n, channel).upper.size if packs else None
    proof_steps = PROOF_STEPS if prove else 0
    search = partial(find_optimum, n, channel, known_upper=known_upper, starts=[start], proof_steps=proof_steps)
    if budget is None:
        best = search(Effort(steps=STEPS), threads=1)
    else:
        best = search(Effort(budget), seed=Random().getrandbits(64))
    if known_upper is not None:
        best.lp = best.certificate = None
        if best.by != "search":
            best.upper, best.by = known_upper, CLOSED_FORM
    sizes = {"lower": len(best.code), "lp": None if best.lp is None else show(best.lp)}
    return {"bursts": channel.spec, "model": channel.model, "n": n, **sizes, **best.cover(), "code": best.code}


def _entry_channel(entry: Json) -> Channel:
    """The channel of an entry that has the right shape. Raises `Invalid` for any other."""
    any_binary_channel = Channel([(1, 0)])
    shape = {
        "bursts": Text(),
        "model": OneOf("free"),
        "n": Number(1, LONGEST_WORD),
        "lower": Number(1),
        "lp": Either(OneOf(None), Figure()),
        "upper": Number(1),
        "by": OneOf("counting", "lp", "search", CLOSED_FORM),
        "certificate": Either(OneOf(None), Record(covering_shape(any_binary_channel))),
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
    return channel


def _compiled_bound(certificate: Json, n: int, channel: Channel) -> Fraction | None:
    """What `covering_bound` gives, a hundred times faster."""
    packed = TablePacked(channel, n, undo=False)
    balls = list_all_balls(packed, Effort())
    weights = [
        certificate["weights"].get(word, certificate["default"]) for word in packed.received_texts(balls.received)
    ]
    demand(max(weights) <= _MOST_WEIGHT, "the LP certificate has a weight that is too large")
    cover = weigh(balls, np.array(weights, np.int64))
    return None if cover is None else cover.bound


def _check_figures(entry: Json, channel: Channel) -> str:
    """Recompute every figure that needs no search, and say how. Raises `Invalid` if one differs."""
    n, code = entry["n"], entry["code"]
    demand(len(code) == entry["lower"] and is_code(code, n, channel), "the stored words are not a code of that size")
    lp, checked = None, "code checked"
    if entry["certificate"] is not None:
        plainly = 2**n * pattern_count(n, channel) <= _MOST_PLAIN_PATTERNS
        lp = (covering_bound if plainly else _compiled_bound)(entry["certificate"], n, channel)
        demand(lp is not None, "the LP certificate proves no bound")
        checked = "code and LP certificate checked" if plainly else "code checked, LP certificate on compiled balls"
    demand(entry["lp"] == (None if lp is None else show(lp)), "the LP certificate does not give the stored bound")
    unsearched = ("counting", 2**n) if lp is None else ("lp", floor(lp))
    if entry["by"] == CLOSED_FORM:
        demand(lp is None and entry["upper"] == known_bracket(n, channel).upper.size, "no closed form gives that bound")
        return f"{checked}, closed form recomputed"
    if entry["by"] == "search":
        demand(entry["lower"] == entry["upper"] < unsearched[1], "nothing supports the upper bound")
    else:
        demand((entry["by"], entry["upper"]) == unsearched, "nothing supports the upper bound")
    return checked


def _check_largest(entry: Json, channel: Channel) -> None:
    """Raises `Invalid` if some code is larger, and `Spent` after far more steps than any entry was given."""
    packed = TablePacked(channel, entry["n"], undo=False)
    check_exact(packed.word_count)
    best = Best(lambda size: demand(size == entry["upper"], "the exact search finds a larger code"))
    best.offer(packed.numbers(entry["code"]))
    effort = Effort(steps=_RERUN_STEPS)
    finished: list[bool] = []

    def prove() -> None:
        prove_largest(packed, list_all_balls(packed, effort), best, effort)
        finished.append(True)

    run_together([prove], effort)
    if not finished:
        raise Spent


def recheck_entry(entry: Json, search: bool) -> tuple[str, str]:
    """The status of one stored entry, and how it was reached. An entry that is malformed is rejected."""
    try:
        channel = _entry_channel(entry)
        checked = _check_figures(entry, channel)
        if entry["by"] != "search":
            return "confirmed", checked
        if not search:
            return "skipped", "search not rerun"
        _check_largest(entry, channel)
    except (Invalid, LimitError) as problem:  # no entry that we write is past a limit
        return "rejected", str(problem)
    except Spent:
        return "undecided", "the exact search did not finish"
    return "confirmed", f"{checked}, search rerun"
