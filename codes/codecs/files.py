"""Encode, corrupt and decode whole files, a block at a time. docs/reference/formats.md defines the encoded form."""

import hashlib
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache, partial
from io import BufferedReader
from os import PathLike
from pathlib import Path
from typing import BinaryIO, TextIO, cast

import numpy as np

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.channels.noise import corrupt
from codes.codecs.base import Codec
from codes.codecs.registry import codec
from codes.errors import DecodeError, InputError
from codes.files.atomic import file_path, replacing
from codes.files.text import as_text
from codes.running.mapping import ordered_map
from codes.words.bits import Bits, to_text

VERSION = 1
DEFAULT_K = 256
_HEADER = re.compile(
    r"codec=(\S+) k=([0-9]{1,9}) t1=([0-9]{1,9}) t2=([0-9]{1,9}) bytes=([0-9]{1,18}) sha256=([0-9a-f]{64})"
)
_LINES_NAMED = 20

Progress = Callable[[int, int], None]


@lru_cache(4, typed=True)
def _codec(name: str, k: int, t1: int | None, t2: int | None) -> Codec:
    code = codec(name, k=k, t1=t1, t2=t2)
    if code.alphabet != "01":
        raise InputError(f"files are encoded in bits, and {name} is not a binary codec; use vt or certified")
    return code


@dataclass(frozen=True)
class _Header:
    name: str
    k: int
    t1: int
    t2: int
    size: int
    digest: str

    def __str__(self) -> str:
        code = f"codec={self.name} k={self.k} t1={self.t1} t2={self.t2}"
        return f"# burstcheck-encoded {VERSION} {code} bytes={self.size} sha256={self.digest}\n"

    @property
    def codec(self) -> Codec:
        return _codec(self.name, self.k, self.t1, self.t2)

    @property
    def blocks(self) -> int:
        return -(-8 * self.size // self.k)


def _lines(text: TextIO, longest: int, number: int = 0) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, numbered. An overlong one is cut short, so memory stays bounded."""
    while line := text.readline(longest):
        number += 1
        rest = line
        while rest and not rest.endswith("\n"):
            rest = text.readline(longest)
        if line := line.strip():
            yield number, line


@contextmanager
def _seekable(path: Path) -> Iterator[BinaryIO]:
    """Open a file; a pipe is first copied to disk."""
    with path.open("rb") as file:
        if file.seekable():
            yield file
            return
        with tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(file, copy)
            copy.seek(0)
            yield copy


@contextmanager
def _reading(path: Path) -> Iterator[tuple[_Header, Iterator[tuple[int, str]]]]:
    with _seekable(path) as file:
        text = as_text(file)
        number, first = next(_lines(text, 1000), (0, ""))
        words = first.split()
        if words[:2] != ["#", "burstcheck-encoded"] or len(words) < 3:
            raise InputError(f"{path} does not start with '# burstcheck-encoded'; give a file that `encode` wrote")
        if words[2] != str(VERSION):
            raise InputError(f"{path} is in format version {words[2]}, and this release reads {VERSION}; upgrade")
        if not (match := _HEADER.fullmatch(" ".join(words[3:]))):
            raise InputError(f"{path}, line {number}: the header must give codec, k, t1, t2, bytes and sha256")
        header = _Header(match[1], int(match[2]), int(match[3]), int(match[4]), int(match[5]), match[6])
        yield header, _lines(text, 4 * header.codec.n + 1000, number)


def _encode_block(header: _Header, block: Bits) -> bytes:
    return to_text(header.codec.encode(block)).encode() + b"\n"


def _decode_line(header: _Header, line: tuple[int, str]) -> tuple[int, Bits | None]:
    try:
        return line[0], header.codec.decode(line[1])
    except (DecodeError, InputError):
        return line[0], None


def encode_file(
    source: str | PathLike[str],
    target: str | PathLike[str],
    *,
    codec_name: str = "certified",
    k: int = DEFAULT_K,
    t1: int | None = None,
    t2: int | None = None,
    progress: Progress | None = None,
) -> int:
    """Write `source` to `target` as a header and one codeword per `k` bits. Returns the number of codewords."""
    code = _codec(codec_name, k, t1, t2)
    with _seekable(Path(source)) as file, replacing(file_path(target)) as out:
        digest = hashlib.file_digest(cast(BufferedReader, file), "sha256").hexdigest()
        header, reread = _Header(codec_name, k, code.t1, code.t2, file.tell(), digest), hashlib.sha256()
        file.seek(0)

        def blocks() -> Iterator[Bits]:
            while chunk := file.read(k):  # k bytes are eight blocks
                reread.update(chunk)
                bits = np.unpackbits(np.frombuffer(chunk, np.uint8))
                yield from np.pad(bits, (0, -len(bits) % k)).reshape(-1, k)

        out.write(str(header).encode())
        codewords = ordered_map(partial(_encode_block, header), blocks(), "encoding codewords")
        for done, line in enumerate(codewords, 1):
            out.write(line)
            if progress:
                progress(done, header.blocks)
        if reread.hexdigest() != digest:
            raise InputError(f"{source} changed while it was being encoded; run the command again")
    return header.blocks


def corrupt_file(
    source: str | PathLike[str],
    target: str | PathLike[str],
    *,
    seed: int = 0,
    channel: Channel | str | None = None,
    progress: Progress | None = None,
) -> int:
    """Send each codeword through `channel`, by default the full bursts of the file's codec. Returns their number."""
    with _reading(Path(source)) as (header, lines), replacing(file_path(target)) as out:
        channel = Channel(header.codec.channels[0].bursts) if channel is None else as_channel(channel)
        out.write(str(header).encode())
        done = 0
        for done, (number, line) in enumerate(lines, 1):
            try:
                out.write(corrupt(line, channel, seed=f"{seed}:{done}")[0].encode() + b"\n")
            except InputError as error:
                raise InputError(f"{source}, line {number}: {error}") from None
            if progress:
                progress(done, header.blocks)
    return done


def decode_file(source: str | PathLike[str], target: str | PathLike[str], *, progress: Progress | None = None) -> int:
    """Restore the exact bytes and return their number, or raise `DecodeError` and leave `target` as it was."""
    with _reading(Path(source)) as (header, lines), replacing(file_path(target)) as out:
        digest, spare, left = hashlib.sha256(), np.zeros(0, np.uint8), header.size
        named: list[int] = []
        done = failed = 0
        decoded = ordered_map(partial(_decode_line, header), lines, "decoding codewords")
        for done, (number, block) in enumerate(decoded, 1):
            if block is None:
                failed += 1
                if len(named) < _LINES_NAMED:
                    named.append(number)
            elif not failed:
                bits = np.concatenate((spare, block))
                whole, spare = np.split(bits, [len(bits) - len(bits) % 8])
                data = np.packbits(whole).tobytes()[:left]
                left -= out.write(data)
                digest.update(data)
            if progress:
                progress(done, header.blocks)
        problems = []
        if failed:
            more = f" and {failed - len(named)} more" if failed > len(named) else ""
            noun = "line" if failed == 1 else "lines"
            problems.append(f"cannot decode {noun} {', '.join(map(str, named))}{more}")
        if done != header.blocks:
            problems.append(f"the header calls for {header.blocks} codewords, and the file has {done}")
        if not problems and digest.hexdigest() != header.digest:
            problems.append("every line decodes, but not to the header's digest: lines are out of order or too damaged")
        if problems:
            raise DecodeError(f"{source}: {'; '.join(problems)}")
    return header.size
