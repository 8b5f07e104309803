import pytest
from sketch_support import SYN, TWO_ONE, VT, run, sealed
from support import ROOT

from codes import Channel
from verify import recheck
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.sketches.checker import check_certificate, statement

DELETION = Channel.parse("del")


def certified(prop):
    (text,) = run(prop, "all").files.values()
    check_certificate(text, prop, prop.least_n)
    return text.splitlines()


PROVED = [
    VT.corrects(DELETION),
    TWO_ONE.corrects(Channel.parse("2:1")),
    Sketch("sum((4*i - 2*n + 1)*x[i])").corrects(Channel.parse("sub")),
]


@pytest.mark.parametrize("prop", PROVED, ids=lambda prop: str(prop.sketch))
def test_every_line_is_needed(prop):
    lines = certified(prop)
    for at in range(len(lines) - 1):
        with pytest.raises(Rejected):
            check_certificate(sealed(lines[:at] + lines[at + 1 :]), prop, prop.least_n)


def test_every_finite_bound_is_tight():
    prop, altered = PROVED[0], 0
    lines = certified(prop)
    for at, line in enumerate(lines):
        for place, change in (-2, 1), (-1, -1):
            fields = line.split()
            if fields[0] == "bound":
                fields[place] = "0" if "inf" in fields[place] else str(int(fields[place]) + change)
                altered += 1
                with pytest.raises(Rejected):
                    check_certificate(sealed([*lines[:at], " ".join(fields), *lines[at + 1 :]]), prop, 1)
    assert altered > 10


@pytest.mark.parametrize(
    "false",
    [
        Sketch(f"{SYN} mod n").corrects(DELETION),
        Sketch(f"{SYN} mod 7").corrects(DELETION),
        Sketch("sum(i*x[i], 2, n) mod n+1").corrects(DELETION),
        VT.corrects(Channel.parse("edit")),
        VT.corrects(Channel.parse("del", alphabet="012")),
        Sketch("sum(i*i*x[i]) mod n+1").corrects(DELETION),
    ],
    ids=lambda prop: f"{prop.sketch} {prop.channel}",
)
def test_a_certificate_proves_no_other_statement(false):
    lines = certified(PROVED[0])
    with pytest.raises(Rejected, match="not a certificate for"):
        check_certificate(sealed(lines), false, 1)
    lines[1] = f"statement {statement(false, 1)}"
    with pytest.raises(Rejected):
        check_certificate(sealed(lines), false, 1)


def test_a_proof_from_a_later_length_does_not_cover_the_earlier():
    prop = Sketch(f"{SYN} mod 2*n-3", "sum(x[i]) mod 4").corrects(Channel.parse("2:1"))
    (text,) = run(prop, "4..").files.values()
    with pytest.raises(Rejected):
        check_certificate(text.replace("n >= 4", "n >= 2"), prop, 2)


@pytest.mark.parametrize(
    "body",
    [
        [],
        ["case *"],
        ["case *", "bound 0"],
        ["case *", "counter 1 1"],
        ["case 0 0"],
        ["case 0", "counter 1 0"],
        ["case 0", "counter 1 1", "bound 0 0 nan nan"],
        ["case 0", "counter 1 1", "reach -1 0"],
        ["reach 0 0"],
        [""],
    ],
    ids=str,
)
def test_a_body_that_shows_nothing_is_rejected(body):
    lines = certified(PROVED[0])
    with pytest.raises(Rejected):
        check_certificate(sealed([*lines[:3], *body, "end"]), PROVED[0], 1)


@pytest.mark.parametrize("clocks", ["0 1 0 1 0 1", "1 0 0 1 1 1", "1 2 0 1 1 1", "2 1 0 1 1 1", "1 1 0 1 99999 1", "1"])
def test_clocks_that_do_not_fit_are_rejected(clocks):
    lines = certified(PROVED[0])
    lines[2] = f"clocks {clocks}"
    with pytest.raises(Rejected):
        check_certificate(sealed(lines), PROVED[0], 1)


def test_numbers_too_large_for_python_are_rejected():
    lines = certified(PROVED[0])
    with pytest.raises(Rejected, match="clocks are malformed"):
        check_certificate(sealed([*lines[:2], f"clocks 1 1 0 1 1 {'9' * 5000}", *lines[3:]]), PROVED[0], 1)
    everywhere = [f"bound {state} 0 -inf inf" for state in range(run(PROVED[0], "all").data["states"])]
    body = ["case *", "counter 0 1", *everywhere]
    with pytest.raises(Rejected, match="is not listed"):
        check_certificate(sealed([*lines[:3], *body, "end"]), PROVED[0], 1)
    body[:2] = [f"case {10**400}", "counter 1 1"]
    with pytest.raises(Rejected, match="too large"):
        check_certificate(sealed([*lines[:-1], *body, "end"]), PROVED[0], 1)


def test_a_statement_about_no_length_has_no_proof():
    prop = Sketch(SYN, where="n < 0").corrects(DELETION)
    lines = certified(PROVED[0])
    with pytest.raises(Rejected, match="speaks of no length"):
        check_certificate(sealed([lines[0], f"statement {statement(prop, 1)}", lines[2], "end"]), prop, 1)


def test_a_cut_certificate_is_rejected():
    with pytest.raises(Rejected, match="cut short"):
        check_certificate("\n".join(certified(PROVED[0])[:-2]), PROVED[0], 1)


@pytest.mark.parametrize(("sample", "certificates"), [("sketches", 4), ("sketch_conditions", 3), ("sketch_stages", 5)])
def test_the_frozen_evidence_is_confirmed(sample, certificates):
    outcomes = recheck(ROOT / "tests" / "frozen" / sample)
    assert {outcome.status for outcome in outcomes} == {"confirmed"}
    assert sum(outcome.how == "certificate checked" for outcome in outcomes) == certificates
