"""The h and psi that Coq reasons about have the values of those that the Python code computes.

Coq's numbers are unary, so it computes twins in binary, each proved equal to the trusted definition.
"""

import random
from itertools import product

import pytest
from needs_coq import needs_coq

from codes.channels.definition import Burst, Channel
from codes.constructions.block_sums import BlockSum, SketchLayout
from codes.constructions.matrix import MatrixSketcher
from codes.constructions.regular import paper_window
from codes.constructions.separators import moment_separator
from codes.constructions.syndrome import Sketcher
from codes.words.bits import as_bits
from verify.papers.liu_duman.formal import LIBRARY
from verify.papers.liu_duman.regular_words import with_regular_row
from verify.running.settings import Settings, ToolProblem
from verify.trusted.coq.workspace import open_workspace

pytestmark = needs_coq

PATIENT = Settings(budget=120)
MODULES = ["Definitions", "StatementsCompression", "StatementsConstruction", "MomentsBinary", "ConstructionBinary"]
PREAMBLE = f"""
From Coq Require Import Bool List NArith. From Burstcheck Require Import {" ".join(MODULES)}.
Import ListNotations.
Definition lookup (table : list (word * N)) (u : word) : N :=
  match find (fun entry => if list_eq_dec bool_dec (fst entry) u then true else false) table with
  | Some entry => snd entry
  | None => 0%N
  end.
"""


def prove(goals):
    """Raises `ToolProblem` unless Coq accepts each goal with its proof."""
    workspace = open_workspace(LIBRARY)
    workspace.build(MODULES, PATIENT)
    (workspace.root / "Samples.v").write_text(PREAMBLE + "\n".join(goals))
    workspace.compile("Samples.v", PATIENT.budget, "a value differs")


def in_coq(word):
    return f"[{'; '.join('true' if symbol == '1' else 'false' for symbol in word)}]"


def random_word(rng, n):
    return "".join(rng.choices("01", k=n))


def h_goal(m, t1, t2, word, value):
    claim = f"N.of_nat (moment_h {m} {t1} {t2} {in_coq(word)}) = {value}%N"
    return f"Goal {claim}. rewrite moment_h_binary_correct. vm_compute. reflexivity. Qed."


def test_the_moments_in_coq_are_those_that_are_shipped():
    rng, goals = random.Random(0), []
    for m, t1, t2 in product((1, 2), range(5), range(5)):
        if t1 or t2:
            for word in random_word(rng, rng.randrange(1, 9)), random_word(rng, rng.randrange(9, 40)):
                h = moment_separator(len(word), Channel([(t1, t2)] * m))
                goals.append(h_goal(m, t1, t2, word, h(as_bits(word))))
    assert len(goals) == 96
    prove(goals)


def table(words, channel):
    entries = (f"({in_coq(word)}, {Sketcher(len(word), channel).sketch(word)}%N)" for word in sorted(set(words)))
    return f"(lookup [{'; '.join(entries)}])"


def psi_goal(t1, t2, window, word, shift=0):
    """`shift` is added to the last value, to make the goal false."""
    burst, layout = Burst(t1, t2), SketchLayout(len(word), Burst(t1, t2), window)
    short, long = ([word[slice(*blocks.span(j))] for j in blocks.numbers] for blocks in (layout.short, layout.long))
    sketches = [
        table([word[:: t1 - t2]], layout.row_channel),
        table(short, Channel([burst])),
        table(short + long, Channel([burst] * 2)),
    ]
    moduli = [
        layout.moduli[BlockSum(layout.short, 1, 0)] // 2,
        layout.moduli[BlockSum(layout.short, 2, 0)],
        layout.moduli[BlockSum(layout.long, 2, 0)],
    ]
    parts = " ".join([*sketches, *(f"{modulus}%N" for modulus in moduli)])

    of_row, sums = layout.unpack(MatrixSketcher(len(word), t1, t2, window=window).sketch(word))
    values = [of_row, *(sums[total] for total in layout.moduli)]
    values[-1] += shift
    setting = f"{t1} {t2} {window}"
    psi = f"psi {setting} (printed_rho2 {setting}) (binary_parts {parts}) {in_coq(word)}"
    claim = f"map N.of_nat ({psi}) = [{'; '.join(map(str, values))}]%N"
    return f"Goal {claim}. rewrite psi_binary_correct. vm_compute. reflexivity. Qed."


def test_psi_in_coq_is_the_one_that_is_shipped():
    """The lengths give many blocks, a last block that is cut short, rows of unequal length, and a single block."""
    rng, goals = random.Random(0), []
    for t1, t2, window, n in (2, 1, 5, 130), (2, 1, 7, 97), (3, 1, 5, 151), (3, 2, 6, 61), (4, 1, 5, 95), (2, 1, 9, 12):
        goals.append(psi_goal(t1, t2, window, with_regular_row(random_word(rng, n), t1 - t2, window)))
    prove(goals)


def test_the_window_in_coq_is_the_one_that_is_shipped():
    lengths = 2, 3, 36, 37, 64, 65, 1024, 2073
    proof = "simple apply paper_window_binary. vm_compute. easy. Qed."
    prove(f"Goal paper_window {n} = {paper_window(n)}. {proof}" for n in lengths)


def test_a_wrong_value_is_not_accepted():
    h = moment_separator(4, Channel.parse("2:1,2:1"))
    for goal in h_goal(2, 2, 1, "0110", h(as_bits("0110")) + 1), psi_goal(2, 1, 5, "0011" * 8, shift=1):
        with pytest.raises(ToolProblem, match="a value differs"):
            prove([goal])
