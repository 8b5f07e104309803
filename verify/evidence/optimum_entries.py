"""One entry of the table of largest codes: how it is made, and the searches that its recheck may need.

A recheck never looks for a code. Only an upper bound that rests on the exact search needs that search again,
and it starts from the stored code.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from random import Random

import numpy as np

from codes.channels.definition import Channel
from codes.running.budget import Budget
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.covering import weigh
from verify.engines.code_search.exact import prove_largest
from verify.engines.code_search.optimum import find_optimum
from verify.engines.code_search.sharing import Best, run_together
from verify.engines.code_search.space import Space
from verify.engines.sizes.derived import Derivations
from verify.engines.sizes.known import known_bracket
from verify.running.settings import DEFAULT_BUDGET, Undecided
from verify.trusted.kinds.base import show
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json
from verify.trusted.shapes import demand
from verify.trusted.upper_bounds import CLOSED_FORM

STEPS = 2 * 10**9
"""The work to find an entry's code, some seconds. A count, unlike a time, does not depend on the machine."""
PROOF_STEPS = 2 * 10**9
"""The work to show that no code is larger."""
_RERUN_STEPS = 2 * 10**10
"""Twice what any release has given to such a proof."""
_LONGEST_ALWAYS_CERTIFIED = 12
"""Past this length, sphere packing stands in for a certificate that says no more."""
_MOST_WEIGHT = 2**31


def optimum_entry(
    n: int, channel: Channel, start: Sequence[str] = (), *, prove: bool = True, budget: float | None = None
) -> Json:
    """Without `prove` no exact search is tried. With a `budget` in seconds, all cores search, and runs differ."""
    requirements = Requirements(channel)
    packs = n > _LONGEST_ALWAYS_CERTIFIED and all(burst.t2 for burst in channel.alternatives)
    closed_form = known_bracket(n, channel).upper.size if packs else None
    derivations = Derivations(n, requirements, DEFAULT_BUDGET)
    known_upper = min(closed_form or derivations.upper, derivations.upper)
    proof_steps = PROOF_STEPS if prove else 0
    search = partial(find_optimum, n, requirements, known_upper=known_upper, starts=[start], proof_steps=proof_steps)
    if budget is None:
        best = search(Budget(steps=STEPS), threads=1)
    else:
        best = search(Budget(budget), seed=Random().getrandbits(64))
    if closed_form is not None:
        best.lp = best.certificate = None
        if best.by != "search":
            best.upper, best.by = closed_form, CLOSED_FORM
    upper = {"lp": None if best.lp is None else show(best.lp), **best.cover()}
    if derivations.best and derivations.upper < best.upper:
        upper = {"lp": None, **derivations.best.derivation}
    return {"bursts": channel.spec, "model": channel.model, "n": n, "lower": len(best.code), **upper, "code": best.code}


def compiled_bound(certificate: Json, n: int, channel: Channel) -> Fraction | None:
    """What `covering_bound` gives, a hundred times faster."""
    space = Space(n, Requirements(channel))
    balls = list_all_balls(space, Budget())
    received = space.packed.received_texts(balls.received)
    weights = [certificate["weights"].get(word, certificate["default"]) for word in received]
    demand(max(weights) <= _MOST_WEIGHT, "the LP certificate has a weight that is too large")
    cover = weigh(balls, np.array(weights, np.int64))
    return None if cover is None else cover.bound


def check_largest(entry: Json, channel: Channel) -> None:
    """Raises `Invalid` if some code is larger, and `Undecided` after far more steps than any entry was given."""
    space = Space(entry["n"], Requirements(channel))
    best = Best(lambda size: demand(size == entry["upper"], "the exact search finds a larger code"))
    best.offer(space.numbering.numbers(entry["code"]))
    rerun = Budget(steps=_RERUN_STEPS)
    finished: list[bool] = []

    def prove() -> None:
        prove_largest(space, best, rerun)
        finished.append(True)

    run_together([prove], rerun)
    if not finished:
        raise Undecided("the exact search did not finish")
