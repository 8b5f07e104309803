"""Count what the cases of a `ForAll` covered, so that a check over too little is ``vacuous``."""

from collections import Counter

from verify.trusted.kinds.for_all import ForAll, Mark
from verify.trusted.results import Json


class Tally:
    """Tries cases, and counts those that pass and what they reach."""

    def __init__(self, prop: ForAll, n: int) -> None:
        self._prop, self._n = prop, n
        self._keys: set[Mark] = set()
        self._reached = Counter(dict.fromkeys(prop.must_reach, 0))
        self.passed = 0

    def try_case(self, case: Json) -> Json | None:
        """The witness, if the case fails. Raises `Inapplicable` if it does not meet the premises."""
        problem, marks = self._prop.try_case(self._n, case)
        if problem is not None:
            return self._prop.witness(self._n, case, problem)
        if not self.passed:
            self._prop.check_case(self._n, case)
        self.passed += 1
        for name, key in marks - self._keys:
            self._reached[name] += 1
            if key is not None:
                self._keys.add((name, key))
        return None

    @property
    def data(self) -> Json:
        counts: Json = {"cases": self.passed}
        if self._reached:
            counts["reached"] = dict(sorted(self._reached.items()))
        return counts

    @property
    def shortfall(self) -> str | None:
        """What the claim asks for and the cases did not give."""
        if self.passed < self._prop.min_cases:
            return f"only {self.passed} cases met the premises, of the {self._prop.min_cases} needed"
        for name, needed in self._prop.must_reach.items():
            if self._reached[name] < needed:
                return f"the cases reached {name!r} {self._reached[name]} times, of the {needed} needed"
        return None
