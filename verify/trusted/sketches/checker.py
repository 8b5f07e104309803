"""Check a certificate that a sketch corrects a channel at every length. No search and no solver.

The graph and its targets are rebuilt from the claim.
docs/reference/sketches.md gives the argument, and docs/reference/formats.md the format.
"""

import hashlib

from codes.errors import InputError
from verify.trusted.automata.checker import Rejected, require
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.sketches.cases import check_cases
from verify.trusted.sketches.clocks import Clock, Coarse
from verify.trusted.sketches.definition import SketchProblem
from verify.trusted.sketches.graph import build_graph
from verify.trusted.sketches.pairs import pair_automaton
from verify.trusted.sketches.shares import Clocks, Shares
from verify.trusted.sketches.weights import Weights

MAGIC = "burstcheck-sketch-certificate 1"


def statement(prop: SketchProblem, least: int) -> str:
    lengths = f"n >= {least}" + (f" with {prop.sketch.where}" if prop.sketch.where else "")
    confined = f" within {prop.within} known positions" if prop.within else ""
    among = f" among words with {prop.sketch.only}" if prop.sketch.only else ""
    return f"for {lengths}, every class of {prop.sketch}{among} corrects {prop.channel.stored_name}{confined}"


def certificate_path(prop: SketchProblem, least: int) -> str:
    return f"certificates/sketch_{hashlib.sha256(statement(prop, least).encode()).hexdigest()[:16]}.txt"


def check_certificate(text: str, prop: SketchProblem, least: int) -> None:
    """Return if the certificate proves `prop` for every admitted n >= `least`; raise `Rejected` otherwise."""
    try:
        shares = Shares(prop.sketch, least, _read_heading(text, prop, least))
        require(shares.admitted, "the statement speaks of no length")
        graph = build_graph(pair_automaton(prop, lambda states: None), Weights(shares, shares.growing))
    except Coarse:
        raise Rejected("its clocks are too coarse for the terms") from None
    except (InputError, TooLarge) as error:
        raise Rejected(f"its graph cannot be built: {error}") from None
    check_cases(text, graph)


def _read_heading(text: str, prop: SketchProblem, least: int) -> Clocks:
    lines = text.splitlines()
    require(lines[:1] == [MAGIC], f"the first line must be {MAGIC!r}")
    wanted = statement(prop, least)
    require(lines[1:2] == [f"statement {wanted}"], f"it is not a certificate for: {wanted}")
    require(len(lines) > 3 and lines[-1] == f"end {len(lines) - 4}", "it is cut short, or lines were added or removed")
    label, *fields = lines[2].split(" ")
    numbers = all(text.isdecimal() and len(text) < 10 for text in fields)
    require(label == "clocks" and len(fields) == 6 and numbers, "its clocks are malformed")
    return Clocks(*(Clock(int(margin), int(period)) for margin, period in zip(fields[::2], fields[1::2])))
