"""`measures.risk_adjustment`."""


from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.risk_adjustment.measure import RiskAdjustment
from alm_cli.measures.risk_adjustment.presentation import PRESENTATION
from alm_cli.spec.document import At
from alm_cli.spec.fields import Level, Number, OneOrMore


class RiskAdjustmentSpec(MeasureKeys):
    key = "risk_adjustment"
    presentation = PRESENTATION
    levels: OneOrMore[Level] = (0.75,)
    amounts: OneOrMore[Number] | None = None
    """Adjustments found some other way, whose levels are wanted."""

    @property
    def is_simulated(self) -> bool:
        return True

    def build(self, at: At, subject: Subject) -> RiskAdjustment:
        risks = [process for process in subject.economy.processes if process.name in subject.economy.insurance_risks]
        covered = frozenset(exposure for risk in risks for exposure in risk.covers)
        return RiskAdjustment(self.levels, self.amounts or (), subject.book.last_date if risks else 0.0, covered)
