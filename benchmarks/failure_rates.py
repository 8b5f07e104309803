"""How often the built-in codecs fail, within and beyond what they correct. It rewrites the manual's plot."""

import json
import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import command, heading, row

PLOT = Path(__file__).parents[1] / "docs" / "failure_rates.svg"
RATES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05)
CURVES = [
    ("vt", "del", 50_000),
    ("tenengolts", "ins", 50_000),
    ("certified --t1 1 --t2 0", "del", 10_000),
    ("reed-solomon --t1 2 --t2 2", "sub", 10_000),
]
TWO_BURSTS = "2:1,2:1", "2:1,2:1,2:2"
BURSTS = [
    ("vt", ("del/ins", "del,ins"), 20_000),
    ("tenengolts", ("del/ins", "del,ins"), 20_000),
    ("reed-solomon --t1 2 --t2 2", ("2:2,2:2", "2:2,2:2,2:2"), 5000),
    ("certified --t1 2 --t2 1", TWO_BURSTS, 5000),
    ("syndrome --t1 2 --t2 1", TWO_BURSTS, 5000),
    ("matrix --t1 2 --t2 1", TWO_BURSTS, 1000),
]


def measured(codec, trials, *options):
    _, _, out = command("codec", *codec.split(), "--k", 64, "--trials", trials, "--json", *options)
    results = json.loads(out)["results"]
    if unmeasured := [result for result in results if result["verdict"] != "measured"]:
        raise SystemExit(f"{codec}: {unmeasured[0]['detail']}")
    return results


def curves():
    heading("Codec", "Errors", "Trials", *map(str, RATES))
    with tempfile.TemporaryDirectory() as folder:
        for codec, kind, trials in CURVES:
            results = measured(codec, trials, "--out", folder, *(f"--rates={kind}={rate}" for rate in RATES))
            counts = (f"{result['data']['declared']} + {result['data']['wrong']}" for result in results)
            row(f"`{codec}`", kind, trials, *counts)
        shutil.copy(Path(folder) / "rates.svg", PLOT)


def bursts():
    heading("Codec", "n", "Trials", "Within", "Failed", "Beyond", "Declared", "Wrong")
    for codec, specs, trials in BURSTS:
        within, beyond = (measured(codec, trials, "--model", "strict", "--bursts", spec)[0] for spec in specs)
        failed = within["data"]["declared"] + within["data"]["wrong"]
        counts = beyond["data"]["declared"], beyond["data"]["wrong"]
        row(f"`{codec}`", within["params"]["n"], trials, f"`{specs[0]}`", failed, f"`{specs[1]}`", *counts)


if __name__ == "__main__":
    curves()
    bursts()
