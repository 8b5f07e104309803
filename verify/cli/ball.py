"""The command that counts or lists a ball, or audits a formula for its size."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from typer import Argument, Option

from codes import Channel, InputError, LimitError
from codes import ball as plain_ball
from codes.channels.automaton import layout
from codes.channels.counting import listing_steps, source_count
from codes.channels.definition import check_word, reverse_ball
from codes.channels.subsets import count_ball
from verify.cli import options as o
from verify.cli.output import EXIT_UNDECIDED, Verbose, by_length, counted, emit, run_and_store, show_results
from verify.running.settings import DEFAULT_EXAMPLES, Settings, user_settings
from verify.trusted.results import as_read

_MAX_LISTED_SYMBOLS = 2 * 10**8
_MAX_COUNTED_N = 100_000
_MAX_COUNTED_INSERTIONS = 200
_MAX_STEPS_A_SYMBOL = 10**6
_LISTED_UNASKED = 10_000
_SYMBOLS_TO_KEEP_A_WORD = 50


def _count(word: str, channel: Channel, settings: Settings, fixed_window: bool) -> int | None:
    """None if the budget ran out. A given budget takes the place of the limit on steps."""
    count = partial(count_ball, word, alphabet=channel.alphabet, fixed_window=fixed_window)
    if not settings.bounds_scans:
        return count(layout(channel), most_steps=_MAX_STEPS_A_SYMBOL)
    from codes.running.budget import Budget
    from codes.running.interrupting import OutOfTime, run_within

    try:
        return run_within(Budget(settings.budget), lambda: count(layout(channel)))
    except OutOfTime:
        return None


def _most_inserted(channel: Channel) -> int:
    return sum(max(burst.t2 for burst in error) for error in channel.errors)


def _check_word(word: str, channel: Channel) -> None:
    check_word(word, channel.alphabet)
    channel.check_length(len(word))
    if len(word) > _MAX_COUNTED_N or _most_inserted(channel) > _MAX_COUNTED_INSERTIONS:
        raise LimitError(f"ball takes up to {_MAX_COUNTED_N} symbols and {_MAX_COUNTED_INSERTIONS} inserted ones")


def _check_listing(word: str, channel: Channel, steps: int, advice: str) -> None:
    if steps * (len(word) + _most_inserted(channel) + _SYMBOLS_TO_KEEP_A_WORD) > _MAX_LISTED_SYMBOLS:
        raise LimitError(f"listing this ball passes the limit of {_MAX_LISTED_SYMBOLS:.0e} symbols; {advice}")


def _show_ball(
    word: str, channel: Channel, settings: Settings, *, listed: bool, fixed_window: bool, as_json: bool
) -> int:
    _check_word(word, channel)
    steps = listing_steps(len(word), channel, fixed_window=fixed_window)
    if listed:
        _check_listing(word, channel, steps, "drop --list to count it")
    words = None
    if listed or (as_json and steps <= _LISTED_UNASKED):
        words = sorted(plain_ball(word, channel, fixed_window=fixed_window))
    size = _count(word, channel, settings, fixed_window) if words is None else len(words)
    if as_json:
        emit({"size": size, "words": words})
    elif size is None:
        print(f"unknown: the count did not finish in {settings.budget:g} s; raise --budget")
    else:
        print(*(words or ()), f"{counted(size, 'word')} in the ball of {as_read(channel, fixed_window)}", sep="\n")
    return EXIT_UNDECIDED if size is None else 0


def _show_sources(read: str, channel: Channel, *, listed: bool, as_json: bool) -> int:
    """The reverse ball in a fixed window. It is the ball of no channel, so it is counted by listing it."""
    _check_word(read, channel)
    _check_listing(read, channel, source_count(len(read), channel), "use a shorter read or fewer errors")
    words = sorted(reverse_ball(read, channel, fixed_window=True))
    if as_json:
        emit({"size": len(words), "words": words})
    else:
        summary = f"{counted(len(words), 'word')} in the reverse ball of {as_read(channel, fixed_window=True)}"
        print(*(words if listed else ()), summary, sep="\n")
    return 0


def ball(
    bursts: o.Bursts,
    word: Annotated[str | None, Argument(help="A word, such as 0110100.")] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    listed: Annotated[bool, Option("--list", help="Print the words.")] = False,
    reverse: Annotated[bool, Option("--reverse", help="The words that can become WORD instead.")] = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    n: Annotated[str | None, Option("--n", help=f"In place of WORD, every word of these lengths. {o.LENGTHS}")] = None,
    claim: Annotated[str | None, Option(help="With --n: a formula for the size, in n, q, r and x[i].")] = None,
    kind: Annotated[
        str, Option(help="The formula is exact, an upper or lower bound, or the max over words.")
    ] = "exact",
    engine: o.Engine = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    fixed_window: o.FixedWindow = False,
    as_json: o.AsJson = False,
) -> int:
    """Count or list what a channel can make of a word, or audit a formula for that count.

    Example: burstcheck ball 0110100 --bursts 2:1,2:1 --list

    Example: burstcheck ball --bursts del --n 4..12 --claim r
    """
    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    if reverse and not fixed_window:
        channel = channel.inverse()
    if word is not None and n is None and claim is None:
        if kind != "exact" or engine is not None or out:
            raise InputError("--kind, --engine and --out are for auditing a formula; give --n and --claim, not WORD")
        settings = user_settings(budget)
        if reverse and fixed_window:
            return _show_sources(word, channel, listed=listed, as_json=as_json)
        return _show_ball(word, channel, settings, listed=listed, fixed_window=fixed_window, as_json=as_json)
    if word is not None or listed or n is None or claim is None:
        raise InputError("give a WORD to count or list its ball, or else --n and --claim to audit a formula")
    if reverse and fixed_window:
        raise InputError("--claim cannot audit reverse balls in a fixed window; give a WORD, or drop --reverse")

    from verify.checking.run import check
    from verify.trusted.formula_claims import BALL

    params = {**o.channel_params(channel), "formula": claim, "kind": kind, "fixed_window": fixed_window or None}
    checks = partial(check, BALL, n=n, model=model, engine=engine, budget=budget, examples=examples, seed=seed)
    results = run_and_store(partial(checks, **params), out)
    return show_results(results if as_json else by_length(results), as_json, verbose=verbose)
