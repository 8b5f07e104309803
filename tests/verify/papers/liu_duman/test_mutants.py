"""Every passing claim can fail: break its subject, and the audit's own checks refute it."""

import inspect
import textwrap
from importlib import import_module
from typing import NamedTuple

import pytest

from verify import list_claims
from verify.checking.run import witness_length
from verify.checking.tasks import plan_tasks
from verify.papers.catalogue import find_claim
from verify.papers.liu_duman.least_modulus import least_modulus_codes
from verify.running.settings import AUDIT_EXAMPLES, Settings

AUDIT = Settings(examples=AUDIT_EXAMPLES)
PAPER = "verify.papers.liu_duman."


class Edit(NamedTuple):
    """In the source of `function`, written ``module:name``, put `new` for `old`."""

    function: str
    old: str
    new: str

    def apply(self, patch):
        module, _, path = self.function.partition(":")
        target = import_module(module)
        for name in path.split("."):
            target = getattr(target, name)
        target = inspect.unwrap(target)
        source = textwrap.dedent(inspect.getsource(target))
        assert self.old in source, f"{self.function} has changed, so this mutant needs rewriting"
        future = "from __future__ import annotations\n"
        compiled = compile(future + source.replace(self.old, self.new), "<mutant>", "exec")
        (code,) = (c for c in compiled.co_consts if inspect.iscode(c) and c.co_name == target.__name__)
        patch.setattr(target, "__code__", code)


class Mutant(NamedTuple):
    """`finding` is part of the refutation's detail. `only` picks among the audit's checks, to save time."""

    claim: str
    name: str
    edit: Edit
    finding: str
    model: str = "free"
    only: dict | None = None


WIDER_INVERSE = Edit(PAPER + "equivalence:_with_inverses", "[(t2, t1)] * inv", "[(t2 + 1, t1 + 1)] * inv")
BALL_LACKS_A_TERM = Edit("verify.exact_ball:exact_ball", "in range(m + 1)", "in range(1, m + 1)")
PLACES_MAY_OVERLAP = Edit("verify.papers.liu_duman.formulas:uneven_ball", "d, 1, {span})", "d, 2, {span})")
BALL_OF_BINARY_CHOICES = Edit("verify.exact_ball:exact_ball", "(q - 1) ** i", "1")
BALL_TOO_LARGE = Edit("verify.exact_ball:exact_ball", "{m * (t2 - 1)}", "{m * (t2 - 1) + 4}")
BALL_TOO_SMALL = Edit("verify.exact_ball:exact_ball", "in range(m + 1)", "in range(m)")
TWO_STEP_OF_SMALL_BALLS = Edit("verify.exact_ball:exact_ball", "in range(m + 1)", "in range(1)")
GAMMA_TOO_LARGE = Edit(PAPER + "formulas:gamma", 'f"2**{m', 'f"n * 2**{m')
LONGER_SKETCH = Edit("codes.constructions.syndrome:sketch_bits", "+ 2, 8)", "+ 2 + n.bit_length() // 4, 8)")
TINY_MODULUS = Edit(
    "codes.constructions.syndrome:Sketcher.sketch",
    "return modulus << self._width | self.h(word) % modulus",
    "return 3 << self._width | self.h(word) % 3",
)
ANY_MODULUS = Edit(
    "verify.papers.liu_duman.least_modulus:least_modulus_codes",
    "classes[modulus, x % modulus]",
    "classes[modulus, x % 2]",
)
TWENTY_THREE_LOG_N = Edit("codes.constructions.block_sums:SketchLayout.__init__", "n**power", "n ** (5 * power)")
TWELVE_LOG_N = Edit(
    "codes.constructions.block_sums:SketchLayout.__init__", "n**power", "n ** (power * (2 if residue == 0 else 1))"
)
NO_ENTANGLED_CASE = Edit("codes.constructions.matrix:plan_repairs", "both.length > long.rho", "True")
NO_TOGETHER_CASE = Edit(
    "codes.constructions.matrix:plan_repairs",
    '"together", [Repair(short, j1, bursts=2)]',
    '"together", [Repair(short, j1, bursts=1)]',
)
ADJACENT_AS_APART = Edit("codes.constructions.matrix:plan_repairs", "j2 > j1 + 1", "j2 > j1")
NO_WEIGHTED_SUM = Edit("codes.constructions.matrix:MatrixSketcher._solve_for_block", "if not others:", "if True:")
WIDER_FIELD = Edit(
    "codes.codecs.reed_solomon:ReedSolomonCosets.__init__",
    "self._checks * self._field_bits",
    "(self._checks + 1) * self._field_bits",
)
FEWER_CHECKS = Edit("codes.codecs.reed_solomon:ReedSolomonCosets.__init__", "4 if t == 1 else 8", "2")
SHORTER_ROW_BURST = Edit(
    "codes.constructions.rows:row_burst", "abs(burst.t1 - burst.t2))", "abs(burst.t1 - burst.t2)) - (burst == (3, 2))"
)
LONGER_RUNS = Edit("codes.constructions.regular:is_regular", "window) and", "window) or")
ROWS_FROM_THE_SECOND = Edit(
    PAPER + "row_bursts:_printed_columns", "range(column, column + 1)", "range(column + 1, column + 2)"
)

MUTANTS = [
    Mutant("lem1", "d = 2", Edit("codes.constructions.regular:paper_window", "n**d", "n**2"), "are regular", "any"),
    Mutant(
        "lem2",
        "blocks of a whole window",
        Edit("codes.constructions.regular:RegularEncoder.__init__", "(self.window + 1) // 2", "self.window"),
        "not regular",
        "any",
    ),
    Mutant(
        "lem2",
        "not one-to-one",
        Edit("codes.constructions.regular:RegularEncoder.encode", "_unrank(rank,", "_unrank(rank // 2,"),
        "another number",
        "any",
    ),
    Mutant("obs1", "either pair will do", LONGER_RUNS, "stretch has length", "any"),
    Mutant("thm1", "a wider inverse", WIDER_INVERSE, "need not correct"),
    Mutant("thm1.qary", "a wider inverse", WIDER_INVERSE, "need not correct"),
    Mutant(
        "thm1.family",
        "one 1 fewer",
        Edit(PAPER + "corollaries:counterexample", '(t2 + 1) + "0" * (n - t2 - 1)', 't2 + "0" * (n - t2)'),
        "",
        "any",
    ),
    Mutant("thm2", "a wider inverse", WIDER_INVERSE, "need not correct"),
    Mutant("thm2.qary", "a wider inverse", WIDER_INVERSE, "need not correct"),
    Mutant("cor1", "a wider inverse", WIDER_INVERSE, "need not correct"),
    Mutant(
        "thm3",
        "gamma without its binomials",
        Edit(PAPER + "formulas:gamma", "min({', '.join(sides)})", "1"),
        "no code has",
        only={"t1": 1},
    ),
    Mutant(
        "thm3.sharp",
        "half the places",
        Edit(PAPER + "corollaries:neighbour_count", "range(2 * m + 1)", "range(m)"),
        "no code has",
    ),
    Mutant("eq9.exact", "a term missing", BALL_LACKS_A_TERM, "a ball has size"),
    Mutant("eq9.exact", "bursts that overlap", PLACES_MAY_OVERLAP, "a ball has size", "strict", {"t1": 2, "t2": 1}),
    Mutant("eq9.qary", "no factor q - 1", BALL_OF_BINARY_CHOICES, "a ball has size"),
    Mutant(
        "thm4",
        "a bound 8 times lower",
        Edit(PAPER + "formulas:printed_upper", '"2**n /', '"2**(n - 3) /'),
        "a code has",
    ),
    Mutant("thm4.exact", "balls too large", BALL_TOO_LARGE, "a code has"),
    Mutant("cor2", "5 log n", GAMMA_TOO_LARGE, "5.0 log n", only={"side": "growth"}),
    Mutant("cor2", "log n as the converse", BALL_TOO_SMALL, "only 1.0 log n", only={"side": "growth"}),
    Mutant("cor2", "balls too large", BALL_TOO_LARGE, "a code has", only={"side": "converse"}),
    Mutant("rem2", "7 log n", GAMMA_TOO_LARGE, "7.0 log n", only={"side": "growth"}),
    Mutant(
        "lem3",
        "h is zero",
        Edit("codes.constructions.separators:moment_separator", "+= base * tail", "+= 0"),
        "the same value",
    ),
    Mutant(
        "lem3",
        "h is the word",
        Edit("codes.constructions.separators:moment_separator", "+= base * tail", "= 1 << places[i]"),
        "h has",
        only={"t1": 3},
    ),
    Mutant("lem3", "two moments", Edit("codes.constructions.separators:moment_shape", "sign_changes + 1", "2"), ""),
    Mutant(
        "lem4",
        "one binomial",
        Edit(PAPER + "formulas:word_neighbours", "comb(n - {2 * t1} + 2, 2) * ", ""),
        "neighbours",
        "strict",
    ),
    Mutant("lem4.repaired", "small balls", TWO_STEP_OF_SMALL_BALLS, "neighbours"),
    Mutant("thm5", "8.5 log n", LONGER_SKETCH, "8.5 log n", only={"engine": "fuzz"}),
    Mutant("thm5", "modulus 3", TINY_MODULUS, "the decoder", only={"engine": "fuzz"}),
    Mutant("thm5", "the residue cut to a bit", ANY_MODULUS, "two codewords"),
    Mutant("thm5.code", "the residue cut to a bit", ANY_MODULUS, "two codewords"),
    Mutant("cor3", "4.5 log n", LONGER_SKETCH, "4.5 log n", only={"engine": "fuzz"}),
    Mutant("cor3", "the residue cut to a bit", ANY_MODULUS, "two codewords"),
    Mutant(
        "lem5",
        "one binomial",
        Edit(PAPER + "formulas:row_neighbours", "4 * comb({n} - {2 * t}, 2) * ", ""),
        "neighbours",
        "leading",
    ),
    Mutant("lem5.repaired", "small balls", TWO_STEP_OF_SMALL_BALLS, "neighbours"),
    Mutant("lem6", "8.5 log n", LONGER_SKETCH, "8.5 log n", "leading", {"engine": "fuzz"}),
    Mutant("lem6", "the residue cut to a bit", ANY_MODULUS, "two codewords", "leading"),
    Mutant(
        "lem7",
        "symbols a bit short",
        Edit(PAPER + "substitution:_as_symbols", "    pieces =", "    width = max(width - 1, 1)\n    pieces ="),
        "2:2 burst",
        only={"t1": 3},
    ),
    Mutant("thm6", "9 log n", WIDER_FIELD, "9.0 log n"),
    Mutant("thm6", "distance 3", FEWER_CHECKS, "the same coset"),
    Mutant(
        "thm6.reduction",
        "three symbols",
        Edit(PAPER + "corollaries:symbol_errors", "(t - 1, 4)", "(t - 1, 3)"),
        "4 symbols",
        only={"t1": 2},
    ),
    Mutant("rem3", "5 log n", WIDER_FIELD, "5.0 log n"),
    Mutant("rem3", "distance 3", FEWER_CHECKS, "the same coset"),
    Mutant("obs2", "t' one less", SHORTER_ROW_BURST, "cannot do", only={"t1": 3, "t2": 2}),
    Mutant("obs2.shorter", "t' one less", SHORTER_ROW_BURST, "cannot do", only={"t1": 3, "t2": 2}),
    Mutant("obs2.columns", "a column late", ROWS_FROM_THE_SECOND, "outside the stated"),
    Mutant(
        "obs2.columns.repaired",
        "no repair",
        Edit(PAPER + "row_bursts:_repaired_columns", "printed.stop + 1", "printed.stop"),
        "outside the stated",
        "strict",
        {"t1": 4},
    ),
    Mutant(
        "example1",
        "the burst a place late",
        Edit(PAPER + "row_bursts:_worked_example", "Event(at, x[at - 1 : at + 9]", "Event(at + 1, x[at : at + 10]"),
        "rows are",
    ),
    Mutant(
        "lem8",
        "the row left as it is",
        Edit(
            "codes.constructions.regular:RegularEncoder.encode",
            "_unrank(rank, self._block)",
            'f"{rank:0{self._block}b}"',
        ),
        "not regular",
        "any",
    ),
    Mutant(
        "lem8",
        "two added bits",
        Edit("codes.constructions.regular:FirstRowEncoder.__init__", "k + 1", "k + 2"),
        "adds 2 bits",
        "any",
        {"t1": 3},
    ),
    Mutant(
        "lem9",
        "intervals 3 shorter",
        Edit(PAPER + "sliding:_printed_lengths", "return window,", "return window - 3,"),
        "an interval needs",
        "leading",
    ),
    Mutant(
        "lem9",
        "no single interval",
        Edit(PAPER + "sliding:_printed_lengths", "3 * window + 2 * t", "window"),
        "an interval needs",
        "leading",
    ),
    Mutant(
        "lem9.repaired",
        "intervals 1 shorter",
        Edit(PAPER + "sliding:_repaired_lengths", "t - 3", "t - 4"),
        "an interval needs",
    ),
    Mutant(
        "lem10",
        "intervals that start late",
        Edit("codes.constructions.rows:locate", "span.start - 2", "span.start"),
        "lies outside",
    ),
    Mutant(
        "lem10",
        "rho2 = rho1",
        Edit("codes.constructions.rows:block_radii", "3 * window + 4 * longer", "window + 2 * longer"),
        "have lengths",
    ),
    Mutant(
        "obs3",
        "blocks that do not overlap",
        Edit("codes.constructions.rows:Blocks.span", "(j + 1) * self.rho", "j * self.rho"),
        "no block",
        "any",
    ),
    Mutant("thm7", "23 log n", TWENTY_THREE_LOG_N, "23.0 log n"),
    Mutant("thm7", "12 log n", TWELVE_LOG_N, "12.0 log n"),
    Mutant("thm7", "no entangled case", NO_ENTANGLED_CASE, "the decoder"),
    Mutant("thm7", "no together case", NO_TOGETHER_CASE, "the decoder"),
    Mutant("thm7", "the gap at adjacent blocks", ADJACENT_AS_APART, "the decoder"),
    Mutant("thm7", "the gap at adjacent blocks, as printed", ADJACENT_AS_APART, "the decoder", "strict"),
    Mutant("thm7", "no weighted sum", NO_WEIGHTED_SUM, "the decoder"),
    Mutant("thm7.repaired", "the gap at adjacent blocks", ADJACENT_AS_APART, "the decoder"),
    Mutant(
        "thm7.family",
        "a run too long",
        Edit(PAPER + "straddling:straddling_words", "(window - 3)", "(window - 2)"),
        "not regular",
        "strict",
    ),
    Mutant(
        "thm7.family",
        "sketches for free bursts",
        Edit(PAPER + "straddling:why_psi_must_differ", '"strict"', '"free"'),
        "f1 must tell",
        "strict",
    ),
    Mutant(
        "thm7.family",
        "the repaired long blocks",
        Edit(PAPER + "straddling:_differing_blocks", "for rho in radii", "for rho in (radii[0], radii[1] + 12)"),
        "alone in its sum",
        "strict",
    ),
    Mutant("thm8", "23 log n", TWENTY_THREE_LOG_N, "23.0 log n"),
    Mutant(
        "thm8",
        "no correction",
        Edit("codes.codecs.reed_solomon:ReedSolomonCodec._decode", "return message", "return received[: self.k]"),
        "another word",
        only={"t2": 2},
    ),
    Mutant(
        "lem11",
        "n^5 neighbours",
        Edit(PAPER + "formulas:word_neighbours", 'f"comb(n', 'f"n / 1024 * comb(n'),
        "n^5.0",
        "strict",
    ),
    Mutant(
        "table2",
        "Lemma 4's power",
        Edit(PAPER + "formulas:word_neighbours", "- 8", "- 6"),
        "row 1 prints",
        "any",
        {"n": 1024},
    ),
    Mutant(
        "rem4",
        "the row as long as the word",
        Edit(PAPER + "formulas:first_row_neighbours", "ceil(n / {t1 - t2})", "n"),
        "first row needs",
        "strict",
        {"t1": 3, "t2": 1},
    ),
]

ALWAYS_REFUTED = ["eq9", "rem1", "thm4.linear", "thm7.blocks"]


def audit_checks(claim, model, only=None):
    """The audit's tasks for one reading, narrowed by parameter, length or engine."""
    for task in plan_tasks(find_claim(claim), {}, model=None if model == "any" else model):
        described = {**task.setting, "n": task.n, "engine": task.engine}
        if described.items() >= (only or {}).items():
            yield task


def first_refutation(tasks):
    for task in tasks:
        result = task.run(AUDIT)
        if result.verdict == "refuted":
            return task, result
    pytest.fail("the mutant survives")


@pytest.fixture(autouse=True)
def no_remembered_codes():
    least_modulus_codes.cache_clear()
    yield
    least_modulus_codes.cache_clear()


@pytest.mark.parametrize("mutant", MUTANTS, ids=[f"{mutant.claim}: {mutant.name}" for mutant in MUTANTS])
def test_the_audit_refutes_a_claim_whose_subject_is_broken(mutant):
    with pytest.MonkeyPatch.context() as patch:
        mutant.edit.apply(patch)
        task, result = first_refutation(audit_checks(mutant.claim, mutant.model, mutant.only))
    assert mutant.finding in result.detail

    least_modulus_codes.cache_clear()
    sound = find_claim(mutant.claim).properties(task.model, task.setting)
    assert not any(form.replay(result.witness, witness_length(result)) for form in sound), "the edit is not the cause"


def test_theorem_7_is_vacuous_if_the_decoder_never_takes_one_of_its_cases(monkeypatch):
    # The case for adjacent blocks then mends these hits too, so no round trip fails.
    Edit("codes.constructions.matrix:plan_repairs", "max(first.length, second.length) > short.rho", "False").apply(
        monkeypatch
    )
    result = next(audit_checks("thm7", "free")).run(AUDIT)
    assert result.verdict == "vacuous" and "'entangled' 0 times" in result.detail


def test_every_claim_that_passes_anywhere_has_a_mutant():
    can_pass = {claim.id for claim in list_claims() if not claim.measurement} - set(ALWAYS_REFUTED)
    assert can_pass == {mutant.claim for mutant in MUTANTS}


@pytest.mark.parametrize("claim", ALWAYS_REFUTED)
def test_a_claim_without_a_mutant_passes_under_no_reading(claim):
    tasks = plan_tasks(find_claim(claim), {})
    first_of_each = {(task.model, str(task.setting)): task for task in reversed(tasks)}
    assert {task.run(AUDIT).verdict for task in first_of_each.values()} == {"refuted"}
