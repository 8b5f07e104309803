"""Whether a stored result could be one of the check that it names. Telling that takes no replay and no search."""

import re

from codes.channels.definition import MODELS
from codes.errors import InputError, LimitError
from verify.running.settings import Undecided
from verify.trusted.automata.statements import certificate_path, version_1_path
from verify.trusted.certificates import Checker, needed_certificates
from verify.trusted.check import Check
from verify.trusted.claim import NO_MODEL, Claim, MalformedClaim
from verify.trusted.kinds.all_of import AllOf, parts_of
from verify.trusted.kinds.base import Property
from verify.trusted.results import PASSES, Json, Result
from verify.trusted.shapes import Invalid, Number, demand, same_json, validate


def place(result: Result, claim: Claim) -> Check:
    """The check that a result says it is. Raises `Invalid` if the claim has none such, or `Undecided`."""
    models = [NO_MODEL] if claim.printed is None else MODELS
    demand(result.model in models, f"{claim.id} is not checked under the model {result.model}")
    n = result.params["n"]
    every_length = isinstance(n, str) and re.fullmatch(r"all|[0-9]{1,4}\.\.", n)
    demand(every_length or type(n) is int, "its n is not a length")
    check = Check(claim, result.model, result.setting, n, result.engine)
    try:
        claim.check_values(result.setting)
        check.check_range()
    except (MalformedClaim, LimitError) as error:
        raise Undecided(f"the claim cannot be built: {error}") from None
    except InputError as error:
        raise Invalid(str(error)) from None
    return check


def witness_at(result: Result, check: Check) -> int:
    """The length of a result's witness. Raises `Invalid` unless the check covers that length."""
    at = result.data.get("n", check.n)
    if isinstance(check.n, str):
        validate({"n": at}, {"n": Number(check.length)})
    else:
        demand(type(at) is int and at == check.n, "its witness is of another length than the result")
    return at


def _check_strength(result: Result, check: Check) -> None:
    """Raise `Invalid` if a pass says more than a check of its kind can."""
    if result.verdict == "proved":
        demand(result.engine == "automata", "a check of one length proves nothing")
    has_parts = any(isinstance(form, AllOf) for form in check.forms)  # a part may go to another engine
    if result.verdict == "holds" and not has_parts:
        demand(result.engine in ("exhaustive", "z3"), f"the {result.engine} engine never finds that a length holds")
    demand(result.data.get("unchecked", "") == check.unchecked, "it hides the part that is not checked")


def check_form(result: Result, check: Check) -> None:
    """Raise `Invalid` if the witness or a certificate belongs to another statement than the check's."""
    if result.verdict != "measured":
        demand((result.witness is not None) == (result.verdict == "refuted"), "only a refutation has a witness")
    if result.verdict not in ("vacuous", "unknown"):
        demand((result.verdict == "measured") == check.claim.measurement, "only a measurement is measured")
    if result.verdict in PASSES:
        _check_strength(result, check)
    if check.engine == "automata" and result.verdict in ("proved", "refuted"):
        least = result.data.get("least_n")
        demand(type(least) is int and least == check.length, "its least n belongs to another statement")
    if result.witness is not None:
        if check.engine == "automata":
            demand("shortest" in result.data, "it does not say whether its witness is the shortest")
        at = witness_at(result, check)
        problems = [misfit(result.witness, at, form) for form in check.forms]
        demand(not all(problems), f"the witness does not replay: {'; or '.join(map(str, problems))}")
    if certificates := stored_certificates(result, check):
        demand(certificates.keys() <= checkers(check).keys(), "its certificates belong to another statement")
    demand(result.scope is None or same_json(result.scope, check.scope(result)), "its scope is not that of its check")


def checkers(check: Check) -> dict[str, Checker]:
    """The checker of each certificate that a result of this check may hold, by its path."""
    return {
        path: checker
        for part in parts_of(check.forms)
        for path, checker in needed_certificates(part, check.length).items()
    }


def stored_certificates(result: Result, check: Check) -> dict[str, str]:
    """The texts of a result's certificates, each under the path that this release would give it."""
    texts = {path: text for path, text in result.files.items() if path.startswith("certificates/")}
    if not texts:
        return {}
    statements = [statement for part in parts_of(check.forms) for statement in part.statements(check.length)]
    renamed = {version_1_path(statement): certificate_path(statement) for statement in statements}
    certificates = {renamed.get(path, path): text for path, text in texts.items()}
    demand(len(certificates) == len(texts), "it has two certificates for one statement")
    return certificates


def misfit(witness: Json, n: int, prop: Property) -> str | None:
    """Why the witness has not the shape of one against `prop`; None if it has."""
    try:
        validate(witness, prop.witness_shape(witness, n))
    except Invalid as problem:
        return str(problem)
    return None
