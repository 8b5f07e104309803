"""Frozen vectors: messages with their codewords, stored so that a changed encoding is noticed."""

import hashlib
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from codes.channels.alphabets import BINARY
from codes.errors import EncodeError, InputError
from codes.files.atomic import file_path
from codes.words.bits import from_int
from verify.evidence.documents import read_document, write_document
from verify.harness.calling import findings as f
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import EncodeFailed, Finding
from verify.harness.calling.settling import probe_message
from verify.harness.calling.spelling import symbols_of
from verify.harness.calling.subject import Subject
from verify.harness.checks import Calling, open_bench
from verify.harness.messages import Messages
from verify.harness.verdicts import outcome_of
from verify.trusted.results import Json, Outcome, Result
from verify.trusted.scope import with_named_scope


def _hashed_message(k: int, q: int, number: int) -> bytes:
    """A message that depends on its number alone, on every machine."""
    if q > 2:
        return probe_message(k, q, number)
    value = int.from_bytes(hashlib.shake_128(str(number).encode()).digest(k // 8 + 1))
    return from_int(value % 2**k, k).tobytes()


def _codeword(message: bytes, subject: Subject) -> bytes | Finding:
    try:
        return subject.encode(message)
    except EncodeFailed as failed:
        return failed.finding


def _encoded(bench: Bench, message: bytes) -> bytes | Finding:
    if finding := bench.settle([], decodes=False):
        return finding
    back = bench.run(partial(_codeword, message))
    return back.finding or back.value


def refuse_existing(file: str | PathLike[str]) -> None:
    if file_path(file).exists():
        raise InputError(f"{file} exists already; check against it with --vectors, or remove it to freeze anew")


def freeze(bench: Bench, file: str | PathLike[str], count: int = 16) -> Json:
    """Returns what was stored."""
    declared = bench.declared
    k, q = declared.k, declared.messages.q
    messages = Messages(k, q).extremes
    messages += [_hashed_message(k, q, number) for number in range(count - len(messages))]
    vectors = []
    for message in dict.fromkeys(messages):
        x = _encoded(bench, message)
        if isinstance(x, Finding):
            problem = f"nothing was frozen: on the message {declared.messages.shown(x.message):.80}, {x.problem}"
            raise InputError(problem) if x.failure in (f.UNDECIDED, f.UNREADABLE) else EncodeError(problem)
        vectors.append({"message": declared.messages.shown(message), "codeword": declared.words.shown(x)})
    document = {"k": k, "n": bench.n, "vectors": vectors, **declared.words.to_json()}
    write_document(Path(file), "vectors", document)
    return document


@dataclass
class Stored:
    file: str | PathLike[str]
    document: Json

    @classmethod
    def read(cls, file: str | PathLike[str]) -> "Stored":
        return cls(file, read_document(Path(file), "vectors"))

    @property
    def alphabet(self) -> str:
        return symbols_of(self.document["q"]) if "q" in self.document else self.document.get("alphabet", BINARY)

    def _check_fits(self, bench: Bench) -> None:
        declared, k = bench.declared, self.document["k"]
        if k != declared.k:
            raise InputError(f"{self.file} holds vectors for k={k}, and the codec has k={declared.k}")
        if self.alphabet != declared.alphabet:
            raise InputError(
                f"{self.file} holds vectors over other symbols than the codec's, which are {declared.words}"
            )
        if not self.document["vectors"]:
            raise InputError(f"{self.file} holds no vectors")

    def _message(self, bench: Bench, text: str) -> bytes:
        try:
            message = bench.declared.messages.read(text)
        except InputError:
            message = b""
        if len(message) != bench.declared.k:
            raise InputError(
                f"{self.file} holds messages over other symbols than {bench.declared.messages}; see --message-q"
            )
        return message

    def _outcome(self, bench: Bench) -> Outcome:
        vectors = self.document["vectors"]
        data = {"count": len(vectors)}
        for vector in vectors:
            message = self._message(bench, vector["message"])
            x = _encoded(bench, message)
            if isinstance(x, Finding) and (x.failure == f.UNDECIDED or x.message != message):
                return outcome_of(x, bench, None)
            now = x.problem if isinstance(x, Finding) else bench.declared.words.shown(x)
            if now != vector["codeword"]:
                witness = {"failure": "changed", "message": vector["message"], "frozen": vector["codeword"], "now": now}
                place = x.place._asdict() if isinstance(x, Finding) and x.place else {}
                return Outcome("refuted", "the encoding has changed", witness | place, data)
        return Outcome("tested", f"all {len(vectors)} frozen codewords are unchanged", data=data)

    def check(self, bench: Bench) -> Result:
        self._check_fits(bench)
        found = self._outcome(bench)
        params = {"k": bench.declared.k, "n": bench.n}
        result = Result(
            bench.source.name, "any", params, "vectors", found.verdict, found.witness, found.detail, found.data
        )
        return with_named_scope(result)


def freeze_vectors(
    code: Any, file: str | PathLike[str], *, count: int = 16, alphabet: str = BINARY, **calling: Unpack[Calling]
) -> None:
    """Store the codewords of up to `count` fixed messages. An existing file is never replaced.

    `alphabet` or `q` is for a codec that is not binary and does not declare its symbols.
    """
    refuse_existing(file)
    with open_bench(code, alphabet, calling, name=None) as bench:
        freeze(bench, file, count)


def check_vectors(
    code: Any, file: str | PathLike[str], *, name: str | None = None, **calling: Unpack[Calling]
) -> Result:
    """Whether the codec still makes the stored codewords."""
    stored = Stored.read(file)
    with open_bench(code, stored.alphabet, calling, name=name) as bench:
        return stored.check(bench)
