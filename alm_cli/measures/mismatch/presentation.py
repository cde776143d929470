"""How the cost of mismatch is shown."""

from collections.abc import Iterator
from typing import Any

from alm_cli.formatting import percent
from alm_cli.presentation.charts import BLUE, COLOURS, ORANGE, Chart, ChartData, column_of, label_axis
from alm_cli.presentation.exhibits import Exhibit, Line, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Headline, Unit

_MEANING = (
    "The surplus that interest rates could take away over the whole run-off, because the bonds and the liabilities "
    "differ in timing. Other assets count as cash."
)
_WITH_PROCESS_RISK = ("simulation", "moments")
"""The methods in which the liabilities' own randomness counts too."""
_LONGEST_NAME = 24


def includes_process_risk(figures: Figures, cost: Row) -> bool:
    """Whether a cost of mismatch holds the liabilities' own randomness as well as that of rates."""
    return cost["method"] in _WITH_PROCESS_RISK and bool(figures.outline.process_risks)


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    lines = [_cost_line(figures, cost) for cost in figures.find("cost_of_mismatch", segment="total")]
    if figures.outline.rates_are_random:
        shares = figures.find("present_value_variance_share", method="investment")
        lines += [figures.line("share of the simulated variance that is due to rates", row) for row in shares]
    yield Exhibit("Cost of mismatch", [], lines, _MEANING, rank=20)


def _cost_line(figures: Figures, cost: Row) -> Line:
    """The label says how far the scenarios move rates, and what a simulated cost holds beside mismatch."""
    label = figures.vocabulary.variant(cost)
    if cost["method"] == "cfvm":
        label += f", of {percent(figures.spec['measures']['cost_of_mismatch']['shift'])} up or down"
    if includes_process_risk(figures, cost):
        extent = "with" if figures.outline.rates_are_random else "all of it"
        label += f", {extent} {figures.outline.process_risk_name}"
    return figures.line(label, cost)


def _remark(figures: Figures, cost: Row) -> str:
    if not includes_process_risk(figures, cost):
        return ""
    risk = figures.outline.process_risk_name
    if figures.outline.rates_are_random:
        return f"This figure holds {risk} as well as interest-rate risk."
    return f"Interest rates are certain in this run, so this figure is all {risk}, and none of it is mismatch."


def _draw_distribution(axes: Any, data: ChartData) -> str:
    """Draws the simulated distribution function, with a line for each of the worst named scenarios."""
    distribution = data.base_rows("mismatch_distribution")
    if not distribution:
        return ""
    axes.plot(column_of(distribution, "present_value"), column_of(distribution, "level"), color=BLUE)

    scenarios = data.base.find("present_value", method="equilibrium")
    values = {row["scenario"]: row["value"] for row in scenarios if row["value"] is not None}
    worst_first = sorted(values, key=values.__getitem__)
    for name, colour in zip(worst_first, COLOURS, strict=False):
        # The leading space keeps matplotlib from hiding a name that starts with an underscore.
        axes.axvline(values[name], color=colour, linewidth=0.8, linestyle="--", label=f" {name[:_LONGEST_NAME]}")
    axes.legend(loc="upper left", frameon=True, framealpha=0.9, edgecolor="none", fontsize=7.5)

    for cost in data.base.find("cost_of_mismatch", method="simulation"):
        if cost["value"] is not None:
            point = (values["base"] - cost["value"], 1 - cost["level"])
            axes.plot(*point, "o", color=ORANGE)
            axes.annotate(percent(cost["level"]), point, (0, 7), textcoords="offset points", color=ORANGE, ha="center")

    axes.set(xlabel="present value of the surplus", ylabel="share of paths below")
    label_axis(axes.xaxis, Unit.AMOUNT)
    label_axis(axes.yaxis, Unit.SHARE)
    return "The cost of mismatch: the simulated surplus, with each level and the worst scenarios marked."


PRESENTATION = Presentation(
    _exhibits,
    headlines=[Headline("cost_of_mismatch", _MEANING, weight=2)],
    methods={
        "cfvm": "worst of four rate scenarios",
        "simulation": "by simulation",
        "scenarios": "worst of all rate scenarios",
        "moments": "by moments",
    },
    units={
        "present_value_variance_share": Unit.SHARE,
        "scenario_percentile": Unit.SHARE,
        "present_value_skewness": Unit.NUMBER,
        "future_value_skewness": Unit.NUMBER,
    },
    remarks={"cost_of_mismatch": _remark},
    charts=[Chart(_draw_distribution, rank=20)],
)
