"""An entry in the table of largest codes. For two deletions at n=4 that code is 0000, 1111."""

from fractions import Fraction

import pytest
from hand_built import given

from codes import Channel, LimitError
from codes.channels.counting import pattern_count
from verify.running.settings import Undecided
from verify.trusted.rechecking import optimum_status
from verify.trusted.rechecking.confirm import NeedsSearch
from verify.trusted.rechecking.optimum_status import judge_entry

COUNTING = {
    "bursts": "1:0,1:0", "model": "free", "n": 4, "lower": 2, "lp": None, "upper": 16, "by": "counting",
    "certificate": None, "code": ["0000", "1111"],
}  # fmt: skip
LP = COUNTING | {"lp": "10/3", "upper": 3, "by": "lp", "certificate": {"default": 2, "weights": {"00": 3, "11": 3}}}
TIGHT = LP | {"lp": 2, "upper": 2, "certificate": {"default": 0, "weights": {"00": 1, "11": 1}}}
ALMOST_FOUR = LP | {"lp": "18/5", "certificate": {"default": 4, "weights": {"00": 5, "11": 5}}}
CLOSED = COUNTING | {"upper": 3, "by": "closed form"}
DELSARTE = COUNTING | {"bursts": "1:1,1:1", "lower": 1, "code": ["0000"], "upper": 1, "by": "delsarte"}
DELSARTE |= {"certificate": {"multipliers": [1, 0, 0, 0, 0]}}
LENGTHENED = COUNTING | {"n": 5, "code": ["00000", "11111"], "upper": 4, "by": "shorter"}
LENGTHENED |= {"certificate": {"n": 4, "upper": 2, "by": "lp", "certificate": TIGHT["certificate"]}}
SEARCHED = LP | {"upper": 2, "by": "search"}


class Engines:
    def __init__(self, search=None):
        self._search = search

    def compiled_bound(self, certificate, n, channel):
        return Fraction(10, 3)

    def closed_form(self, n, channel):
        return 3

    def check_largest(self, entry, channel):
        given(self._search)


@pytest.mark.parametrize(
    ("entry", "how"),
    [
        (COUNTING, "code checked"),
        (COUNTING | {"lower": 1, "code": ["0101"]}, "code checked"),
        (COUNTING | {"n": 2, "lower": 1, "upper": 4, "code": ["01"]}, "code checked"),
        (COUNTING | {"n": 5, "upper": 32, "code": ["00000", "11111"]}, "code checked"),
        (LP, "code and LP certificate checked"),
        (TIGHT, "code and LP certificate checked"),
        (ALMOST_FOUR, "code and LP certificate checked"),
        (CLOSED, "code checked, closed form recomputed"),
        (DELSARTE, "code and certificate checked"),
        (LENGTHENED, "code and certificate checked"),
    ],
)
def test_a_true_entry_is_confirmed_with_no_search(entry, how):
    assert judge_entry(entry, Engines(NeedsSearch())) == ("confirmed", how)


@pytest.mark.parametrize(
    ("entry", "says"),
    [
        (COUNTING | {"model": "strict"}, "model: must be"),
        (COUNTING | {"n": 0}, "n: must be at least 1"),
        (COUNTING | {"n": 17}, "n: must be at most 16"),
        (COUNTING | {"lower": 0, "code": []}, "lower: must be at least 1"),
        (COUNTING | {"upper": 0}, "upper: must be at least 1"),
        (COUNTING | {"bursts": "?"}, "bursts: "),
        (COUNTING | {"bursts": "1:0"}, "two equal bursts"),
        (COUNTING | {"bursts": "1:0,2:0"}, "two equal bursts"),
        (COUNTING | {"bursts": "swap,swap"}, "two equal bursts"),
        (COUNTING | {"bursts": "del,del"}, "two equal bursts"),
        (COUNTING | {"n": 1}, "do not fit"),
        (COUNTING | {"bursts": "3:0,3:0", "n": 5}, "do not fit"),
        (COUNTING | {"lower": 3}, "not a code of that size"),
        (COUNTING | {"code": ["0000", "0011"]}, "not a code of that size"),
        (COUNTING | {"upper": 15}, "nothing supports"),
        (COUNTING | {"upper": 1}, "nothing supports"),
        (COUNTING | {"by": "lp"}, "certificate: must be"),
        (DELSARTE | {"lp": 1}, "no LP certificate"),
        (DELSARTE | {"bursts": "1:0,1:0"}, "does not prove the bound"),
        (LENGTHENED | {"certificate": {"n": 4, "upper": 2, "by": "search", "certificate": None}}, "does not prove"),
        (COUNTING | {"lp": 3}, "does not give the stored bound"),
        (LP | {"lp": 3}, "does not give the stored bound"),
        (LP | {"upper": 2}, "nothing supports"),
        (LP | {"certificate": {"default": 0, "weights": {}}}, "proves no bound"),
        (CLOSED | {"upper": 2}, "no closed form"),
        (LP | {"by": "closed form"}, "certificate: must be null"),
        (SEARCHED | {"lower": 1, "code": ["0000"]}, "nothing supports"),
        (TIGHT | {"by": "search"}, "nothing supports"),
    ],
)
def test_a_false_entry_is_rejected(entry, says):
    status, how = judge_entry(entry, Engines())
    assert status == "rejected" and says in how


@pytest.mark.parametrize(
    ("search", "judged"),
    [
        (None, ("confirmed", "code and LP certificate checked, search rerun")),
        (optimum_status.Invalid("a larger code"), ("rejected", "a larger code")),
        (LimitError("too long"), ("rejected", "too long")),
        (Undecided("unfinished"), ("undecided", "unfinished")),
        (NeedsSearch(), ("skipped", "search not rerun")),
    ],
)
def test_an_entry_that_rests_on_the_search_fares_as_that_does(search, judged):
    assert judge_entry(SEARCHED, Engines(search)) == judged


def test_a_certificate_over_too_many_patterns_is_checked_on_compiled_balls(monkeypatch):
    entry = LP | {"n": 5, "code": ["00000", "11111"], "certificate": {"default": 1, "weights": {}}}
    patterns = 2**5 * pattern_count(5, Channel.parse("1:0,1:0"))
    monkeypatch.setattr(optimum_status, "_MOST_PLAIN_PATTERNS", patterns)
    assert judge_entry(entry | {"lp": 8, "upper": 8}, Engines()) == ("confirmed", "code and LP certificate checked")
    monkeypatch.setattr(optimum_status, "_MOST_PLAIN_PATTERNS", patterns - 1)
    assert judge_entry(entry, Engines()) == ("confirmed", "code checked, LP certificate on compiled balls")
