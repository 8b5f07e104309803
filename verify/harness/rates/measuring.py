"""Measure a codec's failure rate, until the claims about it are decided, the trials are done or the time is up."""

import json
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from math import inf
from pathlib import Path

from codes.channels.definition import Channel
from codes.errors import InputError
from codes.running.budget import Budget
from verify.evidence.documents import digest
from verify.harness.calling import findings as f
from verify.harness.calling.batches import ENDLESS, Report, doubt, reports
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import Finding
from verify.harness.messages import Messages
from verify.harness.noise.base import Noise
from verify.harness.noise.bursts import BurstNoise
from verify.harness.noise.independent import INDEPENDENT, IndependentNoise, Rates
from verify.harness.rates.curves import write_summaries
from verify.harness.rates.intervals import METHODS, anytime_interval
from verify.harness.rates.plan import Plan
from verify.harness.rates.store import Folder, baseline, most_trials, read_measurements, tally_of
from verify.harness.rates.tally import Ceiling, Tally, exceeded, next_look, not_shown
from verify.harness.rates.wording import rate_outcome
from verify.harness.sampling import Clock
from verify.harness.second_looks import note_lengths, noting_if_it_passes_alone, unless_it_remembers
from verify.harness.verdicts import add_note, outcome_of, result_of, setting_of, witness_of
from verify.harness.work import Trials
from verify.running.release import installed_release
from verify.running.settings import Progress, Settings, within
from verify.trusted.results import Json, Outcome, Result

_SECONDS_BETWEEN_SAVES = 2.0
_DRAWS_TO_FIND_A_TRIAL = 10_000
_DOUBTED_FAILURES = 50
_NO_CHANGE = (
    "a free burst may write the same symbols back, and such trials count; under --model strict each changes them"
)


def _stored_setting(bench: Bench, noise: Noise) -> Json:
    setting = setting_of(bench, noise.params) | {"model": noise.model}
    rules = noise.to_json().get("rules")
    return setting | {"rules": rules} if rules else setting


def _stored_ceilings(stored: Json, confidence: float) -> list[Ceiling]:
    tally, method = tally_of(stored), METHODS[stored["method"]]
    highs = {only: method(tally.count(only_wrong=only), tally.trials, confidence)[1] for only in (False, True)}
    return [Ceiling(high, only_wrong, tally) for only_wrong, high in highs.items()]


class _Run:
    """One codec under one noise. `stored` is the measurement that it is held against."""

    def __init__(self, bench: Bench, noise: Noise, plan: Plan, settings: Settings, stored: Json | None) -> None:
        self._bench, self._noise, self._plan, self._settings = bench, noise, plan, settings
        given = [(plan.max_failure, False), (plan.max_wrong, True)]
        self._ceilings = [Ceiling(share, only_wrong) for share, only_wrong in given if share is not None]
        self._ceilings += _stored_ceilings(stored, plan.confidence) if stored else []
        self._stored_draws = stored["drawn"] if stored else 0
        messages = Messages(bench.declared.k, bench.declared.messages.q, settings.seed)
        self._work = Trials(messages.uniform, noise)
        self._tally = Tally()
        self._finding: Finding | None = None
        self._folder: Folder | None = None
        self._saved: Json | None = None
        self._reused = 0
        self._lengths: set[int] = set()
        self._since_stock = Budget(_SECONDS_BETWEEN_SAVES)
        self._failed_early: list[int] = []
        self._has_doubted = False
        self._look = 1
        self._is_decided = False

    def _identity(self) -> Json:
        source, conventions = self._bench.source, self._bench.conventions
        made_of = [installed_release(), source.content, conventions.fails_with, conventions.timeout, self._bench.forms]
        setting = _stored_setting(self._bench, self._noise)
        return {"codec": source.label, "setting": setting, "seed": self._settings.seed, "source": digest(made_of)}

    def resume_from(self, folder: Folder) -> None:
        saved = folder.resumable(self._identity(), self._bench.inputs, trusted=self._plan.resume)
        if saved and saved["trials"] > (self._plan.trials or inf):
            return  # the trials that are asked for are among those, which stay as they are
        self._folder, self._saved = folder, saved
        if saved:
            self._tally, self._reused = tally_of(saved), saved["trials"]
            self._bench.inputs = saved["inputs"] | self._bench.inputs
            self._see_if_decided()

    @property
    def _method(self) -> str:
        """A run that ends by the clock, or by its verdict, needs the interval that holds at any time."""
        return "fixed" if self._tally.trials == self._plan.trials else "anytime"

    def _save(self, *, finished: bool) -> None:
        if not self._folder or not self._tally.trials:
            return
        tally, confidence = self._tally, self._plan.confidence
        interval = METHODS[self._method](tally.count(only_wrong=False), tally.trials, confidence)
        figures = {
            "n": self._bench.n,
            **vars(tally),
            "interval": interval,
            "confidence": confidence,
            "method": self._method,
        }
        state = {"finished": finished, "inputs": dict(sorted(self._bench.inputs.items()))}
        measurement = json.loads(json.dumps(self._identity() | figures | state))
        self._folder.save(measurement, self._saved)
        self._saved = measurement

    def _take_stock(self, *, finished: bool) -> None:
        """Save the count, unless its first failures turn out to be of our making."""
        undoubted, self._failed_early = self._failed_early, []
        self._has_doubted |= bool(undoubted)
        if undoubted and (finding := doubt(self._bench, self._work, undoubted)):
            self._finding = self._finding or finding
        else:
            self._save(finished=finished or bool(self._saved and self._saved["finished"]))
        self._since_stock = Budget(_SECONDS_BETWEEN_SAVES)

    def _see_if_decided(self) -> None:
        tally = self._tally
        self._look = next_look(tally.drawn)
        if tally.drawn < self._stored_draws:
            self._look = min(self._look, self._stored_draws)
        if not tally.trials:
            self._is_decided = tally.drawn >= _DRAWS_TO_FIND_A_TRIAL
        elif self._ceilings and not self._plan.trials:
            judged = self._ceilings, tally, anytime_interval, self._plan.confidence
            self._is_decided = exceeded(*judged) is not None or not_shown(*judged) is None

    def _count(self, report: Report) -> None:
        tally = self._tally
        while tally.drawn < report.stop and not self._is_decided:
            tally.add(report.outcomes[tally.drawn - report.start : self._look - report.start])
            if tally.drawn == self._look:
                self._see_if_decided()
        for failure, example in report.examples.items():
            if failure != f.UNTOUCHED and failure not in tally.witnesses and example.number < tally.drawn:
                tally.witnesses[failure] = witness_of(example, self._bench, self._noise)
        if not self._has_doubted:
            self._failed_early += islice(report.failed(), _DOUBTED_FAILURES - len(self._failed_early))
        self._finding = report.finding
        self._lengths |= report.lengths

    @property
    def _has_ended(self) -> bool:
        return self._is_decided or self._finding is not None or self._tally.trials == self._plan.trials

    def _draw(self, stop: int, seconds: float, clock: Clock) -> None:
        if self._has_ended:
            return
        for report in reports(self._bench, self._work, self._tally.drawn, stop, seconds):
            self._count(report)
            clock.show(self._tally.trials / self._plan.trials if self._plan.trials else 0)
            if not self._has_ended and self._since_stock.over:
                self._take_stock(finished=False)
            if self._has_ended:
                return

    def _draw_all(self) -> None:
        tally, wanted, is_timed = self._tally, self._plan.trials, self._settings.bounds_scans
        if wanted:
            clock = Clock(self._bench, self._settings if is_timed else replace(self._settings, budget=10**6))
            while not self._has_ended and not (is_timed and clock.over):
                self._draw(tally.drawn + wanted - tally.trials, clock.seconds_left if is_timed else inf, clock)
            return
        if not is_timed:  # a slower machine must get as far as the stored run did
            self._draw(self._stored_draws, inf, Clock(self._bench, self._settings))
        self._draw(ENDLESS, self._settings.budget, Clock(self._bench, self._settings))

    def outcome(self) -> Outcome:
        self._finding = self._bench.settle([])
        self._draw_all()
        self._take_stock(finished=self._finding is None and self._plan.trials in (None, self._tally.trials))
        outcome = rate_outcome(self._tally, self._ceilings, self._method, self._plan, self._settings)
        if isinstance(self._noise, BurstNoise) and self._noise.can_change_nothing:
            add_note(outcome, _NO_CHANGE)
        if self._reused:
            outcome.data["reused"] = self._reused
            add_note(outcome, f"{self._reused} of the trials were made by an earlier run")
        note_lengths(outcome, self._bench, self._lengths)
        if self._finding:
            outcome = self._ended_by(self._finding, outcome)
        outcome = unless_it_remembers(outcome, self._bench, self._noise.hit, or_undamaged=True)
        return noting_if_it_passes_alone(outcome, self._bench, self._finding)

    def _ended_by(self, finding: Finding, so_far: Outcome) -> Outcome:
        """A crash or a hang is a witness, and no part of a rate."""
        if finding.failure == f.UNREADABLE:
            raise InputError(f"{finding.problem}, so it cannot be counted")
        outcome = outcome_of(finding, self._bench, self._noise)
        return replace(outcome, data=so_far.data | outcome.data)


def stored_noises(bench: Bench, folder: Path, seed: int) -> list[Noise]:
    """Those at which the folder has measurements of a codec of this shape."""
    alphabet, noises = bench.declared.alphabet, dict[str, Noise]()
    for setting in (each["setting"] for each in read_measurements(folder)):
        if setting["model"] == INDEPENDENT:
            noise: Noise = IndependentNoise(Rates.parse(setting["rates"]), alphabet, seed)
        elif "rules" in setting:
            raise InputError(f"{folder} has a channel with a rule of your own; give it as --bursts")
        else:
            symbols = setting.get("alphabet", alphabet)
            channel = Channel.parse(setting["bursts"], model=setting["model"], up_to=setting["up_to"], alphabet=symbols)
            noise = BurstNoise(channel.replace(alphabet=alphabet), seed)
        if _stored_setting(bench, noise) == setting:
            noises[str(setting)] = noise
    if not noises:
        shape = " ".join(f"{key}={value}" for key, value in setting_of(bench, {}).items())
        raise InputError(f"{folder} has no measurement of a codec with {shape}")
    return list(noises.values())


def measure(
    bench: Bench, noises: Sequence[Noise], plan: Plan, settings: Settings, progress: Progress | None
) -> list[Result]:
    """A result for each noise."""
    folder = Folder(plan.out) if plan.out else None
    baselines: list[Json | None] = [None for _ in noises]
    if plan.against:
        stored = read_measurements(plan.against)
        baselines = [
            baseline(stored, _stored_setting(bench, each), bench.source.label, plan.against) for each in noises
        ]
    bench.settle([noise.frequent_enough_for(bench.n).hit for noise in noises])
    results = []
    for done, (noise, held_against) in enumerate(zip(noises, baselines)):
        counting = within(progress, str(next(iter(noise.params.values()))), done, len(noises))
        run = _Run(bench, noise, plan, replace(settings, progress=counting), held_against)
        if folder:
            run.resume_from(folder)
        outcome = run.outcome()
        if held_against and (most := most_trials(stored, held_against)) > held_against["trials"]:
            add_note(outcome, f"it is held against the last stored measurement; an earlier one has {most} trials")
        results.append(result_of(bench, noise.model, noise.params, "trials", outcome))
    if folder:
        write_summaries(folder)
    return results
