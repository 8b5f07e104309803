"""The exhaustive engine against the plain definition, on channels from the whole notation."""

from collections import Counter
from itertools import permutations, product

import pytest
from listing_support import decide, pairs_sharing
from support import CHANNELS, balls, random_channel, small_n

from codes import Channel, LimitError, Rule
from verify import BallSize, CodeSizeAtLeast, CodeSizeAtMost, Corrects, ListedCode, NeighboursAtMost, SameConfusion
from verify.engines.exhaustive.orbits import Orbits, Symmetry
from verify.engines.exhaustive.packed import BitPacked, TablePacked, pack
from verify.engines.registry import WHOLE, load_engine


def confused(n, channel):
    return [pair for pair, shared in pairs_sharing(n, channel).items() if shared]


def length_for(*channels):
    return max(small_n(channels[0]), *(channel.least_n for channel in channels))


def small_channels(count, **options):
    drawn = (random_channel(seed, **options) for seed in range(count))
    return [channel for channel in drawn if channel.q ** length_for(channel) <= 81]


RANDOM = [
    *small_channels(60),
    *small_channels(12, alphabet="ba"),
    Channel.parse("edit/swap", alphabet="01234"),
    Channel.parse("2:2,1:1", model="strict", alphabet="012"),
    Channel.parse("1:2,2:1", model="leading", alphabet="TGCA"),
    Channel.parse("del,ins/sub,swap/dup1", alphabet="012"),
]


@pytest.mark.parametrize(("rename", "reverse"), list(product([False, True], repeat=2)))
@pytest.mark.parametrize(("n", "q"), [(1, 2), (6, 2), (5, 3), (3, 5)])
def test_each_orbit_is_visited_once_with_its_size(n, q, rename, reverse):
    renamings = list(permutations(range(q))) if rename else [range(q)]
    sizes = Counter()
    for word in product(range(q), repeat=n):
        images = [[names[symbol] for symbol in word] for names in renamings]
        least = min(images + [image[::-1] for image in images if reverse])
        assert Symmetry(rename, reverse).least_image(word) == tuple(least)
        sizes[int("".join(map(str, least)), q)] += 1
    orbits = Orbits(n, q, Symmetry(rename, reverse))
    assert list(zip(*orbits.leaders(0, orbits.ranks))) == sorted(sizes.items())


@pytest.mark.parametrize("channel", RANDOM, ids=str)
def test_balls_graph_and_distributions(channel):
    n = length_for(channel)
    plain, packed = balls(n, channel), pack(channel, n)
    listed = [[packed.received_text(z) for z in members.tolist()] for members in packed.balls(range(len(plain)))]
    assert list(map(sorted, listed)) == list(map(sorted, plain.values()))
    firsts, seconds = packed.adjacency().nonzero()
    assert [(packed.text(x), packed.text(y)) for x, y in zip(firsts, seconds) if x <= y] == confused(n, channel)
    sizes = Counter(str(len(reached)) for reached in plain.values())
    assert decide(BallSize(channel, "0"), n).data["distribution"] == sizes
    degrees = Counter(word for pair in confused(n, channel) for word in pair)
    counted = decide(NeighboursAtMost(channel, "0"), n).data
    assert (counted["pairs"], counted["most"]) == (degrees.total() // 2, max(degrees.values(), default=0))


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_both_kernels_give_one_graph(channel):
    assert (TablePacked(channel, 7).adjacency() == BitPacked(channel, 7).adjacency()).all()


@pytest.mark.parametrize("one_way", [False, True])
@pytest.mark.parametrize("index", range(len(RANDOM)))
def test_equivalence_and_its_least_witness(index, one_way):
    first = RANDOM[index]
    others = [other for other in RANDOM if other.alphabet == first.alphabet and other != first]
    second = first.inverse() if index % 2 or not others else others[index % len(others)]
    n = length_for(first, second)
    if first == second or first.q**n > 256:
        second, n = Channel.parse("1:1,0:0", alphabet=first.alphabet), length_for(first)
    under_first, under_second = set(confused(n, first)), set(confused(n, second))
    differing = under_first - under_second if one_way else under_first ^ under_second
    result = decide(SameConfusion(first, second, one_way=one_way), n)
    if differing:
        least = next(pair for pair in pairs_sharing(n, first) if pair in differing)
        assert (result.verdict, result.witness["x"], result.witness["y"]) == ("refuted", *least)
    else:
        assert result.verdict == ("vacuous" if one_way and not under_first else "holds")
        assert result.data["pairs"] == len(under_first)


def test_a_rule_with_no_symmetry_is_refuted_on_the_last_word():
    rule = Rule("wear", 3, 3, lambda deleted, inserted: (deleted, inserted) == ("222", "221"))
    channel = Channel.parse("wear", rules=[rule], alphabet="012")
    assert decide(BallSize(channel, "0"), 3).witness["x"] == "222"


def test_a_burst_in_a_window_is_confused_in_one_direction_only():
    window, burst = Channel.parse("2in3"), Channel.parse("3:1")
    assert [decide(SameConfusion(window, burst, one_way=True), n).data["pairs"] for n in (6, 7)] == [1223, 3648]
    assert decide(SameConfusion(burst, window, one_way=True), 7).verdict == "refuted"


def test_quaternary_shards_join_to_the_whole():
    edit, deletion = (Channel.parse(spec, alphabet="ACGT") for spec in ("edit", "del/sub"))
    for prop in SameConfusion(edit, deletion), BallSize(deletion, "r + 3*n + 1"), NeighboursAtMost(edit, "300"):
        sharding = load_engine("exhaustive").method(prop).sharding
        parts = [sharding.scan(prop, 6, (i, 7), None) for i in range(7)]
        whole = sharding.conclude(prop, 6, [sharding.scan(prop, 6, WHOLE, None)])
        assert sharding.conclude(prop, 6, parts) == whole and whole.verdict == "holds"


def test_codes_over_other_symbols():
    channel = Channel.parse("del", alphabet="ACG")  # the largest code of length 4 has 11 words
    assert [decide(CodeSizeAtMost(channel, b), 4).verdict for b in ("10", "11", "q**n")] == [
        "refuted",
        "holds",
        "vacuous",
    ]
    assert [decide(CodeSizeAtLeast(channel, b), 4).verdict for b in ("11", "12")] == ["holds", "refuted"]
    assert decide(CodeSizeAtLeast(channel, "n**2"), 20).verdict == "holds"
    for code, verdict in (["AAA", "CCC", "GGG"], "holds"), (["AAA", "GGC", "GCA"], "refuted"):
        assert decide(Corrects(channel, lambda n, code=code: ListedCode(code, alphabet="ACG")), 3).verdict == verdict


@pytest.mark.parametrize(
    ("spec", "q", "n", "message"),
    [
        ("edit", 4, 15, "n up to 14 at q=4"),
        ("edit,edit,edit", 4, 14, "steps, past the exhaustive limit"),
        ("0:9", 8, 3, "table entries"),
        ("0:4,0:4", 8, 3, "passes the limit"),
        ("0:30", 4, 3, "at most 30 symbols"),
    ],
)
def test_a_job_too_large_at_its_q_is_refused(spec, q, n, message):
    with pytest.raises(LimitError, match=message):
        decide(NeighboursAtMost(Channel.parse(spec, alphabet="01234567"[:q]), "1"), n)
