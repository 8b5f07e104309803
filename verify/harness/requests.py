"""From what a user asks about a codec to the checks that answer it. The command and the functions share this."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.harness.calling.bench import Bench
from verify.harness.correctness import check_channel, check_condition, prepare_channels
from verify.harness.noise.base import Noise
from verify.harness.noise.bursts import BurstNoise
from verify.harness.noise.independent import IndependentNoise, Rates
from verify.harness.rates.plan import Plan
from verify.running.settings import Progress, Settings, within
from verify.trusted.results import Result
from verify.trusted.sketches.definition import check_symbols_are_plain
from verify.trusted.sketches.terms import Term

GivenRates = str | Mapping[str, float] | Iterable[str | Mapping[str, float]]


def read_conditions(bench: Bench, given: str | Iterable[str]) -> list[Term]:
    conditions = [Term.condition(text) for text in ([given] if isinstance(given, str) else given)]
    if conditions:
        check_symbols_are_plain(bench.declared.alphabet)
    return conditions


def read_rates(given: GivenRates) -> list[Rates]:
    one = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
    return list(dict.fromkeys(Rates.parse(each) for each in ([given] if one else given)))  # type: ignore[arg-type]


def channels_for(bench: Bench, channel: Channel | None, *, needed: bool = True) -> list[Channel]:
    """That channel, or else the codec's own, over the symbols on which it is tested."""
    channels = bench.declared.channels if channel is None else [channel]
    if needed and not channels:
        raise InputError("this codec does not say what it corrects; give it `channels`, or give --bursts")
    return [each.replace(alphabet=bench.declared.alphabet) for each in channels]


def noises_for(bench: Bench, channel: Channel | None, rates: Sequence[Rates], seed: int) -> list[Noise]:
    if rates and channel:
        raise InputError("give only one of --rates and --bursts")
    if rates:
        return [IndependentNoise(each, bench.declared.alphabet, seed) for each in rates]
    return [BurstNoise(each, seed) for each in channels_for(bench, channel)]


def measure_rates(
    bench: Bench,
    channel: Channel | None,
    rates: Sequence[Rates],
    plan: Plan,
    settings: Settings,
    progress: Progress | None,
) -> list[Result]:
    """If no errors are named, they are those of the stored measurements, or else the codec's own channels."""
    from verify.harness.rates.measuring import measure, stored_noises

    if plan.against and not channel and not rates:
        noises = stored_noises(bench, plan.against, settings.seed)
    else:
        noises = noises_for(bench, channel, rates, settings.seed)
    return measure(bench, noises, plan, settings, progress)


def check_conditions(
    bench: Bench, conditions: Sequence[Term], settings: Settings, examples: int | None, progress: Progress | None
) -> list[Result]:
    results = []
    for done, condition in enumerate(conditions):
        counting = within(progress, str(condition), done, len(conditions))
        results.append(check_condition(bench, condition, replace(settings, progress=counting), examples))
    return results


def check_channels(
    bench: Bench,
    channels: list[Channel],
    engine: str | None,
    settings: Settings,
    examples: int | None,
    progress: Progress | None,
) -> list[Result]:
    prepare_channels(bench, channels, engine)
    results = []
    for done, channel in enumerate(channels):
        counting = within(progress, channel.spec, done, len(channels))
        results.append(check_channel(bench, channel, engine, replace(settings, progress=counting), examples))
    return results


def read_message(bench: Bench, given: str | Iterable[int]) -> bytes:
    message = bench.declared.messages.read(given)
    if len(message) != bench.declared.k:
        raise InputError(f"a message must have {bench.declared.k} symbols, got {len(message)}")
    return message
