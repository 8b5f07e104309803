"""The command about reconstruction: how many words two balls can share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Option

from codes import InputError
from verify.cli import options as o
from verify.cli.output import Verbose, by_length, emit, progress_bar, say, show_results, table
from verify.trusted.results import channel_json, exit_code

if TYPE_CHECKING:
    from verify.engines.exhaustive.overlaps import Overlap
    from verify.running.settings import Progress
    from verify.trusted.kinds.overlap import Pairs
    from verify.trusted.results import Json, Result


def _search(pairs: Pairs, lengths: list[int], progress: Progress | None) -> list[Overlap | None]:
    from verify.engines.exhaustive.overlaps import check_limits, find_overlap
    from verify.running.settings import within

    for n in lengths:  # refuse before any search
        for channel in pairs.channels:
            channel.check_length(n)
        check_limits(pairs, n)
    return [
        find_overlap(pairs, n, progress=within(progress, f"n={n}", done, len(lengths)))
        for done, n in enumerate(lengths)
    ]


def _params(pairs: Pairs, formula: str, *, at_most: bool) -> Json:
    among = pairs.among and pairs.among.spec
    params = {**o.channel_params(pairs.channel), "among": among, "formula": formula, "at_most": at_most or None}
    return {name: value for name, value in params.items() if value is not None}


def _audit(pairs: Pairs, lengths: list[int], formula: str, at_most: bool, progress: Progress | None) -> list[Result]:
    from verify.checking.run import check
    from verify.trusted.formula import Formula
    from verify.trusted.formula_claims import OVERLAP

    parsed = Formula(formula, q=pairs.channel.q)
    if not parsed.uses_word:
        for n in lengths:  # refuse before any search
            parsed(n)
    params = _params(pairs, formula, at_most=at_most)
    return check(OVERLAP, n=lengths, model=pairs.channel.model, engine="exhaustive", progress=progress, **params)


def _as_result(pairs: Pairs, n: int, found: Overlap) -> Result:
    """What a check of the claim "exactly so many" would give, with no second search."""
    from verify.checking.tasks import plan_tasks
    from verify.engines.exhaustive.kinds.overlap import conclude
    from verify.trusted.formula_claims import OVERLAP

    params = _params(pairs, str(found.shared), at_most=False)
    (task,) = plan_tasks(OVERLAP, params, lengths=[n], model=pairs.channel.model, engine="exhaustive")
    return task.result(conclude(task.prop, n, [{"overlap": list(found), "shards": 1}]))  # type: ignore[arg-type]


def _overlap_in(result: Result) -> Overlap | None:
    from verify.engines.exhaustive.overlaps import Overlap

    data = result.data
    return Overlap(data["largest"], data["x"], data["y"]) if "largest" in data else None


def _to_json(pairs: Pairs, n: int, found: Overlap | None) -> Json:
    document = {"n": n, "channel": channel_json(pairs.channel), "among": pairs.among and channel_json(pairs.among)}
    if found is None:
        return {**document, "largest": None, "witness": None}
    common = sorted(pairs.shared(found.x, found.y))
    return {**document, "largest": found.shared, "witness": {"x": found.x, "y": found.y, "common": common}}


def _show(pairs: Pairs, lengths: list[int], overlaps: list[Overlap | None]) -> None:
    among = f", among pairs that {pairs.among} does not confuse" if pairs.among else ""
    say((f"The most words that two balls share under {pairs.channel}{among}", "bold"))
    rows = [(n, *found) if found else (n, "no such pair", "", "") for n, found in zip(lengths, overlaps)]
    table(("n", "largest", "x", "y"), rows)


def overlap(
    n: Annotated[str, Option("--n", help="A length, or a range such as 6..10.")],
    bursts: o.Bursts,
    among: Annotated[str | None, Option(help="Count only pairs that these bursts do not confuse.")] = None,
    claim: Annotated[str | None, Option(help='A formula for the largest overlap, such as "2*n - 4".')] = None,
    at_most: Annotated[bool, Option("--at-most", help="The claim is an upper bound, not the exact value.")] = False,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Find the most words that two balls share, or audit a formula for it.

    Example: burstcheck overlap --bursts del,del --n 7..10 --claim "2*n - 4"
    """
    from verify.checking.tasks import parse_numbers
    from verify.evidence.store import prepare_folder, write_evidence
    from verify.trusted.kinds.overlap import Pairs

    if at_most and claim is None:
        raise InputError("--at-most says how to read a claim; give one with --claim")
    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    separating = None if among is None else o.channel(among, model=model, up_to=up_to, q=q, alphabet=alphabet)
    pairs, lengths = Pairs(channel, separating), parse_numbers(n, "--n")
    results = []
    prepare_folder(out)
    with progress_bar() as progress:
        if claim is None:
            overlaps = _search(pairs, lengths, progress)
        else:
            results = _audit(pairs, lengths, claim, at_most, progress)
            overlaps = [_overlap_in(result) for result in results]
    if out:
        measured = (_as_result(pairs, length, found) for length, found in zip(lengths, overlaps) if found)
        write_evidence(out, results or measured)
    if as_json:
        tables = [_to_json(pairs, length, found) for length, found in zip(lengths, overlaps)]
        document = tables[0] if len(tables) == 1 else {"tables": tables}
        if results:
            document["results"] = [result.to_json() for result in results]
        emit(document)
    else:
        _show(pairs, lengths, overlaps)
        if results:
            say()
            show_results(by_length(results), as_json=False, verbose=verbose)
    return exit_code(result.verdict for result in results) if results else 0
