"""Claims that come out of the Coq proofs. The other engines check them too, from the plain definition."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from math import comb

from codes.channels.alignment import confusion
from codes.channels.counting import pattern_count
from codes.channels.definition import MAX_BURSTS, Channel
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.least_modulus import MAX_MODULUS_N, least_modulus_codes
from verify.papers.paper import KnownCode
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.formula import Formula
from verify.trusted.kinds.code_size import CodeSizeAtLeast
from verify.trusted.kinds.corrects import Corrects
from verify.trusted.kinds.for_all import ForAll, Inapplicable
from verify.trusted.results import Json
from verify.trusted.shapes import hit_shape


def neighbour_count(t1: int, t2: int, m: int, q: int = 2) -> str:
    """The most words, itself included, that m bursts can confuse a word with. It needs n >= m (t1 + t2)."""
    orders = 1 if t1 == t2 else comb(2 * m, m)
    places = f"n - {m * (t1 + t2 - 2)}"
    volume = " + ".join(f"comb({places}, {i}) * {(q - 1) ** i}" for i in range(2 * m + 1))
    return f"{orders} * {q}**{m * (t1 + t2 - 2)} * ({volume})"


def sharp_lower(t1: int, t2: int, m: int, q: int = 2) -> str:
    """Theorem 3, sharpened."""
    return f"{q}**n / ({neighbour_count(t1, t2, m, q)})"


def sharp_codes(n: int, channel: Channel) -> Iterator[KnownCode]:
    """The row of `bounds`, where the theorem covers the channel."""
    from verify.engines.sizes.neighbour_bound import neighbour_bound

    if bound := neighbour_bound(n, channel):
        yield KnownCode("Theorem 3, sharpened", bound.size, True, [])


def _equal_bursts(model: str, t1: int, t2: int, m: int) -> Channel:
    require(t1 >= 1 and t2 >= 1, "t1, t2 >= 1", t1=t1, t2=t2)
    require(1 <= m <= MAX_BURSTS, f"1 <= m <= {MAX_BURSTS}", m=m)
    return Channel([(t1, t2)] * m, model)


def _sharp_bound(model: str, t1: int, t2: int, m: int = 2) -> CodeSizeAtLeast:
    return CodeSizeAtLeast(_equal_bursts(model, t1, t2, m), sharp_lower(t1, t2, m))


def _sharp_plan(params: Json, least: int) -> Plan:
    """The bound says nothing until it asks for two words."""
    bound = Formula(sharp_lower(params["t1"], params["t2"], params["m"]))
    first = next(n for n in count(least) if bound(n) > 1)
    return {"exhaustive": [first, first + 2, first + 4]}


def counterexample(t2: int, n: int) -> tuple[str, str]:
    """The two words of `strict_equivalence_fails`."""
    return "0" * n, "1" * (t2 + 1) + "0" * (n - t2 - 1)


def _family(model: str, t1: int, t2: int) -> ForAll:
    require(model == "strict", "the strict model", model=model)
    require(t1 > t2 >= 2, "t1 > t2 >= 2", t1=t1, t2=t2)
    burst, inverse = (t1, t2), (t2, t1)

    def test(n: int, case: Json) -> str | None:
        x, y = counterexample(t2, n)
        if confusion(x, y, Channel([burst, burst], model)):
            return f"two bursts {t1}:{t2} confuse {x} and {y}"
        for other in Channel([inverse, inverse], model), Channel([burst, inverse], model):
            if not confusion(x, y, other):
                return f"{other} keeps {x} and {y} apart"
        return None

    return ForAll(
        test=test, cases=lambda n: [{}], count=lambda n: n * 2 ** (2 * t1), least=2 * t1 + 1, shape=lambda n: {}
    )


def _sketch_classes(model: str, t1: int, t2: int, m: int = 2) -> Corrects:
    channel = _equal_bursts(model, t1, t2, m)
    return Corrects(channel, partial(least_modulus_codes, channel), longest=MAX_MODULUS_N)


def symbol_errors(t: int) -> tuple[int, int]:
    """The bits in a symbol, and how many symbols two bursts t:t can change."""
    return (1, 2) if t == 1 else (t - 1, 4)


def _few_symbols_change(model: str, t1: int, t2: int) -> ForAll:
    require(t1 == t2 >= 1, "t1 = t2 >= 1", t1=t1, t2=t2)
    channel = Channel([(t1, t2)] * 2, model)

    def test(n: int, case: Json) -> str | None:
        width, most = symbol_errors(t1)
        if n <= width * most:
            raise Inapplicable(f"the word has no more than {most} symbols; use a larger n")
        x, z = case["x"], case["received"]
        changed = {i // width for i in range(n) if x[i] != z[i]}
        return f"{len(changed)} symbols change" if len(changed) > most else None

    return ForAll(
        test=test,
        cases=lambda n: cases.every_hit(cases.all_words(n), channel),
        count=lambda n: pattern_count(n, channel) * 2**n,
        sample=lambda n: cases.sampled_hits(cases.sampled_words(n), channel),
        least=2 * t1,
        shape=lambda n: hit_shape(n, channel),
    )


CLAIMS = [
    Claim(
        id="thm1.family",
        source="Theorems 1 and 2, a counterexample at every length",
        statement="Under Definition 1, for t1 > t2 >= 2 and n > 2 t1, the zero word and the word of t2 + 1 ones "
        "followed by zeros are a code for two t1:t2 bursts, but not for two t2:t1 bursts or for one of each.",
        build=_family,
        printed="strict",
        grid=pairs((3, 2), (4, 2), (4, 3), (5, 3)),
        plan=lambda params, least: {"exhaustive": [least, least + 1, 40]},
        note="These lengths are within the paper's range, and no ball is empty at them.",
    ),
    Claim(
        id="thm3.sharp",
        source="Theorem 3, sharpened",
        statement="With K = n - m (t1 + t2 - 2), some code for m bursts t1:t2 has at least 2^n / N words, where N is "
        "C(2m,m) 2^(m (t1 + t2 - 2)) (C(K,0) + ... + C(K,2m)), without the first factor if t1 = t2.",
        build=_sharp_bound,
        printed="strict",
        grid=[*pairs((1, 1), (2, 1), (2, 2)), *pairs((2, 1), (3, 2), m=1)],
        least=lambda params: params.get("m", 2) * (params["t1"] + params["t2"]),
        plan=_sharp_plan,
        note="N bounds the words that one word is confusable with, itself included. Checked by building such a "
        "code. Where that is too large, the verdict rests on this same bound as Coq proves it, and adds nothing.",
    ),
    Claim(
        id="thm5.code",
        source="Theorem 5, that compression gives a code",
        statement="If h(x) differs modulo a(x) from h(y) for each y confusable with x, the words that share a(x) and "
        "h(x) mod a(x) form a code.",
        build=_sketch_classes,
        printed="strict",
        grid=[*pairs((2, 1)), *pairs((2, 1), (3, 2), m=1)],
        plan=lambda params, least: {"exhaustive": [10]},
        note="Listing takes the word's value for h and the least such modulus. The Coq proof is for any h and a.",
    ),
    Claim(
        id="thm6.reduction",
        source="Theorem 6 and Remark 3, the reduction",
        statement="Two t:t bursts change at most four symbols of t - 1 bits, and at most two bits if t = 1.",
        build=_few_symbols_change,
        printed="strict",
        grid=pairs((1, 1), (2, 2), (3, 3)),
        plan=lambda params, least: {"exhaustive": [6] if params["t1"] < 3 else [], "fuzz": [40]},
    ),
]
