"""The command that checks a codebook."""

from __future__ import annotations

import sys
from contextlib import nullcontext, redirect_stdout
from typing import Annotated

from typer import Argument, Option

from codes import Channel, InputError
from verify.cli import options as o
from verify.cli.output import EXIT_UNDECIDED, emit, progress_bar, say
from verify.cli.outputs import Role
from verify.trusted.results import exit_code

File = Annotated[
    str, Argument(help="A list, table, sample sheet, xlsx, FASTA, JSON, YAML...; - for standard input."), Role.INPUT
]
Bursts = Annotated[str | None, Option(help="Such as 1:0,1:0 or edit. Default: the distances, and many channels.")]
Mismatches = Annotated[
    str | None, Option(metavar="N|N,N|sheet", help="Substitutions that a demultiplexer allows in each index.")
]
EitherStrand = Annotated[bool, Option("--either-strand", help="A word may also arrive as its reverse complement.")]
EachGroup = Annotated[
    str | None, Option(metavar="code|indexes|barcodes", help="A group is a code, or a sample's indexes or barcodes.")
]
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
    fixed_window: o.FixedWindow = False,
    mismatches: Mismatches = None,
    either_strand: EitherStrand = False,
    each_group: EachGroup = None,
    as_json: o.AsJson = False,
) -> int:
    """Give the least distances of a list of words, or decide whether it corrects a channel.

    Example: burstcheck code barcodes.csv --bursts edit --pairs collisions.csv

    Example: burstcheck code SampleSheet.csv --mismatches sheet
    """
    from verify.cli.codebook_output import document, show
    from verify.codebook.mismatches import read_allowance
    from verify.codebook.pairs import pair_writer
    from verify.codebook.reading import read_codebooks
    from verify.codebook.survey import Request, survey

    channel = Channel.parse("1:0" if bursts is None else bursts, model=model, up_to=up_to)
    if mismatches is not None:
        read_allowance(mismatches)
        if bursts is not None or model != "free":
            raise InputError("--mismatches is a question of its own; give it without --bursts and --model")
    request = Request(None if bursts is None else channel, mismatches, model, up_to, fixed_window, either_strand)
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
            each_group=each_group,
            progress=progress,
        )
        if up_to and (request.describes or channel.longest > 1):
            books[0].notes.insert(0, "--up-to allows fewer bursts, not shorter ones; 1..3:0 is a burst of at most 3")
        if writer:
            writer.start()
        found = survey(books, request, writer, progress, apart=each_group == "code")
    if as_json:
        emit(document(found))
    else:
        with redirect_stdout(sys.stderr if pairs == "-" else sys.stdout):
            show(found)
            if writer and pairs != "-":
                near = "that collide under an edit in a fixed window" if fixed_window else "within 2 edits"
                say(f"pairs {near if request.describes else 'that collide'}: {writer.count}, written to {pairs}")
    if not request.describes:
        return exit_code([found.worst.verdict])
    is_settled = all(group.distances and group.distances.settled for group in found.deciding)
    return 0 if is_settled else EXIT_UNDECIDED
