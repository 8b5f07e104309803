"""Regression-check any codec: send codewords through the channel and see what the decoder makes of them."""

import random
from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from typing import Any

from codes.channels.alignment import explain
from codes.channels.alphabets import BINARY, Word, as_word, spelled
from codes.channels.channel import as_channel
from codes.channels.definition import Channel, Event, apply
from codes.errors import InputError, LimitError, in_python_words
from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.interrupting import OutOfTime, run_within
from codes.words.symbols import as_symbols
from verify.engines.budgets import spent, within_budget
from verify.harness.subject import Subject, declared_channels
from verify.harness.trial import MAX_DECODES, Trial
from verify.running.settings import DEFAULT_EXAMPLES, Progress, Settings, user_settings, within
from verify.trusted.results import Json, Outcome, Result
from verify.trusted.scope import with_named_scope

_LISTING_ENGINES = ("exhaustive", "patterns")
ENGINES = (*_LISTING_ENGINES, "fuzz")
_SAMPLED_MESSAGES = 6


def _refuted(witness: Json) -> Outcome:
    return Outcome("refuted", witness["problem"], witness)


def _message_count(subject: Subject, engine: str) -> int:
    """How many messages a listing engine tries, or a number past every limit."""
    if engine == "patterns":
        return _SAMPLED_MESSAGES
    return len(subject.message_alphabet) ** min(subject.k, 64)


def _few_messages(subject: Subject, seed: int) -> list[str]:
    rng = random.Random(seed)
    messages = subject.sample_messages()
    while len(messages) < _SAMPLED_MESSAGES:
        messages.append("".join(rng.choices(subject.message_alphabet, k=subject.k)))
    return list(dict.fromkeys(messages))


def _listed(trial: Trial, engine: str, settings: Settings) -> Outcome:
    subject = trial.subject
    messages: Iterable[str]
    if engine == "exhaustive":
        messages = map("".join, product(subject.message_alphabet, repeat=subject.k))
        total = _message_count(subject, engine)
    else:
        messages = _few_messages(subject, settings.seed)
        total = len(messages)
    for done, message in enumerate(messages, 1):
        if witness := trial.every_pattern(message):
            return _refuted(witness)
        if settings.progress:
            settings.progress(done, total)
    if not trial.decodes:
        return Outcome("vacuous", "the channel cannot act on any codeword")
    if engine == "exhaustive":
        return Outcome(
            "holds",
            f"all {total} messages decode from all {trial.decodes} received words",
            data={"count": trial.decodes},
        )
    detail = f"{total} messages decode from all their {trial.decodes} received words (seed {settings.seed})"
    return Outcome("tested", detail, data={"count": trial.decodes, "seed": settings.seed})


def _fuzzed(trial: Trial, settings: Settings) -> Outcome:
    from hypothesis import strategies as st

    from verify import strategies
    from verify.engines.fuzz.sampling import search

    def hits(message: str) -> st.SearchStrategy[tuple[str, str | Json, list[tuple[Event, ...]]]]:
        x = trial.encode(message)  # the costly step, so each codeword is hit several times
        several = (
            st.lists(strategies.bursts(x, trial.channel), min_size=1, max_size=8) if isinstance(x, str) else st.just([])
        )
        return st.tuples(st.just(message), st.just(x), several)

    def test(case: tuple[str, str | Json, list[tuple[Event, ...]]]) -> Json | None:
        message, x, several = case
        if not isinstance(x, str):
            return x
        for events in several:
            if witness := trial.decode(message, x, apply(x, events, trial.channel), events):
                return witness
        return None

    messages = strategies.words(trial.subject.k, alphabet=trial.subject.message_alphabet)
    found = search(messages.flatmap(hits), test, settings)
    return _refuted(found.failure) if found.failure else found.without_failure(settings)


def _trials(code: Any, channel: Channel | str | None) -> list[Trial]:
    channels = declared_channels(code) if channel is None else [as_channel(channel)]
    subject = Subject(code, BINARY if channel is None else channels[0].alphabet)
    if not channels:
        raise InputError("this codec does not say what it corrects; give it `channels`, or give --bursts")
    for each in channels:
        each.check_length(subject.n)
    return [Trial(subject, each.replace(alphabet=subject.alphabet)) for each in channels]


def _strongest_engine(trial: Trial, budget: float) -> str:
    seconds = trial.seconds_per_decode()
    for engine in _LISTING_ENGINES:
        messages = _message_count(trial.subject, engine)
        if trial.listable(messages) and messages * trial.ball * seconds <= budget:
            return engine
    return "fuzz"


def _run(trial: Trial, engine: str | None, settings: Settings) -> tuple[str, Outcome]:
    """The engine that ran, and its outcome. Timing the codec to choose an engine counts towards the budget."""
    chosen = engine or "fuzz"

    def decide() -> Outcome:
        nonlocal chosen
        timing = Budget(settings.budget + GRACE_SECONDS)
        try:
            chosen = engine or run_within(timing, lambda: _strongest_engine(trial, settings.budget))
        except OutOfTime:
            return spent(settings.budget)
        return _fuzzed(trial, settings) if chosen == "fuzz" else _listed(trial, chosen, settings)

    outcome = within_budget(settings.budget, decide) if settings.bounds_scans else decide()
    return chosen, outcome


def _result(name: str | None, trial: Trial, engine: str, outcome: Outcome) -> Result:
    channel, subject = trial.channel, trial.subject
    params = {"k": subject.k, "bursts": channel.spec, "up_to": channel.up_to}
    if subject.alphabet != BINARY:
        params["alphabet"] = subject.alphabet
    params["n"] = subject.n
    result = Result(
        name or type(subject.code).__name__,
        channel.model,
        params,
        engine,
        outcome.verdict,
        outcome.witness,
        outcome.detail,
        outcome.data,
    )
    return with_named_scope(result)


def check_codec(
    code: Any,
    channel: Channel | str | None = None,
    *,
    engine: str | None = None,
    name: str | None = None,
    budget: float | None = None,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Result]:
    """Test an object with `k`, `n`, `encode` and `decode` under `channel`, by default under each of its own `channels`.

    The engines are ``exhaustive`` (every message, every pattern), ``patterns`` (every pattern for a few
    messages) and ``fuzz``. Without `engine`, the strongest that should fit in `budget` seconds, by default 60, is used.
    A `budget` that is given also bounds each channel's test, which is ``unknown`` if it takes longer.
    A codec that declares an `alphabet` is tested on those symbols.

    >>> from codes import codec
    >>> [result.verdict for result in check_codec(codec("vt", k=4))]
    ['holds', 'holds']
    """
    if engine not in (None, *ENGINES):
        raise InputError(f"a codec's engine must be one of {', '.join(ENGINES)}, got {engine!r}")
    trials = _trials(code, channel)
    for trial in trials:
        if engine in _LISTING_ENGINES and not trial.listable(_message_count(trial.subject, engine)):
            raise LimitError(
                f"the {engine} engine is limited to {MAX_DECODES:.0e} decodes; use a smaller k or --engine fuzz"
            )
    results = []
    for done, trial in enumerate(trials):
        counting = within(progress, str(trial.channel), done, len(trials))
        settings = replace(user_settings(budget, examples=examples, seed=seed), progress=counting)
        results.append(_result(name, trial, *_run(trial, engine, settings)))
    return results


def replay_codec(
    code: Any, message: Word, received: Word, channel: Channel | str | None = None, *, name: str | None = None
) -> Result:
    """Try one message and one received word again, as a witness gives them."""
    trials = _trials(code, channel)
    subject = trials[0].subject
    message, received = spelled(message, subject.message_alphabet), as_word(received, subject.alphabet)
    as_symbols(message, subject.message_alphabet, "message", subject.k)
    for trial in trials:
        if not isinstance(x := trial.encode(message), str):
            return _result(name, trial, "replay", _refuted(x))
        if (events := explain(x, received, trial.channel)) is not None:
            witness = trial.decode(message, x, received, events)
            passed = Outcome("tested", "this received word decodes to its message", data={"count": 1})
            return _result(name, trial, "replay", _refuted(witness) if witness else passed)
    raise InputError(
        "the channel cannot turn this message's codeword into that received word; has the encoding changed?"
    )


def assert_codec(code: Any, channel: Channel | str | None = None, **options: Any) -> None:
    """`check_codec` for use in a test: raises `AssertionError`, with the witness drawn, unless every result passes."""
    from verify.drawing import draw_plain

    for result in check_codec(code, channel, **options):
        if result.verdict not in ("holds", "tested"):
            detail = in_python_words(result.detail) if result.verdict == "unknown" else result.detail
            raise AssertionError(f"{result.label}: {result.verdict}: {detail}\n{draw_plain(result.witness)}")
