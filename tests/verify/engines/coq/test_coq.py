"""The engine on small libraries of its own, most of them wrong in one way."""

from hashlib import sha256

import pytest
from needs_coq import needs_coq

from codes.errors import InputError
from verify.engines.registry import load_engine
from verify.running.settings import Settings
from verify.trusted.coq.proof import FormalProof, Library
from verify.trusted.coq.workspace import Workspace, open_workspace

STATEMENTS = "Definition add_zero : Prop := forall n : nat, n + 0 = n.\n"
LEMMA = "Lemma step : forall n, n + 0 = n.\nProof. induction n; simpl; congruence. Qed.\n"
THEOREM = "From Toy Require Import Statements Lemmas.\nTheorem add_zero_proved : add_zero.\nProof. exact step. Qed.\n"


def toy(folder, **changed):
    for module, text in {"Statements": STATEMENTS, "Lemmas": LEMMA, "Main": THEOREM, **changed}.items():
        (folder / f"{module}.v").write_text(text)
    library = Library("Toy", folder, sha256(STATEMENTS.encode()).hexdigest())
    scope = {"t1": "all", "t2": "2..", "m": 2, "k": "1..2"}
    return FormalProof(library=library, names=("add_zero",), claim="toy", model="free", scope=scope, from_length="1")


def decide(proof, **settings):
    return load_engine("coq").method(proof).decide(proof, 1, Settings(**settings))


@needs_coq
def test_only_what_is_needed_is_compiled_once_and_elsewhere(tmp_path, monkeypatch):
    proof = toy(tmp_path, Unused="This is not Coq.")
    assert decide(proof).verdict == "proved"
    assert open_workspace(proof.library).compiled == {"Statements", "Lemmas", "Main"}
    assert {path.suffix for path in tmp_path.iterdir()} == {".v"}
    monkeypatch.setattr(Workspace, "compile", lambda *args: pytest.fail("compiled again"))
    assert decide(proof).verdict == "proved"


WRONG = {
    "admitted lemma": (
        {"Lemmas": "Lemma step : forall n, n + 0 = n.\nAdmitted.\n"},
        "assumptions: Axioms: Lemmas.step",
    ),
    "axiom": ({"Lemmas": "Axiom step : forall n, n + 0 = n.\n"}, "rests on assumptions"),
    "axiom in a sealed module": (
        {
            "Lemmas": "Module Type S. Parameter step : forall n, n + 0 = n. End S.\n"
            "Module M : S. Axiom a : False. Definition step n : n + 0 = n := match a with end. End M.\nExport M.\n"
        },
        "rests on assumptions",
    ),
    "unguarded recursion": (
        {"Lemmas": "Unset Guard Checking.\nFixpoint step (n : nat) : n + 0 = n := step n.\n"},
        "assumed to be guarded",
    ),
    "negative type": (
        {
            "Lemmas": "Unset Positivity Checking.\nInductive bad := wrap : (bad -> False) -> bad.\n"
            "Lemma no (b : bad) : False.\nProof. exact (match b with wrap f => f b end). Qed.\n"
            "Lemma step n : n + 0 = n.\nProof. exact (match no (wrap no) return _ with end). Qed.\n"
        },
        "assumed to be positive",
    ),
    "type in type": ({"Lemmas": "Unset Universe Checking.\n" + LEMMA}, "unsafe hierarchy"),
    "forged answer": (
        {"Lemmas": 'Axiom step : forall n, n + 0 = n.\nGoal True. idtac "Closed under the global context". Abort.\n'},
        "rests on assumptions",
    ),
    "altered statement": (
        {"Statements": "Definition add_zero : Prop := True.\n", "Main": THEOREM.replace("exact step", "exact I")},
        "does not match its digest",
    ),
    "weaker theorem": ({"Main": "Theorem add_zero_proved : 0 + 0 = 0.\nProof. auto. Qed.\n"}, "does not prove"),
    "added premise": (
        {"Main": THEOREM.replace(": add_zero.", ": False -> add_zero.").replace("exact step", "intros []")},
        "does not prove",
    ),
    "shadowed statement": (
        {
            "Main": "Module Toy. Module Statements. Definition add_zero := True. End Statements. End Toy.\n"
            "Theorem add_zero_proved : Toy.Statements.add_zero.\nProof. exact I. Qed.\n"
        },
        "does not prove",
    ),
    "broken proof": ({"Lemmas": LEMMA.replace("induction n; simpl; congruence", "idtac")}, "Lemmas.v does not compile"),
    "no theorem": ({"Main": ""}, "no file has the theorem add_zero_proved"),
    "circular files": ({"Lemmas": "From Toy Require Import Main.\n" + LEMMA}, "require each other"),
}


@needs_coq
@pytest.mark.parametrize("fault", WRONG)
def test_a_wrong_library_is_refused(tmp_path, fault):
    changed, reason = WRONG[fault]
    outcome = decide(toy(tmp_path, **changed))
    only_fails_to_compile = reason in ("does not prove", "Lemmas.v does not compile")
    data = {"tool_failed": outcome.detail} if only_fails_to_compile else {"refused": True}
    assert (outcome.verdict, outcome.data) == ("unknown", data)
    assert reason in outcome.detail
    assert "\n" not in outcome.detail


@needs_coq
def test_a_change_after_a_check_is_seen(tmp_path):
    assert decide(toy(tmp_path)).verdict == "proved"
    assert decide(toy(tmp_path, **WRONG["admitted lemma"][0])).verdict == "unknown"


@needs_coq
def test_a_spent_budget_is_no_refusal(tmp_path):
    outcome = decide(toy(tmp_path, Lemmas=LEMMA + "Goal True. do 1000000 (do 1000000 idtac). Abort.\n"), budget=0.5)
    assert (outcome.verdict, outcome.data) == ("unknown", {})
    assert "--budget" in outcome.detail


def test_without_coq_it_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="apt-get install coq"):
        decide(toy(tmp_path))


def test_a_scope_covers_what_it_names_and_no_more(tmp_path):
    proof = toy(tmp_path)
    assert proof.covers({"t1": 0, "t2": 2, "m": 2, "k": 2})
    for outside in {"t2": 1}, {"t2": "all"}, {"m": 3}, {"k": 3}, {"q": 4}:
        assert not proof.covers(outside)
