"""The balls of a code cover every received word. A code that also corrects the channel is perfect."""

from __future__ import annotations

from verify.trusted.kinds.list_size import CodeProperty
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import OneOf, Shapes, Word, demand


class Covers(CodeProperty):
    """Each word of a length that the channel can give lies in the ball of a codeword, in each code of the family."""

    def witness(self, x: str, unreached: str) -> Json:
        """`x` is any word of the code that fails."""
        return {"x": x, "unreached": unreached, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"no word in the code of {witness['x']} reaches {witness['unreached'] or 'the empty word'}"

    def shape(self, n: int) -> Shapes:
        return {
            "x": Word(n, self.code(n).alphabet),
            "unreached": Word(None, self.channel.alphabet),
            "channel": OneOf(channel_json(self.channel)),
        }

    def check_premises(self, witness: Json, n: int) -> None:
        demand(self.code(n).together(witness["x"], witness["x"]), "x must be a codeword")
        demand(len(witness["unreached"]) in self.channel.received_lengths(n), "no received word has that length")

    def refutes(self, witness: Json, n: int) -> bool:
        code = self.code(n)
        undone = plain_ball(witness["unreached"], self.channel.inverse())
        sources = [word for word in undone if len(word) == n and set(word) <= set(code.alphabet)]
        return not any(code.together(witness["x"], source) for source in sources)
