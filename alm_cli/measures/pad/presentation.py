"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from alm_cli.formatting import percent, short_amount
from alm_cli.measures.presentation import (
    COLOURS,
    Chart,
    Figures,
    Headline,
    Line,
    Presentation,
    Tables,
    numbers,
    of_base,
    share_line,
)


def _lines(figures: Figures) -> Iterator[Line]:
    yield from _provisions(figures)
    yield from figures.amounts("diversification", "Diversification", 22)
    for row in figures.find("probability_of_adequacy", method="total"):
        yield Line(["Assets held", figures.money(figures.find("market_value")[0])], rank=50)
        yield share_line("Probability that they are adequate", row, 50)
    for row in figures.find("variance_share"):
        yield share_line(f"Share of the variance: {row['method']}", row, 52)
    for row in figures.find("overtaking_level"):
        if row["value"]:
            yield share_line("Level at which it crosses base", row, 55)


def _provisions(figures: Figures) -> Iterator[Line]:
    provisions = figures.find("pad", segment="total")
    if not provisions:
        return
    yield Line(["Provision", "central estimate", "+ PAD", "= required assets"], (), 10, "pad")
    (central,) = figures.find("central_estimate", method=figures.settings["pad"]["basis"], segment="total")
    for pad in provisions:
        (required,) = figures.find(
            "required_assets", scenario="", method=pad["method"], level=pad["level"], segment="total"
        )
        label = f"  {percent(pad['level'])}" + ("" if pad["method"] == "total" else f", {pad['method']} only")
        yield Line([label, figures.money(central), figures.money(pad), figures.with_error(required)], [pad], 10, "pad")


def _provision(axes: Any, tables: Tables) -> str:
    """A line for each run, beside the assets held."""
    lines, names = [], []
    for (run, group), colour in zip(groupby(tables("distribution"), lambda r: r["run"]), COLOURS, strict=False):
        rows = list(group)
        rows = [row for row in rows if row["method"] == rows[0]["method"] and row["level"] >= 0.5]
        lines += axes.plot(numbers(rows, "level"), numbers(rows, "required_assets"), color=colour)
        names.append(run[:24])
    rows = [row for row in of_base(tables("summary")) if row["value"] is not None and not row["scenario"]]
    for row in rows if lines else ():
        if (row["measure"], row["segment"]) == ("market_value", "assets"):
            lines.append(axes.axhline(row["value"], color="black", linestyle="--", linewidth=0.8))
            names.append("assets held")
        elif (row["measure"], row["method"], row["segment"]) == ("required_assets", "total", "total"):
            axes.plot(row["level"], row["value"], "o", color=COLOURS[0])
    axes.set(xlabel="level", xscale="logit")
    axes.minorticks_off()
    ticks = [0.5, 0.75, 0.9, 0.95, 0.99, 0.995]
    axes.set_xticks(ticks, list(map(percent, ticks)))
    axes.yaxis.set_major_formatter(short_amount)
    axes.legend(lines, names)
    return "Required assets (central estimate plus provision), by level." if lines else ""


PRESENTATION = Presentation(
    _lines,
    [
        Headline(
            "pad",
            "What must be added to the central estimate for the assets to last, with this probability.",
            "Provision for adverse deviation",
        ),
        Headline(
            "required_assets", "The assets that meet every payment, with this probability.", in_history=False, weight=4
        ),
        Headline(
            "probability_of_adequacy",
            "The share of simulated paths on which the assets held are enough.",
            is_share=True,
            comes_last=True,
            in_history=False,
        ),
    ],
    {"investment": "investment only", "liability": "liability only", "total": ""},
    [Chart(_provision, 30)],
)
