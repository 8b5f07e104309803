"""Check a certificate that a sketch corrects a channel at every length. No search and no solver.

Every graph is rebuilt from the claim. Version 1 has cases, for a sketch whose growing terms are linear. Version 2
lists the shortest lengths, takes longer pairs off a track in stages, and has cases for any that are left.
docs/reference/sketch-proofs.md gives the argument, and docs/reference/formats.md the format.
"""

from itertools import combinations, takewhile

from codes.errors import InputError
from verify.trusted.automata.checker import Rejected, check_frame, require
from verify.trusted.automata.nfa import Automaton, TooLarge
from verify.trusted.automata.statements import digest
from verify.trusted.sketches.cases import check_cases
from verify.trusted.sketches.clocks import Clock, Coarse
from verify.trusted.sketches.definition import SketchClasses, SketchDefinition, SketchProblem
from verify.trusted.sketches.graph import build_graph
from verify.trusted.sketches.moments.reading import growing_term, read_stages
from verify.trusted.sketches.moments.stages import check_stage
from verify.trusted.sketches.moments.track import build_track, pairs_on
from verify.trusted.sketches.pairs import pair_automaton, unwatched
from verify.trusted.sketches.shares import Clocks, Shares
from verify.trusted.sketches.weights import Weights

MAGIC = "burstcheck-sketch-certificate 1"
STAGED_MAGIC = "burstcheck-sketch-certificate 2"
MAX_LISTED_WORDS = 2**12


def statement(prop: SketchProblem, least: int) -> str:
    lengths = f"n >= {least}" + (f" with {prop.sketch.where}" if prop.sketch.where else "")
    confined = f" within {prop.within} known positions" if prop.within else ""
    among = f" among words with {prop.sketch.only}" if prop.sketch.only else ""
    return f"for {lengths}, every class of {prop.sketch}{among} corrects {prop.channel.stored_name}{confined}"


def certificate_path(prop: SketchProblem, least: int) -> str:
    return f"certificates/sketch_{digest(statement(prop, least))[:16]}.txt"


def check_certificate(text: str, prop: SketchProblem, least: int) -> None:
    """Return if the certificate proves `prop` for every admitted n >= `least`; raise `Rejected` otherwise."""
    lines = text.splitlines()
    require(lines[:1] in ([MAGIC], [STAGED_MAGIC]), f"the first line must be {MAGIC!r} or {STAGED_MAGIC!r}")
    check_frame(lines, statement(prop, least), uncounted=1)
    try:
        shares = Shares(prop.sketch, least, _read_clocks(lines[2]))
        require(shares.admitted, "the statement speaks of no length")
        pairs = pair_automaton(prop, unwatched)
        if lines[0] == MAGIC:
            check_cases(lines[3:-1], build_graph(pairs, Weights(shares, shares.growing)))
        else:
            _check_in_stages(lines[3:-1], pairs, shares)
    except Coarse:
        raise Rejected("its clocks are too coarse for the terms") from None
    except (InputError, TooLarge) as error:
        raise Rejected(f"its graph cannot be built: {error}") from None


def _read_clocks(line: str) -> Clocks:
    label, *fields = line.split(" ")
    numbers = all(text.isdecimal() and len(text) < 10 for text in fields)
    require(label == "clocks" and len(fields) == 6 and numbers, "its clocks are malformed")
    return Clocks(*(Clock(int(margin), int(period)) for margin, period in zip(fields[::2], fields[1::2])))


def _check_in_stages(lines: list[str], pairs: Automaton, shares: Shares) -> None:
    staged = list(takewhile(lambda line: line.split(" ")[0] != "rest", lines))
    rest = lines[len(staged) :]
    try:
        first = int(staged[0].removeprefix("first "))
        stages = read_stages(staged[1:], shares)
        kept = [growing_term(text, shares) for text in rest[0].split()[1:]] if rest else []
        clocks = _read_clocks(rest[1]) if rest else None
    except (ValueError, LookupError) as error:
        raise Rejected(f"it is malformed: {error}") from None
    require(first >= shares.least, "its stages start before the statement does")
    for n in range(shares.least, first):
        _check_by_listing(shares.sketch, n, pairs)
    track = build_track(pairs, shares, unwatched)
    for stage in stages:
        track = check_stage(stage, track, shares, first)
    if clocks is None:
        require(not track.states, "its stages leave some pairs, and it has no cases for the rest")
    else:
        weights = Weights(Shares(shares.sketch, first, clocks), kept)
        check_cases(rest[2:], build_graph(pairs_on(track, unwatched), weights))


def _check_by_listing(sketch: SketchDefinition, n: int, pairs: Automaton) -> None:
    require(sketch.q**n <= MAX_LISTED_WORDS, f"listing n={n} passes the limit of {MAX_LISTED_WORDS} words")
    for words in SketchClasses(sketch, n).classes():
        for x, y in combinations(words, 2):
            require(not pairs.accepts(map("".join, zip(x, y))), f"{x} and {y} have one sketch and are confusable")
