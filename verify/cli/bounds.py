"""Commands about the size of the largest code: bounds and optima."""

from __future__ import annotations

import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from verify.cli import options as o
from verify.cli.best_codes import BestCodes
from verify.cli.output import emit, progress_bar, say, show_convention, show_witness, table
from verify.cli.outputs import Role
from verify.trusted.results import as_read, exit_code

if TYPE_CHECKING:
    from verify.bounds.rows import Bounds
    from verify.engines.sizes.bound import Bound
    from verify.trusted.results import Result


def _standing(row: Bound) -> str:
    if row.violated:
        return "violated"
    return "" if row.trusted else "not relied on"


def _show_bounds(found: Bounds) -> None:
    from verify.bounds.numerals import brief
    from verify.bounds.published import published

    q = found.channel.q
    errors = as_read(found.channel, found.fixed_window)
    say((f"Largest {'binary' if q == 2 else f'{q}-ary'} code of length {found.n} for {errors}", "bold"))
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
        value = None if found.fixed_window else published(found.n, found.channel)
        if value and value.optimal:
            say(f"published optimum: {value.size} ({value.source})")


def _show_audit(tables: list[Bounds], results: list[Result], kind: str) -> None:
    from verify.bounds.numerals import brief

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


def bounds(
    n: Annotated[str, Option("--n", help="A length, or a range such as 6..10.")],
    bursts: o.Bursts,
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
    as_json: o.AsJson = False,
) -> int:
    """Bracket the size of the largest code, or audit a bound of your own.

    Example: burstcheck bounds --n 9 --bursts 1:0,1:0
    """
    began = time.monotonic()
    from verify.bounds.table import audit_bound, check_size, find_bounds, read_bound
    from verify.checking.tasks import parse_numbers
    from verify.running.settings import Settings

    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    lengths = parse_numbers(n, "--n")
    Settings(budget=budget)
    for length in lengths:  # refuse before any search
        check_size(length, channel)
        if claim is not None:
            read_bound(claim, channel)(length)
    codes = BestCodes(channel, lengths, save=Path(save) if save else None, start=start, fixed_window=fixed_window)
    tables, results = [], []
    try:
        with progress_bar() as progress:
            for length in lengths:
                seconds = max(budget - (time.monotonic() - began), budget / 10)
                words = codes.start(length)
                with codes.watching(length, seconds, progress) as watcher:
                    if claim is None:
                        found = find_bounds(
                            length, channel, budget=seconds, start=words, watcher=watcher, fixed_window=fixed_window
                        )
                    else:
                        result, found = audit_bound(
                            claim,
                            length,
                            channel,
                            kind=kind,
                            budget=seconds,
                            start=words,
                            watcher=watcher,
                            fixed_window=fixed_window,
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
        _show_audit(tables, results, kind)
    else:
        for found in tables:
            _show_bounds(found)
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
