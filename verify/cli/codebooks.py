"""Commands about codes and their sizes: code, bounds, optima."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from codes import Channel, InputError
from codes.atomic import write_text
from verify.cli import options as o
from verify.cli.output import emit, progress_bar, say, show_witness, styled, table
from verify.trusted.results import channel_from, exit_code

if TYPE_CHECKING:
    from verify.bounds.table import Bounds
    from verify.codebook.check import CodeResult

_NOTES_SHOWN = 8


def _introduce(result: CodeResult) -> None:
    size = f"{result.size} word{'s' * (result.size != 1)}"
    if result.redundancy is not None:
        unit = "bits" if len(result.alphabet) == 2 else "symbols"
        size += f" of length {result.n} over {result.alphabet}, redundancy {result.redundancy:.2f} {unit}"
    say((f"[{result.group}] " if result.group else "", "bold"), size)
    hidden = len(result.notes) - _NOTES_SHOWN
    for note in result.notes[:_NOTES_SHOWN] + [f"{hidden} more notes are in --json"] * (hidden > 0):
        say((f"  note: {note}", "dim"))


def code(
    file: Annotated[str, Argument(help="Text, CSV, xlsx, FASTA, JSON, Python or .npy; - for standard input.")],
    bursts: Annotated[str | None, Option(help="Such as 1:0,1:0. Default: try many channels.")] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    column: Annotated[str | None, Option(help="The column of words, by heading or number.")] = None,
    group: Annotated[str | None, Option(help="Check only this section, sheet or list.")] = None,
    alphabet: Annotated[str | None, Option(help="The symbols, such as ACGT. Default: inferred.")] = None,
    as_json: o.AsJson = False,
) -> int:
    """Decide whether a list of words corrects a channel.

    Example: burstcheck code barcodes.csv --bursts 1:0,1:0
    """
    from verify.codebook.check import check_code, profile_code
    from verify.codebook.reading import read_codebooks

    channel = Channel.parse("1:0" if bursts is None else bursts, model=model, up_to=up_to)
    books = read_codebooks(file, column=column, group=group, alphabet=alphabet)
    groups = [
        profile_code(book, model=model, up_to=up_to) if bursts is None else [check_code(book, channel)]
        for book in books
    ]
    firsts = [results[0] for results in groups]
    status = exit_code(r.verdict for r in firsts) if bursts is not None else 3 if any(r.size < 2 for r in firsts) else 0
    if as_json:
        worst = min(
            firsts, key=lambda result: ("refuted", "unknown", "vacuous", "holds").index(result.verdict)
        ).to_json()
        results = [result.to_json() for results in groups for result in results]
        brief = {key: worst[key] for key in ("size", "n", "alphabet", "redundancy", "notes")}
        emit({**(worst if bursts is not None else {"verdict": None, "witness": None, **brief}), "results": results})
        return status
    for first, *others in groups:
        _introduce(first)
        if bursts is None and first.size > 1:
            table(
                ("bursts", "verdict", ""),
                [(channel_from(r.channel).spec, r.verdict, r.detail) for r in (first, *others)],
            )
        else:
            say(styled(first.verdict), f": {first.detail}")
            show_witness(first.witness)
    return status


def _show_bounds(found: Bounds) -> None:
    from verify.bounds.numerals import brief

    say((f"Largest binary code of length {found.n} for {found.channel}", "bold"))
    rows = [
        (
            row.kind,
            row.name,
            brief(row.value),
            "" if (bits := row.redundancy(found.n)) is None else f"{bits:.2f}",
            "violated" if row.violated else "" if row.trusted else "not relied on",
        )
        for row in sorted(found.bounds, key=lambda row: (row.kind, row.size))
    ]
    table(("kind", "bound", "words", "redundancy", ""), rows)
    say(
        f"optimum: {brief(found.lower)}"
        if found.lower == found.upper
        else f"between {brief(found.lower)} and {brief(found.upper)}"
    )


def bounds(
    n: Annotated[str, Option("--n", help="A length, or a range such as 6..10.")],
    bursts: o.Bursts,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    budget: Annotated[float, Option(metavar="SECONDS", help="Search time for each length.")] = 10.0,
    claim: Annotated[str | None, Option(help='A bound of your own, such as "2**n / (n*(n-1))".')] = None,
    kind: Annotated[str, Option(help="Whether the claim is an upper or a lower bound.")] = "upper",
    save: Annotated[Path | None, Option("--save", "-o", help="Write the best code found, for `code`.")] = None,
    as_json: o.AsJson = False,
) -> int:
    """Bracket the size of the largest code, or audit a bound of your own.

    Example: burstcheck bounds --n 9 --bursts 1:0,1:0
    """
    from verify.bounds.numerals import brief
    from verify.bounds.table import MAX_GRAPH_N, audit_bound, check_size, find_bounds, searchable
    from verify.checking.tasks import parse_numbers
    from verify.trusted.formula import Formula

    channel, lengths = Channel.parse(bursts, model=model, up_to=up_to), parse_numbers(n, "--n")
    for length in lengths:  # refuse before any search
        check_size(length, channel)
        if claim is not None:
            Formula(claim)(length)
        if save and not searchable(length, channel):
            raise InputError(
                f"--save needs a search, and n={length} is past its limit (n <= {MAX_GRAPH_N}, less for long bursts)"
            )
    tables, results = [], []
    with progress_bar() as progress:
        for done, length in enumerate(lengths):
            if progress:
                progress(f"n={length}", done, len(lengths))
            if claim is None:
                tables.append(find_bounds(length, channel, budget=budget))
            else:
                result, found = audit_bound(claim, length, channel, kind=kind, budget=budget)
                results.append(result)
                tables.append(found)
    if save:
        write_text(
            save,
            "".join(
                f"[n={t.n}]\n" * (len(tables) > 1)
                + f"# {len(t.code or ())} words that correct {channel}\n"
                + "\n".join(t.code or ())
                + "\n"
                for t in tables
            ),
        )
    if as_json:
        document = tables[0].to_json() if len(tables) == 1 else {"tables": [found.to_json() for found in tables]}
        emit(document | ({"results": [result.to_json() for result in results]} if results else {}))
    elif results:
        rows = [
            (t.n, brief(t.bounds[-1].value), brief(t.lower), brief(t.upper), r.verdict, r.detail)
            for t, r in zip(tables, results)
        ]
        table(("n", f"claimed {kind}", "lower", "upper", "verdict", ""), rows)
        if refuted := next((result for result in results if result.witness), None):
            say()
            say((f"Witness at n={refuted.params['n']}:", "bold"))
            show_witness(refuted.witness)
    else:
        for found in tables:
            _show_bounds(found)
    return exit_code(result.verdict for result in results) if results else 0


def optima(
    t1: Annotated[int, Option("--t1", help="The longest burst.")] = 3,
    n: Annotated[int, Option("--n", help="The longest word.")] = 12,
    out: Annotated[Path | None, Option(help="Store the table, codes and LP certificates in this folder.")] = None,
    as_json: o.AsJson = False,
) -> None:
    """Tabulate the largest codes for two free bursts.

    Example: burstcheck optima --t1 2 --n 8
    """
    from verify.evidence.optima import optimum_table
    from verify.report.tables import optima_table

    with progress_bar() as progress:
        entries = optimum_table(longest_burst=t1, longest_word=n, out=out, progress=progress)
    if as_json:
        emit({"entries": entries})
    else:
        table(*optima_table(entries))
