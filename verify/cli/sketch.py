"""The command about constructions given by congruences: sketch."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from codes.errors import InputError
from verify.cli import options as o
from verify.cli.output import Verbose, run_and_store, show_results, warn
from verify.cli.sketch_finding import find_and_show
from verify.running.settings import DEFAULT_EXAMPLES, user_settings

if TYPE_CHECKING:
    from verify.engines.sketching import Sketched
    from verify.trusted.claim import Length
    from verify.trusted.results import Json, Result

_LENGTHS = "A length, a range such as 7..12, all, or 8.. for all from 8. Default: short lengths, then all."
_DEFAULT_WORK = 10**6
_DEFAULT_ROWS = 6
_FUZZED_LENGTH = 100
_REFUSED = 2


def _default_lengths(prop: Sketched, engine: str | None) -> list[Length]:
    """The longest lengths that are listed at once, and then every length."""
    from verify.engines.exhaustive.sketch_scan import work
    from verify.engines.registry import load_engine

    if engine == "automata":
        return ["all"]
    start = max(prop.least_n, _FUZZED_LENGTH) if engine == "fuzz" else prop.least_n
    admitted = [n for n in range(start, start + 2 * _FUZZED_LENGTH) if prop.admits(n)]
    if engine == "fuzz":
        return [*admitted[:1]] or [start]
    quick: list[Length] = [n for n in admitted if work(n, prop.channel, prop.within) <= _DEFAULT_WORK]
    listed: list[Length] = quick[-_DEFAULT_ROWS:]
    if not listed and not (engine is None and load_engine("automata").supports(prop)):
        listed = [*admitted[:1]] or [start]
    if engine is None:
        return [*listed, "all"]
    return listed


def _is_optional(length: Length, prop: Sketched) -> bool:
    """Whether a default length may be left out without an error. A sketch outside the method is only listed."""
    from verify.engines.registry import load_engine

    return length == "all" and not load_engine("automata").supports(prop)


def _as_row(result: Result, typed: Json) -> Result:
    """Only the length is shown. So say how the result's conditions differ from those that were `typed`."""
    n, detail = result.params["n"], result.detail
    if result.params.get("only") != typed["only"]:
        detail += "; it holds even without --only"
    if result.params.get("where") != typed["where"]:  # about one length alone
        n = result.data["least_n"]
    return replace(result, params={"n": n}, detail=detail)


def sketch(
    bursts: o.Bursts,
    terms: Annotated[list[str] | None, Argument(metavar="TERM...", help='Such as "sum(i*x[i]) mod n+1".')] = None,
    find: Annotated[bool, Option("--find", help="Give no terms: search for the cheapest that can be proved.")] = False,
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
    """Check a construction given by congruences, for every choice of residues. Or find one.

    Example: burstcheck sketch "sum(i*x[i]) mod 2*n-1" "sum(x[i]) mod 4" --bursts 2:1 --n all
    """
    from verify.checking.sketch_lengths import SketchRoute
    from verify.checking.tasks import parse_lengths
    from verify.families.sketch import Sketch
    from verify.trusted.sketch_claim import SEPARATOR

    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    settings = user_settings(budget, examples=examples, seed=seed)
    if find:
        given = {
            "terms": terms,
            "--n": n not in (None, "all"),
            "--where": where,
            "--only": only,
            "--list": list_size != 1,
            "--within": within is not None,
            "--engine": engine not in (None, "automata"),
        }
        if clash := [name for name, value in given.items() if value]:
            raise InputError(f"--find looks for terms that serve all words of every length, so it takes no {clash[0]}")
        return find_and_show(channel, model, settings, out, as_json)
    typed = Sketch(*terms or [], where=where, only=only)
    prop = typed.corrects(channel, list_size=list_size, within=within)
    lengths = _default_lengths(prop, engine) if n is None else parse_lengths(n)
    params = {
        "terms": SEPARATOR.join(map(str, typed.terms)),
        **o.channel_params(channel),
        "where": typed.where and str(typed.where),
        "only": typed.only and str(typed.only),
        "list_size": None if list_size == 1 else list_size,
        "within": within,
    }
    route = SketchRoute(prop, params, model, engine, settings)
    results = run_and_store(partial(route.check, lengths), out)
    if not as_json:
        results = [_as_row(result, params) for result in results]
    left_out = [
        {"model": model, "params": {"n": length}, "reason": str(cause)} for length, cause in route.refused.items()
    ]
    code = show_results(results, as_json, verbose=verbose, left_out=left_out)
    missed = [cause for length, cause in route.refused.items() if n is not None or not _is_optional(length, prop)]
    if missed and not any(result.verdict == "refuted" for result in results):
        warn(missed[0])
        return _REFUSED
    return code
