"""Frozen vectors: messages with their codewords, stored so that a changed encoding is noticed."""

import hashlib
from os import PathLike
from pathlib import Path
from typing import Any

from codes.bits import as_bits, from_int, to_text
from codes.errors import InputError
from verify.evidence.documents import read_document, write_document
from verify.trusted.results import Json, Result


def _codeword(code: Any, message: str) -> str:
    return to_text(as_bits(code.encode(as_bits(message)), "the codeword"))


def freeze_vectors(code: Any, file: str | PathLike[str], *, count: int = 16) -> None:
    """Store the codewords of up to `count` fixed messages. An existing file is never replaced."""
    if Path(file).exists():
        raise InputError(f"{file} exists already; check against it with --vectors, or remove it to freeze anew")
    k = int(code.k)
    drawn = (int.from_bytes(hashlib.shake_128(str(i).encode()).digest(k // 8 + 1)) % 2**k for i in range(count - 3))
    messages = dict.fromkeys(["0" * k, "1" * k, ("01" * k)[:k], *(to_text(from_int(value, k)) for value in drawn)])
    vectors = [{"message": message, "codeword": _codeword(code, message)} for message in messages]
    write_document(Path(file), "vectors", {"k": k, "n": int(code.n), "vectors": vectors})


def check_vectors(code: Any, file: str | PathLike[str], *, name: str | None = None) -> Result:
    """Whether the codec still makes the stored codewords."""
    stored = read_document(Path(file), "vectors")
    if stored["k"] != code.k:
        raise InputError(f"{file} holds vectors for k={stored['k']}, and the codec has k={code.k}")
    witness: Json | None = None
    for vector in stored["vectors"]:
        try:
            now = _codeword(code, vector["message"])
        except Exception as error:
            now = f"{type(error).__name__}: {error}"
        if now != vector["codeword"]:
            witness = {"failure": "changed", "message": vector["message"], "frozen": vector["codeword"], "now": now}
            break
    verdict, count = "refuted" if witness else "tested", len(stored["vectors"])
    detail = "the encoding has changed" if witness else f"all {count} frozen codewords are unchanged"
    params = {"k": stored["k"], "n": int(code.n)}
    return Result(name or type(code).__name__, "any", params, "vectors", verdict, witness, detail, {"count": count})
