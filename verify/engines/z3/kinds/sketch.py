"""Ask for a received word, and for more words of one class behind it than the claim allows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise, product

from codes.channels.bursts import Error
from codes.channels.channel import without
from codes.channels.definition import Burst, Channel, ball, replacements
from codes.errors import LimitError
from verify.engines import sketching
from verify.engines.registry import Method, load_engine
from verify.engines.sketching import Sketched
from verify.engines.z3 import smtlib
from verify.engines.z3.sketch_terms import Terms, Vector
from verify.engines.z3.solving import MAX_DEFINITIONS, MAX_N, solve
from verify.families.arrays import Span, greatest_magnitude
from verify.families.sketch_code import SketchCode
from verify.running.settings import Settings
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Json, Outcome
from verify.trusted.sketches.terms import Function, Term

MAX_BITS = 1024


_Progress = tuple[int, int, tuple[Error, ...]]
"""The symbols read, the symbols written, and the errors still to come."""
_all, _any = partial(smtlib.join, "and"), partial(smtlib.join, "or")


def _numbers(word: Sequence[str], q: int, lines: list[str]) -> list[Vector]:
    """The symbols as signed numbers."""
    numbers = [Vector(f"number_{symbol}", Span(0, q - 1)) for symbol in word]
    for symbol, number in zip(word, numbers):
        body = f"(ite {symbol} #b01 #b00)" if q == 2 else f"(concat #b0 {symbol})"
        lines.append(f"(define-fun {number.name} () (_ BitVec {smtlib.symbol_width(q) + 1}) {body})")
    return numbers


def _permits(burst: Burst, deleted: Sequence[str], inserted: Sequence[str], channel: Channel) -> list[str]:
    if burst.rule is not None:
        ways = []
        for old in map("".join, product(channel.alphabet, repeat=burst.t1)):
            written = smtlib.is_among(inserted, replacements(burst, old, channel), channel.alphabet)
            ways.append(_all([smtlib.is_among(deleted, [old], channel.alphabet), written]))
        return [_any(ways)]
    ends = {"free": [], "leading": [0], "strict": [0, -1]}[channel.model] if deleted and inserted else []
    return [f"(distinct {deleted[end]} {inserted[end]})" for end in ends]


def _in_window(read: int, burst: Burst, within: int | None) -> list[str]:
    """That a burst after `read` symbols lies in the window, which starts after `skipped` symbols."""
    if within is None:
        return []
    earliest = max(read + burst.t1 - within, 0)
    return [f"(bvule (_ bv{earliest} 16) skipped)", f"(bvule skipped (_ bv{read} 16))"]


def _reaches(prop: Sketched, word: list[str], received: list[str], lines: list[str]) -> dict[int, str]:
    """For each length, whether the channel can turn `word` into that much of `received`."""
    channel, n = prop.channel, len(word)

    def moves(read: int, written: int, errors: tuple[Error, ...]) -> Iterator[tuple[_Progress, list[str]]]:
        if read < n and written < len(received):
            yield (read + 1, written + 1, errors), [f"(= {word[read]} {received[written]})"]
        for error, others in without(errors):
            for burst in error:
                deleted, inserted = word[read : read + burst.t1], received[written : written + burst.t2]
                if (len(deleted), len(inserted)) == (burst.t1, burst.t2):
                    needs = _permits(burst, deleted, inserted, channel) + _in_window(read, burst, prop.within)
                    yield (read + burst.t1, written + burst.t2, others), needs

    ways: list[dict[_Progress, list[str]]] = [defaultdict(list) for _ in range(n + 1)]
    ways[0][0, 0, channel.errors].append("true")
    ends = defaultdict(list)
    for read, waiting in product(range(n + 1), reversed(range(len(channel.errors) + 1))):
        for state in [state for state in ways[read] if len(state[2]) == waiting]:
            name = f"reach_{len(lines)}"
            lines.append(f"(define-fun {name} () Bool {_any(ways[read][state])})")
            if read == n and (channel.up_to or not waiting):
                ends[state[1]].append(name)
            for target, needs in moves(*state):
                ways[target[0]][target].append(_all([name, *needs]))
    return {length: _any(names) for length, names in ends.items()}


def _earlier(x: list[Vector], y: list[Vector], lines: list[str]) -> str:
    name = "false"
    for a, b in reversed(list(zip(x, y))):
        later, name = name, f"earlier_{len(lines)}"
        lines.append(f"(define-fun {name} () Bool (ite (= {a.name} {b.name}) {later} (bvult {a.name} {b.name})))")
    return name


def _witness(prop: Sketched, *words: str) -> Json | None:
    if isinstance(prop, SketchCorrects):
        return sketching.confused_pair(prop, *words)
    return prop.witness(words, min(set.intersection(*(ball(word, prop.channel) for word in words))))


def obstacle(prop: Sketched) -> str | None:
    functions = [part for part in prop.sketch.parts if isinstance(part, Function)]
    if functions:
        return f"{functions[0]} is a Python function, not a term"
    return "a modulus depends on the word" if any(term.modulus_varies for term in prop.sketch.written) else None


def check_limits(prop: Sketched, n: int) -> None:
    if n > MAX_N:
        raise LimitError(f"the z3 engine takes n up to {MAX_N}, got {n}; use --engine fuzz or --n all")
    if not prop.admits(n):
        return
    channel = prop.channel
    progress = {part for bursts in channel.lists() for k in range(len(bursts) + 1) for part in combinations(bursts, k)}
    moves = sum(1 if burst.rule is None else channel.q**burst.t1 for burst in channel.alternatives)
    size = (prop.most + 1) * (SketchCode(prop.sketch, n).steps() + n * len(progress) * moves)
    if size > MAX_DEFINITIONS or channel.longest > MAX_N:
        raise LimitError(f"this sketch at n={n} passes the z3 limit of {MAX_DEFINITIONS} terms; use --engine fuzz")
    blank = channel.alphabet[0] * n
    prop.sketch.includes(blank)  # these two name a term that has no value at this length
    prop.sketch.of(blank)
    for term in prop.sketch.parts:
        if isinstance(term, Term) and greatest_magnitude(term.value, n, channel.q).bit_length() > MAX_BITS:
            raise LimitError(f"{term.text!r} at n={n} passes the z3 limit of {MAX_BITS} bits; use --engine fuzz")


def decide(prop: Sketched, n: int, settings: Settings) -> Outcome:
    if outcome := sketching.excluded(prop, n):
        return outcome
    channel, sketch = prop.channel, prop.sketch
    question = f"do {prop.most + 1} words with the same {sketch} reach one word under {channel.stored_name}"
    lines: list[str] = []
    names = [f"w{number}_" for number in range(1, prop.most + 2)]
    for name in names:
        lines += smtlib.declare_word(name, n, channel.q)
    words = [_numbers(smtlib.bit_names(name, n), channel.q, lines) for name in names]
    terms = Terms(n, channel.q, lines)
    needs = [_earlier(x, y, lines) for x, y in pairwise(words)]
    if isinstance(sketch.only, Term):
        needs += [terms.holds(sketch.only, word) for word in words]
    enough_words = smtlib.script(n, question, lines, _all(needs))

    needs += [terms.agree(term, x, y) for term in sketch.written for x, y in pairwise(words)]
    if prop.within is not None:
        lines.append("(declare-const skipped (_ BitVec 16))")
        needs.append(f"(bvule skipped (_ bv{n - prop.within} 16))")
    longest = max(channel.received_lengths(n))
    lines += smtlib.declare_word("z", longest, channel.q)
    reached = [_reaches(prop, smtlib.bit_names(name, n), smtlib.bit_names("z", longest), lines) for name in names]
    needs.append(_any([_all([ends[length] for ends in reached]) for length in reached[0]]))
    outcome = solve(
        prop,
        smtlib.script(n, question, lines, _all(needs)),
        settings,
        words=names,
        n=n,
        alphabet=channel.alphabet,
        witness=partial(_witness, prop),
        premises=enough_words,
    )
    if outcome.verdict == "unknown" and load_engine("automata").supports(prop):
        outcome.detail += ", or try --n all"
    return sketching.with_redundancy_bound(outcome, sketch, n)


_METHOD: Method[Sketched] = Method(decide=decide, obstacle=obstacle, check_limits=check_limits)
METHODS = {SketchCorrects: _METHOD, SketchLists: _METHOD}
