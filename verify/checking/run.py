"""Check one claim, a conjecture about two channels, or the whole paper."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from codes.channels.channel import Channel
from codes.errors import InputError
from verify.checking.tasks import Task, parse_lengths, plan_tasks
from verify.engines.base import DEFAULT_BUDGET, DEFAULT_EXAMPLES, Progress, Settings, within
from verify.papers.catalogue import find_claim, list_claims
from verify.trusted.claim import Claim, Length
from verify.trusted.properties import SameConfusion
from verify.trusted.results import Result

AUDIT_EXAMPLES = 40


class Disagreement(Exception):
    """Two engines contradict each other. That is a fault in burstcheck, not a finding."""


def run_tasks(
    tasks: Sequence[Task], settings: Settings, progress: Progress | None, *, sample_refuted: bool = True
) -> list[Result]:
    """Run the tasks in order. Without `sample_refuted`, what another engine has refuted is not fuzzed."""
    results: list[Result] = []
    refuted = set()
    for done, task in enumerate(tasks):
        series = task.claim.id, task.model, str(task.setting)
        if task.engine == "fuzz" and series in refuted and not sample_refuted:
            continue
        count = within(progress, f"{task.claim.id} {task.model} n={task.n} {task.engine}", done, len(tasks))
        count(0, 1)
        results.append(task.run(replace(settings, progress=count)))
        if results[-1].verdict == "refuted":
            refuted.add(series)
    return results


def check(
    claim: str | Claim,
    *,
    n: int | str | Iterable[Length] | None = None,
    model: str | None = None,
    engine: str | None = None,
    budget: float = DEFAULT_BUDGET,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
    **params: object,
) -> list[Result]:
    """Check a claim, under its printed reading and the free one unless `model` is given.

    `n` is a length, a range, or text such as ``"7..12"`` or ``"all"``.
    What is left out comes from the claim's defaults.

    >>> [(result.model, result.verdict) for result in check("thm1", t1=3, t2=2, n="all")]
    [('strict', 'refuted'), ('free', 'proved')]
    """
    settings = Settings(budget=budget, examples=examples, seed=seed)
    found = find_claim(claim) if isinstance(claim, str) else claim
    given = {key: value for key, value in params.items() if value is not None}
    tasks = plan_tasks(found, given, lengths=None if n is None else parse_lengths(n), model=model, engine=engine)
    return run_tasks(tasks, settings, progress)


EQUIV = Claim(
    id="equiv",
    source="Your conjecture",
    statement="A code corrects the first channel exactly when it corrects the second.",
    build=lambda model, first, second, up_to=None, second_model=None: SameConfusion(
        Channel.parse(first, model=model, up_to=bool(up_to)),
        Channel.parse(second, model=second_model or model, up_to=bool(up_to)),
    ),
)


def equiv(
    first: Channel,
    second: Channel,
    *,
    n: int | str | Iterable[Length] | None = None,
    engine: str | None = None,
    budget: float = DEFAULT_BUDGET,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Result]:
    """Decide whether two channels confuse the same pairs. A refutation's detail says which direction fails.

    Without `n` it decides every length, or a few lengths if `engine` names another than ``automata``.

    >>> equiv(Channel.parse("1:0"), Channel.parse("0:1"))[0].verdict
    'proved'
    """
    engine = "automata" if n is None and engine is None else engine
    if first.up_to != second.up_to:
        raise InputError("up_to must be set on both channels or on neither")
    return check(
        EQUIV, n=n, model=first.model, engine=engine, budget=budget, examples=examples, seed=seed, progress=progress,
        first=first.spec, second=second.spec, up_to=first.up_to or None,
        second_model=second.model if second.model != first.model else None,
    )  # fmt: skip


def audit(
    claims: Sequence[Claim] | None = None, *, model: str | None = None, progress: Progress | None = None
) -> list[Result]:
    """Check every claim of the paper, or `claims`, at its default parameters. Raises `Disagreement` if engines do."""
    tasks = [task for claim in claims or list_claims() for task in plan_tasks(claim, {}, model=model)]
    # How Hypothesis shrinks varies with its version, and an audit's witnesses should not.
    results = run_tasks(tasks, Settings(examples=AUDIT_EXAMPLES), progress, sample_refuted=False)
    check_agreement(results)
    return results


def witness_length(result: Result) -> int:
    """The length at which a refuted result fails."""
    return result.data["n"] if "n" in result.data else result.params["n"]


def _vouches(result: Result, n: int) -> bool:
    """Whether the result says that there is no counterexample of length n."""
    if result.engine == "automata" and result.verdict in ("proved", "refuted"):
        return result.data["least_n"] <= n and (
            result.verdict == "proved" or (result.data["shortest"] and n < witness_length(result))
        )
    return result.verdict == "holds" and result.params["n"] == n


def check_agreement(results: Iterable[Result]) -> None:
    """Raise `Disagreement` if one result refutes a length that another vouches for."""
    series = defaultdict(list)
    for result in results:
        series[result.claim, result.model, str(result.setting)].append(result)
    for group in series.values():
        for refutation in (result for result in group if result.verdict == "refuted"):
            for other in group:
                if _vouches(other, witness_length(refutation)):
                    raise Disagreement(
                        f"the engines disagree: {refutation.label} is refuted, but {other.label} finds no fault there"
                    )
