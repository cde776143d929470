"""A portfolio of life contracts as a block of liabilities."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist
from typing import Literal

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.findings import Diagnostic, Finding
from alm_cli.liabilities.liability import Cumulants, KnownCashFlows, Liability, Outgo, Sampler, Setting
from alm_cli.liabilities.life.cumulants import life_cumulants
from alm_cli.liabilities.life.deaths import SampledSchedule, draws_per_path
from alm_cli.liabilities.life.expected import expected_flows
from alm_cli.liabilities.life.policies import Cohort, Portfolio, Schedule
from alm_cli.scenarios.market import Draws, Market

Deaths = Literal["exact", "normal", "expected"]
_DEATHS = "the luck of individual deaths"
_MANY_DRAWS = 2e9
_LEVEL = 0.995
_WIDEST_ERROR = 0.05


@dataclass(frozen=True, eq=False)
class LifeBlock(Liability):
    portfolio: Portfolio
    deaths: Deaths

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows.total(CashFlows(s.times.round(12), expected_flows(s)) for s in self.portfolio.schedules)

    @property
    def is_random(self) -> bool:
        return self.deaths != "expected"

    @property
    def exposures(self) -> tuple[str, ...]:
        """The luck of each life is sampled, but the table itself is taken as right. Expenses grow with inflation."""
        policies, contracts = self.portfolio.policies, self.portfolio.contracts
        is_exposed = {
            "longevity": (policies.pays_annuity | (policies.pays_at_maturity & ~policies.pays_on_death)).any()
            or any((contract.if_alive > 0).any() for contract in contracts),
            "mortality": policies.pays_on_death.any() or any(contract.on_death.any() for contract in contracts),
            _DEATHS: not self.is_random,
            "lapses": policies.premium.any() or not policies.pays_annuity.all(),
            "expenses": True,
            "inflation": True,
        }
        return tuple(risk for risk, bears in is_exposed.items() if bears)

    @property
    def luck(self) -> tuple[str, ...]:
        return (_DEATHS,) if self.is_random else ()

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        draws = paths * sum(map(draws_per_path, self._groups)) if self.deaths == "exact" else 0
        if draws > _MANY_DRAWS:
            yield (
                f"Sampling every death in {name} takes about {draws:.0e} draws, which will be slow. For a large book, "
                "deaths: normal  is far quicker, and reports its own error."
            )

    def checks(self, name: str, curve: Curve) -> Iterator[Finding]:
        """Under normal deaths, the share of their margin that ignoring skewness leaves out, by Cornish and Fisher."""
        if self.deaths != "normal":
            return
        normal = NormalDist().inv_cdf(_LEVEL)
        error, warning = self.skewness(curve) * (normal**2 - 1) / 6 / normal, ""
        if abs(error) > _WIDEST_ERROR:
            warning = (
                f"With normal deaths, the margin for mortality in {name} at {_LEVEL:.1%} is about {abs(error):.0%} too "
                f"{'low' if error > 0 else 'high'}: the book is too small or too uneven for that approximation. Use  "
                "deaths: exact"
            )
        yield Diagnostic("normal_deaths_error", name, error, level=_LEVEL, warning=warning)

    def sampler(self, setting: Setting, source: str) -> Sampler:
        if self.deaths == "expected":
            return KnownCashFlows(self.expected).sampler(setting, source)
        return self._exact(setting, source) if self.deaths == "exact" else self._normal(setting, source)

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        return life_cumulants(self._cohorts() if self.is_random else (), setting.grid.times[points], setting.curve)

    def skewness(self, curve: Curve) -> float:
        """Of the present value on today's curve, from deaths alone."""
        parts = list(life_cumulants(self._cohorts(), np.zeros(1), curve))
        variance, third = sum(part.covariance.item() for part in parts), sum(part.third(0).item() for part in parts)
        return float(third / variance**1.5) if variance > 0 else 0.0

    @cached_property
    def _groups(self) -> list[Schedule]:
        return replace(self.portfolio, policies=self.portfolio.policies.grouped()).schedules

    def _cohorts(self) -> Iterator[tuple[Vector, Cohort]]:
        return ((schedule.times, cohort) for schedule in self._groups for cohort in schedule.cohorts())

    def _exact(self, setting: Setting, source: str) -> Sampler:
        """Samples every life's death. At a review, the survivors' later payments are taken at their expected values."""
        mean = setting.grid.place(self.expected, setting.curve)[:, None]
        placements = [(schedule, setting.grid.placement(schedule.times, setting.curve)) for schedule in self._groups]

        def sample(market: Market, draws: Draws) -> Outgo:
            random, spare = draws.generator(source), draws.generator(f"{source} at the review")
            paid = np.zeros((len(mean), draws.paths))
            foreseen = paid if setting.review is None else np.zeros_like(paid)
            for schedule, placement in placements:
                sampled = SampledSchedule(schedule, draws.paths, setting.review, random, spare)
                placement.add(sampled.paid, paid)
                if foreseen is not paid:
                    placement.add(sampled.foreseen, foreseen)
            return Outgo(paid, foreseen, mean)

        return sample

    def _normal(self, setting: Setting, source: str) -> Sampler:
        """Normal payments with the exact mean and covariance, split into what the review reveals and what
        it does not.
        """
        mean = setting.grid.place(self.expected, setting.curve)[:, None]
        points = np.flatnonzero(mean)

        def covariance(cohorts: Iterator[tuple[Vector, Cohort]]) -> Matrix:
            parts = life_cumulants(cohorts, setting.grid.times[points], setting.curve) if len(points) else ()
            return sum((part.covariance for part in parts), np.zeros((len(points), len(points))))

        review = setting.review or 0.0
        hidden = covariance((times, cohort.given_alive_at(review)) for times, cohort in self._cohorts())
        roots = _root(covariance(self._cohorts()) - hidden if review else 0 * hidden), _root(hidden)

        def sample(market: Market, draws: Draws) -> Outgo:
            stages = [mean]
            for root, stream in zip(roots, (f"{source} at the review", source), strict=True):
                stages.append(stages[-1] + np.zeros(draws.paths))
                if root.any():
                    stages[-1][points] += root @ draws.generator(stream).standard_normal((len(points), draws.paths))
            return Outgo(paid=stages[2], foreseen=stages[1], systematic=mean)

        return sample


def _root(covariance: Matrix) -> Matrix:
    """The symmetric square root, which is unique, so that every machine draws the same paths."""
    variances, directions = np.linalg.eigh(covariance)
    root: Matrix = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    return root
