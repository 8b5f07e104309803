"""Section II and Lemma 8: regular words."""

from collections.abc import Callable, Iterator
from functools import cache

from codes.constructions.regular import FirstRowEncoder, RegularEncoder, count_regular, is_regular, paper_window
from codes.errors import DecodeError
from codes.words.bits import to_text
from verify.papers.liu_duman.cases import all_words, computation, sampled_words, shrinking_burst
from verify.papers.liu_duman.regular_words import RegularRows, window_at
from verify.trusted.claim import Claim, Plan, pairs
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Json
from verify.trusted.shapes import Word

_SHORT = "With d = 7 every word shorter than 37 is regular, so small lengths are checked with a shorter window."


def _half_are_regular(model: str) -> ForAll:
    def problem(n: int) -> str | None:
        total = count_regular(n, window_at(n, None))
        return None if total >= 2 ** (n - 1) else f"only {total} words are regular"

    return computation(problem, steps=lambda n: n * paper_window(n) ** 2 * (1 + n // 1000) // 50, least=9)


def _encoder(model: str, window: int | None = None) -> ForAll:
    encoder = cache(lambda n: RegularEncoder(n, window=window))

    def test(n: int, case: Json) -> str | None:
        size, code = window_at(n, window), encoder(n)
        if window is None and code.size < 2 ** (n - 1):
            return "the encoder takes fewer than 2^(n-1) numbers"
        number = int(case["number"], 2) % code.size
        word = code.encode(number)
        if not is_regular(word, size):
            return f"{word} is not regular"
        try:
            return None if code.decode(word) == number else f"{word} decodes to another number"
        except DecodeError:
            return f"{word} does not decode"

    def numbers(n: int) -> int:
        """One is enough to learn that every word is regular."""
        return encoder(n).size if n >= encoder(n).window else 1

    return ForAll(
        test=test,
        shape=lambda n: {"number": Word(n)},
        cases=lambda n: ({"number": f"{number:0{n}b}"} for number in range(numbers(n))),
        count=lambda n: n * numbers(n),
        sample=lambda n: sampled_words(n).map(lambda bits: {"number": bits}),
    )


def _longest_stretch_of_period_two(word: str) -> int:
    """The longest run or alternating stretch."""
    longest = current = min(len(word), 2)
    for earlier, later in zip(word, word[2:]):
        current = current + 1 if earlier == later else 2
        longest = max(longest, current)
    return longest


def _short_runs(model: str, window: int | None = None) -> ForAll:
    words = RegularRows(1, window)

    def test(n: int, case: Json) -> str | None:
        longest = _longest_stretch_of_period_two(case["x"])
        return None if longest <= window_at(n, window) else f"a run or alternating stretch has length {longest}"

    def all_are_regular(n: int) -> bool:
        return words.window_for(n) > n

    def listed(n: int) -> Iterator[Json]:
        for x in ["0" * n] if all_are_regular(n) else words.listed(n):
            yield {"x": x}

    return ForAll(
        test=test,
        shape=lambda n: {"x": Word(n)},
        premise=lambda n, case: words.holds(case["x"]),
        cases=listed,
        count=lambda n: 1 if all_are_regular(n) else n * words.count(n),
        sample=lambda n: words.sampled(n).map(lambda x: {"x": x}),
        least=2,
    )


def _first_row_map(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    shrinking_burst(t1, t2)
    rows = t1 - t2
    encoder = cache(lambda n: FirstRowEncoder(n, rows, window=window))

    def test(n: int, case: Json) -> str | None:
        word = encoder(n).encode(case["x"])
        row = to_text(word[::rows])
        if not is_regular(row, window_at(len(row), window)):
            return "the first row is not regular"
        if window is None and n % rows == 0 and len(word) != n + 1:
            return f"the map adds {len(word) - n} bits"
        return None if to_text(encoder(n).decode(word)) == case["x"] else "the map is not one-to-one"

    return ForAll(
        test=test,
        shape=lambda n: {"x": Word(n)},
        cases=lambda n: ({"x": x} for x in all_words(n)),
        count=lambda n: 30 * 2**n,
        sample=lambda n: sampled_words(n).map(lambda x: {"x": x}),
    )


def _plan(small: int, large: list[int]) -> Callable[[Json, int], Plan]:
    def plan(params: Json, least: int) -> Plan:
        return {"exhaustive": [small]} if "window" in params else {"fuzz": large}

    return plan


CLAIMS = [
    Claim(
        id="lem1",
        source="Lemma 1 (from Guruswami and Hastad)",
        statement="For n >= 9, at least half of all words hold 00 and 11 in every stretch of 7 log n symbols.",
        build=_half_are_regular,
        printed=None,
        plan=lambda params, least: {"exhaustive": [37, 38, 64, 128, 256, 1024]},
        note="Checked by an exact count, from n = 37, where the condition first excludes a word.",
    ),
    Claim(
        id="lem2",
        source="Lemma 2 (from Guruswami and Hastad)",
        uses=["lem1"],
        statement="RegEnc maps at least 2^(n-1) numbers one-to-one to regular words.",
        build=_encoder,
        printed=None,
        grid=[{"window": 9}, {}],
        plan=_plan(17, [64, 1024]),
        note=f"{_SHORT} The count 2^(n-1) is claimed, and checked, for the paper's window only.",
        unchecked="the running time",
        revision=2,
    ),
    Claim(
        id="obs1",
        source="Observation 1",
        statement="In a regular word, no run or alternating stretch is longer than the window.",
        build=_short_runs,
        printed=None,
        grid=[{"window": 8}, {}],
        plan=_plan(16, [256]),
        note=_SHORT,
    ),
    Claim(
        id="lem8",
        source="Lemma 8",
        uses=["lem2"],
        statement="One added bit maps any word one-to-one to a word whose first row is regular.",
        build=_first_row_map,
        printed=None,
        grid=[*pairs((2, 1), window=9), *pairs((2, 1), (3, 1), (5, 1))],
        plan=_plan(11, [256, 1024]),
        note=f"{_SHORT} The single bit is claimed, and checked, for the paper's window and n a multiple of t1 - t2.",
    ),
]
