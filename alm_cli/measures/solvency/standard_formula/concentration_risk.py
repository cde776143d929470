"""The market risk concentrations sub-module (Regulation 2015/35, articles 182 to 187)."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import ceil, hypot

import numpy as np

from alm_cli.measures.solvency.standard_formula.bond_exposures import BondExposure, non_exempt
from alm_cli.measures.solvency.standard_formula.parameters import UNRATED_STEP
from alm_cli.measures.solvency.standard_formula.rules import Rule

_UNRATED_COUNTS_AS = 5
"""The credit quality step that an unrated bond has in its issuer's average (article 182)."""


def concentration_risk(exposures: Sequence[BondExposure], other_investments: float, rules: Mapping[str, Rule]) -> float:
    """The charge for concentration risk: the square root of the sum of each single name's squared charge.

    The assets that set the threshold are the bonds, exempt ones too, and the other investments (article 184). One
    issuer's bonds that fall under different tables count as separate names.
    """
    assets = sum(bond.value for bond in exposures) + other_investments
    bonds_by_name = defaultdict(list)
    for bond in non_exempt(exposures):
        if bond.single_name:
            bonds_by_name[bond.single_name, bond.concentration_table].append(bond)
    charges = [_single_name_charge(bonds, assets, rules[table]) for (_, table), bonds in bonds_by_name.items()]
    return hypot(*charges)


def _single_name_charge(bonds: Sequence[BondExposure], assets: float, rule: Rule) -> float:
    """The charge on the bonds of one single name.

        charge = risk factor * max(exposure - threshold * assets, 0)

    The threshold (article 185) and the risk factor (article 186) go by the name's credit quality step, which is its
    bonds' mean step, weighted by value and rounded up (article 182).
    """
    values = np.array([bond.value for bond in bonds])
    steps = np.array([_UNRATED_COUNTS_AS if bond.step == UNRATED_STEP else bond.step for bond in bonds])
    exposure = values.sum()
    mean_step = ceil(values @ steps / exposure - 1e-9)

    table = rule.columns
    row = np.searchsorted(table["step"], mean_step, side="right") - 1
    excess_exposure = max(exposure - table["threshold"][row] * assets, 0)
    return float(table["charge"][row] * excess_exposure)
