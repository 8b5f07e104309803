"""Sample words whose balls meet, and count what they share or how many they are. Balls are listed in full."""

from hypothesis import strategies as st

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, apply, reverse_ball
from codes.errors import LimitError
from verify import strategies
from verify.engines.fuzz import sampling
from verify.engines.fuzz.shortening import shorten
from verify.engines.registry import Method
from verify.families.code import CheckedCode
from verify.running.settings import Settings
from verify.trusted.families import CheckedFamily
from verify.trusted.kinds.for_all import Inapplicable
from verify.trusted.kinds.list_size import ListSizeAtMost
from verify.trusted.kinds.overlap import OverlapAtMost
from verify.trusted.results import Json, Outcome

MAX_PATTERNS = 5 * 10**4
"""Burst patterns in one ball or reverse ball."""


def _check_patterns(n: int, length: int, channel: Channel) -> None:
    if pattern_count(length, channel) > MAX_PATTERNS:
        raise LimitError(f"the fuzz engine lists balls of up to {MAX_PATTERNS} burst patterns; n={n} has more")


def _check_reverse_balls(n: int, channel: Channel) -> None:
    _check_patterns(n, max(channel.received_lengths(n)), channel.inverse())


def _lists(family: CheckedFamily, n: int, channel: Channel) -> st.SearchStrategy[tuple[list[str], str]]:
    """A received word, after the words of one code that it can come from. The one that was sent is first."""
    code = CheckedCode(family)

    @st.composite
    def sent(draw: st.DrawFn) -> tuple[list[str], str]:
        x = code.near(draw(strategies.words(n, alphabet=code.alphabet)))
        received = apply(x, draw(strategies.bursts(x, channel)), channel)
        if not code.together(x, x):
            return [], received
        sources = (y for y in reverse_ball(received, channel) if len(y) == n and set(y) <= set(code.alphabet))
        return [x, *sorted(y for y in sources if y != x and code.together(x, y))], received

    return sent()


def decide_list_size(prop: ListSizeAtMost, n: int, settings: Settings) -> Outcome:
    def test(case: tuple[list[str], str]) -> Json | None:
        words, received = case
        if not words:
            raise Inapplicable("no sampled word was a codeword")
        return prop.witness(words[: prop.most + 1], received) if len(words) > prop.most else None

    found = sampling.search(_lists(prop.code(n), n, prop.channel), test, settings)
    if found.failure is None:
        return found.without_failure(settings)
    return sampling.refuted(prop, found.failure, n, settings)


def check_list_size(prop: ListSizeAtMost, n: int) -> None:
    sampling.check_limits(prop, n)
    _check_reverse_balls(n, prop.channel)


def decide_overlap(prop: OverlapAtMost, n: int, settings: Settings) -> Outcome:
    def witness(x: str, y: str) -> Json | None:
        if not prop.pairs.include(x, y):
            return None
        shared = len(prop.pairs.shared(x, y))
        return prop.witness(x, y, shared) if prop.fails(shared, len(x)) else None

    def test(words: tuple[str, ...] | list[str]) -> Json | None:
        if len(words) < 2 or not prop.pairs.include(words[0], words[1]):
            raise Inapplicable("no sampled pair met the conditions")
        return witness(words[0], words[1])

    code = prop.pairs.code(n)
    if code is None:
        found = sampling.search(strategies.confusable_pairs(n, prop.channel), test, settings)
    else:
        found = sampling.search(_lists(code, n, prop.channel), lambda case: test(case[0]), settings)
    if found.failure is None:
        return found.without_failure(settings)
    failure = found.failure
    if code is None:
        failure = shorten(failure, ("x", "y"), witness, max(settings.least_n, prop.least_n))
    return sampling.refuted(prop, failure, len(failure["x"]), settings)


def overlap_obstacle(prop: OverlapAtMost) -> str | None:
    return "sampling cannot show that a maximum is reached" if prop.exact else None


def check_overlap(prop: OverlapAtMost, n: int) -> None:
    sampling.check_limits(prop, n)
    for channel in prop.pairs.channels:
        _check_patterns(n, n, channel)
    if prop.pairs.build_code:
        _check_reverse_balls(n, prop.channel)


METHODS = {
    ListSizeAtMost: Method(decide=decide_list_size, check_limits=check_list_size),
    OverlapAtMost: Method(decide=decide_overlap, obstacle=overlap_obstacle, check_limits=check_overlap),
}
