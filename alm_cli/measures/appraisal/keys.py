"""The keys of `measures.appraisal`."""

from collections.abc import Iterator
from typing import Annotated, ClassVar

from alm_cli.measures.appraisal.measure import Appraisal
from alm_cli.measures.appraisal.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Number, Rate, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey


class AppraisalSpec(MeasureKeys):
    """The company's value to its owners, by the cash-flow model and by the income model. There is no tax."""

    key = "appraisal"
    example: ClassVar[Example] = {"discount_rate": 0.08}
    presentation = PRESENTATION

    discount_rate: Rate
    """The annual return that the owners demand."""
    asset_return: Rate | None = None
    """The annual return that the assets earn. Left out, it is the curve's one-year rate."""
    opportunity_cost: Rate = 0.0
    """The annual return that the owners forgo on restricted surplus."""
    restricted_surplus: Annotated[Number, decimal_within(0, 5)] = 0.0
    """The surplus that cannot be paid out, as a share of the unpaid losses."""

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        """The measure, with the assets' return taken from the curve if the spec leaves it out."""
        asset_return = self.asset_return
        if asset_return is None:
            asset_return = valuation_inputs.one_year_rate
            valuation_inputs.derived_values["measures.appraisal.asset_return"] = asset_return
        return Appraisal(
            discount_rate=self.discount_rate,
            asset_return=asset_return,
            opportunity_cost=self.opportunity_cost,
            restricted_surplus=self.restricted_surplus,
        )

    def idle_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        if not (self.opportunity_cost and self.restricted_surplus):
            why = "unless both opportunity_cost and restricted_surplus are given"
            yield from self.idle_keys_among(at, why, "opportunity_cost", "restricted_surplus")
