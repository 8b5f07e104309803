"""Lists, coverings and exact sizes of codes."""

from collections import Counter
from itertools import pairwise
from math import comb

import pytest
from listing_support import Family, decide
from support import balls, random_channel, small_n

from codes import Channel, InputError, LimitError
from verify import ListedCode, VTCode
from verify.engines.exhaustive.kinds import listed_codes
from verify.engines.registry import load_engine
from verify.running.settings import Settings, Undecided
from verify.trusted.kinds.covers import Covers
from verify.trusted.kinds.exact_size import CodeSize, LargestCode
from verify.trusted.kinds.list_size import ListSizeAtMost

ONE, TWO = Channel.parse("del"), Channel.parse("del,del")


def rank_sums(word):
    """The sketch of Guruswami and Hastad, unreduced."""
    padded = f"0{word}1"
    ranks = [0]
    for before, symbol in pairwise(padded):
        ranks.append(ranks[-1] + (before != symbol))
    return sum(ranks), sum(comb(rank, 2) for rank in ranks), ranks[-1]


def rank_code(n):
    return Family(n, rank_sums)


@pytest.mark.parametrize(("n", "size"), [(8, 3), (10, 4), (12, 8)])
def test_rank_sums_leave_two_candidates(n, size):
    assert decide(ListSizeAtMost(TWO, rank_code, 2), n).data["longest_list"] == 2
    assert decide(ListSizeAtMost(TWO, rank_code, 1), n).verdict == "refuted"
    assert decide(ListSizeAtMost(TWO, rank_code, size), n).verdict == "vacuous"
    assert decide(CodeSize(rank_code, {8: 3, 10: 4, 12: 8}), n).verdict == "holds"


@pytest.mark.parametrize("seed", range(20))
def test_lists_and_coverings_on_random_channels(seed):
    channel = random_channel(seed, most_errors=1)
    n = small_n(channel)
    family, plain = Family(n, lambda word: word.count(word[0]) % 2, channel.alphabet), balls(n, channel)
    lists = [Counter(z for x in words for z in plain[x]) for words in family.classes()]
    longest = max(max(counts.values(), default=0) for counts in lists)
    result = decide(ListSizeAtMost(channel, lambda n: family, 1), n)
    assert (result.data["longest_list"], result.verdict) == (longest, "refuted" if longest > 1 else "holds")
    received = sum(channel.q**length for length in channel.received_lengths(n))
    covered = all(len(counts) == received for counts in lists)
    assert decide(Covers(channel, lambda n: family), n).verdict == ("holds" if covered else "refuted")


def test_the_longest_list_does_not_depend_on_the_batches(monkeypatch):
    whole = decide(ListSizeAtMost(TWO, rank_code, 1), 8)
    monkeypatch.setattr(listed_codes, "_BATCH_ENTRIES", 100)
    assert decide(ListSizeAtMost(TWO, rank_code, 1), 8).data == whole.data


def test_a_claimed_optimum_is_held_against_a_rerun():
    prop = LargestCode(ONE, "17")
    witness, rerun = decide(prop, 7).witness, load_engine("exhaustive").method(prop).rerun
    assert witness["by"] == "search" and rerun(prop, witness, 7, Settings())
    assert not rerun(prop, witness | {"upper": 15}, 7, Settings())
    with pytest.raises(Undecided, match="raise --budget"):
        rerun(prop, witness | {"upper": 94}, 10, Settings(budget=0.05))


def test_fuzz_finds_long_lists():
    assert decide(ListSizeAtMost(ONE, VTCode, 1), 60, "fuzz", examples=15).verdict == "tested"
    assert decide(ListSizeAtMost(TWO, VTCode, 2), 30, "fuzz").verdict == "refuted"
    with pytest.raises(LimitError, match="burst patterns"):
        decide(ListSizeAtMost(TWO, VTCode, 2), 1000, "fuzz")


def test_a_list_is_not_believed():
    prop = ListSizeAtMost(ONE, VTCode, 1)
    for words in ["0110", "0110"], ["0110", "0111"], ["0110", "1001"], ["0110"]:
        assert not prop.replay(prop.witness(words, "011"), 4)


@pytest.mark.parametrize(("n", "size"), [(6, 10), (8, 30), (10, 94)])
def test_vt_codes_are_perfect_and_have_ginzburgs_size(n, size):
    formula = "sum(((n + 1) % i == 0) * (i % 2) * totient(i) * 2**((n + 1) // i), 1, n + 1) / (2*n + 2)"
    assert decide(CodeSize(VTCode, formula), n).data == {"size": size}
    assert [decide(CodeSize(VTCode, formula + step), n).verdict for step in ("-1", "", "+1")] == [
        "refuted",
        "holds",
        "refuted",
    ]
    assert decide(Covers(ONE, VTCode), n).verdict == "holds"
    assert decide(Covers(ONE, lambda n: VTCode(n, modulus=n + 2)), n).verdict == "refuted"


def test_an_unreached_word_is_not_believed():
    prop = Covers(ONE, VTCode)
    for x, unreached in ("0110", "011"), ("0111", "011"), ("0110", "01"):
        assert not prop.replay(prop.witness(x, unreached), 4)


def test_a_listing_that_leaves_out_words_is_not_counted():
    class Forgetful(VTCode):
        def classes(self):
            return [super().classes()[0][1:]]

    with pytest.raises(InputError, match="by `together`, but not by `classes`"):
        decide(CodeSize(Forgetful, "9"), 6)
    with pytest.raises(InputError, match="lists 1095 words"):  # one word in so many escapes a sample
        decide(CodeSize(Forgetful, "1095"), 14)
    assert decide(CodeSize(lambda n: ListedCode(["AA", "CC", "GG"], alphabet="ACG"), "q"), 2).verdict == "holds"


@pytest.mark.parametrize(
    ("spec", "q", "sizes"),
    [
        ("del", 2, {4: 4, 5: 6, 6: 10, 7: 16}),
        ("del,del", 2, {6: 4, 7: 5, 8: 7}),
        ("del,del,del", 2, {8: 4, 9: 5}),
        ("edit", 4, {3: 4, 4: 16}),
        ("edit", 2, {6: 7, 7: 12}),
        ("2:0", 2, {5: 4, 6: 8, 7: 13}),
    ],
)
def test_published_optima(spec, q, sizes):
    channel = Channel.parse(spec, alphabet="0123"[:q])
    assert {decide(LargestCode(channel, sizes), n).verdict for n in sizes} == {"holds"}
    n = min(sizes)
    too_few, too_many = (decide(LargestCode(channel, str(sizes[n] + step)), n) for step in (-1, 1))
    assert too_few.witness["size"] == too_many.witness["upper"] == sizes[n]


def test_an_optimum_out_of_reach_is_unknown():
    assert decide(LargestCode(ONE, "316"), 12, budget=0.05).verdict == "unknown"


def test_a_table_of_sizes_is_checked():
    with pytest.raises(InputError, match="no entry for n=5"):
        decide(LargestCode(ONE, {4: 4, 6: 10}), 5)
    for size in {}, {4: "4"}, "r":
        with pytest.raises(InputError):
            LargestCode(ONE, size)
