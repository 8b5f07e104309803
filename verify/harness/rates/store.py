"""A folder of measurements: what a run goes on from, and what a later codec is held against."""

import warnings
from collections.abc import Sequence
from copy import copy
from dataclasses import fields
from pathlib import Path

from codes.errors import InputError, Notice
from codes.files.atomic import check_writable
from verify.evidence.documents import read_document, write_document
from verify.evidence.inputs import UNKNOWN_INPUT, Inputs, Present
from verify.evidence.locking import locked
from verify.harness.rates.tally import Tally
from verify.trusted.results import Json

RATES_FILE, TABLE_FILE, PLOT_FILE = "rates.json", "rates.csv", "rates.svg"


def read_measurements(folder: Path) -> list[Json]:
    """The oldest first."""
    file = folder / RATES_FILE
    if not file.is_file():
        raise InputError(f"{folder} is no folder of measurements: it has no {RATES_FILE}, which --out writes")
    return read_document(file, "rates")["measurements"]


def tally_of(measurement: Json) -> Tally:
    return Tally(**{each.name: copy(measurement[each.name]) for each in fields(Tally)})


def latest(measurements: Sequence[Json]) -> list[Json]:
    """The last measurement of each codec at each setting."""
    return list({(each["codec"], str(each["setting"])): each for each in measurements}.values())


def baseline(measurements: Sequence[Json], setting: Json, codec: str, folder: Path) -> Json:
    """The last finished measurement at this setting: of the codec of this name, or of the only one there."""
    stored = [each for each in measurements if each["setting"] == setting]
    by_codec = {each["codec"]: each for each in stored if each["finished"]}
    asked = " ".join(f"{key}={value}" for key, value in setting.items())
    if not by_codec:
        kind = "only an unfinished measurement" if stored else "no measurement"
        raise InputError(f"{folder} has {kind} at {asked}; make one with --out")
    if codec not in by_codec and len(by_codec) > 1:
        raise InputError(
            f"{folder} has several codecs at {asked}, and none is {codec}; store one in a folder by itself"
        )
    return by_codec.get(codec) or next(iter(by_codec.values()))


def most_trials(measurements: Sequence[Json], like: Json) -> int:
    return max(
        each["trials"] for each in measurements if (each["codec"], each["setting"]) == (like["codec"], like["setting"])
    )


class Folder:
    """Made and examined at once. Several runs may write to it."""

    def __init__(self, path: Path) -> None:
        self.path, self._file = path, path / RATES_FILE
        check_writable(path, folder=True)
        for name in RATES_FILE, TABLE_FILE, PLOT_FILE:
            check_writable(path / name)
            if (path / name).exists() and not self._file.exists():
                raise InputError(f"cannot write to {path}: that would replace {name}, which no measurement made")
        self.measurements()

    def measurements(self) -> list[Json]:
        return read_measurements(self.path) if self._file.exists() else []

    def resumable(self, run: Json, loaded: Inputs, *, trusted: bool) -> Json | None:
        """The stored part of this run, if the codec is as it was. With `trusted`, it is if nothing says otherwise.

        `loaded` is what the codec has read by now. A link or a search path may have led it to another library.
        """
        alike = [
            each for each in self.measurements() if all(each[key] == run[key] for key in ("codec", "setting", "seed"))
        ]
        present = Present()
        unchanged = [
            each
            for each in alike
            if each["source"] == run["source"]
            and loaded.keys() <= each["inputs"].keys()
            and not present.first_conflict(each["inputs"])
        ]
        certain = [each for each in unchanged if trusted or present.matches(each["inputs"])]
        if certain:
            return certain[-1]
        if unchanged and UNKNOWN_INPUT in unchanged[-1]["inputs"]:
            cause = "not all that the codec loads can be seen; give --resume if it is unchanged"
        else:
            cause = "the codec, something that it reads, or burstcheck has changed"
        if alike:
            warnings.warn(
                f"the {alike[-1]['trials']} trials in {self.path} are not reused: {cause}", Notice, stacklevel=2
            )
        return None

    def save(self, measurement: Json, in_place_of: Json | None) -> None:
        self.path.mkdir(parents=True, exist_ok=True)
        with locked(self.path):
            kept = [each for each in self.measurements() if each not in (in_place_of, measurement)]
            write_document(self._file, "rates", {"measurements": [*kept, measurement]})
