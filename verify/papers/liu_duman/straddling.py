"""The counterexample to Theorem 7: two bursts that straddle the two ends of one stretch of rho1 symbols.

No short block then holds one burst and misses the other, and at 12:10 no long block need hold both. Under
Definition 1 a block that cuts a burst need not have suffered one, so f1 need not tell its two versions apart.
"""

from dataclasses import replace

from codes.channels.alignment import confusion
from codes.channels.definition import Burst, Channel
from codes.constructions.regular import is_regular, paper_window
from codes.constructions.rows import Blocks, block_radii
from verify.papers.liu_duman import cases
from verify.trusted.claim import Claim, require
from verify.trusted.kinds.for_all import ForAll, Inapplicable
from verify.trusted.results import Json

BURST = Burst(12, 10)
_ROWS = 2
_FIRST_LENGTH = 4146
"""The least n at which the blocks line up and have room."""
_LONGEST_SHOWN = 5000


def _line_up(n: int, short: int, long: int) -> int:
    """The start of a stretch of `long` symbols that has one of `short` in its middle, and a block after it."""
    margin = (long - short) // 2
    for start in range(2 * long, n - 2 * long, long):
        if (start + margin) % short == 0:
            return start
    raise Inapplicable(f"at this length the blocks do not line up as the words need; use n = {_FIRST_LENGTH}")


def straddling_words(n: int) -> tuple[str, str]:
    """Two words with one first row. They differ in two stretches of the second row, along which a burst can slide."""
    columns = n // _ROWS
    window = paper_window(columns)
    short, long = block_radii(BURST, window)
    start = _line_up(n, short, long)
    stretch = 2 * window + 15
    first_row, second_row = list(cases.repeated("1100", columns)), list(cases.repeated("01", columns))
    longest_run = "11" + "0" * (window - 3) + "11"
    flipped = second_row.copy()
    for position in start - 1, start + long + 2 - stretch:
        column = position // _ROWS
        first_row[column + 4 : column + 4 + len(longest_run)] = longest_run
        for changed in range(column, (position + stretch + 1) // _ROWS):
            flipped[changed] = "1" if second_row[changed] == "0" else "0"
    x, y = ("".join(top + bottom for top, bottom in zip(first_row, row)) for row in (second_row, flipped))
    return x, y


def _differing(x: str, y: str, blocks: Blocks) -> dict[int, tuple[str, str]]:
    """The two versions of each block in which the words differ, by its number."""
    versions = {j: (x[slice(*blocks.span(j))], y[slice(*blocks.span(j))]) for j in blocks.numbers}
    return {j: pair for j, pair in versions.items() if pair[0] != pair[1]}


def _differing_blocks(x: str, y: str) -> list[dict[int, tuple[str, str]]]:
    """`_differing` for the short blocks, and for the long ones."""
    radii = block_radii(BURST, paper_window(len(x) // _ROWS))
    return [_differing(x, y, Blocks(len(x), rho)) for rho in radii]


def why_psi_must_differ(x: str, y: str) -> str | None:
    """What would stop the choice below from giving the words one psi, if anything.

    Construction 1 can give any block a value of its own. Let f1 give one to both versions of each short block
    that differs. Let f2 give them all different values, which cancel in each sum.
    """
    if x[::_ROWS] != y[::_ROWS]:
        return "the first rows differ"
    short, long = _differing_blocks(x, y)
    for j, versions in short.items():
        if confusion(*versions, Channel([BURST], "strict")):
            return f"f1 must tell the two versions of block {j} apart"
    for differing in short, long:
        parities = [j % 2 for j in differing]
        if 1 in (parities.count(0), parities.count(1)):
            return "one block is alone in its sum, so f2 may tell the words apart"
        words = [version for pair in differing.values() for version in pair]
        if len(set(words)) < len(words):
            return "two of the blocks are equal, so their values cannot be chosen apart"
    return None


def _family(model: str, t1: int = 12, t2: int = 10) -> ForAll:
    require(model == "strict", "the strict model", model=model)
    require((t1, t2) == BURST, "t1 = 12 and t2 = 10", t1=t1, t2=t2)

    def problem(n: int) -> str | None:
        if n % _ROWS:
            raise Inapplicable("the words fill two rows; use an even n")
        x, y = straddling_words(n)
        if not is_regular(x[::_ROWS], paper_window(n // _ROWS)):
            return "the first row is not regular"
        if x == y or not confusion(x, y, Channel([BURST] * 2, model)):
            return "the words are not a confusable pair"
        return why_psi_must_differ(x, y)

    def facts(n: int) -> Json:
        x, y = straddling_words(n)
        short, long = _differing_blocks(x, y)
        blocks = {"short_blocks": list(short), "long_blocks": list(long)}
        return {**blocks, "x": x, "y": y} if n <= _LONGEST_SHOWN else blocks

    def summary(n: int) -> str:
        short, long = (f"{min(blocks)}..{max(blocks)}" for blocks in _differing_blocks(*straddling_words(n)))
        return f"two confusable words differ in short blocks {short} and long blocks {long}, and can be given one psi"

    checked = cases.computation(problem, steps=lambda n: 100 * n, least=_FIRST_LENGTH, summary=summary)
    return replace(checked, facts=facts)


CLAIMS = [
    Claim(
        id="thm7.family",
        source="Theorem 7, a counterexample",
        statement="At 12:10 under Definition 1, at lengths where the short and long blocks line up, some h of Lemma 3 "
        "and some moduli give one psi to two confusable words with the same regular first row. Their class is no code.",
        build=_family,
        printed="strict",
        plan=lambda params, least: {"exhaustive": [least, 16386]},
        note="This h is made to measure. The proof of Theorem 7 uses only what Lemma 3 says of h, so it cannot be "
        "completed as it stands. Other choices do give a code: see thm7.repaired. "
        f"Up to n = {_LONGEST_SHOWN}, --json gives the two words.",
        unchecked="the one h that the paper cites",
    ),
]
