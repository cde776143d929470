"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator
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
    in_percent,
    numbers,
    of_base,
    share_line,
)


def _lines(figures: Figures) -> Iterator[Line]:
    yield from figures.amounts("cost_of_mismatch", "Cost of mismatch", 20)
    if not figures.find("variance_share"):  # The provision's split is the fuller one.
        for row in figures.find("present_value_variance_share"):
            yield share_line(f"Share of the variance: {row['method']}", row, 52)


def _distribution(axes: Any, tables: Tables) -> str:
    """The simulated distribution function, with a line for each named scenario."""
    if not (rows := of_base(tables("mismatch_distribution"))):
        return ""
    values, levels = numbers(rows, "present_value"), numbers(rows, "level")
    axes.plot(values, levels, color=COLOURS[0])
    summary = [row for row in of_base(tables("summary")) if row["value"] is not None]
    scenarios = {
        r["scenario"]: r["value"] for r in summary if (r["measure"], r["method"]) == ("present_value", "equilibrium")
    }
    for number, (name, value) in enumerate(sorted(scenarios.items(), key=lambda item: item[1])[:6]):
        axes.axvline(value, color=COLOURS[number], linewidth=0.8, linestyle="--", label=f" {name[:24]}")
    axes.legend(loc="upper left", frameon=True, framealpha=0.9, edgecolor="none", fontsize=7.5)
    for row in (r for r in summary if (r["measure"], r["method"]) == ("cost_of_mismatch", "simulation")):
        point = scenarios["base"] - row["value"], 1 - row["level"]
        axes.plot(*point, "o", color=COLOURS[1])
        axes.annotate(percent(row["level"]), point, (0, 7), textcoords="offset points", color=COLOURS[1], ha="center")
    axes.set(xlabel="present value of the surplus", ylabel="share of paths below")
    axes.xaxis.set_major_formatter(short_amount)
    in_percent(axes.yaxis)
    return "Interest-rate risk: the simulated surplus, with each level and the worst scenarios marked."


PRESENTATION = Presentation(
    _lines,
    [
        Headline(
            "cost_of_mismatch",
            "The value that interest rates could take away, because bonds and liabilities differ in timing.",
            weight=2,
        )
    ],
    {
        "cfvm": "worst of four scenarios",
        "simulation": "by simulation",
        "scenarios": "worst of all scenarios",
        "moments": "by moments",
    },
    [Chart(_distribution, 20)],
)
