"""Give the source a new version: ``python -m tools.release 0.3.0``. With no version, check that it has one."""

import sys
from pathlib import Path

from codes.version import __version__
from verify.running.release import own_code_digest

ROOT = Path(__file__).parents[1]
LATEST = ROOT / "tools" / "release.txt"
"""The latest version, and the digest of its source."""


def _numbers(version: str) -> list[int]:
    return [int(part) for part in version.split(".")]


def check() -> None:
    if LATEST.read_text().split() != [__version__, own_code_digest()]:
        raise SystemExit(f"the source has changed since {__version__}; run: python -m tools.release NEXT_VERSION")


def release(version: str) -> None:
    latest, _ = LATEST.read_text().split()
    if _numbers(version) <= _numbers(latest):
        raise SystemExit(f"the next version must be above {latest}, got {version}")
    (ROOT / "codes" / "version.py").write_text(f'__version__ = "{version}"\n')
    LATEST.write_text(f"{version} {own_code_digest()}\n")


if __name__ == "__main__":
    if sys.argv[1:]:
        release(sys.argv[1])
    else:
        check()
