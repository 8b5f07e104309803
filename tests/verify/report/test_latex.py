"""Exported tables compile with no package, stay within the text, and run on over pages."""

import os
import re
import shutil
import subprocess

import pytest
from support import ROOT, shown

from verify.report import latex, tables
from verify.report.summary import summarise

needs_latex = pytest.mark.skipif(
    not shutil.which("pdflatex") and not os.environ.get("CI"), reason="needs pdflatex on the PATH"
)


def compiled_pages(table, folder):
    (folder / "table.tex").write_text(tables.as_latex(table), encoding="ascii")
    (folder / "page.tex").write_text(r"\documentclass{article}\begin{document}\noindent\input{table}\end{document}")
    line = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    run = subprocess.run(line, cwd=folder, capture_output=True, text=True, timeout=60)
    assert run.returncode == 0, run.stdout[-1500:]
    assert re.findall(r"Overfull.*", run.stdout) == []
    return int(re.search(r"\((\d+) pages?", run.stdout)[1])


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ("t₁ ≤ n²", r"t$_{1}$ $\leq$ n$^{2}$"),
        ("Håstad φ Σ", r"H\r{a}stad $\phi$ $\Sigma$"),
        ("a\x1bb", r"a\penalty50{}{[}U+001B]\penalty50{}b"),
        ("码", "{[}U+7801]"),
        (r"\input{a} 5%", r"\textbackslash{}input\{a\} 5\%"),
    ],
)
def test_any_character_becomes_plain_latex(cell, written):
    assert latex.text(cell) == written


def test_a_small_table_is_one_tabular():
    assert tables.as_latex(tables.Table(["n", "2:1"], [["5", "2"]])).count(r"\begin{tabular}{ll}") == 1


@needs_latex
def test_the_papers_tables_fit_and_break(tmp_path):
    evidence = shown(ROOT / "proofs_small_n")
    summaries = summarise([*evidence.wordings.values()], evidence.results)
    assert compiled_pages(tables.claims_table(summaries, evidence.status_of), tmp_path) >= 1
    assert compiled_pages(tables.results_table(evidence.results[:200], evidence.status_of), tmp_path) > 2


@needs_latex
def test_a_users_text_compiles(tmp_path):
    every = " ".join(map(chr, [*range(1, 0x180), *range(0x391, 0x3CA), *range(0x2070, 0x20A0), *range(0x2200, 0x2270)]))
    rows = [["[x]", every[start : start + 200], "01" * 90] for start in range(0, len(every), 200)]
    assert compiled_pages(tables.Table(["claim", "source", "detail"], rows), tmp_path) >= 1
