"""Properties at one length as quantifier-free SMT-LIB. The script is satisfiable exactly if the property fails.

Z3 is handed this same text, so an export is what was solved. The symbols of the two words are named
x1..xn and y1..yn. Over two symbols they are Booleans; over more, bit vectors that hold an index into the alphabet.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from codes.channels.automaton import Layout, Move, Need, layout
from codes.channels.definition import Channel


def bit_names(word: str, n: int) -> list[str]:
    return [f"{word}{i}" for i in range(1, n + 1)]


def symbol_width(q: int) -> int:
    return (q - 1).bit_length()


def join(operator: str, terms: Iterable[str]) -> str:
    """``and`` or ``or`` of any number of terms; cvc5 insists on two or more."""
    unit = "true" if operator == "and" else "false"
    kept = [term for term in dict.fromkeys(terms) if term != unit]
    if not kept:
        return unit
    return kept[0] if len(kept) == 1 else f"({operator} {' '.join(kept)})"


def _constant(index: int, q: int) -> str:
    if q == 2:
        return "true" if index else "false"
    return f"(_ bv{index} {symbol_width(q)})"


def is_symbol(name: str, index: int, q: int) -> str:
    """The term that says that the symbol called `name` is number `index` of the alphabet."""
    if q == 2:
        return name if index else f"(not {name})"
    return f"(= {name} {_constant(index, q)})"


def is_among(names: Sequence[str], words: Iterable[str], alphabet: str) -> str:
    """The term that says that the symbols called `names` spell one of `words`."""

    def spells(word: str) -> str:
        return join("and", (is_symbol(name, alphabet.index(s), len(alphabet)) for name, s in zip(names, word)))

    return join("or", map(spells, sorted(words)))


def is_met(need: Need, names: Sequence[str], at: int, alphabet: str) -> str:
    start = at + need.offset
    if start + need.width > len(names):
        return "false"
    return is_among(names[start : start + need.width], need.words, alphabet)


def can_stop(plan: Layout, states: Iterable[int], names: Sequence[str], at: int, alphabet: str) -> str:
    """The term that says that, in one of `states`, the received word may end after `at` symbols."""
    endings = [end for state in sorted(states) for end in plan.endings[state] if end.shift == len(names) - at]
    if any(not end.needs for end in endings):
        return "true"
    return join("or", (join("and", (is_met(need, names, at, alphabet) for need in end.needs)) for end in endings))


_Tie = tuple[str, bool]
"""A term, and whether the received symbol equals it or differs from it."""


def _demands(move: Move, names: Sequence[str], at: int, alphabet: str) -> tuple[list[_Tie], list[str]] | None:
    """What the move asks of the received symbol, and of the word alone; None if it runs off the word."""
    if any(at + offset >= len(names) for offset in move.reads):
        return None
    ties = [(names[at + offset], False) for offset in move.differ]
    ties += [(names[at + offset], True) for offset in move.same]
    if move.symbol is not None:
        ties.append((_constant(alphabet.index(move.symbol), len(alphabet)), True))
    return ties, [is_met(need, names, at, alphabet) for need in move.needs]


def _some_symbol(ties: Sequence[_Tie], q: int) -> list[str]:
    """Terms that all hold exactly if some symbol keeps every tie."""
    if q == 2:
        return [f"({'=' if s == t else 'xor'} {u} {v})" for (u, s), (v, t) in pairwise(ties)]
    equal = [term for term, same in ties if same]
    unlike = [term for term, same in ties if not same]
    if equal:
        return [f"(= {equal[0]} {term})" for term in equal[1:]] + [f"(distinct {equal[0]} {term})" for term in unlike]
    if len(unlike) < q:
        return []
    unused = (join("and", (f"(not {is_symbol(term, index, q)})" for term in unlike)) for index in range(q))
    return [join("or", unused)]


def confusable(name: str, channel: Channel, n: int, lines: list[str]) -> str:
    """Unroll both words' automata along the received word. Appends definitions, and returns the term."""
    plan, alphabet = layout(channel), channel.alphabet
    x, y = bit_names("x", n), bit_names("y", n)

    def open_moves(state: int, names: Sequence[str], at: int) -> list[tuple[int, list[_Tie], list[str]]]:
        demands = [(move.target, _demands(move, names, at, alphabet)) for move in plan.moves[state]]
        return [(target, *asked) for target, asked in demands if asked is not None]

    layer, ends = {(0, 0): "true"}, []
    for at in range(max(plan.lengths(n), default=-1) + 1):
        from_x = {a: open_moves(a, x, at) for a in {a for a, _ in layer}}
        from_y = {b: open_moves(b, y, at) for b in {b for _, b in layer}}
        ways: dict[tuple[int, int], list[str]] = {}
        for (a, b), reached in layer.items():
            stops = [can_stop(plan, [a], x, at, alphabet), can_stop(plan, [b], y, at, alphabet)]
            if "false" not in stops:
                ends.append(join("and", [reached, *stops]))
            for x_target, x_ties, x_needs in from_x[a]:
                for y_target, y_ties, y_needs in from_y[b]:
                    terms = [reached, *_some_symbol(x_ties + y_ties, channel.q), *x_needs, *y_needs]
                    ways.setdefault((x_target, y_target), []).append(join("and", terms))
        layer = {(a, b): f"{name}_{at + 1}_{a}_{b}" for a, b in ways}
        lines += [f"(define-fun {layer[pair]} () Bool {join('or', terms)})" for pair, terms in ways.items()]
    return join("or", ends)


def declare_word(name: str, n: int, q: int = 2) -> list[str]:
    names, width = bit_names(name, n), symbol_width(q)
    if q == 2:
        return [f"(declare-const {bit} Bool)" for bit in names]
    lines = [f"(declare-const {symbol} (_ BitVec {width}))" for symbol in names]
    if q < 2**width:
        lines += [f"(assert (bvule {symbol} {_constant(q - 1, q)}))" for symbol in names]
    return lines


def declare_pair(n: int, q: int = 2) -> list[str]:
    """Two distinct words, x and y."""
    unequal = "xor" if q == 2 else "distinct"
    differences = (f"({unequal} {a} {b})" for a, b in zip(bit_names("x", n), bit_names("y", n)))
    return [*declare_word("x", n, q), *declare_word("y", n, q), f"(assert {join('or', differences)})"]


def script(n: int, question: str, lines: Sequence[str], goal: str) -> str:
    """A whole script: the question as a comment, the definitions, and the goal."""
    heading = f"; burstcheck: at n={n}, {question}?"
    return "\n".join([heading, "(set-logic QF_BV)", *lines, f"(assert {goal})", "(check-sat)", ""])
