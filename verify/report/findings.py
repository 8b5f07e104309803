"""What the report says about each claim, worked out from the results."""

import shlex
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from verify.checking.run import witness_length
from verify.checking.summary import Reading, Summary, by_setting
from verify.trusted.results import Result

_OWN_OPTIONS = ("t1", "t2", "m", "window", "n")
_EDGES = {"t2 = 0": lambda t1, t2: t2 == 0, "t1 = t2 + 1": lambda t1, t2: t1 == t2 + 1}
_STANDING = {
    "proved": "proved for {reach}, at each burst length tried",
    "holds": "true at every length checked",
    "tested": "true of every sample tried",
    "vacuous": "not put to the test",
    "unknown": "undecided",
}
_GROUPS = {
    "reading": (
        "False as printed, true with free bursts",
        "The field's usual definition leaves the inserted symbols arbitrary. Under it these hold.",
    ),
    "both": (
        "Fail under both readings, at some parameters",
        "Each entry says where, and gives a repair if there is one.",
    ),
    "narrow": (
        "No fault found as printed, but false with free bursts",
        "These are not errors in the paper. They need new constants if its definition is relaxed.",
    ),
    "refuted": ("Refuted in the one reading checked", "Each has a witness below."),
    "sound": ("No fault found", "As far as each was checked; only a proof covers every length."),
    "variant": ("Repaired statements that stand", "These are our wording, not the source's."),
    "probe": ("Further points that fail", "A step of a proof, or a stronger statement than the source makes."),
    "open": ("Left open", "Nothing was decided about these."),
}


class Group(NamedTuple):
    title: str
    explanation: str
    summaries: list[Summary]


class Grid(NamedTuple):
    """Verdicts by t1 (rows) and t2 (columns). An empty cell was not checked."""

    t2s: list[int]
    rows: list[tuple[int, list[Reading | None]]]


def _group_of(summary: Summary, ids: set[str]) -> str:
    verdicts = [reading.verdict for reading in summary.readings]
    variant = "." in summary.claim["id"] and summary.claim["id"].split(".")[0] in ids
    if "refuted" not in verdicts:
        return "open" if set(verdicts) <= {"vacuous", "unknown"} else "variant" if variant else "sound"
    if variant:
        return "probe"
    if summary.printed and summary.free:
        printed, free = (reading.verdict for reading in (summary.printed, summary.free))
        standing = ("proved", "holds", "tested")
        if printed == free == "refuted":
            return "both"
        if "refuted" in (printed, free) and (printed in standing or free in standing):
            return "reading" if free in standing else "narrow"
    return "refuted"


def group_findings(summaries: Sequence[Summary]) -> list[Group]:
    ids = {summary.claim["id"] for summary in summaries}
    groups = [Group(*words, [s for s in summaries if _group_of(s, ids) == key]) for key, words in _GROUPS.items()]
    return [group for group in groups if group.summaries]


def grid(reading: Reading) -> Grid | None:
    placed = [r for r in reading.results if isinstance(r.params.get("t1"), int) and isinstance(r.params.get("t2"), int)]
    if not placed:
        return None
    t1s, t2s = (sorted({result.params[name] for result in placed}) for name in ("t1", "t2"))

    def cell(t1: int, t2: int) -> Reading | None:
        here = [result for result in placed if (result.params["t1"], result.params["t2"]) == (t1, t2)]
        return Reading(reading.model, here) if here else None

    return Grid(t2s, [(t1, [cell(t1, t2) for t2 in t2s]) for t1 in t1s])


def _spans(lengths: Sequence[int | str]) -> str:
    numbers = sorted({n for n in lengths if isinstance(n, int)})
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(
        [f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
        + [n for n in lengths if isinstance(n, str)]
    )


def evidence_rows(reading: Reading) -> list[tuple[Result, list[tuple[str, str]], list[str]]]:
    """Per setting: a result of it, each verdict with its engine and lengths, and the certificates stored."""
    rows = []
    for group in by_setting(reading.results):
        kinds = dict.fromkeys((result.verdict, result.engine) for result in group)
        lines = [
            (v, f"{e}, n = {_spans([r.params['n'] for r in group if (r.verdict, r.engine) == (v, e)])}")
            for v, e in kinds
        ]
        rows.append(
            (group[0], lines, sorted({name for r in group for name in r.files if name.startswith("certificates")}))
        )
    return rows


def open_cases(reading: Reading) -> list[str]:
    """What was tried and not decided, and what lies beyond the checks."""
    reasons = Counter((r.verdict, r.detail) for r in reading.results if r.verdict in ("unknown", "vacuous"))
    lines = [
        f"{count} check{'s' * (count > 1)} {verdict}: {detail}." for (verdict, detail), count in reasons.most_common(3)
    ]
    if (rest := reasons.total() - sum(count for _, count in reasons.most_common(3))) > 0:
        lines.append(f"{rest} more undecided; see the evidence.")
    if {"holds", "tested"} & set(reading.verdicts):
        lines.append("Lengths other than those checked are open.")
    return lines


def command(result: Result, builtin: bool) -> str:
    """The command that gives this result again."""
    params = {**result.params, "n": result.data.get("sampled_n", result.params["n"])}
    if result.claim == "equiv":
        words = ["equiv", params["first"], params["second"], "--n", params["n"]] + ["--up-to"] * ("up_to" in params)
        words += ["--second-model", params["second_model"]] if "second_model" in params else []
    else:
        words = ["check", result.claim, *([] if builtin else ["--claims", "FILE"])]
        for name, value in params.items():
            words += [f"--{name}", value] if name in _OWN_OPTIONS else ["--set", f"{name}={value}"]
    words += [] if result.model == "any" else ["--model", result.model]
    words += ["--engine", result.engine] + ["--seed", result.data.get("seed")] * bool(result.data.get("seed"))
    return shlex.join(["burstcheck", *map(str, words)])


def representative(reading: Reading) -> Result:
    """The result to show a command for: the smallest refutation, or else one that gives the reading's verdict."""
    return reading.smallest or next(result for result in reading.results if result.verdict == reading.verdict)


def heading(summary: Summary, reading: Reading) -> str:
    if reading.model == "any":
        return "In any model"
    return f"As printed ({reading.model})" if reading is summary.printed else reading.model.capitalize()


def where(result: Result) -> str:
    """The parameters of a refutation, with the length of its witness."""
    return f"{result.setting_text} n={witness_length(result)}".strip()


def _extent(reading: Reading) -> str:
    """How widely a reading fails, if not everywhere. A failure confined to an edge case is said to be."""
    failing, total = reading.verdicts.count("refuted"), len(reading.verdicts)
    if failing == total:
        return ""
    lengths = [(r.params.get("t1"), r.params.get("t2"), r.verdict) for r in reading.results]
    for name, holds in _EDGES.items():
        outside = [verdict for t1, t2, verdict in lengths if t1 is None or t2 is None or not holds(t1, t2)]
        if outside and "refuted" not in outside:
            return f" ({failing} of {total} settings fail, all with {name})"
    return f" ({failing} of {total} settings fail)"


def in_words(summary: Summary) -> str:
    """One or two sentences on a refuted claim."""
    sentences = []
    for reading in summary.readings:
        if reading.model == "any":
            name = ""
        else:
            name = "as printed " if reading is summary.printed else f"with {reading.model} bursts "
        if reading.smallest and reading is summary.refutation:
            finding = reading.smallest.detail.split("; the other")[0]
            sentences.append(f"Fails {name}at {where(reading.smallest)}: {finding}{_extent(reading)}.")
        elif reading is summary.printed or reading is summary.free:
            standing = f"{name}it is {_STANDING.get(reading.verdict)}.".format(reach=reading.reach).capitalize()
            sentences.append(f"It fails {name}too{_extent(reading)}." if reading.smallest else standing)
    return " ".join(sentences)
