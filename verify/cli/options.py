"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Option

from codes.errors import InputError

AsJson = Annotated[bool, Option("--json", help="Print one JSON object.")]
Model = Annotated[str, Option(help="free, strict (Definition 1) or leading (Definition 2).")]
Reading = Annotated[str | None, Option("--model", help="free, strict or leading. Default: as printed, and free.")]
Bursts = Annotated[str, Option(help="Bursts as deleted:inserted, such as 2:1,2:1.")]
UpTo = Annotated[bool, Option("--up-to", help="Also allow every sub-list of the bursts.")]
T1 = Annotated[int | None, Option("--t1", help="Symbols that a burst deletes.")]
T2 = Annotated[int | None, Option("--t2", help="Symbols that a burst inserts.")]
Engine = Annotated[str | None, Option(help="exhaustive, z3, automata or fuzz. Default: whichever suits n.")]
Budget = Annotated[float, Option(metavar="SECONDS", help="Time for each solver call or search.")]
Examples = Annotated[int, Option(help="Cases for the fuzz engine to try.")]
Seed = Annotated[int, Option(help="Seed for everything random.")]
ClaimsFile = Annotated[Path | None, Option("--claims", help="A Python file of your own that defines CLAIMS.")]
EvidenceOut = Annotated[Path | None, Option("--out", help="Add the results, certificates and SMT-LIB to this folder.")]
Assignments = Annotated[list[str] | None, Option("--set", metavar="NAME=VALUE", help="Any other parameter.")]


def assignments(texts: list[str] | None) -> dict[str, str]:
    """The ``--set`` options by name."""
    found = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not (equals and name.isidentifier() and value):
            raise InputError(f"--set must be NAME=VALUE, got {text!r}")
        found[name] = value
    return found


def typed(values: dict[str, str], taken: tuple[str, ...]) -> dict[str, int | str]:
    """Whole numbers as such. `taken` are names that have an option of their own."""
    if clash := [name for name in values if name in taken]:
        raise InputError(f"{clash[0]} cannot be given with --set; use its own option")
    return {name: int(value) if value.removeprefix("-").isdecimal() else value for name, value in values.items()}
