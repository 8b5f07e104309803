"""List every word that differs from a fixed one only inside a short window.

Sampling meets few of the words behind one received word. But a fault of short words mostly lives on inside long ones,
and listing a window finds it there.
"""

import random
from collections.abc import Iterator
from itertools import product

from verify.engines import sketching
from verify.engines.exhaustive.sketch_scan import Crowd, scan, work
from verify.engines.sketching import Sketched
from verify.families.sketch_code import SketchCode
from verify.trusted.results import Json

_MOST_WORK = 2 * 10**7
_MOST_WORDS = 2**14
_MOST_WORDS_FOR_FUNCTIONS = 2**12
_MOST_SYMBOLS = 4 * 10**6
_MOST_STEPS = 10**9


def _width(prop: Sketched, code: SketchCode) -> int | None:
    """The widest window that is quick to list."""
    most_words = _MOST_WORDS_FOR_FUNCTIONS if code.has_functions else _MOST_WORDS
    most_words = min(most_words, _MOST_SYMBOLS // code.n, _MOST_STEPS // max(code.steps(), 1))
    widths = range(max(prop.channel.least_n, prop.within or 1), min(code.n, most_words.bit_length()) + 1)
    few = [width for width in widths if prop.channel.q**width <= most_words]
    return max((width for width in few if work(width, prop.channel, prop.within) <= _MOST_WORK), default=None)


def _frames(n: int, width: int, alphabet: str, rng: random.Random) -> Iterator[tuple[str, str]]:
    """What comes before the window and after it: one run on each side, with the window at each end; then any word."""
    rest = n - width
    yield "", alphabet[0] * rest
    yield alphabet[-1] * rest, ""
    word, start = "".join(rng.choices(alphabet, k=rest)), rng.randint(0, rest)
    yield word[:start], word[start:]


def witness_in_a_window(prop: Sketched, code: SketchCode, seed: int) -> Json | None:
    width = _width(prop, code)
    if width is None:
        return None
    middles = ["".join(middle) for middle in product(code.alphabet, repeat=width)]
    for head, tail in _frames(code.n, width, code.alphabet, random.Random(seed)):
        words = [head + middle + tail for middle in middles]
        found = scan(code.labels_of(words), width, prop.channel, most=prop.most, within=prop.within, progress=None)
        if isinstance(found, Crowd):
            received = head + code.word(found.received, found.length) + tail
            return sketching.crowd_witness(prop, [words[number] for number in found.words], received)
    return None
