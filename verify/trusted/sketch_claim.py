"""The claim behind the `sketch` command. Its parameters are all text and numbers, so evidence can hold them."""

from codes.channels.definition import Channel
from verify.trusted.claim import Claim
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists, sketch_property
from verify.trusted.sketches.definition import SketchDefinition

SEPARATOR = "; "


def _build(
    model: str,
    terms: str,
    bursts: str,
    up_to: bool | None = None,
    alphabet: str | None = None,
    where: str | None = None,
    only: str | None = None,
    list_size: int | None = None,
    within: int | None = None,
) -> SketchCorrects | SketchLists:
    channel = Channel.parse(bursts, model=model, up_to=bool(up_to), alphabet=alphabet or "01")
    sketch = SketchDefinition(*terms.split(SEPARATOR), where=where, only=only)
    return sketch_property(sketch, channel, 1 if list_size is None else list_size, within)


SKETCH = Claim(
    id="sketch",
    source="Your construction",
    statement="For every choice of residues, the words that have them form a code for the channel.",
    build=_build,
)
