"""Frozen vectors: messages with their codewords, stored so that a changed encoding is noticed."""

import hashlib
from os import PathLike
from pathlib import Path
from typing import Any

from codes.channels.alphabets import BINARY
from codes.errors import InputError
from codes.files.atomic import file_path
from codes.words.bits import from_int, to_text
from verify.evidence.documents import read_document, write_document
from verify.harness.subject import Subject
from verify.trusted.results import Json, Result
from verify.trusted.scope import with_named_scope


def _hashed_message(subject: Subject, number: int) -> str:
    """A message that depends on its number alone, on every machine."""
    symbols = subject.message_alphabet
    stream = hashlib.shake_128(str(number).encode())
    if symbols == BINARY:
        value = int.from_bytes(stream.digest(subject.k // 8 + 1))
        return to_text(from_int(value % 2**subject.k, subject.k))
    return "".join(symbols[byte % len(symbols)] for byte in stream.digest(subject.k))


def freeze_vectors(code: Any, file: str | PathLike[str], *, count: int = 16, alphabet: str = BINARY) -> None:
    """Store the codewords of up to `count` fixed messages. An existing file is never replaced.

    `alphabet` is for a codec that is not binary and does not declare one.
    """
    if file_path(file).exists():
        raise InputError(f"{file} exists already; check against it with --vectors, or remove it to freeze anew")
    subject = Subject(code, alphabet)
    messages = subject.sample_messages()
    messages += [_hashed_message(subject, number) for number in range(count - len(messages))]
    vectors = [{"message": message, "codeword": subject.encode(message)} for message in dict.fromkeys(messages)]
    document = {"k": subject.k, "n": subject.n, "vectors": vectors}
    if subject.alphabet != BINARY:
        document["alphabet"] = subject.alphabet
    write_document(Path(file), "vectors", document)


def check_vectors(code: Any, file: str | PathLike[str], *, name: str | None = None) -> Result:
    """Whether the codec still makes the stored codewords."""
    stored = read_document(Path(file), "vectors")
    subject = Subject(code, stored.get("alphabet", BINARY))
    if stored["k"] != subject.k:
        raise InputError(f"{file} holds vectors for k={stored['k']}, and the codec has k={subject.k}")
    if stored.get("alphabet", BINARY) != subject.alphabet:
        raise InputError(f"{file} holds vectors over other symbols than the codec's, which are {subject.alphabet}")
    if not stored["vectors"]:
        raise InputError(f"{file} holds no vectors")
    witness: Json | None = None
    for vector in stored["vectors"]:
        try:
            now = subject.encode(vector["message"])
        except Exception as error:
            now = f"{type(error).__name__}: {error}"
        if now != vector["codeword"]:
            witness = {"failure": "changed", "message": vector["message"], "frozen": vector["codeword"], "now": now}
            break
    verdict, count = "refuted" if witness else "tested", len(stored["vectors"])
    detail = "the encoding has changed" if witness else f"all {count} frozen codewords are unchanged"
    params = {"k": stored["k"], "n": subject.n}
    result = Result(name or type(code).__name__, "any", params, "vectors", verdict, witness, detail, {"count": count})
    return with_named_scope(result)
