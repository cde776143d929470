"""How the target capital is shown."""

from collections.abc import Iterator

from alm_cli.errors import counted
from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.risk_names import risk_name
from alm_cli.presentation.vocabulary import Headline

_METHODS = {
    "var": "value at risk",
    "es": "expected shortfall",
    "sdp": "standard-deviation principle",
    "duration": "duration model",
    "split": "insurance and market risk apart",
}
_METHOD_MEANINGS = {
    "var": "By value at risk, that holds with the probability shown.",
    "es": "By expected shortfall, it holds on average in the worst outcomes beyond that probability.",
}


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """The target capital by each method, then what it is made of."""
    capitals = figures.find("target_capital", segment="total", scenario="")
    headings = ["", "central estimate", "+ surplus", "= total assets"]
    lines = [_capital_line(figures, capital) for capital in capitals]
    yield Exhibit("Target capital", headings, lines, _meaning(figures, capitals), rank=21)

    meaning = "How far the bound lies above the target capital that is simulated with market risk alone."
    yield Exhibit("Margin in the lognormal bound", [], figures.lines("bound_margin"), meaning, rank=22)

    # With no solvency ratio, the verdict quotes the leading target capital, so its sources are the largest risks.
    quoted = None if figures.find("solvency_ratio") else figures.leading("target_capital")
    for capital in capitals:
        yield _contributions(figures, capital, Place.FIRST_PAGE if capital is quoted else Place.REPORT)


def _meaning(figures: Figures, capitals: list[Row]) -> str:
    horizon = counted(figures.assumed.get("measures.target_capital.horizon", 1), "year")
    methods = dict.fromkeys(capital["method"] for capital in capitals)
    sentences = [f"The total assets needed today to still cover the liabilities after {horizon}."]
    sentences += [_METHOD_MEANINGS[method] for method in methods if method in _METHOD_MEANINGS]
    return " ".join(sentences)


def _surplus(figures: Figures, capital: Row) -> Row:
    return figures.one("target_surplus", method=capital["method"], level=capital["level"])


def _capital_line(figures: Figures, capital: Row) -> Line:
    amounts = [figures.written(figures.central_estimate), figures.written(_surplus(figures, capital))]
    return Line([figures.vocabulary.variant(capital), *amounts, figures.with_error(capital)], [capital])


def _contributions(figures: Figures, capital: Row, place: Place) -> Exhibit:
    """Each source's part of one target surplus, largest first."""
    parts = figures.find("capital_contribution", method=capital["method"], level=capital["level"])
    parts.sort(key=lambda row: -(row["value"] or 0))
    lines = [figures.line(risk_name(figures, row["segment"]), row) for row in parts]
    if lines:
        lines.append(Line(["total", figures.with_error(_surplus(figures, capital))], is_total=True))
    title = f"Target surplus by risk: {figures.vocabulary.variant(capital)}"
    meaning = "Each risk's contribution to the target capital's excess over the central estimate."
    return Exhibit(title, [], lines, meaning, Place.TERMINAL | place, rank=23)


PRESENTATION = Presentation(
    _exhibits,
    headlines=[
        Headline(
            "target_capital",
            "The total assets, the central estimate included, needed today to cover the liabilities at the horizon.",
            title="Target capital (total assets)",
            weight=3,
        )
    ],
    methods=_METHODS,
)
