"""Sample pairs that one channel confuses, and try them on the other."""

from hypothesis import strategies as st

from verify import strategies
from verify.engines.fuzz import sampling
from verify.engines.fuzz.limits import check_channel
from verify.engines.fuzz.sampling import refuted, search
from verify.engines.fuzz.shortening import shorten
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Outcome


def check_limits(prop: SameConfusion, n: int) -> None:
    sampling.check_limits(prop, n)
    check_channel(prop.first)
    check_channel(prop.second)


def decide(prop: SameConfusion, n: int, settings: Settings) -> Outcome:
    pairs = st.one_of([strategies.confusable_pairs(n, confusing) for confusing, _ in prop.directions])
    found = search(pairs, lambda pair: prop.witness(*pair), settings)
    if found.failure is None:
        return found.without_failure(settings)
    witness = shorten(found.failure, ("x", "y"), prop.witness, max(settings.least_n, prop.least_n))
    return refuted(prop, witness, len(witness["x"]), settings)


METHODS = {SameConfusion: Method(decide=decide, check_limits=check_limits)}
