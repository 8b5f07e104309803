"""The exhaustive engine: decides a property at one length by going through every word or case.

Complementing both words keeps any verdict, and so does reversing them unless the model is
``leading``. So only the least word of each orbit is visited, and counted with its orbit's size.
A scan covers a range of words and can be run in shards; `conclude` joins them.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from codes.errors import LimitError
from verify.engines.base import Counting, Settings
from verify.engines.exhaustive import kernels
from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.exhaustive.kinds import code_size
from verify.engines.exhaustive.packed import Packed, in_chunks
from verify.trusted.properties import (
    BallSize,
    CodeSizeAtLeast,
    CodeSizeAtMost,
    Corrects,
    ForAll,
    Inapplicable,
    NeighboursAtMost,
    Property,
    SameConfusion,
)
from verify.trusted.results import Json, Outcome

MAX_N = 26
MAX_STEPS = 4 * 10**12
"""Words listed over a whole scan, about a nanosecond each."""
MAX_CASE_STEPS = 2 * 10**8
"""The same limit for `ForAll`, whose steps run in Python."""
_NS_PER_CASE_STEP, _NS_PER_HASHED_WORD = 3000, 5

Scanned = SameConfusion | BallSize | NeighboursAtMost


def supports(prop: Property) -> bool:
    return not isinstance(prop, ForAll) or prop.cases is not None


def _packed(prop: Scanned | CodeSizeAtMost, n: int) -> list[Packed]:
    if isinstance(prop, SameConfusion):
        return [Packed(prop.first, n), Packed(prop.second, n)]
    return [Packed(prop.channel, n, undo=isinstance(prop, NeighboursAtMost))]


def _steps_per_word(prop: Scanned | CodeSizeAtMost, n: int) -> int:
    if isinstance(prop, SameConfusion | NeighboursAtMost):
        return sum(packed.steps + 2**n // 16 for packed in _packed(prop, n))
    return _packed(prop, n)[0].ball_steps * _NS_PER_HASHED_WORD


def estimate(prop: Property, n: int) -> int:
    """Roughly the nanoseconds of work. Raises `LimitError` past the engine's limits."""
    instead = "--engine z3, --engine fuzz or --n all" if isinstance(prop, SameConfusion | BallSize) else "a smaller n"
    if isinstance(prop, ForAll):
        if (count := prop.count(n)) > MAX_CASE_STEPS:
            instead = "--engine fuzz" if prop.sample else instead
            raise LimitError(f"n={n} passes the exhaustive limit of {MAX_CASE_STEPS:.0e} steps; use {instead}")
        return count * _NS_PER_CASE_STEP
    if isinstance(prop, CodeSizeAtLeast):
        code_size.check_greedy(prop.needed(n), n, prop.channel)
    if not isinstance(prop, Scanned | CodeSizeAtMost):
        return 0
    if n > MAX_N:
        raise LimitError(f"the exhaustive engine takes n up to {MAX_N}, got {n}; use {instead}")
    if (steps := _steps_per_word(prop, n) << max(n - 2, 0)) > MAX_STEPS:
        raise LimitError(
            f"n={n} takes about {steps:.0e} steps, past the exhaustive limit of {MAX_STEPS:.0e}; use {instead}"
        )
    return steps


def check_limits(prop: Property, n: int) -> None:
    estimate(prop, n)


def scan(
    prop: Scanned | CodeSizeAtMost, n: int, shard: tuple[int, int] = (0, 1), progress: Counting | None = None
) -> Json:
    """Go through part ``shard[0]`` of ``shard[1]`` of the words."""
    words = range(2 ** (n - 1) * shard[0] // shard[1], 2 ** (n - 1) * (shard[0] + 1) // shard[1])
    a, *others = _packed(prop, n)
    reversible, size = all(p.reversible for p in (a, *others)), max(p.size for p in (a, *others))
    steps = _steps_per_word(prop, n)
    if isinstance(prop, SameConfusion):

        def compare(low: int, high: int) -> tuple[int, int, int]:
            return kernels.first_difference(low, high, n, reversible, *a.arguments, *others[0].arguments, size)

        neighbours = 0
        for x, y, seen in in_chunks(compare, words, steps, progress):
            if x >= 0:
                return {"pair": [x, y]}
            neighbours += seen
        return {"neighbours": neighbours}

    def measure(low: int, high: int) -> kernels.Ints:
        return kernels.measure(low, high, n, reversible, *a.arguments, isinstance(prop, NeighboursAtMost), size)

    values: dict[int, list[int]] = {}
    for rows in in_chunks(measure, words, steps, progress):
        distinct, first, which = np.unique(rows[:, 2], return_index=True, return_inverse=True)
        for value, word, count in zip(
            distinct.tolist(), rows[first, 0].tolist(), np.bincount(which, rows[:, 1]).tolist()
        ):
            values.setdefault(value, [word, 0])[1] += int(count)
    return {"values": [[value, *values[value]] for value in sorted(values)]}


def conclude(prop: Scanned, n: int, parts: Sequence[Json]) -> Outcome:
    """Join the scans of all shards, given in order."""
    if isinstance(prop, SameConfusion):
        for part in parts:
            if "pair" in part:
                witness = prop.witness(*(format(word, f"0{n}b") for word in part["pair"])) or {}
                return Outcome("refuted", prop.describe(witness), witness)
        pairs = sum(part["neighbours"] for part in parts) // 2
        return Outcome("holds", f"both channels confuse the same {pairs} pairs", data={"pairs": pairs})
    rows = [row for part in parts for row in part["values"]]
    counts: Counter[int] = Counter()
    for value, _, count in rows:
        counts[value] += count
    claimed = prop.formula(n)
    if isinstance(prop, BallSize):
        data: Json = {"distribution": {str(size): counts[size] for size in sorted(counts)}}
        wrong, detail = (
            [(word, value) for value, word, _ in rows if value != claimed],
            f"every ball has {claimed} words",
        )
    else:
        data = {"fewest": min(counts), "most": max(counts), "pairs": sum(k * c for k, c in counts.items()) // 2}
        if claimed >= 2**n - 1:
            return Outcome("vacuous", "the bound is no less than the number of other words; use a larger n", data=data)
        wrong = [(word, value) for value, word, _ in rows if value == max(counts) > claimed]
        detail = f"at most {max(counts)} neighbours, against a bound of {claimed}"
    if not wrong:
        return Outcome("holds", detail, data=data)
    word, value = min(wrong)
    return Outcome("refuted", prop.describe(witness := prop.witness(format(word, f"0{n}b"), value)), witness, data)


def _decide_code(prop: Corrects, n: int) -> Outcome:
    classes = [words for words in prop.code(n).classes() if len(words) > 1]
    for words in classes:
        if pair := find_collisions(words, "01", prop.channel).first:
            witness = prop.witness(words[pair[0]], words[pair[1]]) or {}
            return Outcome("refuted", prop.describe(witness), witness)
    if not classes:
        return Outcome("vacuous", "no code has two words")
    data = {"codes": len(classes), "words": sum(map(len, classes))}
    return Outcome("holds", f"{data['words']} words in {data['codes']} code(s) have disjoint balls", data=data)


def _decide_cases(prop: ForAll, n: int) -> Outcome:
    passed, reason = 0, "there is no case"
    for case in prop.cases(n) if prop.cases else ():
        try:
            if (problem := prop.test(n, case)) is not None:
                return Outcome("refuted", problem, {**case, "problem": problem}, prop.facts(n))
            passed += 1
        except Inapplicable as why:
            reason = str(why)
    if not passed:
        return Outcome("vacuous", reason)
    return Outcome("holds", f"all {passed} cases pass" if passed > 1 else "computed exactly", data=prop.facts(n))


def decide(prop: Property, n: int, settings: Settings) -> Outcome:
    if isinstance(prop, Scanned):
        return conclude(prop, n, [scan(prop, n, progress=settings.progress)])
    if isinstance(prop, CodeSizeAtMost):
        return code_size.decide_at_most(
            prop, n, lambda: scan(prop, n, progress=settings.progress)["values"][0][0], settings.budget
        )
    if isinstance(prop, CodeSizeAtLeast):
        return code_size.decide_at_least(prop, n, settings.budget)
    if isinstance(prop, Corrects):
        return _decide_code(prop, n)
    assert isinstance(prop, ForAll)
    return _decide_cases(prop, n)
