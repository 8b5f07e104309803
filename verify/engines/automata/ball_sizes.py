"""Search for a basis that certifies a formula on the word, or for a shortest word against it. Not trusted."""

from collections import defaultdict, deque
from collections.abc import Hashable
from itertools import islice, product

from codes.channels.alignment import ball_size
from verify.engines.automata.prover import Allowance, Finding, framed
from verify.trusted.counting import ball_checker
from verify.trusted.counting.differences import Difference
from verify.trusted.counting.spans import Span
from verify.trusted.kinds.ball_size import BallSize

_PROBED_WORDS = 32
_REPLAYED_WORDS = 8


def _probe(prop: BallSize, least: int, allowance: Allowance) -> str | None:
    """Try the first few words, which is quick even where the automaton is large."""
    for symbols in islice(product(prop.channel.alphabet, repeat=least), _PROBED_WORDS):
        allowance(0)
        word = "".join(symbols)
        if ball_size(word, prop.channel) != prop.value(word):
            return word
    return None


def _compare_with_plain_values(prop: BallSize, words: list[str], least: int) -> None:
    """The prover and the checker share their automaton, so a fault in it would get past both."""
    for word in words[-_REPLAYED_WORDS:]:
        if len(word) >= least and ball_size(word, prop.channel) != prop.value(word):
            raise AssertionError(f"the proof of {prop.formula} is contradicted by the word {word}")


def find_basis(prop: BallSize, least: int, allowance: Allowance) -> Finding:
    """Words come by length. One that is in the span of earlier ones fails only if one of those does."""
    if word := _probe(prop, least, allowance):
        return Finding(None, (word,), 0)
    difference = Difference(prop.channel, prop.formula, least)
    spans: dict[Hashable, Span] = defaultdict(Span)
    basis: list[str] = []
    queue = deque([difference.start])
    while queue:
        allowance(len(basis))
        prefix = queue.popleft()
        widened = [spans[control].add(vector) for control, vector in difference.points(prefix)]
        if not any(widened):
            continue
        if difference.fails(prefix):
            return Finding(None, (prefix.word,), len(basis))
        basis.append(prefix.word)
        queue += (difference.step(prefix, symbol) for symbol in prop.channel.alphabet)
    _compare_with_plain_values(prop, basis, least)
    text = framed(ball_checker.MAGIC, ball_checker.statement(prop, least), basis[1:])
    return Finding(text, (), len(basis))
