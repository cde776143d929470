"""The simulated SCR for insurance risk in each year of the run-off, and the risk margin that follows from it.

The method is this project's own. On every path, each block's one-year loss is scaled to a later year by that block's
own exposure. What longevity and lapses cost then is found from the sensitivities of the policies that will be left.
The losses are then added up again, so the diversification is that year's own. Life and non-life business do not
diversify.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Estimate
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import FollowsProcesses, HasOwnRiskRunOff
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.measures.solvency.risk_margin import CostOfCapital, run_off_dates
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_MOST_PATHS_BY_YEAR = 20_000
"""Later years are set against the first on this many paths, so that memory does not grow with the run."""
_SMALL_RISE = 0.03
_LIFE = "life"
_NON_LIFE = "non-life"


@dataclass(frozen=True, eq=False)
class _BlockRunOff:
    """How one block's insurance risk runs off. Every loss is discounted to today."""

    name: str
    block: Block
    expected_value: float
    """The value of the block's expected payments."""
    pattern: Vector
    """Each year's exposure as a multiple of today's. It scales the loss that `systematic_losses` does not explain."""
    systematic_losses: Callable[[MarketPaths], Paths] | None
    """Gives each year's gross loss from the economy's insurance risks, such as longevity. None if it has none."""
    retained_share: float
    """What the insurer bears of a gross loss of 1."""

    def losses_by_year(self, first_year_loss: Vector, market: MarketPaths) -> Paths:
        """The one-year loss in each year of the run-off, with the shape (years, paths)."""
        if not self.systematic_losses:
            return np.outer(self.pattern, first_year_loss)
        systematic = self.retained_share * self.systematic_losses(market)
        unexplained = first_year_loss - systematic[0]
        return np.asarray(systematic + np.outer(self.pattern, unexplained))


@dataclass(frozen=True, eq=False)
class SimulatedRunOff:
    """How the insurance risk of the bound business runs off."""

    dates: Vector
    blocks: list[_BlockRunOff]

    @classmethod
    def of(cls, projection: Projection, revaluation_date: float) -> "SimulatedRunOff":
        dates = run_off_dates(projection.book)
        return cls(dates, list(_block_run_offs(projection, revaluation_date, dates)))

    def observe(self, batch: Batch, insurance_outgo: BookOutgo) -> Observations:
        """The life and the non-life loss: in the first year on every path, and in each year on the run's first ones."""
        discount_factors = batch.projection.curve.discount(batch.projection.grid.times)
        paths_still_wanted = max(_MOST_PATHS_BY_YEAR - batch.first_path, 0)
        paths_by_year = min(paths_still_wanted, len(batch.weights))

        observations: dict[str, Paths] = {}
        for run_off in self.blocks:
            reestimated_value = discount_factors @ insurance_outgo.of_block(run_off.name).reestimated
            loss = batch.per_path(reestimated_value - run_off.expected_value)
            if paths_by_year:
                losses_by_year = run_off.losses_by_year(loss, batch.market)[:, :paths_by_year]
            else:
                losses_by_year = np.zeros((len(self.dates), 0))

            business = _LIFE if run_off.block.risks.is_life else _NON_LIFE
            bound_share = run_off.block.bound_share
            observations[business] = observations.get(business, 0) + bound_share * loss
            observations[_by_year(business)] = observations.get(_by_year(business), 0) + bound_share * losses_by_year
        return observations

    def risk_margin(
        self,
        projection: Projection,
        sample: Sample,
        observations: Observations,
        level: float,
        cost_of_capital: CostOfCapital,
    ) -> Estimate:
        """The sum of the life and non-life risk margins. Each has the relative error of its first year's SCR.

        The run's first paths give the shape of the run-off, which is then scaled to the first year's SCR on all paths.
        """
        curve = projection.curve
        total = 0.0
        variance = 0.0
        for business in (_LIFE, _NON_LIFE):
            if business not in observations:
                continue
            losses_by_year = observations[_by_year(business)]
            first_paths = Sample(sample.weights[: losses_by_year.shape[1]], sample.replicate_size)
            discounted_scrs = np.array([first_paths.distribution(losses).value_at(level) for losses in losses_by_year])
            discounted_scrs[discounted_scrs <= projection.negligible] = 0
            risk_margin = cost_of_capital.risk_margin(discounted_scrs / curve.discount(self.dates), curve)

            scr_today = sample.distribution(observations[business]).quantile(level)
            if discounted_scrs[0] and scr_today.value > 0:
                risk_margin *= scr_today.value / discounted_scrs[0]
                variance += (risk_margin * (scr_today.std_error or 0) / scr_today.value) ** 2
            total += risk_margin

        std_error = variance**0.5 if total and not sample.is_exact else None
        return Estimate(total, std_error)


def _by_year(business: str) -> str:
    return f"{business} by year"


def _block_run_offs(projection: Projection, revaluation_date: float, dates: Vector) -> Iterator[_BlockRunOff]:
    """The run-off of each block that is at least partly under contract and has insurance risk."""
    curve = projection.curve
    (context,) = (context for context in projection.contexts if context.revaluation_date == revaluation_date)
    for name, block in projection.book.blocks.items():
        systematic_risks = block.risks.processes_followed & projection.economy.insurance_risks
        has_insurance_risk = block.has_process_risk or systematic_risks
        if not (block.bound_share and has_insurance_risk):
            continue

        systematic_losses = None
        if systematic_risks and isinstance(block.source, FollowsProcesses):
            systematic_losses = block.source.later_losses(block.source_context(context), len(dates))
        retained_share = block.scale
        if systematic_losses and not block.is_proportional:
            retained_share = block.scale * _share_retained_under_stop_loss(block, curve)

        yield _BlockRunOff(
            name=name,
            block=block,
            expected_value=curve.value(block.expected),
            pattern=_run_off_pattern(block, curve, dates),
            systematic_losses=systematic_losses,
            retained_share=retained_share,
        )


def _share_retained_under_stop_loss(block: Block, curve: Curve) -> float:
    """The share of a small rise in every payment that a stop loss leaves with the insurer."""
    flows = block.source.expected
    rise = CashFlows(flows.times, _SMALL_RISE * abs(flows.amounts))
    net_cost = curve.value(block.net_change(rise))
    cost_without_stop_loss = block.scale * block.source_curve(curve).value(rise)
    return net_cost / (cost_without_stop_loss or 1)


def _run_off_pattern(block: Block, curve: Curve, dates: Vector) -> Vector:
    """A block's exposure on each date as a multiple of today's, discounted to today.

    The exposure is the standard deviation of that year's process risk, if the block's source can give it. Otherwise it
    is the value of the payments still to come, with income and outgo both counted as positive.
    """
    flows = block.expected
    unsigned_flows = CashFlows(flows.times, abs(flows.amounts))
    exposures = curve.forward_values(unsigned_flows, dates + MINUTE, np.zeros_like(dates))
    if block.has_process_risk and isinstance(block.source, HasOwnRiskRunOff):
        standard_deviations = block.source.process_deviations(block.source_curve(curve), len(dates))
        if standard_deviations[0]:
            exposures = standard_deviations
    if not exposures[0]:
        return np.zeros_like(exposures)
    pattern: Vector = exposures / exposures[0]
    return pattern
