"""The digest of what a check asserts, and the numbers in a sentence."""

from dataclasses import dataclass
from hashlib import sha256

import pytest

from codes import Channel
from verify import AllOf, BallSize, CodeSizeAtMost, Corrects, SameConfusion, Sketch, VTCode
from verify.trusted.fingerprint import fingerprint
from verify.trusted.sentences import stray_number
from verify.trusted.sketches.definition import SketchDefinition

DELETION, INSERTION = Channel.parse("1:0"), Channel.parse("0:1")
VT = "sum(i*x[i]) mod n+1"


def test_the_digest_is_of_a_text_that_stored_results_rely_on():
    channel = '{"bursts": "1:0", "model": "free", "up_to": false}'
    sketch = f'["Sketch", {{"given_alphabet": "01", "terms": ["{VT}"]}}]'
    text = f'[["SketchCorrects", {{"channel": {channel}, "sketch": {sketch}}}], 3, "the rest", null]'
    assert fingerprint(Sketch(VT).corrects(DELETION), 3, "the rest", None) == sha256(text.encode()).hexdigest()[:16]


def test_a_sketch_has_one_digest_whichever_class_holds_it():
    assert fingerprint(Sketch(VT)) == fingerprint(SketchDefinition(VT)) is not None


def test_properties_that_differ_in_anything_have_different_digests():
    size = BallSize(DELETION, "r")
    props = [
        size,
        BallSize(DELETION, "n"),
        BallSize(INSERTION, "n"),
        BallSize(DELETION.replace(alphabet="012"), "n"),
        CodeSizeAtMost(DELETION, "n"),
        SameConfusion(DELETION, INSERTION),
        SameConfusion(DELETION, INSERTION, one_way=True),
        AllOf(size),
        AllOf(size, size),
        Sketch(VT).corrects(DELETION),
        Sketch(VT).corrects(DELETION, within=3),
        Sketch(VT).corrects(DELETION, list_size=2),
        Sketch(VT, where="n > 3").corrects(DELETION),
    ]
    assert len({fingerprint(prop) for prop in props} - {None}) == len(props)


@dataclass(frozen=True, init=False)
class OwnKind(BallSize):
    pass


@pytest.mark.parametrize(
    "value", [Corrects(DELETION, VTCode), Sketch(len).corrects(DELETION), OwnKind(DELETION, "n"), VTCode(3)]
)
def test_what_may_hold_code_has_no_digest(value):
    assert fingerprint(value) is None


@pytest.mark.parametrize(
    ("sentence", "stray"),
    [
        ("6 words at n=5, or 2.5 bits", None),
        ("Z3 and log2 are names", None),
        ("7 words and 8 balls", "7"),
        ("6 words and 56 balls", "56"),
        ("2 bits", "2"),
        ("6.5 words", "6.5"),
    ],
)
def test_the_first_number_with_no_ground_is_found(sentence, stray):
    assert stray_number(sentence, "there are 6 words", {"n": 5, "bits": [2.5]}) == stray
