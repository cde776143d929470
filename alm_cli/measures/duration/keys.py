"""The keys of `measures.duration`."""

from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from alm_cli.measures.duration.measure import Durations
from alm_cli.measures.duration.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Number, OneOrMore, WholeNumber, Years, decimal_within
from alm_cli.spec.nodes import KeyPath

KeyRates = Annotated[OneOrMore[Years], AfterValidator(lambda terms: tuple(sorted(terms)))]


class DurationSpec(MeasureKeys):
    """How each side's value moves with interest rates, and whether the assets immunise the liabilities."""

    key = "duration"
    example: ClassVar[Example] = {"order": 2, "key_rates": [2, 10]}
    presentation = PRESENTATION

    order: Annotated[WholeNumber, Field(ge=1, le=40)] = 4
    """The order of the highest duration moment, which is also the number of terms in the Taylor series."""
    key_rates: KeyRates = (1.0, 2.0, 5.0, 10.0, 20.0, 30.0)
    """The terms, in years, at which key-rate durations are given."""
    shifts: OneOrMore[Annotated[Number, decimal_within(-0.2, 0.2)]] = (-0.01, 0.01)
    """The parallel shifts of continuously compounded rates for which the change in value is given."""

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        non_zero_shifts = tuple(shift for shift in self.shifts if shift)
        return Durations(self.order, self.key_rates, non_zero_shifts)
