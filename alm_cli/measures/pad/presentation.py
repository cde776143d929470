"""How the provision for adverse deviation is shown."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

from alm_cli.formatting import is_nearly_certain, percent
from alm_cli.presentation.charts import BLUE, COLOURS, Chart, ChartData, column_of, label_axis
from alm_cli.presentation.exhibits import Exhibit, Line, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.remarks import independence_remark
from alm_cli.presentation.vocabulary import Headline, Unit

_TITLE = "Provision for adverse deviation (PAD)"
_MEANING = "What must be added to the central estimate for the assets to meet every payment, with this probability."
_VARIANCE_SOURCES = {"liability": "insurance risk", "investment": "investment risk", "interaction": "both together"}
_INSURANCE_RISK = (
    "Insurance risk is the liabilities' own uncertainty, such as reserve risk. The variance is that of the total "
    "assets needed."
)
_CHART_LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99, 0.995)
_LONGEST_NAME = 24


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """The provisions, what lies behind them, and how the assets held compare."""
    provisions = figures.find("pad", segment="total")
    if not provisions:
        return
    if _has_one_source_of_risk(figures):  # The provisions for one source alone would repeat the total, or be nil.
        provisions = figures.find("pad", segment="total", method="total") or provisions
    basis = figures.spec["measures"]["pad"]["basis"]
    central_estimate = figures.one("central_estimate", method=basis, segment="total")
    lines = [_provision_line(figures, central_estimate, provision) for provision in provisions]
    headings = ["probability", "central estimate", "+ PAD", "= total assets"]
    yield Exhibit(_TITLE, headings, lines, _MEANING, rank=10)
    meaning = _INSURANCE_RISK if figures.find("variance_share") else ""
    yield Exhibit("About the PAD", [], list(_further_lines(figures)), meaning, rank=11)

    if figures.outline.assets_are_given:
        lines = [figures.line("market value", figures.assets)]
        for row in figures.find("probability_of_adequacy", method="total"):
            lines.append(figures.line("probability that they meet every payment", row))
        yield Exhibit("Assets held", [], lines, rank=25)


def _has_one_source_of_risk(figures: Figures) -> bool:
    return any(is_nearly_certain(share["value"]) for share in figures.find("variance_share"))


def _provision_line(figures: Figures, central_estimate: Row, provision: Row) -> Line:
    key = {column: provision[column] for column in ("method", "segment", "scenario", "level")}
    required_assets = figures.one("required_assets", **key)
    label = ", ".join(filter(None, (percent(provision["level"]), figures.vocabulary.method(provision["method"]))))
    cells = [label, figures.written(central_estimate), figures.written(provision), figures.with_error(required_assets)]
    return Line(cells, [provision])


def _further_lines(figures: Figures) -> Iterator[Line]:
    """The diversification between blocks, the sources of the variance, and where a run crosses the base run."""
    for row in figures.find("diversification", segment="total"):
        yield figures.line(f"saved by holding the blocks together, at {percent(row['level'])}", row)
    shares = figures.find("variance_share")
    if _has_one_source_of_risk(figures):
        shares = [max(shares, key=lambda share: share["value"])]
    for row in shares:
        yield figures.line(f"share of the variance that is due to {_VARIANCE_SOURCES[row['method']]}", row)
    for row in figures.find("overtaking_level"):
        if row["value"]:
            yield figures.line("probability at which it needs the same assets as base", row)


def _draw_required_assets(axes: Any, data: ChartData) -> str:
    """Draws a line for each run, beside the assets held."""
    lines = []
    names = []
    by_run = groupby(data.rows("distribution"), key=lambda row: row["run"])
    for (run, run_rows), colour in zip(by_run, COLOURS, strict=False):
        rows = list(run_rows)
        first_method = rows[0]["method"]
        rows = [row for row in rows if row["method"] == first_method and row["level"] >= _CHART_LEVELS[0]]
        lines += axes.plot(column_of(rows, "level"), column_of(rows, "required_assets"), color=colour)
        names.append(run[:_LONGEST_NAME])
    if not lines:
        return ""

    if data.base.outline.assets_are_given:
        lines.append(axes.axhline(data.base.assets["value"], color="black", linestyle="--", linewidth=0.8))
        names.append("assets held")
    reported = data.base.find("required_assets", method="total", segment="total", scenario="")
    axes.plot(column_of(reported, "level"), column_of(reported, "value"), "o", color=BLUE)

    axes.set(xlabel="probability of meeting every payment", xscale="logit")
    axes.minorticks_off()
    axes.set_xticks(_CHART_LEVELS, [percent(level) for level in _CHART_LEVELS])
    label_axis(axes.yaxis, Unit.AMOUNT)
    axes.legend(lines, names)
    return "The assets needed, which are the central estimate plus the PAD."


PRESENTATION = Presentation(
    _exhibits,
    headlines=[
        Headline("pad", _MEANING, title=_TITLE),
        Headline(
            "required_assets",
            "The total assets that meet every payment, with this probability.",
            title="Central estimate plus PAD",
            in_history=False,
            weight=4,
        ),
        Headline(
            "probability_of_adequacy",
            "The share of simulated paths on which the assets held meet every payment.",
            comes_last=True,
            needs_assets=True,
            in_history=False,
        ),
    ],
    methods={"investment": "investment risk only", "liability": "insurance risk only", "total": ""},
    units={
        "probability_of_adequacy": Unit.PROBABILITY,
        "variance_share": Unit.SHARE,
        "overtaking_level": Unit.SHARE,
        "asset_multiplier": Unit.NUMBER,
    },
    remarks={"diversification": independence_remark},
    charts=[Chart(_draw_required_assets, rank=30)],
)
