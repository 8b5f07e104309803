"""Section V-C: the sizes of the two constructions' searches. All of this is arithmetic on the neighbour bounds."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from math import ceil, log2

from codes.channels.definition import Burst, Channel
from codes.constructions.regular import paper_window
from codes.constructions.rows import Blocks, block_radii, row_burst, row_length
from codes.errors import InputError
from verify.papers.liu_duman import formulas, growth
from verify.papers.liu_duman.cases import computation, shrinking_burst
from verify.papers.liu_duman.growth import log_of
from verify.papers.liu_duman.locating import least_length
from verify.trusted.claim import Claim, Plan, pairs
from verify.trusted.formula import Formula
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.kinds.neighbours import TwoStepBound
from verify.trusted.results import Json

_TABLE_PAIRS = pairs((10, 8), (10, 7), (10, 6), (10, 1))

# Table II by length: the row, t1 and t2, and the printed exponents for the whole word and for the first row.
_TABLE: dict[int, list[tuple[int | str, int, int, int, int | None]]] = {
    1024: [(1, 10, 8, 66, 48), (4, 10, 7, 64, 42), (7, 10, 6, 62, 36), (10, 10, 1, 54, 28)],
    512: [(2, 10, 8, 62, 44), (5, 10, 7, 60, 38), (8, 10, 6, 58, 32), (11, 10, 1, 50, 24),
          (14, 10, 10, 74, None), (15, 5, 5, 54, None), (16, 2, 2, 34, None)],
    256: [(3, 10, 8, 58, 40), (6, 10, 7, 56, 34), (9, 10, 6, 54, 28), (12, 10, 1, 46, 20),
          ("worked example", 10, 2, 46, 22)],
}  # fmt: skip


def _repaired(burst: Burst) -> Formula:
    return TwoStepBound(Channel([burst] * 2), formulas.exact_ball).formula


def word_search(model: str, burst: Burst, n: int) -> Fraction:
    """The bound on the neighbours that Construction 1 lists: as printed, or repaired for free bursts."""
    return (_repaired(burst) if model == "free" else Formula(formulas.word_neighbours(*burst)))(n)


def row_search(model: str, burst: Burst, n: int) -> Fraction:
    """The same for the first row in Construction 2."""
    if model == "free":
        return _repaired(row_burst(burst))(row_length(n, burst.t1 - burst.t2))
    return Formula(formulas.first_row_neighbours(*burst))(n)


def _quartic(model: str, t1: int, t2: int) -> ForAll:
    burst = shrinking_burst(t1, t2)

    def exponent(search: Callable[[str, Burst, int], Fraction]) -> float:
        return growth.log_coefficient(lambda n: log_of(search(model, burst, n)), growth.FORMULA_LOGS)

    def problem(n: int) -> str | None:
        for name, search in ("whole word", word_search), ("first row", row_search):
            if exponent(search) > 4 + growth.TOLERANCE:
                return f"the {name}'s bound grows like n^{exponent(search):.1f}"
        if word_search(model, burst, n) > 4 ** (t1 + t2) * n**4:
            return "the whole word's bound passes 2^(2 t1 + 2 t2) n^4"
        if row_search(model, burst, n) > 16 ** row_burst(burst).t1 * row_length(n, t1 - t2) ** 4:
            return "the first row's bound passes 2^(4 t') (n / (t1 - t2))^4"
        return None

    return computation(problem, least=least_length(burst))


def _separator_bits(burst: Burst, n: int) -> float:
    """The leading term of the length of Lemma 3's h, for the 2 t1 + 2 t2 edits that Construction 1 gives it."""
    t = 2 * (burst.t1 + burst.t2)
    return ((t**2 + 1) * (2 * t**2 + 1) + 2 * t**2 * (t - 1)) * log2(n)


def _modulus_range(model: str, t1: int, t2: int) -> ForAll:
    """If each number up to a divides one of N differences of b bits, lcm(1..a) < 2^(N b). So a < N b."""
    burst = shrinking_burst(t1, t2)

    def summary(n: int) -> str:
        moduli = log_of(word_search(model, burst, n)) + log2(_separator_bits(burst, n))
        return f"a modulus is sure to exist below 2^{moduli:.1f}, which is {2 ** (moduli - 4 * log2(n)):,.0f} n^4"

    return computation(lambda n: None, least=least_length(burst), summary=summary)


def _smaller_search(model: str, t1: int, t2: int) -> ForAll:
    burst = shrinking_burst(t1, t2)

    def problem(n: int) -> str | None:
        whole, row = word_search(model, burst, n), row_search(model, burst, n)
        if row < whole:
            return None
        return f"the first row needs a search of 2^{log_of(row):.1f}, and the whole word 2^{log_of(whole):.1f}"

    return computation(problem, least=least_length(burst))


def _search_with_blocks(model: str, t1: int, t2: int) -> ForAll:
    burst = shrinking_burst(t1, t2)

    def summary(n: int) -> str:
        total = row_search(model, burst, n)
        for rho in block_radii(burst, paper_window(row_length(n, t1 - t2))):
            blocks = Blocks(n, rho)
            lengths = Counter(blocks.span(j).length for j in blocks.numbers)
            total += sum(count * word_search(model, burst, length) for length, count in lengths.items())
        whole = word_search(model, burst, n)
        return (
            f"the first row and the blocks need a search of 2^{log_of(total):.1f}, "
            f"which is {float(total / whole):.2g} times the whole word's"
        )

    return computation(lambda n: None, steps=lambda n: n, least=least_length(burst), summary=summary)


def _table(model: str) -> ForAll:
    def problem(n: int) -> str | None:
        if n not in _TABLE:
            raise InputError(f"Table II has the lengths 256, 512 and 1024, got {n}")
        wrong = []
        for row, t1, t2, *printed in _TABLE[n]:
            name = f"row {row}" if isinstance(row, int) else f"the {row}"
            for exponent, search in zip(printed, (word_search, row_search)):
                if exponent is None:
                    continue
                true = log_of(search("strict", Burst(t1, t2), n))
                if exponent not in (round(true), ceil(true)):
                    wrong.append(f"{name} prints 2^{exponent} where the formula gives 2^{true:.1f}")
        return "; ".join(wrong) or None

    return computation(problem)


def _plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [256, 512, 1024]}


CLAIMS = [
    Claim(
        id="lem11",
        source="Lemma 11",
        uses=["lem4", "lem5"],
        statement="The neighbours that the search for a modulus must cover number O(n^4) in Construction 1, and "
        "O((n / (t1 - t2))^4) in Construction 2.",
        build=_quartic,
        printed="strict",
        grid=[*pairs((2, 1)), *_TABLE_PAIRS],
        plan=_plan,
        note="The paper's proof takes this number for the complexity. Checked are the exponent of each neighbour "
        "bound and its constant. The modulus itself ranges further: the paper bounds it by n^(4 + o(1)), which is "
        "not O(n^4). See lem11.modulus.",
        unchecked="the moduli to try, n^(4 + o(1)); the O(n log n) for Reed-Solomon codes",
        revision=2,
    ),
    Claim(
        id="lem11.modulus",
        source="Lemma 11, the range of the modulus",
        statement="How far Construction 1's search for a modulus may have to go, with the h of Lemma 3.",
        build=_modulus_range,
        printed="strict",
        grid=pairs((2, 1)),
        plan=lambda params, least: {"exhaustive": [2**8, 2**16, 2**24]},
        note="The least common multiple of 1..a is at least 2^a, so among N neighbours whose h has b bits, some "
        "modulus below N b divides no difference. That is of order n^4 log n. It is an upper bound, and refutes "
        "nothing.",
        measurement=True,
    ),
    Claim(
        id="rem4",
        source="Remark 4",
        uses=["lem11"],
        statement="For t1 > t2, the first row's search space is smaller than the whole word's.",
        build=_smaller_search,
        printed="strict",
        grid=[*pairs((2, 1), (3, 1), (3, 2)), *_TABLE_PAIRS],
        plan=_plan,
        note="Checked as an inequality between the neighbour bounds. It holds in every row of Table II. "
        "It needs t1 - t2 >= 2, since otherwise the first row is the whole word.",
    ),
    Claim(
        id="rem4.blocks",
        source="Remark 4, counting the block sketches",
        statement="How Construction 2's search compares with Construction 1's when its blocks count too.",
        build=_search_with_blocks,
        printed="strict",
        grid=_TABLE_PAIRS,
        plan=lambda params, least: {"exhaustive": [256, 512, 1024, 2**14, 2**18]},
        note="The paper claims nothing here: it drops the blocks as lower order, and says its figures are indicative. "
        "At the lengths of Table II a block is about as long as the word, so the saving is yet to appear.",
        measurement=True,
        revision=2,
    ),
    Claim(
        id="table2",
        source="Table II and the example before it",
        uses=["lem4", "lem5"],
        statement="The printed powers of two are the bounds of Lemmas 4 and 5, rounded.",
        build=_table,
        printed=None,
        plan=_plan,
        note="Rows 1 to 12 and 16 agree. Rows 14 and 15 lack Lemma 4's factor 2^-8, which row 16 has; the lemma is "
        "itself stated for t1 > t2 only. No comparison changes direction. The Reed-Solomon column has no formula "
        "to check.",
    ),
]
