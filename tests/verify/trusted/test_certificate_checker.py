"""Each check of the certificate checker, with a forgery that only it can catch."""

from dataclasses import replace

import pytest
from support import FROZEN

from codes import Channel
from verify.engines.automata.inclusions import decide_inclusion
from verify.engines.automata.prover import Allowance
from verify.trusted.automata.checker import Rejected, check_certificate, covers_every_alphabet
from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.formula import Formula

parse = Channel.parse


def frozen(name):
    (file,) = (FROZEN / "evidence" / "certificates").glob(name)
    return file.read_text().splitlines()[3:-1]


SYMBOLS = Inclusion(parse("1:1", model="strict"), parse("1:1"), 1), "symbols", frozen("1-1_strict*")
OFFSETS = Inclusion(parse("2:1,2:1"), parse("1:2,1:2"), 4), "offsets", frozen("2-1_2-1_free*")
COUNTS = Count(parse("2:1"), Formula("n")), "counts", ["1 0 0 0 0 0", "1 1 0 2 3 4", "1 2 1 1 1 1", "1 3 1 2 3 4"]
TWO_SHIFTS = (
    Count(parse("0:1/1:1", alphabet="012"), Formula("4 * n + 4")),
    "counts",
    [
        "-1 0 0 0 0 0 0", "-1 1 0 3 5 7 9", "-1 2 1 1 1 1 1", "-1 4 0 0 0 0 0", "-1 6 1 1 1 1 1", "-1 7 1 3 5 7 9",
        "0 0 0 0 0 0", "0 1 0 3 5 7", "0 2 0 0 0 0", "0 4 1 1 1 1", "0 6 1 1 1 1", "0 7 1 3 5 7",
    ],
)  # fmt: skip


def written(statement, method, entries, version=None):
    version = version or statement.version
    head = [f"burstcheck-certificate {version}", f"statement {statement.wordings()[version]}", f"method {method}"]
    return "\n".join([*head, *entries, f"end {len(entries)}"])


def fault(statement, method, entries, version=None):
    """Why the certificate is rejected; None if it is not."""
    try:
        check_certificate(written(statement, method, entries, version), statement)
    except Rejected as problem:
        return str(problem)
    return None


@pytest.mark.parametrize("proof", [SYMBOLS, OFFSETS, COUNTS, TWO_SHIFTS])
def test_every_entry_is_needed(proof):
    statement, method, entries = proof
    assert fault(*proof) is None
    for i in {*range(0, len(entries), 1 + len(entries) // 12), len(entries) - 1}:
        assert "not covered" in fault(statement, method, entries[:i] + entries[i + 1 :])
    assert "method" in fault(statement, "guess", entries) and "start" in fault(statement, method, [])
    assert "malformed" in fault(statement, method, [*entries, "x"])


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda text: "", "first line"),
        (lambda text: text.replace("certificate 1", "certificate 2"), "first line"),
        (lambda text: text.replace("n >= 1", "n >= 0"), "not a certificate for"),
        (lambda text: text.replace("end 5", "end 4"), "cut short"),
        (lambda text: text[: text.index("method")] + "end -1", "cut short"),
    ],
)
def test_the_frame_of_a_certificate(change, says):
    with pytest.raises(Rejected, match=says):
        check_certificate(change(written(*SYMBOLS)), SYMBOLS[0])


@pytest.mark.parametrize("entry", ["2 1 0 1", "-1 1 0 1", "1 2 0 1", "1 1 -1 1", "1 1 0 -1"])
def test_an_entry_out_of_range_is_rejected(entry):
    statement, method, entries = SYMBOLS
    assert fault(statement, method, [*entries, entry]) in (f"bad entry {entry}", "a set of states is negative")


@pytest.mark.parametrize(
    ("old", "new", "says"),
    [
        ("0 0 3 8", "0 0 3 9", "start"),
        ("1 0 3 f", "0 0 3 f", "step"),
        ("1 1 1 7", "1 0 1 7", "step"),
        ("1 1 0 1", "1 0 0 1", "step"),
        ("1 1 0 1", "1 1 0 f", "step"),
        ("1 1 0 1", "1 1 0 0", "only the first channel accepts"),
        ("0 0 3 8", "0 1 3 8", "step"),
    ],
)
def test_an_entry_may_not_claim_less_danger_than_there_is(old, new, says):
    statement, method, entries = SYMBOLS
    assert says in fault(statement, method, [new if entry == old else entry for entry in entries])


def test_the_offset_automaton_takes_the_words_to_differ_from_the_start():
    statement, method, entries = OFFSETS
    alike = [f"{length} 0 {state} {mask}" for length, _, state, mask in map(str.split, entries)]
    assert "start" in fault(statement, method, alike)


def test_channels_over_two_alphabets_are_not_compared():
    statement, method, entries = OFFSETS
    assert "alphabets" in fault(replace(statement, second=statement.second.replace(alphabet="012")), method, entries)


def test_only_offsets_cover_every_alphabet():
    offsets, symbols = written(*OFFSETS), written(*SYMBOLS)
    cases = [offsets], [offsets, symbols], [symbols, offsets], []
    assert list(map(covers_every_alphabet, cases)) == [True, False, False, False]


@pytest.mark.parametrize("proof", [COUNTS, TWO_SHIFTS])
def test_no_count_can_be_changed(proof):
    statement, method, entries = proof
    for i, fields in enumerate(map(str.split, entries)):
        for j in range(2, len(fields)):
            changed = " ".join([*fields[:j], str(int(fields[j]) + 1), *fields[j + 1 :]])
            assert fault(statement, method, [*entries[:i], changed, *entries[i + 1 :]])


@pytest.mark.parametrize(
    ("size", "entries", "says"),
    [
        ("n + 1", COUNTS[2], "wrong at n=2"),
        ("2 * n - 2", COUNTS[2], "wrong at n=3"),
        ("2**n", COUNTS[2], "not a polynomial"),
        ("n + (n - 2) * (n - 3) * (n - 4)", COUNTS[2], "must have 6 counts"),
        ("n", [*COUNTS[2], "0 0 0 0 0"], "no received word is 0 shorter"),
        ("n", ["1 0 0 0 0 0 0", *COUNTS[2][1:]], "must have 4 counts"),
        ("n", [*COUNTS[2][:3], "1 3 1 2 3 4 5"], "must have 4 counts"),
        ("2 * n", ["1 0 0 0 0 0", "1 1 0 4 6 8", "1 2 2 2 2 2", "1 3 2 4 6 8"], "finished words"),
        ("n + 1", ["1 0 0 0 0 0", "1 1 0 3 4 5", "1 2 1 1 1 1", "1 3 1 2 3 4"], "do not add up"),
        ("n", ["1 0 0 0 0 1", *COUNTS[2][1:]], "end on a polynomial"),
    ],
)
def test_counts_that_agree_in_all_but_one_respect(size, entries, says):
    assert says in fault(Count(parse("2:1"), Formula(size)), "counts", entries)


def test_version_1_has_one_shift_and_sizes_its_rows_by_the_spelling_of_the_formula():
    entries = [entry.removeprefix("1 ") for entry in COUNTS[2]]
    assert fault(COUNTS[0], "counts", entries, 1) is None
    padded = Count(parse("2:1"), Formula("n + 0 * n**2"))
    assert "must have 5 counts" in fault(padded, "counts", entries, 1) and fault(padded, "counts", COUNTS[2]) is None


def test_sets_are_read_as_hexadecimal():
    statement = Count(parse("3:2,3:2", model="strict"), Formula("comb(n - 4, 2)"))
    assert fault(statement, "counts", frozen("ball*strict*"), 1) is None


@pytest.mark.parametrize(
    "statement",
    [
        Inclusion(parse("1:1"), parse("1:1,1:1"), 2),  # false at n = 1
        Inclusion(parse("0:0"), parse("2:1", model="strict"), 2),  # false if a word could pair with itself
        Inclusion(parse("2:1", model="strict"), parse("1:2", model="strict"), 2),
        Inclusion(parse("0:1/1:0"), parse("edit"), 1),
    ],
)
def test_no_more_is_asked_than_the_statement_says(statement):
    _, _, method, *entries, _ = decide_inclusion(statement, Allowance(10)).certificate.splitlines()
    method = method.removeprefix("method ")
    assert fault(statement, method, entries) is None
    for start in (entry for entry in entries if entry.startswith("0 ")):
        assert "start" in fault(statement, method, [entry for entry in entries if entry != start])
