"""Classes each bond for spread and concentration risk (Regulation 2015/35, articles 178, 180 and 187)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum

from alm_cli.assets.bond_class import BondClass, Debt
from alm_cli.assets.bond_sector import BondListing
from alm_cli.countries import is_member_state, is_own_currency
from alm_cli.errors import counted
from alm_cli.findings import notes
from alm_cli.measures.solvency.standard_formula.parameters import UNRATED_STEP
from alm_cli.scenarios.credit.rating_scale import DEFAULT, GOVERNMENT, GRADES, UNRATED, grade_of, listed_as

_WORST_STEP_FOR_COVERED = 1
_COUNTERPARTY_EXPOSURES = (Debt.CASH, Debt.DERIVATIVE)
"""The holdings that belong to the module for counterparty default, and not to market risk."""


class Treatment(Enum):
    """How a bond is charged. The value describes such bonds to the user."""

    EXEMPT = "exempt"
    ORDINARY = "as companies' bonds"
    OTHER_STATE = "as other states' bonds in their own currencies"
    COVERED = "as covered bonds"
    SECURITISATION = "as securitisations, at the spec's factors"


_TABLE_SUFFIXES = {Treatment.OTHER_STATE: "_other_states", Treatment.COVERED: "_covered"}
SPECIAL_TABLES = ("spread_other_states", "spread_covered", "concentration_other_states", "concentration_covered")
"""The tables that only some books need."""


@dataclass(frozen=True)
class BondExposure:
    """One bond, as the standard formula sees it."""

    value: float
    """The market value."""
    duration: float
    """The modified duration, in years."""
    rating: str
    single_name: str
    """The name under which the bond counts for concentration. It is empty for a diversified fund."""
    treatment: Treatment
    bond_class: BondClass

    @property
    def step(self) -> int:
        """The credit quality step."""
        return credit_quality_step(self.rating)

    @property
    def spread_table(self) -> str:
        """The name of the bond's table for spread risk. A state's own table needs a rating (article 180(3))."""
        if self.step == UNRATED_STEP:
            return "spread"
        return "spread" + _TABLE_SUFFIXES.get(self.treatment, "")

    @property
    def concentration_table(self) -> str:
        """The name of the bond's table for concentration risk."""
        return "concentration" + _TABLE_SUFFIXES.get(self.treatment, "")


@dataclass(frozen=True, eq=False)
class BondAssumptions:
    """What the formula must know of the bonds beyond what their own rows say."""

    valuation_date: date | None
    """The date on which states' membership of the European Economic Area, and their currencies, are judged."""
    fallback_rating: str
    """The rating of the bonds that have none of their own."""
    securitisation_factors: Mapping[str, float]
    """A securitisation's spread charge for each year of duration, by rating. The key "" is for any rating."""

    def exposures(self, bonds: BondListing | None) -> list[BondExposure]:
        """The bonds that are worth something. Cash and derivatives are not among them."""
        if not bonds:
            return []
        exposures = []
        for value, duration, listed_rating, issuer, bond_class in zip(*bonds, strict=True):
            if value > 0 and bond_class.debt not in _COUNTERPARTY_EXPOSURES:
                rating = listed_rating or self.fallback_rating
                treatment = self._treatment(bond_class, rating)
                single_name = bond_class.single_name or issuer
                exposures.append(BondExposure(value, duration, rating, single_name, treatment, bond_class))
        return exposures

    def securitisation_factor(self, rating: str) -> float | None:
        """The spread charge for each year of duration at this rating, or None if the spec gives none."""
        listed_rating = listed_as(rating or UNRATED, self.securitisation_factors)
        return self.securitisation_factors.get(listed_rating or "")

    def _treatment(self, bond: BondClass, rating: str) -> Treatment:
        """How a bond is charged. A state's bond in another state's currency is charged as a company's."""
        if rating == GOVERNMENT or bond.debt is Debt.MULTILATERAL:
            return Treatment.EXEMPT
        day = self.valuation_date
        if bond.debt is Debt.STATE and bond.country and is_own_currency(bond.currency, bond.country, day):
            return Treatment.EXEMPT if is_member_state(bond.country, day) else Treatment.OTHER_STATE
        if bond.debt is Debt.COVERED and credit_quality_step(rating) <= _WORST_STEP_FOR_COVERED:
            return Treatment.COVERED
        if bond.debt is Debt.SECURITISATION:
            return Treatment.SECURITISATION
        return Treatment.ORDINARY


def credit_quality_step(rating: str) -> int:
    """A rating's credit quality step, from 0 for AAA to 6. A bond in default has the worst step."""
    if rating == DEFAULT:
        return len(GRADES) - 1
    grade = grade_of(rating)
    return GRADES.index(grade) if grade in GRADES else UNRATED_STEP


def non_exempt(exposures: Sequence[BondExposure]) -> list[BondExposure]:
    """The bonds that bear a charge for spread and concentration risk."""
    return [bond for bond in exposures if bond.treatment is not Treatment.EXEMPT]


def tables_used(exposures: Sequence[BondExposure]) -> set[str]:
    """The names of the tables that these bonds are charged by."""
    return {table for bond in non_exempt(exposures) for table in (bond.spread_table, bond.concentration_table)}


def treatments_note(exposures: Sequence[BondExposure]) -> str:
    """A note of how many bonds were charged in each way, if any row's class made a difference."""
    by_class = ""
    if any(bond.treatment is not Treatment.ORDINARY and bond.rating != GOVERNMENT for bond in exposures):
        counts = Counter(bond.treatment for bond in exposures)
        parts = [
            f"{counted(counts[treatment], 'bond')} {treatment.value}" for treatment in Treatment if counts[treatment]
        ]
        by_class = f"Charged by class: {'; '.join(parts)}."

    in_default = ""
    if any(bond.rating == DEFAULT for bond in non_exempt(exposures)):
        in_default = "A bond in default is taken as step 6, which rests on others' accounts of the rules."
    return notes(by_class, in_default)
