"""An evidence folder: ``results.json``, and the certificates and SMT-LIB exports that it names."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from filelock import FileLock

from codes.atomic import write_text
from codes.errors import InputError
from codes.text import decode_text
from verify.evidence.documents import Altered, digest, read_document, write_document
from verify.papers.catalogue import list_claims
from verify.trusted.claim import Claim
from verify.trusted.results import ENGINES, VERDICTS, Json, Result

RESULTS = "results.json"
OPTIMA = "optima.json"
SMALL_FILES = {"certificates": 100_000, "smt": 32_000}
"""The largest files, in bytes, that an audit or a sweep stores. `check --out` stores any."""


@dataclass
class Evidence:
    """The claims as they were worded, and the results with their files loaded."""

    claims: list[Json]
    results: list[Result]


def without_large_files(result: Result) -> Result:
    small = {name: text for name, text in result.files.items() if len(text) <= SMALL_FILES[name.split("/")[0]]}
    return replace(result, files=small)


def read_evidence(folder: str | PathLike[str]) -> Evidence:
    """Load a folder, checking every digest. This does not recheck the results; `recheck` does."""
    path = Path(folder) / RESULTS
    if not path.is_file():
        raise InputError(f"{folder} holds no {RESULTS}; write one with `burstcheck audit --out {folder}`")
    document, texts = read_document(path, "evidence"), {}
    try:
        for entry in document["files"]:
            file = path.parent / entry["name"]
            if not re.fullmatch(r"(certificates|smt)/\w[\w.-]*", entry["name"]) or not file.is_file():
                raise Altered(f"{file} is missing, though {RESULTS} names it")
            texts[entry["name"]] = decode_text(file.read_bytes())
            if digest(texts[entry["name"]]) != entry["digest"]:
                raise Altered(f"{file} does not match its digest: it was changed after it was written")
        results = [
            Result(**{**row, "files": {name: texts[name] for name in row["files"]}}) for row in document["results"]
        ]
        described = {claim["id"] for claim in document["claims"]}
        if not all(
            r.verdict in VERDICTS and r.engine in ENGINES and r.claim in described and "n" in r.params for r in results
        ):
            raise Altered(f"{path} has a result with an unknown verdict, engine or claim")
    except (KeyError, TypeError) as error:
        raise Altered(f"{path} is malformed: {error!r}") from None
    return Evidence(document["claims"], results)


def prepare_folder(folder: str | PathLike[str] | None) -> None:
    """Raise now, before any long work, if evidence could not be added to `folder`."""
    if folder is None:
        return
    root = Path(folder)
    if (root / RESULTS).exists():
        read_evidence(root)
    existing = next(path for path in (root, *root.absolute().parents) if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        raise InputError(f"cannot write evidence to {root}: {existing} is not a writable folder")


def _sortable(value: object) -> tuple[bool, object]:
    return (False, value) if isinstance(value, int) else (True, str(value))


def write_evidence(folder: str | PathLike[str], results: Iterable[Result], claims: Sequence[Claim] = ()) -> None:
    """Add results to a folder. One for the same check replaces the stored one, unless it is ``unknown``.

    `claims` are any that are not the paper's. The bytes depend on the set of results alone, not on their order.
    """
    from verify.checking.run import EQUIV

    root = Path(folder)
    root.mkdir(parents=True, exist_ok=True)
    with FileLock(root / ".lock"):
        old = read_evidence(root) if (root / RESULTS).exists() else Evidence([], [])
        merged = {result.label: result for result in old.results}
        merged |= {r.label: r for r in results if r.verdict != "unknown" or merged.get(r.label, r).verdict == "unknown"}
        rank = {claim.id: i for i, claim in enumerate(list_claims())}
        ordered = sorted(
            merged.values(),
            key=lambda r: (
                rank.get(r.claim, len(rank)), r.claim, r.model == "free", r.model,
                [(key, _sortable(value)) for key, value in r.setting.items()],
                ENGINES.index(r.engine), _sortable(r.params["n"]),
            ),
        )  # fmt: skip
        described = {c["id"]: c for c in old.claims} | {c.id: c.to_json() for c in (*list_claims(), EQUIV, *claims)}
        files = {name: text for result in ordered for name, text in result.files.items()}
        before = {name: text for result in old.results for name, text in result.files.items()}
        # A stored file is never rewritten: the old results.json must stay whole until the new one replaces it.
        files |= {name: text for name, text in before.items() if name in files}
        for name in files.keys() - before.keys():
            write_text(root / name, files[name])
        content = {
            "claims": [described[name] for name in dict.fromkeys(result.claim for result in ordered)],
            "results": [result.to_json() for result in ordered],
            "files": [{"name": name, "digest": digest(files[name])} for name in sorted(files)],
        }
        write_document(root / RESULTS, "evidence", content)
        for name in before.keys() - files.keys():
            (root / name).unlink(missing_ok=True)


def evidence_folders(folder: str | PathLike[str]) -> list[Path]:
    """The folder itself if it holds evidence, then each direct subfolder that does."""
    root = Path(folder)
    if not root.is_dir():
        raise InputError(f"{root} is not a folder; write evidence with `burstcheck audit --out {root}`")
    found = [
        path for path in (root, *sorted(root.iterdir())) if (path / RESULTS).is_file() or (path / OPTIMA).is_file()
    ]
    if not found:
        raise InputError(f"{root} holds no {RESULTS}; write one with `burstcheck audit --out {root}`")
    return found
