"""Check a typed sketch. Unless an engine is named, each length goes from one engine to the next until it is settled."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from codes.errors import InputError, LimitError
from verify.checking.run import check_agreement, run_tasks, witness_length
from verify.checking.tasks import Task, plan_tasks
from verify.engines.automata.sketches.vacuity import has_pair_of_length
from verify.engines.exhaustive.sketch_scan import work
from verify.engines.sketching import Sketched
from verify.running.settings import Progress, Settings
from verify.trusted.claim import Length
from verify.trusted.results import Json, Result
from verify.trusted.sketch_claim import SKETCH
from verify.trusted.sketches.conditions import words_meeting

LONGEST_ALONE = 200
"""The graph for one length alone grows with that length."""
_SHARE_OF_BUDGET = 0.25
_QUICK_WORK = 5 * 10**6
_SHORT, _MOST_WORK_IF_SHORT = 16, 2 * 10**8
_SAMPLED_LENGTHS = 32, 128


def _share(progress: Progress | None, done: int, total: int) -> Progress | None:
    """Show the progress of one job as that of job number `done` of `total`."""
    if progress is None:
        return None
    return lambda what, part, whole: progress(what, done + part / whole, total)


@dataclass
class SketchRoute:
    """`refused` gains each length that no engine takes, with the cause. It costs the other lengths nothing."""

    prop: Sketched
    params: Json
    model: str
    engine: str | None
    settings: Settings
    refused: dict[Length, InputError] = field(default_factory=dict)
    progress: Progress | None = None

    def check(self, lengths: Sequence[Length], progress: Progress | None) -> list[Result]:
        """As `check` on the claim `SKETCH`, but a length may be answered by a result about others too."""
        self.progress = progress
        wanted = [n for n in lengths if isinstance(n, str) or self.prop.admits(n)] or lengths
        answers = self._shortcuts(wanted)
        answers |= self._run_each([n for n in wanted if n not in answers])
        results = list({answers[n].label: answers[n] for n in wanted if n in answers}.values())
        if self.engine is None:
            self._settle_open_lengths(wanted, answers, results)
        if not results:
            raise next(iter(self.refused.values()))
        check_agreement(results)
        return results

    def _task(self, n: Length, engine: str | None, **changed: str | None) -> Task:
        params = {key: value for key, value in (self.params | changed).items() if value is not None}
        if n != "all":  # name the modulus, if that is what rules a length out
            self.prop.check_length(self._least(n))
        (task,) = plan_tasks(SKETCH, params, lengths=[n], model=self.model, engine=engine)
        return task

    def _least(self, n: Length) -> int:
        return self.prop.least_n if n == "all" else int(str(n).rstrip("."))

    def _run_each(self, lengths: Sequence[Length]) -> dict[Length, Result]:
        answers = {}
        for done, n in enumerate(lengths):
            try:
                task = self._task(n, self.engine)
                (answers[n],) = run_tasks([task], self.settings, _share(self.progress, done, len(lengths)))
            except InputError as error:
                self.refused[n] = error
        return answers

    def _attempt(self, n: Length, engine: str, *wanted: str, **changed: str | None) -> Result | None:
        """The result, if the engine soon gives one of the `wanted` verdicts."""
        hurried = replace(self.settings, budget=self.settings.budget * _SHARE_OF_BUDGET, bounds_scans=True)
        try:
            (result,) = run_tasks([self._task(n, engine, **changed)], hurried, self.progress)
        except InputError:
            return None
        return result if result.verdict in wanted else None

    def _proof_for_all_words(self, n: Length) -> Result | None:
        """A code stays a code when words are taken out. So this serves where the method cannot read `only`.

        It would also serve for a mistyped condition that leaves no words, so a listing must show that some are left.
        """
        proof = self._attempt(n, "automata", "proved", only=None) if self.prop.sketch.only else None
        return proof if proof and self._first_listed(self._least(n), "holds") else None

    def _has_pair(self, n: int) -> bool:
        """Whether two words of this length are known to meet `only`."""
        sketch = self.prop.sketch
        try:
            return sketch.only is None or has_pair_of_length(words_meeting(sketch.only, sketch.alphabet), n)
        except InputError:
            return self._attempt(n, "fuzz", "tested") is not None

    @cached_property
    def _overall(self) -> Result | None:
        return self._attempt("all", "automata", "proved", "refuted") or self._proof_for_all_words("all")

    def _shortcuts(self, lengths: Sequence[Length]) -> dict[Length, Result]:
        """What settles lengths that are too long to list, sooner than Z3 would."""
        single = [n for n in lengths if isinstance(n, int) and self.prop.admits(n) and self.engine is None]
        answers: dict[Length, Result] = {n: result for n in single if (result := self._shortcut(n))}
        if answers and "all" in lengths and self._overall:
            answers["all"] = self._overall
        return answers

    def _shortcut(self, n: int) -> Result | None:
        try:
            usual_engine = self._task(n, None).engine
        except LimitError:
            usual_engine = None
        except InputError:
            return None
        if usual_engine == "exhaustive":
            return None
        overall = self._overall
        if overall and overall.verdict == "proved" and n >= overall.data["least_n"] and self._has_pair(n):
            return overall
        is_worth_a_graph = overall is not None and n <= LONGEST_ALONE
        settled = "proved", "refuted", "vacuous"
        if is_worth_a_graph and (alone := self._attempt(f"{n}..", "automata", *settled, where=f"n == {n}")):
            return alone
        return self._attempt(n, "fuzz", "refuted") if usual_engine == "z3" else None

    def _settle_open_lengths(
        self, lengths: Sequence[Length], answers: dict[Length, Result], results: list[Result]
    ) -> None:
        """Add to `results` what other engines can say where one gave `unknown`, or the method refused."""
        searched = set()
        endless_first = sorted(lengths, key=lambda n: isinstance(n, int))  # their search covers that of a single length
        for n in endless_first:
            is_endless = isinstance(n, str)
            is_open = answers[n].verdict == "unknown" if n in answers else is_endless
            if not is_open:
                continue
            least = self._least(n) if is_endless else self.prop.least_n
            is_settled = any(result.verdict == "refuted" and witness_length(result) >= least for result in results)
            if not is_settled and least not in searched:
                searched.add(least)
                proof = self._proof_for_all_words(n) if n in self.refused else None
                found = proof or self._first_listed(least, "refuted")
                if found is None and is_endless:
                    found = self._sampled_failure(least)
                if found:
                    results.append(found)
                    is_settled = True
            if is_settled:
                self.refused.pop(n, None)

    def _first_listed(self, n: int, verdict: str) -> Result | None:
        """The first result with this verdict among the lengths from n that are quick to list."""
        prop = self.prop
        while work(n, prop.channel, prop.within) <= (_MOST_WORK_IF_SHORT if n <= _SHORT else _QUICK_WORK):
            if result := self._attempt(n, "exhaustive", verdict):
                return result
            n += 1
        return None

    def _sampled_failure(self, least: int) -> Result | None:
        """A witness from fuzz, at one of a few lengths that are too long to list."""
        for start in sorted({max(least, length) for length in _SAMPLED_LENGTHS}):
            n = next(filter(self.prop.admits, range(start, 2 * start)), None)
            if n and (result := self._attempt(n, "fuzz", "refuted")):
                return result
        return None
