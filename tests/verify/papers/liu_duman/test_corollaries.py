import pytest

from codes.channels.definition import Channel, ball, reverse_ball
from verify.engines.sizes.neighbour_bound import neighbour_bound
from verify.papers.liu_duman.corollaries import counterexample, neighbour_count, sharp_codes, sharp_lower
from verify.trusted.formula import Formula


@pytest.mark.parametrize(("t1", "t2", "m", "n", "alphabet"), [(2, 2, 2, 12, "01"), (2, 2, 1, 6, "012")])
def test_the_neighbour_count_is_exact_for_bursts_that_keep_the_length(t1, t2, m, n, alphabet):
    channel = Channel([(t1, t2)] * m, alphabet=alphabet)
    near = set().union(*(reverse_ball(received, channel) for received in ball("0" * n, channel)))
    assert len(near) == Formula(neighbour_count(t1, t2, m, len(alphabet)))(n)


def test_the_counterexample_holds_on_the_plain_definition():
    x, y = counterexample(2, 7)
    for spec, apart in ("3:2,3:2", True), ("2:3,2:3", False), ("3:2,2:3", False):
        channel = Channel.parse(spec, model="strict")
        assert ball(x, channel)
        assert ball(y, channel)
        assert ball(x, channel).isdisjoint(ball(y, channel)) == apart


def test_the_sharp_bound_is_offered_only_where_it_is_proved():
    (row,) = sharp_codes(1024, Channel.parse("2:1,2:1"))
    assert 2**984 < row.size < 2**985
    for spec in "2:0,2:0", "2:1,3:1", "1..2:1", "swap":
        assert not list(sharp_codes(20, Channel.parse(spec)))
    assert not list(sharp_codes(5, Channel.parse("2:1,2:1")))
    assert not list(sharp_codes(20, Channel.parse("2:1,2:1", up_to=True)))


@pytest.mark.parametrize(("t1", "t2", "m", "alphabet"), [(2, 1, 2, "01"), (2, 2, 2, "012"), (1, 3, 3, "0123")])
def test_the_bound_that_claims_use_is_the_one_that_coq_proves(t1, t2, m, alphabet):
    channel = Channel([(t1, t2)] * m, alphabet=alphabet)
    for n in m * (t1 + t2), 40:
        assert neighbour_bound(n, channel).value == Formula(sharp_lower(t1, t2, m, channel.q))(n)
