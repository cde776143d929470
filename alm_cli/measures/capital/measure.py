"""The measure: the starting assets at which the risk of liabilities less assets at the horizon is zero."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache
from math import hypot

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.assets.fund import BONDS, Fund
from alm_cli.findings import Diagnostic, Estimate, Finding, figure, notes
from alm_cli.measures.capital.deviation import NO_CAPITAL
from alm_cli.measures.capital.duration_model import DurationModel
from alm_cli.measures.capital.lognormal_bound import lognormal_bound
from alm_cli.measures.capital.simulated import RISK_MEASURES, contributions
from alm_cli.measures.cautions import NOTHING_IS_ENOUGH, is_out_of_reach, model_note, tail_check
from alm_cli.measures.horizon import cautions, value_today
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

CLOSED_FORMS = ("duration", "lognormal_bound")
_SHARES_TRIED = np.linspace(0.02, 0.98, 49).tolist()


@dataclass(frozen=True, eq=False)
class TargetCapital(Measure):
    levels: tuple[float, ...]
    methods: tuple[str, ...]
    horizon: float
    accrues: bool = False
    """The liability grows at the short rate and the guarantee (eq. 4.9). Otherwise it is paid and revalued."""
    guarantee: float = 0.0
    duration_model: DurationModel | None = None
    insurance_share: float | None = None
    """Of the probability of failure, for the method `split`. None chooses the one that needs least capital."""
    has_bound: bool = False
    contributions: bool = False
    precise_figures = ("target_capital",)
    risk_figures = ("target_capital", "target_surplus")

    @property
    def tails(self) -> list[Tail]:
        names = ("needed", "market", "insurance") if "split" in self.methods else ("needed",)
        return [Tail(name, level) for name in names for level in self.levels]

    @property
    def needs(self) -> Needs:
        return Needs() if set(self.methods) <= set(CLOSED_FORMS) else Needs(self.horizon, [self.horizon], self.horizon)

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        if self.needs.until is not None:
            return market | process_risks
        return self.duration_model.covers if self.duration_model and self.methods == ("duration",) else market

    def observe(self, batch: Batch) -> Observations:
        batch = batch.revalued_on(self.horizon)
        outgo = self._outgo(batch, batch.outgo.reestimated)
        funding = batch.funding(outgo)
        # Growth is negative only for matched bonds of negative value, where more assets mean fewer bonds.
        seen = {"needed": funding.needed, "growth": batch.per_path(abs(funding.growth))}
        if {"split", "lognormal_bound"} & set(self.methods):
            seen["market"] = batch.funding(self._accrued(batch, np.ones(1))).needed
            seen["insurance"] = batch.per_path(value_today(batch, batch.outgo.reestimated))
        return seen | (self._sources(batch) if self.contributions else {})

    def _outgo(self, batch: Batch, flows: Paths) -> Paths:
        """What falls due is paid; the rest is revalued on each path's curve, and paid at the horizon."""
        if self.accrues:
            return self._accrued(batch, value_today(batch, flows))
        return batch.per_path(batch.year_end(flows).outgo)

    def _accrued(self, batch: Batch, value: Vector) -> Paths:
        point = batch.projection.grid.point(self.horizon)
        outgo = np.zeros((point + 1, len(batch.weights)))
        outgo[-1] = (
            value * np.exp(batch.market.rates.log_growth[:point].sum(axis=0)) * (1 + self.guarantee) ** self.horizon
        )
        return outgo

    def _sources(self, batch: Batch) -> dict[str, Vector]:
        """Each path's needed assets less the central estimate, in parts.

        Rates come first, with every sector earning cash. The other sources are then switched on one by one, and the
        two opposite orders averaged. What bonds earn by their spreads, less expected losses, is the part `bonds`.
        """
        projection, market, fund = batch.projection, batch.market, batch.projection.fund_on_grid
        sources = market.sources + (["liabilities"] if projection.book.is_random else [])
        exposures = set(projection.book.exposures)
        moving = {risk.name for risk in projection.economy.risks[1:] if exposures.intersection(risk.covers)}

        @cache
        def owed(active: frozenset[str]) -> tuple[Paths, Paths]:
            """The outgo with its process risk, and without it."""
            outgo = batch.outgo
            if active != moving:
                outgo = outgo.on_market(market.with_only(active))
            return self._outgo(batch, outgo.reestimated), self._outgo(batch, outgo.systematic + outgo.revaluation)

        @cache
        def needed(active: frozenset[str], fund: Fund = fund) -> Vector:
            sampled, systematic = owed(active & moving)
            invested = projection.strategy(fund, market.with_only(active))
            return invested.funding(sampled if "liabilities" in active else systematic).needed

        central = projection.central_estimate
        guaranteed = central * ((1 + self.guarantee) ** self.horizon - 1) if self.accrues else 0.0
        parts = {"guarantee": batch.per_path(np.array(guaranteed)), "rates": needed(frozenset()) - central - guaranteed}
        if fund.simulated_bonds and fund.simulated_bonds.riskless is not fund.simulated_bonds:
            riskless = replace(fund, simulated_bonds=fund.simulated_bonds.riskless)
            parts[BONDS] = needed(frozenset()) - needed(frozenset(), riskless)
            parts["rates"] = parts["rates"] - parts[BONDS]
        for order in sources, sources[::-1]:
            steps = np.diff([needed(frozenset(order[:count])) for count in range(len(order) + 1)], axis=0)
            parts |= {name: parts.get(name, 0) + step / 2 for name, step in zip(order, steps, strict=True)}
        return {f"from {name}": part for name, part in parts.items()}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        for level in self.levels:
            if self.duration_model and "duration" in self.methods:
                capital, parts = self.duration_model.capital(projection, self.horizon, self.guarantee, level)
                exact = None if capital is None else Estimate(capital)
                yield from self._rows(projection, "duration", level, exact, _fixed(projection), parts)
            if "lognormal_bound" in self.methods:
                yield from self._bound(projection, sample, seen, level)
            if seen:
                yield from self._simulated(projection, sample, seen, level)
            if "split" in self.methods:
                yield from self._split(projection, sample, seen, level)
        if seen:
            yield from cautions(projection, self.horizon)

    def _rows(
        self,
        projection: Projection,
        method: str,
        level: float,
        capital: Estimate | None,
        note: str,
        parts: Mapping[str, Estimate | float],
    ) -> Iterator[Finding]:
        """The capital, its excess over the central estimate and the parts of that; or why there is none."""
        why_none = NO_CAPITAL
        if capital and is_out_of_reach(projection, capital.value):
            capital, why_none = None, NOTHING_IS_ENOUGH
        surplus = capital + -projection.central_estimate if capital else None
        yield figure("target_capital", method, capital, level=level, note=note if capital else why_none)
        yield figure("target_surplus", method, surplus, level=level, note=note if capital else why_none)
        for source, part in parts.items() if self.contributions and capital else ():
            if source != "guarantee" or self.guarantee:
                yield figure("capital_contribution", method, part, segment=source, level=level)

    def _bound(self, projection: Projection, sample: Sample, seen: Observations, level: float) -> Iterator[Finding]:
        """The bound and, if there are paths, how far it lies above their figure."""
        bound = lognormal_bound(projection, self.horizon, self.guarantee)
        value = projection.central_estimate
        parts = {source: value * share for source, share in bound.shares_of_surplus(level).items()}
        yield from self._rows(
            projection, "lognormal_bound", level, Estimate(value * bound.factor(level)), _fixed(projection), parts
        )
        if level == self.levels[0]:
            yield Diagnostic("lognormal_bound", "mean", float(bound.means.sum()))
            yield Diagnostic("lognormal_bound", "variance", bound.variance)
        if seen:
            margin = (sample.distribution(seen["market"]).quantile(level) * -1 + bound.factor(level)) * value
            yield figure("bound_margin", "lognormal_bound", margin, level=level, note=_fixed(projection))

    def _simulated(self, projection: Projection, sample: Sample, seen: Observations, level: float) -> Iterator[Finding]:
        """Value at risk, expected shortfall and the standard-deviation principle, as asked for."""
        distribution, thin = sample.distribution(seen["needed"]), ""
        if {"var", "es"} & set(self.methods):
            checks, thin = tail_check("target_capital", distribution, level)
            yield from checks
        caution, quantile = model_note(projection, with_gap=not self.accrues), distribution.quantile(level)
        for method in (method for method in self.methods if method in RISK_MEASURES):
            if not np.isfinite(quantile.value) or is_out_of_reach(projection, quantile.value):
                yield from self._rows(projection, method, level, quantile, "", {})
                continue
            capital = RISK_MEASURES[method](sample, seen["needed"], seen["growth"], level).capital
            # An empty tail shows no spread, yet the figure is no surer than the quantile.
            if capital and thin and method == "es":
                capital = Estimate(capital.value, max(capital.std_error or 0, quantile.std_error or 0))
            parts = contributions(RISK_MEASURES[method], sample, seen, level) if capital and self.contributions else {}
            yield from self._rows(projection, method, level, capital, notes(thin, caution), parts)

    def _split(self, projection: Projection, sample: Sample, seen: Observations, level: float) -> Iterator[Finding]:
        """A liability value that is safe at its share of the probability of failure, times the capital per unit that
        market risk needs at the rest of it (section 8).
        """
        insurance, market = (sample.distribution(seen[name]) for name in ("insurance", "market"))
        bound = lognormal_bound(projection, self.horizon, self.guarantee) if self.has_bound else None

        def capital(share: float) -> float:
            rest = 1 - (1 - share) * (1 - level)
            return insurance.at(1 - share * (1 - level)) * (bound.factor(rest) if bound else market.at(rest))

        share = self.insurance_share or (min(_SHARES_TRIED, key=capital) if _varies(projection) else 0.0)
        value, rest = insurance.quantile(1 - share * (1 - level)), 1 - (1 - share) * (1 - level)
        factor = Estimate(bound.factor(rest)) if bound else market.quantile(rest)
        error, thin = None, ""
        if not sample.is_exact:
            error = hypot((value.std_error or 0) * factor.value, (factor.std_error or 0) * value.value)
        if _varies(projection):
            checks, thin = tail_check("target_capital by split", insurance, 1 - share * (1 - level))
            yield from checks
        yield Diagnostic("insurance_share", "split", share, level=level)
        note = notes(f"Insurance risk takes {share:.0%} of the probability of failure.", thin)
        yield from self._rows(projection, "split", level, Estimate(capital(share), error), note, {})


def _varies(projection: Projection) -> bool:
    """Whether the liabilities' value on today's curve is uncertain."""
    book = projection.book
    return book.is_random or any(process.name in book.follows for process in projection.economy.processes)


def _fixed(projection: Projection) -> str:
    note = "Market risk only: the liabilities' own randomness is left out. The method split adds it."
    return note if projection.book.is_random else ""
