"""The keys of `measures.risk_adjustment`."""

from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.risk_adjustment.measure import RiskAdjustment
from alm_cli.measures.risk_adjustment.presentation import PRESENTATION
from alm_cli.spec.fields import Level, Number, OneOrMore
from alm_cli.spec.nodes import KeyPath


class RiskAdjustmentSpec(MeasureKeys):
    """IFRS 17's risk adjustment: a quantile of the liabilities' value less its mean, for insurance risk alone."""

    key = "risk_adjustment"
    presentation = PRESENTATION
    levels: OneOrMore[Level] = (0.75,)
    """The confidence levels at which the risk adjustment is given."""
    amounts: OneOrMore[Number] | None = None
    """Risk adjustments that were found some other way. The confidence level that each one reaches is reported."""

    @property
    def is_simulated(self) -> bool:
        return True

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> RiskAdjustment:
        """The measure. Its paths must run to the last payment only if the economy has insurance risks."""
        economy = valuation_inputs.economy
        insurance_risks = [process for process in economy.processes if process.name in economy.insurance_risks]
        return RiskAdjustment(
            levels=self.levels,
            amounts=self.amounts or (),
            horizon=valuation_inputs.book.last_date if insurance_risks else 0.0,
            insurance_exposures=frozenset(exposure for risk in insurance_risks for exposure in risk.covers),
        )
