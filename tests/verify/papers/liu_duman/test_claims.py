"""Known findings are computed afresh, and each construction's claim fails when the construction is broken."""

import pytest

import codes
from codes import Channel, ball
from codes.codecs import reed_solomon
from codes.constructions import matrix, regular, rows, syndrome
from verify import check, list_claims
from verify.papers.catalogue import find_claim
from verify.papers.liu_duman import complexity, compression, locating, regularity, row_bursts, substitution


def one(claim, **options):
    (result,) = check(claim, **options)
    return result


def test_every_numbered_statement_has_a_claim():
    numbered = {"thm": 8, "lem": 11, "cor": 3, "obs": 3, "rem": 4}
    wanted = {f"{kind}{i}" for kind, last in numbered.items() for i in range(1, last + 1)} | {
        "eq9",
        "example1",
        "table2",
    }
    assert {claim.id.split(".")[0] for claim in list_claims()} == wanted


def test_a_counterexample_to_theorem_1_as_printed():
    x, y = "0000000", "0000101"
    shrinking = Channel.parse("3:2,3:2", model="strict")
    assert not ball(x, shrinking) & ball(y, shrinking)
    assert "001111110" in ball(x, shrinking.inverse()) & ball(y, shrinking.inverse())
    assert [r.verdict for r in check("thm1", t1=3, t2=2, n=7)] == ["refuted", "holds"]


@pytest.mark.parametrize(
    ("claim", "options", "expected"),
    [
        ("thm4", {"t1": 2, "t2": 2, "n": 5, "model": "strict"}, {"size": 8, "bound": 2}),
        ("thm4", {"t1": 2, "t2": 0, "n": 6, "model": "free"}, {"size": 4, "bound": "16/7"}),
        ("lem4", {"t1": 3, "t2": 1, "n": 7, "model": "free"}, {"neighbours": 127, "bound": 72}),
        ("lem5", {"t1": 2, "t2": 1, "n": 4, "model": "free"}, {"neighbours": 15, "bound": 12}),
        ("rem1", {"n": 6, "model": "strict"}, {"size": 15, "claimed": 16}),
        ("eq9", {"t1": 3, "t2": 2, "n": 8, "model": "free"}, {"size": 44, "claimed": 28}),
    ],
)
def test_known_witnesses(claim, options, expected):
    assert one(claim, **options).witness.items() >= expected.items()


def test_the_table_is_recomputed():
    results = check("table2")
    assert [result.verdict for result in results] == ["refuted", "refuted", "holds"]
    assert "2^19.6" in results[0].detail and "row 14 prints 2^74" in results[1].detail and "row 15" in results[1].detail


def test_corollary_1_covers_every_split():
    results = check("cor1", t1=2, t2=1, m=3, n="all", model="free")
    assert [(result.params["m2"], result.verdict) for result in results] == [
        (1, "proved"),
        (2, "proved"),
        (3, "proved"),
    ]


@pytest.mark.parametrize(
    ("claim", "options"),
    [
        ("lem1", {"n": 30}),
        ("lem2", {"n": 10}),
        ("obs1", {"n": 10}),
        ("lem8", {"t1": 2, "t2": 1, "n": 8}),
        ("lem9", {"t1": 2, "t2": 1, "n": 8}),
        ("lem10", {"t1": 2, "t2": 1, "n": 6}),
        ("thm7", {"t1": 2, "t2": 1, "n": 6}),
        ("thm6", {"t1": 2, "t2": 2, "n": 12}),
        ("thm3", {"t1": 2, "t2": 1, "n": 12}),
        ("lem3", {"t1": 2, "t2": 1, "n": 5}),
        ("obs3", {"rho": 8, "n": 20}),
    ],
)
def test_a_check_that_could_not_fail_is_vacuous(claim, options):
    assert {result.verdict for result in check(claim, **options) if "window" not in result.params} == {"vacuous"}


def shifted_spans(row, received, burst, n):
    return tuple(rows.Span(span.start + 3, span.stop) for span in rows.locate(row, received, burst, n))


FAULTS = [
    ("lem1", {"n": 40}, regularity, "paper_window", lambda n: 8),
    ("lem2", {"n": 12, "window": 9}, regular, "_rank", lambda block: 0),
    ("obs1", {"n": 12, "window": 8}, regularity, "regular_words", lambda n, window: ["01" * 6]),
    (
        "lem8",
        {"t1": 3, "t2": 1, "n": 256, "engine": "fuzz"},
        regular,
        "_unrank",
        lambda rank, size: "0" * size,
    ),
    ("lem3", {"t1": 2, "t2": 1, "n": 8}, compression, "moment_shape", lambda channel: (1, 2)),
    ("thm5", {"t1": 2, "t2": 1, "n": 64}, syndrome, "primes_of_width", lambda bits: iter([3])),
    ("cor3", {"t1": 2, "t2": 1, "n": 64}, compression, "sketch_allowance", lambda n, channel: 9),
    ("lem7", {"t1": 3, "t2": 3, "n": 6}, substitution, "allowed", lambda *_: False),
    (
        "thm6",
        {"t1": 2, "t2": 2, "n": 60},
        reed_solomon.ReedSolomonCosets,
        "sketch",
        lambda self, x: int(x, 2) % 2**20,
    ),
    ("obs2.shorter", {"t1": 3, "t2": 2, "n": 6}, row_bursts, "row_burst", lambda burst: codes.Burst(2, 1)),
    ("example1", {}, row_bursts, "_EXAMPLE_WORD", "011000001101101010"),
    ("lem10", {"t1": 2, "t2": 1, "n": 24, "window": 5}, locating, "locate", shifted_spans),
    (
        "obs3",
        {"rho": 4, "n": 30},
        rows.Blocks,
        "span",
        lambda self, j: rows.Span(4 * j - 4, 4 * j),
    ),
    (
        "thm7",
        {"t1": 2, "t2": 1, "n": 90, "window": 7, "engine": "fuzz"},
        matrix,
        "locate",
        shifted_spans,
    ),
    (
        "thm8",
        {"t1": 2, "t2": 2, "n": 20},
        reed_solomon.ReedSolomonCodec,
        "_decode",
        lambda self, word: word[: self.k],
    ),
    ("lem11", {"t1": 3, "t2": 1, "n": 256}, complexity, "word_search", lambda model, burst, n: n**6),
]


@pytest.mark.parametrize(("claim", "options", "owner", "name", "fault"), FAULTS, ids=[row[0] for row in FAULTS])
def test_a_claim_fails_when_its_subject_is_broken(claim, options, owner, name, fault, monkeypatch):
    assert one(claim, model="free", examples=10, **options).verdict in ("holds", "tested")
    monkeypatch.setattr(owner, name, fault)
    if claim == "obs1":
        monkeypatch.setattr(regularity, "is_regular", lambda word, window: True)
    assert one(claim, model="free", examples=30, **options).verdict == "refuted"


def test_a_case_outside_the_premises_is_no_witness():
    (blocks,) = find_claim("obs3").properties("any", {"rho": 3})
    assert not blocks.replay({"start": 1, "length": 20, "problem": "no block holds the interval"}, 44)

    (whole,), code = find_claim("thm8").properties("free", {"t1": 2, "t2": 2}), codes.codec("reed-solomon", k=20)
    other = "".join(map(str, code.encode("1" * 20)))  # the codeword of another message
    unchanged = [{"position": i + 1, "deleted": other[i : i + 2], "inserted": other[i : i + 2]} for i in (0, 2)]
    forged = {"message": "0" * 20, "x": other, "received": other, "x_bursts": unchanged}
    assert not whole.replay({**forged, "problem": "the decoder returns another word"}, 20)
