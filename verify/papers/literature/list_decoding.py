"""A code that leaves a short list of candidates."""

from itertools import pairwise
from math import comb

from verify.families.sketch import Sketch
from verify.papers.literature.notation import channel
from verify.papers.literature.restating import RECALLED, listed, restated, twin


def _ranks(word: str) -> list[int]:
    """The ranks of the word followed by 1."""
    ranks, changes = [], 0
    for before, symbol in pairwise(f"0{word}1"):
        if before != symbol:
            changes += 1
        ranks.append(changes)
    return ranks


def rank_sum(word: str) -> int:
    return sum(_ranks(word))


def rank_pair_sum(word: str) -> int:
    return sum(comb(rank, 2) for rank in _ranks(word))


def last_rank(word: str) -> int:
    return _ranks(word)[-1]


LIST_OF_TWO = restated(
    "list-of-two-code", "Guruswami and Hastad 2021", RECALLED,
    "For n >= 2, let the rank of position i be the number of changes of symbol up to there in 0 x 1. Fix the sum of "
    "the n + 1 ranks, the sum of C(rank, 2) and the last rank, with no modulus. After two deletions, at most 2 words "
    "of a class can have been sent.",
    build=lambda model: Sketch(rank_sum, rank_pair_sum, last_rank).corrects(channel("del,del"), list_size=2),
    plan=listed(2**14, sampled=30),
)  # fmt: skip

CLAIMS = [LIST_OF_TWO]
TWINS = [
    twin(
        LIST_OF_TWO,
        "The code still leaves at most 2 candidates after two deletions without the sum of C(rank, 2).",
        build=lambda model: Sketch(rank_sum, last_rank).corrects(channel("del,del"), list_size=2),
    )
]
