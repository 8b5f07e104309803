import pytest

from codes import Channel
from verify.trusted.shapes import (
    Anything,
    Bursts,
    Either,
    Figure,
    Invalid,
    ListOf,
    MapOf,
    Number,
    OneOf,
    Record,
    Text,
    Word,
    hit_shape,
    same_json,
    validate,
)

STRICT = Channel.parse("2:1", model="strict")
HIT = {"x": "0011", "received": "111", "x_bursts": [{"position": 1, "deleted": "00", "inserted": "1"}]}


def fits(value, shape):
    try:
        validate(value, shape)
    except Invalid:
        return False
    return True


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        (Anything(), [None, [1]], []),
        (Text(), ["", "a"], [None, 1]),
        (Word(2), ["01", "00"], ["0", "011", "02", ["0", "1"], 10]),
        (Word(None, "AC"), ["", "ACCA"], ["01"]),
        (Number(), [-5, 0], [True, 1.0, "1", None]),
        (Number(1, 3), [1, 3], [0, 4]),
        (Figure(), [3, "16/7", "-1/2"], ["3", "1/0", "1/2 ", 0.5, True]),
        (OneOf(1, {"a": 1, "b": 2}), [1, {"b": 2, "a": 1}], [True, 1.0, {"a": 1}]),
        (Either(Text(), Number()), ["a", 1], [None]),
        (ListOf(Number()), [[], [1, 2], (1,)], ["", {}, ["a", 1], [1, "a"]]),
        (ListOf(Number(), least=2), [[1, 2]], [[1]]),
        (MapOf(Word(1), Number()), [{}, {"0": 1}], [[], {"2": 1, "0": 1}, {"0": 1, "1": "a"}]),
        (
            Record({"a": Number(), "b": Text()}),
            [{"a": 1, "b": ""}],
            [[], {"a": 1}, {"a": 1, "b": 1}, {"a": "", "b": ""}],
        ),
        (Record({}), [{}], [{"a": 1}]),
    ],
)
def test_a_field_takes_what_it_says_and_no_more(field, good, bad):
    assert [value for value in good + bad if fits({"value": value}, {"value": field})] == good


def test_any_of_several_shapes_may_fit():
    shapes = [{"a": Number()}, {"b": Text()}]
    assert [fits(value, shapes) for value in ({"a": 1}, {"b": ""}, {"a": 1, "b": ""})] == [True, True, False]
    with pytest.raises(Invalid, match=r"^a: must be a whole number; or must have the keys b$"):
        validate({"a": ""}, shapes)


def test_a_tuple_is_stored_as_a_list():
    assert same_json((1, 2), [1, 2]) and not same_json([1, 2], [2, 1])
    assert same_json({"b": 1, "a": 2}, {"b": 1, "a": 2})


@pytest.mark.parametrize(
    ("received", "burst"),
    [
        ("211", {"inserted": "2"}),
        ("011", {"inserted": "0"}),
        ("1111", {"inserted": "11"}),
        ("110", {}),
        ("111", {"position": 2}),
        ("111", {"position": "1"}),
        ("111", {"position": True}),
        ("111", {"more": 1}),
    ],
)
def test_bursts_must_be_permitted_and_lead_to_the_received_word(received, burst):
    assert fits(HIT, hit_shape(4, STRICT)) and not fits(HIT, hit_shape(5, STRICT))
    assert not fits({**HIT, "received": received, "x_bursts": [HIT["x_bursts"][0] | burst]}, hit_shape(4, STRICT))


def test_bursts_need_no_received_word_but_do_need_a_word():
    shape = {"bursts": Bursts(STRICT, "word", None), "word": Anything()}
    assert fits({"bursts": HIT["x_bursts"], "word": "0011"}, shape)
    assert not fits({"bursts": [], "word": "0011"}, shape)
    with pytest.raises(Invalid, match="must be a word"):
        validate({"bursts": HIT["x_bursts"], "word": 11}, shape)
