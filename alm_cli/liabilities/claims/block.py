"""One line's claims reserve as a source of payments, with the model of its reserve risk."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.errors import InputError
from alm_cli.findings import Figure, Finding, figure, notes
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.calibrated import CalibratedConstants, calibrated_outcomes
from alm_cli.liabilities.claims.findings import bootstrap_findings, reserve_findings
from alm_cli.liabilities.claims.mack import Mack
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.outcomes import OutcomeDistribution, lognormal_outcomes
from alm_cli.liabilities.claims.recentring import sample_around
from alm_cli.liabilities.liability import (
    PAYMENT_AMOUNT_RISK,
    KnownCashFlows,
    Liability,
    ReserveEstimate,
    Risks,
    SystemicError,
)
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.index import INFLATION
from alm_cli.scenarios.market_paths import MarketPaths
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

Uncertainty = Literal["bootstrap", "mack", "calibrated"]

_MODEL_ERROR_RISK = "error in the reserving method (add uncertainty: calibrated)"
_MODEL_ERROR_CAUTION = "It leaves out error in the method, and real outcomes vary more: add uncertainty: calibrated."
_ROUNDING_YEARS = 1e-9
"""An allowance for rounding, so that a payment on the revaluation date counts as made by then."""


@dataclass(frozen=True, eq=False)
class ClaimsBlock(Liability):
    """The run-off of one line's claims reserve. Each period's claims are paid in its middle."""

    estimate: Reserve
    inflation: float
    """The annual rate of future inflation, on top of what the triangle's own history implies."""
    scales_to_reserve: bool
    """Whether the bootstrap's mean is brought to the chain ladder's."""
    uncertainty: Uncertainty | None = None
    """The model of reserve risk that the spec names. None is the bootstrap, with no one-year error beside it."""
    constants: CalibratedConstants | None = None
    """The constants of the calibrated model, if that is the one used."""
    years_elapsed: float = 0.0
    """The years by which the block has aged since its triangle's last diagonal."""
    stress_factor: float = 1.0
    """What stresses have multiplied the payments by."""
    has_noise: bool = True
    """Whether it is random when the outcome emerges, within the first year and within the rest."""

    @property
    def risks(self) -> Risks:
        exposures = (INFLATION,) if self.constants else (INFLATION, _MODEL_ERROR_RISK)
        return Risks(exposures, process_risks=(PAYMENT_AMOUNT_RISK,), lacks=frozenset([Capability.MOMENTS]))

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self._payment_times, self._unpaid_claims * self._inflation_and_stress)

    def aged(self, years: float) -> Liability:
        later = replace(self, years_elapsed=self.years_elapsed + years)
        has_run_off = len(later._payment_times) == 0
        return KnownCashFlows(self.expected.aged(years)) if has_run_off else later

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        if not stress.claims:
            return self
        return replace(self, stress_factor=self.stress_factor * (1 + stress.claims))

    @cached_property
    def _years_after_diagonal(self) -> Vector:
        """The time of each period's payment, in years from the triangle's last diagonal."""
        periods = np.arange(len(self.estimate.payments), dtype=np.float64)
        return (periods + 0.5) * self.estimate.paid.triangle.period_years

    @cached_property
    def _periods_passed(self) -> int:
        """The number of periods whose claims have been paid as the block has aged."""
        return int(np.searchsorted(self._years_after_diagonal, self.years_elapsed + MINUTE))

    @cached_property
    def _payment_times(self) -> Vector:
        """The time of each payment still to come, in years from now."""
        return self._years_after_diagonal[self._periods_passed :] - self.years_elapsed

    @property
    def _unpaid_claims(self) -> Vector:
        """The expected payments still to come, before any further inflation or stress."""
        return self.estimate.payments[self._periods_passed :]

    @property
    def _inflation_and_stress(self) -> Vector:
        """What further inflation and stresses multiply each payment still to come by."""
        years = self._years_after_diagonal[self._periods_passed :]
        return np.asarray(self.stress_factor * (1 + self.inflation) ** years)

    @cached_property
    def _model(self) -> Bootstrap | OutcomeDistribution | InputError:
        """The model of reserve risk, or the reason why there is none."""
        try:
            if self.constants:
                return calibrated_outcomes(self.estimate, self.constants, self._periods_passed)
            if self.uncertainty == "mack":
                return self._lognormal_with_mack_error()
            return self._paid_bootstrap()
        except InputError as reason:
            return reason

    def _lognormal_with_mack_error(self) -> OutcomeDistribution:
        variances = Mack(self.estimate.ladder).remaining_variances_after(self._periods_passed)
        return lognormal_outcomes(self._unpaid_claims, variances, self.estimate.paid.triangle.periods_per_year)

    def _paid_bootstrap(self) -> Bootstrap:
        """The bootstrap of the paid chain ladder on every link ratio, with any periods that have passed as expected."""
        ladder = self.estimate.paid
        if not ladder.uses_every_link_ratio:
            ladder = replace(ladder, recent_ratio_count=None, excluded_ratios=(), selected_factors=())
        bootstrap = Bootstrap(ladder)
        if not self._periods_passed:
            return bootstrap
        return Bootstrap(ladder.with_expected_diagonals(self._periods_passed), earlier=bootstrap)

    @property
    def _is_plain_chain_ladder(self) -> bool:
        """Whether the estimate is the plain paid chain ladder, which is what the bootstrap samples."""
        paid = self.estimate.paid
        return paid.uses_every_link_ratio and self.estimate.is_paid_chain_ladder and not paid.fitted_tail

    @property
    def without_process_risk(self) -> Liability:
        """The source for trial paths.

        Outside the bootstrap, two of a path's own normals decide the outcome. Importance sampling can shift those, so
        they are kept.
        """
        if isinstance(self._model, OutcomeDistribution):
            return replace(self, has_noise=False)
        return KnownCashFlows(self.expected)

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Samples payments by calendar period, and puts them on the grid with their inflation."""
        model = self._model
        if isinstance(model, InputError):  # Only its own prediction error gets this far, and is left empty.
            return KnownCashFlows(self.expected).sampler(context, stream)

        periods_to_revaluation = None
        if context.revaluation_date is not None:
            revalued_by = context.revaluation_date + _ROUNDING_YEARS
            periods_to_revaluation = int(np.searchsorted(self._payment_times, revalued_by))

        mean_payments = self._unpaid_claims
        if isinstance(model, Bootstrap) and not self.scales_to_reserve and self._is_plain_chain_ladder:
            mean_payments = model.mean_payments

        placement = context.grid.placement(self._payment_times, context.curve)
        multiples = self._inflation_and_stress[:, None]
        systematic = placement.place_paths(multiples * mean_payments[:, None])

        def sample(market: MarketPaths, draws: Draws) -> Outgo:
            """The claims of one batch of paths. They do not depend on the market."""
            if isinstance(model, Bootstrap):
                payments, reestimates = self._sample_bootstrap(model, draws, stream, periods_to_revaluation)
            else:
                payments, reestimates = model.sample(
                    draws,
                    stream,
                    periods_to_revaluation,
                    uses_path_normals=not context.is_reordered,
                    has_noise=self.has_noise,
                    joint_normals=context.joint_normals,
                )
            paid = placement.place_paths(multiples * payments)
            reestimated = paid if periods_to_revaluation is None else placement.place_paths(multiples * reestimates)
            return Outgo(paid=paid, reestimated=reestimated, systematic=systematic)

        return sample

    def sample_payments(self, draws: Draws) -> Paths:
        """Samples the payments in each future period, before any further inflation."""
        model = self._model
        if isinstance(model, InputError):
            raise model
        if isinstance(model, Bootstrap):
            payments, _ = self._sample_bootstrap(model, draws, "claims", periods_to_revaluation=None)
        else:
            payments, _ = model.sample(
                draws, "claims", periods_to_revaluation=None, uses_path_normals=True, has_noise=True
            )
        return payments

    def _sample_bootstrap(
        self, bootstrap: Bootstrap, draws: Draws, stream: str, periods_to_revaluation: int | None
    ) -> tuple[Paths, Paths]:
        """Samples the payments in each future period, and the same as re-reserved on the revaluation date."""
        random = draws.generator(stream)
        if self._is_plain_chain_ladder:
            return bootstrap.sample(random, draws.paths, self.scales_to_reserve, periods_to_revaluation)
        return sample_around(self._unpaid_claims, bootstrap, random, draws.paths, periods_to_revaluation)

    def reserve_estimate(self) -> ReserveEstimate | None:
        return None if self.years_elapsed else self

    def systemic_error(self) -> SystemicError | None:
        if self.constants and isinstance(self._model, OutcomeDistribution) and self._model.common_share:
            return self._model
        return None

    @property
    def method(self) -> str:
        return self.uncertainty or "bootstrap"

    @property
    def why_not_simulated(self) -> str:
        return str(self._model) if isinstance(self._model, InputError) else ""

    @property
    def caution(self) -> str:
        return "" if self.constants else _MODEL_ERROR_CAUTION

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        """Mack's error over the run-off, Merz and Wüthrich's over one year, and the calibrated model's over both."""
        mack = Mack(self.estimate.ladder)
        yield self._mack_figure(mack, "mack", segment)
        if self.uncertainty:
            yield self._mack_figure(mack, "merz_wuthrich", segment)
        if self.constants:
            yield from self._calibrated_figures(segment)

    @property
    def _inflation_note(self) -> str:
        return "Before future inflation." if self.inflation else ""

    def _mack_figure(self, mack: Mack, method: Literal["mack", "merz_wuthrich"], segment: str) -> Figure:
        """One prediction error of Mack's model, or an empty figure with the reason why there is none."""
        try:
            error = mack.prediction_error if method == "mack" else mack.development_result_error(years=1.0)
        except InputError as reason:
            return figure("prediction_error", method, None, segment=segment, note=str(reason))
        method_note = "" if self.estimate.method == "chain_ladder" else "That of the chain ladder on the same claims."
        caution = _MODEL_ERROR_CAUTION if self.uncertainty == method else ""
        note = notes(self._inflation_note, method_note, caution)
        return figure("prediction_error", method, error, segment=segment, note=note)

    def _calibrated_figures(self, segment: str) -> Iterator[Figure]:
        """The calibrated model's prediction errors, or empty figures with the reason why there are none."""
        run_off_error = None
        one_year_error = None
        note = self.why_not_simulated
        if isinstance(self._model, OutcomeDistribution):
            run_off_error = self._model.standard_deviation()
            one_year_error = self._model.standard_deviation(self._model.periods_per_year)
            note = self._inflation_note
        yield figure("prediction_error", "calibrated", run_off_error, segment=segment, note=note)
        yield figure("prediction_error", "calibrated_one_year", one_year_error, segment=segment, note=note)

    def workings(self, name: str) -> Iterator[Finding]:
        yield from reserve_findings(name, self.estimate)
        if self.method == "bootstrap" and not isinstance(self._model, OutcomeDistribution):
            yield from bootstrap_findings(name, self._model)
