"""How the central estimate is shown."""

from collections.abc import Iterator

from alm_cli.measures.central_estimate.charts import draw_curve, draw_run_off
from alm_cli.presentation.charts import Chart
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Headline, Unit

_Columns = dict[str, tuple[str, str]]
"""The measure and method of each column, by its heading."""

_TERMINAL_COLUMNS: _Columns = {
    "risk-free": ("central_estimate", "risk_free"),
    "asset mix": ("central_estimate", "asset_mix"),
    "duration, years": ("macaulay_duration", ""),
}
_REPORT_COLUMNS: _Columns = {
    "undiscounted": ("undiscounted_liability", ""),
    "central estimate": ("central_estimate", "risk_free"),
    "reinsurers' share": ("reinsurance_recoverable", "risk_free"),
    "options' time value": ("time_value_of_options", ""),
    "duration, years": ("macaulay_duration", ""),
}
_MOST_BLOCKS_IN_TERMINAL = 12
_MOST_BLOCKS_IN_REPORT = 30


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """The central estimate by block, and the further amounts that belong with it."""
    headings, lines = _by_block(figures, _TERMINAL_COLUMNS, _MOST_BLOCKS_IN_TERMINAL)
    risk_free = "the risk-free curve" if figures.outline.planned_business else "the risk-free curve (the best estimate)"
    meaning = (
        f"The expected payments with no margin for risk, discounted on {risk_free} or at the asset mix's expected "
        "return. The duration is Macaulay's."
    )
    yield Exhibit("Central estimate", headings, lines, meaning, rank=0)
    yield Exhibit("About the central estimate", [], list(_further_lines(figures)), rank=1)

    headings, lines = _by_block(figures, _REPORT_COLUMNS, _MOST_BLOCKS_IN_REPORT)
    meaning = "The central estimate is on the risk-free curve, and net of reinsurance."
    yield Exhibit("Liabilities", headings, lines, meaning, Place.REPORT, rank=0)


def _further_lines(figures: Figures) -> Iterator[Line]:
    for row in figures.find("reinsurance_recoverable", segment="total"):
        yield figures.line("reinsurers' share, already deducted", row)
    for row in figures.find("time_value_of_options", segment="total"):
        yield figures.line("time value of options, included", row)
    for row in figures.find("extrapolated_share", segment="total"):
        if row["value"]:
            yield figures.line("share of the value that lies beyond the curve's last quote", row)


def _by_block(figures: Figures, columns: _Columns, most_blocks: int) -> tuple[list[str], list[Line]]:
    """The headings, and a line for each block and for the total. A column with no figures is left out."""
    by_column: dict[str, dict[str, Row]] = {}
    for heading, (measure, method) in columns.items():
        rows = figures.find(measure, method=method)
        if rows:
            by_column[heading] = {row["segment"]: row for row in rows}

    def line_of(segment: str) -> Line:
        rows = [column.get(segment) for column in by_column.values()]
        cells = [figures.written(row) if row else "" for row in rows]
        return Line(
            [figures.outline.block_name(segment), *cells], [row for row in rows if row], is_total=segment == "total"
        )

    blocks = _blocks(figures)
    if len(blocks) == 1:
        return ["", *by_column], [line_of("total")]

    listed = _largest(blocks, most_blocks)
    lines = [line_of(block) for block in listed]
    others = [block for block in blocks if block not in listed]
    if others:
        sums = [_sum_of(figures, column, others) for column in by_column.values()]
        lines.append(Line([f"{len(others):,} other blocks", *sums]))
    return ["", *by_column], [*lines, line_of("total")]


def _blocks(figures: Figures) -> dict[str, float]:
    """Each block's central estimate. The segments that are sums of blocks are left out."""
    sums = {"total", *figures.outline.groups}
    rows = figures.find("central_estimate", method="risk_free")
    return {row["segment"]: row["value"] or 0.0 for row in rows if row["segment"] not in sums}


def _largest(blocks: dict[str, float], most: int) -> list[str]:
    """The largest blocks, in the spec's order. A single block is never left over."""
    if len(blocks) <= most + 1:
        return list(blocks)
    by_size = sorted(blocks, key=lambda block: -abs(blocks[block]))
    largest = set(by_size[:most])
    return [block for block in blocks if block in largest]


def _sum_of(figures: Figures, column: dict[str, Row], blocks: list[str]) -> str:
    rows = [column[block] for block in blocks if block in column]
    if not rows or figures.vocabulary.unit(rows[0]["measure"]) is not Unit.AMOUNT:
        return ""
    return figures.amount(sum(row["value"] or 0.0 for row in rows))


PRESENTATION = Presentation(
    _exhibits,
    headlines=[
        Headline(
            "central_estimate",
            "The present value of the expected payments, with no margin for risk. Risk-free, and for the business "
            "under contract, it is the best estimate.",
            weight=1,
        ),
        Headline(
            "market_value",
            "The market value of the assets today.",
            title="Assets held",
            segment="assets",
            comes_last=True,
            needs_assets=True,
        ),
    ],
    methods={"risk_free": "risk-free", "asset_mix": "at the asset mix's return"},
    units={"macaulay_duration": Unit.NUMBER, "extrapolated_share": Unit.SHARE},
    charts=[Chart(draw_run_off, rank=0), Chart(draw_curve, rank=1)],
)
