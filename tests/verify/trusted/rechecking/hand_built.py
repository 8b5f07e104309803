"""Claims, results and engines built by hand, for the tests of rechecking."""

from dataclasses import replace
from pathlib import Path

from codes import Channel
from verify import BallSize, Claim, SameConfusion
from verify.trusted.automata.statements import certificate_path
from verify.trusted.check import Check
from verify.trusted.coq.proof import FormalProof, Library
from verify.trusted.rechecking.confirm import NeedsSearch
from verify.trusted.results import Result

DELETION, INSERTION, SUBSTITUTION = map(Channel.parse, ("1:0", "0:1", "1:1"))
TRUE_SIZE, FALSE_SIZE = BallSize(SUBSTITUTION, "n + 1"), BallSize(SUBSTITUTION, "n")
TRUE_EQUIVALENCE = SameConfusion(DELETION, INSERTION)
BUDGET = 7.0


def certificate(statement, method, entries):
    head = [f"burstcheck-certificate {statement.version}", f"statement {statement}", f"method {method}"]
    return {certificate_path(statement): "\n".join([*head, *entries.split(", "), f"end {entries.count(',') + 1}"])}


COUNTED = certificate(*TRUE_SIZE.statements(1), "counts", "0 0 0 0 0 0, 0 1 0 2 3 4, 0 2 1 1 1 1, 0 3 1 2 3 4")
FORWARD = certificate(TRUE_EQUIVALENCE.statements(1)[0], "offsets", "0 1 3 8, 1 1 0 1, 1 1 1 4, 1 1 2 3, 1 1 3 d")
BACKWARD = certificate(TRUE_EQUIVALENCE.statements(1)[1], "offsets", "0 1 3 8, 1 1 0 1, 1 1 1 5, 1 1 2 2, 1 1 3 b")

PROOF = FormalProof(
    library=Library("Lib", Path("proofs"), "digest"),
    names=("size",),
    claim="mine",
    model="free",
    scope={"t": "2.."},
    from_length="3",
)


def claim_of(prop, **fields):
    return Claim(**{"id": "mine", "source": "Me", "statement": "It is so.", "build": lambda model: prop, **fields})


def sized(model, t=1):
    """A `build` with a parameter, which is true at t=1."""
    return BallSize(Channel.parse(f"{t}:1", model=model), "n + 1")


def check_of(prop, n=3, engine="exhaustive", **fields):
    return Check(claim_of(prop, **fields), "free", {}, n, engine)


def result_of(check, verdict, witness=None, *, detail="", files=(), **data):
    params = {**check.setting, "n": check.n}
    return Result(check.claim.id, check.model, params, check.engine, verdict, witness, detail, data, dict(files))


def with_data(result, **data):
    return replace(result, data=result.data | data)


def wrong_ball(x):
    """A witness against `FALSE_SIZE`."""
    return FALSE_SIZE.witness(x, len(x) + 1)


def given(answer):
    if isinstance(answer, Exception):
        raise answer
    return answer


class FakeEngines:
    """Each search gives, or raises, the next of its answers. When they are used up it raises `NeedsSearch`."""

    def __init__(self, *runs, found=(), solved=(), affords=None):
        self._answers = {"run": list(runs), "finds_again": list(found), "satisfiable": list(solved)}
        self._affords = affords
        self.asked = []

    def _answer(self, search, *question):
        self.asked.append(question)
        if not self._answers[search]:
            raise NeedsSearch
        return given(self._answers[search].pop(0))

    def afford(self, form, n):
        given(self._affords)

    def run(self, check, settings):
        return self._answer("run", check, settings)

    def finds_again(self, check, witness, n, settings):
        return self._answer("finds_again", witness, n, settings)

    def satisfiable(self, script, budget):
        return self._answer("satisfiable", script, budget)
