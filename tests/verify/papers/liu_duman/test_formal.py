"""The shipped proofs, and that their definitions are those of the Python code. One file, so that they compile once."""

import ast
import re
from fractions import Fraction
from itertools import product
from zlib import crc32

import pytest
from needs_coq import needs_coq

from codes.channels.definition import MODELS, Channel, ball
from codes.errors import InputError
from verify.papers.catalogue import find_claim
from verify.papers.liu_duman.formal import LIBRARY, PROOFS
from verify.running.settings import Settings
from verify.trusted.coq.proof import trusted_part
from verify.trusted.coq.workspace import open_workspace
from verify.trusted.formula import Formula

PATIENT = Settings(budget=600)
TRUSTED = trusted_part(LIBRARY.sources())
STATED = re.findall(r"^Definition (\w+) : Prop\b", "".join(TRUSTED.values()), re.MULTILINE)
PREAMBLE = f"From Burstcheck Require Import {' '.join(TRUSTED)}."
PREAMBLE += """
From Coq Require Import NArith List. Import ListNotations.
Inductive trit := T0 | T1 | T2.
#[export, refine] Instance ternary : Alphabet trit := { symbols := [T0; T1; T2] }.
Proof. decide equality. intros []; simpl; auto. repeat constructor; simpl; intuition discriminate. simpl; auto. Defined.
"""


def evaluate(terms):
    """What Coq computes for each term, with lists as lists and symbols as numbers."""
    workspace = open_workspace(LIBRARY)
    workspace.build(TRUSTED, PATIENT)
    (workspace.root / "Values.v").write_text(PREAMBLE + "".join(f"Eval vm_compute in {term}.\n" for term in terms))
    printed = workspace.compile("Values.v", PATIENT.budget, "the terms do not compile")
    for name, value in {"false": "0", "true": "1", "T": "", ";": ",", "%N": ""}.items():
        printed = printed.replace(name, value)
    return [ast.literal_eval(value.strip()) for value in re.findall(r"=([^:]*):", printed)]


def settings_within(proof, largest=3):
    """Small settings that both the claim and the proof take."""
    claim = find_claim(proof.claim)
    names = claim.parameter_names
    special = {"window": [None, 4, 5, 9], "q": [3], "side": ["exists", "converse", "growth"]}
    special |= {name: [span] for name, span in proof.scope.items() if isinstance(span, int)}
    ranges = [special.get(name, range(largest + 1)) for name in names]
    for values in product(*ranges):
        setting = {name: value for name, value in zip(names, values) if value is not None}
        try:
            least = claim.least_n(proof.model, setting)
        except InputError:
            continue
        if proof.covers(setting):
            yield setting, least


def test_the_trusted_files_rest_on_no_other():
    required = re.findall(r"From Burstcheck Require \w+ ([^.]*)", "".join(TRUSTED.values()))
    assert required and set(" ".join(required).split()) <= TRUSTED.keys()


@needs_coq
def test_every_file_compiles_and_every_statement_is_proved_from_nothing():
    workspace = open_workspace(LIBRARY)
    workspace.build(workspace.sources, PATIENT)
    workspace.check(STATED, PATIENT)
    assert workspace.compiled == workspace.sources.keys()
    assert workspace.proved == set(STATED)


@needs_coq
@pytest.mark.parametrize(("alphabet", "symbol", "longest"), [("01", "bool", 4), ("012", "trit", 2)])
def test_the_ball_in_coq_is_the_plain_one(alphabet, symbol, longest):
    channels = [[burst] for burst in product(range(3), repeat=2)]
    channels += [[(2, 1), (2, 1)], [(2, 1), (1, 2)], [(0, 1), (1, 0)], [(1, 1), (1, 0), (0, 1)], [(2, 3)], [(3, 2)]]
    asked = list(product(MODELS, channels, [1, longest]))
    asked += [(model, [(2, 1), (1, 1)], longest + 2) for model in MODELS]
    asked.append(("strict", [(2, 2), (2, 2)], longest + 1))
    terms = [
        f"map (ball {model.title()} [{'; '.join(map(str, bursts))}]) (@words {symbol} _ {n})"
        for model, bursts, n in asked
    ]
    for (model, bursts, n), balls in zip(asked, evaluate(terms), strict=True):
        for symbols, listed in zip(product(alphabet, repeat=n), balls, strict=True):
            word = "".join(symbols)
            expected = ball(word, Channel(bursts, model), alphabet=alphabet)
            assert sorted("".join(map(str, z)) for z in listed) == sorted(expected), (model, bursts, word)


def two_step(model, t1, t2, n):
    return f"exact_ball Free 2 2 {t1} {t2} {n} * (exact_ball Free 2 2 {t2} {t1} {n - 2 * t1 + 2 * t2} - 1)", None


# For each claim with a formula: the number in the Coq statement, and the total that it divides, if any.
FORMULAS = {
    "thm3": lambda model, t1, t2, n: (f"min (gamma {t1} {t2} {n}) (gamma {t2} {t1} {n})", 2**n),
    "thm3.sharp": lambda model, t1, t2, m, n: (f"neighbour_count 2 {m} {t1} {t2} {n}", 2**n),
    "thm4": lambda model, t1, t2, n: (f"max (printed_divisor {t1} {n}) (printed_divisor {t2} {n})", 2**n),
    "eq9.exact": lambda model, t1, t2, m, n: (f"exact_ball {model} 2 {m} {t1} {t2} {n}", None),
    "thm4.exact": lambda model, t1, t2, m, n: (f"exact_ball {model} 2 {m} {t1} {t2} {n}", 2 ** (n - m * (t1 - t2))),
    "eq9.qary": lambda model, t1, t2, m, q, n: (f"exact_ball {model} {q} {m} {t1} {t2} {n}", None),
    "lem4": lambda model, t1, t2, n: (f"printed_word_rivals {t1} {t2} {n}", None),
    "lem5": lambda model, t1, t2, n: (f"printed_row_rivals {t2} {n}", None),
    "lem4.repaired": two_step,
    "lem5.repaired": two_step,
}


@needs_coq
def test_the_formulas_in_coq_are_those_of_the_claims():
    terms, expected = [], []
    for proof in (proof for proof in PROOFS if proof.claim in FORMULAS):
        for setting, least in settings_within(proof, largest=3 if proof.claim in ("lem4", "lem5") else 2):
            formula = find_claim(proof.claim).properties(proof.model, setting)[0].formula
            for n in least, least + 3:
                term, total = FORMULAS[proof.claim](proof.model.title(), n=n, **setting)
                terms.append(f"N.of_nat ({term})")
                expected.append(formula(n) if total is None else Fraction(total) / formula(n))
    assert len(terms) > 100
    assert evaluate(terms) == expected


@pytest.mark.parametrize("proof", PROOFS, ids=lambda proof: f"{proof.claim} {proof.model}")
def test_a_proof_covers_every_length_of_its_claim(proof):
    assert set(proof.names) <= set(STATED)
    within = list(settings_within(proof))
    assert within
    for setting, least in within:
        text = re.sub(r"\w+", lambda word, values=setting: str(values.get(word[0], word[0])), proof.from_length)
        assert proof.lengths or Formula(text)(1) <= least, setting


WORDINGS = {
    "lem1": "d25afb56",
    "lem2": "503680c9",
    "lem8": "17bce8b8",
    "thm1": "de62dc4d",
    "thm1.qary": "d79ad5e9",
    "thm2": "ea12e9ba",
    "thm2.qary": "1a55d701",
    "cor1": "efad80d1",
    "thm1.family": "98ac7507",
    "thm3": "f30107a5",
    "thm3.sharp": "e6f6f0ee",
    "eq9.exact": "15e6bfb7",
    "eq9.qary": "5fe31b8e",
    "thm4": "a305cb52",
    "thm4.exact": "02a80a3e",
    "cor2": "99e486dd",
    "rem2": "5a810cd4",
    "lem3": "323b343a",
    "lem4": "9585a4d1",
    "lem5": "1f612518",
    "thm5": "c9a150da",
    "cor3": "f566b893",
    "lem6": "58873b6d",
    "lem4.repaired": "cf817d2f",
    "lem5.repaired": "de08e157",
    "thm5.code": "794adc93",
    "lem7": "fa20c827",
    "thm6.reduction": "e701fabe",
    "thm6": "d373b920",
    "rem3": "0744a03f",
    "obs2": "84ac25b2",
    "obs2.shorter": "f93565d0",
    "obs2.columns.repaired": "1646e52d",
    "lem9": "f859ed6b",
    "lem9.repaired": "7ca0dd38",
    "lem10": "c9a24990",
    "obs1": "ba1796ad",
    "obs3": "619732e0",
    "thm7": "560d55b8",
    "thm7.family": "ad444e19",
    "thm7.repaired": "ef305fe8",
    "thm8": "9e9de5f3",
}


def test_no_claim_was_reworded_since_it_was_matched_with_its_proof():
    """If this fails, read the claim against its Coq statements before you put in the new checksum."""
    claims = [find_claim(proof.claim) for proof in PROOFS]
    checksums = {claim.id: crc32(f"{claim.revision} {claim.statement}".encode()) for claim in claims}
    assert {name: f"{checksum:08x}" for name, checksum in checksums.items()} == WORDINGS


@pytest.mark.parametrize("proof", PROOFS, ids=lambda proof: f"{proof.claim}-{proof.model}")
def test_a_proof_s_scope_names_each_relation_that_its_claim_demands(proof):
    taken = [setting for setting, _ in settings_within(proof)]
    for values in product(range(1, 4), repeat=2):
        for setting in (
            {**taken[-1], "t1": values[0], "t2": values[1]},
            {**taken[-1], "m": values[0], "m2": values[1]},
        ):
            if setting.keys() == taken[-1].keys() and proof.covers(setting):
                assert (setting in taken) == eval(proof.relation or "True", {}, setting), setting
