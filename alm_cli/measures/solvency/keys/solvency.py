"""`measures.solvency`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal

from alm_cli.curves.shocks import Regime, regime_on
from alm_cli.errors import InputError
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.solvency.keys.formula import FormulaSpec
from alm_cli.measures.solvency.margin import COSTS_OF_CAPITAL, Margin
from alm_cli.measures.solvency.measure import SIMULATION, Solvency
from alm_cli.measures.solvency.presentation import PRESENTATION
from alm_cli.measures.solvency.rules import SEGMENTS
from alm_cli.measures.solvency.standard_formula import METHOD
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Level, Number, OneOrMore, decimal_within


class SolvencySpec(MeasureKeys):
    key = "solvency"
    example: ClassVar[Example] = {"methods": ["simulation", "standard_formula"], "level": 0.9}
    presentation = PRESENTATION
    methods: OneOrMore[Literal["simulation", "standard_formula"]] = ("simulation",)
    level: Level = 0.995
    """For simulation."""
    regime: Regime | None = None
    """The rules of 2016, or those from 30 January 2027. By default, by the valuation date."""
    cost_of_capital: Annotated[Number, decimal_within(0, 0.3)] | None = None
    """For the risk margin. By default, the regime's."""
    standard_formula: FormulaSpec | None = None

    @property
    def is_simulated(self) -> bool:
        return SIMULATION in self.methods

    @property
    def needs_sector_models(self) -> bool | None:
        return None if self.is_simulated else False

    def build(self, at: At, subject: Subject) -> Solvency:
        regime = self.regime or regime_on(subject.day)
        subject.assumed["measures.solvency.regime"] = regime
        cost = COSTS_OF_CAPITAL[regime] if self.cost_of_capital is None else self.cost_of_capital
        if METHOD not in self.methods:
            return Solvency(self.level, True, None, Margin(regime, cost))
        if not (self.regime or subject.day):
            raise InputError(
                f"{at}: the rules follow the valuation_date, and there is none.\n"
                + at.add("regime: 2016", "regime: 2027")
            )
        keys = self.standard_formula or FormulaSpec()
        formula = keys.formula(at / METHOD, subject, regime)
        omits = keys.omitted(subject.book, formula.underwriting)
        charged = [
            block
            for name, block in subject.book.blocks.items()
            if block.risks.is_life or formula.underwriting.segments[name] in SEGMENTS
        ]
        exposures = {
            INTEREST_RATES,
            *subject.fund.exposures,
            *(e for block in charged for e in (*block.risks.exposures, *block.risks.process_risks)),
        }
        return Solvency(
            self.level, self.is_simulated, formula, Margin(regime, cost), frozenset(exposures - {INFLATION}), omits
        )

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if METHOD not in self.methods:
            yield from self.idle(at, "without the method standard_formula", METHOD)
        if not self.is_simulated:
            yield from self.idle(at, "without the method simulation", "level")
