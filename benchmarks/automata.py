"""Proofs for every n: beside MONA, and over larger alphabets."""

import json
import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import clock, command, heading, row, timed
from codes import Channel
from verify import SameConfusion
from verify.engines.automata.inclusions import decide_inclusion
from verify.engines.automata.prover import Allowance
from verify.trusted.automata.statements import Inclusion

# hit(A, B, m): two free bursts turn the first m symbols of A into B, the bursts starting at i and j in B.
FORMULA = """ws1s;
pred hit(var2 A, var2 B, var1 m) = ex1 i, j: i + {t2} <= j & j + {t2} + {dd} <= m & all1 p:
  (p < i => (p in B <=> p in A)) & (i + {t2} <= p & p < j => (p in B <=> p + {d} in A))
  & (j + {t2} <= p & p + {dd} < m => (p in B <=> p + {dd} in A));
all2 X, Y: all1 n: n >= {least} =>
  ((ex2 Z: hit(X, Z, n) & hit(Y, Z, n)) <=> (ex2 Z: hit(Z, X, n + {dd}) & hit(Z, Y, n + {dd})));
"""


OVER_FOUR = [
    ("1..3:0", "0:1..3"),
    ("1..3:0,1..3:0", "0:1..3,0:1..3"),
    ("edit,edit", "del/sub,del/sub"),
    ("dup2", "undo-dup2"),
    ("1in3", "undo-1in3"),
]


def mona(t1: int, t2: int) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "theorem.mona"
        file.write_text(FORMULA.format(t2=t2, d=t1 - t2, dd=2 * (t1 - t2), least=2 * t1))
        return "Formula is valid" in subprocess.run(["mona", "-q", file], capture_output=True, text=True).stdout


def prover(t1: int, t2: int) -> bool:
    """Both directions, building the automata each time."""
    goals = SameConfusion(Channel([(t1, t2)] * 2), Channel([(t2, t1)] * 2)).statements(2 * t1)
    return all(isinstance(goal, Inclusion) and decide_inclusion(goal, Allowance(60)).certificate for goal in goals)


def whole(claim: str, t1: int, t2: int) -> tuple[float, float, str]:
    seconds, peak, out = command(*f"check {claim} --t1 {t1} --t2 {t2} --n all --model free --json".split())
    (result,) = json.loads(out)["results"]
    assert result["verdict"] == "proved"
    return seconds, peak, f"{clock(seconds)}, {peak:.0f} MB, {result['data']['states']} states"


def over_four_symbols() -> None:
    heading("`equiv --q 4`, all n", "Verdict", "Time", "Memory")
    for first, second in OVER_FOUR:
        seconds, peak, out = command("equiv", first, second, "--q", 4, "--n", "all", "--json")
        (result,) = json.loads(out)["results"]
        verdict = result["verdict"]
        if result["data"].get("every_alphabet"):
            verdict += ", for every alphabet"
        row(f"`{first}` against `{second}`", verdict, clock(seconds), f"{peak:.0f} MB")


def main() -> None:
    over_four_symbols()
    if shutil.which("mona"):
        heading("Theorem 1", "Prover", "MONA", "Ratio")
        for t1, t2 in (4, 1), (4, 2), (5, 4):
            (ours, proved), (theirs, valid) = timed(partial(prover, t1, t2), 5), timed(partial(mona, t1, t2))
            assert proved and valid
            row(f"{t1}:{t2}", clock(ours), clock(theirs), f"{theirs / ours:.0f}x")
    else:
        print("MONA is not installed (Debian: apt-get install mona), so that comparison is left out.")
    heading("Whole command, certificates checked", "Theorem 1", "Theorem 2")
    small = [(t1, t2) for t1 in range(2, 6) for t2 in range(1, t1)]
    row("Slowest with t2 < t1 <= 5", *(max(whole(claim, *pair) for pair in small)[2] for claim in ("thm1", "thm2")))
    for t1, t2 in (10, 8), (10, 7), (10, 6), (10, 1), (20, 15):
        row(f"{t1}:{t2}", *(whole(claim, t1, t2)[2] for claim in ("thm1", "thm2")))


if __name__ == "__main__":
    main()
