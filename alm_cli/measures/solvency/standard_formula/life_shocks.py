"""The shocks of the life underwriting module (Regulation 2015/35, articles 137 to 143), and each policy's loss."""

from collections.abc import Iterable

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.liabilities.liability import PolicyByPolicy, PolicyValues
from alm_cli.scenarios.stress import Stress

_STRESSES = {
    "mortality": Stress(mortality=0.15),  # Article 137.
    "longevity": Stress(mortality=-0.2),  # Article 138.
    "expense": Stress(expenses=0.1, expense_inflation=0.01),  # Article 140.
    "lapses_up": Stress(lapses=0.5),  # Article 142.
    "lapses_down": Stress(lapses=-0.5, largest_fall_in_lapses=0.2),  # Article 142.
    "catastrophe": Stress(extra_deaths=0.0015),  # Article 143.
}
_SHOCKS_THAT_RAISE_DEATHS = ("mortality", "catastrophe")

MASS_LAPSE = "mass_lapse"
MASS_LAPSE_SHARE = 0.4
"""The share of the policies that are surrendered at once in a mass lapse (article 142)."""
LIFE_SHOCKS = (*_STRESSES, MASS_LAPSE)
"""The name of every shock."""


def stresses_for(source: PolicyByPolicy) -> dict[str, Stress]:
    """The shocks under which these policies must be valued again. A mass lapse needs no new valuation.

    Policies that can only gain from more deaths are spared the mortality and catastrophe shocks.
    """
    if source.gains_from_deaths():
        return {name: stress for name, stress in _STRESSES.items() if name not in _SHOCKS_THAT_RAISE_DEATHS}
    return dict(_STRESSES)


def policy_losses(policies: PolicyValues, stress_names: Iterable[str]) -> dict[str, Matrix]:
    """The loss under each stress and under a mass lapse, before reinsurance, with the shape (policies, dates).

    A loss is the rise in the best estimate. Every shock but that to expenses applies only to the policies it hurts.
    """
    losses = {
        name: stressed_values - policies.values
        for name, stressed_values in zip(stress_names, policies.stressed_values, strict=True)
    }
    losses[MASS_LAPSE] = MASS_LAPSE_SHARE * policies.surrender_strain
    return {name: loss if name == "expense" else np.maximum(loss, 0) for name, loss in losses.items()}
