"""The standard formula's charges for spreads and concentration (Regulation 2015/35, articles 176 to 187)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum
from math import ceil, hypot

import numpy as np

from alm_cli.assets.bond_class import BondClass, Debt
from alm_cli.assets.bond_sector import Listing
from alm_cli.countries import is_member_state, is_own_currency
from alm_cli.errors import counted
from alm_cli.measures.solvency.rules import UNRATED_STEP, Rule
from alm_cli.scenarios.credit.ratings import DEFAULT, GOVERNMENT, GRADES, UNRATED, grade_of, listed_as

_UNRATED_AS = 5
"""The step that an unrated bond has in its issuer's average (article 182)."""
_WORST_STEP_FOR_COVERED = 1
NOT_INVESTMENTS = (Debt.CASH, Debt.DERIVATIVE)
"""These belong to the module for counterparty default."""


class Treatment(Enum):
    """How a bond is charged. The value describes such bonds to the user."""

    EXEMPT = "exempt"
    ORDINARY = "as companies' bonds"
    OTHER_STATE = "as other states' bonds in their own currencies"
    COVERED = "as covered bonds"
    SECURITISATION = "as securitisations, at the spec's factors"


_TABLE_ENDINGS = {Treatment.OTHER_STATE: "_other_states", Treatment.COVERED: "_covered"}
SPECIAL_TABLES = tuple(
    f"{table}{ending}" for table in ("spread", "concentration") for ending in _TABLE_ENDINGS.values()
)
"""The tables that only some books need."""


@dataclass(frozen=True)
class Exposure:
    """One bond, as the formula sees it."""

    value: float
    duration: float
    rating: str
    single_name: str
    """Empty for a diversified fund."""
    treatment: Treatment
    bond_class: BondClass

    @property
    def step(self) -> int:
        return credit_quality_step(self.rating)

    @property
    def spread_table(self) -> str:
        """A state's own table needs a rating (article 180(3))."""
        return "spread" if self.step == UNRATED_STEP else f"spread{_TABLE_ENDINGS.get(self.treatment, '')}"

    @property
    def concentration_table(self) -> str:
        return f"concentration{_TABLE_ENDINGS.get(self.treatment, '')}"


def credit_quality_step(rating: str) -> int:
    if rating == DEFAULT:
        return len(GRADES) - 1
    return GRADES.index(grade_of(rating)) if grade_of(rating) in GRADES else UNRATED_STEP


@dataclass(frozen=True, eq=False)
class BondRisk:
    rules: Mapping[str, Rule]
    day: date | None
    rating: str
    """The rating of the bonds that have none of their own."""
    securitisation_factors: Mapping[str, float]
    """By rating, the charge for each year of duration. The key "" is for any rating."""

    def exposures(self, bonds: Listing | None) -> list[Exposure]:
        """The bonds that are worth something. Cash and derivatives are not among them."""
        exposures = []
        for value, duration, own_rating, issuer, bond_class in zip(*bonds, strict=True) if bonds else ():
            if value > 0 and bond_class.debt not in NOT_INVESTMENTS:
                rating = own_rating or self.rating
                treatment = self._treatment(bond_class, rating)
                single_name = bond_class.single_name or issuer
                exposures.append(Exposure(value, duration, rating, single_name, treatment, bond_class))
        return exposures

    def _treatment(self, bond: BondClass, rating: str) -> Treatment:
        """Articles 178, 180 and 187. A state's bond in another's currency is charged as a company's."""
        if rating == GOVERNMENT or bond.debt is Debt.MULTILATERAL:
            return Treatment.EXEMPT
        if bond.debt is Debt.STATE and bond.country and is_own_currency(bond.currency, bond.country, self.day):
            return Treatment.EXEMPT if is_member_state(bond.country, self.day) else Treatment.OTHER_STATE
        if bond.debt is Debt.COVERED and credit_quality_step(rating) <= _WORST_STEP_FOR_COVERED:
            return Treatment.COVERED
        return Treatment.SECURITISATION if bond.debt is Debt.SECURITISATION else Treatment.ORDINARY

    def securitisation_factor(self, rating: str) -> float | None:
        factors = self.securitisation_factors
        return factors.get(listed_as(rating or UNRATED, factors) or "")

    def spread(self, exposures: Sequence[Exposure]) -> float:
        """The charge for spread risk. No bond loses more than its value."""
        return sum(bond.value * min(self._spread_charge(bond), 1) for bond in charged(exposures))

    def _spread_charge(self, bond: Exposure) -> float:
        """The share of its value that a bond loses. A duration counts as at least one year (article 176)."""
        duration = max(bond.duration, 1)
        if bond.treatment is Treatment.SECURITISATION:
            factor = self.securitisation_factor(bond.rating)
            assert factor is not None
            return factor * duration
        table = self.rules[bond.spread_table].columns
        row = np.flatnonzero((table["step"] == bond.step) & (table["duration_above"] < duration))[-1]
        return float(table["charge"][row] + table["per_year"][row] * (duration - table["duration_above"][row]))

    def concentration(self, exposures: Sequence[Exposure], other_investments: float) -> float:
        """The charge for concentration (articles 182 to 187). A name's step is its bonds' mean, rounded up.

        The assets that set the threshold are the bonds, exempt ones too, and the other investments.
        """
        assets = sum(bond.value for bond in exposures) + other_investments
        by_name = defaultdict(list)
        for bond in charged(exposures):
            if bond.single_name:
                by_name[bond.single_name, bond.concentration_table].append(bond)
        charges = []
        for (_, table_name), bonds in by_name.items():
            table = self.rules[table_name].columns
            values = np.array([bond.value for bond in bonds])
            steps = np.array([_UNRATED_AS if bond.step == UNRATED_STEP else bond.step for bond in bonds])
            mean_step = ceil(values @ steps / values.sum() - 1e-9)
            row = np.searchsorted(table["step"], mean_step, side="right") - 1
            excess = max(values.sum() - table["threshold"][row] * assets, 0)
            charges.append(table["charge"][row] * excess)
        return hypot(*charges)


def charged(exposures: Sequence[Exposure]) -> Iterator[Exposure]:
    return (bond for bond in exposures if bond.treatment is not Treatment.EXEMPT)


def tables_used(exposures: Sequence[Exposure]) -> set[str]:
    return {table for bond in charged(exposures) for table in (bond.spread_table, bond.concentration_table)}


def treatments_note(exposures: Sequence[Exposure]) -> str:
    """How many bonds were charged in each way, if any row's class made a difference."""
    is_by_class = any(bond.treatment is not Treatment.ORDINARY and bond.rating != GOVERNMENT for bond in exposures)
    counts = {treatment: sum(bond.treatment is treatment for bond in exposures) for treatment in Treatment}
    parts = [f"{counted(count, 'bond')} {treatment.value}" for treatment, count in counts.items() if count]
    sentences = [f"Charged by class: {'; '.join(parts)}."] if is_by_class else []
    if any(bond.rating == DEFAULT for bond in charged(exposures)):
        sentences.append("A bond in default is taken as step 6, which rests on others' accounts of the rules.")
    return " ".join(sentences)
