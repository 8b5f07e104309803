"""Every bound on the largest code at one length, side by side, and a user's own bound held against them."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log2

from codes.channels.channel import Channel, net_loss
from codes.channels.counting import free_ball_bound, pattern_count
from codes.errors import InputError, LimitError
from verify.bounds.numerals import exact
from verify.engines.automata import proving as automata
from verify.engines.base import Settings
from verify.engines.exhaustive.optimum import MAX_GRAPH_N, find_optimum, graph_fits
from verify.engines.exhaustive.packed import Packed
from verify.engines.sizes.constructions import constructions
from verify.papers.liu_duman import formulas
from verify.trusted.formula import Formula
from verify.trusted.properties import SameConfusion, is_code
from verify.trusted.results import Json, Result, channel_json

DEFAULT_BUDGET = 10.0
MAX_N = 10**7
_LONGEST_PROVED_BURST = 12


@dataclass
class Bound:
    """One row. `kind` is ``lower`` or ``upper``. Only `trusted` rows count towards the bracket."""

    name: str
    kind: str
    value: Fraction
    trusted: bool = True
    violated: bool = False

    @property
    def size(self) -> int:
        """The bound as a number of words."""
        return ceil(self.value) if self.kind == "lower" else floor(self.value)

    def redundancy(self, n: int) -> float | None:
        return n - log2(self.value.numerator) + log2(self.value.denominator) if self.value > 0 else None


@dataclass
class Bounds:
    """The largest code has between `lower` and `upper` words. `code` is the best one found, if one was sought."""

    n: int
    channel: Channel
    lower: int
    upper: int
    code: list[str] | None
    bounds: list[Bound]
    certificate: Json | None

    def to_json(self) -> Json:
        rows = [
            {**vars(row), "value": exact(row.value), "size": exact(row.size), "redundancy": row.redundancy(self.n)}
            for row in self.bounds
        ]
        sizes = {
            "lower": exact(self.lower),
            "upper": exact(self.upper),
            "optimum": exact(self.lower) if self.lower == self.upper else None,
        }
        return {
            "n": self.n,
            "channel": channel_json(self.channel),
            **sizes,
            "code": self.code,
            "bounds": rows,
            "certificate": self.certificate,
        }


def _packing(n: int, channel: Channel) -> Fraction | None:
    """Received words over a ball size that every word has at least."""
    received, whole = 2 ** (n - net_loss(channel.bursts)), Channel(channel.bursts, channel.model)
    if n < channel.least_n:
        return None
    if channel.model == "free" and all(burst.t2 for burst in channel.bursts):
        return Fraction(received, free_ball_bound(n, channel.bursts))
    try:
        return received / Formula(formulas.exact_ball(whole))(n)
    except InputError:
        return None


def _closed_forms(n: int, channel: Channel) -> Iterator[Bound]:
    (t1, t2), inverse = channel.bursts[0], channel.inverse()
    if channel.bursts == ((t1, t2),) * 2 and n > 2 * max(t1, t2):
        yield Bound("Theorem 3 as printed", "lower", Formula(formulas.printed_lower(t1, t2))(n), trusted=False)
        yield Bound("Theorem 4 as printed", "upper", Formula(formulas.printed_upper(t1, t2))(n), trusted=False)

    def most(length: int, through: Channel) -> int:
        widened = pattern_count(length, through)
        return (
            min(widened, sum(free_ball_bound(length, o) for o in through.orders()))
            if all(b.t2 for b in through.bursts)
            else widened
        )

    lengths = channel.received_lengths(n)
    yield Bound(
        "Greedy counting",
        "lower",
        Fraction(2**n, max(most(n, channel) * max(most(length, inverse) for length in lengths), 1)),
    )
    own, other = _packing(n, channel), _packing(n, inverse)
    if own is not None:
        yield Bound("Sphere packing, exact ball", "upper", own)
    if other is not None and (own is None or other < own) and channel.model == "free" and n >= channel.least_n:
        same = SameConfusion(Channel(channel.bursts), Channel(inverse.bursts))
        small = max(map(max, channel.bursts)) <= _LONGEST_PROVED_BURST and len(channel.bursts) <= 3
        if small and automata.decide(same, same.least_n, Settings(budget=DEFAULT_BUDGET)).verdict == "proved":
            yield Bound("Sphere packing, inverse channel", "upper", other)


def searchable(n: int, channel: Channel) -> bool:
    """Whether the confusability graph is small enough to search."""
    try:
        return n <= MAX_GRAPH_N and graph_fits(Packed(channel, n))
    except LimitError:
        return False


def check_size(n: int, channel: Channel) -> None:
    """Raise `InputError` if `find_bounds` cannot take this length."""
    channel.check_length(n)
    if n > MAX_N:
        raise LimitError(f"bounds takes n up to {MAX_N}, got {n}")


def find_bounds(n: int, channel: Channel, *, budget: float = DEFAULT_BUDGET, threshold: int | None = None) -> Bounds:
    """Bracket the size of the largest binary code. Up to n = 14 this searches, for at most about `budget` seconds.

    With `threshold` it stops as soon as it is clear whether a code of that size exists.

    >>> found = find_bounds(7, Channel.parse("1:0,1:0"))
    >>> found.lower, found.upper
    (5, 5)
    """
    check_size(n, channel)
    Settings(budget=budget)
    rows, listed = list(_closed_forms(n, channel)), searchable(n, channel)
    built = list(constructions(n, channel, listed=listed))
    code = certificate = None

    def upper() -> int:
        return min([2**n] + [row.size for row in rows if row.kind == "upper" and row.trusted])

    if listed:
        best = find_optimum(
            n, channel, seconds=budget, known_upper=upper(), threshold=threshold, starts=[c.words for c in built]
        )
        code, certificate = best.code, best.certificate
        if not is_code(code, n, channel):
            raise AssertionError(f"the code found for {channel} at n={n} does not replay")
        rows.append(Bound("Caro-Wei sum", "lower", best.caro_wei))
        rows += [] if best.lp is None else [Bound("Covering LP", "upper", best.lp)]
        rows.append(Bound("Best code found", "lower", Fraction(len(code))))
        rows += [Bound("Exact search", "upper", Fraction(best.upper))] if best.by == "search" else []
    rows += [Bound(c.name, "lower", Fraction(c.size), trusted=c.certain) for c in built]
    lower = max(row.size for row in rows if row.kind == "lower" and row.trusted)
    for row in rows:
        row.violated = row.size < lower if row.kind == "upper" else row.size > upper()
        if row.violated and row.trusted:
            raise AssertionError(f"{row.name} contradicts another bound for {channel} at n={n}")
    return Bounds(n, channel, lower, upper(), code, rows, certificate)


def audit_bound(
    formula: str, n: int, channel: Channel, *, kind: str = "upper", budget: float = DEFAULT_BUDGET
) -> tuple[Result, Bounds]:
    """Hold a formula in n, claimed as an ``upper`` or ``lower`` bound on the largest code, against `find_bounds`.

    >>> audit_bound("2**n / n**3", 7, Channel.parse("1:0,1:0"))[0].verdict
    'refuted'
    """
    if kind not in ("upper", "lower"):
        raise InputError(f"a claimed bound is upper or lower, got {kind!r}")
    check_size(n, channel)
    claim = Bound("Your claim", kind, Formula(formula)(n), trusted=False)
    threshold = claim.size + (kind == "upper")  # the claim is about whether a code of this size exists
    found = find_bounds(n, channel, budget=budget, threshold=max(threshold, 1))
    exists = True if found.lower >= threshold else False if found.upper < threshold else None
    witness = None
    if threshold > 2**n if kind == "upper" else threshold <= 1:
        verdict, detail = "vacuous", "every code meets this bound"
    elif exists is None:
        advice = "raise --budget" if found.code else f"searches stop at n={MAX_GRAPH_N}"
        verdict, detail = "unknown", f"the claim lies between the best known bounds; {advice}"
    else:
        sides = [row for row in found.bounds if row.trusted and row.kind == ("lower" if exists else "upper")]
        decisive = (
            max(sides, key=lambda row: (row.size, row.name == "Best code found"))
            if exists
            else min(sides, key=lambda row: row.size, default=Bound("All words", "upper", Fraction(2**n)))
        )
        verdict, detail = "holds" if exists == (kind == "lower") else "refuted", f"by: {decisive.name}"
        if verdict == "refuted":
            claim.violated = True
            backing = (
                {"code": found.code}
                if exists and found.code
                else {"certificate": found.certificate}
                if not exists
                else {}
            )
            witness = {
                "by": decisive.name,
                "size": exact(decisive.size),
                "bound": exact(claim.value),
                **backing,
                "channel": channel_json(channel),
            }
    found.bounds.append(claim)
    params = {"bursts": channel.spec, "formula": str(Formula(formula)), "kind": kind, "n": n}
    return Result("bound", channel.model, params, "bounds", verdict, witness, detail), found
