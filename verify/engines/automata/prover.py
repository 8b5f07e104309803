"""Search for certificates and for shortest counterexamples. Nothing here is trusted."""

import time
from collections import defaultdict, deque
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import psutil

from codes.channels.alignment import ball_size
from codes.channels.channel import net_loss
from codes.channels.layout import layout
from verify.trusted.automata import subsets
from verify.trusted.automata.checker import MAGIC, Count, Inclusion
from verify.trusted.automata.nfa import ANY, Automaton, TooLarge
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.symbols import symbol_automaton

MAX_MEMORY = 2 * 2**30
_PROBED_LENGTHS, _PROBED_STATES = 3, 50_000


class Budget:
    """Stops a search by raising `TooLarge` when its time or memory is spent, or `most_states` is passed."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.most_states: int | None = None
        self._deadline = time.monotonic() + seconds
        self._process = psutil.Process()
        self._ceiling = self._process.memory_info().rss + min(MAX_MEMORY, psutil.virtual_memory().available // 2)

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self._deadline

    def __call__(self, states: int) -> None:
        too_many = self.most_states is not None and states > self.most_states
        if too_many or self.out_of_time or self._process.memory_info().rss > self._ceiling:
            raise TooLarge(states)


class Finding(NamedTuple):
    """A certificate, or else the words of a shortest counterexample."""

    certificate: str | None
    words: tuple[str, ...]
    states: int


def _certificate(statement: Inclusion | Count, method: str, lines: list[str]) -> str:
    return "\n".join([MAGIC, f"statement {statement}", f"method {method}", *lines, f"end {len(lines)}", ""])


def _mask(states: Iterable[int]) -> int:
    bits = bytearray()
    for state in states:
        bits.extend(bytes(max((state >> 3) + 1 - len(bits), 0)))
        bits[state >> 3] |= 1 << (state & 7)
    return int.from_bytes(bits, "little")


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
                    row = self._rows[state, letter] = _mask(moves.get(letter, ())) | _mask(moves.get(ANY, ()))
                result |= row
            self._known[states, letter] = result
        return result


_Entry = tuple[int, bool, int, int]
"""Length so far, whether the words differ, a state of the first automaton, a set of states of the second."""


def _antichain(
    first: Automaton, second: Automaton, least: int, symbolic: bool, budget: Budget
) -> tuple[list[_Entry], list[str] | None, int]:
    """Breadth-first search that keeps, for each state of `first`, only the minimal sets of `second`.

    Returns the invariant, or else the letters of a shortest word that only `first` accepts; and the states seen.
    """
    post, accepting = _Subsets(second), _mask(second.accepting)
    moves = [[(letter, sorted(targets)) for letter, targets in row.items()] for row in first.moves]
    minimal: dict[tuple[int, bool, int], list[int]] = defaultdict(list)
    parents: dict[_Entry, tuple[_Entry, str] | None] = {}
    queue: deque[_Entry] = deque()
    for state in sorted(first.initial):
        queue.append((0, not symbolic, state, _mask(second.initial)))
        minimal[queue[-1][:3]].append(queue[-1][3])
        parents[queue[-1]] = None
    while queue:  # one length per round
        for entry in [queue.popleft() for _ in range(len(queue))]:
            length, differ, state, others = entry
            if length == least and differ and state in first.accepting and not others & accepting:
                letters = []
                while step := parents[entry]:
                    entry = step[0]
                    letters.append(step[1])
                return [], letters[::-1], len(parents)
            for letter, targets in moves[state]:
                after, later = post.after(others, letter), (min(length + 1, least), differ or letter in ("01", "10"))
                for target in targets:
                    sets = minimal[(*later, target)]
                    for known in sets:
                        if known & after == known:
                            break
                    else:
                        sets[:] = [known for known in sets if known & after != after]
                        sets.append(after)
                        queue.append((*later, target, after))
                        parents[queue[-1]] = (entry, letter)
                        if len(parents) % 1024 == 0:
                            budget(len(parents))
        # Drop what a set of the same length has since made redundant. Longer ones must not, or witnesses grow.
        queue = deque(entry for entry in queue if entry[3] in minimal[entry[:3]])
    kept: dict[int, list[_Entry]] = defaultdict(list)
    for (length, differ, state), sets in sorted(minimal.items(), reverse=True):
        for others in sets:
            if not any(n >= length and d >= differ and s & others == s for n, d, _, s in kept[state]):
                kept[state].append((length, differ, state, others))
    return sorted(entry for row in kept.values() for entry in row), None, len(parents)


def _probe(first: Automaton, second: Automaton, least: int, budget: Budget) -> tuple[list[str] | None, int]:
    """Look depth first for a counterexample at each of the least few lengths, and count the states seen.

    Breadth-first search must build every prefix up to length `least` before it can see one.
    """
    posts = _Subsets(first), _Subsets(second)
    ending = [(first.accepting, second.accepting)]  # by letters left: the states that can accept after just so many
    for _ in range(least + _PROBED_LENGTHS - 1):
        a, b = (
            frozenset(s for s, row in enumerate(automaton.moves) if not all(map(good.isdisjoint, row.values())))
            for automaton, good in zip((first, second), ending[-1])
        )
        ending.append((a, b))
    masks = [(_mask(a), _mask(b)) for a, b in ending]
    seen: set[tuple[int, bool, int, int]] = set()
    for n in range(least, least + _PROBED_LENGTHS):
        stack: list[tuple[list[str], bool, int, int]] = [([], False, _mask(first.initial), _mask(second.initial))]
        while stack:
            letters, differ, ours, theirs = stack.pop()
            left = n - len(letters)
            ours, theirs = ours & masks[left][0], theirs & masks[left][1]
            if not ours or (key := (left, differ, ours, theirs)) in seen:
                continue
            seen.add(key)
            if len(seen) % 256 == 0:
                budget(len(seen))
            if not left and differ and not theirs:
                return letters, len(seen)
            if len(seen) > _PROBED_STATES:
                return None, len(seen)
            for letter in ("11", "10", "01", "00") if left else ():
                stack.append(
                    (
                        [*letters, letter],
                        differ or letter[0] != letter[1],
                        posts[0].after(ours, letter),
                        posts[1].after(theirs, letter),
                    )
                )
    return None, len(seen)


def decide_inclusion(statement: Inclusion, budget: Budget) -> Finding:
    """Try the small offset automata where they apply, then the pair automata, which always decide."""
    channels = statement.first, statement.second
    free = all(channel.unconstrained for channel in channels)
    for method, make in [("offsets", offset_automaton), ("symbols", symbol_automaton)][0 if free else 1 :]:
        first, second = (make(channel, budget) for channel in channels)
        letters, states = _probe(first, second, statement.least, budget) if method == "symbols" else (None, 0)
        if letters:
            break
        invariant, letters, states = _antichain(first, second, statement.least, method == "symbols", budget)
        if letters is None:
            lines = [f"{length} {int(differ)} {state} {others:x}" for length, differ, state, others in invariant]
            return Finding(_certificate(statement, method, lines), (), states)
    return Finding(None, tuple("".join(side) for side in zip(*letters or ())), states)


def decide_count(statement: Count, least: int, budget: Budget) -> Finding:
    """Count the continuations of every subset; if they depend on the word or miss the formula, find a word.

    That word is the shortest from length `least` on.
    """
    channel, plan = statement.channel, layout(statement.channel)
    net, degree = net_loss(channel.bursts), statement.size.degree()
    queue, seen, steps = [subsets.START], {subsets.START}, {}
    for states in queue:
        steps[states] = list(subsets.branches(plan, states))
        fresh = {after for pair in steps[states] for after in pair} - seen
        seen |= fresh
        queue += fresh
        budget(len(queue))
    counts = {states: [int(subsets.stops(plan, states, net))] for states in queue}
    width = channel.least_n - net + max(len(channel.bursts), degree or 0) + 2
    uniform = True
    for r in range(width - 1):
        for states in queue:
            sums = {counts[zero][r] + counts[one][r] for zero, one in steps[states]}
            uniform &= len(sums) == 1
            counts[states].append(min(sums))
    agrees = all(counts[subsets.START][n - net] == statement.size(n) for n in range(channel.least_n, net + width))
    if uniform and agrees and degree is not None:
        lines = [" ".join([f"{_mask(states):x}", *map(str, counts[states])]) for states in sorted(queue, key=_mask)]
        return Finding(_certificate(statement, "counts", lines), (), len(queue))
    n, tried = least, len(queue)
    while True:
        alike = uniform and n - net < width
        for word in ["0" * n] if alike else ("0" + "".join(rest) for rest in product("01", repeat=n - 1)):
            if ball_size(word, channel) != statement.size(n):
                return Finding(None, (word,), tried)
            budget(tried := tried + 1)
        n += 1
