"""The command that tests a codec."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import codes
from codes import Channel, InputError
from verify.cli import options as o
from verify.cli.output import progress_bar, say, show_results
from verify.cli.outputs import Role
from verify.running.settings import DEFAULT_EXAMPLES
from verify.trusted.results import Json


def _bursts(given: str | None, declared: Sequence[Channel], t1: int | None, t2: int | None) -> str:
    if given:
        return given
    if declared:
        return declared[0].spec
    if t1 is None or t2 is None:
        raise InputError("this codec does not say what it corrects; give --t1 and --t2, or --bursts")
    return f"{t1}:{t2},{t1}:{t2}"


def _replay_command(name: str, flags: dict[str, object], assignments: Sequence[str], witness: Json) -> str:
    """The command that tries a witness again. A flag is left out if it is None or False."""
    words = ["burstcheck", "codec", name]
    for flag, value in flags.items():
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [flag, str(value)]
    for assignment in assignments:
        words += ["--set", assignment]
    words += ["--replay", f"{witness['message']}:{witness.get('received', '')}"]
    return shlex.join(words)


def codec(
    name: Annotated[
        str,
        Argument(metavar="NAME", help=f"{', '.join(codes.CODECS)}; or module:factory, or file.py:factory."),
        Role.CODEC,
    ],
    k: Annotated[int, Option("--k", help="Message symbols.")] = 64,
    t1: o.T1 = None,
    t2: o.T2 = None,
    bursts: Annotated[str | None, Option(help="Default: what the codec declares, else two t1:t2 bursts.")] = None,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    more: o.Assignments = None,
    engine: Annotated[
        str | None, Option(help="exhaustive, patterns or fuzz. Default: the strongest within --budget.")
    ] = None,
    budget: o.Budget = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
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
    """Test a codec, built in or your own, against a channel.

    Example: burstcheck codec certified --k 64 --t1 2 --t2 1
    """
    from verify.harness import checks as harness
    from verify.harness.loading import load_codec
    from verify.harness.subject import declared_alphabet, declared_channels
    from verify.harness.vectors import check_vectors, freeze_vectors

    if sum(option is not None for option in (freeze, vectors, replay)) > 1:
        raise InputError("give only one of --freeze, --vectors and --replay")
    asked = o.symbols(q, alphabet)
    options = o.typed(o.assignments(more), ("name", "k", "t1", "t2"))
    code = load_codec(name, options, k=k, t1=t1, t2=t2, alphabet=asked)
    own = declared_alphabet(code)
    if asked and own and len(asked) != len(own):
        raise InputError(f"the codec's symbols are {own}, not {asked}; drop --q and --alphabet")
    symbols = asked or own or "01"
    if freeze:
        freeze_vectors(code, freeze, alphabet=symbols)
    if file := freeze or vectors:
        return show_results([check_vectors(code, file, name=name)], as_json)
    declared = declared_channels(code)
    if declared and not bursts and model == "free" and not up_to and symbols == (own or "01"):
        channel = None
    else:
        channel = Channel.parse(_bursts(bursts, declared, t1, t2), model=model, up_to=up_to, alphabet=symbols)
    if replay is not None:
        if replay.count(":") != 1:
            raise InputError(f"--replay must be MESSAGE:RECEIVED, got {replay!r}")
        message, received = replay.split(":")
        return show_results([harness.replay_codec(code, message, received, channel, name=name)], as_json)
    with progress_bar() as progress:
        results = harness.check_codec(
            code, channel, engine=engine, name=name, budget=budget, examples=examples, seed=seed, progress=progress
        )
    status = show_results(results, as_json)
    if not as_json and (witness := next((result.witness for result in results if result.witness), None)):
        flags: dict[str, object] = {"--k": k, "--t1": t1, "--t2": t2, "--bursts": bursts}
        flags |= {"--model": None if model == "free" else model, "--up-to": up_to, "--q": q, "--alphabet": alphabet}
        say()
        say("Replay: ", _replay_command(name, flags, more or (), witness))
    return status
