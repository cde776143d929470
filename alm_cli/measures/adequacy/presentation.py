"""How the cash-flow test is shown."""

from collections.abc import Iterator

from alm_cli.formatting import percent
from alm_cli.measures.adequacy.measure import AFTER_TAX, BEFORE_TAX
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Headline, in_words

_ADDITIONAL_RESERVE = "The cash to add today so as to end the cash-flow test at zero. Negative means some to spare."


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """A line for each scenario and level, after tax if there is any, and then the chance of passing."""
    is_taxed = bool(figures.find("cash_flow_surplus"))
    method = AFTER_TAX if is_taxed else BEFORE_TAX
    lines = [_scenario_line(figures, surplus) for surplus in figures.find("accumulated_surplus", method=method)]
    for row in figures.find("additional_reserve_cte", method=method):
        label = f"CTE {100 * row['level']:g}: mean of the worst {percent(1 - row['level'])}"
        lines.append(Line([label, "", figures.with_error(row)], [row]))
    yield Exhibit(
        "Cash-flow test, after tax" if is_taxed else "Cash-flow test",
        ["scenario", "surplus at the horizon", "additional reserve"],
        lines,
        "The additional reserve is the cash to add today so as to end with no deficit. Negative means some to spare.",
        Place.TERMINAL | Place.REPORT,
        rank=60,
    )

    if figures.outline.assets_are_given:
        label = "on the assets held, before tax"
    else:
        label = "if the assets equal the central estimate, before tax"
    chances = figures.find("probability_of_adequacy", method=BEFORE_TAX)
    yield Exhibit(
        "Probability of passing the cash-flow test", [], [figures.line(label, row) for row in chances], rank=61
    )


def _scenario_line(figures: Figures, surplus: Row) -> Line:
    key = {column: surplus[column] for column in ("method", "scenario", "level")}
    reserve = figures.one("additional_reserve", segment="cash", **key)
    label = in_words(surplus["scenario"]) or f"simulated, {percent(surplus['level'])}"
    cells = [label, figures.written(surplus), figures.with_error(reserve)]
    return Line(cells, [reserve, *figures.find("lowest_surplus", **key)])


PRESENTATION = Presentation(
    _exhibits,
    headlines=[Headline("additional_reserve", _ADDITIONAL_RESERVE, segment="cash")],
    methods={BEFORE_TAX: "before tax"},
)
