"""Which burstcheck this is, down to the last line of its source."""

import hashlib
from functools import cache
from pathlib import Path

from codes.version import __version__

PACKAGES = [Path(__file__).resolve().parents[2] / package for package in ("codes", "verify")]
_SOURCE_SUFFIXES = (".py", ".pyi", ".v", ".j2", ".css")


@cache
def own_code_digest() -> str:
    """A digest of burstcheck's source, which holds the built-in claims and the engines."""
    digest = hashlib.sha256()
    for root in PACKAGES:
        for file in sorted(file for file in root.rglob("*") if file.suffix in _SOURCE_SUFFIXES):
            name = file.relative_to(root.parent).as_posix()
            digest.update(f"{name}\0{file.read_text(encoding='utf-8')}\0".encode())
    return digest.hexdigest()[:32]


def installed_release() -> str:
    return f"{__version__} (source {own_code_digest()[:8]})"
