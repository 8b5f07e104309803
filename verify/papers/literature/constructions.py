"""Codes that are given by a few congruences. Each has a weakened twin."""

from functools import partial

from verify.families.sketch import Sketch
from verify.families.vt import VTCode
from verify.papers.literature.notation import SYNDROME, WEIGHT, channel
from verify.papers.literature.restating import RECALLED, SEEN, grid, listed, restated, twin
from verify.trusted.kinds.all_of import AllOf
from verify.trusted.kinds.covers import Covers
from verify.trusted.kinds.exact_size import CodeSize

RANK_SUM = "sum((n+1-i)*(x[i]!=x[i-1]))"
"""A change at position i counts towards each of the n + 1 - i ranks from there on."""
_RANK = "The rank of position i is the number of changes of symbol in 0 x_1 .. x_i."
_ASCENTS = "sum((i-1)*(x[i]>=x[i-1]), 2, n)"
_VT_SIZE = "sum((d % 2) * ((n+1) % d == 0) * totient(d) * 2**((n+1) // d), d, 1, n+1) / (2*n + 2)"
_THREE_ONE = (f"{RANK_SUM} mod 4*n", "sum((i%2)*x[i]) mod 4", "sum((1-i%2)*x[i]) mod 4")
_LINEAR = f"{SYNDROME} mod 3*n+1"
_QUADRATIC = "sum(sum(j, j, 1, i)*x[i]) mod 3*n^2+1"
_CUBIC = "sum(sum(j^2, j, 1, i)*x[i]) mod 3*n^3+1"
_HAMMING_OF_PREFIXES = "xor(i*(sum(x[j], j, 1, i) % 2))"
_CHANGES_BEFORE = "sum(x[j]!=x[j-1], j, 1, i-1)"
_TWO_EDITS = (
    f"sum({_CHANGES_BEFORE}, 1, n+2) mod 4*n",
    f"sum(i*{_CHANGES_BEFORE}, 1, n+2) mod 2*n^2",
    "sum(x[i]!=x[i-1], 1, n+1) mod 9",
)
_TWO_EDITS_CUBIC = f"sum(i^2*{_CHANGES_BEFORE}, 1, n+2) mod 2*n^3"
_TWO_DELETIONS = (
    "sum(i*(x[i]>x[i+1]), 1, n-1) mod 2*n",
    "sum(i*(i+1)/2*(x[i]>x[i+1]), 1, n-1) mod n^2",
    "sum((x[i]<x[i+1]), 1, n-1) mod 3",
    "sum(i*(i+1)/2*(x[i]<x[i+1]), 1, n-1) mod 2*n",
)
_TWO_DELETIONS_CUBIC = "sum(i*(i+1)*(2*i+1)/6*(x[i]>x[i+1]), 1, n-1) mod n^3"
_ROWS = ("sum(i*x[2*i-1]) mod n/2+1", "sum(i*x[2*i]) mod 4", "sum(x[2*i]) mod 2")
_RUN_SYNDROME = "sum(1 + sum(x[j]!=x[j-1], j, 2, i))"
"""Each position adds the number of its run."""
_NO_RUN_OF_FOUR = "sum(x[2*i-1]==x[2*i+1] and x[2*i+1]==x[2*i+3] and x[2*i+3]==x[2*i+5], 1, n/2-3) == 0"


def helberg_sum(word: str, t: int, lowered: int = 0) -> int:
    """The sum of v_i x_i, modulo v_(n+1) less `lowered`."""
    weights: list[int] = []
    for _ in range(len(word) + 1):
        weights.append(1 + sum(weights[-t:]))
    total = sum(weight for weight, bit in zip(weights, word) if bit == "1")
    return total % (weights[-1] - lowered)


VT = restated(
    "vt", "Levenshtein 1965", SEEN,
    "For n >= 1, each class of the syndrome modulo n + 1 corrects one deletion.",
    build=lambda model: Sketch(f"{SYNDROME} mod n+1").corrects(channel("del")),
    plan=listed(2**12, proved=True),
)  # fmt: skip
VT_PERFECT = restated(
    "vt-perfect", "Sloane, math/0207197, and Levenshtein 1992", f"the size {SEEN}, the covering {RECALLED}",
    "For n >= 1, take the words whose syndrome is 0 modulo n + 1. Their number is the sum of phi(d) 2^((n+1)/d) over "
    "the odd divisors d of n + 1, divided by 2n + 2. Their deletion balls cover all words of length n - 1.",
    build=lambda model: AllOf(CodeSize(VTCode, _VT_SIZE), Covers(channel("del"), VTCode)),
    plan=listed(2**12),
)  # fmt: skip
ONE_EDIT = restated(
    "one-edit-code", "Levenshtein 1965", RECALLED,
    "For n >= 1, each class of the syndrome modulo 2n corrects one deletion, insertion or substitution.",
    build=lambda model: Sketch(f"{SYNDROME} mod 2*n").corrects(channel("edit")),
    plan=listed(2**12, proved=True),
)  # fmt: skip
SHORT_BURST = restated(
    "short-burst-code", "Levenshtein 1967", RECALLED,
    f"For n >= 2, each class of the sum of ranks modulo 2n corrects one burst of at most 2 deletions. {_RANK}",
    build=lambda model: Sketch(f"{RANK_SUM} mod 2*n").corrects(channel("1..2:0")),
    plan=listed(2**12, proved=True),
)  # fmt: skip
TENENGOLTS = restated(
    "tenengolts", "Tenengolts 1984", RECALLED,
    "For q >= 2 and n >= 1, add up i - 1 over the positions i >= 2 with x_i >= x_(i-1). Each class of that sum "
    "modulo n and the weight modulo q corrects one deletion.",
    build=lambda model, q: Sketch(f"{_ASCENTS} mod n", f"{WEIGHT} mod q").corrects(channel("del", q=q)),
    grid=grid("q", 2, 3, 4),
    plan=listed(2**12, proved=True),
)  # fmt: skip
HELBERG = restated(
    "helberg", "Helberg and Ferreira 2002, and Abdel-Ghaffar et al. 2012", f"{SEEN}, OEIS A366916",
    "For n >= t >= 1, let v_i be 1 plus the t weights before it, with v_i = 0 for i <= 0. Each class of the sum of "
    "v_i x_i modulo v_(n+1) corrects t deletions.",
    build=lambda model, t: Sketch(partial(helberg_sum, t=t)).corrects(channel("del", times=t)),
    grid=grid("t", 2, 3),
    plan=listed(2**12),
)  # fmt: skip
SHIFTED_VT = restated(
    "shifted-vt", "Schoeny et al., arXiv 1602.06820", RECALLED,
    "For n >= p >= 1, each class of the syndrome modulo p and the weight modulo 2 corrects a deletion that is known "
    "to lie among p given consecutive positions.",
    build=lambda model, p: Sketch(f"{SYNDROME} mod {p}", f"{WEIGHT} mod 2").corrects(channel("del"), within=p),
    grid=grid("p", 3, 4, 5),
    plan=listed(2**10, proved=True),
)  # fmt: skip
TWO_ONE = restated(
    "two-one-code", "Schoeny et al.", RECALLED,
    "For n >= 2, each class of the syndrome modulo 2n - 1 and the weight modulo 4 corrects one 2:1 burst.",
    build=lambda model: Sketch(f"{SYNDROME} mod 2*n-1", f"{WEIGHT} mod 4").corrects(channel("2:1")),
    plan=listed(2**12, proved=True),
)  # fmt: skip
THREE_ONE = restated(
    "three-one-code", "Lu and Zhang, arXiv 2201.10259", RECALLED,
    "For even n >= 4, fix the sum of ranks modulo 4n, the weights of the odd and of the even positions modulo 4, and "
    f"the number of runs modulo 5. Each class corrects one 3:1 burst. {_RANK}",
    build=lambda model: Sketch(*_THREE_ONE, "r mod 5", where="n % 2 == 0").corrects(channel("3:1")),
    plan=listed(2**14, proved=True),
)  # fmt: skip
DELETION_SUBSTITUTION = restated(
    "deletion-substitution-code", "Smagloy et al. 2020", RECALLED,
    "For n >= 2, weigh x_i by i, by 1 + .. + i and by 1^2 + .. + i^2. Fix the three sums modulo 3n + 1, 3n^2 + 1 and "
    "3n^3 + 1, and the weight modulo 5. Each class corrects one deletion together with one substitution.",
    build=lambda model: Sketch(_LINEAR, _QUADRATIC, _CUBIC, f"{WEIGHT} mod 5").corrects(channel("del,sub")),
    plan=listed(2**14, proved=True),
)  # fmt: skip
DELETION_OR_SWAP = restated(
    "deletion-or-swap-code", "Gabrys, Yaakobi and Milenkovic 2018", RECALLED,
    "For n >= 2, fix the syndrome modulo n + 1, and the coset of the shortened Hamming code that holds the word of "
    "prefix parities. Each class corrects one deletion or one swap of adjacent symbols.",
    build=lambda model: Sketch(f"{SYNDROME} mod n+1", _HAMMING_OF_PREFIXES).corrects(channel("del/swap")),
    plan=listed(2**14, sampled=60),
)  # fmt: skip
TWO_EDITS = restated(
    "two-edit-code", "Pi and Zhang 2024", RECALLED,
    "For n >= 2, let F_i be the number of changes of symbol among the first i symbols of 0 x 0, for i = 1..n + 2. Fix "
    "the sums of F_i, i F_i and i^2 F_i modulo 4n, 2n^2 and 2n^3, and F_(n+2) modulo 9. Each class corrects two edits.",
    build=lambda model: Sketch(*_TWO_EDITS, _TWO_EDITS_CUBIC).corrects(channel("edit,edit")),
    plan=listed(2**12, proved=True),
)  # fmt: skip
TWO_DELETIONS = restated(
    "two-deletion-code", "Sima, Raviv and Bruck, arXiv 1806.09240", RECALLED,
    "For n >= 3, weigh each 10 that starts at i by i, by 1 + .. + i and by 1^2 + .. + i^2, and fix the three sums "
    "modulo 2n, n^2 and n^3. Fix the number of 01 modulo 3, and their sum with the second weight modulo 2n. Each class "
    "corrects two deletions.",
    build=lambda model: Sketch(*_TWO_DELETIONS, _TWO_DELETIONS_CUBIC).corrects(channel("del", times=2)),
    least=lambda params: 3,
    plan=listed(2**12, proved=True),
    note="The range is ours: at n = 2, the words 00 and 11 share a class and lose both symbols.",
)  # fmt: skip
RUN_LIMITED = restated(
    "run-limited-burst-code", "Schoeny et al., arXiv 1602.06820", RECALLED,
    "For even n >= 2, take the words whose odd positions have no run of 4. Fix the syndrome of the odd positions "
    "modulo n/2 + 1, and for the even ones the syndrome modulo 4 and the weight modulo 2. Each class corrects a burst "
    "of two deletions.",
    build=lambda model: Sketch(*_ROWS, where="n % 2 == 0", only=_NO_RUN_OF_FOUR).corrects(channel("2:0")),
    plan=listed(2**14, proved=True),
)  # fmt: skip
STICKY = restated(
    "sticky-insertion-code", "Dolecek and Anantharam", RECALLED,
    "For n >= 1, add up j times the length of run j, over the r runs of a word. Each class of that sum modulo r + 1 "
    "corrects the repetition of one symbol.",
    build=lambda model: Sketch(f"{_RUN_SYNDROME} mod r+1").corrects(channel("dup1")),
    plan=listed(2**12),
)  # fmt: skip

CLAIMS = [
    VT, VT_PERFECT, ONE_EDIT, SHORT_BURST, TENENGOLTS, HELBERG, SHIFTED_VT, TWO_ONE, THREE_ONE, DELETION_SUBSTITUTION,
    DELETION_OR_SWAP, TWO_EDITS, TWO_DELETIONS, RUN_LIMITED, STICKY,
]  # fmt: skip

TWINS = [
    twin(
        VT,
        "Each class of the syndrome modulo n corrects one deletion.",
        build=lambda model: Sketch(f"{SYNDROME} mod n").corrects(channel("del")),
    ),
    twin(
        VT_PERFECT,
        "The deletion balls of the words whose syndrome is 0 modulo n + 2 cover all words of length n - 1.",
        build=lambda model: Covers(channel("del"), lambda n: VTCode(n, modulus=n + 2)),
    ),
    twin(
        ONE_EDIT,
        "Each class of the syndrome modulo 2n - 1 corrects one deletion, insertion or substitution.",
        build=lambda model: Sketch(f"{SYNDROME} mod 2*n-1").corrects(channel("edit")),
    ),
    twin(
        SHORT_BURST,
        "Each class of the sum of ranks modulo 2n - 1 corrects one burst of at most 2 deletions.",
        build=lambda model: Sketch(f"{RANK_SUM} mod 2*n-1").corrects(channel("1..2:0")),
    ),
    twin(
        TENENGOLTS,
        "Over 3 symbols, the code still corrects one deletion with its first sum taken modulo n - 1.",
        build=lambda model: Sketch(f"{_ASCENTS} mod n-1", f"{WEIGHT} mod q").corrects(channel("del", q=3)),
    ),
    twin(
        HELBERG,
        "At t = 2, the code still corrects two deletions with the modulus v_(n+1) - 1.",
        build=lambda model: Sketch(partial(helberg_sum, t=2, lowered=1)).corrects(channel("del", times=2)),
    ),
    twin(
        SHIFTED_VT,
        "Each class of the syndrome modulo 3 and the weight modulo 2 corrects a deletion among 4 given positions.",
        build=lambda model: Sketch(f"{SYNDROME} mod 3", f"{WEIGHT} mod 2").corrects(channel("del"), within=4),
    ),
    twin(
        TWO_ONE,
        "Each class of the syndrome modulo 2n - 1 and the weight modulo 3 corrects one 2:1 burst.",
        build=lambda model: Sketch(f"{SYNDROME} mod 2*n-1", f"{WEIGHT} mod 3").corrects(channel("2:1")),
    ),
    twin(
        THREE_ONE,
        "For even n, the code still corrects one 3:1 burst without its count of runs.",
        build=lambda model: Sketch(*_THREE_ONE, where="n % 2 == 0").corrects(channel("3:1")),
        n=10,
    ),
    twin(
        DELETION_SUBSTITUTION,
        "The code still corrects one deletion together with one substitution without its third sum.",
        build=lambda model: Sketch(_LINEAR, _QUADRATIC, f"{WEIGHT} mod 5").corrects(channel("del,sub")),
        n=12,
    ),
    twin(
        DELETION_OR_SWAP,
        "The code still corrects one deletion or one swap without its Hamming coset.",
        build=lambda model: Sketch(f"{SYNDROME} mod n+1").corrects(channel("del/swap")),
    ),
    twin(
        TWO_EDITS,
        "The code still corrects two edits without its sum of i^2 F_i.",
        build=lambda model: Sketch(*_TWO_EDITS).corrects(channel("edit,edit")),
    ),
    twin(
        TWO_DELETIONS,
        "The code still corrects two deletions without its third sum.",
        build=lambda model: Sketch(*_TWO_DELETIONS).corrects(channel("del", times=2)),
        n=12,
    ),
    twin(
        RUN_LIMITED,
        "For even n, the code still corrects a burst of two deletions without its limit on runs.",
        build=lambda model: Sketch(*_ROWS, where="n % 2 == 0").corrects(channel("2:0")),
        n=10,
    ),
    twin(
        STICKY,
        "The code still corrects the repetition of one symbol with the modulus r - 1, or 1 for a single run.",
        build=lambda model: Sketch(f"{_RUN_SYNDROME} mod max(r-1, 1)").corrects(channel("dup1")),
    ),
]
