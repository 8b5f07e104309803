"""Sample received words, and compare the sketches of all the words that can have become each.

Weighted sums collide where the difference of two words is extreme, which takes long runs or long periodic stretches.
Uniform words have neither, so most samples are built from such stretches.
"""

import random
from collections import defaultdict
from collections.abc import Iterator

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, ball
from codes.channels.noise import corrupt
from codes.errors import InputError
from codes.running.budget import Budget
from verify.engines import sketching
from verify.engines.fuzz import sampling
from verify.engines.fuzz.windows import witness_in_a_window
from verify.engines.registry import Method
from verify.engines.sketching import Sketched
from verify.families.sketch_code import NO_CLASS, SketchCode
from verify.running.settings import Settings
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Json, Outcome

MOST_CANDIDATES = 4000
MOST_SYMBOLS = 4 * 10**6
_TRIES_PER_EXAMPLE = 10


def _random_word(n: int, alphabet: str, rng: random.Random) -> str:
    return "".join(rng.choices(alphabet, k=n))


def _stretch(n: int, alphabet: str, rng: random.Random) -> str:
    period = rng.choice([1, 1, 1, 2, 2, 3, 4, n + 1])
    return (_random_word(period, alphabet, rng) * (n // period + 1))[:n]


def sample_word(n: int, alphabet: str, rng: random.Random) -> str:
    """A uniform word, or a few periodic stretches, often with something else at an end."""
    if rng.random() < 0.25:
        return _random_word(n, alphabet, rng)
    cuts = sorted(rng.randint(0, n) for _ in range(rng.choice([0, 0, 1, 2, 5])))
    word = "".join(_stretch(end - start, alphabet, rng) for start, end in zip([0, *cuts], [*cuts, n]))
    head = rng.randint(0, min(3, n))
    tail = rng.randint(0, min(3, n - head))
    return _random_word(head, alphabet, rng) + word[head : n - tail] + _random_word(tail, alphabet, rng)


def _undone_inside(received: str, start: int, width: int, undo: Channel) -> Iterator[str]:
    head, tail = received[:start], received[start + width :]
    return (head + middle + tail for middle in ball(received[start : start + width], undo))


def _candidates(received: str, undo: Channel, most: int, rng: random.Random) -> set[str]:
    """The reverse ball; or, if that is large, all of it near each end and at one more place, and a sample besides."""
    if pattern_count(len(received), undo) <= most:
        return ball(received, undo)
    found = {corrupt(received, undo, seed=rng.getrandbits(64))[0] for _ in range(most // 4)}
    width = 0
    while pattern_count(width + 1, undo) <= most // 4:
        width += 1
    for start in 0, len(received) - width, rng.randint(0, len(received) - width):
        found.update(_undone_inside(received, start, width, undo))
    return found


def _sample(prop: Sketched, n: int, rng: random.Random) -> tuple[str, list[str]]:
    """A received word, and words of length n that can have become it."""
    word = sample_word(n, prop.channel.alphabet, rng)
    span = prop.within or n
    start = rng.randint(0, n - span)
    head, tail = word[:start], word[start + span :]
    try:
        received = corrupt(word[start : start + span], prop.channel, seed=rng.getrandbits(64))[0]
    except InputError:  # the model or a rule leaves this word's ball empty
        return word, []
    middles = _candidates(received, prop.channel.inverse(), min(MOST_CANDIDATES, MOST_SYMBOLS // n), rng)
    return head + received + tail, [head + middle + tail for middle in sorted(middles) if len(middle) == span]


def _classes(code: SketchCode, words: list[str]) -> list[list[str]]:
    classes = defaultdict(list)
    for label, word in zip(code.labels_of(words).tolist() if words else [], words):
        if label != NO_CLASS:
            classes[label].append(word)
    return list(classes.values())


def check_limits(prop: Sketched, n: int) -> None:
    sampling.check_limits(prop, n)
    if prop.admits(n):
        SketchCode(prop.sketch, n).steps()


def decide(prop: Sketched, n: int, settings: Settings) -> Outcome:
    if outcome := sketching.excluded(prop, n):
        return outcome
    code, rng = SketchCode(prop.sketch, n), random.Random(settings.seed)
    budget = Budget(settings.budget)
    if witness := witness_in_a_window(prop, code, settings.seed):
        return sampling.refuted(prop, witness, n, settings)
    search: sampling.Search[Json] = sampling.Search(reason="no sampled word had enough candidates to collide")
    for _ in range(_TRIES_PER_EXAMPLE * settings.examples):
        search.out_of_time = budget.over
        if search.out_of_time:
            break
        received, words = _sample(prop, n, rng)
        classes = _classes(code, words)
        for members in classes:
            if len(members) > prop.most:
                witness = sketching.crowd_witness(prop, members[: prop.most + 1], received)
                return sampling.refuted(prop, witness, n, settings)
        if sum(map(len, classes)) > prop.most:
            search.passed += 1
        if settings.progress:
            settings.progress(search.passed, settings.examples)
        if search.passed == settings.examples:
            break
    return sketching.with_redundancy_bound(search.without_failure(settings), prop.sketch, n)


_METHOD: Method[Sketched] = Method(decide=decide, check_limits=check_limits)
METHODS = {SketchCorrects: _METHOD, SketchLists: _METHOD}
