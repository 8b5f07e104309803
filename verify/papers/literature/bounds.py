"""Bounds on the size of the largest code."""

from verify.papers.literature.notation import channel
from verify.papers.literature.restating import RECALLED, SEEN, grid, listed, restated
from verify.trusted.kinds.all_of import Forms
from verify.trusted.kinds.code_size import CodeSizeAtLeast, CodeSizeAtMost, SpherePacking


def _one_burst(model: str, t1: int, t2: int) -> Forms:
    """The bound is the number of received words over the ball size, and in that form it is proved for all n."""
    burst = channel(f"{t1}:{t2}")
    stated = CodeSizeAtMost(burst, f"2**(n - {t1} + 1) / (n - {t1} + 2)")
    return Forms(stated, SpherePacking(burst, f"(n - {t1} + 2) * 2**({t2} - 1)"))


CLAIMS = [
    restated(
        "deletion-upper-bound", "Kulkarni and Kiyavash, arXiv 1211.3128", SEEN,
        "For q >= 2 and n >= 2, a code that corrects one deletion has at most (q^n - q) / ((q - 1)(n - 1)) words.",
        build=lambda model, q: CodeSizeAtMost(channel("del", q=q), "(q**n - q) / ((q - 1) * (n - 1))"),
        grid=grid("q", 2, 3, 4),
        least=lambda params: 2,
        plan=listed(2**8),
    ),
    restated(
        "burst-deletion-upper-bound", "Schoeny et al.", RECALLED,
        "For b >= 1 and n >= 2b, a code that corrects a burst of b deletions has at most "
        "(2^(n - b + 1) - 2^b) / (n - 2b + 1) words.",
        build=lambda model, b: CodeSizeAtMost(channel(f"{b}:0"), f"(2**(n - {b} + 1) - 2**{b}) / (n - 2*{b} + 1)"),
        grid=grid("b", 2, 3),
        least=lambda params: 2 * params["b"],
        plan=listed(2**8),
    ),
    restated(
        "burst-upper-bound", "Lu and Zhang", f"{SEEN}, as a later paper cites it",
        "For t1, t2 >= 1 and n >= t1, a code that corrects one t1:t2 burst has at most 2^(n - t1 + 1) / (n - t1 + 2) "
        "words.",
        build=_one_burst,
        grid=grid("t1 t2", (2, 1), (3, 1), (2, 3)),
        plan=listed(2**8, proved=True),
    ),
    restated(
        "deletion-lower-bound", "Levenshtein 1965", RECALLED,
        "For n >= 2, some code that corrects one deletion has at least 2^n / (n + 1) words.",
        build=lambda model: CodeSizeAtLeast(channel("del"), "2**n / (n + 1)"),
        least=lambda params: 2,
        plan=listed(2**7),
        note="For every n this follows from restated.vt, whose n + 1 classes hold all 2^n words.",
    ),
]  # fmt: skip
