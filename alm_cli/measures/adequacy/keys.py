"""`measures.adequacy`."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, field_validator

from alm_cli.curves.bonds import Frequency, TermBond
from alm_cli.errors import InputError
from alm_cli.measures.adequacy.measure import Adequacy
from alm_cli.measures.adequacy.presentation import PRESENTATION
from alm_cli.measures.adequacy.reinvestment import Policy
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.rates.keys import ScenarioTable
from alm_cli.scenarios.rates.new_money import NewMoney, modified_down, new_york_7
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Number, OneOrMore, Section, Whole, Years, decimal_within, or_word


class AdditionalAsset(Section):
    coupon: Annotated[Number, decimal_within(0, 0.9)]
    maturity: Years
    frequency: Frequency = 1


class AdequacySpec(MeasureKeys):
    key = "adequacy"
    example: ClassVar[Example] = {"scenarios": [{"scenario": "up", "time": 1, "shift": 0.02}], "levels": [0.9]}
    presentation = PRESENTATION
    scenarios: ScenarioTable | None = None
    new_york_7: bool | None = None
    """By default, only if there are no scenarios of your own."""
    modified_down: Literal["five_year_floor", "half_rate_floor"] | None = None
    """New York's modified down scenarios in place of the three that fall, with one of its two kinds of floor."""
    cte_levels: OneOrMore[Level] | None = None
    """Simulate, and give the mean additional reserve beyond each, such as 0.7."""
    by_scenario: bool | None = None
    """Write each simulated scenario's result."""
    levels: OneOrMore[Level] | None = None
    """Simulate. By default at 0.95, if something is random and no scenarios are asked for."""
    horizon: Years | None = None
    """When everything is sold and settled. By default, the liabilities' last payment."""
    steps_per_year: Annotated[Whole, Field(ge=1, le=12)] = 1
    """How often cash is invested."""
    reinvestment_term: Annotated[Years | Literal["horizon"], or_word("horizon")] = 1.0
    when_short: Literal["borrow", "sell"] = "borrow"
    borrowing_spread: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """Added to the coupon on what is borrowed."""
    tax_rate: Annotated[Number, decimal_within(0, 0.9)] | None = None
    additional_assets: dict[str, AdditionalAsset] = Field(default={})
    """Bonds in which to state the additional reserve, as a face value."""

    @field_validator("additional_assets")
    @classmethod
    def _are_not_cash(cls, assets: dict[str, AdditionalAsset]) -> dict[str, AdditionalAsset]:
        if assets.keys() & {"cash", ""}:
            raise ValueError('the results use "cash" for rows of their own. Give each bond another name.')
        return assets

    @property
    def is_simulated(self) -> bool:
        return bool(self.levels or self.cte_levels or self.by_scenario) or not (self.scenarios or self.new_york_7)

    def build(self, at: At, subject: Subject) -> Measure:
        """Unless levels are given, it simulates only if something is random and no scenarios are asked for."""
        scenarios, levels = self._scenarios(at, subject), self.levels or self.cte_levels or ()
        if not levels and self.is_simulated and (subject.economy.is_random or subject.book.is_random):
            levels = (0.95,)
        policy = Policy(self.steps_per_year, self._term(at), self.borrowing_spread, self.when_short == "sell")
        if not (scenarios or levels):
            raise InputError(
                f"{at}: there is nothing to test. Give scenarios, new_york_7: true, or levels to simulate."
            )
        bonds = {
            name: TermBond(bond.coupon, bond.maturity, bond.frequency).payments().flows
            for name, bond in self.additional_assets.items()
        }
        horizon = subject.assumed["measures.adequacy.horizon"] = self.horizon or subject.book.last_date or 1.0
        return Adequacy(
            scenarios, levels, horizon, policy, self.tax_rate, bonds, self.cte_levels or (), bool(self.by_scenario)
        )

    def _scenarios(self, at: At, subject: Subject) -> dict[str, NewMoney]:
        wants_seven = not self.scenarios if self.new_york_7 is None else self.new_york_7
        seven = new_york_7(subject.sheet.market.curve) if wants_seven else {}
        if self.modified_down:
            seven = new_york_7(subject.sheet.market.curve)
            seven |= modified_down(subject.sheet.market.curve, self.modified_down == "half_rate_floor")
        own = self.scenarios.read(at / "scenarios", subject.day, tuple(seven), subject.inputs) if self.scenarios else {}
        return {name: NewMoney(scenario) for name, scenario in own.items()} | seven

    def _term(self, at: At) -> int | None:
        """The reinvestment term, in steps."""
        if self.reinvestment_term == "horizon":
            return None
        steps = self.reinvestment_term * self.steps_per_year
        if not round(steps) or abs(round(steps) - steps) > 0.01:
            raise InputError(
                f"{at / 'reinvestment_term'}: {self.reinvestment_term:g} years is not a whole number of steps, at "
                f"{self.steps_per_year} a year. Change the term or steps_per_year."
            )
        return round(steps)
