"""The command that gives a result again."""

import shlex

from verify.report.readings import Reading, is_typed
from verify.trusted.claim import NO_MODEL
from verify.trusted.formula_claims import OVERLAP
from verify.trusted.results import COQ, Json, Result
from verify.trusted.sketch_claim import SEPARATOR

_OWN_OPTIONS = ("t1", "t2", "m", "window", "n", "q", "alphabet")
_RENAMED = {"list_size": "list", "formula": "claim"}


def _option(name: str, value: object) -> list[object]:
    flag = "--" + name.replace("_", "-")
    return [flag] if value is True else [flag, value]


def _typed_command(claim: str, params: Json) -> list[object]:
    """The claim's id is the name of its command."""
    name, _, flag = claim.partition(".")
    words: list[object] = [name]
    for key, value in params.items():
        if key == "terms":
            words += value.split(SEPARATOR)
        elif key in ("first", "second"):
            words.append(value)
            if key == "second" and flag:
                words.append(f"--{flag}")
        else:
            words += _option(_RENAMED.get(key, key), value)
    return words


def _check_command(claim: str, params: Json, claims_file: str | None) -> list[object]:
    words: list[object] = ["check", claim]
    if claims_file is not None:
        words += ["--claims", claims_file]
    for name, value in params.items():
        words += _option(name, value) if name in _OWN_OPTIONS else ["--set", f"{name}={value}"]
    return words


def command(result: Result, builtin: bool, claims_file: str = "FILE") -> str:
    params = {**result.params, "n": result.data.get("sampled_n", result.params["n"])}
    if result.engine == COQ:  # its other parameters are ranges, which the command covers unasked
        params = {name: value for name, value in params.items() if isinstance(value, int)}
    if not is_typed(result):
        words = _check_command(result.claim, params, None if builtin else claims_file)
    elif "rules" in params:
        return "# a channel with a rule of your own is checked from Python, by verify.equiv"
    else:
        words = _typed_command(result.claim, params)
    if result.model != NO_MODEL:
        words += ["--model", result.model]
    if not is_typed(result) or result.claim != OVERLAP.id:  # that command picks its engine by --n
        words += ["--engine", result.engine]
    if result.data.get("seed"):
        words += ["--seed", result.data["seed"]]
    return shlex.join(["burstcheck", *map(str, words)])


def representative(reading: Reading) -> Result:
    """The result to show a command for: the headline refutation, or else one that gives the reading's verdict."""
    if reading.headline:
        return reading.headline
    if not reading.results:
        return reading.aside[0]
    return next(result for result in reading.results if result.verdict == reading.verdict)
