"""The codes of one `bounds` command: read from --start, shown as they grow, and written to --save."""

import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from codes.files.atomic import STANDARD_OUTPUT, write_text
from verify.cli.output import counted, emit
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
) -> None:
    """Start from any larger code for this job in the file, so that a short run never spoils a long one.

    A file with several codes is a collection, and keeps those of other lengths too.
    """
    from verify.bounds.requests import check_start

    with suppress(InputError, OSError):
        saved = _read_codes(file, requirements.channel)
        for words in saved:
            n = len(words[0])
            if (n in lengths or len(saved) > 1) and len(words) > len(starts.get(n, ())):
                with suppress(InputError):
                    check_start(words, n, requirements)
                    starts[n] = words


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
            raise InputError(f"{start} has a code of length {min(self.codes)}, which --n leaves out")
        if save and save != STANDARD_OUTPUT and save.is_file():
            _keep_saved(save, lengths, requirements, self.codes)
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
            write_text(self.save, self._text())

    def _text(self) -> str:
        """As `code` reads it, with a section for each length if there are several."""
        lines = []
        relation = "that correct" if self.requirements.distance is None else "with"
        for n, words in sorted(self.codes.items()):
            if len({*self.lengths, *self.codes}) > 1:
                lines.append(f"[n={n}]")
            caution = ", not yet replayed" if n in self.unreplayed else ""
            lines += [f"# {len(words)} words {relation} {self.requirements}{caution}", *words]
        return "\n".join(lines) + "\n"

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
            write_text(self.save, self._text())
            sizes = ", ".join(f"{counted(len(code), 'word')} at n={n}" for n, code in sorted(self.codes.items()))
            print(f"saved {sizes} to {self.save}; go on with --start {self.save}", file=sys.stderr)
        elif not as_json:
            print(self._text(), end="")
