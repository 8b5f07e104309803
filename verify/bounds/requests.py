"""Read what a user asks of the largest code, and refuse it before any search if it cannot be answered."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import log2

from codes.channels.alphabets import BINARY, check_word
from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.engines.code_search import optimum
from verify.engines.exhaustive.collisions import find_collisions
from verify.engines.exhaustive.plans import longest_packed
from verify.trusted.requirements import Requirements, joint_condition

MAX_BITS = 10**7


def _conditions(only: str | Iterable[str] | None) -> list[str]:
    if only is None:
        return []
    texts = [only] if isinstance(only, str) or not isinstance(only, Iterable) else list(only)
    if not all(isinstance(text, str) for text in texts):
        raise InputError('--only must be text such as "x[1] == 0", or a list of such')
    return texts


def requirements_of(
    channel: Channel | str | None,
    *,
    fixed_window: bool = False,
    distance: int | None = None,
    only: str | Iterable[str] | None = None,
    alphabet: str | None = None,
) -> Requirements:
    if channel is not None and distance is None:
        channel = as_channel(channel)
        plain = Requirements(channel if alphabet is None else channel.replace(alphabet=alphabet))
    elif channel is None and distance is not None:
        plain = Requirements.of_distance(distance, BINARY if alphabet is None else alphabet)
    else:
        raise InputError("give either a channel or a distance")
    return replace(plain, fixed_window=fixed_window, only=joint_condition(_conditions(only)))


def check_size(n: int, requirements: Requirements) -> None:
    """Raise `InputError` if `find_bounds` cannot take this length."""
    channel = requirements.channel
    channel.check_length(n)
    longest = int(MAX_BITS / log2(channel.q))
    if n > longest:
        at_q = "" if channel.q == 2 else f" at q={channel.q}"
        raise LimitError(f"bounds takes n up to {longest}{at_q}, got {n}")
    if n <= longest_packed(channel.q):
        requirements.admits(channel.alphabet[0] * n)  # a condition with no value at this length has none on any word


def check_start(words: Sequence[str], n: int, requirements: Requirements) -> None:
    """Raise `InputError` unless a search can go on from these words."""
    channel, window = requirements.channel, requirements.fixed_window
    optimum.check_searchable(n, requirements)
    for word in words:
        check_word(word, channel.alphabet)
        if len(word) != n:
            raise InputError(f"the start must have words of length {n}, got {word}")
        if not requirements.admits(word):
            raise InputError(f"the start has the word {word}, which does not meet {requirements.only}")
    if len(set(words)) < len(words):
        raise InputError("the start lists a word twice")
    if len(words) > (most := optimum.replayable_size(n, requirements)):
        raise LimitError(f"a code of at most {most} words can be replayed at n={n}, and the start has {len(words)}")
    errors = replace(requirements, only=None)
    if errors.distance is not None:
        if not errors.are_met_by(words, n):
            raise InputError(f"the start does not have {errors}")
    elif len(words) > 1 and find_collisions(list(words), channel.alphabet, channel, fixed_window=window).pairs:
        raise InputError(f"the start does not correct {errors}; `burstcheck code` shows the words that collide")
