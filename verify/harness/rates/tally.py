"""The count of a run's trials, and the claims that are held against it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from verify.harness.calling import findings as f
from verify.harness.calling.batches import OUTCOMES
from verify.harness.rates.intervals import Interval, Method, anytime_interval
from verify.trusted.results import Json

_LOOKS_APART = 1.03


@dataclass
class Tally:
    """Of the first `drawn` messages. Those whose codeword the channel cannot act on are no `trials`."""

    drawn: int = 0
    trials: int = 0
    declared: int = 0
    wrong: int = 0
    witnesses: dict[str, Json] = field(default_factory=dict)
    """The first trial that failed in each way."""

    def add(self, outcomes: bytearray) -> None:
        self.drawn += len(outcomes)
        self.trials += len(outcomes) - outcomes.count(OUTCOMES[f.UNTOUCHED])
        self.declared += outcomes.count(OUTCOMES[f.DECLARED])
        self.wrong += outcomes.count(OUTCOMES[f.WRONG])

    def count(self, *, only_wrong: bool) -> int:
        return self.wrong if only_wrong else self.declared + self.wrong


class Ceiling(NamedTuple):
    """The claim that at most this `share` of trials fails, or with `only_wrong` gives a wrong answer."""

    share: float
    only_wrong: bool
    stored: Tally | None = None
    """The earlier trials whose interval ends at `share`, if that was not given."""

    def interval(self, tally: Tally, method: Method, confidence: float) -> Interval:
        return method(tally.count(only_wrong=self.only_wrong), tally.trials, confidence)

    def is_shown(self, tally: Tally, method: Method, confidence: float) -> bool:
        """Against earlier trials, an interval may reach as far as theirs would in a run that stops when it likes.

        The same codec then passes on the same trials, whichever kind of run made them.
        """
        _, high = self.interval(tally, method, confidence)
        if self.stored is None:
            return high <= self.share
        _, allowed = self.interval(self.stored, anytime_interval, confidence)
        return high <= allowed and tally.count(only_wrong=self.only_wrong) <= self.share * tally.trials


def next_look(drawn: int) -> int:
    """Where a run next sees whether it is decided. The places are fixed, so a verdict does not depend on timing."""
    look = 1
    while look <= drawn:
        look = max(look + 1, int(look * _LOOKS_APART))
    return look


def exceeded(ceilings: list[Ceiling], tally: Tally, method: Method, confidence: float) -> Ceiling | None:
    return next((each for each in ceilings if each.interval(tally, method, confidence)[0] > each.share), None)


def not_shown(ceilings: list[Ceiling], tally: Tally, method: Method, confidence: float) -> Ceiling | None:
    """One that the trials do not yet bear out."""
    return next((each for each in ceilings if not each.is_shown(tally, method, confidence)), None)
