"""The keys of `measures.solvency`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from alm_cli.curves.shocks import Regime, regime_on
from alm_cli.errors import InputError
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.solvency.by_risk import SIMULATION
from alm_cli.measures.solvency.keys.formula import FormulaSpec
from alm_cli.measures.solvency.measure import Solvency
from alm_cli.measures.solvency.presentation import PRESENTATION
from alm_cli.measures.solvency.risk_margin import COST_OF_CAPITAL_RATES, CostOfCapital
from alm_cli.measures.solvency.standard_formula.parameters import SEGMENTS
from alm_cli.measures.solvency.standard_formula.scr import STANDARD_FORMULA, StandardFormula
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Level, Number, OneOrMore, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey


class SolvencySpec(MeasureKeys):
    """Own funds, the risk margin, the solvency capital requirement (SCR) and the solvency ratio."""

    key = "solvency"
    example: ClassVar[Example] = {"methods": ["simulation", "standard_formula"], "level": 0.9}
    presentation = PRESENTATION

    methods: OneOrMore[Literal["simulation", "standard_formula"]] = ("simulation",)
    """How the SCR is found: as a quantile of the simulated one-year loss, by the standard formula, or by both."""
    level: Level = 0.995
    """The probability with which the simulated SCR covers the one-year loss. The standard formula does not use it."""
    regime: Regime | None = None
    """Which Solvency II rules apply: those of 2016, or those from 30 January 2027.

    Left out, the rules follow the valuation date.
    """
    cost_of_capital: Annotated[Number, decimal_within(0, 0.3)] | None = None
    """The yearly cost of holding the SCR, for the risk margin. Left out, it is 6%, or 4.75% under the rules of 2027."""
    standard_formula: FormulaSpec | None = None
    """The classes of the sectors and blocks, and the other inputs of the standard formula."""

    @property
    def is_simulated(self) -> bool:
        return SIMULATION in self.methods

    @property
    def needs_sector_models(self) -> bool | None:
        return None if self.is_simulated else False

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Solvency:
        """The measure. The standard formula needs either a regime or a valuation date."""
        regime = self.regime or regime_on(valuation_inputs.valuation_date)
        valuation_inputs.derived_values["measures.solvency.regime"] = regime
        rate = COST_OF_CAPITAL_RATES[regime] if self.cost_of_capital is None else self.cost_of_capital
        cost_of_capital = CostOfCapital(regime, rate)
        if STANDARD_FORMULA not in self.methods:
            return Solvency(self.level, is_simulated=True, cost_of_capital=cost_of_capital)

        if not (self.regime or valuation_inputs.valuation_date):
            cure = at.cure_by_adding("regime: 2016", "regime: 2027")
            raise InputError(f"{at}: the rules follow the valuation_date, and there is none.\n{cure}")
        formula_keys = self.standard_formula or FormulaSpec()
        formula = formula_keys.build(at / STANDARD_FORMULA, valuation_inputs, regime)
        return Solvency(
            self.level,
            is_simulated=self.is_simulated,
            cost_of_capital=cost_of_capital,
            formula=formula,
            formula_exposures=_formula_exposures(formula, valuation_inputs),
            omitted_parts=formula_keys.omitted_parts(valuation_inputs.book, formula.underwriting),
        )

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        if STANDARD_FORMULA not in self.methods:
            yield from self.idle_keys_among(at, "without the method standard_formula", STANDARD_FORMULA)
        if not self.is_simulated:
            yield from self.idle_keys_among(at, "without the method simulation", "level")


def _formula_exposures(formula: StandardFormula, valuation_inputs: ValuationInputs) -> frozenset[str]:
    """The exposures that the formula allows for: those of the fund and of the blocks it charges, but not inflation."""
    exposures = {INTEREST_RATES, *valuation_inputs.fund.exposures}
    for name, block in valuation_inputs.book.blocks.items():
        if block.risks.is_life or formula.underwriting.segments[name] in SEGMENTS:
            exposures.update(block.risks.exposures, block.risks.process_risks)
    return frozenset(exposures - {INFLATION})
