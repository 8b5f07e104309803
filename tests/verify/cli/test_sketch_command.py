import subprocess
import sys

import pytest
from support import ROOT

VT = "sketch sum(i*x[i])mod(n+1) --bursts del"
WEIGHT = "sum(x[i])mod(4) --bursts 2:1"


def rows(run):
    return [(result["params"]["n"], result["verdict"]) for result in run.json["results"]]


def test_by_default_short_lengths_are_listed_and_all_are_proved(cli):
    run = cli(VT, "--json")
    assert (run.code, rows(run)) == (0, [*((n, "holds") for n in range(10, 16)), ("all", "proved")])
    assert run.json["results"][0]["data"] == {"words": 1024, "classes": 11, "largest": 94, "redundancy": 3.445}


def test_by_default_a_sketch_outside_the_method_is_only_listed(cli):
    run = cli(VT, "xor(i*x[i]) --json")
    assert {result["engine"] for result in run.json["results"]} == {"exhaustive"}
    assert [omission["params"] for omission in run.json["left_out"]] == [{"n": "all"}]
    assert run.code == 0


def test_a_late_failure_has_a_pair_witness(cli):
    run = cli("sketch sum(i*x[i])mod(n+40)", WEIGHT, "--n all --json")
    witness = run.json["results"][0]["witness"]
    assert (run.code, len(witness["x"]), len(witness["y"]), len(witness["received"])) == (1, 44, 44, 43)


def test_one_proof_answers_for_lengths_too_long_to_list(cli):
    for lengths in "6,44,100000", "6,44,all":
        run = cli(VT, "--json --n", lengths)
        assert (run.code, rows(run)) == (0, [(6, "holds"), ("all", "proved")])


def test_long_lengths_of_a_false_sketch_are_decided_one_by_one(cli, tmp_path):
    run = cli("sketch sum(i*x[i])mod(n+40)", WEIGHT, "--n 43..45 --where n!=44 --out", tmp_path)
    shown = [line.split()[1:4] for line in run.out.splitlines()[1:3]]
    assert (run.code, shown) == (1, [["n=43", "automata", "proved"], ["n=45", "automata", "refuted"]])
    assert "shorter" not in run.out
    assert cli("recheck", tmp_path).code == 0


def test_a_long_length_that_the_method_cannot_take_goes_to_another_engine(cli):
    run = cli("sketch sum(i*i*x[i])mod(n) --bursts del --n 1000 --json")
    assert (run.code, run.json["results"][0]["engine"]) == (1, "fuzz")


def test_an_engine_that_is_named_is_used_and_names_the_better_one(cli):
    run = cli(VT, "--n 44 --engine z3 --budget 0.05")
    assert run.code == 3
    assert "or try --n all" in run.out


def test_where_drops_lengths_and_is_vacuous_if_it_drops_all(cli):
    assert rows(cli(VT, "--where n%2==0 --n 3..6 --json")) == [(4, "holds"), (6, "holds")]
    for lengths in "--n 5", "--n all", "":
        run = cli(VT, "--where n<0 --json", lengths)
        assert (run.code, rows(run)[0][1]) == (3, "vacuous")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sketch sum(i*x[i])mod(n-3) --bursts del --n 2..3", "is -1 at n=2"),
        ("sketch sum(i*x[i])mod(2n) --bursts del", "a product needs its *"),
        (f"{VT} xor(i*x[i]) --n all", "'xor(i*x[i])' is outside the method"),
        (f"{VT} --list 0", "--list must be"),
        (f"{VT} --n 40 --engine exhaustive", "up to n=24"),
        (f"{VT} --q 3 --alphabet ACGT", "disagree"),
    ],
)
def test_bad_input_gets_one_line(cli, line, cause):
    run = cli(line)
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert cause in run.err


def test_evidence_of_every_engine_is_confirmed(cli, tmp_path):
    for line in (
        f"{VT} --n all,6",
        f"{VT} --n 6 --engine z3 --within 3",
        f"{VT} --n 30 --engine fuzz --examples 5 --only x[1]==1",
        f"{VT} --n all --alphabet ACGT --up-to",
        f"{VT},del --n 8 --list 2",
        f"{VT} --n all --where n<0",
    ):
        assert cli(line, "--out", tmp_path).code != 2
    run = cli("recheck --json", tmp_path)
    assert (run.code, [result["status"] for result in run.json["results"]]) == (0, ["confirmed"] * 7)


def test_a_proof_loads_no_solver_compiler_or_paper():
    script = f"import sys, verify.cli; verify.cli.run({[*VT.split(), '--n', 'all']}); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT).stdout.split()
    assert "proved" in out
    heavy = ("numba", "z3", "matplotlib", "scipy", "hypothesis", "verify.papers.liu_duman", "verify.papers.literature")
    assert [name for name in out if name.startswith(heavy)] == []
