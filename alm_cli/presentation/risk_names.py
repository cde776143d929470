"""The trade's names for the simulated risks, and their moves in the units that the trade quotes."""

from alm_cli.formatting import basis_points, share
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures

PROCESS_RISK = "liabilities"
"""The segment that holds the liabilities' own randomness, of whatever kind."""

_NAMES = {
    "rates": "interest rates",
    "spreads": "credit spreads",
    "spread_income": "less spreads earned",
    "interaction": "risks acting together",
    "bonds": "spreads earned on bonds",
}
_RELATIVE_MOVES = {
    "spreads": "spreads",
    "defaults": "default rates",
    "longevity": "death rates",
    "lapses": "lapse rates",
}
_LARGEST_TELLING_SHARE = 0.5
"""A loss above this share of the central estimate says only that the estimate is a net figure near nil."""


def risk_name(figures: Figures, segment: str) -> str:
    """The name of the risk that a row's segment stands for. A sector keeps the name that the user gave it."""
    if segment == PROCESS_RISK:
        return figures.outline.process_risk_name
    if segment == "longevity" and _deaths_rise(figures):
        return "mortality"
    return _NAMES.get(segment, segment)


def _deaths_rise(figures: Figures) -> bool:
    """Whether it is more deaths that hurt this book. One model of death rates serves for both directions."""
    return any((move["value"] or 0) > 0 for move in figures.find("typical_move", segment="longevity"))


def move_in_words(figures: Figures, move: Row, contribution: float) -> str:
    """What moves and by how much, such as "10-year rate +26 bp". `contribution` is the loss that the move brings."""
    risk = move["segment"]
    size = move["value"]
    if risk == PROCESS_RISK:
        return _outgo_move(figures, contribution)
    if risk == "rates":
        return f"10-year rate {basis_points(size)}"
    if risk == "inflation":
        return f"inflation {basis_points(size)}"
    if risk in _RELATIVE_MOVES:
        return f"{_RELATIVE_MOVES[risk]} times {1 + size:.2f}"

    percentage = share(size, sign="+", decimals=1)
    if risk in figures.spec.get("currencies", ()):
        return f"exchange rate {percentage}"
    if risk in figures.spec["model"].get("sectors", ()):
        return f"return over cash {percentage}"
    return percentage


def _outgo_move(figures: Figures, loss: float) -> str:
    central_estimate = figures.central_estimate["value"]
    if abs(loss) < _LARGEST_TELLING_SHARE * central_estimate:
        return f"liabilities {share(loss / central_estimate, sign='+', decimals=1)}"
    return f"liabilities {figures.amount(loss, sign='+')}"
