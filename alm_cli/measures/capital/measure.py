"""The measure of target capital, which reports it by each method and at each level that is asked for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from alm_cli.findings import Diagnostic, Estimate, Finding, figure, notes
from alm_cli.measures.capital.deviation_principle import NO_CAPITAL
from alm_cli.measures.capital.duration_model import DurationModel
from alm_cli.measures.capital.horizon_liability import HorizonLiability
from alm_cli.measures.capital.lognormal_bound import LognormalBound, lognormal_bound
from alm_cli.measures.capital.simulated import RISK_MEASURES, euler_contributions
from alm_cli.measures.capital.sources import surplus_by_source
from alm_cli.measures.capital.split import ProbabilitySplit
from alm_cli.measures.horizon_cautions import horizon_cautions
from alm_cli.measures.liability_value import liability_value
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.model_gap import model_note
from alm_cli.measures.observations import add_prefix, select_by_prefix
from alm_cli.measures.tail_checks import NOTHING_IS_ENOUGH, check_tail, is_out_of_reach
from alm_cli.simulation.observer import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

CLOSED_FORMS = ("duration", "lognormal_bound")
"""The methods that need no simulation."""

# The names of the observations. Importance sampling takes tails in the order of their names.
_REQUIRED_ASSETS = "required assets"
_ASSETS_PER_LIABILITY = "market risk's assets per liability"
_LIABILITY_VALUE = "liability value"
_GROWTH = "growth"
_PART = "part from "


@dataclass(frozen=True, eq=False)
class TargetCapital(Measure):
    """The starting assets at which the risk of liabilities less assets at the horizon is zero."""

    levels: tuple[float, ...]
    methods: tuple[str, ...]
    liability: HorizonLiability
    duration_model: DurationModel | None
    insurance_share: float | None
    """Insurance risk's share of the probability of failure, for `split`. None chooses what needs least capital."""
    has_lognormal_bound: bool
    """Whether the model allows the lognormal bound, which `split` then uses for market risk."""
    wants_contributions: bool

    precise_figures = ("target_capital",)
    risk_figures = ("target_capital", "target_surplus")

    @property
    def tails(self) -> list[Tail]:
        names = [_REQUIRED_ASSETS]
        if "split" in self.methods:
            names += [_ASSETS_PER_LIABILITY, _LIABILITY_VALUE]
        return [Tail(name, level) for name in names for level in self.levels]

    @property
    def needs(self) -> Needs:
        if set(self.methods) <= set(CLOSED_FORMS):
            return Needs()
        horizon = self.liability.horizon
        return Needs(until=horizon, times=[horizon], revaluation_date=horizon)

    def covered_exposures(self, market: set[str], process_risks: set[str]) -> set[str]:
        if self.needs.until is not None:
            return market | process_risks
        if self.duration_model and self.methods == ("duration",):
            return self.duration_model.covers
        return market

    def observe(self, batch: Batch) -> Observations:
        """Each path's required assets and growth, and whatever else the methods and the contributions need."""
        batch = batch.revalued_on(self.liability.horizon)
        funding = batch.funding(self.liability.outgo(batch, batch.outgo.reestimated))
        # Growth is negative only for matched bonds of negative value, where more assets mean fewer bonds.
        observations = {_REQUIRED_ASSETS: funding.assets_needed, _GROWTH: batch.per_path(abs(funding.growth))}

        if "split" in self.methods or "lognormal_bound" in self.methods:
            unit_outgo = self.liability.accrued_outgo(batch, np.ones(1))
            observations[_ASSETS_PER_LIABILITY] = batch.funding(unit_outgo).assets_needed
            observations[_LIABILITY_VALUE] = batch.per_path(liability_value(batch, batch.outgo.reestimated))
        if self.wants_contributions:
            observations |= add_prefix(_PART, surplus_by_source(batch, self.liability))
        return observations

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """The closed forms and then the simulated figures, for each level in turn."""
        for level in self.levels:
            if self.duration_model and "duration" in self.methods:
                yield from self._by_duration_model(projection, self.duration_model, level)
            if "lognormal_bound" in self.methods:
                yield from self._by_lognormal_bound(projection, sample, observations, level)
            if observations:
                yield from self._by_simulation(projection, sample, observations, level)
            if "split" in self.methods:
                yield from self._by_split(projection, sample, observations, level)
        if observations:
            yield from horizon_cautions(projection, self.liability.horizon)

    def _by_duration_model(self, projection: Projection, model: DurationModel, level: float) -> Iterator[Finding]:
        value, contributions = model.capital(projection, self.liability.horizon, self.liability.guarantee, level)
        capital = None if value is None else Estimate(value)
        yield from self._rows(projection, "duration", level, capital, _closed_form_note(projection), contributions)

    def _by_lognormal_bound(
        self, projection: Projection, sample: Sample, observations: Observations, level: float
    ) -> Iterator[Finding]:
        """The bound and, if there are paths, how far it lies above their figure."""
        bound = self._lognormal_bound(projection)
        central_estimate = projection.central_estimate
        capital = Estimate(central_estimate * bound.factor(level))
        contributions = {source: central_estimate * share for source, share in bound.shares_of_surplus(level).items()}
        note = _closed_form_note(projection)
        yield from self._rows(projection, "lognormal_bound", level, capital, note, contributions)

        if level == self.levels[0]:
            yield Diagnostic("lognormal_bound", "mean", float(bound.means.sum()))
            yield Diagnostic("lognormal_bound", "variance", bound.variance)
        if observations:
            simulated_factor = sample.distribution(observations[_ASSETS_PER_LIABILITY]).quantile(level)
            margin = Estimate(bound.factor(level) - simulated_factor.value, simulated_factor.std_error)
            yield figure("bound_margin", "lognormal_bound", margin * central_estimate, level=level, note=note)

    def _by_simulation(
        self, projection: Projection, sample: Sample, observations: Observations, level: float
    ) -> Iterator[Finding]:
        """The capital by value at risk, expected shortfall and the standard-deviation principle, as asked for."""
        required_assets = observations[_REQUIRED_ASSETS]
        growth = observations[_GROWTH]
        distribution = sample.distribution(required_assets)
        tail_note = ""
        if "var" in self.methods or "es" in self.methods:
            tail = check_tail("target_capital", distribution, level)
            tail_note = tail.note
            yield from tail.diagnostics
        note = notes(tail_note, model_note(projection, with_gap=not self.liability.accrues))
        quantile = distribution.quantile(level)

        for method in self.methods:
            if method not in RISK_MEASURES:
                continue
            if not np.isfinite(quantile.value) or is_out_of_reach(projection, quantile.value):
                yield from self._rows(projection, method, level, quantile, note="", contributions={})
                continue

            risk_measure = RISK_MEASURES[method]
            capital = risk_measure(sample, required_assets, growth, level).capital
            # An empty tail shows no spread, yet the figure is no surer than the quantile.
            if capital and tail_note and method == "es":
                capital = Estimate(capital.value, max(capital.std_error or 0, quantile.std_error or 0))
            contributions = {}
            if capital and self.wants_contributions:
                parts = select_by_prefix(_PART, observations)
                contributions = euler_contributions(risk_measure, sample, required_assets, growth, level, parts)
            yield from self._rows(projection, method, level, capital, note, contributions)

    def _by_split(
        self, projection: Projection, sample: Sample, observations: Observations, level: float
    ) -> Iterator[Finding]:
        """The capital when insurance risk and market risk each take a share of the probability of failure."""
        split = ProbabilitySplit(
            level,
            liability_values=sample.distribution(observations[_LIABILITY_VALUE]),
            assets_per_liability=sample.distribution(observations[_ASSETS_PER_LIABILITY]),
            bound=self._lognormal_bound(projection) if self.has_lognormal_bound else None,
        )
        is_uncertain = _is_liability_value_uncertain(projection)
        if self.insurance_share:
            share = self.insurance_share
        elif is_uncertain:
            share = split.best_insurance_share()
        else:
            share = 0.0

        tail_note = ""
        if is_uncertain:
            tail = check_tail("target_capital by split", split.liability_values, split.insurance_level(share))
            tail_note = tail.note
            yield from tail.diagnostics
        yield Diagnostic("insurance_share", "split", share, level=level)

        capital = Estimate(split.capital(share), None if sample.is_exact else split.std_error(share))
        note = notes(f"Insurance risk takes {share:.0%} of the probability of failure.", tail_note)
        yield from self._rows(projection, "split", level, capital, note, contributions={})

    def _lognormal_bound(self, projection: Projection) -> LognormalBound:
        return lognormal_bound(projection, self.liability.horizon, self.liability.guarantee)

    def _rows(
        self,
        projection: Projection,
        method: str,
        level: float,
        capital: Estimate | None,
        note: str,
        contributions: Mapping[str, Estimate | float],
    ) -> Iterator[Finding]:
        """The capital, its excess over the central estimate and the contributions to that; or why there is none."""
        if capital is None or is_out_of_reach(projection, capital.value):
            why_none = NO_CAPITAL if capital is None else NOTHING_IS_ENOUGH
            yield figure("target_capital", method, None, level=level, note=why_none)
            yield figure("target_surplus", method, None, level=level, note=why_none)
            return

        surplus = Estimate(capital.value - projection.central_estimate, capital.std_error)
        yield figure("target_capital", method, capital, level=level, note=note)
        yield figure("target_surplus", method, surplus, level=level, note=note)
        if self.wants_contributions:
            for source, contribution in contributions.items():
                if source != "guarantee" or self.liability.guarantee:
                    yield figure("capital_contribution", method, contribution, segment=source, level=level)


def _is_liability_value_uncertain(projection: Projection) -> bool:
    """Whether the liabilities' value on today's curve is uncertain."""
    book = projection.book
    return book.has_process_risk or any(
        process.name in book.processes_followed for process in projection.economy.processes
    )


def _closed_form_note(projection: Projection) -> str:
    if projection.book.has_process_risk:
        return "Market risk only: the liabilities' own randomness is left out. The method split adds it."
    return ""
