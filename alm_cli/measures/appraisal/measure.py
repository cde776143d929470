"""A company's value by the cash-flow model and by the income model (Halliwell, appendix A).

    by cash flow = assets + PV(premiums) - PV(losses)
    by income    = assets - unpaid losses + PV(premiums) + asset return * R - cost of capital
    cost of capital = opportunity cost * restricted share * R

PV is at the owners' discount rate, and R is the integral over time of the unpaid losses, discounted at that rate. The
rates in these formulas are forces of interest. The first value exceeds the second by the cost of capital plus
(discount rate - asset return) * R.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import log1p

import numpy as np

from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.decay import annuity
from alm_cli.findings import Finding, figure
from alm_cli.measures.measure import Measure
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample


@dataclass(frozen=True, eq=False)
class Appraisal(Measure):
    """The appraisal value, from annual effective rates.

    Each block's outgo is an unpaid loss, held undiscounted. Its income is premium, earned when it is received.
    """

    discount_rate: float
    asset_return: float
    opportunity_cost: float
    restricted_surplus: float
    """The surplus that cannot be paid out, as a share of the unpaid losses."""

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The two values, and their difference in parts: the return on reserves, and the cost of restricted surplus."""
        flows_by_block = [block.expected for block in projection.book.blocks.values()]
        losses = CashFlows.total(_outgo(flows) for flows in flows_by_block)
        premiums = CashFlows.total(_income(flows) for flows in flows_by_block)
        assets = projection.fund.market_value
        owners_curve = FlatCurve(self.discount_rate, "annual")
        premiums_value = owners_curve.value(premiums)
        by_cash_flow = assets + premiums_value - owners_curve.value(losses)

        discount_force = log1p(self.discount_rate)
        return_force = log1p(self.asset_return)
        reserve_integral = float(losses.amounts @ annuity(discount_force, losses.times))
        cost_of_capital = log1p(self.opportunity_cost) * self.restricted_surplus * reserve_integral
        # Interest on the surplus is both earned and charged for, so only that on the reserves is left.
        earnings = premiums_value + return_force * reserve_integral
        by_income = assets - float(losses.amounts.sum()) + earnings - cost_of_capital

        return_on_reserves = (discount_force - return_force) * reserve_integral
        unexplained = by_cash_flow - by_income - (return_on_reserves + cost_of_capital)
        yield figure("appraisal_value", "cash_flow", by_cash_flow)
        yield figure("appraisal_value", "income", by_income)
        yield figure("appraisal_difference", "return_on_reserves", return_on_reserves)
        yield figure("appraisal_difference", "cost_of_capital", cost_of_capital)
        yield figure("appraisal_difference", "unexplained", unexplained)


def _outgo(flows: CashFlows) -> CashFlows:
    return CashFlows(flows.times, np.maximum(flows.amounts, 0))


def _income(flows: CashFlows) -> CashFlows:
    return CashFlows(flows.times, np.maximum(-flows.amounts, 0))
