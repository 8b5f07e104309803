import re
from itertools import product

import pytest
from sketch_support import SYN, VT

from codes import Channel, InputError, LimitError
from verify.families.sketch import Sketch

WORD = "0110100"


@pytest.mark.parametrize(
    ("term", "value"),
    [
        (SYN, 10),
        (f"{SYN} mod n+1", 2),
        (f"{SYN} (mod 2*n - 11)", 1),
        (f"{SYN} + sum(x[i]) mod 4", 1),
        ("sum(x[i], 3, n+5)", 2),
        ("sum(x[i], 3, 2) + x[2]", 1),
        ("sum(x[i-1] + x[i+6])", 3),
        ("r", 5),
        ("sum((n+1-i)*(x[i] != x[i-1]))", 15),
        ("sum(sum(x[j] != x[j-1], j, 1, i))", 15),
        ("sum((i-1)*[x[i] >= x[i-1]], 2, n)", 13),
        ("sum((i*x[i] >= 3))", 2),
        ("sum(i*(i+1)/2*x[i])", 24),
        ("sum(C(i+1, 2)*x[i])", 24),
        ("sum(i^2*x[i])", 38),
        ("sum((-1)**i*x[i])", -1),
        ("sum(i*x[2*i], 1, n//2)", 1),
        ("sum(x[i-1] < x[i] <= x[i+1])", 1),
        ("sum(x[i] and not x[i+1] or i == 1)", 3),
        ("sum(abs(x[i] - x[i+1]) + min(x[i], x[i+1], 5) + max(q, x[i]))", 19),
        ("xor(i*x[i])", 4),
        (f"{SYN} mod r+1", 4),
        ("10*runs(1, 2) + runs(2, 2) + runs(8, 1)", 32),
        (f"{SYN} mod floor(sqrt(n)) + factorial(2) + binomial(3, 2)", 3),
        (f"{SYN} mod ceil(log(n)) + ceil(0.5*n)", 3),
        ("sum(comb(i-3, 2)*x[i])", 1),
        ("2\N{MIDDLE DOT}r \N{MINUS SIGN} 1", 9),
        (f"{SYN} mod ceil(n/2) + floor(n/3) + ceil(log2(n)) - floor(log2(n))", 3),
    ],
)
def test_terms_mean_what_they_say(term, value):
    assert Sketch(term).of(WORD) == (value,)


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (f"{SYN} mod 2n", "a product needs its *"),
        (f"{SYN} % n+1", "write mod"),
        (f"{SYN} = 0 mod n+1", "names no residue"),
        (f"{SYN} == 0 mod n+1", "names no residue"),
        (f"{SYN} mod n+1 == 0", "names no residue"),
        (f"{SYN} mod 4 mod 2", "mod comes once"),
        ("sum(x[i] mod 2)", "mod comes once"),
        ("sum(i*x[i] >= x[i-1])", "add brackets"),
        ("sum(x[i]^x[i-1])", "exclusive or"),
        ("sum(i*(x[i]^1))", "exclusive or"),
        ("sum(i*(x[i] ^ (i%2)))", "exclusive or"),
        ("sum(i*x[i] or x[i-1])", "add brackets"),
        ("x[-1]", "positions start at 1"),
        ("x[0]", "positions start at 1"),
        ("i*x[i]", "only inside sum"),
        ("sum(i*x_i)", "as x[i]"),
        ("sum(sum(x[i]))", "two meanings"),
        ("sum(x[i], n, 1, 2)", "two meanings"),
        ("sum(x[i], 2)", "write sum(E)"),
        ("sum(x[i]) mod P", "the name P is unknown"),
        ("sum(sqrt(x[i]))", "argument of sqrt may not depend"),
        ("floor(sum(x[i]))", "only in a quotient"),
        ("sum(C(n, x[i]))", "second argument of C"),
        ("sum(x[x], x, 1, n)", "two meanings"),
        ("sum(x[x[i]])", "position may not depend"),
        ("sum(x[i], 1, r)", "bounds of sum and xor may not depend"),
        ("sum(2**x[i])", "may not depend on the word"),
        ("sum(i*x[i]/2)", "write // to round down"),
        ("sum(i) mod n", "does not depend on the word"),
        (f"{SYN} # mod n", "no meaning"),
        ("__import__('os').getcwd()", "is not a number"),
        ("", "not arithmetic"),
        ("-" * 100 + "x[1]", "nested more than"),
        ("x[1]+" * 500 + "1", "2000 characters"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_unclear_is_refused_by_name(term, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        Sketch(term)


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (f"{SYN} mod n-7", "is 0 at n=7"),
        (f"{SYN} mod n/2", "7/2 is not whole"),
        ("sum(x[i]*(6//(i-3)))", "divides by zero"),
        ("sum(x[i]*2**(i-2))", "exponent -1 is negative"),
        ("sum(0.5*x[i])", "not a whole number"),
        (f"{SYN} mod sqrt(n)", "round that with floor or ceil"),
        (f"{SYN} mod r-5", "is 0 for a word of length 7"),
        ("runs(0, 2)", "whole numbers from 1 up"),
        ("sum(x[i]*9**9**9)", "passes the limit"),
        ("sum(x[i], 1, 10**9)", "at most 1000000 summands"),
    ],
)
def test_a_term_with_no_value_says_so(term, cause):
    with pytest.raises(InputError, match=cause):
        Sketch(term).of(WORD)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Sketch(), "at least one term"),
        (lambda: Sketch([SYN]), "got list"),
        (lambda: Sketch(SYN, where="n % 2"), "not a condition"),
        (lambda: Sketch(SYN, where="r > 2"), "reads the word"),
        (lambda: Sketch(SYN, alphabet="123"), "a digit or its place"),
        (lambda: Sketch(SYN, q=4).corrects(Channel.parse("del")), "over the symbols 0123 and the channel over 01"),
        (lambda: VT.corrects(1), "must be a Channel or text"),
        (lambda: VT.corrects(Channel.parse("del"), list_size=0), "from 1 up"),
        (lambda: VT.corrects(Channel.parse("del"), list_size=2, within=3), "cannot be given with"),
        (lambda: Sketch(lambda x: None).of(WORD), "must return numbers"),
        (lambda: Sketch(lambda x: (bit for bit in x)).of(WORD), "must return numbers"),
        (lambda: Sketch(lambda x: float("nan")).of(WORD), "must return numbers"),
        (lambda: Sketch(lambda x: x[99]).of(WORD), "IndexError"),
    ],
)
def test_a_misuse_is_named(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


@pytest.mark.parametrize("alphabet", ["01", "ACG"])
@pytest.mark.parametrize(
    "terms",
    [
        (f"{SYN} mod n+1", "r mod 3"),
        ("sum(2**(40*i)*x[i]) mod 10**30+1",),
        ("sum((x[i]*1000)**7) // 10**21",),
        ("sum(C(sum(x[j], j, 1, i) - 1, 2))", "x[n]"),
        ("sum((x[i] - 3*x[i+1]) // 2 + (x[i] - i) % 3) mod 5", "xor(i*(1 - 2*x[i])) mod 4"),
        ("sum(floor(sqrt(i))*x[i]) mod r+1", "runs(2, 2) mod 1 + x[n] - x[1]"),
        ("x[n+1] + 3", lambda word: [word[0], {word[-1]}]),
    ],
)
def test_the_classes_are_those_of_the_plain_definition(terms, alphabet):
    sketch = Sketch(*terms, only="x[1] <= x[n]", alphabet=alphabet)
    for n in 1, 2, 5:
        plain = {}
        for word in filter(sketch.includes, map("".join, product(alphabet, repeat=n))):
            plain.setdefault(sketch.of(word), []).append(word)
        assert sorted(sketch(n).classes()) == sorted(plain.values())


def test_listing_is_limited():
    with pytest.raises(LimitError, match="up to n=24"):
        VT(25).classes()
