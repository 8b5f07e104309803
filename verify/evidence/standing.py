"""Where a stored result stands against today's claims, as far as that can be told with no search."""

import re
from collections.abc import Callable, Sequence
from os import PathLike

from codes.channels.definition import MODELS
from codes.errors import InputError
from verify.checking.formal import COQ, check_formal_form
from verify.checking.tasks import Task
from verify.evidence.documents import Altered
from verify.evidence.store import Evidence, read_evidence
from verify.evidence.wording import live_claim, same_meaning
from verify.papers.catalogue import RETIRED
from verify.trusted.automata.statements import certificate_path, version_1_path
from verify.trusted.certificates import needed_certificates
from verify.trusted.claim import NO_MODEL, Claim
from verify.trusted.kinds.all_of import PART, AllOf, Unlabelled
from verify.trusted.kinds.base import Property
from verify.trusted.results import PASSES, Json, Result
from verify.trusted.shapes import Invalid, Number, demand, validate


def is_retired(name: str) -> bool:
    """Whether an earlier release had a claim of this id, and this one has none."""
    return name in RETIRED


def is_superseded(wording: Json, result: Result, claim: Claim) -> bool:
    """Whether the result is about something else than the claim asserts today."""
    if not same_meaning(wording, claim.to_json()):
        return True
    names_parts = PART in (result.witness or {}) or "parts" in result.data
    if names_parts or result.engine == COQ or result.verdict in ("vacuous", "unknown"):
        return False
    try:  # an earlier release checked only one part of a tuple
        return isinstance(place(result, claim).forms[0], Unlabelled)
    except Invalid:
        return False


def place(result: Result, claim: Claim) -> Task:
    """The check that a result says it is. Raises `Invalid` if the claim has no such check."""
    models = [NO_MODEL] if claim.printed is None else MODELS
    demand(result.model in models, f"{claim.id} is not checked under the model {result.model}")
    n = result.params["n"]
    every_length = isinstance(n, str) and re.fullmatch(r"all|[0-9]{1,4}\.\.", n)
    demand(every_length or type(n) is int, "its n is not a length")
    task = Task(claim, result.model, result.setting, n, result.engine)
    try:
        claim.check_values(result.setting)
        task.check_range()
    except InputError as error:
        raise Invalid(str(error)) from None
    return task


def witness_at(result: Result, task: Task) -> int:
    """The length of a result's witness. Raises `Invalid` unless the check covers that length."""
    at = result.data.get("n", task.n)
    if isinstance(task.n, str):
        validate({"n": at}, {"n": Number(task.length)})
    else:
        demand(type(at) is int and at == task.n, "its witness is of another length than the result")
    return at


def parts_of(prop: Property) -> Sequence[Property]:
    return prop.parts if isinstance(prop, AllOf) else [prop]


def _check_strength(result: Result, task: Task) -> None:
    """Raise `Invalid` if a pass says more than a check of its kind can."""
    if result.verdict == "proved":
        demand(result.engine == "automata", "a check of one length proves nothing")
    has_parts = any(isinstance(form, AllOf) for form in task.forms)  # a part may go to another engine
    if result.verdict == "holds" and not has_parts:
        demand(result.engine in ("exhaustive", "z3"), f"the {result.engine} engine never finds that a length holds")
    claim = task.claim
    if claim.unchecked and claim.unchecked_where(task.model, task.setting):
        demand(f"not checked: {claim.unchecked}" in result.detail, "it hides the part that is not checked")


def check_form(result: Result, task: Task) -> None:
    """Raise `Invalid` if the witness or a certificate belongs to another statement than the task's."""
    if result.verdict != "measured":
        demand((result.witness is not None) == (result.verdict == "refuted"), "only a refutation has a witness")
    if result.verdict not in ("vacuous", "unknown"):
        demand((result.verdict == "measured") == task.claim.measurement, "only a measurement is measured")
    if result.verdict in PASSES:
        _check_strength(result, task)
    if result.witness is not None:
        at = witness_at(result, task)
        problems = [_misfit(result.witness, at, form) for form in task.forms]
        demand(not all(problems), f"the witness does not replay: {'; or '.join(map(str, problems))}")
    if certificates := stored_certificates(result, task):
        demand(certificates.keys() <= checkers(task).keys(), "its certificates belong to another statement")


def _all_parts(task: Task) -> list[Property]:
    return [part for form in task.forms for part in parts_of(form)]


def checkers(task: Task) -> dict[str, Callable[[str], None]]:
    """The checker of each certificate that a result of this task may hold, by its path."""
    return {path: check for part in _all_parts(task) for path, check in needed_certificates(part, task.length).items()}


def stored_certificates(result: Result, task: Task) -> dict[str, str]:
    """The texts of a result's certificates, each under the path that this release would give it."""
    texts = {path: text for path, text in result.files.items() if path.startswith("certificates/")}
    if not texts:
        return {}
    statements = [statement for part in _all_parts(task) for statement in part.statements(task.length)]
    renamed = {version_1_path(statement): certificate_path(statement) for statement in statements}
    certificates = {renamed.get(path, path): text for path, text in texts.items()}
    demand(len(certificates) == len(texts), "it has two certificates for one statement")
    return certificates


def _misfit(witness: Json, n: int, prop: Property) -> str | None:
    try:
        validate(witness, prop.witness_shape(witness, n))
    except Invalid as problem:
        return str(problem)
    return None


def read_current(folder: str | PathLike[str], claims: Sequence[Claim] = ()) -> Evidence:
    """Load a folder for showing: each claim as it is worded today, with only the results that are about it.

    `claims` are any that are not built in. One that is not given keeps its stored wording.
    Raises `Altered` if a result is filed under another statement than that of its witness or certificates.
    """
    stored = read_evidence(folder)
    current, wordings = Evidence([], []), {}
    live = {wording["id"]: live_claim(wording["id"], claims) for wording in stored.wordings}
    for wording, result in stored.worded_results:
        claim = live[result.claim]
        if claim is None:
            superseded = is_retired(result.claim) or wording not in stored.claims
        else:
            superseded = is_superseded(wording, result, claim)
        if superseded:
            current.superseded.append((wording, result))
            continue
        try:
            if claim is not None and result.engine == COQ:
                check_formal_form(result, claim)
            elif claim is not None:
                check_form(result, place(result, claim))
        except Invalid as problem:
            raise Altered(f"{folder}: {result.label} cannot be shown, as {problem}") from None
        wordings[result.claim] = wording if claim is None else claim.to_json()
        current.results.append(result)
    current.claims = list(wordings.values())
    return current
