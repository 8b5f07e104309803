"""No reading hides a collision, and two plausible readings are refused with the option for each."""

import random
import shlex
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest
from codebook_forms import FORMS, read, workbook

from codes import Channel, InputError, LimitError
from verify import check_code, read_codebooks
from verify.codebook import source
from verify.codebook.formats import delimited

pytestmark = pytest.mark.usefixtures("option_wording")

SAMPLES = Path(__file__).parent / "samples"
ONE = Channel.parse("1:0")
DECORATIONS = ["5'-{}-3'", "{}-1", " {} ", "{}*", "'{}'", "{} ok", "({})", "x{}", "{}?", "{}.", "<{}>", "new:{}"]
TITLES = ["Plate 7", "# made today", "Barcodes, final", "v2", "", "sep=,"]


def planted(rng):
    """A code whose only collision is between two words, which are often the first and the last."""
    alphabet = rng.choice(["01", "ACGT", "ACGT", "0123"])
    n = rng.randint(10, 14) if alphabet == "01" else rng.randint(6, 10)
    while True:
        code = ["".join(rng.choices(alphabet, k=n)) for _ in range(rng.randint(1, 7))]
        twin = code[0][1:] + rng.choice(alphabet)
        code.insert(rng.choice([1, len(code)]), twin)
        if twin != code[0] and check_code(code, ONE, alphabet=alphabet).pairs == 1:
            return code


@pytest.fixture(scope="module")
def codes():
    rng = random.Random(0)
    return [planted(rng) for _ in range(60)]


def never_holds(tmp_path, content):
    with suppress(InputError):
        verdicts = [check_code(book, ONE).verdict for book in read(tmp_path, content)]
        assert "refuted" in verdicts or "holds" not in verdicts, content


@pytest.mark.parametrize("form", FORMS)
def test_a_planted_collision_never_holds(tmp_path, form, codes):
    rng = random.Random(form)
    for code in rng.sample(codes, 12):
        if rng.random() < 0.5:
            code = code[::-1]
        content = FORMS[form](code)
        never_holds(tmp_path, content)
        if isinstance(content, str):
            word = rng.choice([code[0], code[-1]])
            decorated = content.replace(word, rng.choice(DECORATIONS).format(word))
            never_holds(tmp_path, decorated)
            never_holds(tmp_path, f"{rng.choice(TITLES)}\n{rng.choice([content, decorated])}")


@pytest.mark.parametrize(
    ("line", "status", "sizes"),
    [
        ("hash-in-name.csv", 1, [(3, 6)]),
        ("two-digit-symbols.csv", 1, [(3, 4)]),
        ("id-beside-joined-index.csv", 1, [(2, 12)]),
        ("r-console.txt", 1, [(4, 6)]),
        ("decorated-first-line.txt", 1, [(3, 6)]),
        ("decimal-words.txt --integers 8", 1, [(2, 8)]),
        ("decimal-words.txt --alphabet 1234", 0, [(2, 3)]),
        ("pandas-header.csv --header", 0, [(2, 4)]),
        ("pandas-header.csv --no-header", 1, [(3, 4)]),
        ("plate-grid.csv", 1, [(4, 6)]),
        ("sample-sheet.csv", 1, [(2, 6)]),
        ("hash-header.tsv", 1, [(2, 6)]),
        ("with-reverse-complement.csv", 1, [(2, 6)]),
        ("whitelist.txt.gz", 1, [(2, 6)]),
        ("kit.yaml", 1, [(2, 6)]),
        ("words-as-keys.json", 1, [(2, 6)]),
        ("two-indexes-two-lanes.csv", 0, [(2, 12), (2, 12)]),
        ("two-indexes-two-lanes.csv --together", 1, [(4, 12)]),
        ("two-indexes-two-lanes.csv --group 1 --column index", 1, [(2, 6)]),
        ("mixed-lengths.txt", 0, [(3, 6)]),
        ("mixed-lengths.txt --up-to", 1, [(3, 6)]),
        ("mixed-lengths.txt --bursts edit", 1, [(3, 6)]),
        *(
            (name, 0, [(4, 4)])
            for name in ("matlab.m", "gap.g", "set.txt", "table.tex", "table.md", "r-write-table.txt")
        ),
    ],
)
def test_the_samples(cli, line, status, sizes):
    name, *options = shlex.split(line)
    run = cli("code --bursts 1:0 --json", SAMPLES / name, *options)
    assert (run.code, [(result["size"], result["n"]) for result in run.json["results"]]) == (status, sizes)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("formula-cell.xlsx", "cell A3.*no stored value"),
        ("decimal-words.txt", "--integers.*--alphabet"),
        ("pandas-header.csv", "line 1 may be a header.*--header or --no-header"),
    ],
)
def test_the_samples_that_are_refused(name, message):
    with pytest.raises(InputError, match=message):
        read_codebooks(SAMPLES / name)


@pytest.mark.parametrize(
    ("content", "message", "options", "words"),
    [
        ("ACGT,GGTA\nTTAC,CATG\n", "--grid", {"grid": True}, "ACGT GGTA TTAC CATG"),
        ("i7,i5\nACGT,GGTA\nTTAC,CATG\n", "--column 1 --column 2", {"column": ["i5", "1"]}, "GGTAACGT CATGTTAC"),
        ("barcode,spare\nACGT,GGTA\nTTAC,CATG\n", "ambiguous", {"column": "barcode"}, "ACGT TTAC"),
        ("a,ACGT\n#b,GGTA\nc,TTAC\n", "--comments skip or", {"comments": "skip"}, "ACGT TTAC"),
        ("a,ACGT\n# b,GGTA\nc,TTAC\n", "--comments read", {"comments": "read"}, "ACGT GGTA TTAC"),
        ("0,0,2\n1,1,1\n2,2,0\n", "--column 2-3.*--column 1-3", {"column": "2-3"}, "02 11 20"),
        ("17,0,1,1\n5,1,0,0\n9,1,1,1\n", "labels or symbols", {"column": "1-4", "alphabet": "0159H"}, "H011 5100 9111"),
        ("matrix(c(0,0,1,1,1,0),nrow=2,byrow=TRUE)", "only lists of plain values", {}, None),
        ("0\n0110\n1111\n", "leading zeros", {"header": True}, "0110 1111"),
        ("0000\n110\n1111\n", "--mixed-lengths", {"mixed_lengths": True}, "0000 110 1111"),
        ('{"ACGT": "GGTA", "TTAC": "CATG"}', r"\(key\), 2 \(value\)", {"column": "key"}, "ACGT TTAC"),
        ('{"extra": "ACGA", "code": ["ACGT", "GGTA"]}', "key extra.*--group", {"group": "code"}, "ACGT GGTA"),
        ("ben\nbone\n", "look like names", {"alphabet": "beno"}, "BEN BONE"),
        ("xyzw\nbdef\nfedb\n", "line 1.*looks like a word", {"alphabet": "bdefwxyz"}, "XYZW BDEF FEDB"),
        ("x1,x2,weight\n0,1,1\n1,1,2\n0,0,0\n", "labels or symbols", {"column": "1-2"}, "01 11 00"),
        ('{"a": "0110", "b": 1100, "c": "1111"}', "key b.*looks like a word", {}, None),
        ("[3, 12]", "--integers", {"integers": 4}, "0011 1100"),
        ("id,value\na,27\nb,0x06\n", "line 2|line 3", {"integers": 3, "alphabet": "ACGT"}, "CGT ACG"),
        ("Best:ACGA!\nACGT\nGGTA\n", "line 1.*looks like a word", {}, None),
        (
            "a,ACGT\nb,GGTA,TTAC\nc,CATG\nd,AAAA\n",
            "line 2.*looks like a word",
            {"grid": True},
            "ACGT GGTA TTAC CATG AAAA",
        ),
        ('code = ["ACGT" "GGTA", "TTAC"]', "two strings touch", {}, None),
        ('a,"ACGT\nb,GGTA\nc,TTAC"\nd,CATG\n', "line 1.*quote", {}, None),
    ],
)
def test_two_readings_are_refused_until_an_option_settles_them(tmp_path, content, message, options, words):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
    if words:
        assert read(tmp_path, content, **options)[0].words == words.split()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("0E+00,1,1\n1E+00,0,1\n", "011 101"),
        ("```yaml\n- name: a\n  seq: ACGT\n- name: b\n  seq: GGTA\n```\n", "ACGT GGTA"),
        ("name,a,b\nw1,1,0,2\nw2,2,1,0\n", "102 210"),
        ("     [,1] [,2]\n[1,] 0 1\n[2,] 1 1\n     [,3]\n[1,] 1\n[2,] 0\n", "011 110"),
        ("[[1]]\n[1] 0 1 1\n\n[[2]]\n[1] 1 1 0\n", "011 110"),
        ("C := [ [ 0*Z(2), Z(2)^0 ], [ Z(2)^0, Z(2)^0 ] ];", "01 11"),
        ("msg\tword\n00\t0000\n01\t0110\n10\t1001\n11\t1111\n", "0000 0110 1001 1111"),
        ("2 4\n0000\n1111\n", "0000 1111"),
        ('{"000": "000000", "001": "001011"}', "000000 001011"),
        ("barcode\tcount\nACGT\t100\nGGTA\t1011\n", "ACGT GGTA"),
        ("barcode,note\nACGT,replaces TTAC\nGGTA,\n", "ACGT GGTA"),
        ("1\t2\nA\tACGT\tGGTA\nB\tTTAC\tCATG\n", "ACGT GGTA TTAC CATG"),
        ("[[10, 1, 2], [2, 11, 10]]", "A12 2BA"),
        ("C =\n\n   0   0   1\n   1   1   0\n", "001 110"),
        ("My first code\n0 0 1 1\n1 1 0 0\n1 1 1 1\n", "0011 1100 1111"),
        ("My binary code\n0 0 1\n1 1 0\n", "001 110"),
        ("Sample barcodes\nACGT\nGGTA\n", "ACGT GGTA"),
        ("C = [0 0 ...\n 1; 1 1 0];", "001 110"),
        ("np.array([[0, 0, 1], [1, 1, 0]], dtype=uint8)", "001 110"),
        ("rbind(c(0, 0, 1), c(1, 1, 0))", "001 110"),
        (",0\n0,0011\n1,1100\n", "0011 1100"),
        ("0\nACGT\nGGTA\n", "ACGT GGTA"),
        ("0,1\na,ACGT\nb,GGTA\n", "ACGT GGTA"),
        ("001,011\n002,110\n003,000\n", "011 110 000"),
        ("#SampleID\tBarcodeSequence\tSite\nS1\tACGTAC\tgut\nS2\tGGTACA\tgut\n", "ACGTAC GGTACA"),
        ("name,i7,i5\na,ACGT,\nb,GGTA,\n", "ACGT GGTA"),
    ],
)
def test_no_symbol_is_lost_or_added(tmp_path, content, words):
    assert read(tmp_path, content)[0].words == words.split()


@pytest.mark.parametrize(
    "rows",
    [
        [["name", "barcode", "primer"], ["a", None, "ACGTAC"], ["b", None, "GGTACA"]],
        [["name", "index", "plate"], ["a", None, "101"], ["b", None, "110"]],
        [["name", "barcode", "index"], ["a", None, "10"], ["b", None, "11"]],
        [["name", "barcode"], ["AAC", None], ["GGT", None]],
        [["Kit", None], ["Sample", "i7 index"], ["S1", None], ["S2", None]],
    ],
)
def test_an_empty_column_of_words_is_not_replaced_by_another(tmp_path, rows):
    text = "".join(",".join(cell or "" for cell in row) + "\n" for row in rows)
    for content in text, workbook(S=rows):
        with pytest.raises(InputError, match=r"column 2 \(.*\) is empty"):
            read(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("[[0 0 1]\n [1 1 0]\n ...\n [1 1 1]]", 3),
        ("array([[0, 0, 1],\n       ...,\n       [1, 1, 1]])", 2),
        ('["0011", "1100", ...]', 1),
        ('[1] "0011" "1100"\n [ reached getOption("max.print") -- omitted 3 entries ]\n', 2),
        ('[1] "0011" "1100"\n[5] "0000" "1111"\n', 2),
        ("  word\n1 ACGT\n2 GGTA\n# ... with 28 more rows\n", 4),
        (",1,2\nA,ACGT,GGTA\n...,...,...\nH,TTTT,CCCC\n", 3),
    ],
)
def test_a_printout_that_leaves_words_out_is_refused(tmp_path, content, line):
    with pytest.raises(InputError, match=f"line {line} shows that part of the code is left out"):
        read(tmp_path, content)


def test_a_first_word_that_spells_a_heading_is_a_word(tmp_path):
    assert read(tmp_path, "TAG\nACC\nGGT\n")[0].words == ["TAG", "ACC", "GGT"]


def test_a_commented_word_is_reported(tmp_path):
    (book,) = read(tmp_path, "0000\n# 0001\n1111\n")
    assert book.words == ["0000", "1111"] and "line 2 is a comment, though it holds a word" in book.notes[0]


def test_a_sample_without_a_lane_is_in_every_lane(tmp_path):
    books = read(tmp_path, "[Data]\nLane,Sample_ID,index\n1,a,AAAA\n2-3,b,CCCC\n,c,GGGG\n")
    assert [(book.name, book.words) for book in books] == [
        ("lane 1", ["AAAA", "GGGG"]),
        ("lane 2", ["CCCC", "GGGG"]),
        ("lane 3", ["CCCC", "GGGG"]),
    ]


def test_a_formula_without_a_value_is_harmless_under_another_heading(tmp_path):
    content = workbook(S=[["barcode", "length"], ["ACGT", "=LEN(A2)"], ["GGTA", "=LEN(A3)"]])
    assert read(tmp_path, content)[0].words == ["ACGT", "GGTA"]


def test_formatted_cells_far_to_the_right_are_not_read(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in range(1, 21):
        book.active.cell(row, 1, "ACGT")
        book.active.cell(row, 16384).number_format = "0.00"
    book.save(tmp_path / "wide.xlsx")
    monkeypatch.setattr("verify.codebook.formats.workbook.MAX_CELLS", 20)
    assert len(read_codebooks(tmp_path / "wide.xlsx")[0].words) == 20


@pytest.mark.parametrize("form", ["plain", "labels after", "csv", "fasta", "json"])
def test_too_many_words_are_refused_before_they_are_parsed(tmp_path, monkeypatch, form):
    monkeypatch.setattr(source, "MAX_WORDS", 60)
    monkeypatch.setattr(delimited, "MAX_WORDS", 60)
    assert len(read(tmp_path, FORMS[form](["ACGT"] * 60))[0].words) == 60
    monkeypatch.setattr("verify.codebook.reading.read_table", None)
    with pytest.raises(LimitError, match="at most 60 words"):
        read(tmp_path, FORMS[form](["ACGT"] * 61).replace("#", ""))
