"""The verdict on a count of trials, in words and as data."""

from decimal import ROUND_FLOOR, Context

from verify.harness.calling import findings as f
from verify.harness.rates.intervals import METHODS, Interval
from verify.harness.rates.plan import Plan
from verify.harness.rates.tally import Ceiling, Tally, exceeded, not_shown
from verify.harness.verdicts import rounded_up
from verify.running.settings import Settings
from verify.trusted.results import Json, Outcome


def interval_text(interval: Interval) -> str:
    """Rounded outward.

    >>> interval_text((0.012399, 0.020001))
    '0.0123 to 0.0201'
    """
    low = float(Context(3, ROUND_FLOOR).create_decimal(repr(interval[0])))
    return f"{low:g} to {rounded_up(interval[1], 3):g}"


def _what(ceiling: Ceiling) -> str:
    return "wrong" if ceiling.only_wrong else "failed"


def _stored(ceiling: Ceiling) -> str:
    assert ceiling.stored
    return f"the stored {ceiling.stored.count(only_wrong=ceiling.only_wrong)} of {ceiling.stored.trials}"


def _above(ceiling: Ceiling) -> str:
    return f"worse than {_stored(ceiling)}" if ceiling.stored else f"above {ceiling.share:g}"


def _within(ceiling: Ceiling) -> str:
    return f"as {_stored(ceiling)} allow" if ceiling.stored else f"at most {ceiling.share:g}"


def _data(tally: Tally, method: str, confidence: float, seed: int) -> Json:
    data: Json = {"trials": tally.trials, "declared": tally.declared, "wrong": tally.wrong}
    for key, only_wrong in ("interval", False), ("wrong_interval", True):
        count = tally.count(only_wrong=only_wrong)
        data[key] = list(METHODS[method](count, tally.trials, confidence)) if tally.trials else [0.0, 1.0]
    data |= {"confidence": confidence, "method": method, "seed": seed}
    if skipped := tally.drawn - tally.trials:
        data["notes"] = [f"{skipped} more messages were no trials, as the channel cannot act on their codewords"]
    return data


def _advice(ceiling: Ceiling, plan: Plan) -> str:
    if not ceiling.share:
        return "no number of trials shows a share of 0, so claim a small one"
    return "raise --trials, or leave it out" if plan.trials else "raise --budget"


def rate_outcome(tally: Tally, ceilings: list[Ceiling], method: str, plan: Plan, settings: Settings) -> Outcome:
    data = _data(tally, method, plan.confidence, settings.seed)
    if not tally.trials and tally.drawn:
        return Outcome("vacuous", "the channel cannot act on any codeword that was drawn", data=data)
    judged = ceilings, tally, METHODS[method], plan.confidence

    def share(ceiling: Ceiling) -> str:
        count, interval = tally.count(only_wrong=ceiling.only_wrong), ceiling.interval(*judged[1:])
        return f"{count} of {tally.trials} {_what(ceiling)}, a share of {interval_text(interval)}"

    if tally.trials and (ceiling := exceeded(*judged)):
        witness = tally.witnesses.get(f.WRONG) or tally.witnesses[f.DECLARED]
        return Outcome("refuted", f"{share(ceiling)}: {_above(ceiling)}", witness, data)
    if tally.trials < (plan.trials or 1):
        return Outcome("unknown", f"only {tally.trials} trials fit in {settings.budget:g} s; raise --budget", data=data)
    if not ceilings:
        return Outcome("measured", share(Ceiling(1, only_wrong=False)), data=data)
    if ceiling := not_shown(*judged):
        detail = f"{share(ceiling)}: that may be {_above(ceiling)}; {_advice(ceiling, plan)}"
        return Outcome("unknown", detail, data=data)
    detail = "; ".join(f"{share(ceiling)}: {_within(ceiling)}" for ceiling in ceilings)
    return Outcome("tested", detail, data=data)
