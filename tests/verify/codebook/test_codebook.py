import io
import json
import sys
from itertools import combinations

import numpy as np
import openpyxl
import pytest
from support import CHANNELS, random_word, words

from codes import Channel, InputError, LimitError, ball, confusion
from verify import VTCode, check_code, read_codebooks
from verify.codebook import reading
from verify.engines.exhaustive import collisions
from verify.engines.exhaustive.collisions import find_collisions

BITS, DNA = ["0000", "0110", "1001", "1111"], ["ACGT", "GGTA", "TTAC", "CATG"]
ONE = Channel.parse("1:0")


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
@pytest.mark.parametrize("alphabet", ["01", "ACG"])
def test_both_methods_agree_with_the_definition(channel, alphabet):
    code = [random_word(7, seed, alphabet) for seed in (*range(10), 3)]
    balls = [ball(word, channel, alphabet=alphabet) for word in code]
    pairs = [(i, j) for i, j in combinations(range(11), 2) if balls[i] & balls[j] or code[i] == code[j]]
    for method in "hashing", "pairwise":
        found = find_collisions(code, alphabet, channel, method=method)
        assert (found.first, found.pairs, found.complete) == (pairs[0], len(pairs), True)


@pytest.mark.parametrize("method", ["hashing", "pairwise"])
def test_long_words(method):
    code = [random_word(60, 0, "ACGT") + random_word(3, seed, "ACGT") for seed in range(15)]
    expected = sum(bool(confusion(x, y, ONE, alphabet="ACGT")) for x, y in combinations(code, 2))
    assert 0 < find_collisions(code, "ACGT", ONE, method=method).pairs == expected < 105


def test_equal_hashes_of_different_words_are_no_collision():
    thue_morse = "".join(str(i.bit_count() % 2) for i in range(2048))  # collides with its complement modulo 2**64
    code = [thue_morse, thue_morse.translate(str.maketrans("01", "10"))]
    assert find_collisions(code, "01", Channel.parse("1:1"), method="hashing").pairs == 0


def test_the_cheaper_method_is_chosen():
    assert check_code(VTCode(12).classes()[0], ONE).method == "hashing"
    assert check_code([random_word(900, seed) for seed in range(9)], Channel.parse("1:0,1:0,1:0")).method == "pairwise"
    with pytest.raises(LimitError, match="both limits"):
        collisions.choose_method(10**6, 100, 4, Channel.parse("1:0,1:0"))


def test_counting_stops_at_its_limit_and_says_so(monkeypatch):
    assert check_code(words(10), ONE).pairs == 24063
    monkeypatch.setattr(collisions, "MAX_COUNTED", 1000)
    monkeypatch.setattr(collisions, "_BLOCK", 500)
    result = check_code(words(10), ONE)
    assert not result.complete and 0 < result.pairs < 24063 and "at least" in result.detail


def test_duplicates_collide_and_trivial_codes_do_not_pass():
    strict = Channel.parse("2:1", model="strict")
    assert check_code(["0101", "0101"], strict).witness["duplicate"]
    assert [check_code(code, strict).verdict for code in ([], ["0000"], ["0101", "1010"])] == ["vacuous"] * 3


def read(tmp_path, content, **options):
    (tmp_path / "code").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_codebooks(tmp_path / "code", **options)


def lines(pattern, code):
    return "".join(
        pattern.format(word=word, i=i, commas=",".join(word), spaces=" ".join(word)) + "\n"
        for i, word in enumerate(code, 1)
    )


def workbook(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def saved(array, save=np.save):
    save(data := io.BytesIO(), np.array(array))
    return data.getvalue()


FORMS = {
    "plain": lambda code: lines("{word}", code),
    "no last newline": lambda code: "\n".join(code),
    "one line": lambda code: " ".join(code),
    "titles and comments": lambda code: (
        "My best code, n = 4\n# found today\n\n" + lines("{word}  # number {i}, good", code)
    ),
    "heading": lambda code: "tag\n" + lines("{word}", code),
    "spaces": lambda code: lines("{spaces}", code),
    "commas": lambda code: lines("{commas}", code),
    "tabs": lambda code: lines("{spaces}", code).replace(" ", "\t"),
    "symbols with names": lambda code: "name,a,b,c,d\n" + lines("w{i},{commas}", code),
    "pandas": lambda code: ",0,1,2,3\n" + lines("{i},{commas}", code),
    "bracketed rows": lambda code: lines("[{spaces}]", code),
    "csv": lambda code: "id,word,score\n" + lines("100{i},{word},0.5", code),
    "csv with a title": lambda code: "Plate 1;;\nname;sequence;note\n;;\n" + lines('n{i};"{word}";"a; b"', code),
    "numbered": lambda code: "#,barcode\n" + lines("{i},{word}", code),
    "tsv": lambda code: lines("sample {i}\t{word}", code),
    "names": lambda code: "[set]\n" + lines("w{i}: {word}", code),
    "quoted for a spreadsheet": lambda code: lines('="{word}"', code),
    "fasta": lambda code: "".join(f">w{i} x\n{word[:2]}\n{word[2:]}\n" for i, word in enumerate(code)),
    "json": json.dumps,
    "json of lists": lambda code: json.dumps([[int(s) if s.isdigit() else s for s in word] for word in code], indent=1),
    "json with more": lambda code: "// saved\n" + json.dumps({"n": 4, "sizes": [12, 40], "code": code}),
    "json by name": lambda code: json.dumps({f"w{i}": word for i, word in enumerate(code)}),
    "json records": lambda code: json.dumps([{"id": f"w{i}", "seq": word} for i, word in enumerate(code)]),
    "python": lambda code: f"# mine\nN = 4\ncode = {code!r}\n",
    "python tuples": lambda code: repr([tuple(word) for word in code]),
    "lower case": lambda code: lines("{word}", code).lower(),
    "windows": lambda code: lines("{word} ", code).replace("\n", "\r\n\r\n").encode("utf-8-sig"),
    "utf-16": lambda code: lines("{word}", code).encode("utf-16"),
    "utf-16 unmarked": lambda code: lines("{word}", code).encode("utf-16-be"),
    "xlsx": lambda code: workbook(
        About=[["Made for us"]], Plate=[["Title"], [], ["name", "word"], *(["w", w] for w in code)]
    ),
    "npy": lambda code: saved([[int(s) if s.isdigit() else s for s in word] for word in code]),
    "npy strings": saved,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("code", [BITS, DNA], ids=["bits", "dna"])
def test_files_as_people_save_them(tmp_path, form, code):
    (book,) = read(tmp_path, FORMS[form](code))
    assert book.words == code and len(set(book.places)) == 4


def test_symbols_saved_as_decimals(tmp_path):
    assert read(tmp_path, saved([list(map(int, word)) for word in BITS], np.savetxt))[0].words == BITS


def test_what_is_passed_over_is_noted(tmp_path):
    (book,) = read(tmp_path, "My code\nname,word\na,0000\nb,1111\n")
    assert ["line 1" in book.notes[0], "line 2" in book.notes[1], book.places] == [
        True,
        True,
        ["line 3 (a)", "line 4 (b)"],
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0000\n0110\n100\n1111\n", "line 3.*length 3"),
        ("word\n0\n110\n1001\n1111\n", "line 2.*leading zeros"),
        (workbook(S=[[0], [110], [1001], [1111]]), "row 1.*leading zeros"),
        ("1001\n1.01E+11\n1111\n0000\n", "line 2.*spreadsheet"),
        ("0000\n0110\n1021\n1111\n", "line 3.*stray symbol '2'"),
        ("0O00\n0110\n1001\n1111\n", "line 1.*stray symbol 'O'"),
        ("ACGT\nGGNA\nTTAC\n", "line 2.*stray symbol 'N'"),
        ("0000\n#N/A\n1111\n0110\n", "line 2.*stray"),
        ("0000\n0110\n1111\nTotal: 3\n", "line 4"),
        ("0000\n0110 1001\n1111\n0011\n1100\n", "line 2"),
        ("name,word\na,\nb,0110\nc,1111\n", "line 2.*no word"),
        ("i7,i5\nACGT,GGTA\nTTAC,CATG\n", r"ambiguous among 1 \(i7\), 2 \(i5\).*--column"),
        ('a,"0000\nb,0110\nc,1111\n', "line 1.*quote"),
        (">a\nACGT\n>b\n>c\nGGTA\n", "line 3.*no word"),
        ('["0000", "0110"', "not valid JSON"),
        ('["0000", null, "1111"]', "item 2.*no word"),
        ("[110, 1001]", "numbers"),
        ('code = [__import__("os").getcwd()]', "only literals"),
        (saved(np.array([{}], object)), "not a plain .npy"),
        (b"PK\x03\x04 not a workbook", "not a workbook"),
        (b"\x1f\x8b\x08\x00\x01\x00", "not text"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "binary",
)
def test_bad_files_get_the_place_and_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize("column", ["i5", "I5", "2"])
def test_a_column_can_be_chosen(tmp_path, column):
    assert read(tmp_path, "i7,i5\nACGT,GGTA\nTTAC,CATG\n", column=column)[0].words == ["GGTA", "CATG"]


@pytest.mark.parametrize(
    "content",
    [
        b"[good]\na:0000\nb:1111\n[bad]\nc:0000\nd:0001\n",
        b'{"good": ["0000", "1111"], "bad": ["0000", "0001"]}',
        b'good = ["0000", "1111"]\nbad = [[0, 0, 0, 0], [0, 0, 0, 1]]',
        workbook(good=[["0000"], ["1111"]], bad=[["0000"], ["0001"]]),
    ],
    ids=["sections", "json", "python", "xlsx"],
)
def test_groups_are_each_checked_or_one_is_chosen(cli, tmp_path, content):
    (file := tmp_path / "code").write_bytes(content)
    run = cli("code", file, "--bursts 1:0 --json")
    assert run.code == 1 and [(r["group"], r["verdict"]) for r in run.json["results"]] == [
        ("good", "holds"),
        ("bad", "refuted"),
    ]
    assert (run.json["verdict"], run.json["size"], run.json["n"], run.json["witness"]["received"]) == (
        "refuted",
        2,
        4,
        "000",
    )
    assert cli("code", file, "--bursts 1:0 --group good").code == 0
    assert "use one of good, bad" in cli("code", file, "--bursts 1:0 --group ugly").err


def test_a_repeated_key_loses_nothing(tmp_path):
    assert [book.words for book in read(tmp_path, '{"a": ["00"], "a": ["11"]}')] == [["00"], ["11"]]


def test_standard_input_and_the_profile(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(BITS).encode())))
    verdicts = {r["channel"]["bursts"]: r["verdict"] for r in cli("code - --json").json["results"]}
    assert (verdicts["1:0"], verdicts["0:1"], verdicts["1:1"]) == ("holds", "holds", "refuted")


@pytest.mark.parametrize("content", ["", "# nothing\n", "[]", "name,word\n"])
def test_an_empty_code_is_not_a_pass(cli, tmp_path, content):
    (tmp_path / "code").write_text(content)
    assert cli("code", tmp_path / "code", "--bursts 1:0").code == 3


def test_a_file_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 10)
    with pytest.raises(LimitError):
        read(tmp_path, "0000\n" * 3)
