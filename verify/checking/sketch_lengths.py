"""Check a typed sketch. Lengths too long to list go to the automata engine before Z3 or fuzz."""

from collections.abc import Sequence
from dataclasses import replace

from codes.errors import InputError, LimitError
from verify.checking.run import check_agreement, run_tasks
from verify.checking.tasks import plan_tasks
from verify.running.settings import Progress, Settings
from verify.trusted.claim import Length
from verify.trusted.results import Json, Result
from verify.trusted.sketch_claim import SKETCH

LONGEST_ALONE = 200
"""The graph for one length alone grows with that length."""
_SHARE_OF_BUDGET = 0.25


def _too_long_to_list(params: Json, lengths: Sequence[Length], model: str) -> list[int]:
    """The admitted lengths, from the first that the exhaustive engine would not be given."""
    prop = SKETCH.properties(model, params)[0]
    admitted = sorted(n for n in lengths if isinstance(n, int) and prop.admits(n))
    for place, n in enumerate(admitted):
        try:
            (task,) = plan_tasks(SKETCH, params, lengths=[n], model=model)
        except LimitError:
            return admitted[place:]
        if task.engine != "exhaustive":
            return admitted[place:]
    return []


def check_sketch(
    params: Json,
    lengths: Sequence[Length],
    model: str,
    engine: str | None,
    settings: Settings,
    progress: Progress | None,
) -> list[Result]:
    """As `check` on the claim `SKETCH`, but a long length may be answered by a result about every length."""
    params = {key: value for key, value in params.items() if value is not None}

    hurried = replace(settings, budget=settings.budget * _SHARE_OF_BUDGET, bounds_scans=True)

    def run(wanted: Sequence[Length], limits: Settings, **changed: str) -> list[Result]:
        tasks = plan_tasks(SKETCH, {**params, **changed}, lengths=wanted, model=model, engine=engine)
        return run_tasks(tasks, limits, progress)

    def attempt(length: Length, **changed: str) -> Result | None:
        """A proof or a refutation, if the method gives one soon."""
        try:
            (result,) = run([length], hurried, **changed)
        except InputError:
            return None
        return result if result.verdict in ("proved", "refuted") else None

    long = [] if engine else _too_long_to_list(params, lengths, model)
    overall = attempt("all") if long else None
    answers: dict[Length, Result] = {}
    if overall is not None and overall.verdict == "proved":
        answers = dict.fromkeys([*(n for n in long if n >= overall.data["least_n"]), "all"], overall)
    elif overall is not None:
        for n in long:
            if n <= LONGEST_ALONE and (alone := attempt(f"{n}..", where=f"n == {n}")):
                answers[n] = alone

    left = [n for n in lengths if n not in answers]
    if answers:  # alone, lengths that `where` leaves out would be reported as vacuous
        prop = SKETCH.properties(model, params)[0]
        left = [n for n in left if isinstance(n, str) or prop.admits(n)]
    results = run(left, settings) if left else []
    results += {answers[n].label: answers[n] for n in lengths if n in answers}.values()
    check_agreement(results)
    return results
