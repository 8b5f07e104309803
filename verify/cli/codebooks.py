"""The command that checks a codebook."""

from __future__ import annotations

import sys
from contextlib import nullcontext, redirect_stdout
from functools import partial
from typing import TYPE_CHECKING, Annotated, NamedTuple

from typer import Argument, Option

from codes import Channel
from verify.cli import options as o
from verify.cli.output import counted, emit, progress_bar, say, show_witness, styled, table
from verify.cli.outputs import Role
from verify.trusted.results import Json, exit_code

if TYPE_CHECKING:
    from verify.codebook.check import CodeResult
    from verify.codebook.distances import Distances
    from verify.codebook.entries import Codebook
    from verify.codebook.pairs import PairWriter
    from verify.engines.distances.least import Least
    from verify.running.settings import Progress

_NOTES_SHOWN = 8
_WORD_SHOWN = 72
_WORST_FIRST = ("refuted", "unknown", "vacuous", "holds")

File = Annotated[
    str, Argument(help="A list, table, sample sheet, xlsx, FASTA, JSON, YAML...; - for standard input."), Role.INPUT
]
Bursts = Annotated[str | None, Option(help="Such as 1:0,1:0 or edit. Default: the distances, and many channels.")]
Pairs = Annotated[
    str | None,
    Option(metavar="OUT.csv", help="Write every colliding pair, or those within 2 edits; - for standard output."),
    Role.STREAMED_OUTPUT,
]
Column = Annotated[list[str] | None, Option(help="The column of words, by heading or number. Repeat it to join some.")]
Group = Annotated[str | None, Option(help="Check only this section, sheet, lane or list.")]
Together = Annotated[bool, Option("--together", help="Check all the groups as one code.")]
Alphabet = Annotated[str | None, Option(help="The symbols, such as ACGT. Default: inferred.")]
Q = Annotated[int | None, Option("--q", help="The symbols are 0 to q-1.")]
Integers = Annotated[int | None, Option(metavar="N", help="The words are numbers; write each with N symbols.")]
Header = Annotated[bool | None, Option("--header/--no-header", help="Whether the first row is a header.")]
Grid = Annotated[bool, Option("--grid", help="Every cell of the table is a word.")]
Comments = Annotated[str | None, Option(metavar="skip|read", help="What to do with words on lines that start with #.")]
MixedLengths = Annotated[bool, Option("--mixed-lengths", help="Short strings of digits have lost no leading zeros.")]


class _Report(NamedTuple):
    """All that is known of one group."""

    book: Codebook
    results: list[CodeResult]
    distances: Distances | None = None


def _introduce(result: CodeResult) -> None:
    size = counted(result.size, "word")
    if result.redundancy is not None:
        unit = "bits" if len(result.alphabet) == 2 else "symbols"
        size += f" of length {result.n} over {result.alphabet}, redundancy {result.redundancy:.2f} {unit}"
    elif result.size:
        size += f" of lengths {result.lengths[0]} to {result.n} over {result.alphabet}"
    say((f"[{result.group}] " if result.group else "", "bold"), size)
    notes = result.notes[:_NOTES_SHOWN]
    if len(result.notes) > _NOTES_SHOWN:
        notes.append(f"{len(result.notes) - _NOTES_SHOWN} more notes are in --json")
    for note in notes:
        say((f"  note: {note}", "dim"))


def _show_least(name: str, least: Least, book: Codebook) -> None:
    value = str(least.at_most)
    if least.at_least < least.at_most:
        value = f"from {least.at_least} to {least.at_most}; a full search would pass the time limit"
    say((f"least {name}: {value}", "bold"))
    for i in least.pair:
        word = book.words[i]
        say(f"  {word if len(word) <= _WORD_SHOWN else word[:_WORD_SHOWN] + '...'}  ", (book.places[i], "dim"))


def _show_distances(distances: Distances, book: Codebook, *, mixed: bool) -> None:
    _show_least("Levenshtein distance", distances.levenshtein, book)
    if distances.hamming is None:
        say(("no Hamming distance: no two words have the same length", "bold"))
    else:
        _show_least("Hamming distance at equal length" if mixed else "Hamming distance", distances.hamming, book)
    if distances.levenshtein.at_most == 0:
        say("corrects nothing: a word is listed twice")
        return
    edits, deletions, substitutions = (
        f"any number of {kind}" if count is None else counted(count, kind.removesuffix("s"))
        for kind, count in distances.corrects.items()
    )
    say(f"corrects {'' if distances.settled else 'at least '}{edits}, or {deletions}, or {substitutions}")


def _show(report: _Report) -> None:
    first = report.results[0]
    _introduce(first)
    if report.distances is None:
        say(styled(first.verdict), f": {first.detail}")
        show_witness(first.witness)
        return
    _show_distances(report.distances, report.book, mixed=len(first.lengths) > 1)
    say()
    table(("bursts", "verdict", ""), [(r.channel["bursts"], r.verdict, r.detail) for r in report.results])


def _least_of_all(distances: list[Least | None]) -> int | None:
    """The least distance within any group, if it is known exactly."""
    known = [least for least in distances if least]
    if known and min(least.at_least for least in known) == min(least.at_most for least in known):
        return min(least.at_most for least in known)
    return None


def _document(reports: list[_Report], *, profiled: bool) -> Json:
    """The top level describes the worst group."""
    worst = min((report.results[0] for report in reports), key=lambda r: _WORST_FIRST.index(r.verdict)).to_json()
    results = [result.to_json() for report in reports for result in report.results]
    if not profiled:
        return {**worst, "results": results}
    measured = [(report.book, report.distances) for report in reports if report.distances]
    return {
        "verdict": None,
        "witness": None,
        **{key: worst[key] for key in ("size", "n", "lengths", "alphabet", "redundancy", "notes")},
        "levenshtein": _least_of_all([distances.levenshtein for _, distances in measured]),
        "hamming": _least_of_all([distances.hamming for _, distances in measured]),
        "distances": [distances.to_json(book) for book, distances in measured],
        "results": results,
    }


def _checked(book: Codebook, channel: Channel, writer: PairWriter | None, progress: Progress | None) -> CodeResult:
    from verify.codebook.check import check_code

    on_pairs = partial(writer.write, book) if writer else None
    result = check_code(book, channel, progress=progress, on_pairs=on_pairs)
    if writer and not result.complete:
        book.notes.append(f"--pairs lists only {result.pairs} pairs; the rest are past the limit of counting")
    return result


def _profiled(book: Codebook, channel: Channel, writer: PairWriter | None, progress: Progress | None) -> _Report:
    from verify.codebook.check import profile_code
    from verify.codebook.distances import measure_code

    distances = measure_code(book, progress)
    if writer and distances and distances.levenshtein.at_least <= 2:
        _checked(book, Channel.parse("edit"), writer, progress)
    results = profile_code(book, model=channel.model, up_to=channel.up_to, distances=distances, progress=progress)
    return _Report(book, results, distances)


def code(
    file: File,
    bursts: Bursts = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    pairs: Pairs = None,
    column: Column = None,
    group: Group = None,
    together: Together = False,
    alphabet: Alphabet = None,
    q: Q = None,
    integers: Integers = None,
    header: Header = None,
    grid: Grid = False,
    comments: Comments = None,
    mixed_lengths: MixedLengths = False,
    as_json: o.AsJson = False,
) -> int:
    """Give the least distances of a list of words, or decide whether it corrects a channel.

    Example: burstcheck code barcodes.csv --bursts edit --pairs collisions.csv
    """
    from verify.codebook.pairs import pair_writer
    from verify.codebook.reading import read_codebooks

    channel = Channel.parse("1:0" if bursts is None else bursts, model=model, up_to=up_to)
    with nullcontext() if pairs is None else pair_writer(pairs) as writer, progress_bar() as progress:
        if progress:
            progress("reading", 0, 1)
        books = read_codebooks(
            file,
            column=column,
            group=group,
            alphabet=alphabet if q is None else o.symbols(q, alphabet),
            integers=integers,
            header=header,
            grid=grid,
            comments=comments,
            mixed_lengths=mixed_lengths,
            together=together,
            progress=progress,
        )
        if up_to and (bursts is None or channel.longest > 1):
            books[0].notes.insert(0, "--up-to allows fewer bursts, not shorter ones; 1..3:0 is a burst of at most 3")
        if writer:
            writer.start()
        if bursts is None:
            reports = [_profiled(book, channel, writer, progress) for book in books]
        else:
            reports = [_Report(book, [_checked(book, channel, writer, progress)]) for book in books]
    if as_json:
        emit(_document(reports, profiled=bursts is None))
    else:
        with redirect_stdout(sys.stderr if pairs == "-" else sys.stdout):
            for report in reports:
                _show(report)
            if writer and pairs != "-":
                which = "within 2 edits" if bursts is None else "that collide"
                say(f"pairs {which}: {writer.count}, written to {pairs}")
    if bursts is not None:
        return exit_code(report.results[0].verdict for report in reports)
    return 0 if all(report.distances and report.distances.settled for report in reports) else 3
