"""A formal proof stands if each of its statements compiles and assumes nothing."""

from verify.engines.registry import Method
from verify.running.settings import Settings, ToolProblem, Undecided
from verify.trusted.coq.proof import FormalProof, Refused
from verify.trusted.coq.workspace import open_workspace, require_coq
from verify.trusted.results import Outcome, tool_failure


def decide(proof: FormalProof, n: int, settings: Settings) -> Outcome:
    require_coq()
    try:
        open_workspace(proof.library).check(proof.names, settings)
    except Refused as error:
        return Outcome("unknown", f"refused: {error}", data={"refused": True})
    except ToolProblem as problem:
        return tool_failure(problem)
    except Undecided as reason:
        return Outcome("unknown", str(reason))
    return proof.proved()


METHODS = {FormalProof: Method(decide=decide)}
