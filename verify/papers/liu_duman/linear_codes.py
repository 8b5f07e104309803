"""Theorem 4 held against an explicit linear code, at lengths that no search reaches."""

from functools import cache
from itertools import accumulate
from operator import xor

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel
from verify.papers.liu_duman import formulas
from verify.papers.liu_duman.cases import colliding_errors, computation
from verify.papers.liu_duman.growth import log_of
from verify.trusted.claim import Claim, require
from verify.trusted.formula import Formula
from verify.trusted.kinds.for_all import ForAll, Inapplicable


@cache
def bch_syndromes(n: int) -> list[int]:
    """A syndrome for each of n positions, such that flipping two neighbours adds one column of a BCH code.

    The columns are (a, a^3), for n - 1 elements a of the least binary field that has so many.
    """
    import galois

    bits = (n - 2).bit_length()
    field = galois.GF(2**bits, compile="python-calculate")
    columns = [a << bits | int(field(a) ** 3) for a in range(n - 1)]
    return list(accumulate(columns, xor, initial=0))


def _obeys_upper_bound(model: str, t1: int = 2, t2: int = 2) -> ForAll:
    require(model == "strict" and t1 == t2 == 2, "strict 2:2 bursts", model=model, t1=t1, t2=t2)
    channel, bound = Channel([(2, 2)] * 2, model), Formula(formulas.printed_upper(2, 2))

    def problem(n: int) -> str | None:
        syndromes = bch_syndromes(n)
        if colliding_errors(syndromes, channel):
            raise Inapplicable("the code does not correct the bursts")
        dimension = n - max(syndromes).bit_length()
        if 2**dimension <= bound(n):
            return None
        return f"a linear code has 2^{dimension} words against a bound of 2^{log_of(bound(n)):.2f}"

    return computation(problem, steps=lambda n: n * pattern_count(n, channel) // 100, least=5)


CLAIMS = [
    Claim(
        id="thm4.linear",
        source="Theorem 4, at long lengths",
        statement="The code for two 2:2 bursts that a double-error-correcting BCH code gives has no more words than "
        "Theorem 4 allows.",
        build=_obeys_upper_bound,
        printed="strict",
        plan=lambda params, least: {"exhaustive": [17, 33, 65, 129, 257]},
        note="Under Definition 1 a 2:2 burst flips two neighbouring bits, which is one flip in the word's running "
        "sums. The code is checked on every error pattern. It is largest, for its length, at n = 2^m + 1.",
    ),
]
