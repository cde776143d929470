"""A company's value by the cash-flow model and by the income model (Halliwell, appendix A)."""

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
    """Rates are annual. Each block's outgo is an unpaid loss, held undiscounted; its income is earned when received."""

    discount_rate: float
    asset_return: float
    opportunity_cost: float
    restricted_surplus: float
    """As a share of the unpaid losses."""

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """Both values, and their difference in parts: the return on reserves, and the cost of restricted surplus."""
        blocks = [block.expected for block in projection.book.blocks.values()]
        losses, premiums = (
            CashFlows.total(CashFlows(flows.times, np.maximum(sign * flows.amounts, 0)) for flows in blocks)
            for sign in (1, -1)
        )
        owners, assets = FlatCurve(self.discount_rate, "annual"), projection.fund.market_value
        demanded, earned, forgone = map(log1p, (self.discount_rate, self.asset_return, self.opportunity_cost))
        unpaid_years = float(losses.amounts @ annuity(demanded, losses.times))  # The integral of discounted reserves.
        cost_of_capital = forgone * self.restricted_surplus * unpaid_years
        by_cash_flow = assets + owners.value(premiums) - owners.value(losses)
        # Interest on the surplus is both earned and charged for, so only that on the reserves is left.
        earnings = owners.value(premiums) + earned * unpaid_years
        by_income = assets - float(losses.amounts.sum()) + earnings - cost_of_capital
        parts = {"return_on_reserves": (demanded - earned) * unpaid_years, "cost_of_capital": cost_of_capital}
        parts["unexplained"] = by_cash_flow - by_income - sum(parts.values())
        yield figure("appraisal_value", "cash_flow", by_cash_flow)
        yield figure("appraisal_value", "income", by_income)
        yield from (figure("appraisal_difference", name, part) for name, part in parts.items())
