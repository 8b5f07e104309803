"""Checking a certificate or a witness loads no engine, no solver and no compiler."""

import json
import re
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter

import grimp
import pytest
from support import ROOT

from tools import trusted_size

PROVERS = ("verify.engines", "z3", "numba", "scipy", "hypothesis", "galois")
RECHECK = """
import json, sys
from verify.cli import run
run(sys.argv[1:])
print(json.dumps(list(sys.modules)))
"""
CLAIMS = """
from codes import Channel
from verify import AllOf, BallSize, Claim, Corrects, SameConfusion, VTCode
DEL, INS, SUB = map(Channel.parse, ("del", "ins", "sub"))
both = AllOf(SameConfusion(DEL, INS), BallSize(SUB, "n + 1"))
CLAIMS = [
    Claim(id="both", source="", statement="", build=lambda model: both),
    Claim(id="vt", source="", statement="", build=lambda model: Corrects(SUB, VTCode)),
]
"""
CHECKS = {
    "certificate checked": [
        "check thm1 --t1 2 --t2 1 --n all --model free",
        "check thm4.exact --t1 2 --t2 2 --n all",
        "check restated.vt --n all",
        "equiv del ins --q 3",
        "sketch sum(i*x[i]) --bursts del --n all",
        "check both --n all --claims mine.py",
    ],
    "witness replayed": [
        "check thm1 --t1 2 --t2 1 --n 5,all --model strict",
        "check thm4 --t1 2 --t2 2 --n 9 --model strict",
        "check obs2 --t1 5 --t2 2 --n 8 --model strict",
        "equiv del sub --n 5",
        "check vt --n 6 --claims mine.py",
    ],
}


@pytest.mark.parametrize("how", CHECKS)
def test_no_prover_is_loaded(cli, tmp_path, monkeypatch, how):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(CLAIMS)
    for line in CHECKS[how]:
        assert cli(line, "--out e").code in (0, 1)
    command = [sys.executable, "-c", RECHECK, "recheck", "e", "--json", "--claims", "mine.py"]
    printed, loaded = map(json.loads, subprocess.check_output(command).splitlines())
    hows = {(result["status"], result["how"]) for result in printed["results"]}
    assert hows == {("confirmed", how)} and len(printed["results"]) >= len(CHECKS[how])
    assert [name for name in loaded if name.startswith(PROVERS)] == []


def test_the_manual_gives_the_size_of_the_trusted_code_and_counts_all_of_it():
    page = (ROOT / "docs" / "reference" / "trust.md").read_text()
    stated = dict(re.findall(r"^\| (`.*) \| ([0-9,]+) \| [0-9,]+ \|$", page, re.M))
    sizes = {verdict: trusted_size.line_count(files) for verdict, files in trusted_size.VERDICTS.items()}
    stated = {verdict: int(lines.replace(",", "")) for verdict, lines in stated.items()}
    assert stated == pytest.approx(sizes, abs=100), "run: python -m tools.trusted_size"
    counted = set().union(*trusted_size.VERDICTS.values())
    files = {file for file in (ROOT / "verify" / "trusted").resolve().rglob("*.py") if file.name != "__init__.py"}
    assert files - counted == set()


def test_the_trusted_files_import_each_other_in_no_circle():
    graph = grimp.build_graph("verify", cache_dir=None)
    modules = graph.find_descendants("verify.trusted")
    imports = {module: graph.find_modules_directly_imported_by(module) for module in modules}
    assert {name.split(".")[1] for name in TopologicalSorter(imports).static_order()} == {"trusted", "running"}


def test_all_that_decides_confirmed_is_mutated():
    targets = tomllib.loads((ROOT / "tools" / "mutation.toml").read_text())
    deciding = [*ROOT.glob("verify/trusted/rechecking/[a-z]*.py"), ROOT / "verify" / "trusted" / "check.py"]
    assert [file for file in deciding if "functions" in targets[str(file.relative_to(ROOT))]] == []
