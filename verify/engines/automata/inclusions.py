"""Search for a certificate of an inclusion, or for a shortest pair that breaks it. Nothing here is trusted."""

from collections import defaultdict

from verify.engines.automata.prover import Allowance, Finding, bit_mask, certificate_text
from verify.trusted.automata.nfa import ANY, Automaton, TooLarge
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.statements import Inclusion
from verify.trusted.automata.symbols import letters, symbol_automaton

MAX_PAIR_MOVES = 5_000_000
_PROBED_LENGTHS = 3
_PROBED_STATES = 50_000


class _Subsets:
    """The subset construction on bit masks, computed on demand."""

    def __init__(self, automaton: Automaton) -> None:
        self._moves = automaton.moves
        self._rows: dict[tuple[int, str], int] = {}
        self._known: dict[tuple[int, str], int] = {}

    def after(self, states: int, letter: str) -> int:
        if (result := self._known.get((states, letter))) is None:
            result, rest = 0, states
            while rest:
                state = rest.bit_length() - 1
                rest ^= 1 << state
                if (row := self._rows.get((state, letter))) is None:
                    moves = self._moves[state]
                    row = self._rows[state, letter] = bit_mask(moves.get(letter, ())) | bit_mask(moves.get(ANY, ()))
                result |= row
            self._known[states, letter] = result
        return result


_Entry = tuple[int, bool, int, int]
"""Length so far, whether the words differ, a state of the first automaton, a set of states of the second."""


_Parents = dict[_Entry, tuple[_Entry, str] | None]
_Minimal = dict[tuple[int, bool, int], list[int]]


def _path_to(entry: _Entry, parents: _Parents) -> list[str]:
    path = []
    while step := parents[entry]:
        entry, letter = step
        path.append(letter)
    return path[::-1]


def _invariant(minimal: _Minimal) -> list[_Entry]:
    """The entries that no other stands for."""
    kept: dict[int, list[_Entry]] = defaultdict(list)
    for (length, differ, state), sets in sorted(minimal.items(), reverse=True):
        for others in sets:
            if not any(n >= length and d >= differ and s & others == s for n, d, _, s in kept[state]):
                kept[state].append((length, differ, state, others))
    return sorted(entry for row in kept.values() for entry in row)


def _antichain(
    first: Automaton, second: Automaton, least: int, symbolic: bool, allowance: Allowance
) -> tuple[list[_Entry], list[str] | None, int]:
    """Breadth-first search that keeps, for each state of `first`, only the minimal sets of `second`.

    Returns the invariant, or else the letters of a shortest word that only `first` accepts; and the states seen.
    """
    post, accepting = _Subsets(second), bit_mask(second.accepting)
    moves = [[(letter, sorted(targets)) for letter, targets in row.items()] for row in first.moves]
    layer: list[_Entry] = [(0, not symbolic, state, bit_mask(second.initial)) for state in sorted(first.initial)]
    parents: _Parents = dict.fromkeys(layer)
    minimal: _Minimal = defaultdict(list)
    for length, differ, state, others in layer:
        minimal[length, differ, state].append(others)
    while layer:  # one length per round
        following = []
        for entry in layer:
            length, differ, state, others = entry
            if length == least and differ and state in first.accepting and not others & accepting:
                return [], _path_to(entry, parents), len(parents)
            longer = min(length + 1, least)
            for letter, targets in moves[state]:
                after = post.after(others, letter)
                differs = differ or letter[0] != letter[1]
                for target in targets:
                    sets = minimal[longer, differs, target]
                    for known in sets:
                        if known & after == known:
                            break
                    else:
                        sets[:] = [known for known in sets if known & after != after]
                        sets.append(after)
                        fresh = longer, differs, target, after
                        following.append(fresh)
                        parents[fresh] = entry, letter
                        if len(parents) % 1024 == 0:
                            allowance(len(parents))
        # Drop what a set of the same length has since made redundant. Longer ones must not, or witnesses grow.
        layer = [entry for entry in following if entry[3] in minimal[entry[:3]]]
    return _invariant(minimal), None, len(parents)


def _finishing(automaton: Automaton, most: int, allowance: Allowance) -> list[int]:
    """For each number of letters below `most`, the states that can accept after just so many."""
    states, masks = automaton.accepting, [bit_mask(automaton.accepting)]
    while len(masks) < most:
        allowance(0)
        rows = enumerate(automaton.moves)
        states = frozenset(state for state, row in rows if not all(map(states.isdisjoint, row.values())))
        masks.append(bit_mask(states))
    return masks


def _probe(
    first: Automaton, second: Automaton, least: int, alphabet: str, allowance: Allowance
) -> tuple[list[str] | None, int]:
    """Look depth first for a counterexample at each of the least few lengths, and count the states seen.

    Breadth-first search must build every prefix up to length `least` before it can see one.
    """
    lengths = range(least, least + _PROBED_LENGTHS)
    our_post, their_post = _Subsets(first), _Subsets(second)
    our_ends, their_ends = _finishing(first, lengths.stop, allowance), _finishing(second, lengths.stop, allowance)
    last_letter_first = letters(alphabet)[::-1]
    seen: set[tuple[int, bool, int, int]] = set()
    for n in lengths:
        stack: list[tuple[list[str], bool, int, int]] = [([], False, bit_mask(first.initial), bit_mask(second.initial))]
        while stack:
            path, differ, ours, theirs = stack.pop()
            left = n - len(path)
            ours &= our_ends[left]
            theirs &= their_ends[left]
            if not ours or (left, differ, ours, theirs) in seen:
                continue
            seen.add((left, differ, ours, theirs))
            if len(seen) % 256 == 0:
                allowance(len(seen))
            if not left and differ and not theirs:
                return path, len(seen)
            if len(seen) > _PROBED_STATES:
                return None, len(seen)
            if left:
                for letter in last_letter_first:
                    differs = differ or letter[0] != letter[1]
                    stack.append(
                        ([*path, letter], differs, our_post.after(ours, letter), their_post.after(theirs, letter))
                    )
    return None, len(seen)


def _proof(statement: Inclusion, method: str, invariant: list[_Entry], states: int) -> Finding:
    lines = [f"{length} {int(differ)} {state} {others:x}" for length, differ, state, others in invariant]
    return Finding(certificate_text(statement, method, lines), (), states)


def _by_offsets(statement: Inclusion, allowance: Allowance) -> Finding | None:
    first, second = offset_automaton(statement.first, allowance), offset_automaton(statement.second, allowance)
    invariant, path, states = _antichain(first, second, statement.least, False, allowance)
    return _proof(statement, "offsets", invariant, states) if path is None else None


def _by_symbols(statement: Inclusion, allowance: Allowance) -> Finding:
    first, second = symbol_automaton(statement.first, allowance), symbol_automaton(statement.second, allowance)
    path, states = _probe(first, second, statement.least, statement.first.alphabet, allowance)
    if path is None:
        invariant, path, states = _antichain(first, second, statement.least, True, allowance)
        if path is None:
            return _proof(statement, "symbols", invariant, states)
    x = "".join(letter[0] for letter in path)
    y = "".join(letter[1] for letter in path)
    return Finding(None, (x, y), states)


def too_many_symbols(statement: Inclusion) -> bool:
    """Whether a pair automaton is hopeless at this q: it holds every word by which one side can be ahead."""
    for channel in statement.first, statement.second:
        lost = sum(max(0, *(burst.t1 - burst.t2 for burst in error)) for error in channel.errors)
        gained = sum(max(0, *(burst.t2 - burst.t1 for burst in error)) for error in channel.errors)
        if channel.q > 2 and channel.q ** (max(lost, gained) + 2) > MAX_PAIR_MOVES:
            return True
    return False


def _by_two_symbols_first(statement: Inclusion, allowance: Allowance) -> Finding:
    """Free bursts confuse two words or not whatever other symbols exist, so a binary counterexample serves."""
    two = statement.first.alphabet[:2]
    binary = Inclusion(statement.first.replace(alphabet=two), statement.second.replace(alphabet=two), statement.least)
    found = _by_symbols(binary, allowance)
    if found.words and len(found.words[0]) == statement.least:
        return found
    try:
        if too_many_symbols(statement):
            raise TooLarge(found.states)
        return _by_symbols(statement, allowance)
    except TooLarge:
        if found.words:
            return found._replace(shortest=False)
        raise


def decide_inclusion(statement: Inclusion, allowance: Allowance) -> Finding:
    """Try the small offset automata where they apply, then the pair automata, which always decide."""
    if not (statement.first.unconstrained and statement.second.unconstrained):
        return _by_symbols(statement, allowance)
    if proof := _by_offsets(statement, allowance):
        return proof
    if statement.first.q == 2:
        return _by_symbols(statement, allowance)
    return _by_two_symbols_first(statement, allowance)
