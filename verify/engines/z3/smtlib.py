"""Properties at one length as quantifier-free SMT-LIB. The script is satisfiable exactly if the property fails.

Z3 is handed this same text, so an export is what was solved. The bits of the two words
are named x1..xn and y1..yn.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from codes.channels.channel import Channel
from codes.channels.counting import pattern_count
from codes.channels.layout import Move, layout
from verify.trusted.automata import subsets
from verify.trusted.properties import BallSize, Corrects, SameConfusion


def bit_names(word: str, n: int) -> list[str]:
    return [f"{word}{i}" for i in range(1, n + 1)]


def _join(operator: str, terms: Iterable[str]) -> str:
    """``and`` or ``or`` of any number of terms; cvc5 insists on two or more."""
    unit = "true" if operator == "and" else "false"
    kept = [term for term in dict.fromkeys(terms) if term != unit]
    return unit if not kept else kept[0] if len(kept) == 1 else f"({operator} {' '.join(kept)})"


def _values(move: Move, bits: Sequence[str], at: int) -> list[tuple[str, bool]] | None:
    """Each bit that the received symbol is tied to, and whether it equals it; None if the move runs off the word."""
    ties = [(at + k, False) for k in move.differ] + ([] if move.equal is None else [(at + move.equal, True)])
    return None if any(i >= len(bits) for i, _ in ties) else [(bits[i], same) for i, same in ties]


def _confusable(name: str, channel: Channel, n: int, lines: list[str]) -> str:
    """Unroll both words' automata along the received word. Appends definitions, and returns the term."""
    plan, x, y = layout(channel), bit_names("x", n), bit_names("y", n)
    layer, ends = {(0, 0): "true"}, []
    for at in range(max(plan.lengths(n)) + 1):
        ways: dict[tuple[int, int], list[str]] = {}
        for (a, b), reached in layer.items():
            if all(subsets.stops(plan, frozenset([state]), n - at) for state in (a, b)):
                ends.append(reached)
            for one in plan.moves[a]:
                for other in plan.moves[b]:
                    left, right = _values(one, x, at), _values(other, y, at)
                    if left is not None and right is not None:
                        ties = left + right
                        agree = (f"({'=' if s == t else 'xor'} {u} {v})" for (u, s), (v, t) in pairwise(ties))
                        ways.setdefault((one.target, other.target), []).append(_join("and", [reached, *agree]))
        layer = {(a, b): f"{name}_{at + 1}_{a}_{b}" for a, b in ways}
        lines += [f"(define-fun {layer[pair]} () Bool {_join('or', terms)})" for pair, terms in ways.items()]
    return _join("or", ends)


def _ball_differs(channel: Channel, n: int, claimed: Fraction, lines: list[str]) -> str:
    """Count received words backwards through the deterministic automaton, as bit vectors."""
    plan, x, most = layout(channel), bit_names("x", n), pattern_count(n, channel)
    if claimed.denominator != 1 or not 0 <= claimed <= most:
        return "true"
    longest = max(plan.lengths(n))
    width = most.bit_length() + 1  # a count on the way may wrap, but the total cannot
    steps: dict[subsets.Subset, list[tuple[subsets.Subset, subsets.Subset]]] = {}
    layers = [[subsets.START]]
    for _ in range(longest):
        for states in layers[-1]:
            if states not in steps:
                steps[states] = list(subsets.branches(plan, states))
        layers.append(sorted({after for states in layers[-1] for pair in steps[states] for after in pair}, key=sorted))
    later: dict[subsets.Subset, str] = {}
    for at in reversed(range(longest + 1)):
        names = {}
        for i, states in enumerate(layers[at]):
            term = f"(_ bv{int(subsets.stops(plan, states, n - at))} {width})"
            if at < longest:
                sums = [f"(bvadd {later[zero]} {later[one]})" for zero, one in steps[states]]
                for k in reversed(subsets.offsets(plan, states)):  # a bit past the end is read only by runs that fail
                    bit = x[at + k] if at + k < n else "false"
                    sums = [f"(ite {bit} {one} {zero})" for zero, one in zip(sums[::2], sums[1::2])]
                term = f"(bvadd {term} {sums[0]})"
            names[states] = f"count_{at}_{i}"
            lines.append(f"(define-fun {names[states]} () (_ BitVec {width}) {term})")
        later = names
    return f"(distinct {later[subsets.START]} (_ bv{claimed} {width}))"


def script(prop: SameConfusion | BallSize | Corrects, n: int, *, premise_only: bool = False) -> str:
    """The script for length `n`. With `premise_only`, a code's script asks only for two distinct codewords."""
    x, y = bit_names("x", n), [] if isinstance(prop, BallSize) else bit_names("y", n)
    lines = [f"(declare-const {bit} Bool)" for bit in x + y]
    if y:
        lines.append(f"(assert {_join('or', (f'(xor {a} {b})' for a, b in zip(x, y)))})")
    if isinstance(prop, SameConfusion):
        question = f"is some pair confused by just one of {prop.first} and {prop.second}"
        goal = f"(xor {_confusable('first', prop.first, n, lines)} {_confusable('second', prop.second, n, lines)})"
    elif isinstance(prop, BallSize):
        question = f"is some ball of {prop.channel} not of size {prop.formula}"
        goal = _ball_differs(prop.channel, n, prop.formula(n), lines)
    else:
        question = f"does {prop.channel} confuse two words of the code"
        lines += prop.code(n).constraint(x, y)
        goal = "true" if premise_only else _confusable("meet", prop.channel, n, lines)
    return "\n".join(
        [f"; burstcheck: at n={n}, {question}?", "(set-logic QF_BV)", *lines, f"(assert {goal})", "(check-sat)", ""]
    )
