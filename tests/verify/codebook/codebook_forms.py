"""The forms in which people save a code. Each takes a list of words and returns a file's content."""

import gzip
import io
import json
import random

import numpy as np
import openpyxl

from verify import read_codebooks

LABELS = ["s{i}", "#{i}", "#{i}b", "A{i}", "sample {i}", "sample #{i}", "bc_{number}", "{number}x", "é{i}", "tag{i}"]


def read(tmp_path, content, **options):
    (tmp_path / "code").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_codebooks(tmp_path / "code", **options)


def lines(pattern, code):
    """A line per word. The labels are random, and the same for the same code."""
    rng, text = random.Random(str(code)), ""
    for i, word in enumerate(code, 1):
        label = rng.choice(LABELS).format(i=i, number=rng.randrange(2, 9) * 1000 + rng.randrange(1000))
        short = label.replace(" ", "_")
        text += pattern.format(word=word, i=i, commas=",".join(word), spaces=" ".join(word), label=label, short=short)
        text += "\n"
    return text


def rows(before, between, after, code):
    """Two words to a line."""
    starts = range(0, len(code), 2)
    heads = [before.format(letter=chr(65 + i // 2), first=i + 1) for i in starts]
    return "".join(head + between.join(code[i : i + 2]) + after + "\n" for head, i in zip(heads, starts))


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
    "gzip": lambda code: gzip.compress(lines("{word}", code).encode()),
    "labels": lambda code: "name,barcode\n" + lines("{label},{word}", code),
    "labels after": lambda code: lines("{word}\t{label}", code),
    "labels without a header": lambda code: lines("{label};{word}", code),
    "labels and spaces": lambda code: lines("{short}   {word}", code),
    "symbols with labels": lambda code: lines("{short},{commas}", code),
    "bracketed words": lambda code: lines("[{word}]", code),
    "tuples": lambda code: lines("({commas})", code),
    "quoted lines": lambda code: lines('"{word}",', code),
    "bullets": lambda code: lines("- {word}", code),
    "numbered list": lambda code: lines("{i}. {word}", code),
    "qiime": lambda code: (
        "#SampleID\tBarcodeSequence\tLinkerPrimerSequence\n#q2:types\tcategorical\tcategorical\n"
        + lines("s{i}\t{word}\tGTGCCAGCAGCC", code)
    ),
    "sample sheet v1": lambda code: (
        "[Header],,\nDate,1/2/2024,\n[Reads],,\n151,,\n[Settings],,\nAdapter,CTGTCTCTTATA,\n,,\n"
        "[Data],,\nSample_ID,I7_Index_ID,index\n" + lines("{label},N70{i},{word}", code)
    ),
    "sample sheet v2": lambda code: (
        "[Header]\nFileFormatVersion,2\n[BCLConvert_Data]\nLane,Sample_ID,Index,Index2\n"
        + "".join(f"1,s{i},{word[:2]},{word[2:]}\n" for i, word in enumerate(code))
        + "[Cloud_Data]\nSample_ID,LibraryName\ns0,a\n"
    ),
    "plate": lambda code: ",1,2\n" + rows("{letter},", ",", "", code),
    "plate in a workbook": lambda code: workbook(
        P=[["Plate 1"], [None, 1, 2], *([chr(65 + i // 2), *code[i : i + 2]] for i in range(0, len(code), 2))]
    ),
    "yaml list": lambda code: "kit: demo\nwords:\n" + lines("  - {word}", code),
    "yaml records": lambda code: lines("- name: b{i}\n  sequence: {word}", code),
    "yaml by name": lambda code: "---\nbarcodes:\n" + lines("  b{i}: {word}  # checked", code),
    "yaml flow": lambda code: f"n: 4\ncode: [{', '.join(code)}]\n",
    "json pairs": lambda code: json.dumps([[f"s{i}", word] for i, word in enumerate(code)]),
    "json records by name": lambda code: json.dumps({f"s{i}": {"seq": w, "gc": 0.5} for i, w in enumerate(code)}),
    "json columns": lambda code: json.dumps({"name": [f"s{i}" for i in range(len(code))], "barcode": code}),
    "json lines": lambda code: "".join(json.dumps({"id": f"s{i}", "seq": w}) + "\n" for i, w in enumerate(code)),
    "matlab": lambda code: "% found today\nC = [" + lines("{spaces}; ...", code) + "];\n",
    "matlab rows": lambda code: "C = [" + lines("{commas}", code) + "]\n",
    "matlab strings": lambda code: "C = {" + "; ".join(f"'{word}'" for word in code) + "};",
    "gap": lambda code: "C := [ " + ",\n".join(f"[ {', '.join(word)} ]" for word in code) + " ];;\n",
    "numpy print": lambda code: "[" + lines("[{spaces}]", code).strip() + "]",
    "set": lambda code: "{" + ", ".join(code) + "}",
    "latex set": lambda code: r"$C = \{" + ", ".join(code) + r"\}$",
    "r vector": lambda code: "x <- c(" + ", ".join(f'"{word}"' for word in code) + ")\n",
    "r console": lambda code: "> x\n" + rows(' [{first}] "', '" "', '"', code),
    "r matrix": lambda code: "     [,1] [,2] [,3] [,4]\n" + lines("[{i},]    {spaces}", code),
    "r write.csv": lambda code: '"","x"\n' + lines('"{i}","{word}"', code),
    "r write.table": lambda code: '"x"\n' + lines('"{i}" "{word}"', code),
    "latex grid": lambda code: (
        "\\begin{tabular}{|c|c|}\n" + rows("$", "$ & $", r"$ \\ \hline", code) + "\\end{tabular}"
    ),
    "latex table": lambda code: (
        "\\begin{table}\\begin{tabular}{ll}\\toprule\nName & Word \\\\ \\midrule\n"
        + lines(r"$c_{i}$ & \texttt{{{word}}} \\", code)
        + "\\end{tabular}\\caption{Our code}\\end{table}"
    ),
    "markdown": lambda code: "# Our code\n\n| name | word |\n|:--|--:|\n" + lines("| {label} | `{word}` |", code),
}
