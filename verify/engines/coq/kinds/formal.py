"""A formal proof stands if each of its statements compiles and assumes nothing."""

from subprocess import TimeoutExpired

from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.coq.proof import FormalProof, Refused
from verify.trusted.coq.workspace import open_workspace, require_coq
from verify.trusted.results import Outcome


def decide(proof: FormalProof, n: int, settings: Settings) -> Outcome:
    require_coq()
    try:
        open_workspace(proof.library).check(proof.names, settings)
    except Refused as error:
        return Outcome("unknown", f"refused: {error}", data={"refused": True})
    except TimeoutExpired:
        return Outcome("unknown", f"Coq took more than {settings.budget:g} s over one file; raise --budget")
    return proof.proved()


METHODS = {FormalProof: Method(decide=decide)}
