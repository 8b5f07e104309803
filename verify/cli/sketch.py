"""The command about constructions given by congruences: sketch."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.output import Verbose, run_and_store, show_results
from verify.running.settings import DEFAULT_EXAMPLES, user_settings

if TYPE_CHECKING:
    from verify.engines.sketching import Sketched
    from verify.trusted.claim import Length
    from verify.trusted.results import Result

_LENGTHS = "A length, a range such as 7..12, all, or 8.. for all from 8. Default: short lengths, then all."
_DEFAULT_WORK = 10**6
_DEFAULT_ROWS = 6
_FUZZED_LENGTH = 100


def _default_lengths(prop: Sketched, engine: str | None) -> list[Length]:
    """The longest lengths that are listed at once, and every length if the method takes the sketch."""
    from verify.engines.exhaustive.sketch_scan import work
    from verify.engines.registry import load_engine

    if engine == "automata":
        return ["all"]
    start = max(prop.least_n, _FUZZED_LENGTH) if engine == "fuzz" else prop.least_n
    admitted = [n for n in range(start, start + 2 * _FUZZED_LENGTH) if prop.admits(n)]
    if engine == "fuzz":
        return [*admitted[:1]] or [start]
    quick: list[Length] = [n for n in admitted if work(n, prop.channel, prop.within) <= _DEFAULT_WORK]
    if engine is None and load_engine("automata").supports(prop):
        return [*quick[-_DEFAULT_ROWS:], "all"]
    return quick[-_DEFAULT_ROWS:] or [*admitted[:1]] or [start]


def _as_row(result: Result, where: object) -> Result:
    """Only the length is shown. A result whose condition is not the user's `where` is about one length alone."""
    if result.params.get("where") == where:
        return replace(result, params={"n": result.params["n"]})
    detail = result.detail.removesuffix("; none shorter do")
    return replace(result, params={"n": result.data["least_n"]}, detail=detail)


def sketch(
    terms: Annotated[list[str], Argument(metavar="TERM...", help='Terms such as "sum(i*x[i]) mod n+1".')],
    bursts: o.Bursts,
    n: Annotated[str | None, Option("--n", help=_LENGTHS)] = None,
    where: Annotated[str | None, Option(help='Only lengths that meet this, such as "n % 2 == 0".')] = None,
    only: Annotated[str | None, Option(help='Only words that meet this, such as "r <= n//2".')] = None,
    list_size: Annotated[int, Option("--list", metavar="L", help="Claim at most L candidates per received word.")] = 1,
    within: Annotated[int | None, Option(metavar="P", help="The errors lie in P known consecutive positions.")] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    engine: o.Engine = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Check a construction given by congruences, for every choice of residues.

    Example: burstcheck sketch "sum(i*x[i]) mod 2*n-1" "sum(x[i]) mod 4" --bursts 2:1 --n all
    """
    from verify.checking.sketch_lengths import check_sketch
    from verify.checking.tasks import parse_lengths
    from verify.families.sketch import Sketch
    from verify.trusted.sketch_claim import SEPARATOR

    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    typed = Sketch(*terms, where=where, only=only)
    prop = typed.corrects(channel, list_size=list_size, within=within)
    lengths = _default_lengths(prop, engine) if n is None else parse_lengths(n)
    for length in lengths:
        if length != "all":  # name the modulus, if that is what rules a length out
            prop.check_length(int(str(length).rstrip(".")))
    params = {
        "terms": SEPARATOR.join(map(str, typed.terms)),
        **o.channel_params(channel),
        "where": typed.where and str(typed.where),
        "only": typed.only and str(typed.only),
        "list_size": None if list_size == 1 else list_size,
        "within": within,
    }
    settings = user_settings(budget, examples=examples, seed=seed)
    results = run_and_store(partial(check_sketch, params, lengths, model, engine, settings), out)
    if not as_json:
        results = [_as_row(result, params["where"]) for result in results]
    return show_results(results, as_json, verbose=verbose)
