"""The report's plots, as SVG. The bounds are recomputed; exact counts and optima come from the evidence."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import log2

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from codes.channels.definition import Burst, Channel
from codes.codecs.registry import codec
from verify.papers.liu_duman import formulas
from verify.papers.liu_duman.complexity import row_search, word_search
from verify.papers.paper import Plot
from verify.trusted.formula import Formula
from verify.trusted.results import Json, Result

_N = 1024
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#7a6a00", "#555555"]
_STYLE = {
    "svg.hashsalt": "burstcheck",
    "svg.fonttype": "none",
    "font.size": 10,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=_COLOURS),
}


def _render(title: str, caption: str, x: str, y: str, paint: Callable[[Axes], None]) -> Plot:
    with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
        figure = Figure(figsize=(4.8, 3.9), layout="constrained")
        axes = figure.subplots()
        axes.set(xlabel=x, ylabel=y)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        paint(axes)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=2)
        data = io.BytesIO()
        figure.savefig(data, format="svg", metadata={"Date": None, "Creator": None})
    return Plot(title, caption, "data:image/svg+xml;base64," + base64.b64encode(data.getvalue()).decode())


def _bits(value: Fraction | int) -> float:
    return log2(value) if value > 0 else float("nan")


def _log_x(axes: Axes) -> None:
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter(ScalarFormatter())


def _searches(axes: Axes, series: dict[str, list[tuple[int, Burst, int]]]) -> None:
    """Both printed bounds, for each series of (position on the axis, burst, n)."""
    for colour, (name, points) in zip(_COLOURS, series.items()):
        for search, style, part in (word_search, "-", "whole word"), (row_search, "--", "first row"):
            axes.plot(
                [at for at, _, _ in points],
                [_bits(search("strict", b, n)) for _, b, n in points],
                style,
                color=colour,
                label=f"{part}, {name}",
            )


def _most_neighbours(results: Sequence[Result], model: str, t1: int, t2: int) -> dict[int, int]:
    """The exact greatest neighbour count by length, wherever a result has it."""
    most = {}
    for result in results:
        counts_neighbours = result.claim.split(".")[0] in ("lem4", "lem5") and "most" in result.data
        if counts_neighbours and (result.model, result.params["t1"], result.params["t2"]) == (model, t1, t2):
            most[result.params["n"]] = result.data["most"]
    return dict(sorted(most.items()))


def _ratio(axes: Axes) -> None:
    values = np.full((19, 19), np.nan)
    for t1 in range(2, 21):
        for t2 in range(1, t1):
            values[t2 - 1, t1 - 2] = _bits(row_search("strict", Burst(t1, t2), _N)) - _bits(
                word_search("strict", Burst(t1, t2), _N)
            )
    mesh = axes.pcolormesh(np.arange(2, 21), np.arange(1, 20), values, cmap="RdBu_r", norm=TwoSlopeNorm(0))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.figure.colorbar(mesh, label="log2 (first row / whole word)", ticks=[-60, -40, -20, 0, 2, 4])


def _complexity(results: Sequence[Result]) -> Iterator[Plot]:
    y, bounds = "log2 neighbours", "The bounds of Lemmas 4 and 5 at n = 1024, as in the paper's figures."
    by_t1 = {f"t2 = {t2}": [(t1, Burst(t1, t2), _N) for t1 in range(t2 + 1, 21)] for t2 in (1, 6)}
    yield _render("Search size against t1", bounds, "t1", y, lambda axes: _searches(axes, by_t1))
    by_t2 = {f"t1 = {t1}": [(t2, Burst(t1, t2), _N) for t2 in range(1, t1)] for t1 in (10, 20)}
    yield _render("Search size against t2", bounds, "t2", y, lambda axes: _searches(axes, by_t2))
    caption = "Blue where the first row's bound is smaller, at n = 1024. At t1 - t2 = 1 that row is the whole word."
    yield _render("The two searches over all t1 and t2", caption, "t1", "t2", _ratio)

    def against_n(axes: Axes) -> None:
        _searches(axes, {"10:2": [(n, Burst(10, 2), n) for n in range(32, _N + 1, 8)]})
        if exact := _most_neighbours(results, "leading", 2, 1):
            axes.plot(
                [8 * n for n in exact],
                list(map(_bits, exact.values())),
                "o",
                markersize=4,
                color=_COLOURS[1],
                label="first row, exact",
            )
        _log_x(axes)

    yield _render(
        "Search size against n",
        "For 10:2 bursts. Dots are the exact greatest count over all first rows.",
        "n",
        y,
        against_n,
    )

    def exact_counts(axes: Axes) -> None:
        for colour, (t1, t2) in zip(_COLOURS, ((2, 1), (3, 1))):
            lengths = range(2 * t1, 21)
            axes.plot(
                lengths,
                [_bits(word_search("strict", Burst(t1, t2), n)) for n in lengths],
                color=colour,
                label=f"{t1}:{t2} Lemma 4",
            )
            for model, mark in ("strict", "o"), ("free", "x"):
                if exact := _most_neighbours(results, model, t1, t2):
                    axes.plot(
                        list(exact),
                        list(map(_bits, exact.values())),
                        mark,
                        markersize=4,
                        color=colour,
                        label=f"{t1}:{t2} exact, {model}",
                    )

    yield _render(
        "Exact neighbour counts",
        "The greatest count over all words, beside Lemma 4. A mark above its line breaks the bound.",
        "n",
        y,
        exact_counts,
    )


def _code_sizes(entries: Sequence[Json], t1: int, t2: int) -> Plot:
    def paint(axes: Axes) -> None:
        lengths = [entry["n"] for entry in entries]
        axes.fill_between(
            lengths, [e["lower"] for e in entries], [e["upper"] for e in entries], alpha=0.2, label="still open"
        )
        axes.plot(lengths, [entry["lower"] for entry in entries], "o-", color=_COLOURS[0], label="best code found")
        axes.plot(
            lengths,
            [float(Formula(formulas.printed_upper(t1, t2))(n)) for n in lengths],
            "--",
            color=_COLOURS[1],
            label="Theorem 4 as printed",
        )
        axes.plot(
            lengths,
            [float(Fraction(entry["lp"] or 0)) or np.nan for entry in entries],
            ":",
            color=_COLOURS[2],
            label="covering LP",
        )
        axes.set_yscale("log", base=2)
        axes.yaxis.set_major_formatter(ScalarFormatter())

    caption = "Free bursts. Theorem 3 promises only one word at these lengths."
    if t2 > 0:
        caption += " The LP equals the sharpened sphere-packing bound."
    else:
        caption += " The paper sets t2 = 0 aside."
    return _render(f"Code sizes for two {t1}:{t2} bursts", caption, "n", "words", paint)


def _redundancy(axes: Axes) -> None:
    sizes = [2**i for i in range(5, 13)]
    for name, label in (
        ("matrix", "2:1"),
        ("syndrome", "2:1"),
        ("certified", "2:1"),
        ("reed-solomon", "2:2"),
        ("vt", "one 1:0"),
    ):
        lengths = [codec(name, k=k).n for k in sizes]
        axes.plot(lengths, [n - k for n, k in zip(lengths, sizes)], "o-", markersize=3, label=f"{name}, {label}")
    axes.plot(sizes, [_bits(Formula(formulas.gamma(2, 1))(n)) for n in sizes], "--", label="Theorem 3, 2:1")
    axes.plot(sizes, [11 * log2(n) for n in sizes], ":", color="black", label="11 log n")
    axes.set_yscale("log", base=2)
    axes.yaxis.set_major_formatter(ScalarFormatter())
    _log_x(axes)


def make_plots(results: Sequence[Result], optima: Sequence[Json]) -> list[Plot]:
    plots = list(_complexity(results))
    for t1, t2 in (2, 1), (2, 0):
        if entries := [e for e in optima if e["bursts"] == Channel([(t1, t2)] * 2).spec and e["n"] > 2 * t1]:
            plots.append(_code_sizes(entries, t1, t2))
    return [
        *plots,
        _render(
            "Redundancy of each codec", "Whole codewords, with all that protects a sketch.", "n", "bits", _redundancy
        ),
    ]
