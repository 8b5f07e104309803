"""Stored measurements as a table, and those at independent rates as curves."""

import io
from collections.abc import Sequence
from typing import TYPE_CHECKING

from codes.files.atomic import write_text
from verify.harness.noise.independent import KINDS, Rates
from verify.harness.rates.store import PLOT_FILE, TABLE_FILE, Folder, latest
from verify.report.tables import Table, as_csv
from verify.trusted.results import Json

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COUNTS = ("n", "seed", "trials", "declared", "wrong")
_STYLE = {"svg.hashsalt": "burstcheck", "svg.fonttype": "none", "text.parse_math": False, "legend.frameon": False}


def _setting_text(setting: Json, *left_out: str) -> str:
    return " ".join(f"{key}={value}" for key, value in setting.items() if key not in left_out)


def table(measurements: Sequence[Json]) -> Table:
    rows = []
    for each in measurements:
        figures = [*(each[key] for key in _COUNTS), *each["interval"], each["confidence"], each["finished"]]
        rows.append([each["codec"], _setting_text(each["setting"]), *map(str, figures)])
    return Table(["codec", "setting", *_COUNTS, "low", "high", "confidence", "finished"], rows)


def _mix(rates: Rates) -> str:
    """The kinds of error, with their shares if there are several."""
    shares = {kind: chance / sum(rates) for kind, chance in zip(KINDS, rates) if chance}
    return ", ".join(kind if share == 1 else f"{share:.0%} {kind}" for kind, share in shares.items())


def curves(measurements: Sequence[Json]) -> dict[str, list[tuple[float, Json]]]:
    """For each codec and mix of errors, the measurements by their rate of errors."""
    found: dict[str, list[tuple[float, Json]]] = {}
    for each in measurements:
        rates = Rates.parse(each["setting"].get("rates", "sub=0"))
        if rates.total and each["trials"]:
            label = f"{each['codec']} {_setting_text(each['setting'], 'rates', 'model')}: {_mix(rates)}"
            found.setdefault(label, []).append((rates.total, each))
    return {label: sorted(points, key=lambda point: point[0]) for label, points in found.items()}


def _draw_curve(axes: "Axes", label: str, points: list[tuple[float, Json]], colour: str) -> None:
    """A share of 0 has no place on the scale, so there only the top of the interval is marked."""
    seen = [(rate, each) for rate, each in points if each["declared"] or each["wrong"]]
    rates = [rate for rate, _ in seen]
    failed = [(each["declared"] + each["wrong"]) / each["trials"] for _, each in seen]
    axes.plot(rates, failed, "o-", color=colour, markersize=4, label=f" {label}")  # a leading _ would hide it
    axes.vlines(
        rates, [each["interval"][0] for _, each in seen], [each["interval"][1] for _, each in seen], color=colour
    )
    wrong = [(rate, each["wrong"] / each["trials"]) for rate, each in seen if each["wrong"]]
    axes.plot([rate for rate, _ in wrong], [share for _, share in wrong], "x:", color=colour)
    unseen = [(rate, each["interval"][1]) for rate, each in points if not each["declared"] and not each["wrong"]]
    axes.plot([rate for rate, _ in unseen], [top for _, top in unseen], "v", color=colour, fillstyle="none")


def plot(measurements: Sequence[Json]) -> str | None:
    """As SVG, or None if there are fewer than two points."""
    drawn = curves(measurements)
    if sum(map(len, drawn.values())) < 2:
        return None
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.ticker import StrMethodFormatter

    with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(7, 4.2 + 0.22 * len(drawn)), layout="constrained")
        axes = figure.subplots()
        axes.set(xscale="log", yscale="log", xlabel="errors per symbol", ylabel="share of trials")
        axes.set_title("● failed, with its interval    ✕ wrong answers alone    ▽ none failed: at most", fontsize=9)
        for number, (label, points) in enumerate(drawn.items()):
            _draw_curve(axes, label, points, f"C{number}")
        for axis, (low, high) in (axes.xaxis, axes.get_xlim()), (axes.yaxis, axes.get_ylim()):
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_formatter(StrMethodFormatter("{x:.2g}" if high < 10 * low else ""))
        axes.grid(alpha=0.3)
        figure.legend(loc="outside lower center", fontsize=9)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    return text.getvalue()


def write_summaries(folder: Folder) -> None:
    measurements = latest(folder.measurements())
    if measurements:
        write_text(folder.path / TABLE_FILE, as_csv(table(measurements)))
    if picture := plot(measurements):
        write_text(folder.path / PLOT_FILE, picture)
