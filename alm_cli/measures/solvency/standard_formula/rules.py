"""The standard formula's tables, each with its source and how far that was confirmed. A spec can replace any."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.shocks import UNCONFIRMED_2027_NOTE, Regime, shock_table
from alm_cli.measures.solvency.standard_formula import parameters

_Columns = dict[str, Vector]

_READ = "Read in a copy of the regulation."
_READ_AS_ADOPTED = "Read in a copy of the text of 2015."
_AGREED = "Two independent implementations agree."


@dataclass(frozen=True, eq=False)
class Rule:
    """One table of the standard formula."""

    columns: Mapping[str, Vector]
    """The table's columns by name. A matrix of correlations has a column for each of its rows, in the same order."""
    source: str
    status: str
    """How the table was confirmed, in words for the user."""
    is_confirmed: bool = True

    def aggregate(self, charges: Mapping[str, float]) -> float:
        """The charges combined under this matrix of correlations. A charge that is not given counts as zero.

        total = sqrt(sum over i and j of correlation(i, j) * charge(i) * charge(j))
        """
        amounts = np.array([charges.get(name, 0.0) for name in self.columns])
        correlations = np.array(list(self.columns.values()))
        sum_of_products = amounts @ correlations @ amounts
        return float(np.sqrt(max(sum_of_products, 0)))


def rules_of(regime: Regime) -> dict[str, Rule]:
    """Every table of a regime, under the name by which a spec replaces it."""
    if regime == 2027:
        interest = _from_2027(shock_table(regime))
        market_down = _from_2027(_matrix(parameters.MARKET_RISKS, parameters.MARKET_DOWN_CORRELATIONS_2027))
    else:
        interest = _from_2015(shock_table(regime), "articles 166 and 167")
        market_down = _from_2015(_matrix(parameters.MARKET_RISKS, parameters.MARKET_DOWN_CORRELATIONS), "article 164")

    return {
        "interest": interest,
        "spread": _from_2015(_spread_columns(parameters.SPREADS), "article 176"),
        "spread_covered": _from_2015(_spread_columns(parameters.COVERED_SPREADS), "article 180(1)", _READ_AS_ADOPTED),
        "spread_other_states": _from_2015(
            _spread_columns(parameters.OTHER_STATES_SPREADS), "article 180(3)", _READ_AS_ADOPTED
        ),
        "concentration": _from_2015(_concentration_columns(parameters.CONCENTRATIONS), "articles 185 and 186"),
        "concentration_covered": _from_2015(
            _concentration_columns(parameters.COVERED_CONCENTRATIONS), "article 187(1)", _READ_AS_ADOPTED
        ),
        "concentration_other_states": _from_2015(
            _concentration_columns(parameters.OTHER_STATES_CONCENTRATIONS), "article 187(4)", _READ_AS_ADOPTED
        ),
        "segments": _from_2015(_segment_columns(), "annex II, as amended in 2019", "Read in a consolidation of 2024."),
        "market_up": _from_2015(_matrix(parameters.MARKET_RISKS, parameters.MARKET_UP_CORRELATIONS), "article 164"),
        "market_down": market_down,
        "life": _from_2015(_matrix(parameters.LIFE_RISKS, parameters.LIFE_CORRELATIONS), "article 136"),
        "among_segments": _from_2015(
            _matrix(list(parameters.SEGMENTS), parameters.SEGMENT_CORRELATIONS), "annex IV", _AGREED
        ),
        "non_life": _from_2015(
            _matrix(parameters.NON_LIFE_RISKS, parameters.NON_LIFE_CORRELATIONS),
            "article 114",
            "One implementation has it.",
        ),
        "basic": Rule(
            _matrix(parameters.BASIC_MODULES, parameters.BASIC_CORRELATIONS), "Directive 2009/138/EC, annex IV", _AGREED
        ),
    }


def _from_2015(columns: Mapping[str, Vector], provision: str, status: str = _READ) -> Rule:
    return Rule(columns, f"Regulation (EU) 2015/35, {provision}", status)


def _from_2027(columns: Mapping[str, Vector]) -> Rule:
    return Rule(columns, "Regulation (EU) 2026/269, from 30 January 2027", UNCONFIRMED_2027_NOTE, is_confirmed=False)


def _matrix(names: Sequence[str], below_diagonal: Sequence[Sequence[float]]) -> _Columns:
    size = len(names)
    lower_triangle = np.zeros((size, size))
    lower_triangle[np.tril_indices(size, -1)] = np.concatenate(below_diagonal)
    correlations = lower_triangle + lower_triangle.T + np.eye(size)
    return dict(zip(names, correlations, strict=True))


def _spread_columns(bands_by_step: Mapping[int, Sequence[tuple[float, float, float]]]) -> _Columns:
    """A table of spread risk, with its charges turned from percent into decimals."""
    rows = [
        (step, duration_above, charge / 100, per_year / 100)
        for step, bands in bands_by_step.items()
        for duration_above, charge, per_year in bands
    ]
    return _columns(("step", "duration_above", "charge", "per_year"), rows)


def _concentration_columns(rows: Sequence[Sequence[float]]) -> _Columns:
    return _columns(("step", "threshold", "charge"), rows)


def _segment_columns() -> _Columns:
    rows = [(number, *factors) for number, factors in enumerate(parameters.SEGMENTS.values(), 1)]
    return _columns(("segment", "premium", "reserve", "np_factor"), rows)


def _columns(names: Sequence[str], rows: Sequence[Sequence[float]]) -> _Columns:
    return dict(zip(names, np.array(rows, float).T, strict=True))
