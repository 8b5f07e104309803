"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from codes import Channel
from codes.channels.alphabets import BINARY, choose_alphabet
from codes.errors import InputError
from verify.cli.outputs import Role

LENGTHS = "A length, a range such as 7..12, all, or 8.. for all from 8."
BURSTS = "A list of errors, such as 2:1,2:1 or 1..3:0 or edit,swap."


AsJson = Annotated[bool, Option("--json", help="Print one JSON object."), Role.JSON]
Model = Annotated[str, Option(help="free, strict (Definition 1) or leading (Definition 2).")]
Reading = Annotated[str | None, Option("--model", help="free, strict or leading. Default: as printed, and free.")]
Bursts = Annotated[str, Option(help=BURSTS)]
UpTo = Annotated[
    bool, Option("--up-to", help="Any of the listed errors may fail to happen. For shorter bursts, write 1..3:0.")
]
FixedWindow = Annotated[
    bool, Option("--fixed-window", help="Unknown symbols follow a word, and the reader takes as many as it had.")
]
Q = Annotated[int | None, Option("--q", help="The number of symbols: 4 means 0123. Default: 2.")]
Alphabet = Annotated[str | None, Option(help="The symbols by name, such as ACGT.")]
T1 = Annotated[int | None, Option("--t1", help="Symbols that a burst deletes.")]
T2 = Annotated[int | None, Option("--t2", help="Symbols that a burst inserts.")]
Engine = Annotated[str | None, Option(help="exhaustive, z3, automata, fuzz or coq. Default: whichever suits n.")]
Budget = Annotated[
    float | None, Option(metavar="SECONDS", help="Time for each check. Default: 60 for a search, and any for a scan.")
]
RecheckBudget = Annotated[
    float | None, Option(metavar="SECONDS", help="Time for each rerun. Default: 600 for a search, and any for a scan.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")]
Examples = Annotated[int, Option(help="Cases for the fuzz engine to try.")]
Seed = Annotated[int, Option(help="Seed for everything random.")]
ClaimsFile = Annotated[
    Path | None, Option("--claims", help="A Python file of your own that defines CLAIMS."), Role.INPUT
]
Paper = Annotated[str | None, Option(metavar="NAME", help="liu-duman (the default) or literature.")]
EvidenceOut = Annotated[
    Path | None, Option("--out", help="Add the results, certificates and SMT-LIB to this folder."), Role.OUTPUT_FOLDER
]
EvidenceFolder = Annotated[Path, Argument(metavar="DIR", help="An evidence folder."), Role.INPUT]
Assignments = Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help="Any other parameter.")]


def symbols(q: int | None, alphabet: str | None) -> str | None:
    """The alphabet that ``--q`` and ``--alphabet`` ask for, if they ask for one."""
    return None if q is None and alphabet is None else choose_alphabet(q, alphabet)


def channel(bursts: str, *, model: str, up_to: bool, q: int | None, alphabet: str | None) -> Channel:
    return Channel.parse(bursts, model=model, up_to=up_to, alphabet=choose_alphabet(q, alphabet))


def channel_params(channel: Channel) -> dict[str, object]:
    """The parameters by which a typed claim names a channel. None stands for one that is left out."""
    alphabet = None if channel.alphabet == BINARY else channel.alphabet
    return {"bursts": channel.spec, "up_to": channel.up_to or None, "alphabet": alphabet}


def assignments(texts: list[str] | None) -> dict[str, str]:
    """The ``--set`` options by name."""
    found = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not (equals and name.isidentifier() and value):
            raise InputError(f"--set must be NAME=VALUE, got {text!r}")
        found[name] = value
    return found


def refuse_taken(values: dict[str, str], taken: tuple[str, ...]) -> None:
    """`taken` are names that have an option of their own."""
    if clash := [name for name in values if name in taken]:
        raise InputError(f"{clash[0]} cannot be given with --set; use its own option")


def typed(values: dict[str, str], taken: tuple[str, ...]) -> dict[str, int | str]:
    """Whole numbers as such."""
    refuse_taken(values, taken)
    return {name: int(value) if value.removeprefix("-").isdecimal() else value for name, value in values.items()}
