"""A user's own bound on the largest code, held against all the others."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from codes.channels.alphabets import BINARY, Word
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.bounds.requests import check_size, requirements_of
from verify.bounds.rows import Bounds
from verify.bounds.table import ADMITTED, BEST_CODE, DEFAULT_BUDGET, bracket, trusted_rows
from verify.engines.code_search.optimum import LP, MAX_ANNEALED_WORDS, SCALED, Watcher
from verify.engines.sizes.bound import Bound
from verify.engines.sizes.numerals import exact
from verify.trusted.formula import Formula
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json, Result, channel_json
from verify.trusted.scope import with_named_scope


def read_bound(formula: str, channel: Channel) -> Formula:
    """A user's bound, as a formula in n and q."""
    parsed = Formula(formula, q=channel.q)
    if parsed.uses_word:
        raise InputError(f"a bound on a code speaks of no one word, so it cannot use r or runs; got {formula}")
    return parsed


def _decisive_row(found: Bounds, threshold: int) -> Bound | None:
    """The lower bound that shows a code of `threshold` words to exist, or the upper one that rules it out."""
    if found.lower >= threshold:
        return max(trusted_rows(found.bounds, "lower"), key=lambda row: (row.size, row.name == BEST_CODE))
    if found.upper < threshold:
        all_words = Bound("All words", "upper", Fraction(found.channel.q**found.n))
        return min([*trusted_rows(found.bounds, "upper"), all_words], key=lambda row: row.size)
    return None


def _witness(claim: Bound, decisive: Bound, found: Bounds) -> Json:
    """A code that is large enough is shown in place of any larger figure."""
    shown: Json = {}
    if decisive.kind == "upper":
        shown["certificate"] = found.certificate if decisive.name in (LP, SCALED) else None
        if decisive.name in found.derivations:
            shown["derivation"] = found.derivations[decisive.name]
    elif found.code and len(found.code) > claim.value:
        decisive, shown["code"] = Bound(BEST_CODE, "lower", Fraction(len(found.code))), found.code
    figures = {"by": decisive.name, "size": exact(decisive.size), "bound": exact(claim.value)}
    demands = {"distance": found.distance, "only": found.only}
    shown |= {name: value for name, value in demands.items() if value}
    return {**figures, **shown, "channel": channel_json(found.channel, found.fixed_window)}


def _is_vacuous(claim: Bound, threshold: int, found: Bounds) -> bool:
    """Whether it asks no more than that a code is some of the words. With a condition there may be none."""
    if claim.kind == "lower":
        return threshold <= min(found.lower, 1)
    counts = [row.size for row in found.bounds if row.name == ADMITTED]
    return threshold > min(counts, default=found.channel.q**found.n)


def _advice(found: Bounds) -> str:
    if found.code is None:
        return "no search is possible at this length"
    if found.channel.q**found.n > MAX_ANNEALED_WORDS:
        return "no search but a greedy one reaches this far; raise --budget for that"
    return found.tool_failed or "raise --budget"


def _judge(claim: Bound, threshold: int, found: Bounds) -> tuple[str, str, Json | None]:
    """The verdict, detail and witness."""
    if _is_vacuous(claim, threshold, found):
        return "vacuous", "every code meets this bound" if found.upper else "no word meets the condition", None
    decisive = _decisive_row(found, threshold) if threshold > 0 else Bound("The empty code", "lower", Fraction(0))
    if decisive is None:
        return "unknown", f"the claim lies between the best known bounds; {_advice(found)}", None
    if decisive.kind == claim.kind:
        doubt = "" if found.lower else "; it holds for all words, but none was found that meets the condition"
        return "holds", f"by: {decisive.name}{doubt}", None
    witness = _witness(claim, decisive, found)
    return "refuted", f"by: {witness['by']}", witness


def _result(claim: Bound, formula: Formula, threshold: int, found: Bounds) -> Result:
    channel = found.channel
    verdict, detail, witness = _judge(claim, threshold, found)
    symbols = {} if channel.alphabet == BINARY else {"alphabet": channel.alphabet}
    params = {"bursts": channel.spec, **symbols, "formula": str(formula), "kind": claim.kind, "n": found.n}
    options = {
        "up_to": channel.up_to,
        "fixed_window": found.fixed_window,
        "distance": found.distance,
        "only": found.only,
    }
    params |= {name: value for name, value in options.items() if value}
    return with_named_scope(Result("bound", channel.model, params, "bounds", verdict, witness, detail))


def audit(
    formula: str,
    n: int,
    requirements: Requirements,
    *,
    kind: str,
    budget: float,
    start: Sequence[Word] | None = None,
    watcher: Watcher | None = None,
) -> tuple[Result, Bounds]:
    """What `audit_bound` does, once its arguments are read."""
    if kind not in ("upper", "lower"):
        raise InputError(f"a claimed bound is upper or lower, got {kind!r}")
    check_size(n, requirements)
    parsed = read_bound(formula, requirements.channel)
    claim = Bound("Your claim", kind, parsed(n), trusted=False)
    threshold = claim.size + 1 if kind == "upper" else claim.size  # the claim is about a code of this size
    found = bracket(n, requirements, budget=budget, threshold=max(threshold, 1), start=start, watcher=watcher)
    result = _result(claim, parsed, threshold, found)
    claim.violated = result.verdict == "refuted"
    found.bounds.append(claim)
    return result, found


def audit_bound(
    formula: str,
    n: int,
    channel: Channel | str | None = None,
    *,
    kind: str = "upper",
    budget: float = DEFAULT_BUDGET,
    start: Sequence[Word] | None = None,
    watcher: Watcher | None = None,
    fixed_window: bool = False,
    distance: int | None = None,
    only: str | Iterable[str] | None = None,
    alphabet: str | None = None,
) -> tuple[Result, Bounds]:
    """Hold a formula in n and q, claimed as an ``upper`` or ``lower`` bound on the largest code, against `find_bounds`.

    >>> audit_bound("2**n / n**3", 7, Channel.parse("1:0,1:0"))[0].verdict
    'refuted'
    """
    requirements = requirements_of(channel, fixed_window=fixed_window, distance=distance, only=only, alphabet=alphabet)
    return audit(formula, n, requirements, kind=kind, budget=budget, start=start, watcher=watcher)
