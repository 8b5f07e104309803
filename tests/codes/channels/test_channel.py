import subprocess
import sys
from collections import Counter

import pytest
from hypothesis import find, given
from hypothesis import strategies as st
from support import CHANNELS, balls, random_word, words

from codes import Channel, Event, InputError, apply, ball, ball_size, confusion, corrupt, explain, reverse_ball
from verify import strategies


@pytest.mark.parametrize(
    ("word", "spec", "model", "expected"),
    [
        ("0110", "1:0", "strict", {"110", "010", "011"}),
        ("01", "0:1", "strict", {"001", "101", "011", "010"}),
        ("000", "2:2", "strict", {"110", "011"}),
        ("000", "2:2", "leading", {"110", "100", "011", "010"}),
        ("000", "2:2", "free", {"000", "010", "100", "110", "001", "011"}),
        ("0101", "2:1", "strict", set()),
        ("0011", "2:1,2:1", "strict", {"10"}),
        ("01", "1:0,1:2", "leading", {"00", "01", "10", "11"}),
    ],
)
def test_balls_worked_out_from_the_definitions(word, spec, model, expected):
    assert ball(word, Channel.parse(spec, model=model)) == expected


def test_a_burst_never_acts_on_what_another_inserted():
    assert ball("00", Channel.parse("1:1,1:1", model="strict")) == {"11"}


def test_up_to_adds_every_sub_list():
    assert ball("00", Channel.parse("1:1,1:1", model="strict", up_to=True)) == {"00", "01", "10", "11"}


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_fast_methods_agree_with_the_definition(channel):
    plain = balls(5, channel)
    received = set().union(*plain.values())
    for z in sorted(received)[::7]:
        assert {x for x in reverse_ball(z, channel) if len(x) == 5} == {x for x in plain if z in plain[x]}
    for x in plain:
        assert ball_size(x, channel) == len(plain[x])
        for z in received:
            events = explain(x, z, channel)
            assert (events is not None) == (z in plain[x])
            assert events is None or apply(x, events, channel) == z
        for y in plain:
            meeting = confusion(x, y, channel)
            assert (meeting is not None) == bool(plain[x] & plain[y])
            if meeting:
                assert apply(x, meeting.x_bursts, channel) == apply(y, meeting.y_bursts, channel) == meeting.received


@pytest.mark.parametrize("model", ["strict", "leading"])
def test_larger_alphabets(model):
    channel = Channel.parse("2:1,1:1", model=model)
    plain = {x: ball(x, channel, alphabet="ACG") for x in words(4, "ACG")[::3]}
    for x in plain:
        assert ball_size(x, channel, alphabet="ACG") == len(plain[x])
        assert all(bool(confusion(x, y, channel, alphabet="ACG")) == bool(plain[x] & plain[y]) for y in plain)


@pytest.mark.parametrize(
    "events",
    [
        [Event(1, "00", "1"), Event(2, "00", "1")],
        [Event(1, "11", "0"), Event(3, "00", "1")],
        [Event(1, "00", "0"), Event(3, "00", "1")],
        [Event(1, "00", "1")],
        [Event(1, "00", "1"), Event(5, "00", "1")],
    ],
    ids=["overlap", "other symbols", "against the model", "too few", "off the end"],
)
def test_apply_refuses_what_the_channel_cannot_do(events):
    with pytest.raises(InputError):
        apply("00000", events, Channel.parse("2:1,2:1", model="strict"))


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_the_random_channel_is_seeded_and_stays_in_the_ball(channel):
    word = "00011100"
    outputs = [corrupt(word, channel, seed=seed)[0] for seed in range(30)]
    assert outputs == [corrupt(word, channel, seed=seed)[0] for seed in range(30)]
    assert len(set(outputs)) > 1 and set(outputs) <= ball(word, channel)


def test_the_random_channel_places_free_bursts_evenly():
    channel = Channel.parse("2:1,2:1")
    places = Counter(tuple(e.position for e in corrupt("000000", channel, seed=s)[1]) for s in range(1200))
    assert len(places) == 6 and min(places.values()) > 150


def test_the_random_channel_reports_an_empty_ball():
    with pytest.raises(InputError, match="empty"):
        corrupt("0101", Channel.parse("2:1", model="strict"), seed=0)


@given(st.data(), st.sampled_from(CHANNELS))
def test_long_confusable_pairs_are_confusable(data, channel):
    x, y = data.draw(strategies.confusable_pairs(300, channel))
    assert x != y and len(x) == len(y) == 300 and confusion(x, y, channel)


@pytest.mark.parametrize(
    ("placement", "shows"),
    [
        ("ends", lambda a, b: (a, b) == (1, 499)),
        ("touching", lambda a, b: b == a + 2 and 1 < a < 400),
        ("far", lambda a, b: b - a > 250),
    ],
)
def test_strategies_reach_the_hard_placements(placement, shows):
    cases = strategies.bursts(random_word(500, 0), Channel.parse("2:1,2:1"), placement=placement)
    assert len(find(cases, lambda events: shows(*(event.position for event in events)))) == 2


def test_codes_never_imports_verify():
    script = "import sys, codes; [getattr(codes, n) for n in codes.__all__]; sys.exit('verify' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
