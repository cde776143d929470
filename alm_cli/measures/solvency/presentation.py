"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator

from alm_cli.measures.presentation import Figures, Headline, Line, Presentation, Row

_MOST_RISKS_SHOWN = 8


def ratio_text(row: Row) -> str:
    error = f" ± {row['std_error']:.1%}" if (row["std_error"] or 0) >= 0.0005 else ""
    return "none" if row["value"] is None else f"{row['value']:z.0%}{error}"


def _lines(figures: Figures) -> Iterator[Line]:
    if ratios := figures.find("solvency_ratio"):
        yield Line(["Solvency", "risk margin", "own funds", "requirement", "ratio"], rank=-2, table="solvency")
    for ratio in ratios:
        names = "risk_margin", "own_funds", "capital_requirement"
        rows = [figures.find(name, method=ratio["method"], segment="total")[0] for name in names]
        cells = [f"  {ratio['method'].replace('_', ' ')}", *map(figures.money, rows), ratio_text(ratio)]
        yield Line(cells, [rows[0], ratio], -2, "solvency")
    alone = sorted(figures.find("standalone_requirement"), key=lambda row: -(row["value"] or 0))[:_MOST_RISKS_SHOWN]
    if alone:
        yield Line(["Largest risks", "alone", "contribution", "in a bad year"], rank=-1, table="risks")
    for row in alone:
        (share,) = figures.find("capital_requirement", method="simulation", segment=row["segment"])
        moves = [
            f"{move['value']:+z.1%}"
            for move in figures.find("typical_move", segment=row["segment"])
            if move["value"] is not None
        ]
        yield Line(
            [f"  {row['segment']}", figures.money(row), figures.money(share), "".join(moves)], rank=-1, table="risks"
        )


PRESENTATION = Presentation(
    _lines,
    [
        Headline("solvency_ratio", "Own funds over the capital requirement.", is_share=True, weight=4),
        Headline("own_funds", "The assets, less the central estimate and the risk margin."),
        Headline("capital_requirement", "How much of the surplus could go in a bad year."),
    ],
)
