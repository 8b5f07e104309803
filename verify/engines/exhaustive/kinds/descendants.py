"""Follow all words through the rounds at once. A set of starting words is an integer with one bit for each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from codes.errors import LimitError
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.descendants import MeetWithinClasses
from verify.trusted.results import Outcome

MAX_WORDS = 2**12
MAX_DESCENDANTS = 2**18


def check_limits(prop: MeetWithinClasses, n: int) -> None:
    q = prop.channel.q
    if n > MAX_WORDS.bit_length() or q**n > MAX_WORDS:
        raise LimitError(f"descendants are listed for at most {MAX_WORDS} words, and n={n} has more; use a smaller n")
    growth = max(0, max(prop.channel.received_lengths(n)) - n)
    longest = n + growth * prop.rounds(n)
    if q**longest > MAX_DESCENDANTS:
        raise LimitError(
            f"at n={n} a descendant is one of {q}^{longest} words, past the limit of {MAX_DESCENDANTS}; use a smaller n"
        )


def _members(group: int) -> Iterator[int]:
    while group:
        member = group.bit_length() - 1
        yield member
        group ^= 1 << member


def _ancestor_sets(prop: MeetWithinClasses, words: Sequence[str], rounds: int) -> set[int]:
    """For each descendant, the words that it comes from."""
    ancestors = {word: 1 << number for number, word in enumerate(words)}
    for _ in range(rounds):
        following: dict[str, int] = defaultdict(int)
        for word, group in ancestors.items():
            for successor in prop.successors(word):
                following[successor] |= group
        ancestors = following
    return set(ancestors.values())


def _companions(groups: Iterable[int], count: int) -> list[int]:
    """For each word, itself and those that share a group with it."""
    companions = [1 << number for number in range(count)]
    for group in groups:
        for member in _members(group):
            companions[member] |= group
    return companions


def decide(prop: MeetWithinClasses, n: int, settings: Settings) -> Outcome:
    words = ["".join(symbols) for symbols in product(prop.channel.alphabet, repeat=n)]
    bit = {word: 1 << number for number, word in enumerate(words)}
    rounds = prop.rounds(n)
    ancestor_sets = _ancestor_sets(prop, words, rounds)
    if not ancestor_sets:
        return Outcome("vacuous", f"no word has a descendant after {rounds} round(s)")
    classes = [sum(bit[word] for word in set(members)) for members in prop.code(n).classes()]
    meeting = _companions(ancestor_sets, len(words))
    classmates = _companions(classes, len(words))
    for word, met, expected in zip(words, meeting, classmates):
        if met != expected:
            witness = prop.witness(word, words[min(_members(met ^ expected))])
            return Outcome("refuted", prop.describe(witness), witness)
    pairs = sum(met.bit_count() - 1 for met in meeting) // 2
    detail = f"the {pairs} pairs that meet after {rounds} round(s) are those within a class"
    return Outcome("holds", detail, data={"pairs": pairs})


METHODS = {MeetWithinClasses: Method(decide=decide, check_limits=check_limits)}
