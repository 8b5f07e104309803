"""The claims behind `equiv` and `sketch` rebuild their property from stored parameters alone."""

import pytest

from codes import Channel, InputError, Rule
from verify import SameConfusion
from verify.trusted import conjectures
from verify.trusted.conjectures import EQUIV, ONE_WAY, conjecture_params
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.sketch_claim import SKETCH
from verify.trusted.sketches.definition import SketchDefinition

parse = Channel.parse
FADE = Rule("fade", 1, 1, lambda deleted, inserted: inserted < deleted)
MERGE = Rule("merge", 2, 1, lambda deleted, inserted: deleted == inserted * 2)
RULES = {"rules": [FADE, MERGE]}


@pytest.mark.parametrize(
    ("first", "second", "more"),
    [
        (parse("1:0"), parse("swap"), {}),
        (parse("2:1", model="strict"), parse("1:2", model="strict"), {}),
        (parse("2:1", model="strict"), parse("1:2"), {"second_model": "free"}),
        (parse("1:0", up_to=True), parse("0:1", up_to=True), {"up_to": True}),
        (parse("1:0", alphabet="012"), parse("0:1", alphabet="012"), {"alphabet": "012"}),
        (parse("merge", **RULES), parse("fade", **RULES), {"rules": "fade:1:1:2,merge:2:1:81"}),
        (parse("merge", **RULES), parse("undo-merge", **RULES), {"rules": "merge:2:1:81"}),
        (parse("1:0"), parse("undo-fade", **RULES), {"rules": "fade:1:1:2"}),
        (
            parse("fade", alphabet="012", **RULES),
            parse("1:1", alphabet="012"),
            {"alphabet": "012", "rules": "fade:1:1:26"},
        ),
    ],
)
def test_two_channels_are_rebuilt_from_their_parameters(first, second, more):
    params = conjecture_params(first, second)
    assert params == {"first": first.spec, "second": second.spec, **more}
    assert EQUIV.build(first.model, **params) == SameConfusion(first, second)
    assert ONE_WAY.build(first.model, **params) == SameConfusion(first, second, one_way=True)


@pytest.mark.parametrize(("change", "says"), [({"up_to": True}, "on both"), ({"alphabet": "012"}, "one alphabet")])
def test_channels_that_the_parameters_cannot_hold_are_refused(change, says):
    with pytest.raises(InputError, match=says):
        conjecture_params(parse("1:0"), parse("0:1", **change))


@pytest.mark.parametrize(
    ("params", "says"),
    [
        ({"rules": "fade:1:1"}, "must be NAME:t1:t2:TABLE"),
        ({"rules": "fade:20:2:1"}, "must be NAME:t1:t2:TABLE"),
        ({"rules": "fade:1:1:10"}, "more than 4 entries"),
        ({"alphabet": "0", "rules": "fade:1:1:2"}, "alphabet"),
    ],
)
def test_malformed_parameters_are_refused(params, says):
    with pytest.raises(InputError, match=says):
        EQUIV.build("free", "1:0", "0:1", **params)


def test_a_stored_table_may_be_as_large_as_the_limit(monkeypatch):
    monkeypatch.setattr(conjectures, "MAX_TABLE", 8)
    assert EQUIV.build("free", "merge", "1:0", rules="merge:2:1:81").first == parse("merge", **RULES)
    for rule in "merge:3:1:1", "merge:1:3:1":
        with pytest.raises(InputError, match="a stored rule must be"):
            EQUIV.build("free", "merge", "1:0", rules=rule)


def test_a_sketch_is_rebuilt_from_its_parameters():
    terms = "sum(i*x[i]) mod n+1", "sum(x[i]) mod 2"
    plain = SketchDefinition(*terms, alphabet="01")
    assert SKETCH.build("strict", "; ".join(terms), "2:1") == SketchCorrects(parse("2:1", model="strict"), plain)
    assert SKETCH.build("free", "; ".join(terms), "1:0", list_size=2) == SketchLists(parse("1:0"), plain, 2)
    narrow = {"alphabet": "012", "where": "n > 3", "only": "x[1] == 0"}
    channel = parse("1:0", up_to=True, alphabet="012")
    expected = SketchCorrects(channel, SketchDefinition(terms[0], **narrow), 3)
    assert SKETCH.build("free", terms[0], "1:0", up_to=True, within=3, **narrow) == expected
