"""How a statement becomes a claim that is marked as ours, and which lengths the audit gives it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from verify.trusted.claim import Claim, Length, Plan, require
from verify.trusted.kinds.all_of import Forms
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json

SEEN = "seen in an abstract or a secondary copy"
RECALLED = "recalled"
_SHORTEST_TWIN = 4
"""A shorter witness, with a modulus of 1 or an empty received word, would show little."""

Build = Callable[..., Property | Forms]
Planner = Callable[[Json, int], Plan]


def _guarded(build: Build, lowest: Mapping[str, int]) -> Build:
    @wraps(build)
    def checked(model: str, **params: int) -> Property | Forms:
        require(model == "free", "free bursts", model=model)
        for name, value in params.items():
            least = lowest.get(name, 2 if name == "q" else 1)
            require(value >= least, f"{name} >= {least}", **{name: value})
        return build(model, **params)

    return checked


def restated(
    name: str,
    authors: str,
    basis: str,
    statement: str,
    *,
    build: Build,
    lowest: Mapping[str, int] | None = None,
    **fields: Any,
) -> Claim:
    """A claim about free bursts. `basis` says how we know the statement, and `fields` go to `Claim`.

    A parameter starts at 1, and q at 2, unless `lowest` says otherwise. The prefix of the id marks the claim
    wherever it is shown, and leaves short ids such as ``vt`` to users.
    """
    return Claim(
        id=f"restated.{name}",
        source=f"Our restatement of {authors} ({basis})",
        statement=statement,
        build=_guarded(build, lowest or {}),
        **fields,
    )


def twin(original: Claim, statement: str, *, build: Build, n: int = 8, suffix: str = "weakened") -> Claim:
    """A false relative of a claim, which the audit refutes at length `n`."""
    return replace(
        original,
        id=f"{original.id}.{suffix}",
        source=f"Our own twin of {original.id} (expected to fail)",
        statement=statement,
        build=_guarded(build, {}),
        grid=({},),
        plan=lambda params, least: {"exhaustive": [n]},
        least=lambda params: _SHORTEST_TWIN,
        note="Nobody has claimed this. It shows that the check can fail.",
        unchecked="",
    )


def listed(words: int, *, proved: bool = False, sampled: int | None = None) -> Planner:
    """List the least length, and each further one that has at most `words` words.

    With `proved`, also decide every length. With `sampled`, also fuzz at that length.
    """

    def plan(params: Json, least: int) -> Plan:
        q = params.get("q", 2)
        further = [n for n in range(least + 1, words.bit_length()) if q**n <= words]
        lengths: dict[str, Sequence[Length]] = {"exhaustive": [least, *further]}
        if proved:
            lengths["automata"] = ["all"]
        if sampled:
            lengths["fuzz"] = [sampled]
        return lengths

    return plan


def grid(names: str, *rows: int | tuple[int, ...]) -> list[Json]:
    """Rows of parameters.

    >>> grid("q t", (2, 1), (4, 3)), grid("b", 2, 3)
    ([{'q': 2, 't': 1}, {'q': 4, 't': 3}], [{'b': 2}, {'b': 3}])
    """
    return [dict(zip(names.split(), row if isinstance(row, tuple) else (row,), strict=True)) for row in rows]
