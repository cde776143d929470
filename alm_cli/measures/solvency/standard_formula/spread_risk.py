"""The spread risk sub-module (Regulation 2015/35, articles 176, 178 and 180)."""

from collections.abc import Mapping, Sequence

import numpy as np

from alm_cli.measures.solvency.standard_formula.bond_exposures import (
    BondAssumptions,
    BondExposure,
    Treatment,
    non_exempt,
)
from alm_cli.measures.solvency.standard_formula.rules import Rule


def spread_risk(exposures: Sequence[BondExposure], rules: Mapping[str, Rule], assumptions: BondAssumptions) -> float:
    """The charge for spread risk: the sum of each bond's value times its stress. No bond loses more than its value."""
    losses = []
    for bond in non_exempt(exposures):
        stress = _stress(bond, rules, assumptions)
        losses.append(bond.value * min(stress, 1))
    return sum(losses)


def _stress(bond: BondExposure, rules: Mapping[str, Rule], assumptions: BondAssumptions) -> float:
    """The share of its value that a bond loses. A duration counts as at least one year (article 176).

        stress = a + b * (duration - start of the band)

    The table gives a and b by credit quality step and band of duration. A securitisation's stress is the spec's factor
    times its duration (article 178).
    """
    duration = max(bond.duration, 1)
    if bond.treatment is Treatment.SECURITISATION:
        factor = assumptions.securitisation_factor(bond.rating)
        assert factor is not None
        return factor * duration

    table = rules[bond.spread_table].columns
    bands_reached = (table["step"] == bond.step) & (table["duration_above"] < duration)
    band = np.flatnonzero(bands_reached)[-1]
    years_into_band = duration - table["duration_above"][band]
    return float(table["charge"][band] + table["per_year"][band] * years_into_band)
