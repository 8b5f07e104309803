"""As test_replay.py, for the kinds about extremes, overlaps, lists, covers, exact sizes and sketches."""

from codes import Channel, confusion
from verify import (
    BallSizeBetween,
    CodeSize,
    Covers,
    LargestBall,
    LargestCode,
    LargestOverlap,
    ListedCode,
    ListSizeAtMost,
    OverlapAtMost,
    VTCode,
)
from verify.families.sketch import Sketch
from verify.trusted.results import pair_witness

DELETION, TWO, SUBSTITUTION = map(Channel.parse, ("1:0", "1:0,1:0", "1:1"))
TERNARY = DELETION.replace(alphabet="012")
BY_RUNS = {"0000": 1, "0001": 2, "0010": 3, "0101": 4}


def again():
    return True


def listed(*words):
    return lambda n: ListedCode(words)


def test_bounds_on_a_ball():
    prop = BallSizeBetween(DELETION, at_least="2", at_most="3")
    assert [size for x, size in BY_RUNS.items() if prop.replay(prop.witness(x, size), 4)] == [1, 4]
    assert not prop.replay(prop.witness("0101", 5), 4)
    for one_sided in BallSizeBetween(DELETION, at_least="2"), BallSizeBetween(DELETION, at_most="3"):
        assert not one_sided.replay(prop.witness("0101", 4) | {"x": "0010", "size": 3}, 4)
    assert not prop.replay(prop.witness("0101", 4) | {"x": "0010", "size": 3}, 4)


def test_the_largest_ball():
    prop = LargestBall(DELETION, "3")
    assert [size for x, size in BY_RUNS.items() if prop.replay(prop.witness(x, size), 4)] == [4]
    assert [size for x, size in BY_RUNS.items() if prop.replay(prop.witness(x, size), 4, again)] == [1, 2, 4]
    assert not prop.replay(prop.witness("0000", 4), 4)


def test_an_overlap():
    pairs = {("000", "111"): 0, ("000", "001"): 1, ("010", "101"): 2}
    at_most, exact = OverlapAtMost(DELETION, "1"), LargestOverlap(DELETION, "1")
    for prop, rerun, confirmed in (at_most, again, [2]), (exact, None, [2]), (exact, again, [0, 2]):
        assert [size for pair, size in pairs.items() if prop.replay(prop.witness(*pair, size), 3, rerun)] == confirmed
    assert not at_most.replay(at_most.witness("010", "101", 3), 3)
    assert not at_most.replay(at_most.witness("010", "010", 3), 3)


def test_an_overlap_counts_only_among_the_pairs_claimed():
    apart = OverlapAtMost(TWO, "0", among=DELETION)
    assert apart.replay(apart.witness("000", "011", 1), 3) and not apart.replay(apart.witness("000", "001", 1), 3)
    in_code = OverlapAtMost(DELETION, "0", code=listed("000", "001"))
    assert in_code.replay(in_code.witness("000", "001", 1), 3)
    assert not in_code.replay(in_code.witness("000", "010", 1), 3)
    binary_code = OverlapAtMost(TERNARY, "0", code=VTCode)
    assert not binary_code.replay(binary_code.witness("000", "002", 1), 3)


def test_a_list():
    prop = ListSizeAtMost(DELETION, listed("000", "001", "010", "111"), 2)
    assert prop.replay(prop.witness(["000", "001", "010"], "00"), 3)
    for words in "000 001", "000 001 001", "000 100 001", "000 001 100", "111 000 001", "000 001 111":
        assert not prop.replay(prop.witness(words.split(), "00"), 3)


def test_a_cover():
    prop = Covers(DELETION, listed("000", "011"))
    assert [z for z in ("00", "01", "10", "11", "1") if prop.replay(prop.witness("000", z), 3)] == ["10"]
    assert not prop.replay(prop.witness("111", "10"), 3)
    for word in "100", "010", "001", "000":
        alone = Covers(DELETION, listed(word))
        assert not alone.replay(alone.witness(word, "00"), 3)


def test_only_words_of_the_length_and_alphabet_of_a_code_cover():
    """The sum of a VT code would take 002 for 000, and 0001 for 101."""
    ternary = Covers(TERNARY, VTCode)
    assert ternary.replay(ternary.witness("000", "02"), 3)
    shorter = Covers(Channel.parse("0:0/2:0"), lambda n: VTCode(n, residue=1, modulus=8))
    assert not shorter.replay(shorter.witness("100", "1"), 3)
    longer = Covers(Channel.parse("0:0/1:0"), lambda n: VTCode(n, residue=4, modulus=8))
    assert longer.replay(longer.witness("101", "000"), 3)


def test_the_size_of_a_code():
    wrong, right = CodeSize(VTCode, "5"), CodeSize(VTCode, "4")
    assert wrong.replay(wrong.witness(4, 4), 4) and not wrong.replay(wrong.witness(3, 4), 4)
    assert not right.replay(right.witness(4, 4), 4)


def test_the_size_of_the_largest_code():
    small, large = LargestCode(SUBSTITUTION, "1"), LargestCode(SUBSTITUTION, "3")
    assert small.replay(small.at_most(3).witness(["000", "111"]), 3)
    assert not small.replay(small.at_most(3).witness(["000", "110"]), 3)
    searched = large.at_least(3).witness(3, {"upper": 2, "by": "search", "certificate": None})
    assert large.replay(searched, 3, again) and not large.replay(searched, 3)


def test_a_collision_under_a_sketch():
    prop = Sketch("sum(x[i]) mod 2").corrects(DELETION)
    for y, confirmed in ("010", True), ("000", False), ("001", False):
        assert prop.replay(pair_witness("001", y, confusion("001", y, DELETION), DELETION), 3) == confirmed


def test_bursts_must_lie_in_the_window_of_a_sketch():
    prop = Sketch("sum(x[i]) mod 2").corrects(DELETION, within=2)

    def starts(x, y, x_position, y_position):
        witness = {"x": x, "y": y, "received": "000", "channel": DELETION.to_json()}
        for side, position in ("x", x_position), ("y", y_position):
            witness[f"{side}_bursts"] = [{"position": position, "deleted": "1", "inserted": ""}]
        return [start for start in range(-1, 6) if prop.replay(witness | {"window_start": start}, 4)]

    assert [starts("1000", "0100", 1, 2), starts("0010", "0100", 3, 2), starts("0010", "0001", 3, 4)] == [[1], [2], [3]]
    assert starts("1000", "0010", 1, 3) == []


def test_the_window_of_a_sketch_lies_in_the_word():
    insertion = Channel.parse("0:1")
    prop = Sketch("sum(x[i]) mod 2").corrects(insertion, within=3)
    witness = {"x": "010", "y": "100", "received": "1010", "channel": insertion.to_json()}
    witness["x_bursts"] = [{"position": 1, "deleted": "", "inserted": "1"}]
    witness["y_bursts"] = [{"position": 3, "deleted": "", "inserted": "1"}]
    assert [start for start in range(-1, 4) if prop.replay(witness | {"window_start": start}, 3)] == [1]
    witness |= {"x": "001", "y": "010", "received": "0101"}
    witness["x_bursts"][0]["position"], witness["y_bursts"][0]["position"] = 2, 4
    assert [start for start in range(-1, 4) if prop.replay(witness | {"window_start": start}, 3)] == [1]
