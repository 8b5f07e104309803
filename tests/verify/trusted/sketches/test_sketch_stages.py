"""The checker of a certificate with stages says no wherever a step of the argument is missing."""

import re
from functools import cache

import pytest
from sketch_support import SYN, first_failure, run, sealed

from codes import Channel
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.sketches.checker import _check_by_listing, check_certificate, statement
from verify.trusted.sketches.pairs import pair_automaton, unwatched

SQUARES = "sum(i*i*x[i])"


def corrects(bursts, *terms, **options):
    return Sketch(*terms, **options).corrects(Channel.parse(bursts))


ANCHORED = corrects("del", f"{SQUARES} mod n*n+1")
FROM_END = corrects("del", "sum((n+1-i)**2*x[i]) mod n*n+1")
TOTALLED = corrects("sub,sub", f"{SYN} mod 2*n", f"{SQUARES} mod 2*n*n", "sum(i**3*x[i])", "sum(x[i]) mod n+1")
WITH_REST = corrects("swap", "sum(C(i, 2)*x[i]) mod 2*n")
CHANGE_SQUARES = "sum(i*i*(x[i]!=x[i-1]), 1, n+1)"
ODD_SQUARES, EVEN_SQUARES = "sum(i*i*(i%2)*x[i])", "sum(i*i*(1-i%2)*x[i])"
TWO_STAGES = corrects("2:0", ODD_SQUARES, EVEN_SQUARES)
TWO_CHAINS = corrects("2:0/sub", CHANGE_SQUARES, SQUARES, "sum(x[i]) mod 5")
UNANCHORED = corrects("sub,sub", f"{SYN} mod 2*n", f"{SQUARES} mod 2*n*n", "sum(x[i]) mod 5")
PROVED = [ANCHORED, FROM_END, TOTALLED, WITH_REST, TWO_STAGES, TWO_CHAINS, UNANCHORED]


@cache
def certificate(prop):
    (text,) = run(prop, "all").files.values()
    return text


def fault(text, prop, least=None):
    """Why the text is no proof for `prop`, once its statement and its count of lines are put right."""
    least = least or prop.least_n
    lines = text.splitlines()
    lines[1] = f"statement {statement(prop, least)}"
    try:
        check_certificate(sealed(lines), prop, least)
    except Rejected as problem:
        return str(problem)
    return None


def changed(prop, old, new):
    text, count = re.subn(old, new, certificate(prop), count=1, flags=re.MULTILINE)
    assert count == 1
    return fault(text, prop)


@pytest.mark.parametrize("prop", PROVED, ids=lambda prop: str(prop.sketch))
def test_a_true_certificate_is_accepted(prop):
    assert certificate(prop).startswith("burstcheck-sketch-certificate 2\n")
    assert fault(certificate(prop), prop) is None


@pytest.mark.parametrize("prop", [ANCHORED, FROM_END], ids=lambda prop: str(prop.sketch))
def test_every_line_and_every_reading_is_needed(prop):
    lines = certificate(prop).splitlines()
    for at, line in list(enumerate(lines))[3:-1]:
        assert fault("\n".join(lines[:at] + lines[at + 1 :]), prop)
        fields = line.split()
        for place in range(2, len(fields)) if fields[0] == "readings" else []:
            fewer = " ".join(fields[:place] + fields[place + 1 :])
            assert "not listed" in fault("\n".join([*lines[:at], fewer, *lines[at + 1 :]]), prop)


@pytest.mark.parametrize(
    ("true", "false", "says"),
    [
        (ANCHORED, corrects("del", f"{SQUARES} mod n*n"), "may wrap at n=1"),
        (ANCHORED, corrects("del", f"{SQUARES} mod 150*n"), "may wrap at n=150"),
        (ANCHORED, corrects("del", f"{SQUARES} mod 10**9*n"), "may wrap at n=20001"),
        (ANCHORED, corrects("del", f"{SQUARES} mod n*n+1-n%2"), "too coarse"),
        (ANCHORED, corrects("del", "sum((i*i+1)*x[i]) mod n*n+2"), "not its weight times its feature"),
        (ANCHORED, corrects("del", f"{SQUARES} mod 9"), "malformed"),
        (WITH_REST, corrects("swap", "sum(C(i, 2)*x[i]) mod n-1"), "no case covers"),
        (UNANCHORED, corrects("sub,sub", f"{SYN} mod 2*n", f"{SQUARES} mod 200*n", "sum(x[i]) mod 5"), "at n=102"),
        (TWO_CHAINS, corrects("2:0/sub", f"{CHANGE_SQUARES} mod n", SQUARES, "sum(x[i]) mod 5"), "may wrap"),
        (TWO_CHAINS, corrects("2:0/sub", CHANGE_SQUARES, f"{SQUARES} mod n", "sum(x[i]) mod 5"), "may wrap"),
        (TWO_CHAINS, corrects("2:0/sub", f"2*{CHANGE_SQUARES}", SQUARES, "sum(x[i]) mod 5"), "not its weight"),
        (TWO_CHAINS, corrects("2:0/sub", CHANGE_SQUARES, f"2*{SQUARES}", "sum(x[i]) mod 5"), "not its weight"),
    ],
    ids=lambda value: str(getattr(value, "sketch", value)),
)
def test_a_certificate_proves_no_other_statement(true, false, says):
    assert says in fault(certificate(true), false, true.least_n)


@pytest.mark.parametrize(
    ("prop", "old", "new", "says"),
    [
        (ANCHORED, "^anchor .*\n", "", "no total and no anchor"),
        (ANCHORED, "^anchor .*", "anchor start -1", "before position 0"),
        (ANCHORED, "^anchor .*", "anchor start 1", "too coarse"),
        (ANCHORED, "^anchor .*", "anchor end 0", "too coarse"),
        (ANCHORED, "^anchor .*", "anchor end 1", "not 0 at its anchor"),
        (ANCHORED, "^anchor .*", "anchor end 2", "too far past the end"),
        (ANCHORED, "^anchor .*", "anchor middle 0", "malformed"),
        (ANCHORED, "^anchor", "other", "out of place"),
        (ANCHORED, "^chain 0 1", "chain 0 2", "not its weight times its feature"),
        (ANCHORED, "^chain 0 1", "chain 1 1", "not its weight times its feature"),
        (ANCHORED, "^chain 0 1", "chain 0 1 0", "malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 2,0,1,2", "not its weight times its feature"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 2,0,1,0", "weight is malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 13,0,1,1", "weight is malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 2,13,1,1", "weight is malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 2,-1,1,1", "weight is malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 -1,0,1,1", "weight is malformed"),
        (ANCHORED, "^moment 0 2,0,1,1", "moment 0 12,12,1,1", "not its weight times its feature"),
        (ANCHORED, "^moment 0", "moment -1", "malformed"),
        (ANCHORED, "^(moment .*)", r"\1\n\1", "neither have the degrees"),
        (ANCHORED, "^moment (.*)", r"moment \1\ntotal \1", "constant weight"),
        (ANCHORED, "^stage 0", "stage 1", "only the sign"),
        (ANCHORED, "^stage 0", "stage 3", "only the sign"),
        (ANCHORED, "^stage 0", "stage 4", "up to a size"),
        (ANCHORED, "^stage 0", "stage -1", "up to a size"),
        (ANCHORED, "^first 1", "first 0", "start before"),
        (ANCHORED, "^first 1", "first one", "malformed"),
        (ANCHORED, "^first 1", "first 14", "listing n=13 passes the limit"),
        (ANCHORED, "^end", "readings 99 11\nend", "no state 99"),
        (ANCHORED, "^end", "readings -1 11\nend", "no state -1"),
        (ANCHORED, "^(readings .*)", r"\1 111", "is malformed"),
        (TOTALLED, "^total .*\n", "", "no total and no anchor"),
        (TOTALLED, "^total", "anchor start 0\ntotal", "both a total and an anchor"),
        (TOTALLED, "^moment 0 .*\n", "", "neither have the degrees"),
        (TOTALLED, r"^first \d+", "first 2", "may wrap at n=2"),
        (WITH_REST, r"^rest 0\n(.*\n)*end", "end", "leave some pairs"),
        (WITH_REST, "^rest 0", "rest 1", "malformed"),
        (WITH_REST, "^rest 0\n.*", "rest 0\nclocks", "clocks are malformed"),
        (WITH_REST, r"^case(.*\n)*end", "end", "no case covers"),
    ],
)
def test_a_changed_certificate_is_rejected(prop, old, new, says):
    assert says in changed(prop, old, new)


def test_the_lengths_before_the_stages_are_listed():
    """The modulus is n*n + 1 but at n = 3, where 000 and 001 fall into one class."""
    prop = corrects("del", f"{SQUARES} mod n*n+1-(n==3)")
    (text,) = run(prop, "4..").files.values()
    assert fault(text, prop, 4) is None
    assert fault(text, prop, 3) == "000 and 001 have one sketch and are confusable"
    assert "may wrap at n=3" in fault(text.replace("first 4", "first 3"), prop, 3)


def test_readings_that_are_closed_may_still_end_at_zero():
    """Two substitutions can hide from one weight. Every reading at every state is closed under steps."""
    prop = corrects("sub", SQUARES)
    head = certificate(ANCHORED).split("readings")[0]
    lines = []
    while "no state" not in (problem := fault(head + "".join(lines) + "end", prop)):
        last_problem = problem
        lines.append(f"readings {len(lines)} 01 02 11 12 21 22\n")
    assert "every total may end at 0" in last_problem


def test_a_weight_that_falls_and_then_rises_proves_nothing():
    prop = corrects("del", "sum(i*(i-9)*x[i])")
    text = certificate(ANCHORED).replace("moment 0 2,0,1,1", "moment 0 1,0,-9,1 2,0,1,1")
    assert "nor are one plainly monotone weight" in fault(text, prop)


def test_an_anchor_must_lie_in_the_shortest_word():
    prop = Sketch("sum((i-2)*x[i]) mod n*n+9", "x[2] mod 2").corrects(Channel.parse("sub"), within=1)
    (text,) = run(prop, "all").files.values()
    assert "anchor start 2\n" in text and "first 2\n" in text
    assert "outside the shortest word" in fault(text.replace("first 2", "first 1"), prop)


def test_every_pair_of_every_class_is_listed():
    """The first class is a code, and so are the first two words of the second."""
    classes = {"0011": "second", "1100": "second", "1101": "second"}
    sketch = Sketch(lambda word: classes.get(word, word))
    pairs = pair_automaton(ANCHORED, unwatched)
    with pytest.raises(Rejected, match="1100 and 1101 have one sketch"):
        _check_by_listing(sketch, 4, pairs)


def test_every_stage_is_checked():
    text = certificate(ANCHORED).replace("\nend", "\nstage 0\nchain 0 2\nmoment 0 2,0,1,1\nend")
    assert "not its weight times its feature" in fault(text, ANCHORED)


def test_the_rest_keeps_every_term_that_it_names():
    assert "malformed" in changed(WITH_REST, "^rest 0", "rest 0 1")


def test_the_statement_names_the_words_that_it_speaks_of():
    assert "among words with x[1] == 0" in statement(corrects("del", SQUARES, only="x[1] == 0"), 1)


def test_two_features_may_be_forced_only_together():
    assert re.findall("^(stage|chain) ", certificate(TWO_CHAINS), re.MULTILINE) == ["stage", "chain", "chain"]
    assert first_failure(TWO_CHAINS, 12) is None


def test_a_total_differs_by_its_weight_times_the_count():
    """Four substitutions change it by 12, which is its modulus at n = 11."""
    prop = corrects("sub,sub", f"{SYN} mod 2*n", f"{SQUARES} mod 2*n*n", "sum(i**3*x[i])", "sum(3*x[i]) mod n+1")
    text = certificate(TOTALLED).replace("total 3 0,0,1,1", "total 3 0,0,3,1")
    assert "may wrap at n=11" in fault(re.sub(r"first \d+", "first 11", text), prop)
