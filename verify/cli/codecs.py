"""The command that tests a codec."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import codes
from codes import Channel, InputError
from verify.cli import options as o
from verify.cli.codec_output import replay_command, show_codec_results
from verify.cli.output import progress_bar, warn
from verify.cli.outputs import Role
from verify.running.settings import DEFAULT_EXAMPLES, user_settings

if TYPE_CHECKING:
    from verify.harness.calling.bench import Bench
    from verify.harness.calling.sources import Source
    from verify.harness.noise.independent import Rates
    from verify.trusted.results import Result
    from verify.trusted.sketches.terms import Term

_ERRORS = ("--bursts", "--model", "--up-to")
_MEASURING = ("--rates", "--trials", "--max-failure", "--max-wrong", "--against")
_WITH_MEASURING = ("--out", "--resume", "--confidence", "--scheduler")
_SEARCHING = ("--engine", "--examples")
_CLASHES = {
    "--freeze": ("--vectors", "--replay", "--require", *_MEASURING),
    "--vectors": ("--replay", "--require", *_MEASURING),
    "--replay": (*_MEASURING[1:], *_WITH_MEASURING),
    "--exec": ("--set", "--takes", "--fails-with"),
    "--rates": _ERRORS,
    **dict.fromkeys(_SEARCHING, _MEASURING),
}
"""The first of each pair would leave the other without effect."""
_REPLAYED = (
    "--exec", "--k", "--t1", "--t2", *_ERRORS, "--q", "--alphabet", "--message-q", "--set", "--takes", "--fails-with",
    "--list", "--timeout", "--side-information",
)  # fmt: skip


def _refuse_clashes(given: dict[str, Any]) -> None:
    for option, others in _CLASHES.items():
        if option in given and (clash := [other for other in others if other in given]):
            raise InputError(f"give only one of {option} and {clash[0]}")
    if "--bursts" in given and (vectors := given.keys() & {"--freeze", "--vectors"}):
        warn(f"{min(vectors)} tests only the encoder, so --bursts is not checked; run that by itself")
    idle = [option for option in _WITH_MEASURING if option in given]
    if idle and not given.keys() & set(_MEASURING):
        raise InputError(f"{idle[0]} is for a failure rate; ask for one with {', '.join(_MEASURING)}")
    if "--against" in given and "--bursts" not in given and given.keys() & {"--model", "--up-to"}:
        raise InputError("--against without --bursts takes the stored channels; drop --model and --up-to")


def _source(name: str | None, alphabet: str | None, given: dict[str, Any]) -> Source:
    from verify.harness.calling.program import command_words
    from verify.harness.calling.sources import Command, Named

    if (name is None) != ("--exec" in given):
        raise InputError("give the codec's NAME, or --exec with its command, and not both")
    if name is None:
        return Command(name=given["--exec"], k=given["--k"], words=command_words(given["--exec"]))
    options = o.assignments(given.get("--set"))
    o.refuse_taken(options, ("name", "k", "t1", "t2"))
    lengths = {key: given[f"--{key}"] for key in ("t1", "t2") if f"--{key}" in given}
    return Named(name=name, k=given["--k"], alphabet=alphabet, lengths=lengths, options=options).with_file_read()


def _channel(bench: Bench, given: dict[str, Any]) -> Channel | None:
    """None stands for the codec's own channels, if it has any."""
    declared, t1, t2 = bench.declared.channels, given.get("--t1"), given.get("--t2")
    is_altered = bool(given.keys() & set(_ERRORS))
    if "--rates" in given or (not is_altered and (declared or "--against" in given)):
        return None
    if "--bursts" in given:
        bursts = given["--bursts"]
    elif declared:
        bursts = declared[0].spec
    elif t1 is not None and t2 is not None:
        bursts = f"{t1}:{t2},{t1}:{t2}"
    elif "--require" in given and not is_altered and not given.keys() & set(_MEASURING):
        return None
    else:
        raise InputError("this codec does not say what it corrects; give --bursts or --rates, or --t1 and --t2")
    model, up_to = given.get("--model", "free"), "--up-to" in given
    return Channel.parse(bursts, model=model, up_to=up_to, alphabet=bench.declared.alphabet)


def _replayed(bench: Bench, given: dict[str, Any], conditions: list[Term], rates: list[Rates]) -> list[Result]:
    from verify.harness import correctness, requests

    if given["--replay"].count(":") != 1:
        raise InputError(f"--replay must be MESSAGE:RECEIVED, got {given['--replay']!r}")
    text, received = given["--replay"].split(":")
    message = requests.read_message(bench, text)
    results = [correctness.replay_condition(bench, condition, message) for condition in conditions]
    if conditions and not received:
        return results
    noises = requests.noises_for(bench, _channel(bench, given), rates, seed=0)
    return [correctness.replay(bench, noises, message, bench.declared.words.read(received)), *results]


def codec(
    name: Annotated[
        str | None,
        Argument(metavar="[NAME]", help=f"{', '.join(codes.CODECS)}; or module:factory, or file.py:factory."),
        Role.CODEC,
    ] = None,
    command: Annotated[
        str | None, Option("--exec", metavar="COMMAND", help="The codec is a program, which answers line by line.")
    ] = None,
    k: Annotated[int, Option("--k", help="Message symbols.")] = 64,
    t1: o.T1 = None,
    t2: o.T2 = None,
    bursts: Annotated[str | None, Option(help="Default: what the codec declares, else two t1:t2 bursts.")] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: Annotated[int | None, Option("--q", help="The number of symbols: 4 means 0123, and 256 bytes.")] = None,
    alphabet: o.Alphabet = None,
    message_q: Annotated[int | None, Option(help="The number of symbols in messages, if that differs.")] = None,
    more: o.Assignments = None,
    takes: Annotated[str | None, Option(help="Give the codec uint8, int64, list, bytes or text.")] = None,
    fails_with: Annotated[
        list[str] | None, Option(metavar="EXCEPTION", help="This exception means that it cannot decode.")
    ] = None,
    list_size: Annotated[int | None, Option("--list", help="The decoder may return so many candidates.")] = None,
    timeout: Annotated[float | None, Option(metavar="SECONDS", help="For one call of the codec.")] = None,
    side_information: Annotated[
        bool, Option("--side-information", help="The decoder may use what encode left behind, such as a length.")
    ] = False,
    require: Annotated[
        list[str] | None, Option(metavar="CONDITION", help="Every codeword meets this, written as for sketch --only.")
    ] = None,
    rates: Annotated[
        list[str] | None, Option(metavar="sub=P,del=P,ins=P", help="Errors at each symbol. Repeat it for a curve.")
    ] = None,
    trials: Annotated[int | None, Option(help="Measure the failure rate in exactly so many trials.")] = None,
    max_failure: Annotated[float | None, Option(metavar="P", help="At most this share of trials fails.")] = None,
    max_wrong: Annotated[float | None, Option(metavar="P", help="At most this share is wrong, undeclared.")] = None,
    against: Annotated[
        Path | None, Option(metavar="DIR", help="The rates are no worse than those stored here."), Role.INPUT
    ] = None,
    confidence: Annotated[float | None, Option(help="Of each interval. Default: 0.99.")] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Store and plot the rates, and go on from there."), Role.OUTPUT_FOLDER
    ] = None,
    resume: Annotated[bool, Option("--resume", help="Go on, though not all that the codec loads is seen.")] = False,
    scheduler: o.Scheduler = None,
    engine: Annotated[
        str | None, Option(help="exhaustive, patterns or fuzz. Default: the strongest within --budget.")
    ] = None,
    budget: Annotated[float | None, Option(metavar="SECONDS", help="Time for each check. Default: 60.")] = None,
    examples: Annotated[int | None, Option(help="Messages to sample. Default: as many as fit --budget.")] = None,
    seed: o.Seed = 0,
    freeze: Annotated[
        str | None, Option(metavar="FILE", help="Only store test vectors in this new file."), Role.NEW_OUTPUT
    ] = None,
    vectors: Annotated[
        Path | None, Option(help="Only compare the encoder with these stored vectors."), Role.INPUT
    ] = None,
    replay: Annotated[str | None, Option(metavar="MESSAGE:RECEIVED", help="Only replay this witness.")] = None,
    as_json: o.AsJson = False,
) -> int:
    """Test a codec, built in or your own, against a channel, or measure how often it fails.

    Example: burstcheck codec certified --k 64 --t1 2 --t2 1 --budget 10

    Example: burstcheck codec vt --k 64 --rates del=0.001 --max-failure 0.01
    """
    from verify.harness import requests
    from verify.harness import vectors as frozen
    from verify.harness.calling.bench import Bench
    from verify.harness.calling.conventions import Conventions, exception_names
    from verify.harness.calling.spelling import symbols_of
    from verify.harness.rates.plan import DEFAULT_CONFIDENCE, Plan

    values = {
        "--exec": command, "--k": k, "--t1": t1, "--t2": t2, "--bursts": bursts,
        "--model": None if model == "free" else model, "--up-to": up_to or None, "--q": q, "--alphabet": alphabet,
        "--message-q": message_q, "--set": more or None, "--takes": takes, "--fails-with": fails_with or None,
        "--list": list_size, "--timeout": timeout, "--require": require or None, "--rates": rates or None,
        "--trials": trials, "--max-failure": max_failure, "--max-wrong": max_wrong, "--against": against,
        "--confidence": confidence, "--out": out, "--resume": resume or None, "--scheduler": scheduler,
        "--engine": engine, "--examples": examples, "--freeze": freeze, "--vectors": vectors, "--replay": replay,
        "--side-information": side_information or None,
    }  # fmt: skip
    given = {option: value for option, value in values.items() if value is not None}
    _refuse_clashes(given)
    settings = user_settings(budget, examples=DEFAULT_EXAMPLES if examples is None else examples, seed=seed)
    plan = Plan(
        trials=trials, max_failure=max_failure, max_wrong=max_wrong, against=against, out=out, resume=resume,
        confidence=DEFAULT_CONFIDENCE if confidence is None else confidence,
    )  # fmt: skip
    listed = requests.read_rates(rates or ())
    asked = symbols_of(q) if q is not None and alphabet is None else o.symbols(q, alphabet)
    source = _source(name, asked, given)
    stored = frozen.Stored.read(vectors) if vectors else None
    if stored and asked is None and stored.alphabet != "01":
        asked = stored.alphabet
    if freeze is not None:
        frozen.refuse_existing(freeze)
    conventions = Conventions(
        alphabet=asked, message_alphabet=None if message_q is None else symbols_of(message_q, "--message-q"),
        takes=takes, fails_with=exception_names(fails_with or ()), list_size=list_size, timeout=timeout,
        side_information=side_information,
    )  # fmt: skip
    with progress_bar() as progress:
        bench = Bench(
            source, conventions, settings.budget, watches=out is not None, echoes=replay is not None,
            scheduler=scheduler, progress=progress,
        )  # fmt: skip
        with closing(bench):
            conditions = requests.read_conditions(bench, require or ())
            if freeze is not None:
                document = frozen.freeze(bench, freeze)
                results = [frozen.Stored(freeze, document).check(bench)]
            elif stored:
                results = [stored.check(bench)]
            elif replay is not None:
                results = _replayed(bench, given, conditions, listed)
            elif given.keys() & set(_MEASURING):
                results = requests.measure_rates(bench, _channel(bench, given), listed, plan, settings, progress)
                results += requests.check_conditions(bench, conditions, settings, trials, progress)
            else:
                channels = requests.channels_for(bench, _channel(bench, given), needed=not conditions)
                results = requests.check_channels(bench, channels, engine, settings, examples, progress)
                results += requests.check_conditions(bench, conditions, settings, examples, progress)
    kept = {option: given[option] for option in _REPLAYED if option in given}
    again = None if replay is not None or freeze or vectors else replay_command(name, kept, results)
    return show_codec_results(results, as_json, again, out)
