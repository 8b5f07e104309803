import pickle

import pytest

from codes import Burst, Channel, Event, InputError, LimitError, Rule, ball, confusion, corrupt, reverse_ball
from codes.channels.alphabets import choose_alphabet
from codes.channels.definition import apply

FADE = Rule("fade", 1, 1, lambda deleted, inserted: inserted < deleted)


@pytest.mark.parametrize(
    ("word", "spec", "expected"),
    [
        ("0123", "1..3:0", "123 023 013 012 23 03 01 3 0"),
        ("01", "del/0:0", "0 1 01"),
        ("0112", "swap", "1012 0112 0121"),
        ("0123", "dup3", "0120123 0123123"),
        ("01", "dup1,dup1", "0011"),
        ("01230", "2in3", "030 130 230 010 020 012 013"),
        ("012", "1in4", ""),
        ("01011", "undo-dup2", "011"),
        ("012", "swap,del", "10 21"),
    ],
)
def test_balls_worked_out_from_the_notation(word, spec, expected):
    assert ball(word, Channel.parse(spec, alphabet="0123")) == set(expected.split())


@pytest.mark.parametrize(
    ("written", "spec"),
    [
        ("del , ins", "0:1,1:0"),
        ("sub/ins/del", "edit"),
        ("3:0/1:0/2:0/del", "1..3:0"),
        ("1 .. 2 : 0..1", "1..2:0..1"),
        ("2..2:1", "2:1"),
        ("del/sub", "1:0/1:1"),
        ("swap/edit", "edit/swap"),
        ("3in3", "3:0"),
        ("undo-swap,undo-2in5", "swap,undo-2in5"),
    ],
)
def test_each_channel_has_one_spelling(written, spec):
    assert Channel.parse(written).spec == spec
    assert Channel.parse(written) == Channel.parse(spec)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("2:1,2-1", "'2-1' at character 5"),
        ("del/ swp", "'swp' at character 6"),
        ("del,,del", "missing at character 5"),
        ("", "missing at character 1"),
        ("3..1:0", "runs backwards"),
        ("dup0", "from 1 up"),
        ("6in5", "1 to 5"),
        ("1:0\nx", "character 1"),
    ],
)
def test_a_malformed_channel_gets_one_line_with_the_place_and_the_notation(text, says):
    with pytest.raises(InputError) as caught:
        Channel.parse(text)
    message = str(caught.value)
    assert says in message and "1..3:0" in message and "\n" not in message


@pytest.mark.parametrize("text", ["0..999999:0..999999", "1..200:0/1..200:1", "dup999", "20in40", "del," * 8 + "del"])
def test_oversized_channels_are_refused(text):
    with pytest.raises(LimitError):
        Channel.parse(text)


def test_too_many_orders_are_refused_but_long_words_still_work():
    channel = Channel.parse(",".join(["1..6:0"] * 7))
    with pytest.raises(LimitError, match="200000 orders"):
        channel.orders()
    assert confusion("0" * 7 + "1", "1" * 8, channel).received in ("1", "")


def test_two_edits_confuse_exactly_the_words_within_distance_four():
    two = Channel.parse("edit,edit", alphabet="ACGT")
    assert confusion("AAAAAA", "CCCCAA", two) and not confusion("AAAAAA", "CCCCCA", two)


def test_all_n_starts_where_every_alternative_fits_but_shorter_words_are_taken():
    channel = Channel.parse("2..4:0,edit")
    assert (channel.shortest_n, channel.least_n) == (2, 5)
    assert len(corrupt("01", channel, seed=0)[0]) == 1
    with pytest.raises(InputError, match="n >= 2"):
        channel.check_length(1)


def test_pairs_describe_only_plain_channels():
    assert Channel.parse("del,2:1").bursts == ((1, 0), (2, 1)) and Burst(2, 1) == (2, 1)
    for spec in "edit", "swap":
        with pytest.raises(InputError, match="choice or a rule"):
            _ = Channel.parse(spec).bursts
    with pytest.raises(ValueError):
        _, _ = Channel.parse("swap").alternatives[0]


def test_up_to_does_not_read_as_a_shorter_burst():
    one, two = Channel.parse("3:0", up_to=True), Channel.parse("edit,edit", up_to=True, alphabet="ACGT")
    assert (str(one), one.stored_name) == ("3:0 (or no error) free", "up to 3:0 free")
    assert str(two) == "edit,edit (or fewer errors) free over ACGT"


def test_a_model_and_a_rule_are_not_mixed():
    with pytest.raises(InputError, match="free model"):
        Channel.parse("swap/sub", model="strict")


@pytest.mark.parametrize(("word", "event"), [("000", Event(1, "0", "2")), ("020", Event(1, "0", "1"))])
def test_apply_rejects_symbols_outside_the_alphabet(word, event):
    with pytest.raises(InputError, match="only the symbols 01"):
        apply(word, [event], Channel.parse("sub"))
    assert len(apply(word, [event], Channel.parse("sub"), alphabet="012")) == 3


@pytest.mark.parametrize("alphabet", ["", "0", "010", "0\n", 4])
def test_bad_alphabets(alphabet):
    with pytest.raises(InputError, match="alphabet"):
        Channel.parse("del", alphabet=alphabet)


def test_q_and_alphabet_must_agree():
    assert (choose_alphabet(4, None), choose_alphabet(4, "ACGT")) == ("0123", "ACGT")
    with pytest.raises(InputError, match="disagree"):
        choose_alphabet(3, "ACGT")


def test_a_users_rule_is_undone_and_follows_the_alphabet():
    channel = Channel([FADE])
    assert channel == Channel.parse("fade", rules=[FADE]) and channel.inverse().spec == "undo-fade"
    assert ball("12", channel, alphabet="012") == {"02", "10", "11"}
    assert reverse_ball("12", channel, alphabet="012") == {"22"}
    assert ball("12", channel.inverse(), alphabet="012") == {"22"}


@pytest.mark.parametrize(
    ("test", "symmetric", "reversible"),
    [
        (lambda deleted, inserted: inserted == deleted[0], True, False),
        (lambda deleted, inserted: inserted == max(deleted), False, True),
        (lambda deleted, inserted: inserted not in deleted, True, True),
        (lambda deleted, inserted: int(inserted) == (int(deleted[0]) + 1) % 3, False, False),
    ],
)
def test_symmetries_come_from_the_table(test, symmetric, reversible):
    channel = Channel([Rule("merge", 2, 1, test)], alphabet="012")
    assert (channel.symmetric, channel.reversible) == (symmetric, reversible)


def test_rules_of_one_name_are_told_apart_by_their_tables():
    other = Rule("fade", 1, 1, lambda deleted, inserted: inserted > deleted)
    alike = Rule("fade", 1, 1, lambda deleted, inserted: deleted + inserted == "10")
    assert Channel([FADE]) == Channel([alike]) != Channel([other])
    assert Channel([FADE]).stored_name != Channel([other]).stored_name
    for build in lambda: Channel([FADE, other]), lambda: Channel.parse("fade", rules=[FADE, other]):
        with pytest.raises(InputError, match="both named fade"):
            build()


def test_a_stored_rule_cannot_act_and_does_not_spoil_the_live_one():
    live = Channel([Rule("kept", 1, 1, FADE.test)])
    stored = Channel.from_json(live.to_json())
    with pytest.raises(InputError, match="does not hold it"):
        ball("1", stored)
    assert stored == live and ball("1", live) == ball("1", pickle.loads(pickle.dumps(live))) == {"0"}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (("swap", 1, 1, FADE.test), "built-in"),
        (("a,b", 1, 1, FADE.test), "name"),
        (("mine", -1, 1, FADE.test), "from 0 up"),
        (("mine", 1, 1, lambda deleted, inserted: False), "passes no pair"),
        (("mine", 1, 1, lambda deleted, inserted: deleted), "True or False"),
        (("mine", 1, 1, lambda deleted: True), "raised TypeError"),
        (("mine", 20, 20, FADE.test), "limit"),
    ],
)
def test_bad_rules(arguments, says):
    with pytest.raises(InputError, match=says):
        Channel([Rule(*arguments)])
