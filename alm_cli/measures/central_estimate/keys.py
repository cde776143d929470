"""The keys of `measures.central_estimate`."""

from alm_cli.measures.central_estimate.measure import CentralEstimate
from alm_cli.measures.central_estimate.presentation import PRESENTATION
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.spec.nodes import KeyPath


class CentralEstimateSpec(MeasureKeys):
    """The present value of the expected payments. It is always produced: name it alone to skip the other measures."""

    key = "central_estimate"
    presentation = PRESENTATION
    is_always_taken = True
    is_default = True

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure:
        return CentralEstimate(valuation_inputs.curve.for_liabilities, valuation_inputs.curve.findings)
