"""An evidence folder: ``results.json``, and the certificates and SMT-LIB exports that it names."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from codes.channels.definition import MODELS
from codes.errors import InputError
from codes.files.atomic import check_writable, write_text
from codes.files.text import decode_text
from verify.evidence.documents import Altered, digest, read_document, write_document
from verify.evidence.locking import locked
from verify.evidence.wording import live_claim
from verify.papers.catalogue import all_claims
from verify.trusted.claim import Claim
from verify.trusted.rechecking.standing import same_meaning, still_meant
from verify.trusted.results import ENGINES, VERDICTS, Json, Result
from verify.trusted.scope import SCOPE_SHAPE
from verify.trusted.shapes import (
    Anything,
    Either,
    Invalid,
    ListOf,
    MapOf,
    Number,
    OneOf,
    Record,
    Text,
    demand,
    validate,
)

RESULTS = "results.json"
OPTIMA = "optima.json"
SMALL_FILES = {"certificates": 100_000, "smt": 32_000}
"""The largest files, in bytes, that an audit or a sweep stores. `check --out` stores any."""

_DICTIONARY = MapOf(Text(), Anything())
_WORDING_1 = {"id": Text(), "source": Text(), "statement": Text(), "printed": OneOf(None, *MODELS), "note": Text()}
_WORDING_2 = {**_WORDING_1, "unchecked": Text(), "measurement": OneOf(False, True), "revision": Number()}
_WORDING_3 = {**_WORDING_2, "uses": ListOf(Text())}
_WORDING = Either(Record(_WORDING_3), Record(_WORDING_2), Record(_WORDING_1))
_UNSCOPED = {
    "claim": Text(),
    "model": Text(),
    "params": _DICTIONARY,
    "engine": OneOf(*ENGINES),
    "verdict": OneOf(*VERDICTS),
    "witness": Either(_DICTIONARY, OneOf(None)),
    "detail": Text(),
    "data": _DICTIONARY,
    "files": ListOf(Text()),
}
_SCOPED = {**_UNSCOPED, "scope": SCOPE_SHAPE}
_RESULT = Either(Record(_SCOPED), Record({**_SCOPED, "fingerprint": Text()}), Record(_UNSCOPED))
_DOCUMENT = {
    "format": Text(),
    "version": Number(),
    "claims": ListOf(_WORDING),
    "results": ListOf(_RESULT),
    "superseded": ListOf(Record({"claim": _WORDING, "result": _RESULT})),
    "files": ListOf(Record({"name": Text(), "digest": Text()})),
}


@dataclass
class Evidence:
    """The claims as they were worded, and the results with their files loaded.

    `superseded` holds results about an earlier wording of a claim, each with that wording.
    """

    claims: list[Json]
    results: list[Result]
    superseded: list[tuple[Json, Result]] = field(default_factory=list)

    @property
    def wordings(self) -> list[Json]:
        return [*self.claims, *(wording for wording, _ in self.superseded)]

    @property
    def worded_results(self) -> list[tuple[Json, Result]]:
        """Every result, with the wording that it is about."""
        wordings = {wording["id"]: wording for wording in self.claims}
        return [*((wordings[result.claim], result) for result in self.results), *self.superseded]


def without_large_files(result: Result) -> Result:
    small = {name: text for name, text in result.files.items() if len(text) <= SMALL_FILES[name.split("/")[0]]}
    return replace(result, files=small)


def _read_files(folder: Path, entries: Iterable[Json]) -> dict[str, str]:
    texts = {}
    for entry in entries:
        name, file = entry["name"], folder / entry["name"]
        if not re.fullmatch(r"(certificates|smt)/\w[\w.-]*", name) or not file.is_file():
            raise Altered(f"{file} is missing, though {RESULTS} names it")
        texts[name] = decode_text(file.read_bytes())
        if digest(texts[name]) != entry["digest"]:
            raise Altered(f"{file} does not match its digest: it was changed after it was written")
    return texts


def _evidence(document: Json, texts: dict[str, str]) -> Evidence:
    def result(row: Json, ids: Sequence[str]) -> Result:
        demand(row["claim"] in ids and "n" in row["params"], "a result has no claim or no n")
        demand(texts.keys() >= set(row["files"]), "a result names a file that has no digest")
        return Result(**{**row, "files": {name: texts[name] for name in row["files"]}})

    ids = [wording["id"] for wording in document["claims"]]
    demand(len(set(ids)) == len(ids), "a claim is worded twice")
    results = [result(row, ids) for row in document["results"]]
    superseded = [(old["claim"], result(old["result"], [old["claim"]["id"]])) for old in document["superseded"]]
    return Evidence(document["claims"], results, superseded)


def read_evidence(folder: str | PathLike[str]) -> Evidence:
    """Load a folder, checking every digest. This does not recheck the results; `recheck` does."""
    path = Path(folder) / RESULTS
    if not path.is_file():
        raise InputError(f"{folder} holds no {RESULTS}; write one with `burstcheck audit --out {folder}`")
    document = {"superseded": [], **read_document(path, "evidence")}  # version 1 has no such list
    try:
        validate(document, _DOCUMENT)
        return _evidence(document, _read_files(path.parent, document["files"]))
    except Invalid as problem:
        raise Altered(f"{path} is malformed: {problem}") from None


def read_optima(folder: Path) -> list[Json]:
    """The entries of a folder's table of largest codes, unchecked."""
    entries = read_document(folder / OPTIMA, "optima").get("entries")
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise Altered(f"{folder / OPTIMA} is malformed: it has no list of entries")
    return entries


def prepare_folder(folder: str | PathLike[str] | None) -> None:
    """Raise now, before any long work, if evidence could not be added to `folder`."""
    if folder is None:
        return
    root = Path(folder)
    if (root / RESULTS).exists():
        read_evidence(root)
    check_writable(root, folder=True)


def _sortable(value: object) -> tuple[bool, object]:
    return (False, value) if isinstance(value, int) else (True, str(value))


def _in_order(entries: Iterable[tuple[Json, Result]]) -> list[tuple[Json, Result]]:
    rank = {claim.id: i for i, claim in enumerate(all_claims())}

    def key(entry: tuple[Json, Result]) -> tuple[object, ...]:
        _, result = entry
        claim = rank.get(result.claim, len(rank)), result.claim
        model = result.model == "free", result.model
        setting = [(name, _sortable(value)) for name, value in result.setting.items()]
        return claim, model, setting, ENGINES.index(result.engine), _sortable(result.params["n"])

    return sorted(entries, key=key)


def _merged(old: Evidence, results: Sequence[Result], claims: Sequence[Claim]) -> Evidence:
    """A stored result keeps its own wording unless the claim still means the same."""
    wordings = {wording["id"]: wording for wording in old.claims}
    live = {name: live_claim(name, claims) for name in {result.claim for result in results}}
    for name, claim in live.items():
        if claim:
            wordings[name] = claim.to_json()
        elif name not in wordings:
            raise InputError(f"a result is about the claim {name!r}; give that claim to write_evidence too")
    entries = {}
    for wording, result in old.worded_results:
        claim = live.get(result.claim)
        entries[result.label] = (claim.to_json() if claim and still_meant(wording, claim) else wording), result
    for result in results:
        wording = wordings[result.claim]
        stored_wording, stored = entries.get(result.label, (wording, result))
        reworded = not same_meaning(stored_wording, wording)
        rebuilt = stored.fingerprint not in (None, result.fingerprint)
        if result.verdict != "unknown" or stored.verdict == "unknown" or reworded or rebuilt:
            entries[result.label] = wording, result
    merged = Evidence([], [])
    for wording, result in _in_order(entries.values()):
        if result.claim in wordings and same_meaning(wording, wordings[result.claim]):
            merged.results.append(result)
        else:
            merged.superseded.append((wording, result))
    merged.claims = [wordings[name] for name in dict.fromkeys(result.claim for result in merged.results)]
    return merged


def _files(evidence: Evidence) -> dict[str, str]:
    return {name: text for _, result in evidence.worded_results for name, text in result.files.items()}


def write_evidence(folder: str | PathLike[str], results: Iterable[Result], claims: Sequence[Claim] = ()) -> None:
    """Add results to a folder. One for the same check replaces the stored one, unless it is ``unknown``.

    `claims` are any that are not built in. The bytes depend on the set of results alone, not on their order.
    """
    root = Path(folder)
    root.mkdir(parents=True, exist_ok=True)
    with locked(root):
        old = read_evidence(root) if (root / RESULTS).exists() else Evidence([], [])
        new = _merged(old, list(results), claims)
        before, files = _files(old), _files(new)
        # A stored file is never rewritten: the old results.json must stay whole until the new one replaces it.
        files |= {name: text for name, text in before.items() if name in files}
        for name in files.keys() - before.keys():
            write_text(root / name, files[name])
        content = {
            "claims": new.claims,
            "results": [result.to_json() for result in new.results],
            "superseded": [{"claim": wording, "result": result.to_json()} for wording, result in new.superseded],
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


def deeper_evidence(folder: str | PathLike[str]) -> list[Path]:
    """The evidence files that lie below the direct subfolders, where `evidence_folders` does not look."""
    candidates = (path for name in (RESULTS, OPTIMA) for path in Path(folder).glob(f"*/*/**/{name}"))
    return sorted(path for path in candidates if path.is_file() and b'"burstcheck-' in path.read_bytes())
