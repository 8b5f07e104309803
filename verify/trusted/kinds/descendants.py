"""Which words come to meet when a channel acts again and again, as in tandem duplication."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, ball
from codes.errors import InputError
from verify.trusted.families import Family
from verify.trusted.formula import Formula
from verify.trusted.kinds.list_size import CodeProperty
from verify.trusted.replay import afford
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import Either, OneOf, Shapes, Word, demand

MAX_ROUNDS = 64


@dataclass(frozen=True, init=False)
class MeetWithinClasses(CodeProperty):
    """Two distinct words have a descendant in common exactly when they lie in one code of the family.

    A descendant is what `rounds` passes through the channel can make of a word. `rounds` is a formula in n.
    Unlike the errors of one channel, each pass may act on what an earlier one wrote.
    """

    formula: Formula

    def __init__(self, channel: Channel | str, code: Callable[[int], Family], rounds: str) -> None:
        super().__init__(channel, code)
        object.__setattr__(self, "formula", Formula(rounds, q=self.channel.q))

    def rounds(self, n: int) -> int:
        value = self.formula(n)
        if value.denominator != 1 or not 1 <= value <= MAX_ROUNDS:
            raise InputError(f"the rounds must be a whole number from 1 to {MAX_ROUNDS}, got {value} at n={n}")
        return int(value)

    def check_length(self, n: int) -> None:
        self.rounds(n)

    def successors(self, word: str) -> set[str]:
        """What one pass can make of a word: nothing, once it is too short for the errors."""
        return ball(word, self.channel) if len(word) >= self.channel.shortest_n else set()

    def descendants(self, x: str) -> set[str]:
        words = {x}
        for _ in range(self.rounds(len(x))):
            afford(sum(pattern_count(len(word), self.channel) for word in words))
            words = {successor for word in words for successor in self.successors(word)}
        return words

    def witness(self, x: str, y: str) -> Json:
        """``descendant`` is the first that the two words share, or None."""
        shared = self.descendants(x) & self.descendants(y)
        return {"x": x, "y": y, "descendant": min(shared, default=None), "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        rounds = self.rounds(len(witness["x"]))
        if witness["descendant"] is None:
            return f"two words of one class do not meet after {rounds} round(s)"
        return f"two words that share no class reach {witness['descendant'] or 'the empty word'} in {rounds} round(s)"

    def shape(self, n: int) -> Shapes:
        word = Word(n, self.channel.alphabet)
        descendant = Either(OneOf(None), Word(None, self.channel.alphabet))
        return {"x": word, "y": word, "descendant": descendant, "channel": OneOf(channel_json(self.channel))}

    def check_premises(self, witness: Json, n: int) -> None:
        demand(witness["x"] != witness["y"], "the two words must differ")

    def refutes(self, witness: Json, n: int) -> bool:
        x, y = witness["x"], witness["y"]
        code = self.code(n)
        together = set(x + y) <= set(code.alphabet) and code.together(x, y)
        meet = witness["descendant"] is not None
        return meet != together and witness == self.witness(x, y)
