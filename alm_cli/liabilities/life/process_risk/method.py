"""The choice of how a portfolio's deaths are simulated, and the checks on that choice.

With one decrement, `exact` and `normal` each have a sampler that takes in every policy. With spouses or lapses, and
under `auto`, the portfolio is split into a few exact lives and a normal remainder.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.errors import counted
from alm_cli.findings import Caution, Diagnostic, Finding
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.process_risk.exact_deaths import draws_per_path, exact_deaths_sampler
from alm_cli.liabilities.life.process_risk.moments import (
    LARGEST_MARGIN_ERROR,
    MARGIN_LEVEL,
    margin_error,
    mortality_cumulants,
    yearly_loss_variances,
)
from alm_cli.liabilities.life.process_risk.normal_deaths import normal_deaths_sampler
from alm_cli.liabilities.life.process_risk.split import SplitPortfolio, can_be_exact
from alm_cli.liabilities.outgo import Sampler, SamplingContext

Deaths = Literal["exact", "normal", "expected", "auto"]

_SLOW_NUMBER_OF_DRAWS = 3e8
_QUICK_DRAWS_PER_PATH = 2000
_DRAWS_PER_ROW_LIFE_BY_LIFE = 50.0
"""The work of simulating one row with spouses or lapses on one path, as an equivalent number of draws."""


@dataclass(frozen=True, eq=False)
class ProcessRisk:
    """A portfolio's process risk, under the spec's choice of `deaths`."""

    portfolio: PolicyPortfolio
    deaths: Deaths

    @cached_property
    def grouped(self) -> PolicyPortfolio:
        """The portfolio with one row for each set of like policies."""
        return self.portfolio.grouped()

    def sampler(self, mean: Paths, context: SamplingContext, stream: str) -> Sampler:
        """A sampler of the outgo, whose mean on the grid is given. Deaths must not be `expected`."""
        if self._is_exact_by_group or self._auto_chooses_exact(context):
            return exact_deaths_sampler(self.grouped.schedules, mean, context, stream)
        if self._is_split:
            return self._split(context.curve, context.revaluation_date).sampler(mean, context, stream)
        return normal_deaths_sampler(self.grouped, mean, context, stream)

    def yearly_deviations(self, curve: Curve, years: int) -> Vector:
        """The standard deviation of each year's loss, discounted to today."""
        exact_lives = None
        if self.portfolio.lapses_and_expenses.has_lapses:
            exact_lives = self._split(curve, revaluation_date=1.0).exact
        return np.sqrt(yearly_loss_variances(self.portfolio, exact_lives, curve, years))

    def cautions(self, name: str, paths: int) -> Iterator[str]:
        """Yields a warning if exact deaths on this many paths will be slow."""
        if self.deaths != "exact":
            return
        if self.portfolio.has_one_decrement:
            draws = paths * self._draws_per_path
        else:
            draws = paths * self.portfolio.policies.row_count * _DRAWS_PER_ROW_LIFE_BY_LIFE
        if draws > _SLOW_NUMBER_OF_DRAWS:
            yield (
                f"Sampling every death in {name} takes about {draws:.0e} draws, which will be slow. For a large book, "
                "deaths: auto  is far quicker, and reports its own error."
            )

    def checks(self, name: str, context: SamplingContext) -> Iterator[Finding]:
        """Yields the share of the margin that is left out where some deaths are taken as normal."""
        if self.deaths == "expected" or self._is_exact_by_group:
            return
        date = context.revaluation_date
        is_exact = self._auto_chooses_exact(context)
        if self.deaths == "auto":
            exact_lives = self.portfolio if is_exact else self._split(context.curve, date).exact
            yield Diagnostic("lives_followed_exactly", name, float(exact_lives.policies.count.sum()))

        run_off_error = 0.0 if is_exact else self._margin_error(context, horizon=None)
        warning = self._margin_warning(name, run_off_error, span="")
        yield Diagnostic("normal_deaths_error", name, run_off_error, level=MARGIN_LEVEL, warning=warning)

        if date and not is_exact:
            error_to_date = self._margin_error(context, horizon=date)
            warning = self._margin_warning(name, error_to_date, span=f" over {counted(date, 'year')}")
            if warning:
                yield Caution(warning)

    @property
    def _is_exact_by_group(self) -> bool:
        """Whether exact deaths are asked for and there is one decrement, so that like lives are drawn together."""
        return self.deaths == "exact" and self.portfolio.has_one_decrement

    @property
    def _is_split(self) -> bool:
        return self.deaths == "auto" or not self.portfolio.has_one_decrement

    def _auto_chooses_exact(self, context: SamplingContext) -> bool:
        """Whether `auto` draws every death. It does if that is quick, and one year's are too skewed for a normal."""
        portfolio = self.portfolio
        if not (self.deaths == "auto" and context.revaluation_date and portfolio.has_one_decrement):
            return False
        has_whole_lives = portfolio.counts_are_expected or (portfolio.policies.count % 1 == 0).all()
        is_too_skewed = abs(self._margin_error(context, context.revaluation_date)) > LARGEST_MARGIN_ERROR
        return bool(has_whole_lives and is_too_skewed and self._draws_per_path <= _QUICK_DRAWS_PER_PATH)

    @cached_property
    def _draws_per_path(self) -> float:
        return sum(draws_per_path(schedule) for schedule in self.grouped.schedules)

    def _split(self, curve: Curve, revaluation_date: float | None) -> SplitPortfolio:
        key = self.deaths, curve, revaluation_date
        return self.portfolio.memo.get(key, partial(SplitPortfolio.of, self.portfolio, *key))

    def _margin_error(self, context: SamplingContext, horizon: float | None) -> float:
        """The share of the margin that normal deaths leave out, over the run-off or up to a horizon."""
        if self._is_split:
            split = self._split(context.curve, context.revaluation_date)
            return margin_error(split.skewness_left_out(context.curve, horizon))
        variance, third_cumulant = mortality_cumulants(self.grouped, context.curve, horizon)
        return margin_error(third_cumulant / variance**1.5) if variance > 0 else 0.0

    def _margin_warning(self, name: str, error: float, span: str) -> str:
        """The warning about an error in the margin, or "" if the error is small enough."""
        if abs(error) <= LARGEST_MARGIN_ERROR:
            return ""
        large_rows = "any row of over 100 lives"
        if self.portfolio.has_one_decrement or can_be_exact(self.portfolio).all():
            cure = "Use  deaths: exact"
        elif self.deaths == "exact":
            cure = f"Split {large_rows}, which is taken as normal."
        else:
            cure = f"Use  deaths: exact  and split {large_rows}"
        direction = "low" if error > 0 else "high"
        return (
            f"With normal deaths, the margin for mortality in {name} at {MARGIN_LEVEL:.1%}{span} is about "
            f"{abs(error):.0%} too {direction}: the book is too small or too uneven for that approximation. {cure}"
        )
