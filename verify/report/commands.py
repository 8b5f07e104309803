"""The command that gives a result again."""

import shlex

from verify.report.readings import Reading, is_typed
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import COQ, Json, Result
from verify.trusted.sketch_claim import SEPARATOR, SKETCH

_OWN_OPTIONS = ("t1", "t2", "m", "window", "n", "q", "alphabet")
_CONJECTURES = {"equiv": [], "equiv.one-way": ["--one-way"]}
"""The claims that the command `equiv` makes, and the flags that choose each."""


def _option(name: str, value: object) -> list[object]:
    flag = "--" + name.replace("_", "-")
    return [flag] if value is True else [flag, value]


def _equiv_command(claim: str, params: Json) -> list[object]:
    words: list[object] = ["equiv", params["first"], params["second"], *_CONJECTURES[claim]]
    for name, value in params.items():
        if name not in ("first", "second"):
            words += _option(name, value)
    return words


def _sketch_command(params: Json) -> list[object]:
    words: list[object] = ["sketch", *params["terms"].split(SEPARATOR)]
    for name, value in params.items():
        if name != "terms":
            words += _option("list" if name == "list_size" else name, value)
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
    elif result.claim == SKETCH.id:
        words = _sketch_command(params)
    elif "rules" in params:
        return "# a channel with a rule of your own is checked from Python, by verify.equiv"
    else:
        words = _equiv_command(result.claim, params)
    if result.model != NO_MODEL:
        words += ["--model", result.model]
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
