"""Commands about the size of the largest code: bounds and optima."""

from __future__ import annotations

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from codes.errors import InputError
from verify.cli import options as o
from verify.cli.best_codes import BestCodes
from verify.cli.output import counted, emit, progress_bar, say, show_convention, show_witness, table, warn
from verify.cli.outputs import Role
from verify.trusted.results import exit_code

if TYPE_CHECKING:
    from codes.channels.definition import Channel
    from verify.bounds.rows import Bounds
    from verify.engines.sizes.bound import Bound
    from verify.trusted.requirements import Requirements
    from verify.trusted.results import Result


def _standing(row: Bound) -> str:
    if row.violated:
        return "violated"
    return "" if row.trusted else "not relied on"


def _explain_window(requirements: Requirements) -> None:
    """In a window, a distance could also be taken for the Sequence-Levenshtein distance."""
    if not requirements.fixed_window or requirements.distance is None:
        return
    meaning = f"corrects {counted((requirements.distance - 1) // 2, 'edit')}"
    if requirements.detected:
        meaning += f" and detects {requirements.distance // 2}"
    say((f"That is: it {meaning} in a read, which asks at least as much as that Sequence-Levenshtein distance.", "dim"))


def _show_bounds(found: Bounds, requirements: Requirements) -> None:
    from verify.bounds.published import published
    from verify.engines.sizes.numerals import brief

    q = found.channel.q
    say((f"Largest {'binary' if q == 2 else f'{q}-ary'} code of length {found.n} for {requirements}", "bold"))
    _explain_window(requirements)
    rows = []
    for row in sorted(found.bounds, key=lambda row: (row.kind, row.size)):
        bits = row.redundancy(found.n, q)
        rows.append((row.kind, row.name, brief(row.value), "" if bits is None else f"{bits:.2f}", _standing(row)))
    rows += [(method.kind, method.name, "", "", f"skipped: {method.reason}") for method in found.skipped]
    rows.sort(key=lambda row: row[0])
    table(("kind", "bound", "words", "redundancy" if q == 2 else "redundant bits", ""), rows)
    if found.lower == found.upper:
        say(f"optimum: {brief(found.lower)}")
    else:
        say(f"between {brief(found.lower)} and {brief(found.upper)}")
        value = published(found.n, requirements)
        if value and value.optimal:
            say(f"published optimum: {value.size} ({value.source})")


def _show_audit(tables: list[Bounds], results: list[Result], kind: str, requirements: Requirements) -> None:
    from verify.engines.sizes.numerals import brief

    if requirements.fixed_window or requirements.distance or requirements.only:
        say((f"Largest code for {requirements}", "bold"))
        _explain_window(requirements)
    rows = [
        (found.n, brief(found.bounds[-1].value), brief(found.lower), brief(found.upper), result.verdict, result.detail)
        for found, result in zip(tables, results)
    ]
    table(("n", f"claimed {kind}", "lower", "upper", "verdict", ""), rows)
    if refuted := next((result for result in results if result.witness), None):
        say()
        say((f"Witness at n={refuted.params['n']}:", "bold"))
        claimed = tables[results.index(refuted)].bounds[-1].value
        show_witness({**(refuted.witness or {}), "bound": brief(claimed)})
        show_convention(refuted)


def _channel(
    bursts: str | None, distance: int | None, *, model: str, up_to: bool, q: int | None, alphabet: str | None
) -> Channel | None:
    if (bursts is None) == (distance is None):
        raise InputError("give either --bursts, such as edit,edit, or --distance, such as 5")
    if bursts is not None:
        return o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    if model != "free" or up_to:
        raise InputError("--model and --up-to go with --bursts, and not with --distance")
    return None


def bounds(
    n: Annotated[str, Option("--n", help="A length, or a range such as 6..10.")],
    bursts: Annotated[str | None, Option(help=o.BURSTS)] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    budget: Annotated[float, Option(metavar="SECONDS", help="The time for each length.")] = 10.0,
    claim: Annotated[str | None, Option(help='A bound of your own, such as "2**n / (n*(n-1))".')] = None,
    kind: Annotated[str, Option(help="Whether the claim is an upper or a lower bound.")] = "upper",
    save: Annotated[
        str | None, Option("--save", "-o", metavar="FILE", help="Write the best code found, for `code`."), Role.OUTPUT
    ] = None,
    start: Annotated[Path | None, Option(help="Go on from the code in this file."), Role.RESUMED_INPUT] = None,
    fixed_window: o.FixedWindow = False,
    distance: Annotated[int | None, Option(help="A least Levenshtein distance, in place of --bursts.")] = None,
    only: Annotated[
        list[str] | None, Option(metavar="CONDITION", help="Only words that meet this, as for sketch. May be repeated.")
    ] = None,
    as_json: o.AsJson = False,
) -> int:
    """Bracket the size of the largest code, or audit a bound of your own.

    Example: burstcheck bounds --n 9 --bursts 1:0,1:0
    """
    began = time.monotonic()
    from verify.bounds.claimed import audit, read_bound
    from verify.bounds.requests import check_size, requirements_of
    from verify.bounds.table import bracket
    from verify.checking.tasks import parse_numbers
    from verify.running.settings import Settings

    channel = _channel(bursts, distance, model=model, up_to=up_to, q=q, alphabet=alphabet)
    symbols = o.symbols(q, alphabet)
    requirements = requirements_of(channel, fixed_window=fixed_window, distance=distance, only=only, alphabet=symbols)
    lengths = parse_numbers(n, "--n")
    Settings(budget=budget)
    if claim is None and kind != "upper":
        warn(f"--kind {kind} has no effect without --claim")
    for length in lengths:  # refuse before any search
        check_size(length, requirements)
        if claim is not None:
            read_bound(claim, requirements.channel)(length)
    codes = BestCodes(requirements, lengths, save=Path(save) if save else None, start=start)
    tables, results = [], []
    try:
        with progress_bar() as progress:
            for length in lengths:
                seconds = max(budget - (time.monotonic() - began), budget / 10)
                words = codes.start(length)
                with codes.watching(length, seconds, progress) as watcher:
                    if claim is None:
                        found = bracket(length, requirements, budget=seconds, start=words, watcher=watcher)
                    else:
                        result, found = audit(
                            claim, length, requirements, kind=kind, budget=seconds, start=words, watcher=watcher
                        )
                        results.append(result)
                tables.append(found)
                codes.finish(length, found.code)
                began = time.monotonic()
    except KeyboardInterrupt:
        codes.rescue(as_json)
        raise
    if as_json:
        document = tables[0].to_json() if len(tables) == 1 else {"tables": [found.to_json() for found in tables]}
        if results:
            document["results"] = [result.to_json() for result in results]
        emit(document)
    elif results:
        _show_audit(tables, results, kind, requirements)
    else:
        for found in tables:
            _show_bounds(found, requirements)
    return exit_code(result.verdict for result in results) if results else 0


def optima(
    t1: Annotated[int, Option("--t1", help="The longest burst.")] = 3,
    n: Annotated[int, Option("--n", help="The longest word, up to 16.")] = 12,
    out: Annotated[
        Path | None, Option(help="Add the table, codes and LP certificates to this folder."), Role.OUTPUT_FOLDER
    ] = None,
    budget: Annotated[
        float | None, Option(metavar="SECONDS", help="Search this long for each open cell, on all cores.")
    ] = None,
    as_json: o.AsJson = False,
) -> None:
    """Tabulate the largest codes for two free bursts.

    Example: burstcheck optima --t1 2 --n 8
    """
    from verify.evidence.optima import optimum_table, published_credit, published_values
    from verify.report.tables import optima_table

    with progress_bar() as progress:
        entries = optimum_table(longest_burst=t1, longest_word=n, out=out, budget=budget, progress=progress)
    if as_json:
        values = published_values(entries).items()
        others = [{"bursts": bursts, "n": length, **value._asdict()} for (bursts, length), value in values]
        emit({"entries": entries, "published": others})
    else:
        table(*optima_table(entries))
        if credit := published_credit(entries):
            say(credit)
