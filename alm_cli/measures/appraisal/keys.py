"""`measures.appraisal`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from alm_cli.measures.appraisal.measure import Appraisal
from alm_cli.measures.appraisal.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Number, Rate, decimal_within


class AppraisalSpec(MeasureKeys):
    """Rates are annual."""

    key = "appraisal"
    example: ClassVar[Example] = {"discount_rate": 0.08}
    presentation = PRESENTATION

    discount_rate: Rate
    """What the owners demand."""
    asset_return: Rate | None = None
    """By default, the curve's one-year rate."""
    opportunity_cost: Rate = 0.0
    """Of restricted surplus."""
    restricted_surplus: Annotated[Number, decimal_within(0, 5)] = 0.0
    """As a share of the unpaid losses."""

    def build(self, at: At, subject: Subject) -> Measure:
        earned = self.asset_return
        if earned is None:
            earned = subject.assumed["measures.appraisal.asset_return"] = subject.one_year_rate
        return Appraisal(self.discount_rate, earned, self.opportunity_cost, self.restricted_surplus)

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if not (self.opportunity_cost and self.restricted_surplus):
            why = "unless both opportunity_cost and restricted_surplus are given"
            yield from self.idle(at, why, "opportunity_cost", "restricted_surplus")
