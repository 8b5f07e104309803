"""The largest code at one length: found from below, bounded from above, and exact where the two meet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import chain
from math import floor, inf
from typing import Protocol

from codes.errors import LimitError
from codes.running.budget import Budget, Spent
from codes.running.machine import core_count
from verify.engines.code_search import covering, exact, packing, portfolio
from verify.engines.code_search.balls import Balls, list_all_balls
from verify.engines.code_search.highs import HighsFailed
from verify.engines.code_search.sharing import Best, run_together
from verify.engines.code_search.space import Space
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import Spelled
from verify.engines.exhaustive.plans import longest_packed
from verify.engines.registry import WHOLE
from verify.trusted.replay import MAX_REPLAY_PATTERNS
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json

CARO_WEI, ANNEALING, LP, EXACT = "Caro-Wei sum", "Annealing", "Covering LP", "Exact search"
SCALED = "Covering, scaled weights"
METHOD_KINDS = {CARO_WEI: "lower", ANNEALING: "lower", SCALED: "upper", LP: "upper", EXACT: "upper"}
MAX_ANNEALED_WORDS = 2**20
TOO_MANY_WORDS = "it cannot take over 2^20 words"
OUT_OF_BUDGET = "it did not finish; raise --budget"
SETTLED = "the question was settled without it"
_REPLAY_SECONDS_PER_PATTERN = 3e-6
FIRST_STEPS_PER_WORD = 10_000
_ROUNDING_LOSS = 1.01
"""Rounding its weights costs the optimum of the LP far less than this factor."""

Watcher = Callable[[Sequence[str]], None]
"""Told each code that is larger than all before, from any thread. The code has not been replayed yet."""


@dataclass
class Optimum:
    """The best code found, and `upper`, which rests on `by`: ``counting``, ``lp`` or ``search``.

    `lp` is the bound that `certificate` proves, by the method `lp_name`. `skipped` says why a method gave nothing.
    `tool_failed` is the message of HiGHS, if that did not work. `word_count` words meet the condition, if counted.
    """

    upper: int
    by: str = "counting"
    code: list[str] = field(default_factory=list)
    caro_wei: Fraction | None = None
    lp: Fraction | None = None
    lp_name: str = LP
    certificate: Json | None = None
    skipped: dict[str, str] = field(default_factory=dict)
    tool_failed: str = ""
    word_count: int | None = None

    def cover(self) -> Json:
        """The upper bound, and what it rests on."""
        return {"upper": self.upper, "by": self.by, "certificate": self.certificate}


class Further(Protocol):
    """Upper bounds that are derived from other questions. `upper` is the least so far."""

    @property
    def upper(self) -> int: ...

    def seek(self, found: Optimum, goal: int, budget: Budget) -> Iterator[None]:
        """Try to show that no code has `goal` words, or to come nearer to that. Yield at each gain."""


def replayable_size(n: int, requirements: Requirements, seconds: float = inf) -> int:
    """The most words of a code that the plain definition replays within its limit, and in a part of `seconds`."""
    patterns = min(max(seconds / 3, 0.5) / _REPLAY_SECONDS_PER_PATTERN, MAX_REPLAY_PATTERNS)
    return requirements.most_replayed(int(patterns), n)


def check_searchable(n: int, requirements: Requirements) -> None:
    """Raise `LimitError` if not even greedy packing can give a code."""
    if n > (longest := longest_packed(requirements.channel.q)):
        raise LimitError(f"packed words hold at most {longest} symbols")
    Space(n, requirements)
    if not replayable_size(n, requirements):
        raise LimitError(f"one ball takes over {MAX_REPLAY_PATTERNS} burst patterns to replay")


class _Search:
    """The state that the threads of one search share."""

    def __init__(
        self,
        space: Space,
        budget: Budget,
        goal: int,
        threshold: int | None,
        watcher: Watcher | None,
        further: Further | None,
    ) -> None:
        self.space, self.goal, self.threshold, self.watcher, self.further = space, goal, threshold, watcher, further
        self.budget = budget.part()
        """For codes. It is stopped once there is no larger one to look for."""
        self.bounding = budget.beside(1, budget.steps)
        """For the other bounds. It is stopped once a code or a further bound decides the threshold."""
        self.found = Optimum(space.word_count, skipped=dict.fromkeys(METHOD_KINDS, OUT_OF_BUDGET))
        self.best = Best(self._grown)
        self.balls: Balls | None = None
        self.cover: covering.Cover | None = None
        self.portfolio: portfolio.Portfolio | None = None
        self.explained: set[str] = set()
        self.settled = False

    def _grown(self, size: int) -> None:
        if self.watcher:
            self.watcher(Spelled(self.best.words, self.space.numbering))
        self._stop_if_settled()

    def _stop_if_settled(self) -> None:
        derived = self.further.upper if self.further else self.space.word_count
        upper = min(self.found.upper, derived)
        if self.best.size >= min(self.goal, upper) or upper < (self.threshold or 0):
            self.settled = True
            self.budget.stop()
        if self.threshold is not None and not self.best.size < self.threshold <= derived:
            self.bounding.stop()

    def _replayable(self, seconds: float = inf) -> int:
        return replayable_size(self.space.n, self.space.requirements, seconds)

    def _rule_out(self, cause: Exception, *names: str) -> None:
        self.found.skipped |= dict.fromkeys(names, str(cause))
        self.explained.update(names)

    @contextmanager
    def _attempt(self, name: str) -> Iterator[None]:
        """Note that a method ran to its end, or else the limit that it met."""
        try:
            yield
        except LimitError as limit:
            self._rule_out(limit, name)
        except HighsFailed as failure:
            self._rule_out(failure, name)
            self.found.tool_failed = str(failure)
        except Spent:
            pass
        else:
            del self.found.skipped[name]

    def _take(self, cover: covering.Cover, name: str) -> None:
        self.cover, self.found.lp, self.found.lp_name = cover, cover.bound, name
        self.found.upper, self.found.by = floor(cover.bound), "lp"
        self._stop_if_settled()

    def prepare(self, starts: Sequence[Sequence[str]], seed: int) -> None:
        """Pack greedily, weigh the words, and anneal briefly. That settles most small cases."""
        space = self.space
        self.best.offer(space.numbering.numbers(max(starts, key=len, default=[])))
        most = max(self._replayable(self.budget.seconds_left), 1)
        if space.word_count > MAX_ANNEALED_WORDS:
            self._rule_out(LimitError(TOO_MANY_WORDS), *METHOD_KINDS)
            self._pack(chain([self.best.words], packing.scattered(space.word_count)), most, 0.6)
            return
        self.found.upper = self.found.word_count = len(space.words)
        if not len(space.words):
            self._rule_out(LimitError("no word meets the condition"), *METHOD_KINDS)
            return self._stop_if_settled()
        self._pack(packing.greedy_order(space), most, 0.2)
        self._weigh()
        with self._attempt(ANNEALING):
            self.budget.spend(0)
            if self.best.size >= most:
                raise LimitError(f"a code of over {most} words is too slow to replay")
            self.portfolio = portfolio.Portfolio(space, self.best, seed)
        self.budget.seconds -= space.requirements.replay_patterns(self.best.size, space.n) * _REPLAY_SECONDS_PER_PATTERN
        if len(space.words) <= exact.MAX_WORDS:
            self.anneal(self.budget.part(0.1, FIRST_STEPS_PER_WORD * len(space.words)))

    def _pack(self, blocks: Iterable[Ints], most: int, share: float) -> None:
        with suppress(Spent):
            packing.pack_greedily(self.space, blocks, min(most, self.goal), self.best, self.budget.part(share))

    def _weigh(self) -> None:
        try:
            self.bounding.spend(0)
            self.balls = balls = list_all_balls(self.space, self.bounding.part(0.4))
        except LimitError as limit:
            return self._rule_out(limit, SCALED, LP)
        except Spent:
            return
        with self._attempt(SCALED):
            if covering.is_regular(balls):
                self._take(covering.even_cover(balls), LP)
                del self.found.skipped[LP]
            else:
                self._take(covering.scaled_cover(balls, self.bounding.part(0.25)), SCALED)

    def anneal(self, budget: Budget) -> None:
        if self.portfolio:
            with suppress(Spent):
                self.portfolio.work(budget)

    def bound(self, proof_steps: float) -> None:
        """Run the slow methods for bounds, one after another."""
        space, balls, budget = self.space, self.balls, self.bounding
        if balls is not None and LP in self.found.skipped:
            with self._attempt(LP):
                budget.spend(0)
                least = covering.least_cover_of(space, balls, budget.part(0.4))
                if self.cover is not None and least.bound > _ROUNDING_LOSS * self.cover.bound:
                    raise HighsFailed("HiGHS failed: its optimum is worse than a cover that is known")
                self._take(least, LP)
        if self.further:
            goal = self.threshold or self.goal
            for _ in self.further.seek(self.found, goal, self.budget.beside(1, proof_steps)):
                self._stop_if_settled()
        if CARO_WEI not in self.explained:
            with self._attempt(CARO_WEI):
                self.found.caro_wei = _caro_wei(space, budget)
        if EXACT not in self.explained:
            with self._attempt(EXACT):
                exact.check_exact(len(space.words))
                self.budget.spend(0)
                share = 0.8 if exact.may_end(len(space.words), self.best.size) else 0.05
                exact.prove_largest(space, self.best, self.budget.beside(share, share * proof_steps))
                if self.best.size < self.found.upper:
                    self.found.upper, self.found.by = self.best.size, "search"
                self._stop_if_settled()

    def result(self) -> Optimum:
        found = self.found
        found.code = list(Spelled(self.best.words[: self._replayable()], self.space.numbering))
        if self.cover is not None and self.balls is not None:
            found.certificate = self.cover.certificate(self.space.packed, self.balls)
        if self.settled:
            found.skipped |= dict.fromkeys(found.skipped.keys() - self.explained, SETTLED)
        self.portfolio = self.balls = None  # `best` refers back to this, so they would wait for the garbage collector
        return found


def _caro_wei(space: Space, budget: Budget) -> Fraction:
    """The sum over all words of 1 / (neighbours + 1). It may take a twentieth of the budget, or half a second."""
    if space.requirements.fixed_window:
        raise LimitError("it counts neighbours only where the ends are known")
    if space.requirements.detected or not space.is_whole:
        raise LimitError("it counts neighbours only among all words, and not for an even distance")
    budget.spend(0)
    steps = scanning.estimate_measuring(space.channel, space.n, neighbours=True)
    if steps > max(min(1e9 * budget.seconds_left, budget.steps) / 20, 5e8):
        raise LimitError(f"it needs a --budget of about {20 * steps // 10**9}")
    tally = scanning.measure_words(space.channel, space.n, WHOLE, lambda *_: budget.spend(0), neighbours=True)
    return sum((Fraction(count, degree + 1) for degree, _, count in tally["values"]), Fraction())


def find_optimum(
    n: int,
    requirements: Requirements,
    budget: Budget,
    *,
    known_upper: int | None = None,
    threshold: int | None = None,
    starts: Sequence[Sequence[str]] = (),
    proof_steps: float = inf,
    threads: int | None = None,
    watcher: Watcher | None = None,
    seed: int = 0,
    further: Further | None = None,
) -> Optimum:
    """Greedy packing and annealing from below; the covering LP and branch and bound from above.

    The search stops at a code of `known_upper` words, or once it is clear whether a code of `threshold` words
    exists. `starts` are codes to improve on. The exact search has up to `proof_steps`, beside those of `budget`.
    A search that goes on from an earlier one needs another `seed`, or it repeats that one's work.
    """
    check_searchable(n, requirements)
    space = Space(n, requirements)
    goal = min(known_upper or space.word_count, threshold or space.word_count)
    search = _Search(space, budget, goal, threshold, watcher, further)

    def bound_then_anneal() -> None:
        search.bound(proof_steps)
        search.anneal(search.budget)

    run_together([partial(search.prepare, starts, seed)], budget)
    others = [partial(search.anneal, search.budget)] * ((threads or core_count()) - 1)
    run_together([bound_then_anneal, *others], budget)
    return search.result()
