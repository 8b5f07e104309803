"""Regression-check any codec: send codewords through the channel and see what the decoder makes of them."""

import random
import runpy
import sys
import time
from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from codes.bits import as_bits, to_text
from codes.channels.alignment import explain
from codes.channels.channel import Channel, Event, apply, check_word, outcomes
from codes.channels.counting import free_ball_bound, pattern_count
from codes.channels.noise import corrupt
from codes.codecs.registry import CODECS, codec
from codes.errors import DecodeError, InputError, LimitError
from verify.engines.base import DEFAULT_BUDGET, DEFAULT_EXAMPLES, Progress, Settings, within
from verify.trusted.results import Json, Outcome, Result, channel_json, events_json

ENGINES = ("exhaustive", "patterns", "fuzz")
MAX_DECODES = 10**8
MAX_SYMBOLS = 2 * 10**9
"""The received words of one message, times their length."""
_SAMPLED_MESSAGES = 6


def load_codec(name: str, *, k: int, t1: int | None = None, t2: int | None = None, **options: Any) -> Any:
    """A built-in codec, or ``module:factory`` or ``file.py:factory``, called with `k` and any lengths given."""
    if ":" not in name:
        if name not in CODECS:
            raise InputError(f"unknown codec {name!r}; use one of {', '.join(CODECS)}, or module:factory")
        return codec(name, k=k, t1=t1, t2=t2, **options)
    if k < 1:
        raise InputError(f"k must be a whole number, at least 1; got {k}")
    where, _, attribute = name.rpartition(":")
    sys.path.append(str(Path.cwd()))
    try:
        space = runpy.run_path(where) if where.endswith(".py") else vars(import_module(where))
        if attribute not in space:
            raise AttributeError(f"{where} defines no {attribute}")
        return space[attribute](k=k, **{key: t for key, t in (("t1", t1), ("t2", t2)) if t is not None}, **options)
    except Exception as error:
        raise InputError(f"cannot build the codec {name}: {type(error).__name__}: {error}") from None


class _Trial:
    """One codec under one channel. Its methods return a witness, or None if all went well."""

    def __init__(self, code: Any, channel: Channel) -> None:
        self.code, self.channel, self.decodes = code, channel, 0

    def encode(self, message: str) -> str | Json:
        try:
            return to_text(as_bits(self.code.encode(as_bits(message)), "the codeword", self.code.n))
        except Exception as error:
            return {
                "failure": "encode",
                "message": message,
                "problem": f"encode fails: {type(error).__name__}: {error}",
            }

    def decode(self, message: str, x: str, received: str, events: Sequence[Event]) -> Json | None:
        self.decodes += 1
        decoded = None
        try:
            decoded = to_text(
                as_bits(self.code.decode(as_bits(received, empty=True)), "the decoded message", empty=True)
            )
            if decoded == message:
                return None
            failure, problem = "wrong", "the decoder returns a wrong message without a word of warning"
        except DecodeError as error:
            failure, problem = "declared", f"the decoder declares failure: {error}"
        except Exception as error:
            failure, problem = "crash", f"the decoder crashes: {type(error).__name__}: {error}"
        if apply(x, events, self.channel) != received:
            raise AssertionError("the bursts of a witness do not replay")
        hit = {"x": x, "received": received, "x_bursts": events_json(events), "channel": channel_json(self.channel)}
        return {"failure": failure, "message": message, "decoded": decoded, **hit, "problem": problem}

    def every_pattern(self, message: str) -> Json | None:
        if not isinstance(x := self.encode(message), str):
            return x
        seen = set()
        for received, events in outcomes(x, self.channel):
            if received not in seen:
                seen.add(received)
                if witness := self.decode(message, x, received, events):
                    return witness
        return None

    @property
    def ball(self) -> int:
        """About how many decodes a message takes."""
        return sum(free_ball_bound(self.code.n, order) for order in self.channel.orders())

    def listable(self, messages: int) -> bool:
        return (
            messages * self.ball <= MAX_DECODES
            and pattern_count(self.code.n, self.channel) * self.code.n <= MAX_SYMBOLS
        )

    def seconds_per_decode(self) -> float:
        times = [1.0]
        if isinstance(x := self.encode(message := ("0110" * self.code.k)[: self.code.k]), str):
            for seed in range(8):
                try:
                    received, events = corrupt(x, Channel(self.channel.bursts, self.channel.model), seed=seed)
                except InputError:
                    break
                started = time.perf_counter()
                self.decode(message, x, received, events)
                times.append(time.perf_counter() - started)
        self.decodes = 0
        return float(np.median(times)) + 2e-5


def _refuted(witness: Json) -> Outcome:
    return Outcome("refuted", witness["problem"], witness)


def _listed(trial: _Trial, engine: str, settings: Settings) -> Outcome:
    k, rng = trial.code.k, random.Random(settings.seed)
    messages: Iterable[str] = map("".join, product("01", repeat=k)) if engine == "exhaustive" else ()
    total = 2**k
    if engine == "patterns":
        drawn = [f"{rng.getrandbits(k):0{k}b}" for _ in range(_SAMPLED_MESSAGES - 3)]
        messages = list(dict.fromkeys(["0" * k, "1" * k, ("01" * k)[:k], *drawn]))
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


def _fuzzed(trial: _Trial, settings: Settings) -> Outcome:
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
        return next(
            filter(None, (trial.decode(message, x, apply(x, events, trial.channel), events) for events in several)),
            None,
        )

    found = search(strategies.words(trial.code.k).flatmap(hits), test, settings)
    return _refuted(found.failure) if found.failure else found.without_failure(settings)


def _trials(code: Any, channel: Channel | None) -> list[_Trial]:
    if missing := [name for name in ("k", "n", "encode", "decode") if not hasattr(code, name)]:
        raise InputError(f"a codec needs k, n, encode and decode; this one has no {missing[0]}")
    if not all(isinstance(size, int | np.integer) and size >= 1 for size in (code.k, code.n)):
        raise InputError(f"a codec's k and n must be whole numbers from 1 up, got k={code.k!r}, n={code.n!r}")
    channels = [channel] if channel else getattr(code, "channels", ())
    if not channels:
        raise InputError("this codec does not say what it corrects; give --t1 and --t2, or --bursts")
    for each in channels:
        each.check_length(code.n)
    return [_Trial(code, each) for each in channels]


def _result(name: str | None, trial: _Trial, engine: str, outcome: Outcome) -> Result:
    channel = trial.channel
    params = {"k": int(trial.code.k), "bursts": channel.spec, "up_to": channel.up_to, "n": int(trial.code.n)}
    return Result(
        name or type(trial.code).__name__,
        channel.model,
        params,
        engine,
        outcome.verdict,
        outcome.witness,
        outcome.detail,
        outcome.data,
    )


def check_codec(
    code: Any,
    channel: Channel | None = None,
    *,
    engine: str | None = None,
    name: str | None = None,
    budget: float = DEFAULT_BUDGET,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    progress: Progress | None = None,
) -> list[Result]:
    """Test an object with `k`, `n`, `encode` and `decode` under `channel`, by default under each of its own `channels`.

    The engines are ``exhaustive`` (every message, every pattern), ``patterns`` (every pattern for a few
    messages) and ``fuzz``. Without `engine`, the strongest that should fit in `budget` seconds is used.

    >>> [result.verdict for result in check_codec(codec("vt", k=4))]
    ['holds', 'holds']
    """
    if engine not in (None, *ENGINES):
        raise InputError(f"a codec's engine must be one of {', '.join(ENGINES)}, got {engine!r}")
    trials, results = _trials(code, channel), []
    messages = {"exhaustive": 2 ** min(int(code.k), 64), "patterns": _SAMPLED_MESSAGES}
    if engine in messages and not all(trial.listable(messages[engine]) for trial in trials):
        raise LimitError(
            f"the {engine} engine is limited to {MAX_DECODES:.0e} decodes; use a smaller k or --engine fuzz"
        )
    for done, trial in enumerate(trials):
        counting = within(progress, str(trial.channel), done, len(trials))
        settings, chosen = Settings(budget=budget, examples=examples, seed=seed, progress=counting), engine
        if chosen is None:
            seconds = trial.seconds_per_decode()
            fitting = (
                e for e, count in messages.items() if trial.listable(count) and count * trial.ball * seconds <= budget
            )
            chosen = next(fitting, "fuzz")
        results.append(
            _result(
                name, trial, chosen, _fuzzed(trial, settings) if chosen == "fuzz" else _listed(trial, chosen, settings)
            )
        )
    return results


def replay_codec(
    code: Any, message: str, received: str, channel: Channel | None = None, *, name: str | None = None
) -> Result:
    """Try one message and one received word again, as a witness gives them."""
    trials = _trials(code, channel)
    as_bits(message, "message", code.k)
    check_word(received)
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


def assert_codec(code: Any, channel: Channel | None = None, **options: Any) -> None:
    """`check_codec` for use in a test: raises `AssertionError`, with the witness drawn, unless every result passes."""
    from verify.drawing import draw_plain

    for result in check_codec(code, channel, **options):
        if result.verdict not in ("holds", "tested"):
            raise AssertionError(f"{result.label}: {result.verdict}: {result.detail}\n{draw_plain(result.witness)}")
