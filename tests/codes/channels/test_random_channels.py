"""Every function on seeded random channels from the whole notation, against the plain definition."""

import pickle
import random
from itertools import permutations, product

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from support import random_channel, random_word, small_n, words

from codes import Channel, InputError, ball, ball_size, confusion, corrupt, explain, reverse_ball
from codes.channels.counting import free_ball_bound, pattern_count
from codes.channels.definition import apply, outcomes
from codes.channels.neighbours import neighbours
from verify import strategies

SEEDS = range(50)


def some_balls(seed):
    channel = random_channel(seed)
    everything = words(small_n(channel), channel.alphabet)
    return channel, {x: ball(x, channel) for x in random.Random(seed).sample(everything, 8)}


@pytest.mark.parametrize("seed", SEEDS)
def test_alignment_agrees_with_the_definition(seed):
    channel, plain = some_balls(seed)
    received = sorted(set().union(*plain.values()))
    for x in plain:
        assert ball_size(x, channel) == len(plain[x]) <= pattern_count(len(x), channel)
        assert {len(z) for z in plain[x]} <= set(channel.received_lengths(len(x)))
        for z in received[:: len(received) // 20 + 1]:
            events = explain(x, z, channel)
            assert (events is not None) == (z in plain[x])
            assert events is None or apply(x, events, channel) == z
        for y in plain:
            meeting = confusion(x, y, channel)
            assert (meeting is not None) == bool(plain[x] & plain[y])
            if meeting:
                assert apply(x, meeting.x_bursts, channel) == apply(y, meeting.y_bursts, channel) == meeting.received


@pytest.mark.parametrize("seed", SEEDS)
def test_the_inverse_undoes_and_the_random_channel_stays_in_the_ball(seed):
    channel, plain = some_balls(seed)
    assert channel.inverse().inverse() == channel
    x = next(iter(plain))
    for z in sorted(plain[x])[:2]:
        assert set(plain) & reverse_ball(z, channel) == {y for y in plain if z in plain[y]}
    if plain[x]:
        assert {corrupt(x, channel, seed=i)[0] for i in range(10)} <= plain[x]
    else:
        with pytest.raises(InputError):
            corrupt(x, channel, seed=0)


@pytest.mark.parametrize("seed", range(20))
def test_neighbours_are_the_words_whose_balls_meet(seed):
    channel = random_channel(seed, alphabet="012", most_errors=1)
    x = random_word(3, seed, "012")
    assert neighbours(x, channel) == {y for y in words(3, "012") if y != x and ball(x, channel) & ball(y, channel)}


@pytest.mark.parametrize("seed", SEEDS)
def test_orders_are_every_choice_in_every_order(seed):
    channel = random_channel(seed, most_errors=3)
    sizes = range(len(channel.errors) + 1) if channel.up_to else [len(channel.errors)]
    expected = {order for size in sizes for errors in permutations(channel.errors, size) for order in product(*errors)}
    assert sorted(channel.orders()) == sorted(expected)


@pytest.mark.parametrize("seed", range(30))
def test_apply_takes_exactly_the_outcomes(seed):
    channel, other = (random_channel(s, alphabet="01") for s in (seed, seed + 1000))
    x = random_word(4, seed)
    possible = {events: received for received, events in outcomes(x, channel)}
    for events in {*possible, *(events for _, events in outcomes(x, other))}:
        if events in possible:
            assert apply(x, events, channel) == possible[events]
        else:
            with pytest.raises(InputError):
                apply(x, events, channel)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_channel_survives_storing_and_pickling(seed):
    channel = random_channel(seed)
    assert Channel.from_json(channel.to_json()) == channel
    x = random_word(4, seed, channel.alphabet)
    assert ball(x, pickle.loads(pickle.dumps(channel))) == ball(x, channel)


@pytest.mark.parametrize("seed", SEEDS)
def test_declared_symmetries_hold(seed):
    channel = random_channel(seed)
    x = random_word(small_n(channel), seed, channel.alphabet)
    renaming = str.maketrans(channel.alphabet, channel.alphabet[::-1])
    reached = ball(x, channel)
    assert not channel.symmetric or ball(x.translate(renaming), channel) == {z.translate(renaming) for z in reached}
    assert not channel.reversible or ball(x[::-1], channel) == {z[::-1] for z in reached}


@pytest.mark.parametrize("alphabet", ["01", "012", "01234567"])
@pytest.mark.parametrize("spec", ["2:1", "3:2,3:2", "1:2,1:2"])
def test_the_free_ball_bound_is_exact_for_equal_bursts(spec, alphabet):
    channel = Channel.parse(spec, alphabet=alphabet)
    assert ball_size(random_word(9, 0, alphabet), channel) == free_ball_bound(9, channel.bursts, channel.q)


@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(st.data(), st.sampled_from(SEEDS).map(random_channel))
def test_drawn_pairs_are_confusable(data, channel):
    x, y = data.draw(strategies.confusable_pairs(40, channel))
    assert x != y and len(x) == len(y) == 40 and confusion(x, y, channel)
