"""Check a certificate that a formula gives the size of every ball. No search and no solver.

The certificate lists words. The points of the empty word, and those of each listed word with one more symbol, must lie
in the span of the listed words' points of the same control. Then so do the points of every word, since a step is
linear. The difference is linear too, so it is 0 on every word if it is on those listed.
"""

from collections import defaultdict
from collections.abc import Hashable

from codes.errors import InputError
from verify.trusted.automata.checker import Rejected, entries_of, require
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.automata.statements import digest
from verify.trusted.counting.differences import Difference, Prefix
from verify.trusted.counting.spans import Span
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.sketches.clocks import Outside

MAGIC = "burstcheck-ball-certificate 1"


def statement(prop: BallSize, least: int) -> str:
    return f"for n >= {least}, every ball of {prop.channel.stored_name} has size {prop.formula}"


def certificate_path(prop: BallSize, least: int) -> str:
    return f"certificates/ball_{digest(statement(prop, least))[:16]}.txt"


def check_certificate(text: str, prop: BallSize, least: int) -> None:
    """Return if the certificate proves `prop` for every n >= `least`; raise `Rejected` otherwise."""
    words = entries_of(text, MAGIC, statement(prop, least))
    try:
        difference = Difference(prop.channel, prop.formula, least)
    except (InputError, Outside, TooLarge) as error:
        raise Rejected(f"its automaton cannot be built: {error}") from None
    _check_basis(words, difference, prop.channel.alphabet)


def _check_basis(words: list[str], difference: Difference, alphabet: str) -> None:
    """`waiting` holds what is one symbol past a listed word, and is not listed itself."""
    spans: dict[Hashable, Span] = defaultdict(Span)
    waiting: dict[str, Prefix] = {"": difference.start}
    for word in ["", *words]:
        require(word in waiting, f"{word[:60]!r} is not one symbol past an earlier word")
        prefix = waiting.pop(word)
        require(not difference.fails(prefix), f"the formula is wrong for {word}")
        for control, vector in difference.points(prefix):
            spans[control].add(vector)
        waiting |= {word + symbol: difference.step(prefix, symbol) for symbol in alphabet}
    for word, prefix in waiting.items():
        for control, vector in difference.points(prefix):
            require(vector in spans[control], f"the listed words do not span {word}")
