"""The command that counts or lists a ball, or audits a formula for its size."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from typer import Argument, Option

from codes import Channel, InputError, LimitError
from codes import ball as plain_ball
from codes.channels.automaton import layout
from codes.channels.counting import pattern_count
from codes.channels.definition import check_word
from codes.channels.subsets import count_ball
from verify.cli import options as o
from verify.cli.output import Verbose, by_length, counted, emit, run_and_store, show_results
from verify.running.settings import DEFAULT_EXAMPLES, Settings, user_settings

_MAX_LISTED_SYMBOLS = 2 * 10**8
_MAX_COUNTED_N = 100_000
_MAX_COUNTED_INSERTIONS = 200
_MAX_STEPS_A_SYMBOL = 10**6
_LISTED_UNASKED = 10_000
_SYMBOLS_TO_KEEP_A_WORD = 50


def _count(word: str, channel: Channel, settings: Settings) -> int | None:
    """None if the budget ran out. A given budget takes the place of the limit on steps."""
    if not settings.bounds_scans:
        return count_ball(word, layout(channel), channel.alphabet, most_steps=_MAX_STEPS_A_SYMBOL)
    from codes.running.budget import Budget
    from codes.running.interrupting import OutOfTime, run_within

    try:
        return run_within(Budget(settings.budget), lambda: count_ball(word, layout(channel), channel.alphabet))
    except OutOfTime:
        return None


def _show_ball(word: str, channel: Channel, settings: Settings, *, listed: bool, as_json: bool) -> int:
    check_word(word, channel.alphabet)
    channel.check_length(len(word))
    inserted = sum(max(burst.t2 for burst in error) for error in channel.errors)
    if len(word) > _MAX_COUNTED_N or inserted > _MAX_COUNTED_INSERTIONS:
        raise LimitError(f"ball takes up to {_MAX_COUNTED_N} symbols and {_MAX_COUNTED_INSERTIONS} inserted ones")
    patterns = pattern_count(len(word), channel)
    if listed and patterns * (len(word) + inserted + _SYMBOLS_TO_KEEP_A_WORD) > _MAX_LISTED_SYMBOLS:
        raise LimitError(
            f"listing this ball passes the limit of {_MAX_LISTED_SYMBOLS:.0e} symbols; drop --list to count it"
        )
    words = None
    if listed or (as_json and patterns <= _LISTED_UNASKED):
        words = sorted(plain_ball(word, channel))
    size = _count(word, channel, settings) if words is None else len(words)
    if as_json:
        emit({"size": size, "words": words})
    elif size is None:
        print(f"unknown: the count did not finish in {settings.budget:g} s; raise --budget")
    else:
        print(*(words or ()), f"{counted(size, 'word')} in the ball of {channel}", sep="\n")
    return 3 if size is None else 0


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
    claim: Annotated[str | None, Option(help="With --n: a formula for the size, in n, q and the runs r.")] = None,
    kind: Annotated[
        str, Option(help="The formula is exact, an upper or lower bound, or the max over words.")
    ] = "exact",
    engine: o.Engine = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Count or list what a channel can make of a word, or audit a formula for that count.

    Example: burstcheck ball 0110100 --bursts 2:1,2:1 --list

    Example: burstcheck ball --bursts del --n 4..12 --claim r
    """
    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    if reverse:
        channel = channel.inverse()
    if word is not None and n is None and claim is None:
        if kind != "exact" or engine is not None or out:
            raise InputError("--kind, --engine and --out are for auditing a formula; give --n and --claim, not WORD")
        return _show_ball(word, channel, user_settings(budget), listed=listed, as_json=as_json)
    if word is not None or listed or n is None or claim is None:
        raise InputError("give a WORD to count or list its ball, or else --n and --claim to audit a formula")

    from verify.checking.run import check
    from verify.trusted.formula_claims import BALL

    params = {**o.channel_params(channel), "formula": claim, "kind": kind}
    checks = partial(check, BALL, n=n, model=model, engine=engine, budget=budget, examples=examples, seed=seed)
    results = run_and_store(partial(checks, **params), out)
    return show_results(results if as_json else by_length(results), as_json, verbose=verbose)
