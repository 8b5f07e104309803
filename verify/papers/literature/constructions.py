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
    plan=listed(2**14),
    note="This is a weak test: at the lengths listed, most classes have one word.",
)  # fmt: skip
DELETION_OR_SWAP = restated(
    "deletion-or-swap-code", "Gabrys, Yaakobi and Milenkovic 2018", RECALLED,
    "For n >= 2, fix the syndrome modulo n + 1, and the coset of the shortened Hamming code that holds the word of "
    "prefix parities. Each class corrects one deletion or one swap of adjacent symbols.",
    build=lambda model: Sketch(f"{SYNDROME} mod n+1", _HAMMING_OF_PREFIXES).corrects(channel("del/swap")),
    plan=listed(2**14, sampled=60),
)  # fmt: skip

CLAIMS = [
    VT, VT_PERFECT, ONE_EDIT, SHORT_BURST, TENENGOLTS, HELBERG, SHIFTED_VT, TWO_ONE, THREE_ONE, DELETION_SUBSTITUTION,
    DELETION_OR_SWAP,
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
]
