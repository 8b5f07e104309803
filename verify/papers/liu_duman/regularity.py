"""Section II and Lemma 8: regular words."""

import re
from collections.abc import Callable

from codes.bits import to_text
from codes.constructions.regular import (
    MAX_WINDOW,
    FirstRowEncoder,
    RegularEncoder,
    count_regular,
    is_regular,
    paper_window,
)
from codes.errors import InputError
from verify.papers.liu_duman.cases import (
    all_words,
    count_with_regular_row,
    regular_words,
    sampled_words,
    with_regular_row,
)
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.properties import ForAll, Inapplicable
from verify.trusted.results import Json

_SHORT = "With d = 7 every word shorter than 37 is regular, so small lengths are checked with a shorter window. "


def window_at(n: int, window: int | None) -> int:
    """The window for words of length n, which must be long enough for regularity to mean something."""
    if window is not None and not 5 <= window <= MAX_WINDOW:
        raise InputError(f"window must be in 5..{MAX_WINDOW}, got {window}")
    if (window := window or paper_window(n)) > n:
        raise Inapplicable(
            f"with a window of {window}, every word of length {n} is regular; use a larger n or --window"
        )
    return window


def _half_are_regular(model: str) -> ForAll:
    def test(n: int, case: Json) -> str | None:
        total = count_regular(n, window_at(n, None))
        return None if total >= 2 ** (n - 1) else f"only {total} words are regular"

    return ForAll(test, lambda n: [{}], lambda n: n * paper_window(n) ** 2 * (1 + n // 1000) // 50, least=9)


def _encoder(model: str, window: int | None = None) -> ForAll:
    def encoder(n: int) -> RegularEncoder:
        return RegularEncoder(n, window=window)

    def test(n: int, case: Json) -> str | None:
        size, code = window_at(n, window), encoder(n)
        if window is None and code.size < 2 ** (n - 1):
            return "the encoder takes fewer than 2^(n-1) numbers"
        word = code.encode(number := int(case["number"], 2) % code.size)
        return (
            None
            if is_regular(word, size) and code.decode(word) == number
            else f"{word} is not regular, or does not decode"
        )

    return ForAll(
        test,
        lambda n: ({"number": f"{number:b}"} for number in range(encoder(n).size if n >= encoder(n).window else 1)),
        lambda n: n * encoder(n).size if n >= encoder(n).window else 1,
        lambda n: sampled_words(n).map(lambda bits: {"number": bits}),
    )


def _short_runs(model: str, window: int | None = None) -> ForAll:
    def test(n: int, case: Json) -> str | None:
        size = window_at(n, window)
        if not is_regular(case["x"], size):
            raise Inapplicable("the word is not regular")
        longest = max(len(found[1]) for found in re.finditer(r"(?=((..)\2*(?:(?<=0.)0|(?<=1.)1)?))", case["x"]))
        return None if longest <= size else f"a run or alternating stretch has length {longest}"

    def size(n: int) -> int:
        return window or paper_window(n)

    return ForAll(
        test,
        lambda n: ({"x": x} for x in (regular_words(n, size(n)) if size(n) <= n else ["0" * n])),
        lambda n: n * count_with_regular_row(n, 1, size(n)) if size(n) <= n else 1,
        lambda n: sampled_words(n).map(lambda wish: {"x": with_regular_row(wish, 1, max(size(n), 5))}),
        least=2,
    )


def _first_row_map(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    require(t1 > t2 >= 1, "t1 > t2 >= 1", t1=t1, t2=t2)
    rows, encoders = t1 - t2, {}

    def test(n: int, case: Json) -> str | None:
        if n not in encoders:
            encoders[n] = FirstRowEncoder(n, rows, window=window)
        word = encoders[n].encode(case["x"])
        if not is_regular(to_text(word[::rows]), window_at(len(word[::rows]), window)):
            return "the first row is not regular"
        if window is None and n % rows == 0 and len(word) != n + 1:
            return f"the map adds {len(word) - n} bits"
        return None if to_text(encoders[n].decode(word)) == case["x"] else "the map is not one-to-one"

    return ForAll(
        test,
        lambda n: ({"x": x} for x in all_words(n)),
        lambda n: 30 << n,
        lambda n: sampled_words(n).map(lambda x: {"x": x}),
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
        statement="RegEnc maps at least 2^(n-1) numbers one-to-one to regular words.",
        build=_encoder,
        printed=None,
        grid=[{"window": 9}, {}],
        plan=_plan(17, [64, 1024]),
        note=_SHORT
        + "The count 2^(n-1) is claimed, and checked, for the paper's window only. Running time is not checked.",
    ),
    Claim(
        id="obs1",
        source="Observation 1",
        statement="In a regular word, no run or alternating stretch is longer than the window.",
        build=_short_runs,
        printed=None,
        grid=[{"window": 8}, {}],
        plan=_plan(16, [256]),
        note=_SHORT.strip(),
    ),
    Claim(
        id="lem8",
        source="Lemma 8",
        statement="One added bit maps any word one-to-one to a word whose first row is regular.",
        build=_first_row_map,
        printed=None,
        grid=[*pairs((2, 1), window=9), *pairs((2, 1), (3, 1), (5, 1))],
        plan=_plan(11, [256, 1024]),
        note=_SHORT + "The single bit is claimed, and checked, for the paper's window and n a multiple of t1 - t2.",
    ),
]
