"""What a paper gives to the rest of burstcheck."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from codes.channels.definition import Channel
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Result


class Plot(NamedTuple):
    """A figure for the report. `source` is the image, as a data URL."""

    title: str
    caption: str
    source: str


class PrintedBound(NamedTuple):
    """A ``lower`` or ``upper`` bound on the largest code, as a paper prints it. It is shown, and never relied on."""

    name: str
    kind: str
    value: Fraction


class KnownCode(NamedTuple):
    """The size that a construction reaches. `words` is empty unless the code was listed.

    `certain` is false where the encoder might, however rarely, fail on a message.
    """

    name: str
    size: int
    certain: bool
    words: list[str]


@dataclass(frozen=True, kw_only=True)
class Paper:
    """A source of claims: ``PAPER`` in the module ``paper`` of a folder here, or a user's claims file.

    `name` is the folder's, with dashes for underscores. `title` and the paragraphs of `introduction` head
    the report, and are plain text. `load_claims()` gives the claims in the order in which they are shown.
    `outside_range(id, params)` says why the paper claims nothing there, or gives None; such a result is
    shown, and counts towards no verdict. `convincing(id, params)` says whether an author could not dismiss
    a witness with these parameters, ``n`` being its length; the report leads with the shortest of those.
    `restated` says that the wording is ours alone, so that nothing is called "as printed". `caveat` is said under
    the listing and the audit's table. `meant_to_fail(id)` marks a false claim that is there to be refuted.
    `repairs` gives the claim that mends a statement, where that is not ``ID.repaired``, and `disproofs` the claim
    that a statement is false. `provisos` qualify such a refutation, in a few words that go wherever it is told.
    `parts` are the variants that are the paper's own: a part of a statement, or a step of
    its proof. A statement in `misworded` fails only to the letter. `narrowed` says what a claim leaves out of the
    printed words because its proof does.
    `plots(results, optima)` draws the report's figures. Where the evidence has no table of optima,
    the report computes those of `plotted_optima`, each a length and a channel.
    `printed_bounds(n, channel)` and `codes(n, channel, listed)` add rows to `bounds`, and give nothing for
    a channel that the paper is not about. `listed` says whether n is small enough to list a code's words.
    """

    name: str
    title: str
    load_claims: Callable[[], Iterable[Claim]]
    introduction: Sequence[str] = ()
    restated: bool = False
    caveat: str = ""
    meant_to_fail: Callable[[str], bool] = lambda claim: False
    outside_range: Callable[[str, Json], str | None] = lambda claim, params: None
    convincing: Callable[[str, Json], bool] = lambda claim, params: True
    repairs: Mapping[str, str] = field(default_factory=dict)
    disproofs: Mapping[str, str] = field(default_factory=dict)
    provisos: Mapping[str, str] = field(default_factory=dict)
    parts: Collection[str] = ()
    misworded: Collection[str] = ()
    narrowed: Mapping[str, str] = field(default_factory=dict)
    plots: Callable[[Sequence[Result], Sequence[Json]], list[Plot]] = lambda results, optima: []
    plotted_optima: Sequence[tuple[int, Channel]] = ()
    printed_bounds: Callable[[int, Channel], Iterable[PrintedBound]] = lambda n, channel: ()
    codes: Callable[[int, Channel, bool], Iterable[KnownCode]] = lambda n, channel, listed: ()

    @cached_property
    def claims(self) -> list[Claim]:
        return list(self.load_claims())
