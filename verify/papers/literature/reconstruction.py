"""How many words the balls of two distinct words can share."""

from verify.families.sketch import Sketch
from verify.papers.literature.notation import MOST_SUBSEQUENCES, WEIGHT, channel, most_subsequences
from verify.papers.literature.restating import RECALLED, SEEN, Planner, grid, listed, restated, twin
from verify.trusted.claim import require
from verify.trusted.kinds.overlap import LargestOverlap, OverlapAtMost

_INVERSIONS = "sum(sum(x[j] > x[i], j, 1, i-1))"


def _among_all_pairs(model: str, q: int, t: int) -> LargestOverlap:
    deletions = channel("del", times=t, q=q)
    terms = [most_subsequences(q, f"n - {i + 1}", t - i) for i in range(1, q)]
    terms.append(most_subsequences(q, "n - 2", t - 1))
    return LargestOverlap(deletions, " + ".join(terms))


def _within_a_deletion_code(model: str, t: int) -> LargestOverlap:
    deletions = channel("del", times=t)
    doubled = [f"2*{most_subsequences(2, f'n - {shorter}', t - 2)}" for shorter in (4, 5, 7)]
    single = [most_subsequences(2, f"n - {shorter}", t - 3) for shorter in (6, 7)]
    return LargestOverlap(deletions, " + ".join(doubled + single), among=channel("del"))


def _proved_at(t: int, words: int) -> Planner:
    """The overlap is constant at this t, and can then be proved. At a larger one it grows with n."""
    return lambda params, least: listed(words, proved=params["t"] == t)(params, least)


def _with_a_substitution(q: int, bound: str) -> OverlapAtMost:
    return OverlapAtMost(channel("del,sub", q=q), bound, among=channel("del/sub", q=q))


def inversion_classes(p: int, modulus: int) -> Sketch:
    """Only words in which no p + 1 consecutive symbols have period 2."""
    periodic_stretches = f"sum(sum(x[j] == x[j+2], j, i, i+{p - 2}) == {p - 1}, 1, n-{p})"
    return Sketch(f"{_INVERSIONS} mod {modulus}", f"{WEIGHT} mod 2", only=f"{periodic_stretches} == 0")


def _two_reads(model: str, p: int) -> OverlapAtMost:
    require(p % 2 == 0, "an even p", p=p)
    return OverlapAtMost(channel("del"), "1", code=inversion_classes(p, 1 + p // 2))


ALL_PAIRS = restated(
    "deletion-overlap", "Levenshtein 2001", RECALLED,
    "For q >= 2 and n > t >= 1, the most words that two balls of t deletions share is D_q(n - 2, t - 1) plus the sum "
    f"of D_q(n - i - 1, t - i) over i = 1..q-1. {MOST_SUBSEQUENCES}; it is 0 unless 0 <= t <= n.",
    build=_among_all_pairs,
    grid=grid("q t", (2, 1), (4, 1), (2, 2), (2, 3), (3, 2), (4, 2)),
    least=lambda params: params["t"] + 1,
    plan=_proved_at(1, 2**10),
)  # fmt: skip
ONE_DELETION_APART = restated(
    "overlap-in-deletion-code", "Gabrys and Yaakobi 2018", RECALLED,
    "For t >= 2 and n >= t + 5, take the pairs of words that one deletion does not confuse. The most words that their "
    "balls of t deletions share is 2D(n-4, t-2) + 2D(n-5, t-2) + 2D(n-7, t-2) + D(n-6, t-3) + D(n-7, t-3). D(n, t) is "
    "the sum of C(n - t, i) over i = 0..t.",
    build=_within_a_deletion_code,
    lowest={"t": 2},
    grid=grid("t", 2, 3, 4),
    least=lambda params: params["t"] + 5,
    plan=_proved_at(2, 2**11),
    note="The range is ours. We recalled it as n >= 7 for every t, and that wording fails: at n = 7, t = 3 two balls "
    "share 13 words, where the formula gives 12.",
)  # fmt: skip
TWO_DELETIONS_APART = restated(
    "overlap-in-two-deletion-code", "Wang, Fang, Li and Fu, arXiv 2601.06503", SEEN,
    "For n >= 13, take the pairs of words that two deletions do not confuse. The most words that their balls of 4 "
    "deletions share is 20n - 166.",
    build=lambda model: LargestOverlap(channel("del", times=4), "20*n - 166", among=channel("del,del")),
    least=lambda params: 13,
    plan=listed(2**14),
    note="The question was posed by Pham, Goyal and Kiah.",
)  # fmt: skip
TWO_READS = restated(
    "two-read-code", "Chee, Kiah, Vardy, Vu and Yaakobi", RECALLED,
    "For even p >= 2 and n >= 2, keep the words that have no stretch of period 2 longer than p, constant stretches "
    "included. Fix the number of inversions modulo 1 + p/2 and the weight modulo 2. The deletion balls of two words of "
    "a class share at most one word.",
    build=_two_reads,
    lowest={"p": 2},
    grid=grid("p", 4, 6),
    least=lambda params: 2,
    plan=listed(2**12, proved=True),
    note="As we recall it, Chrisnata, Kiah and Yaakobi use this code for reconstruction.",
)  # fmt: skip
WITH_A_SUBSTITUTION = restated(
    "deletion-substitution-overlap", "Song, Cai and Quek 2025", SEEN,
    "For q >= 2 and n >= 2, take the pairs of words that neither one deletion nor one substitution confuses. Their "
    "balls of one deletion together with one substitution share at most 3q + 11 words.",
    build=lambda model, q: _with_a_substitution(q, "3*q + 11"),
    grid=grid("q", 2, 4),
    plan=listed(2**8, proved=True),
    note="The source says that the bound is within 2 of tight. Each proof gives the exact maximum at its q.",
)  # fmt: skip

CLAIMS = [ALL_PAIRS, ONE_DELETION_APART, TWO_DELETIONS_APART, TWO_READS, WITH_A_SUBSTITUTION]
TWINS = [
    twin(
        WITH_A_SUBSTITUTION,
        "For binary words, such balls share at most 3q + 8 words.",
        build=lambda model: _with_a_substitution(2, "3*q + 8"),
        n=10,
    ),
    twin(
        TWO_READS,
        "At p = 8, two deletion balls of a class still share at most one word with the inversions taken modulo 3.",
        build=lambda model: OverlapAtMost(channel("del"), "1", code=inversion_classes(8, 3)),
    ),
]
