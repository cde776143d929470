"""Taken whenever the book has a block that was reserved from its own claims. It has no keys."""

from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.measures.reserve_risk.measure import ReserveRisk
from alm_cli.measures.reserve_risk.presentation import PRESENTATION
from alm_cli.spec.document import At


class ReserveRiskKeys(MeasureKeys):
    is_always_taken = True
    presentation = PRESENTATION

    def build(self, at: At, subject: Subject) -> Measure | None:
        reserves = {name: b.reserve_estimate for name, b in subject.book.blocks.items() if b.reserve_estimate}
        return ReserveRisk(reserves) if reserves else None
