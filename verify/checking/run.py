"""Check one claim, a conjecture about two channels, or the whole paper."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from numbers import Integral

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError
from codes.running.worker import Worker
from verify.checking import remote
from verify.checking.alphabets import with_alphabet
from verify.checking.auditing import run_audit
from verify.checking.formal import at_each_setting, audit_formally, check_formally
from verify.checking.tasks import Task, parse_lengths, plan_tasks
from verify.papers.catalogue import find_claim, list_claims
from verify.running.settings import DEFAULT_EXAMPLES, Progress, Settings, user_settings, within
from verify.running.user_files import UserFile
from verify.trusted.claim import Claim, Length
from verify.trusted.conjectures import EQUIV, ONE_WAY, conjecture_params
from verify.trusted.results import COQ, Json, Result


class Disagreement(Exception):
    """Two engines contradict each other. That is a fault in burstcheck, not a finding."""


def run_tasks(tasks: Sequence[Task], settings: Settings, progress: Progress | None) -> list[Result]:
    """Run the tasks in order."""
    results = []
    for done, task in enumerate(tasks):
        count = within(progress, f"{task.claim.id} {task.model} n={task.n} {task.engine}", done, len(tasks))
        count(0, 1)
        results.append(task.run(replace(settings, progress=count)))
    return results


def run_tasks_on_worker(
    claims_file: UserFile, tasks: Sequence[Task], settings: Settings, progress: Progress | None
) -> list[Result]:
    """As `run_tasks`, for the claims of a file. Only on a worker can a call into C be held to the budget."""
    results = []
    with closing(Worker(remote.SETUP_FOR_USERS)) as worker:
        for done, task in enumerate(tasks):
            description = remote.describe(task, claims_file)
            within(progress, remote.label(description), done, len(tasks))(0, 1)
            results.append(remote.as_result(task, remote.ask(worker, description, settings)))
    return results


def check(
    claim: str | Claim,
    *,
    n: int | str | Iterable[Length] | None = None,
    model: str | None = None,
    engine: str | None = None,
    budget: float | None = None,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
    **params: object,
) -> list[Result]:
    """Check a claim, under its printed reading and the free one unless `model` is given.

    `n` is a length, a range, or text such as ``"7..12"`` or ``"all"``.
    What is left out comes from the claim's defaults. A `budget` bounds each check, in seconds.
    Without one, each solver call or search has 60 s and a scan has no limit.

    >>> [(result.model, result.verdict) for result in check("thm1", t1=3, t2=2, n="all")]
    [('strict', 'refuted'), ('free', 'proved')]
    """
    settings = user_settings(budget, examples=examples, seed=seed)
    found = find_claim(claim) if isinstance(claim, str) else claim
    return check_claim(found, params, n, model, engine, settings, progress)


def _plain(value: object) -> object:
    """A whole number of NumPy's as one of Python's."""
    return int(value) if isinstance(value, Integral) and not isinstance(value, int) else value


def check_claim(
    claim: Claim,
    params: Json,
    n: int | str | Iterable[Length] | None,
    model: str | None,
    engine: str | None,
    settings: Settings,
    progress: Progress | None,
    claims_file: UserFile | None = None,
) -> list[Result]:
    """`check`, for a caller that knows which file the claim is from."""
    given = {key: _plain(value) for key, value in params.items() if value is not None}
    lengths = None if n is None else parse_lengths(n)
    if engine == COQ:
        return check_formally(claim, with_alphabet(claim, given), lengths, model, settings, progress)
    tasks = plan_tasks(claim, given, lengths=lengths, model=model, engine=engine)
    if claims_file and settings.bounds_scans:
        return run_tasks_on_worker(claims_file, tasks, settings, progress)
    return run_tasks(tasks, settings, progress)


def equiv(
    first: Channel | str,
    second: Channel | str,
    *,
    one_way: bool = False,
    n: int | str | Iterable[Length] | None = None,
    engine: str | None = None,
    budget: float | None = None,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Result]:
    """Decide whether two channels confuse the same pairs. A refutation's detail says which direction fails.

    With `one_way`, decide only whether `second` confuses every pair that `first` does.
    Without `n` it decides every length, or a few lengths if `engine` names another than ``automata``.

    >>> equiv("1:0", "0:1")[0].verdict
    'proved'
    """
    first, second = as_channel(first), as_channel(second)
    engine = "automata" if n is None and engine is None else engine
    return check(
        ONE_WAY if one_way else EQUIV, n=n, model=first.model, engine=engine, budget=budget, examples=examples,
        seed=seed, progress=progress, **conjecture_params(first, second),
    )  # fmt: skip


def audit(
    claims: Sequence[Claim] | None = None,
    *,
    model: str | None = None,
    engine: str | None = None,
    progress: Progress | None = None,
) -> list[Result]:
    """Check every claim of the paper, or `claims`, at its default parameters. Raises `Disagreement` if engines do.

    With `engine` as ``"coq"``, check their formal proofs instead.
    """
    if engine == COQ:
        return audit_formally(claims or list_claims(), model, progress)
    if engine is not None:
        raise InputError(f"audit runs each claim's own engines, or with --engine coq its proofs; got {engine!r}")
    results = run_audit(claims or list_claims(), model, progress)
    check_agreement(results)
    return results


def witness_length(result: Result) -> int:
    """The length at which a refuted result fails."""
    return result.data["n"] if "n" in result.data else result.params["n"]


def _vouches(result: Result, n: int) -> bool:
    """Whether the result says that there is no counterexample of length n."""
    if result.verdict == "holds":
        return result.params["n"] == n
    if result.verdict not in ("proved", "refuted") or n < result.data.get("least_n", n + 1):
        return False
    if result.verdict == "proved":
        return True
    return result.data.get("shortest", False) and n < witness_length(result)


def check_agreement(results: Iterable[Result]) -> None:
    """Raise `Disagreement` if one result refutes a length that another vouches for."""
    series = defaultdict(list)
    for result in at_each_setting(results):
        series[result.claim, result.model, str(result.setting)].append(result)
    for group in series.values():
        for refutation in (result for result in group if result.verdict == "refuted"):
            for other in group:
                if _vouches(other, witness_length(refutation)):
                    raise Disagreement(
                        f"the engines disagree: {refutation.label} is refuted, but {other.label} finds no fault there"
                    )
