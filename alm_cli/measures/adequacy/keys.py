"""The keys of `measures.adequacy`."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, field_validator

from alm_cli.curves.bonds import Frequency, TermBond
from alm_cli.errors import InputError
from alm_cli.measures.adequacy.investment_year import ReinvestmentPolicy
from alm_cli.measures.adequacy.measure import Adequacy
from alm_cli.measures.adequacy.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.rates.files.named import ScenarioTable
from alm_cli.scenarios.rates.named_paths import NewMoneyScenario
from alm_cli.scenarios.rates.new_york import modified_down, new_york_7
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Number, OneOrMore, WholeNumber, Years, decimal_within, or_word
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section

_DEFAULT_LEVEL = 0.95
_STEP_TOLERANCE = 0.01
"""How far from a whole number of steps the reinvestment term may be."""


class AdditionalAsset(Section):
    """A bond that could be bought today to make the assets adequate."""

    coupon: Annotated[Number, decimal_within(0, 0.9)]
    """The yearly coupon, as a share of the face value."""
    maturity: Years
    """The bond's term, in years."""
    frequency: Frequency = 1
    """The number of coupons a year."""


class AdequacySpec(MeasureKeys):
    """Cash-flow testing: whether the assets held are enough, once every net flow is reinvested or borrowed."""

    key = "adequacy"
    example: ClassVar[Example] = {"scenarios": [{"scenario": "up", "time": 1, "shift": 0.02}], "levels": [0.9]}
    presentation = PRESENTATION

    scenarios: ScenarioTable | None = None
    """Interest rate scenarios of your own, as annual rates or as shifts to today's curve, from each time on."""
    new_york_7: bool | None = None
    """Whether to test the New York 7 scenarios. Left out, they are tested only if you give no scenarios of your own."""
    modified_down: Literal["five_year_floor", "half_rate_floor"] | None = None
    """Tests the New York 7 with New York's modified down scenarios in place of the three that fall, under this floor.

    `five_year_floor` is each starting rate less half the five-year rate, but not below zero. `half_rate_floor` is half
    of each starting rate. Left out, the scenarios are not modified.
    """
    cte_levels: OneOrMore[Level] | None = None
    """Simulates, and gives the mean additional reserve beyond each of these levels. For the worst 30%, write 0.7."""
    by_scenario: bool | None = None
    """Whether to simulate and write each path's result to a table. Left out, no such table is written."""
    levels: OneOrMore[Level] | None = None
    """Simulates, and gives the additional reserve that is enough with each of these probabilities.

    Left out, they are the `cte_levels`; or else 0.95, if something is random and no scenarios are asked for.
    """
    horizon: Years | None = None
    """The time in years at which everything is sold and settled. Left out, it is the liabilities' last payment."""
    steps_per_year: Annotated[WholeNumber, Field(ge=1, le=12)] = 1
    """How many times a year the net cash is invested or raised."""
    reinvestment_term: Annotated[Years | Literal["horizon"], or_word("horizon")] = 1.0
    """The term in years of the par bonds that are bought or borrowed, or the word `horizon` to run them to it."""
    when_short: Literal["borrow", "sell"] = "borrow"
    """How a shortage of cash is met: by borrowing, or by selling a like share of every asset before any borrowing."""
    borrowing_spread: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """The spread added to the coupon on what is borrowed."""
    tax_rate: Annotated[Number, decimal_within(0, 0.9)] | None = None
    """The rate of tax on investment income and realised gains, less credited interest.

    Left out, there are no figures after tax.
    """
    additional_assets: dict[str, AdditionalAsset] = Field(default={})
    """Named bonds in which to state the additional reserve, as a face value. It is always stated in cash as well."""

    @field_validator("additional_assets")
    @classmethod
    def _check_asset_names(cls, assets: dict[str, AdditionalAsset]) -> dict[str, AdditionalAsset]:
        if assets.keys() & {"cash", ""}:
            raise ValueError('the results use "cash" for rows of their own. Give each bond another name.')
        return assets

    @property
    def is_simulated(self) -> bool:
        asks_for_paths = self.levels or self.cte_levels or self.by_scenario
        asks_for_scenarios = self.scenarios or self.new_york_7
        return bool(asks_for_paths or not asks_for_scenarios)

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure. Unless levels are given, it simulates only if something is random."""
        scenarios = self._named_scenarios(at, valuation_inputs)
        levels = self.levels or self.cte_levels or ()
        if not levels and self.is_simulated:
            is_random = valuation_inputs.economy.is_random or valuation_inputs.book.has_process_risk
            levels = (_DEFAULT_LEVEL,) if is_random else ()
        policy = ReinvestmentPolicy(
            steps_per_year=self.steps_per_year,
            term_in_steps=self._term_in_steps(at),
            borrowing_spread=self.borrowing_spread,
            sells_before_borrowing=self.when_short == "sell",
        )
        if not (scenarios or levels):
            raise InputError(
                f"{at}: there is nothing to test. Give scenarios, new_york_7: true, or levels to simulate."
            )

        additional_assets = {
            name: TermBond(bond.coupon, bond.maturity, bond.frequency).payments().flows
            for name, bond in self.additional_assets.items()
        }
        horizon = self.horizon or valuation_inputs.book.last_date or 1.0
        valuation_inputs.derived_values["measures.adequacy.horizon"] = horizon
        return Adequacy(
            scenarios=scenarios,
            levels=levels,
            horizon=horizon,
            policy=policy,
            tax_rate=self.tax_rate,
            additional_assets=additional_assets,
            cte_levels=self.cte_levels or (),
            writes_each_path=bool(self.by_scenario),
        )

    def _named_scenarios(self, at: KeyPath, valuation_inputs: ValuationInputs) -> dict[str, NewMoneyScenario]:
        """The user's own scenarios, followed by any of New York's."""
        curve = valuation_inputs.sheet.market.curve
        wants_new_york = not self.scenarios if self.new_york_7 is None else self.new_york_7
        new_york = new_york_7(curve) if wants_new_york or self.modified_down else {}
        if self.modified_down:
            new_york |= modified_down(curve, self.modified_down == "half_rate_floor")
        if not self.scenarios:
            return new_york

        reserved_names = tuple(new_york)
        user_scenarios = self.scenarios.read(
            at / "scenarios", valuation_inputs.valuation_date, reserved_names, valuation_inputs.reader
        )
        return {name: NewMoneyScenario(scenario) for name, scenario in user_scenarios.items()} | new_york

    def _term_in_steps(self, at: KeyPath) -> int | None:
        """The reinvestment term as a whole number of steps, or None if it runs to the horizon."""
        if self.reinvestment_term == "horizon":
            return None
        steps = self.reinvestment_term * self.steps_per_year
        whole_steps = round(steps)
        if whole_steps == 0 or abs(whole_steps - steps) > _STEP_TOLERANCE:
            raise InputError(
                f"{at / 'reinvestment_term'}: {self.reinvestment_term:g} years is not a whole number of steps, at "
                f"{self.steps_per_year} a year. Change the term or steps_per_year."
            )
        return whole_steps
