"""How its figures are named, and shown in the terminal and on the page."""

from collections.abc import Iterator

from alm_cli.measures.presentation import MOST_SEGMENTS_SHOWN, Figures, Line, Presentation


def _lines(figures: Figures) -> Iterator[Line]:
    rows = figures.find("effective_duration")[-MOST_SEGMENTS_SHOWN:]
    if rows:
        yield Line(["Duration", "effective", "convexity", "money"], (), 70, "duration")
    for row in rows:
        (convexity,) = figures.find("effective_convexity", segment=row["segment"])
        (money,) = figures.find("money_duration", segment=row["segment"])
        ratios = ("none" if ratio["value"] is None else f"{ratio['value']:z.2f}" for ratio in (row, convexity))
        yield Line([f"  {row['segment']}", *ratios, figures.money(money)], [row], 70, "duration")


PRESENTATION = Presentation(_lines)
