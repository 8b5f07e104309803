import subprocess
import sys
from functools import cache

import pytest
from support import CHANNELS, balls

from codes import Channel, ball
from verify import check, equiv
from verify.engines.automata import inclusions, prover
from verify.engines.automata.counts import decide_count
from verify.engines.automata.inclusions import decide_inclusion
from verify.engines.automata.prover import Allowance
from verify.papers.liu_duman.formulas import exact_ball
from verify.trusted.automata.checker import Rejected, check_certificate
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.automata.symbols import symbol_automaton
from verify.trusted.formula import Formula

TWO, FLIP = Channel.parse("2:1,2:1"), Channel.parse("1:1", model="strict")
SIZE = Formula(exact_ball(TWO))
STATEMENTS = {
    "offsets": Inclusion(TWO, TWO.inverse(), 4),
    "symbols": Inclusion(FLIP, Channel.parse("1:1"), 1),
    "counts": Count(TWO, SIZE),
}


def prove(statement):
    found = (
        decide_count(statement, 4, Allowance(60))
        if isinstance(statement, Count)
        else decide_inclusion(statement, Allowance(60))
    )
    return found.certificate


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
@pytest.mark.parametrize("n", [2, 5])
def test_the_pair_automaton_agrees_with_the_definition_on_every_pair(channel, n):
    automaton, plain = symbol_automaton(channel), balls(n, channel)
    reached = {("", ""): automaton.initial}
    for _ in range(n):
        reached = {
            (x + a, y + b): automaton.after(s, a + b) for (x, y), s in reached.items() for a in "01" for b in "01"
        }
    for (x, y), states in reached.items():
        assert bool(states & automaton.accepting) == bool(plain[x] & plain[y])


@pytest.mark.parametrize("channel", [channel for channel in CHANNELS if channel.unconstrained], ids=str)
@pytest.mark.parametrize("n", [2, 6])
def test_the_offset_automaton_agrees_with_the_definition_on_every_pair(channel, n):
    automaton, plain = offset_automaton(channel), balls(n, channel)
    after = cache(automaton.after)
    for x in list(plain)[: 2 ** (n - 1)]:
        for y in plain:
            states = automaton.initial
            for i in range(n):
                true = [str(j - i) for j in range(n) if x[i] == y[j]]
                states = frozenset().union(*(after(states, letter) for letter in [*true, "*"]))
            assert bool(states & automaton.accepting) == bool(plain[x] & plain[y])


@pytest.mark.parametrize("probing", [True, False])
@pytest.mark.parametrize(
    ("first", "second", "model"),
    [
        ("1:0,1:0", "2:0", "free"),
        ("2:1", "1:2", "strict"),
        ("3:1", "1:3", "leading"),
        ("1:1,1:1", "2:1,2:1", "free"),
        ("2:2", "1:0", "free"),
        ("2:0", "0:2", "strict"),
    ],
)
def test_refutations_are_shortest(first, second, model, probing, monkeypatch):
    monkeypatch.setattr(inclusions, "_PROBED_LENGTHS", 3 if probing else 0)
    channels = Channel.parse(first, model=model), Channel.parse(second, model=model)
    (result,) = equiv(*channels)
    failing = [r.params["n"] for r in equiv(*channels, n=range(result.data["least_n"], 10)) if r.verdict == "refuted"]
    assert result.data.get("n") == min(failing, default=None)
    assert result.verdict == ("refuted" if failing else "proved")


def test_equiv_says_which_direction_fails():
    (result,) = equiv(Channel.parse("2:0"), Channel.parse("1:0,1:0"))
    assert result.detail == "a code that corrects 2:0 free need not correct 1:0,1:0 free; the other direction is proved"


def test_a_later_least_n_is_respected():
    (result,) = equiv(Channel.parse("2:0"), Channel.parse("1:0,1:0"), n="9..")
    assert len(result.witness["x"]) == result.data["least_n"] == 9


@pytest.mark.parametrize(("t1", "t2"), [(t1, t2) for t1 in range(2, 6) for t2 in range(1, t1)] + [(10, 8)])
@pytest.mark.parametrize("claim", ["thm1", "thm2"])
def test_the_equivalences_are_proved_for_free_bursts(claim, t1, t2):
    assert check(claim, t1=t1, t2=t2, n="all", model="free")[0].verdict == "proved"


@pytest.mark.parametrize(
    ("spec", "model"), [("2:1,2:1", "free"), ("1:3,1:3", "strict"), ("2:2,2:2,2:2", "leading"), ("0:2,0:2", "free")]
)
def test_the_exact_ball_size_is_proved_and_matches_the_definition(spec, model):
    channel = Channel.parse(spec, model=model)
    statement = Count(channel, Formula(exact_ball(channel)))
    check_certificate(prove(statement), statement)
    assert statement.size(8) == len(ball("01101000", channel))


@pytest.mark.parametrize("method", STATEMENTS)
def test_truncated_and_altered_certificates_are_rejected(method):
    statement = STATEMENTS[method]
    text = prove(statement)
    check_certificate(text, statement)
    head, body = text.splitlines()[:3], text.splitlines()[3:-1]
    assert head[2] == f"method {method}"

    def rebuilt(lines):
        return "\n".join([*head, *lines, f"end {len(lines)}"])

    broken = [
        "",
        text[: len(text) // 2],
        "\n".join([*head, *body]),
        rebuilt([]),
        rebuilt(["what"]),
        text.replace(head[0], "burstcheck-certificate 3"),
    ]
    if method == "counts":
        broken += [rebuilt(body[:i] + body[i + 1 :]) for i in range(len(body))]
        broken += [rebuilt([*body[:i], body[i] + "1", *body[i + 1 :]]) for i in range(len(body))]
    else:  # without any entry for one state; with every set emptied; with every set filled
        broken += [
            rebuilt([line for line in body if line.split()[2] != state]) for state in {line.split()[2] for line in body}
        ]
        broken += [rebuilt([f"{line.rsplit(' ', 1)[0]} {mask}" for line in body]) for mask in ("0", "f" * 40)]
    for text in broken:
        with pytest.raises(Rejected):
            check_certificate(text, statement)


@pytest.mark.parametrize(
    ("method", "false"),
    [
        ("offsets", Inclusion(TWO, Channel.parse("1:0,1:0"), 4)),
        ("offsets", Inclusion(Channel.parse("2:1,2:1", model="strict"), Channel.parse("1:2,1:2", model="strict"), 4)),
        ("symbols", Inclusion(FLIP, Channel.parse("1:0"), 1)),
        ("counts", Count(TWO, Formula(f"{SIZE} + 1"))),
        ("counts", Count(TWO, Formula(f"{SIZE} + comb(n, 40)"))),
        ("counts", Count(TWO, Formula(f"{SIZE} + n // 100"))),
        ("counts", Count(Channel.parse("2:1,2:1", model="strict"), SIZE)),
    ],
)
def test_mislabelled_certificates_are_rejected(method, false):
    text = prove(STATEMENTS[method])
    for offered in text, text.replace(str(STATEMENTS[method]), str(false)):
        with pytest.raises(Rejected):
            check_certificate(offered, false)


def test_a_formula_that_goes_wrong_late_is_refuted_there():
    found = decide_count(Count(TWO, Formula(f"{SIZE} + comb(n, 40)")), 4, Allowance(60))
    assert (found.certificate, found.words) == (None, ("0" * 40,))


def test_a_spent_budget_is_unknown_with_the_states_explored():
    (result,) = check("thm1", t1=30, t2=29, n="all", model="free", budget=0.01)
    assert result.verdict == "unknown" and result.data["states"] > 0 and "--budget" in result.detail


def test_spent_memory_is_unknown(monkeypatch):
    monkeypatch.setattr(prover, "own_megabytes", lambda: -(2**20))
    assert check("thm1", t1=10, t2=8, n="all", model="free")[0].verdict == "unknown"


def test_the_checker_loads_no_search_code_and_no_solver():
    banned = {"z3", "numpy", "verify.engines.automata.prover"}
    script = f"import sys, verify.trusted.automata.checker; sys.exit(bool({banned} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
