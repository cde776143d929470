"""The standard formula's tables, each with its source and how far that was confirmed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.shocks import UNCONFIRMED, Regime, shock_table

UNRATED_STEP = 7
MARKET = ("interest", "equity", "property", "spread", "concentration", "currency")
LIFE = ("mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe")
BASIC = ("market", "default", "life", "health", "non_life")
SECTOR_CHARGES = {"equity_type_1": 0.39, "equity_type_2": 0.49, "property": 0.25}

# By credit quality step: above each duration, the charge there and for each further year, in percent.
_SPREADS = {
    0: ((0, 0.0, 0.9), (5, 4.5, 0.5), (10, 7.0, 0.5), (15, 9.5, 0.5), (20, 12.0, 0.5)),
    1: ((0, 0.0, 1.1), (5, 5.5, 0.6), (10, 8.5, 0.5), (15, 11.0, 0.5), (20, 13.5, 0.5)),
    2: ((0, 0.0, 1.4), (5, 7.0, 0.7), (10, 10.5, 0.5), (15, 13.0, 0.5), (20, 15.5, 0.5)),
    3: ((0, 0.0, 2.5), (5, 12.5, 1.5), (10, 20.0, 1.0), (15, 25.0, 1.0), (20, 30.0, 0.5)),
    4: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.6, 0.5)),
    5: ((0, 0.0, 7.5), (5, 37.5, 4.2), (10, 58.5, 0.5), (15, 61.0, 0.5), (20, 63.5, 0.5)),
    6: ((0, 0.0, 7.5), (5, 37.5, 4.2), (10, 58.5, 0.5), (15, 61.0, 0.5), (20, 63.5, 0.5)),
    7: ((0, 0.0, 3.0), (5, 15.0, 1.7), (10, 23.5, 1.2), (20, 35.5, 0.5)),
}
_COVERED_SPREADS = {
    0: ((0, 0.0, 0.7), (5, 3.5, 0.5)),
    1: ((0, 0.0, 0.9), (5, 4.5, 0.5)),
}
_OTHER_STATES_SPREADS = {
    0: ((0, 0.0, 0.0),),
    1: ((0, 0.0, 0.0),),
    2: ((0, 0.0, 1.1), (5, 5.5, 0.6), (10, 8.4, 0.5), (15, 10.9, 0.5), (20, 13.4, 0.5)),
    3: ((0, 0.0, 1.4), (5, 7.0, 0.7), (10, 10.5, 0.5), (15, 13.0, 0.5), (20, 15.5, 0.5)),
    4: ((0, 0.0, 2.5), (5, 12.5, 1.5), (10, 20.0, 1.0), (15, 25.0, 1.0), (20, 30.0, 0.5)),
    5: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.5, 0.5)),
    6: ((0, 0.0, 4.5), (5, 22.5, 2.5), (10, 35.0, 1.8), (15, 44.0, 0.5), (20, 46.5, 0.5)),
}
# From each credit quality step on: the threshold as a share of the assets, and the charge on the excess.
_CONCENTRATIONS = ((0, 0.03, 0.12), (1, 0.03, 0.12), (2, 0.03, 0.21), (3, 0.015, 0.27), (4, 0.015, 0.73))
_COVERED_CONCENTRATIONS = ((0, 0.15, 0.12),)
_OTHER_STATES_CONCENTRATIONS = ((0, 0.03, 0), (2, 0.03, 0.12), (3, 0.015, 0.21), (4, 0.015, 0.27), (5, 0.015, 0.73))
# The deviations of gross premium risk and reserve risk, and the factor for non-proportional cover.
SEGMENTS = {
    "motor_liability": (0.1, 0.09, 0.8),
    "other_motor": (0.08, 0.08, 1),
    "marine_aviation_transport": (0.15, 0.11, 1),
    "fire_and_property": (0.08, 0.1, 0.8),
    "general_liability": (0.14, 0.11, 0.8),
    "credit_and_suretyship": (0.19, 0.172, 1),
    "legal_expenses": (0.083, 0.055, 1),
    "assistance": (0.064, 0.22, 1),
    "miscellaneous_financial_loss": (0.13, 0.2, 1),
    "non_proportional_casualty": (0.17, 0.2, 1),
    "non_proportional_marine_aviation_transport": (0.17, 0.2, 1),
    "non_proportional_property": (0.17, 0.2, 1),
}
# Correlations below the diagonal.
_MARKET_UP = (
    (0,),
    (0, 0.75),
    (0, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
_MARKET_DOWN = (
    (0.5,),
    (0.5, 0.75),
    (0.5, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
_MARKET_DOWN_2027 = (
    (0.5,),
    (0.5, 0.75),
    (0.25, 0.75, 0.5),
    (0, 0, 0, 0),
    (0.25, 0.25, 0.25, 0.25, 0),
)
_LIFE = (
    (-0.25,),
    (0.25, 0),
    (0.25, 0.25, 0.5),
    (0, 0.25, 0, 0.5),
    (0, 0.25, 0, 0.5, 0),
    (0.25, 0, 0.25, 0.25, 0, 0.25),
)
_BASIC = (
    (0.25,),
    (0.25, 0.25),
    (0.25, 0.25, 0.25),
    (0.25, 0.5, 0, 0),
)
_AMONG_SEGMENTS = (
    (0.5,),
    (0.5, 0.25),
    (0.25, 0.25, 0.25),
    (0.5, 0.25, 0.25, 0.25),
    (0.25, 0.25, 0.25, 0.25, 0.5),
    (0.5, 0.5, 0.25, 0.25, 0.5, 0.5),
    (0.25, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25),
    (0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5),
    (0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.25, 0.25),
    (0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25, 0.5, 0.25),
    (0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25, 0.5, 0.25, 0.25, 0.25),
)
_READ = "Read in a copy of the regulation."
_READ_AS_ADOPTED = "Read in a copy of the text of 2015."
_AGREED = "Two independent implementations agree."


@dataclass(frozen=True, eq=False)
class Rule:
    columns: Mapping[str, Vector]
    """A matrix of correlations has one for each of its rows, in the same order."""
    source: str
    status: str
    is_confirmed: bool = True

    def aggregate(self, charges: Mapping[str, float]) -> float:
        """The root of the correlated sum of products."""
        amounts = np.array([charges.get(name, 0.0) for name in self.columns])
        return float(np.sqrt(max(amounts @ np.array(list(self.columns.values())) @ amounts, 0)))


def _matrix(names: Sequence[str], below: Sequence[Sequence[float]]) -> dict[str, Vector]:
    lower = np.zeros((len(names), len(names)))
    lower[np.tril_indices(len(names), -1)] = np.concatenate(below)
    return dict(zip(names, lower + lower.T + np.eye(len(names)), strict=True))


def _columns(names: Sequence[str], rows: Sequence[Sequence[float]]) -> dict[str, Vector]:
    return dict(zip(names, np.array(rows, float).T, strict=True))


def _spread_columns(percents: Mapping[int, Sequence[tuple[float, float, float]]]) -> dict[str, Vector]:
    rows = [
        (step, above, charge / 100, per_year / 100)
        for step, bands in percents.items()
        for above, charge, per_year in bands
    ]
    return _columns(("step", "duration_above", "charge", "per_year"), rows)


def _concentration_columns(rows: Sequence[Sequence[float]]) -> dict[str, Vector]:
    return _columns(("step", "threshold", "charge"), rows)


def rules_of(regime: Regime) -> dict[str, Rule]:
    def article(number: str) -> str:
        return f"Regulation (EU) 2015/35, {number}"

    revised = "Regulation (EU) 2026/269, from 30 January 2027", UNCONFIRMED, False
    segments = [(number, *sizes) for number, sizes in enumerate(SEGMENTS.values(), 1)]
    is_revised = regime == 2027
    return {
        "interest": Rule(shock_table(regime), *(revised if is_revised else (article("articles 166 and 167"), _READ))),
        "spread": Rule(_spread_columns(_SPREADS), article("article 176"), _READ),
        "spread_covered": Rule(_spread_columns(_COVERED_SPREADS), article("article 180(1)"), _READ_AS_ADOPTED),
        "spread_other_states": Rule(
            _spread_columns(_OTHER_STATES_SPREADS), article("article 180(3)"), _READ_AS_ADOPTED
        ),
        "concentration": Rule(_concentration_columns(_CONCENTRATIONS), article("articles 185 and 186"), _READ),
        "concentration_covered": Rule(
            _concentration_columns(_COVERED_CONCENTRATIONS), article("article 187(1)"), _READ_AS_ADOPTED
        ),
        "concentration_other_states": Rule(
            _concentration_columns(_OTHER_STATES_CONCENTRATIONS), article("article 187(4)"), _READ_AS_ADOPTED
        ),
        "segments": Rule(
            _columns(("segment", "premium", "reserve", "np_factor"), segments),
            article("annex II, as amended in 2019"),
            "Read in a consolidation of 2024.",
        ),
        "market_up": Rule(_matrix(MARKET, _MARKET_UP), article("article 164"), _READ),
        "market_down": Rule(
            _matrix(MARKET, _MARKET_DOWN_2027 if is_revised else _MARKET_DOWN),
            *(revised if is_revised else (article("article 164"), _READ)),
        ),
        "life": Rule(_matrix(LIFE, _LIFE), article("article 136"), _READ),
        "among_segments": Rule(_matrix(list(SEGMENTS), _AMONG_SEGMENTS), article("annex IV"), _AGREED),
        "non_life": Rule(
            _matrix(("premium_and_reserve", "catastrophe"), [[0.25]]),
            article("article 114"),
            "One implementation has it.",
        ),
        "basic": Rule(_matrix(BASIC, _BASIC), "Directive 2009/138/EC, annex IV", _AGREED),
    }
