"""The page's charts, as inline SVG. Each draws itself and gives its caption, or gives nothing if it has no data."""

import io
import re
import warnings
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter

from alm_cli.reporting.headlines import Row, headlines, key_of, label, percent, rows_of
from alm_cli.reporting.results import Results

MOST_RUNS = 6
_COLOURS = ("#1f5f9f", "#c8641e", "#3a8f5c", "#8a4f9e", "#7a7a7a", "#b8a21c")
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "alm",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
}


def charts(results: Results) -> Iterator[tuple[str, str]]:
    for draw in _curve, _flows, _rate_fan, _distribution, _provision, _runs:
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser's fonts draw the text.
            figure = Figure((5.2, 3.0))
            figure.subplots_adjust(0.13, 0.15, 0.95, 0.96)
            if caption := draw(figure.add_subplot(), results):
                figure.savefig(picture := io.StringIO(), format="svg", metadata={"Date": None})
                svg = re.sub(r"<metadata>.*?</metadata>", "", picture.getvalue(), flags=re.S)
                yield caption, svg[svg.index("<svg") :]


def _base(results: Results, table: str) -> list[Row]:
    return [row for row in rows_of(results, table) if row["run"] == "base"]


def _column(rows: list[Row], name: str) -> Any:
    return np.array([row[name] for row in rows], float)


def _short(amount: float, _: object = None) -> str:
    size, suffix = next((pair for pair in ((1e9, "bn"), (1e6, "m"), (1e3, "k")) if abs(amount) >= pair[0]), (1, ""))
    return f"{amount / size:z.5g}{suffix}"


def _curve(axes: Any, results: Results) -> str:
    quotes, flows = _base(results, "quotes"), _base(results, "cash_flows")
    last = 1.1 * max(10, *_column(flows, "time"), *_column(quotes, "term"))
    rows = [row for row in _base(results, "curve") if row["term"] <= last]
    for name, colour in zip(("zero_rate", "forward_rate"), _COLOURS, strict=False):
        axes.plot(_column(rows, "term"), _column(rows, name), color=colour, label=name.replace("_", " "))
    if quotes:
        terms, kind = _column(quotes, "term"), quotes[0]["kind"]
        rates = _column(quotes, "yield" if kind == "bond_prices" else "quoted")
        rates = rates ** (-1 / terms) - 1 if kind == "discount" else rates
        axes.plot(terms, rates, "o", color="black", markersize=2.5, label=f"quotes ({kind.replace('_', ' ')})")
    middle, (low, high) = np.mean(axes.get_ylim()), axes.get_ylim()
    axes.set(xlabel="term, years", ylim=(min(low, middle - 0.005), max(high, middle + 0.005)))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend()
    return (
        "The curve: annual zero and one-year forward rates"
        + ", and the quotes in their own convention" * bool(quotes)
        + "."
    )


def _flows(axes: Any, results: Results) -> str:
    rows = _base(results, "cash_flows")
    years = np.ceil(_column(rows, "time") - 1e-6).astype(int)
    held = np.array([row["segment"] == "assets" for row in rows])
    for name, chosen, offset, colour in ("liabilities", ~held, -0.2, _COLOURS[1]), ("bonds", held, 0.2, _COLOURS[0]):
        totals = np.bincount(years[chosen], _column(rows, "amount")[chosen])
        if len(paying := np.flatnonzero(totals)):
            axes.bar(paying + offset, totals[paying], 0.4, color=colour, label=name)
            axes.legend()
    axes.set(xlabel="year")
    axes.yaxis.set_major_formatter(FuncFormatter(_short))
    return "Expected cash flows by year. A constant-duration fund shows as one payment."


def _rate_fan(axes: Any, results: Results) -> str:
    if not (rows := _base(results, "rate_fan")):
        return ""
    levels = sorted({row["level"] for row in rows})
    times, rates = (_column(rows, name).reshape(len(levels), -1) for name in ("time", "rate"))
    for band in range(len(levels) // 2):
        name = f"{percent(levels[band])} to {percent(levels[-1 - band])}"
        axes.fill_between(
            times[0], rates[band], rates[-1 - band], color=_COLOURS[0], alpha=0.1 * (band + 1), lw=0, label=name
        )
    axes.plot(times[0], rates[len(levels) // 2], color=_COLOURS[0], label="median")
    axes.set(xlabel="years ahead")
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ymargin(0.22)
    axes.legend(loc="upper left", ncols=2)
    return "The one-year rate on simulated paths."


def _distribution(axes: Any, results: Results) -> str:
    if not (rows := _base(results, "mismatch_distribution")):
        return ""
    values, levels = _column(rows, "present_value"), _column(rows, "level")
    axes.plot(values, levels, color=_COLOURS[0])
    summary = [row for row in _base(results, "summary") if row["value"] is not None]
    scenarios = {
        r["scenario"]: r["value"] for r in summary if (r["measure"], r["method"]) == ("present_value", "equilibrium")
    }
    for rank, (name, value) in enumerate(sorted(scenarios.items(), key=lambda item: item[1])[:12]):
        axes.axvline(value, color="#9aa3ad", linewidth=0.6)
        axes.text(value, 0.98 - 0.07 * rank, f" {name[:24]}", fontsize=7.5, va="top", color="#566170")
    for row in (r for r in summary if (r["measure"], r["method"]) == ("cost_of_mismatch", "simulation")):
        point = scenarios["base"] - row["value"], 1 - row["level"]
        axes.plot(*point, "o", color=_COLOURS[1])
        axes.annotate(percent(row["level"]), point, (0, 7), textcoords="offset points", color=_COLOURS[1], ha="center")
    axes.set(xlabel="present value of the surplus", ylabel="share of paths below")
    axes.xaxis.set_major_formatter(FuncFormatter(_short))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    return "Interest-rate risk: the simulated surplus, with each level and scenario marked."


def _provision(axes: Any, results: Results) -> str:
    lines, names = [], []
    for (run, group), colour in zip(
        groupby(rows_of(results, "distribution"), lambda r: r["run"]), _COLOURS, strict=False
    ):
        rows = list(group)
        rows = [row for row in rows if row["method"] == rows[0]["method"] and row["level"] >= 0.5]
        lines += axes.plot(_column(rows, "level"), _column(rows, "required_assets"), color=colour)
        names.append(run[:24])
    for row in headlines(results) if lines else ():
        if row["measure"] == "market_value" and row["value"] is not None:
            lines.append(axes.axhline(row["value"], color="black", linestyle="--", linewidth=0.8))
            names.append("assets held")
        elif (row["measure"], row["method"]) == ("required_assets", "total") and row["value"] is not None:
            axes.plot(row["level"], row["value"], "o", color=_COLOURS[0])
    axes.set(xlabel="level", xscale="logit")
    axes.minorticks_off()
    axes.set_xticks(ticks := [0.5, 0.75, 0.9, 0.95, 0.99, 0.995], list(map(percent, ticks)))
    axes.yaxis.set_major_formatter(FuncFormatter(_short))
    axes.legend(lines, names)
    return "Required assets (central estimate plus provision), by level." * bool(lines)


def _runs(axes: Any, results: Results) -> str:
    rows, runs = headlines(results, run=None), list(results.manifest["paths"])[:MOST_RUNS]
    if len(runs) < 2:
        return ""
    order = ("central_estimate", "cost_of_mismatch", "target_capital", "required_assets")
    chosen = max(
        (row for row in headlines(results) if row["measure"] in order),
        key=lambda row: (order.index(row["measure"]), row["level"] or 0),
    )
    found = [row for row in rows if key_of(row) == key_of(chosen) and row["run"] in runs and row["value"] is not None]
    errors = 2 * np.nan_to_num(_column(found, "std_error"))
    axes.bar(range(len(found)), _column(found, "value"), 0.6, yerr=errors, color=_COLOURS)
    axes.set_xticks(range(len(found)), [row["run"][:14] for row in found], fontsize=8)
    axes.yaxis.set_major_formatter(FuncFormatter(_short))
    return f"{label(chosen)}, in each run."
