"""A sketch as users write it."""

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from verify.families.sketch_code import SketchCode
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists, sketch_property
from verify.trusted.sketches.definition import SketchDefinition


class Sketch(SketchDefinition):
    """Terms such as ``sum(i*x[i]) mod n+1``, or functions of the word. docs/reference/sketches.md has the notation.

    `where` is a condition on n. `only` is a condition on the word, as text or as a function: other words are
    in no class. `q` or `alphabet` fixes the symbols; without them `corrects` takes the channel's.
    Called with a length, a sketch gives the family of its classes as a `Code`.

    >>> vt = Sketch("sum(i*x[i]) mod n+1")
    >>> vt.of("0111"), vt(4).classes()[0]
    ((4,), ['0000', '0110', '1001', '1111'])
    """

    def __call__(self, n: int) -> SketchCode:
        return SketchCode(self, n)

    def corrects(
        self, channel: Channel | str, *, list_size: int = 1, within: int | None = None
    ) -> SketchCorrects | SketchLists:
        """The property that every class corrects `channel`, leaving at most `list_size` candidates.

        With `within`, the decoder is told that many consecutive positions among which all the errors lie.
        """
        return sketch_property(self, as_channel(channel), list_size, within)
