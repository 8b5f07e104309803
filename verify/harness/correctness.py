"""Whether a codec corrects every error of a channel, and whether its codewords meet a condition."""

from dataclasses import replace
from math import inf

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.harness.calling import findings as f
from verify.harness.calling.batches import ENDLESS, Work
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import Finding
from verify.harness.messages import Messages
from verify.harness.noise.base import Noise
from verify.harness.noise.bursts import BurstNoise
from verify.harness.sampling import LEAST_MESSAGES, Clock, Pass, Search, check_listable
from verify.harness.second_looks import (
    note_lengths,
    noting_if_it_passes_alone,
    unless_encodings_differ,
    unless_it_remembers,
)
from verify.harness.verdicts import add_note, outcome_of, result_of, rounded_up
from verify.harness.work import Given, Meets, Replay, Undamaged
from verify.running.settings import Settings
from verify.trusted.results import PASSES, Outcome, Result
from verify.trusted.sketches.terms import Term

ENGINES = ("exhaustive", "patterns", "fuzz")
_CONFIDENCE = 0.99
_SECONDS_FOR_LENGTHS = 2.0
_UNDAMAGED_MESSAGES, _UNDAMAGED_SECONDS = 1000, 0.5


def _percent(share: float) -> str:
    return f"{rounded_up(100 * share, 2):g}%"


def _missed(sample: Pass) -> float:
    return sample.messages.missed_share(sample.done, _CONFIDENCE)


def _could_have_missed(sample: Pass) -> str:
    if sample.is_complete:
        return "no message was left out"
    return f"up to {_percent(_missed(sample))} of messages could be broken"


def _tried(sample: Pass) -> int:
    return min(sample.done, sample.messages.total) if sample.messages.are_few else sample.done


def _whole_outcome(bench: Bench, sample: Pass, detail: str, data: dict[str, object]) -> Outcome:
    """For a pass that has been through every message."""
    return unless_encodings_differ(Outcome("holds", f"all {detail}", data=data), bench, sample.messages)


def _listed_outcome(search: Search, seed: int) -> Outcome:
    deep, wide = search.deep, search.wide
    detail = f"{deep.done} messages decode from all their {deep.decodes} received words; {_could_have_missed(deep)}"
    data = {"count": deep.decodes, "seed": seed, "messages": deep.done, "missed_share": _missed(deep)}
    outcome = Outcome("tested", f"{detail} (seed {seed})", data=data)
    if wide.done and not deep.is_complete:
        outcome.data |= {"sampled_messages": _tried(wide), "sampled_missed_share": _missed(wide)}
        add_note(
            outcome,
            f"{_tried(wide)} messages also decode from a few received words each; "
            f"a fault that needs no particular bursts could be in up to {_percent(_missed(wide))}",
        )
    return outcome


def _sampled_outcome(wide: Pass, seed: int) -> Outcome:
    detail = (
        f"{_tried(wide)} messages decode from {wide.decodes} random received words; up to {_percent(_missed(wide))} "
        f"of messages could be broken, and more if that takes particular bursts (seed {seed})"
    )
    data = {"count": wide.done, "seed": seed, "examples": wide.done, "decodes": wide.decodes}
    return Outcome("tested", detail, data=data | {"messages": _tried(wide), "missed_share": _missed(wide)})


def _too_few(sample: Pass, settings: Settings) -> Outcome:
    detail = f"only {sample.done} messages were done in {settings.budget:g} s; raise --budget"
    return Outcome("unknown", detail, data={"count": sample.done, "seed": settings.seed})


def _is_enough(sample: Pass) -> bool:
    return sample.done >= min(LEAST_MESSAGES, sample.most)


def _pass_outcome(
    bench: Bench, search: Search, engine: str | None, settings: Settings, examples: int | None
) -> tuple[str, Outcome]:
    """The engine that the verdict rests on, and the verdict."""
    deep, wide = search.deep, search.wide
    if deep.is_complete and engine != "patterns":
        detail = f"{deep.done} messages decode from all {deep.decodes} received words"
        return "exhaustive", _whole_outcome(bench, deep, detail, {"count": deep.decodes})
    if engine == "exhaustive":
        return engine, _too_few(deep, settings)
    if _is_enough(deep) or (examples and deep.done >= examples):
        return "patterns", _listed_outcome(search, settings.seed)
    if engine == "patterns":
        return engine, _too_few(deep, settings)
    is_short = wide.done < wide.most if examples else not _is_enough(wide)
    return "fuzz", _too_few(wide, settings) if is_short else _sampled_outcome(wide, settings.seed)


def _false_length(bench: Bench, settings: Settings) -> Outcome | None:
    """Codewords may have several lengths, so a codec's own n is known to be false only once all have been seen."""
    n, messages = bench.declared.n, Messages(bench.declared.k, bench.declared.messages.q)
    if n in (None, bench.length) or not messages.are_few:
        return None
    sample = Pass(bench, Meets(messages.fresh, Term.condition(f"n == {bench.length}")), messages, messages.total)
    sample.advance(_SECONDS_FOR_LENGTHS, Clock(bench, replace(settings, progress=None)))
    if not sample.is_complete:
        return None
    problem = f"the codec says n={n}, and every codeword has {bench.length} symbols"
    outcome = outcome_of(Finding(f.ENCODE, problem, bytes(messages.k)), bench, None)
    return replace(outcome, witness={**(outcome.witness or {}), "stated_n": n})


def _note_undamaged(outcome: Outcome, bench: Bench, settings: Settings, messages: Messages) -> None:
    """A channel whose errors must all happen says nothing of the undamaged word, which a user may take for granted."""
    sample = Pass(bench, Undamaged(messages.fresh), messages, min(messages.total, _UNDAMAGED_MESSAGES))
    sample.advance(_UNDAMAGED_SECONDS, Clock(bench, replace(settings, progress=None)))
    if finding := sample.finding:
        outcome.data["undamaged"] = {
            "message": bench.declared.messages.shown(finding.message),
            "problem": finding.problem,
        }
        add_note(outcome, f"an undamaged codeword fails, which only --up-to would count: {finding.problem}")


def _search(bench: Bench, channel: Channel, engine: str | None, settings: Settings, examples: int | None) -> Search:
    search = Search(bench, channel, settings, examples)
    methods = {"exhaustive": search.exhaustive, "patterns": search.patterns, "fuzz": search.fuzz}
    methods.get(engine or "", search.strongest)()
    return search


def _decide(
    bench: Bench, noise: BurstNoise, engine: str | None, settings: Settings, examples: int | None
) -> tuple[str, Outcome]:
    if refutation := _false_length(bench, settings):
        return engine or "exhaustive", refutation
    search = _search(bench, noise.channel, engine, settings, examples)
    deep, wide = search.deep, search.wide
    if finding := search.finding:
        listing = "exhaustive" if deep.messages.are_few else "patterns"
        outcome = noting_if_it_passes_alone(outcome_of(finding, bench, noise), bench, finding)
        return engine or ("fuzz" if wide.finding else listing), outcome
    engine, outcome = _pass_outcome(bench, search, engine, settings, examples)
    if outcome.verdict not in PASSES:
        return engine, outcome
    if not deep.decodes and not wide.decodes:
        return engine, Outcome("vacuous", "the channel cannot act on any codeword")
    note_lengths(outcome, bench, deep.lengths | wide.lengths)
    if untouched := deep.untouched or wide.untouched:
        add_note(
            outcome, f"for {untouched} of those messages the channel cannot act on the codeword, so none was decoded"
        )
    if not noise.channel.up_to:
        _note_undamaged(outcome, bench, settings, deep.messages)
    return engine, unless_it_remembers(outcome, bench, noise.hit)


def prepare_channels(bench: Bench, channels: list[Channel], engine: str | None) -> None:
    """Settle the codec's forms, and refuse what cannot be done, before any check starts."""
    if engine not in (None, *ENGINES):
        raise InputError(f"a codec's engine must be one of {', '.join(ENGINES)}, got {engine!r}")
    for channel in channels:
        if bench.declared.n:
            channel.check_length(bench.declared.n)
    if not channels or bench.settle([BurstNoise(channel).hit for channel in channels]):
        return
    for channel in channels:
        if engine in ("exhaustive", "patterns"):
            check_listable(engine, bench, channel)


def check_channel(
    bench: Bench, channel: Channel, engine: str | None, settings: Settings, examples: int | None
) -> Result:
    noise = BurstNoise(channel)
    if finding := bench.settle([noise.hit]):
        engine, outcome = engine or "fuzz", outcome_of(finding, bench, noise)
    else:
        engine, outcome = _decide(bench, noise, engine, settings, examples)
    return result_of(bench, noise.model, noise.params, engine, outcome)


def _condition_outcome(bench: Bench, sample: Pass, settings: Settings) -> Outcome:
    if sample.finding:
        return outcome_of(sample.finding, bench, None)
    detail, data = f"{sample.done} codewords meet the condition", {"count": sample.done}
    if sample.is_complete:
        return _whole_outcome(bench, sample, detail, dict(data))
    if not _is_enough(sample):
        return _too_few(sample, settings)
    sampling = {"seed": settings.seed, "messages": sample.done, "missed_share": _missed(sample)}
    return Outcome("tested", f"{detail}; {_could_have_missed(sample)} (seed {settings.seed})", data=data | sampling)


def check_condition(bench: Bench, condition: Term, settings: Settings, examples: int | None) -> Result:
    messages = Messages(bench.declared.k, bench.declared.messages.q, settings.seed, stream=3)
    sample = Pass(bench, Meets(messages.fresh, condition), messages, min(messages.total, examples or ENDLESS))
    sample.finding = bench.settle([], decodes=False)
    sample.advance(settings.budget, Clock(bench, settings))
    engine = "exhaustive" if messages.are_few and (sample.is_complete or sample.finding) else "fuzz"
    return result_of(bench, "any", {"require": str(condition)}, engine, _condition_outcome(bench, sample, settings))


def _once(bench: Bench, work: Work) -> Pass:
    sample = Pass(bench, work, Messages(bench.declared.k, bench.declared.messages.q), 1)
    sample.advance(inf, Clock(bench, Settings()))
    return sample


def replay_condition(bench: Bench, condition: Term, message: bytes) -> Result:
    finding = bench.settle([], decodes=False) or _once(bench, Meets(Given(message), condition)).finding
    passed = Outcome("tested", "this message's codeword meets the condition", data={"count": 1})
    outcome = outcome_of(finding, bench, None) if finding else passed
    return result_of(bench, "any", {"require": str(condition)}, "replay", outcome)


def replay(bench: Bench, noises: list[Noise], message: bytes, received: bytes) -> Result:
    """Under the first of `noises` that can make the received word."""
    bench.settle([noise.hit for noise in noises])
    for noise in noises:
        sample = _once(bench, Replay(message, received, noise))
        if not sample.untouched:
            passed = Outcome("tested", "this received word decodes to its message", data={"count": 1})
            outcome = outcome_of(sample.finding, bench, noise) if sample.finding else passed
            return result_of(bench, noise.model, noise.params, "replay", outcome)
    raise InputError(
        "the channel cannot turn this message's codeword into that received word; has the encoding changed?"
    )
