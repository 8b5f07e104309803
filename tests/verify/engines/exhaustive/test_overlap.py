"""Intersections of balls. The classical values are those of Levenshtein, Gabrys and Yaakobi, and Chee et al."""

from itertools import combinations

import pytest
from listing_support import Family, decide, pairs_sharing
from support import random_channel, small_n

from codes import Channel, InputError, LimitError
from verify import VTCode
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.overlaps import find_overlap
from verify.engines.registry import WHOLE, load_engine
from verify.running.settings import Settings
from verify.trusted.kinds.overlap import LargestOverlap, OverlapAtMost, Pairs


def deletions(t, q=2):
    return Channel([(1, 0)] * t, alphabet="0123"[:q])


@pytest.mark.parametrize("seed", range(60))
def test_the_first_largest_pair_on_random_channels(seed):
    channel = random_channel(seed)
    n = max(small_n(channel), channel.shortest_n)
    among = random_channel(seed + 1000, alphabet=channel.alphabet, most_errors=1) if seed % 2 else None
    family = Family(n, lambda word: word.count(word[0]) % 3 or None, channel.alphabet) if seed % 3 == 0 else None
    confused = pairs_sharing(n, among) if among else {}
    candidates = [
        (shared, x, y)
        for (x, y), shared in pairs_sharing(n, channel).items()
        if not confused.get((x, y)) and (family is None or family.together(x, y))
    ]
    expected = max(candidates, key=lambda candidate: candidate[0], default=None)
    found = find_overlap(Pairs(channel, among, family and (lambda n: family)), n)
    if family and expected:  # codes are searched one after another
        assert found.shared == expected[0] and found in candidates
    else:
        assert found == expected


@pytest.mark.parametrize(("q", "n", "t", "size"), [(2, 7, 2, 10), (2, 9, 3, 32), (3, 6, 2, 9), (4, 5, 2, 7)])
def test_deletions_among_all_pairs(q, n, t, size):
    for kind, verdicts in (LargestOverlap, "refuted holds refuted"), (OverlapAtMost, "refuted holds holds"):
        results = [decide(kind(deletions(t, q), str(size + step)), n) for step in (-1, 0, 1)]
        assert [result.verdict for result in results] == verdicts.split()


@pytest.mark.parametrize(
    ("n", "t", "apart", "size"),
    [(6, 2, 1, 6), (7, 2, 1, 6), (9, 3, 1, 24), (10, 3, 1, 30), (11, 4, 2, 57), (12, 4, 2, 75), (13, 4, 2, 94)],
)
def test_deletions_among_separated_pairs(n, t, apart, size):
    assert decide(LargestOverlap(deletions(t), str(size), among=deletions(apart)), n).verdict == "holds"


def two_read_code(period, modulus):
    def label(word):
        stretches = (word[i : i + period + 1] for i in range(len(word) - period))
        if any(stretch[2:] == stretch[:-2] for stretch in stretches):
            return None
        return sum(a > b for a, b in combinations(word, 2)) % modulus, word.count("1") % 2

    return lambda n: Family(n, label)


@pytest.mark.parametrize(("engine", "passing"), [("exhaustive", "holds"), ("fuzz", "tested")])
def test_two_reads_suffice_within_a_code(engine, passing):
    assert decide(OverlapAtMost(deletions(1), "1", code=two_read_code(4, 3)), 8, engine, examples=20).verdict == passing
    assert decide(OverlapAtMost(deletions(1), "1", code=two_read_code(4, 1)), 8, engine).verdict == "refuted"


def test_fuzz_tests_a_bound_and_declines_a_maximum():
    assert decide(OverlapAtMost(deletions(2), "6", among=deletions(1)), 16, "fuzz", examples=8).verdict == "tested"
    shortened = decide(OverlapAtMost(deletions(2), "6"), 30, "fuzz")
    assert shortened.verdict == "refuted" and shortened.params["n"] < 20
    with pytest.raises(InputError, match="sampling cannot show"):
        decide(LargestOverlap(deletions(2), "6"), 30, "fuzz")


def test_disjoint_balls_share_nothing_and_no_pair_is_vacuous():
    assert decide(LargestOverlap(deletions(1), "0", code=VTCode), 8).verdict == "holds"
    assert decide(LargestOverlap(deletions(1), "0", among=deletions(3)), 3).verdict == "vacuous"
    assert decide(OverlapAtMost(deletions(1), "2**n"), 5).verdict == "vacuous"


def test_a_witness_is_not_believed():
    prop = LargestOverlap(deletions(2), "6", among=deletions(1))
    rerun = load_engine("exhaustive").method(prop).rerun
    confusable, too_small = prop.witness("0101010", "1001010", 10), prop.witness("0000000", "1111111", 0)
    for witness in confusable, too_small, too_small | {"shared": 7}, prop.witness("0000000", "1111111", 7):
        assert not prop.replay(witness, 7, lambda witness=witness: rerun(prop, witness, 7, Settings()))
    false = LargestOverlap(deletions(2), "7", among=deletions(1))
    witness = decide(false, 7).witness
    assert false.replay(witness, 7, lambda: rerun(false, witness, 7, Settings())) and not false.replay(witness, 7)


@pytest.mark.parametrize("code", [None, two_read_code(4, 1)])
def test_shards_join_to_the_whole_and_a_few_prove_nothing(code):
    prop = LargestOverlap(deletions(2), "100", code=code)
    sharding = load_engine("exhaustive").method(prop).sharding
    parts = [sharding.scan(prop, 9, (i, 5), None) for i in range(5)]
    assert sharding.conclude(prop, 9, parts) == sharding.conclude(prop, 9, [sharding.scan(prop, 9, WHOLE, None)])
    assert sharding.conclude(prop, 9, parts[1:]).verdict == "unknown"


def test_a_code_with_too_many_meetings_is_refused(monkeypatch):
    monkeypatch.setattr(scanning, "MAX_STEPS", 10)
    with pytest.raises(LimitError, match="the code at n=8"):
        decide(OverlapAtMost(deletions(2), "1", code=VTCode), 8)


def test_bad_requests():
    with pytest.raises(InputError, match="over the channel's symbols"):
        OverlapAtMost(deletions(2), "1", among=deletions(1, q=3))
    with pytest.raises(LimitError, match="past the limit"):
        decide(OverlapAtMost(deletions(4), "1"), 17)
