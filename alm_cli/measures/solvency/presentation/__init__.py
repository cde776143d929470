"""How solvency is shown: the balance sheet down to the ratio, and the risks behind the SCR."""

from collections.abc import Iterator

from alm_cli.findings import notes
from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.presentation.balance_sheet import balance_sheet_exhibit, solvency_exhibit
from alm_cli.measures.solvency.presentation.formula_risks import formula_in_full, largest_charges
from alm_cli.measures.solvency.presentation.methods import method_remark, weakest_method
from alm_cli.measures.solvency.presentation.simulated_risks import draw_risks, largest_risks, simulated_in_full
from alm_cli.presentation.charts import Chart
from alm_cli.presentation.exhibits import Exhibit, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.remarks import independence_remark
from alm_cli.presentation.vocabulary import Headline, Unit


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """Every report has a balance sheet. The largest risks are those of the method that the verdict quotes."""
    yield balance_sheet_exhibit(figures)
    quoted_method = weakest_method(figures)
    if quoted_method is None:
        return
    yield solvency_exhibit(figures)
    yield largest_risks(figures) if quoted_method == SIMULATION else largest_charges(figures)
    yield simulated_in_full(figures)
    yield formula_in_full(figures)


def _scr_remark(figures: Figures, scr: Row) -> str:
    return notes(independence_remark(figures, scr), method_remark(figures, scr))


PRESENTATION = Presentation(
    _exhibits,
    headlines=[
        Headline("solvency_ratio", "Own funds divided by the SCR.", needs_assets=True, weight=9),
        Headline(
            "own_funds",
            "The assets less the technical provisions, which are the best estimate plus the risk margin.",
            needs_assets=True,
        ),
        Headline(
            "capital_requirement",
            "The solvency capital requirement: the own funds that one very bad year would take.",
            title="Capital requirement (SCR)",
        ),
    ],
    units={"solvency_ratio": Unit.RATIO, "typical_move": Unit.SHARE},
    remarks={"capital_requirement": _scr_remark, **dict.fromkeys(("risk_margin", "solvency_ratio"), method_remark)},
    charts=[Chart(draw_risks, rank=-1)],
)
