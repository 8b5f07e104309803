"""The classes of a sketch by the plain definition, and the properties that speak of them."""

from itertools import product

import pytest
from support import words

from codes import Channel, InputError, confusion
from verify import Sketch
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists, sketch_property
from verify.trusted.results import pair_witness
from verify.trusted.sketches.definition import SketchDefinition

DELETION = Channel.parse("1:0")
VT, PARITY = "sum(i*x[i]) mod n+1", "sum(x[i]) mod 2"
SKETCHES = [
    ([VT], {}),
    ([VT, PARITY], {"q": 3}),
    (["sum(x[i])"], {"alphabet": "ACGT"}),
    ([PARITY], {"only": "x[1] == 0"}),
    ([VT], {"where": "n % 2 == 0"}),
    ([lambda word: word.count("01"), PARITY], {"only": lambda word: "11" not in word}),
]


def test_the_classes_are_listed_in_dictionary_order():
    assert SketchDefinition(PARITY)(2).classes() == [["00", "11"], ["01", "10"]]


@pytest.mark.parametrize(("terms", "options"), SKETCHES)
@pytest.mark.parametrize("n", [1, 3, 4])
def test_the_fast_classes_are_the_plain_ones(terms, options, n):
    plain, fast = SketchDefinition(*terms, **options)(n), Sketch(*terms, **options)(n)
    assert sorted(map(list, fast.classes())) == sorted(plain.classes())


@pytest.mark.parametrize(("terms", "options"), SKETCHES)
def test_two_words_are_together_exactly_if_a_class_lists_both(terms, options):
    family = SketchDefinition(*terms, **options)(2)
    listed = {pair for members in family.classes() for pair in product(members, repeat=2)}
    candidates = [word for n in (1, 2) for word in words(n, family.alphabet)]
    assert {pair for pair in product(candidates, repeat=2) if family.together(*pair)} == listed


def test_a_modulus_below_1_is_refused_at_a_length_that_is_admitted():
    with pytest.raises(InputError, match="must be at least 1"):
        SketchDefinition("sum(x[i]) mod n-2")(2)
    assert SketchDefinition("sum(x[i]) mod n-2", where="n > 2")(2).classes() == []


def test_only_words_with_one_sketch_refute():
    witness = pair_witness("001", "010", confusion("001", "010", DELETION), DELETION)
    assert Sketch(PARITY).corrects(DELETION).replay(witness, 3)
    for sketch in Sketch(VT), Sketch(PARITY, only="x[2] == 0"), Sketch(PARITY, where="n > 3"):
        assert not sketch.corrects(DELETION).replay(witness, 3)


def test_each_option_that_narrows_the_statement_is_a_condition():
    assert Sketch(VT).corrects(DELETION).conditions == []
    assert Sketch(VT).corrects(DELETION, list_size=2).conditions == [("list", 2)]
    narrow = Sketch(VT, where="n > 3", only="x[1] == 0").corrects(DELETION, within=3)
    assert narrow.conditions == [("where", "n > 3"), ("only", "x[1] == 0"), ("within", 3)]


def test_the_property_is_over_the_alphabet_of_the_channel():
    channel, given, ternary = DELETION.replace(alphabet="012"), SketchDefinition(VT), SketchDefinition(VT, q=3)
    assert sketch_property(given, channel, 1, None) == SketchCorrects(channel, ternary)
    assert sketch_property(given, channel, 1, 1) == SketchCorrects(channel, ternary, 1)
    assert sketch_property(given, channel, 2, None) == SketchLists(channel, ternary, 2)


@pytest.mark.parametrize(
    ("channel", "list_size", "within", "says"),
    [
        (DELETION, 0, None, "`list_size` must be"),
        (DELETION, True, None, "`list_size` must be"),
        (DELETION, 1, 0, "`within` must be"),
        (DELETION, 1, 2.0, "`within` must be"),
        (DELETION, 2, 3, "cannot be given with `list_size`"),
    ],
)
def test_options_that_make_no_statement_are_refused(channel, list_size, within, says):
    with pytest.raises(InputError, match=says):
        sketch_property(SketchDefinition(VT), channel, list_size, within)


def test_a_function_s_name_is_no_part_of_a_condition():
    prop = Sketch("sum(i*x[i])", only=str.isdigit).corrects(Channel.parse("del"))
    assert prop.conditions == [("only", "a condition written in Python")]
