"""Commands about encoded files: encode, corrupt and decode."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import codes
from codes import Channel
from verify.cli import options as o
from verify.cli.output import counted, emit, progress_bar, say
from verify.cli.outputs import Role

Source = Annotated[Path, Argument(metavar="IN", help="The file to read."), Role.INPUT]
Target = Annotated[str, Option("--out", "-o", metavar="FILE", help="The file to write."), Role.OUTPUT]


def _convert(job: Callable[..., int], source: Path, target: str, unit: str, as_json: bool) -> None:
    with progress_bar() as progress:
        count = job(source, target, progress=progress and partial(progress, source.name))
    if as_json:
        emit({"output": str(Path(target)), f"{unit}s": count})
    else:
        say(f"wrote {counted(count, unit)} to {target}")


def encode(
    source: Source,
    target: Target,
    name: Annotated[str, Option("--codec", help="Any binary codec that `codec --help` lists.")] = "certified",
    k: Annotated[int, Option("--k", help="Message bits per codeword. More is shorter overall, and slower.")] = 256,
    t1: o.T1 = None,
    t2: o.T2 = None,
    as_json: o.AsJson = False,
) -> None:
    """Encode any file as a header and one codeword per line.

    Example: burstcheck encode notes.txt -o notes.enc
    """
    _convert(partial(codes.encode_file, codec_name=name, k=k, t1=t1, t2=t2), source, target, "codeword", as_json)


def corrupt(
    source: Source,
    target: Target,
    seed: o.Seed = 0,
    bursts: Annotated[str | None, Option(help="Other bursts than those that the file's codec corrects.")] = None,
    as_json: o.AsJson = False,
) -> None:
    """Apply two random bursts to each line of an encoded file.

    Example: burstcheck corrupt notes.enc -o notes.bad --seed 1
    """
    channel = None if bursts is None else Channel.parse(bursts)
    _convert(partial(codes.corrupt_file, seed=seed, channel=channel), source, target, "codeword", as_json)


def decode(source: Source, target: Target, as_json: o.AsJson = False) -> None:
    """Restore the exact bytes, or name the lines that fail and exit 1.

    Example: burstcheck decode notes.bad -o notes.out
    """
    try:
        _convert(codes.decode_file, source, target, "byte", as_json)
    except codes.DecodeError as error:
        if as_json:
            emit({"output": None, "error": str(error)})
        raise
