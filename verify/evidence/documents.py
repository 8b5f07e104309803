"""Versioned JSON files that carry a digest of their own content."""

import hashlib
import json
from pathlib import Path

from codes.errors import InputError
from codes.files.atomic import write_text
from codes.files.text import decode_text
from verify.trusted.results import Json

VERSIONS = {"evidence": 3, "piece": 3, "optima": 3, "vectors": 2}
"""The version that is written of each format, where it is not 1. Every earlier one is read."""


class Altered(InputError):
    """A stored file is not as burstcheck wrote it."""


def digest(content: object) -> str:
    """SHA-256 of the content's canonical JSON, so that line ends and spacing do not matter."""
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def write_document(path: Path, kind: str, content: Json) -> None:
    """Write `content` with each list item on a line of its own, which keeps diffs readable."""
    document = {"format": f"burstcheck-{kind}", "version": VERSIONS.get(kind, 1), **content}
    document["digest"] = digest(document)

    def field(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
        return json.dumps(value)

    write_text(
        path, "{\n" + ",\n".join(f"{json.dumps(key)}: {field(value)}" for key, value in document.items()) + "\n}\n"
    )


def read_document(path: Path, kind: str) -> Json:
    """Read what `write_document` wrote. Raises `Altered` if the content has changed since."""
    try:
        document = json.loads(decode_text(path.read_bytes()))
    except (ValueError, RecursionError) as error:
        raise Altered(f"{path} is not whole JSON: {error}") from None
    if not isinstance(document, dict) or document.get("format") != f"burstcheck-{kind}":
        raise Altered(f"{path} is not a burstcheck {kind} file")
    version, latest = document.get("version"), VERSIONS.get(kind, 1)
    if type(version) is not int or version < 1:
        raise Altered(f"{path} has no format version")
    if version > latest:
        raise InputError(f"{path} is in format version {version}, and this release reads up to {latest}; upgrade")
    if document.pop("digest", None) != digest(document):
        raise Altered(f"{path} does not match its digest: it was changed after it was written")
    return document
