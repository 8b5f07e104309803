"""The functions that test a codec which is an object of the caller's."""

from collections.abc import Iterable
from contextlib import closing
from os import PathLike
from pathlib import Path
from typing import Any, TypedDict, Unpack

from codes.channels.alphabets import BINARY, Word
from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError, in_python_words
from verify.harness import correctness, requests
from verify.harness.calling.bench import Bench
from verify.harness.calling.conventions import Conventions, ExceptionNames, exception_names
from verify.harness.calling.own_objects import bench_for
from verify.harness.calling.spelling import symbols_of
from verify.harness.rates.plan import DEFAULT_CONFIDENCE, Plan
from verify.running.settings import DEFAULT_BUDGET, DEFAULT_EXAMPLES, Progress, user_settings
from verify.trusted.results import PASSES, Result

_CLAIMS_ON_RATES = {"max_failure", "max_wrong", "against"}


class Calling(TypedDict, total=False):
    """How a codec is called. docs/reference/harness.md describes each, as an option of the command."""

    q: int | None
    message_q: int | None
    takes: str | None
    fails_with: ExceptionNames
    list_size: int | None
    timeout: float | None
    side_information: bool
    in_process: bool


def open_bench(
    code: Any, alphabet: str, calling: Calling, *, name: str | None, budget: float = DEFAULT_BUDGET, **options: Any
) -> closing[Bench]:
    """`alphabet` is that of a channel, and so asks for nothing if it is the default."""
    if unknown := calling.keys() - Calling.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    q, message_q = calling.get("q"), calling.get("message_q")
    asked = None if alphabet == BINARY else alphabet
    if q is not None and asked and len(asked) != q:
        raise InputError(f"q={q} and the alphabet {asked}, of {len(asked)} symbols, disagree; give only one")
    conventions = Conventions(
        alphabet=asked or (None if q is None else symbols_of(q)),
        message_alphabet=None if message_q is None else symbols_of(message_q, "--message-q"),
        takes=calling.get("takes"),
        fails_with=exception_names(calling.get("fails_with", ())),
        list_size=calling.get("list_size"),
        timeout=calling.get("timeout"),
        side_information=calling.get("side_information", False),
    )
    in_process = calling.get("in_process", False)
    return closing(bench_for(code, conventions, budget, name=name, in_process=in_process, **options))


def _given(channel: Channel | str | None) -> tuple[Channel | None, str]:
    """The channel, and its alphabet."""
    if channel is None:
        return None, BINARY
    return as_channel(channel), as_channel(channel).alphabet


def check_codec(
    code: Any,
    channel: Channel | str | None = None,
    *,
    engine: str | None = None,
    name: str | None = None,
    budget: float | None = None,
    examples: int | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    require: str | Iterable[str] = (),
    **calling: Unpack[Calling],
) -> list[Result]:
    """Test an object with `k`, `encode` and `decode` under `channel`, by default under each of its own `channels`.

    The engines are ``exhaustive`` (every message, every pattern), ``patterns`` (every pattern for fresh messages) and
    ``fuzz`` (a few patterns for each). Without `engine`, every message is tried if that fits in `budget` seconds, by
    default 60. Otherwise the budget is spent on the other two, or `examples` messages are tried.
    Each condition in `require`, which every codeword must meet, gives one more result.

    >>> from codes import codec
    >>> [result.verdict for result in check_codec(codec("vt", k=4))]
    ['holds', 'holds']
    """
    settings = user_settings(budget, examples=DEFAULT_EXAMPLES if examples is None else examples, seed=seed)
    channel, alphabet = _given(channel)
    with open_bench(code, alphabet, calling, name=name, budget=settings.budget) as bench:
        conditions = requests.read_conditions(bench, require)
        channels = requests.channels_for(bench, channel, needed=not conditions)
        results = requests.check_channels(bench, channels, engine, settings, examples, progress)
        return results + requests.check_conditions(bench, conditions, settings, examples, progress)


def measure_codec(
    code: Any,
    channel: Channel | str | None = None,
    *,
    rates: requests.GivenRates = (),
    trials: int | None = None,
    max_failure: float | None = None,
    max_wrong: float | None = None,
    against: str | PathLike[str] | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
    confidence: float = DEFAULT_CONFIDENCE,
    require: str | Iterable[str] = (),
    name: str | None = None,
    budget: float | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    progress: Progress | None = None,
    **calling: Unpack[Calling],
) -> list[Result]:
    """The share of random trials that fail, under `channel` or at each of `rates`, such as ``"sub=0.01,del=0.005"``.

    A result is ``measured``, unless `max_failure`, `max_wrong` or the folder `against` makes a claim of it.
    The folder `out` keeps the measurements, and a later call goes on from them.

    >>> from codes import codec
    >>> (result,) = measure_codec(codec("vt", k=16), rates="del=0.002", max_failure=0.01)
    >>> result.verdict, result.data["interval"][1] <= 0.01
    ('tested', True)
    """
    against, out = (None if folder is None else Path(folder) for folder in (against, out))
    plan = Plan(
        trials=trials, max_failure=max_failure, max_wrong=max_wrong, against=against, out=out, resume=resume,
        confidence=confidence,
    )  # fmt: skip
    settings, (channel, alphabet) = user_settings(budget, seed=seed), _given(channel)
    listed = requests.read_rates(rates)
    running = {"watches": out is not None, "scheduler": scheduler, "progress": progress}
    with open_bench(code, alphabet, calling, name=name, budget=settings.budget, **running) as bench:
        conditions = requests.read_conditions(bench, require)
        results = requests.measure_rates(bench, channel, listed, plan, settings, progress)
        return results + requests.check_conditions(bench, conditions, settings, trials, progress)


def replay_codec(
    code: Any,
    message: Word,
    received: Word,
    channel: Channel | str | None = None,
    *,
    name: str | None = None,
    rates: requests.GivenRates = (),
    **calling: Unpack[Calling],
) -> Result:
    """Try one message and one received word again, as a witness gives them."""
    channel, alphabet = _given(channel)
    with open_bench(code, alphabet, calling, name=name, echoes=True) as bench:
        noises = requests.noises_for(bench, channel, requests.read_rates(rates), seed=0)
        sent = requests.read_message(bench, message)
        return correctness.replay(bench, noises, sent, bench.declared.words.read(received))


def assert_codec(code: Any, channel: Channel | str | None = None, **options: Any) -> None:
    """`check_codec` for use in a test: raises `AssertionError`, with the witness drawn, unless every result passes.

    With `max_failure`, `max_wrong` or `against`, it is `measure_codec`.
    """
    from verify.drawing import draw_plain

    has_claim = any(options.get(claim) is not None for claim in _CLAIMS_ON_RATES)
    if not has_claim and options.keys() & {"rates", "trials"}:
        raise InputError("a rate alone asserts nothing; give max_failure, max_wrong or against")
    for result in (measure_codec if has_claim else check_codec)(code, channel, **options):
        if result.verdict not in PASSES:
            detail = in_python_words("\nnote: ".join([result.detail, *result.data.get("notes", ())]))
            raise AssertionError(f"{result.label}: {result.verdict}: {detail}\n{draw_plain(result.witness)}")
