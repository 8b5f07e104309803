"""Which messages and errors are drawn, and what a pass may then say."""

import zlib
from collections import Counter
from itertools import product
from math import prod

import numpy as np
import pytest
from harness_support import UNEQUAL_SWAP, named, only_result, replayed
from misbehaving import BreaksOneInEight, Good
from scipy.stats import chi2_contingency, chisquare
from support import CHANNELS, words

from codes import Channel, ball, codec, corrupt
from codes.channels.definition import outcomes
from verify import check_codec
from verify.harness.calling.spelling import spelling_of
from verify.harness.messages import Messages
from verify.harness.noise.bursts import BurstNoise
from verify.harness.noise.independent import IndependentNoise, Rates
from verify.harness.noise.listing import received_words


class BreaksOneIn200(Good):
    """With `pattern`, only if the first symbol is hit too."""

    def __init__(self, k, pattern=False):
        super().__init__(k)
        self.pattern = pattern

    def decode(self, word):
        message = super().decode(word)
        is_hit = word[0] != word[1] or not self.pattern
        return 1 - message if is_hit and zlib.crc32(message.tobytes()) % 200 == 77 else message


@pytest.mark.parametrize("seed", range(20))
def test_a_rare_fault_is_caught_with_default_options(seed):
    for code in BreaksOneInEight(32), BreaksOneIn200(32), BreaksOneIn200(24, pattern=True):
        assert check_codec(code, "sub", seed=seed, in_process=True)[0].verdict == "refuted"


def test_it_is_caught_where_every_pattern_is_out_of_reach():
    (result,) = check_codec(BreaksOneIn200(20_000), "sub", in_process=True)
    assert (result.verdict, result.engine) == ("refuted", "fuzz")


def test_a_pass_says_how_many_broken_messages_it_could_have_missed():
    (result,) = check_codec(Good(32), "sub", examples=407, in_process=True)
    assert (result.verdict, result.engine, result.data["messages"]) == ("tested", "patterns", 407)
    assert (1 - result.data["missed_share"]) ** 300 == pytest.approx(0.01)  # 7 are awkward, and 100 have a pattern
    assert "up to 1.6% of messages could be broken" in result.detail


def test_the_awkward_messages_come_first_and_vouch_for_no_other():
    messages = Messages(32, 2)
    assert [messages.fresh(number).hex()[1::2] for number in range(3)] == ["0" * 32, "1" * 32, "01" * 16]
    assert messages.missed_share(len(messages.awkward), 0.99) == 1
    assert len({messages.fresh(number) for number in range(1000)}) > 900


@pytest.mark.parametrize(("k", "q"), [(1, 2), (2, 2), (9, 2), (4, 3), (1, 256)])
def test_few_messages_are_each_tried_once(k, q):
    messages = Messages(k, q, seed=-3)
    everything = list(map(bytes, product(range(q), repeat=k)))
    assert sorted(map(messages.fresh, range(q**k))) == everything == list(map(messages.in_order, range(q**k)))
    assert messages.missed_share(q**k, 0.99) == 0 and messages.missed_share(q**k - 1, 0.99) > 0


def test_sampling_goes_on_until_its_budget_is_spent():
    (result,) = check_codec(Good(32), "sub", engine="fuzz", budget=1, in_process=True)
    assert result.data["messages"] > 100


def test_several_workers_give_the_same_count_as_the_definition(cli, monkeypatch):
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    result = only_result(cli("codec", named("Good"), "--k 13 --bursts sub --json"))
    assert (result["verdict"], result["data"]["count"]) == ("holds", 2**13 * 40)


def test_codes_that_differ_between_workers_do_not_add_up_to_holds(cli, monkeypatch):
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    assert only_result(cli("codec", named("Drawn"), "--k 14 --bursts sub --json"))["verdict"] == "tested"


class NeedsAnError:
    k = 4

    def __init__(self):
        self.inner = codec("vt", k=4)
        self.encode = self.inner.encode

    def decode(self, word):
        message = self.inner.decode(word)
        return 1 - message if len(word) == self.inner.n else message


def test_a_failure_on_the_undamaged_word_is_told_and_counts_only_with_up_to():
    (result,) = check_codec(NeedsAnError(), "del/ins", in_process=True)
    assert result.verdict == "holds" and "an undamaged codeword fails" in result.data["notes"][0]
    assert check_codec(NeedsAnError(), Channel.parse("del/ins", up_to=True), in_process=True)[0].verdict == "refuted"
    assert "undamaged" not in check_codec(codec("vt", k=4), "del/ins", in_process=True)[0].data


def test_a_crash_on_the_undamaged_word_is_only_told_too(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os\n"
        "class Codec:\n"
        "    def __init__(self, k): pass\n"
        "    def encode(self, bits): return [bits[0]] * 2\n"
        "    def decode(self, word): return word if len(word) == 1 else os.abort()\n"
    )
    run = cli("codec", tmp_path / "mine.py:Codec", "--k 1 --bursts del")
    assert run.code == 0 and "note: an undamaged codeword fails" in run.out


@pytest.mark.parametrize("engine", [None, "patterns", "fuzz"])
def test_a_channel_that_cannot_act_gives_no_pass(engine):
    code = Good(1)
    assert check_codec(code, UNEQUAL_SWAP, engine=engine, in_process=True)[0].verdict == "vacuous"


def test_messages_that_the_channel_cannot_reach_are_told():
    (result,) = check_codec(Good(2), UNEQUAL_SWAP, in_process=True)
    assert result.data["notes"][0].startswith("for 2 of those messages the channel cannot act")


RULED = [Channel.parse(spec, alphabet="ACG") for spec in ("edit", "swap/del,sub", "dup2,swap", "0:8")] + [UNEQUAL_SWAP]


@pytest.mark.parametrize("channel", [*CHANNELS, *RULED], ids=str)
def test_the_harness_lists_the_patterns_of_the_definition(channel):
    spelling = spelling_of(channel.alphabet)
    short = [word for n in range(7 - channel.q) for word in words(n, channel.alphabet)]
    for word in (
        short[:4] if channel.longest > 4 else [*short, "".join(channel.alphabet[int(bit)] for bit in "0010111")]
    ):
        listed = map(spelling.word, received_words(spelling.values(word), channel))
        assert Counter(listed) == Counter(received for received, _ in outcomes(word, channel))


@pytest.mark.parametrize("channel", [*CHANNELS[::2], *RULED], ids=str)
def test_bursts_are_drawn_from_the_ball_as_corrupt_draws_them(channel):
    spelling, draws = spelling_of(channel.alphabet), range(3000)
    x = bytes([0, 0, 1, 1, 1, 0, 1])
    word = spelling.word(x)
    noises = BurstNoise(channel, 5), BurstNoise(channel, 5, awkward=True)
    ours, awkward = (Counter(spelling.word(noise.hit(x, number)) for number in draws) for noise in noises)
    assert ours.keys() | awkward.keys() <= ball(word, channel)
    theirs = Counter(corrupt(word, channel, seed=number)[0] for number in draws)
    received = sorted(ours | theirs)
    assert chi2_contingency([[counts[each] for each in received] for counts in (ours, theirs)]).pvalue > 1e-4


def test_independent_errors_have_their_exact_distribution():
    rates, x, draws = Rates(0.1, 0.2, 0.15), bytes([2, 0, 1]), 60_000

    def fates(symbol):
        yield (symbol,), 1 - sum(rates)
        yield (), rates.deletion
        yield from (((other,), rates.substitution / 2) for other in range(3) if other != symbol)
        yield from (((other, symbol), rates.insertion / 3) for other in range(3))

    expected = Counter()
    for chosen in product(*map(fates, x)):
        expected[bytes(sum((symbols for symbols, _ in chosen), ()))] += draws * prod(chance for _, chance in chosen)
    noise = IndependentNoise(rates, "012", seed=1)
    seen = Counter(noise.hit(x, number) for number in range(draws))
    assert seen.keys() <= expected.keys()
    assert chisquare([seen[word] for word in expected], list(expected.values())).pvalue > 1e-3


@pytest.mark.parametrize("n", [1, 31, 32, 1000])
def test_every_position_is_hit_and_the_errors_replay(n):
    x = bytes(np.arange(n, dtype=np.uint8) % 4)
    assert all(a != b for a, b in zip(x, IndependentNoise(Rates(1, 0, 0), "ACGT").hit(x, 7), strict=True))
    noise = IndependentNoise(Rates(0.2, 0.2, 0.2), "ACGT")
    received, word = noise.hit(x, 7), noise.spelling.word(x)
    for position, deleted, inserted in reversed(noise.events(x, received, 7)):
        word = word[: position - 1] + inserted + word[position - 1 + len(deleted) :]
    assert word == noise.spelling.word(received)


def test_codewords_are_held_against_a_condition(cli):
    no_run_of_seven = "sum(x[i]==x[i+3]==x[i+6],1,n-6)==0"
    run = cli("codec", named("Good"), "--k 3 --require n==9 --require", no_run_of_seven, "--json")
    first, second = run.json["results"]
    assert (run.code, first["verdict"], first["params"]["require"]) == (1, "holds", "n==9")
    assert (second["witness"]["failure"], second["witness"]["x"]) == ("require", "0" * 9)
    assert replayed(cli, cli("codec", named("Good"), "--k 3 --bursts sub --require r<3")).code == 1
    (sampled,) = check_codec(Good(64), require="n == 192", examples=50)
    assert (sampled.verdict, sampled.data["messages"]) == ("tested", 50)


@pytest.mark.parametrize("asked", ["--bursts sub", "--replay 1:"])
def test_a_condition_that_can_be_read_two_ways_is_refused_before_any_check(cli, asked):
    run = cli("codec", named("Hangs"), "--k 1 --alphabet 1234 --require x[1]==1", asked)
    assert run.code == 2 and "could be a digit or its place" in run.err
