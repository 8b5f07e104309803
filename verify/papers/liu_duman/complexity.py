"""Section V-C: the sizes of the two constructions' searches. All of this is arithmetic on the neighbour bounds."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, log2

from codes.channels.channel import Burst, Channel
from codes.constructions.regular import paper_window
from codes.constructions.rows import Blocks, block_radii, row_burst
from codes.errors import InputError
from verify.papers.liu_duman import formulas
from verify.papers.liu_duman.row_bursts import shrinking_burst
from verify.trusted.claim import Claim, Plan, pairs
from verify.trusted.formula import Formula
from verify.trusted.properties import ForAll, TwoStepBound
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


def _bits(value: Fraction) -> float:
    return log2(value.numerator) - log2(value.denominator)


def _repaired(burst: Burst) -> Formula:
    return TwoStepBound(Channel([burst] * 2), formulas.exact_ball).formula


def word_search(model: str, burst: Burst, n: int) -> Fraction:
    """The bound on the neighbours that Construction 1 lists: as printed, or repaired for free bursts."""
    return (_repaired(burst) if model == "free" else Formula(formulas.word_neighbours(*burst)))(n)


def row_search(model: str, burst: Burst, n: int) -> Fraction:
    """The same for the first row in Construction 2."""
    if model == "free":
        return _repaired(row_burst(burst))(-(-n // (burst.t1 - burst.t2)))
    return Formula(formulas.first_row_neighbours(*burst))(n)


def _arithmetic(burst: Burst, problem: Callable[[int], str | None]) -> ForAll:
    return ForAll(
        lambda n, case: problem(n), lambda n: [{}], lambda n: n, least=2 * row_burst(burst).t1 * (burst.t1 - burst.t2)
    )


def _quartic(model: str, t1: int, t2: int) -> ForAll:
    burst = shrinking_burst(t1, t2)

    def problem(n: int) -> str | None:
        if word_search(model, burst, n) > 4 ** (t1 + t2) * n**4:
            return "the whole word's bound passes 2^(2 t1 + 2 t2) n^4"
        too_many = row_search(model, burst, n) > 16 ** row_burst(burst).t1 * ceil(n / (t1 - t2)) ** 4
        return "the first row's bound passes 2^(4 t') (n / (t1 - t2))^4" if too_many else None

    return _arithmetic(burst, problem)


def _smaller_search(model: str, t1: int, t2: int, *, blocks: bool) -> ForAll:
    burst = shrinking_burst(t1, t2)

    def problem(n: int) -> str | None:
        whole, ours = word_search(model, burst, n), row_search(model, burst, n)
        for rho in block_radii(burst, paper_window(-(-n // (t1 - t2)))) if blocks else ():
            ours += sum(word_search(model, burst, Blocks(n, rho).span(j).length) for j in Blocks(n, rho).numbers)
        part = "the first row and the blocks need" if blocks else "the first row needs"
        return (
            None if ours < whole else f"{part} a search of 2^{_bits(ours):.1f}, and the whole word 2^{_bits(whole):.1f}"
        )

    return _arithmetic(burst, problem)


def _table(model: str) -> ForAll:
    def test(n: int, case: Json) -> str | None:
        if n not in _TABLE:
            raise InputError(f"Table II has the lengths 256, 512 and 1024, got {n}")
        wrong = []
        for row, t1, t2, *printed in _TABLE[n]:
            for exponent, search in zip(printed, (word_search, row_search)):
                if exponent and not -0.5 <= exponent - (true := _bits(search("strict", Burst(t1, t2), n))) < 1:
                    name = f"row {row}" if isinstance(row, int) else f"the {row}"
                    wrong.append(f"{name} prints 2^{exponent} where the formula gives 2^{true:.1f}")
        return "; ".join(wrong) or None

    return ForAll(test, lambda n: [{}])


def _plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [256, 512, 1024]}


CLAIMS = [
    Claim(
        id="lem11",
        source="Lemma 11",
        statement="The modulus search takes O(n^4) steps in Construction 1, and O((n / (t1 - t2))^4) in "
        "Construction 2.",
        build=_quartic,
        printed="strict",
        grid=[*pairs((2, 1)), *_TABLE_PAIRS],
        plan=_plan,
        note="The statement is asymptotic, so what is checked is the finite inequality behind it: each neighbour bound "
        "is at most a constant times that power. The O(n log n) quoted for Reed-Solomon codes is not checked.",
    ),
    Claim(
        id="rem4",
        source="Remark 4",
        statement="For t1 > t2, the first row's search space is smaller than the whole word's.",
        build=lambda model, t1, t2: _smaller_search(model, t1, t2, blocks=False),
        printed="strict",
        grid=[*pairs((2, 1), (3, 1)), *_TABLE_PAIRS],
        plan=_plan,
        note="Checked as an inequality between the neighbour bounds. It holds in every row of Table II. "
        "It needs t1 - t2 >= 2, since otherwise the first row is the whole word.",
    ),
    Claim(
        id="rem4.blocks",
        source="Remark 4, counting the block sketches",
        statement="At the lengths of Table II, Construction 2 searches less than Construction 1 when its blocks "
        "count too.",
        build=lambda model, t1, t2: _smaller_search(model, t1, t2, blocks=True),
        printed="strict",
        grid=_TABLE_PAIRS,
        plan=_plan,
        note="The paper does not claim this: it drops the blocks as lower order, and says its figures are indicative. "
        "At these lengths a block is about as long as the word, so the saving is yet to appear.",
    ),
    Claim(
        id="table2",
        source="Table II and the example before it",
        statement="The printed powers of two are the bounds of Lemmas 4 and 5, rounded.",
        build=_table,
        printed=None,
        plan=_plan,
        note="Rows 1 to 12 and 16 agree. Rows 14 and 15 lack Lemma 4's factor 2^-8, which row 16 has; the lemma is "
        "itself stated for t1 > t2 only. No comparison changes direction. The Reed-Solomon column has no formula "
        "to check.",
    ),
]
