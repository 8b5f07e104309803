"""How often the built-in codecs fail, within and beyond what they correct. It rewrites the manual's plot."""

import shutil
import tempfile
from pathlib import Path

from benchmarks.measure import heading, row
from codes import Channel, codec
from verify import measure_codec

PLOT = Path(__file__).parents[1] / "docs" / "failure_rates.svg"
K = 64
TRIALS = 20_000
RATES = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05)
CURVES = [
    ("vt", {}, "del"),
    ("tenengolts", {}, "del"),
    ("certified", {"t1": 1, "t2": 0}, "del"),
    ("reed-solomon", {"t1": 2, "t2": 2}, "sub"),
]
BURSTS = [
    ("vt", {}, "del/ins", "del,ins"),
    ("tenengolts", {}, "del/ins", "del,ins"),
    ("reed-solomon", {"t1": 2, "t2": 2}, "2:2,2:2", "2:2,2:2,2:2"),
    ("certified", {"t1": 2, "t2": 1}, "2:1,2:1", "2:1,2:1,2:2"),
    ("syndrome", {"t1": 2, "t2": 1}, "2:1,2:1", "2:1,2:1,2:2"),
    ("matrix", {"t1": 2, "t2": 1}, "2:1,2:1", "2:1,2:1,2:2"),
]
SLOW = {"syndrome": 2000, "matrix": 2000}
"""Their trials."""


def named(name, lengths):
    return f"{name} {lengths['t1']}:{lengths['t2']}" if lengths else name


def curves():
    heading("Codec", "Errors", *map(str, RATES))
    with tempfile.TemporaryDirectory() as folder:
        for name, lengths, kind in CURVES:
            rates, label = [{kind: rate} for rate in RATES], named(name, lengths)
            results = measure_codec(codec(name, k=K, **lengths), rates=rates, trials=TRIALS, out=folder, name=label)
            row(label, kind, *(f"{result.data['declared']} + {result.data['wrong']}" for result in results))
        shutil.copy(Path(folder) / "rates.svg", PLOT)


def bursts():
    heading("Codec", "n", "Trials", "Within", "Failed", "Beyond", "Declared", "Wrong")
    for name, lengths, *specs in BURSTS:
        code, trials = codec(name, k=K, **lengths), SLOW.get(name, TRIALS)
        within, beyond = (
            measure_codec(code, Channel.parse(spec, model="strict"), trials=trials)[0].data for spec in specs
        )
        failed = within["declared"] + within["wrong"]
        row(
            named(name, lengths),
            code.n,
            trials,
            f"`{specs[0]}`",
            failed,
            f"`{specs[1]}`",
            beyond["declared"],
            beyond["wrong"],
        )


if __name__ == "__main__":
    curves()
    bursts()
