"""The command about reconstruction: how many words two balls can share."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

from typer import Option

from codes import InputError
from verify.cli import options as o
from verify.cli.output import EXIT_UNDECIDED, Verbose, by_length, emit, progress_bar, say, show_results
from verify.cli.overlap_rows import Row, show, to_json
from verify.trusted.results import exit_code

if TYPE_CHECKING:
    from verify.running.settings import Counting, Progress
    from verify.trusted.claim import Length
    from verify.trusted.kinds.overlap import Pairs
    from verify.trusted.results import Json, Result

_AT_EACH_LENGTH = (
    "The claim is read as exact at each length. Give --at-most for a bound, or start later, as with --n 8.."
)


@dataclass(frozen=True)
class _Question:
    """`params` are those of the claim behind the command, without a formula."""

    pairs: Pairs
    params: Json
    budget: float | None

    def check_limits(self, n: int) -> None:
        from verify.engines.exhaustive.overlaps import check_limits

        for channel in self.pairs.channels:
            channel.check_length(n)
        check_limits(self.pairs, n)

    def at_length(self, n: int, progress: Counting) -> tuple[Row, Result | None]:
        """The result is what a check of the claim "exactly so many" would give, with no second search."""
        from verify.checking.tasks import plan_tasks
        from verify.engines.exhaustive.kinds.overlap import conclude
        from verify.engines.exhaustive.overlaps import find_overlap
        from verify.trusted.formula_claims import OVERLAP

        found = find_overlap(self.pairs, n, progress=progress)
        if found is None:
            return Row(n), None
        row = Row(n, found.shared, (found.x, found.y))
        if any(n < channel.least_n for channel in self.pairs.channels):  # too short for a claim
            return row, None
        params = {**self.params, "formula": str(found.shared)}
        (task,) = plan_tasks(OVERLAP, params, lengths=[n], model=self.pairs.channel.model, engine="exhaustive")
        outcome = conclude(task.prop, n, [{"overlap": list(found), "shards": 1}])  # type: ignore[arg-type]
        return row, task.result(outcome)

    def over_range(self, lengths: str) -> tuple[Row, Result | None]:
        from verify.checking.largest_overlap import largest_overlap
        from verify.running.settings import user_settings

        search = largest_overlap(self.params, self.pairs.channel.model, lengths, user_settings(self.budget).budget)
        return Row(lengths, search.largest, search.pair, search), search.result

    def measure(self, lengths: list[Length], progress: Progress | None) -> tuple[list[Row], list[Result]]:
        from verify.running.settings import within

        for n in lengths:  # refuse before any search
            if isinstance(n, int):
                self.check_limits(n)
        found = []
        for done, n in enumerate(lengths):
            count = within(progress, f"n={n}", done, len(lengths))
            count(0, 1)
            found.append(self.at_length(n, count) if isinstance(n, int) else self.over_range(n))
        return [row for row, _ in found], [result for _, result in found if result]

    def audit(self, lengths: list[Length], formula: str, at_most: bool, progress: Progress | None) -> list[Result]:
        from verify.checking.run import run_tasks
        from verify.checking.tasks import plan_tasks
        from verify.running.settings import user_settings
        from verify.trusted.formula import Formula
        from verify.trusted.formula_claims import OVERLAP

        parsed = Formula.under(self.pairs.channel, formula)
        params = {**self.params, "formula": formula, **({"at_most": True} if at_most else {})}
        tasks = []
        for n in lengths:  # refuse before any search
            engine = "exhaustive" if isinstance(n, int) else "automata"
            if isinstance(n, int) and not parsed.uses_word:
                parsed(n)
            tasks += plan_tasks(OVERLAP, params, lengths=[n], model=self.pairs.channel.model, engine=engine)
        return run_tasks(tasks, user_settings(self.budget), progress)

    def row_of(self, result: Result) -> Row:
        """A refutation over a range ends at its witness, so the largest overlap takes a search of its own."""
        from verify.checking.largest_overlap import Largest
        from verify.trusted.scope import scope_of

        n, data = result.params["n"], result.data
        largest, pair = data.get("largest"), (data["x"], data["y"]) if "largest" in data else None
        if isinstance(n, int):
            return Row(n, largest, pair)
        if result.verdict == "unknown":
            return Row(n, search=Largest(int(scope_of(result).first), stopped=result.detail))
        if result.verdict == "proved":
            return Row(n, largest, pair, Largest(data["least_n"], largest, pair))
        return self.over_range(n)[0]


def _falls_short_in_range(result: Result) -> bool:
    return isinstance(result.params["n"], str) and "by" in (result.witness or {})


def _code_in_words(terms: str | None, only: str | None) -> str | None:
    parts = [terms and f"in one class of {terms}", only and f"among words with {only}"]
    return ", ".join(filter(None, parts)) or None


def overlap(
    n: Annotated[str, Option("--n", help=o.LENGTHS)],
    bursts: o.Bursts,
    among: Annotated[str | None, Option(help="Count only pairs that these bursts do not confuse.")] = None,
    sketch: Annotated[
        list[str] | None, Option(metavar="TERM", help="Count only pairs that agree on this term. It may be repeated.")
    ] = None,
    only: Annotated[str | None, Option(help='Count only words that meet this, such as "r % 2 == 0".')] = None,
    claim: Annotated[str | None, Option(help='A formula for the largest overlap, such as "2*n - 4".')] = None,
    at_most: Annotated[bool, Option("--at-most", help="The claim is an upper bound, not the exact value.")] = False,
    model: o.Model = "free",
    up_to: o.UpTo = False,
    q: o.Q = None,
    alphabet: o.Alphabet = None,
    budget: o.Budget = None,
    out: o.EvidenceOut = None,
    verbose: Verbose = False,
    as_json: o.AsJson = False,
) -> int:
    """Find the most words that two balls share, or audit a formula for it.

    Example: burstcheck overlap --bursts del,del --n 7..10 --claim "2*n - 4"

    Example: burstcheck overlap --bursts del,del --among del --n all
    """
    from verify.checking.tasks import parse_lengths
    from verify.evidence.store import prepare_folder, write_evidence
    from verify.trusted.formula_claims import typed_pairs
    from verify.trusted.sketch_claim import SEPARATOR

    if at_most and claim is None:
        raise InputError("--at-most says how to read a claim; give one with --claim")
    channel = o.channel(bursts, model=model, up_to=up_to, q=q, alphabet=alphabet)
    terms = SEPARATOR.join(sketch) if sketch else None
    pairs, lengths = typed_pairs(channel, among, terms, only), parse_lengths(n)
    if budget is not None and claim is None and not any(isinstance(length, str) for length in lengths):
        raise InputError("--budget limits a --claim, or a search over --n all; give one of those, or drop it")
    given = {**o.channel_params(channel), "among": pairs.among and pairs.among.spec, "sketch": terms, "only": only}
    question = _Question(pairs, {name: value for name, value in given.items() if value is not None}, budget)
    prepare_folder(out)
    with progress_bar() as progress:
        if claim is None:
            rows, results = question.measure(lengths, progress)
        else:
            results = question.audit(lengths, claim, at_most, progress)
            rows = list(map(question.row_of, results))
    if out:
        write_evidence(out, results)
    if as_json:
        tables = [to_json(pairs, row) for row in rows]
        document = tables[0] if len(tables) == 1 else {"tables": tables}
        if claim is not None:
            document["results"] = [result.to_json() for result in results]
        emit(document)
    else:
        show(pairs, rows, _code_in_words(terms, only))
        if claim is not None:
            say()
            show_results(by_length(results), as_json=False, verbose=verbose)
            if any(map(_falls_short_in_range, results)):
                say(_AT_EACH_LENGTH)
    if claim is not None:
        return exit_code(result.verdict for result in results)
    return EXIT_UNDECIDED if any(row.is_undecided for row in rows) else 0
