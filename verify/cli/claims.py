"""Commands about single statements: claims, check, equiv, ball."""

from typing import Annotated

from typer import Argument, Option

from codes import Channel, InputError, LimitError, ball_size
from codes import ball as plain_ball
from codes.channels.channel import check_word
from codes.channels.counting import pattern_count
from verify.cli import options as o
from verify.cli.output import emit, progress_bar, say, show_results
from verify.engines.base import DEFAULT_BUDGET, DEFAULT_EXAMPLES

_MAX_LISTED_SYMBOLS = 2 * 10**8
_MAX_COUNTED_N, _MAX_COUNTED_INSERTIONS = 100_000, 200
_LISTED_UNASKED = 10_000
_LENGTHS = "A length, a range such as 7..12, all, or 8.. for all from 8."


def claims(claims_file: o.ClaimsFile = None, as_json: o.AsJson = False) -> None:
    """List the claims that can be checked.

    Example: burstcheck claims
    """
    from verify.papers.catalogue import list_claims

    found = list_claims(claims_file)
    if as_json:
        emit({"claims": [{**claim.to_json(), "parameters": claim.parameter_names} for claim in found]})
        return
    for claim in found:
        say((f"{claim.id:<15}", "bold"), f"{claim.source}. ", claim.statement)


def check(
    claim: Annotated[str, Argument(metavar="ID", help="A claim, such as thm1.")],
    t1: o.T1 = None,
    t2: o.T2 = None,
    m: Annotated[int | None, Option("--m", help="Number of bursts.")] = None,
    n: Annotated[str | None, Option("--n", help=_LENGTHS)] = None,
    window: Annotated[int | None, Option(help="Regularity window. Default: the paper's 7 log n.")] = None,
    more: o.Assignments = None,
    model: o.Reading = None,
    engine: o.Engine = None,
    budget: o.Budget = DEFAULT_BUDGET,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    claims_file: o.ClaimsFile = None,
    out: o.EvidenceOut = None,
    as_json: o.AsJson = False,
) -> int:
    """Check one claim, as printed and with free bursts.

    Example: burstcheck check thm1 --t1 3 --t2 2 --n 7..12
    """
    from verify.checking import run as checking
    from verify.evidence.store import prepare_folder, write_evidence
    from verify.papers.catalogue import find_claim, list_claims

    found = find_claim(claim, list_claims(claims_file) if claims_file else ())
    taken = ("claim", "n", "model", "engine", "budget", "examples", "seed", "progress")
    params = {"t1": t1, "t2": t2, "m": m, "window": window, **o.typed(o.assignments(more), taken)}
    prepare_folder(out)
    with progress_bar() as progress:
        results = checking.check(
            found,
            n=n,
            model=model,
            engine=engine,
            budget=budget,
            examples=examples,
            seed=seed,
            progress=progress,
            **params,
        )
    if out:
        write_evidence(out, results, [found])
    if not as_json:
        say((f"{found.source}. ", "bold"), found.statement)
        say()
    code = show_results(results, as_json)
    if found.note and not as_json:
        say()
        say(found.note)
    return code


def equiv(
    first: Annotated[str, Argument(help="A list of bursts, such as 2:1,2:1.")],
    second: Annotated[str, Argument(help="Another list.")],
    n: Annotated[str | None, Option("--n", help=f"{_LENGTHS} Default: all.")] = None,
    model: o.Model = "free",
    second_model: Annotated[str | None, Option(help="The second channel's model, if it differs.")] = None,
    up_to: o.UpTo = False,
    engine: o.Engine = None,
    budget: o.Budget = DEFAULT_BUDGET,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    out: o.EvidenceOut = None,
    as_json: o.AsJson = False,
) -> int:
    """Decide whether two channels confuse the same pairs of words.

    Example: burstcheck equiv 2:1,2:1 1:2,1:2 --n all
    """
    from verify.checking import run as checking
    from verify.evidence.store import prepare_folder, write_evidence

    channels = (
        Channel.parse(first, model=model, up_to=up_to),
        Channel.parse(second, model=second_model or model, up_to=up_to),
    )
    prepare_folder(out)
    with progress_bar() as progress:
        results = checking.equiv(
            *channels, n=n, engine=engine, budget=budget, examples=examples, seed=seed, progress=progress
        )
    if out:
        write_evidence(out, results)
    return show_results(results, as_json)


def ball(
    word: Annotated[str, Argument(help="A word, such as 0110100.")],
    bursts: o.Bursts,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    listed: Annotated[bool, Option("--list", help="Print the words.")] = False,
    reverse: Annotated[bool, Option("--reverse", help="The words that can become WORD instead.")] = False,
    alphabet: Annotated[str, Option(help="The symbols, such as ACGT.")] = "01",
    as_json: o.AsJson = False,
) -> None:
    """Count or list what a channel can make of a word.

    Example: burstcheck ball 0110100 --bursts 2:1,2:1 --list
    """
    channel = Channel.parse(bursts, model=model, up_to=up_to)
    channel = channel.inverse() if reverse else channel
    if len(set(alphabet)) != len(alphabet) or len(alphabet) < 2:
        raise InputError(f"--alphabet must be two or more different symbols, got {alphabet!r}")
    check_word(word, alphabet)
    channel.check_length(len(word))
    inserted = sum(burst.t2 for burst in channel.bursts)
    if len(word) > _MAX_COUNTED_N or inserted > _MAX_COUNTED_INSERTIONS:
        raise LimitError(f"ball takes up to {_MAX_COUNTED_N} symbols and {_MAX_COUNTED_INSERTIONS} inserted ones")
    patterns = pattern_count(len(word), channel, len(alphabet))
    if listed and patterns * (len(word) + inserted + 50) > _MAX_LISTED_SYMBOLS:
        raise LimitError(
            f"listing this ball passes the limit of {_MAX_LISTED_SYMBOLS:.0e} symbols; drop --list to count it"
        )
    words = (
        sorted(plain_ball(word, channel, alphabet=alphabet))
        if listed or (as_json and patterns <= _LISTED_UNASKED)
        else None
    )
    size = ball_size(word, channel, alphabet=alphabet) if words is None else len(words)
    if as_json:
        emit({"size": size, "words": words})
    else:
        print(*(words or ()), f"{size} word{'s' * (size != 1)} in the ball of {channel}", sep="\n")
