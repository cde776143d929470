"""`measures.duration`."""

from typing import Annotated, ClassVar

from pydantic import AfterValidator, Field

from alm_cli.measures.duration.measure import Durations
from alm_cli.measures.duration.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Number, OneOrMore, Whole, Years, decimal_within

KeyRates = Annotated[OneOrMore[Years], AfterValidator(lambda terms: tuple(sorted(terms)))]


class DurationSpec(MeasureKeys):
    key = "duration"
    example: ClassVar[Example] = {"order": 2, "key_rates": [2, 10]}
    presentation = PRESENTATION
    order: Annotated[Whole, Field(ge=1, le=40)] = 4
    """Of the highest duration moment, and of the Taylor series."""
    key_rates: KeyRates = (1.0, 2.0, 5.0, 10.0, 20.0, 30.0)
    shifts: OneOrMore[Annotated[Number, decimal_within(-0.2, 0.2)]] = (-0.01, 0.01)
    """Parallel, of continuous rates."""

    def build(self, at: At, subject: Subject) -> Measure:
        return Durations(self.order, self.key_rates, tuple(filter(None, self.shifts)))
