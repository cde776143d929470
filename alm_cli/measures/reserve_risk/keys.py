"""Builds the measure of reserve risk, which a spec does not name."""

from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.measures.reserve_risk.measure import ReserveRisk
from alm_cli.measures.reserve_risk.presentation import PRESENTATION
from alm_cli.spec.nodes import KeyPath


class ReserveRiskKeys(MeasureKeys):
    """Reserve risk has no keys. It is measured whenever the book has a block that was reserved from its own claims."""

    is_always_taken = True
    presentation = PRESENTATION

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure | None:
        blocks = valuation_inputs.book.blocks
        reserves = {name: block.reserve_estimate for name, block in blocks.items() if block.reserve_estimate}
        return ReserveRisk(reserves) if reserves else None
