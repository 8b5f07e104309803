"""The codes of one `bounds` command: read from --start, shown as they grow, and written to --save."""

import os
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from shutil import copyfileobj

from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from codes.files.atomic import STANDARD_OUTPUT, replacing, write_text
from verify.cli.output import counted, emit, warn
from verify.running.settings import Progress
from verify.trusted.requirements import Requirements

_QUIET_SECONDS = 5
"""Without a terminal, the best size so far is printed at most this often."""
_MOST_HURRIED_PATTERNS = 200_000
"""What is replayed after Ctrl-C, in a fraction of a second."""


def _check_alphabet(alphabet: str) -> None:
    """A file of words is read as `code` reads it, which ignores case."""
    plain = alphabet.isascii() and alphabet.isalnum()
    if not plain or len(set(alphabet.upper())) < len(alphabet):
        raise InputError(
            f"--save and --start need an alphabet of letters or digits that differ in more than case, got {alphabet}"
        )


def _read_codes(file: Path, channel: Channel) -> list[list[str]]:
    from verify.codebook.reading import read_codebooks

    uppercase = channel.alphabet.upper()
    in_symbols = str.maketrans(uppercase, channel.alphabet)
    try:
        books = read_codebooks(file, alphabet=uppercase)
    except InputError as problem:
        if " --" not in str(problem):
            raise
        raise InputError(f"{problem} (options of `code`; --start takes a plain list, one word a line)") from None
    codes = [[word.translate(in_symbols) for word in book.words] for book in books if book.words]
    if not codes:
        raise InputError(f"{file} has no words")
    return codes


def _read_starts(file: Path, requirements: Requirements) -> dict[int, Sequence[str]]:
    from verify.bounds.requests import check_start

    starts: dict[int, Sequence[str]] = {}
    for words in _read_codes(file, requirements.channel):
        n = len(words[0])
        if n in starts:
            raise InputError(f"{file} has several codes of length {n}; --start takes one for each length")
        try:
            check_start(words, n, requirements)
        except InputError as problem:
            raise InputError(f"{file}: {problem}") from None
        starts[n] = words
    return starts


def _keep_saved(
    file: Path, lengths: Sequence[int], requirements: Requirements, starts: dict[int, Sequence[str]]
) -> bool:
    """Start from any larger code for this job in the file, so that a short run never spoils a long one.

    A file with several codes is a collection, and keeps those of other lengths too.
    Returns whether the file holds nothing but such codes.
    """
    from verify.bounds.requests import check_start

    try:
        saved = _read_codes(file, requirements.channel)
    except (InputError, OSError):
        return not file.stat().st_size
    is_all_kept = True
    for words in saved:
        n = len(words[0])
        try:
            check_start(words, n, requirements)
        except InputError:
            is_all_kept = False
            continue
        if n not in lengths and len(saved) == 1:
            is_all_kept = False
        elif len(words) > len(starts.get(n, ())):
            starts[n] = words
    return is_all_kept


def _is_saved_for(file: Path, requirements: Requirements) -> bool:
    """Whether each code has the heading of this job, and there are no comments or labels besides.

    A code with no heading may have been made for a harder job, which a larger code for this one would not do.
    """
    heading = rf"# \d+ words? (that corrects?|with) {re.escape(str(requirements))}(, not yet replayed)?"
    word = f"[{requirements.channel.alphabet}]+"
    is_headed = False
    for line in map(str.strip, file.read_text(encoding="utf-8", errors="replace").splitlines()):
        if re.fullmatch(r"\[n=\d+\]", line):
            is_headed = False
        elif re.fullmatch(heading, line):
            is_headed = True
        elif line and not (is_headed and re.fullmatch(word, line)):
            return False
    return True


def _back_up(file: Path) -> None:
    """A code may have cost hours, so one for another job is never just replaced."""
    names = (file.with_name(f"{file.name}.{number}.bak") for number in count(1))
    backup = next(name for name in names if not os.path.lexists(name))
    with file.open("rb") as source, replacing(backup) as target:
        copyfileobj(source, target)
    warn(f"{file} held notes, or a code not saved for this job and length; the old file is kept as {backup}")


class BestCodes:
    """The best code so far at each length. Making one checks the start, and that there will be a code to save."""

    def __init__(
        self, requirements: Requirements, lengths: Sequence[int], *, save: Path | None, start: Path | None
    ) -> None:
        from verify.engines.code_search.optimum import check_searchable

        self.requirements, self.lengths, self.save = requirements, lengths, save
        if save or start:
            _check_alphabet(requirements.channel.alphabet)
        if save:
            for n in lengths:
                try:
                    check_searchable(n, requirements)
                except LimitError as limit:
                    raise InputError(f"--save needs a search, and at n={n} there is none: {limit}") from None
        self.codes = _read_starts(start, requirements) if start else {}
        if self.codes and self.codes.keys().isdisjoint(lengths):
            held = ", ".join(map(str, sorted(self.codes)))
            raise InputError(f"{start} has no code of a length that --n asks for, only of length {held}")
        self.needs_backup = False
        if save and save != STANDARD_OUTPUT and save.is_file():
            is_all_kept = _keep_saved(save, lengths, requirements, self.codes)
            self.needs_backup = not (is_all_kept and _is_saved_for(save, requirements))
        self.unreplayed: set[int] = set()

    def start(self, n: int) -> Sequence[str] | None:
        """As `find_bounds` takes it."""
        return self.codes.get(n, [] if self.save else None)

    @contextmanager
    def watching(self, n: int, seconds: float, progress: Progress | None) -> Iterator[Callable[[Sequence[str]], None]]:
        """Yield a watcher for the search at one length, and meanwhile show its best size."""
        began, done = time.monotonic(), threading.Event()

        def keep(code: Sequence[str]) -> None:
            if len(code) > len(self.codes.get(n, ())):
                self.unreplayed.add(n)
                self.codes[n] = code

        def show() -> None:
            printed = 0
            while not done.wait(0.2 if progress else _QUIET_SECONDS):
                size = len(self.codes.get(n, ()))
                status = f"n={n}: {counted(size, 'word')} so far" if size else f"n={n}"
                if progress:
                    share = min((time.monotonic() - began) / seconds, 1)
                    progress(status, self.lengths.index(n) + share, len(self.lengths))
                elif size > printed:
                    print(status, file=sys.stderr)
                    printed = size

        threading.Thread(target=show, daemon=True).start()
        try:
            yield keep
        finally:
            done.set()

    def finish(self, n: int, code: list[str] | None) -> None:
        """Take the replayed code of one length, and save all so far."""
        if code is not None:
            self.codes[n] = code
            self.unreplayed.discard(n)
        if self.save and (self.save != STANDARD_OUTPUT or n == self.lengths[-1]):
            self._write(self.save)

    def _write(self, file: Path) -> None:
        if self.needs_backup and file.is_file():
            _back_up(file)
        self.needs_backup = False
        write_text(file, self._text())

    def _text(self) -> str:
        """As `code` reads it, with a section for each length if there are several."""
        lines = []
        for n, words in sorted(self.codes.items()):
            if len({*self.lengths, *self.codes}) > 1:
                lines.append(f"[n={n}]")
            caution = ", not yet replayed" if n in self.unreplayed else ""
            lines += [f"# {self._described(len(words))}{caution}", *words]
        return "\n".join(lines) + "\n"

    def _described(self, size: int) -> str:
        correcting = "that corrects" if size == 1 else "that correct"
        relation = correcting if self.requirements.distance is None else "with"
        return f"{counted(size, 'word')} {relation} {self.requirements}"

    def rescue(self, as_json: bool) -> None:
        """After Ctrl-C: write what there is to --save, or else to standard output."""
        if not self.codes:
            return
        for n in sorted(self.unreplayed):
            code = self.codes[n]
            if self.requirements.replay_patterns(len(code), n) <= _MOST_HURRIED_PATTERNS:
                if not self.requirements.are_met_by(code, n):
                    raise AssertionError(f"the code found for {self.requirements} at n={n} does not replay")
                self.unreplayed.discard(n)
        if as_json:
            codes = [
                {"n": n, "code": list(code), "replayed": n not in self.unreplayed} for n, code in self.codes.items()
            ]
            emit({"interrupted": codes})
        if self.save:
            self._write(self.save)
            sizes = ", ".join(f"{counted(len(code), 'word')} at n={n}" for n, code in sorted(self.codes.items()))
            print(f"saved {sizes} to {self.save}; go on with --start {self.save}", file=sys.stderr)
        elif not as_json:
            print(self._text(), end="")
