"""Certificates of version 2. The samples in frozen/ are never regenerated."""

from pathlib import Path

import pytest
from support import FROZEN

from codes import Channel, Rule
from verify.trusted.automata.checker import Rejected, check_certificate, covers_every_alphabet
from verify.trusted.automata.statements import Count, Inclusion, certificate_path, version_1_path
from verify.trusted.formula import Formula

SAMPLES = Path(__file__).parent / "frozen"
FADE = Rule("fade", 1, 1, lambda deleted, inserted: inserted < deleted)
TURN = Rule("turn", 1, 1, lambda deleted, inserted: int(inserted) == (int(deleted) + 1) % 3)


def ternary(spec, rules=(FADE, TURN), **options):
    return Channel.parse(spec, alphabet="012", rules=rules, **options)


STATEMENTS = {
    "choice": Inclusion(ternary("1..2:0"), ternary("0:1..2"), 2),
    "strict": Inclusion(ternary("2:1", model="strict"), ternary("2:1/2:2", model="strict"), 2),
    "rules": Inclusion(ternary("swap/1in3"), ternary("swap/1in3/dup1", up_to=True), 3),
    "own rule": Inclusion(ternary("fade"), ternary("sub"), 1),
    "lengths": Count(ternary("ins/sub"), Formula("(2*n + 1)*(q - 1) + 2", q=3)),
    "own count": Count(ternary("turn,turn"), Formula("comb(n, 2)", q=3)),
    "bits": Count(Channel.parse("2:1"), Formula("n")),
}


def sample(name):
    return (SAMPLES / Path(certificate_path(STATEMENTS[name])).name).read_text()


@pytest.mark.parametrize("name", STATEMENTS)
def test_frozen_certificates_check_and_damaged_ones_do_not(name):
    text = sample(name)
    assert text.startswith("burstcheck-certificate 2\n")
    check_certificate(text, STATEMENTS[name])
    assert covers_every_alphabet([text]) == (name == "choice")
    head, body = text.splitlines()[:3], text.splitlines()[3:-1]
    half = body[: len(body) // 2]
    for damaged in "\n".join([*head, *half, f"end {len(half)}"]), text.replace("certificate 2", "certificate 1"):
        with pytest.raises(Rejected):
            check_certificate(damaged, STATEMENTS[name])


@pytest.mark.parametrize(
    ("name", "false"),
    [
        ("choice", Inclusion(ternary("1..2:0"), ternary("0:2"), 2)),
        ("choice", Inclusion(ternary("1..2:0"), ternary("dup1/dup2"), 2)),
        ("own rule", Inclusion(ternary("fade"), ternary("swap"), 1)),
        ("lengths", Count(ternary("ins/sub"), Formula("(n + 1)*(q - 1) + 1", q=3))),
        ("lengths", Count(Channel.parse("ins/sub", alphabet="0123"), Formula("4*n + 4"))),
        ("own count", Count(ternary("turn,turn", [Rule("turn", 1, 1, FADE.test)]), Formula("comb(n, 2)"))),
    ],
)
def test_a_certificate_proves_no_other_statement(name, false):
    for offered in sample(name), sample(name).replace(str(STATEMENTS[name]), str(false)):
        with pytest.raises(Rejected):
            check_certificate(offered, false)


def test_every_spelling_of_a_polynomial_shares_one_certificate():
    respelt = Count(Channel.parse("2:1"), Formula("comb(n + 1, 2) - comb(n, 2)"))
    assert certificate_path(respelt) == certificate_path(STATEMENTS["bits"])
    assert certificate_path(respelt) != certificate_path(Count(respelt.channel, Formula("n + 1")))
    check_certificate(sample("bits"), respelt)


def test_a_ball_size_of_version_1_keeps_its_name_and_checks():
    statement = Count(Channel.parse("3:2,3:2", model="strict"), Formula("2**0 * comb(n - 4, 2)"))
    check_certificate((FROZEN / "evidence" / version_1_path(statement)).read_text(), statement)
