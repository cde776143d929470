"""One line's triangle as a block of liabilities."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.errors import InputError
from alm_cli.findings import Figure, Finding, figure, notes
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.calibrated import Constants, calibrated_outcomes
from alm_cli.liabilities.claims.findings import bootstrap_findings, reserve_findings
from alm_cli.liabilities.claims.mack import Mack
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.outcomes import Outcomes, lognormal_outcomes
from alm_cli.liabilities.liability import AMOUNTS, KnownCashFlows, Liability, ReserveEstimate, Risks, SystemicError
from alm_cli.liabilities.outgo import Outgo, Sampler, SamplingContext
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.stress import Stress

Uncertainty = Literal["bootstrap", "mack", "calibrated"]
METHOD_ERROR = "error in the reserving method (add uncertainty: calibrated)"
_TOO_SURE = "It leaves out error in the method, and real outcomes vary more: add uncertainty: calibrated."


@dataclass(frozen=True, eq=False)
class ClaimsBlock(Liability):
    """Each period's claims are paid in its middle."""

    estimate: Reserve
    inflation: float
    """Annual, on top of what the triangle's own history implies."""
    scaled: bool
    uncertainty: Uncertainty | None = None
    """None is the bootstrap, with no one-year error beside it."""
    constants: Constants | None = None
    elapsed: float = 0.0
    """The years by which the block has aged since its triangle's last diagonal."""
    size: float = 1.0
    """What a stress has multiplied the payments by."""
    has_noise: bool = True
    """False leaves out the noise that decides when, within the first year and the rest, the outcome comes to light."""

    @property
    def risks(self) -> Risks:
        exposures = (INFLATION,) if self.constants else (INFLATION, METHOD_ERROR)
        return Risks(exposures, (AMOUNTS,), lacks=frozenset([Capability.MOMENTS]))

    @property
    def method(self) -> str:
        return self.uncertainty or "bootstrap"

    @cached_property
    def _due(self) -> Vector:
        """The time of each period's payment, from the triangle's last diagonal."""
        return (np.arange(len(self.estimate.payments), dtype=np.float64) + 0.5) * self.estimate.paid.triangle.period

    @cached_property
    def _periods_passed(self) -> int:
        return int(np.searchsorted(self._due, self.elapsed + MINUTE))

    @cached_property
    def _times(self) -> Vector:
        return self._due[self._periods_passed :] - self.elapsed

    @property
    def _payments(self) -> Vector:
        """The payments still to come, before any further inflation."""
        return self.estimate.payments[self._periods_passed :]

    @property
    def _multiples(self) -> Vector:
        return np.asarray(self.size * (1 + self.inflation) ** self._due[self._periods_passed :])

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self._times, self._payments * self._multiples)

    @cached_property
    def _model(self) -> Bootstrap | Outcomes | InputError:
        """The model of the payments' uncertainty, or the reason why there is none."""
        paid, passed = self.estimate.paid, self._periods_passed
        try:
            if self.constants:
                return calibrated_outcomes(self.estimate, self.constants, passed)
            if self.uncertainty == "mack":
                a_year = max(round(1 / paid.triangle.period), 1)
                return lognormal_outcomes(self._payments, Mack(self.estimate.ladder).variance_after(passed), a_year)
            ladder = paid if self._is_plain else replace(paid, recent=None, excluded=(), selected=())
            bootstrap = Bootstrap(ladder)
            return Bootstrap(ladder.advanced(passed), bootstrap) if passed else bootstrap
        except InputError as error:
            return error

    def aged(self, years: float) -> Liability:
        later = replace(self, elapsed=self.elapsed + years)
        return later if len(later._times) else KnownCashFlows(self.expected.aged(years))

    def stressed(self, stress: Stress, market: MarketState) -> Liability:
        return replace(self, size=self.size * (1 + stress.claims)) if stress.claims else self

    @property
    def without_process_risk(self) -> Liability:
        """Outside the bootstrap, two normals of a path's own decide the outcome, and the sampling can steer them."""
        return replace(self, has_noise=False) if isinstance(self._model, Outcomes) else KnownCashFlows(self.expected)

    def sampler(self, context: SamplingContext, stream: str) -> Sampler:
        """Samples payments by calendar period, and puts them on the grid with their inflation."""
        model = self._model
        if isinstance(model, InputError):  # Only its own prediction error gets this far, and is left empty.
            return KnownCashFlows(self.expected).sampler(context, stream)
        placement = context.grid.placement(self._times, context.curve)
        multiples = self._multiples[:, None]
        date = context.revaluation_date
        seen = None if date is None else int(np.searchsorted(self._times, date + 1e-9))
        mean = self._payments
        draw: Callable[[Draws], tuple[Paths, Paths]]
        if isinstance(model, Outcomes):
            draw = partial(
                model.sample,
                stream=stream,
                seen_periods=seen,
                is_steered=not context.is_reordered,
                has_noise=self.has_noise,
                joint_normals=context.joint_normals,
            )
        else:
            draw = partial(self._bootstrapped, model, stream, seen)
            mean = mean if self.scaled or not self._is_bootstraps_own else model.mean
        systematic = placement.of(multiples * mean[:, None])

        def sample(market: Market, draws: Draws) -> Outgo:
            payments, reestimated = draw(draws)
            paid = placement.of(multiples * payments)
            return Outgo(paid, paid if seen is None else placement.of(multiples * reestimated), systematic)

        return sample

    def sampled(self, draws: Draws) -> Paths:
        """Payments by coming period, before any further inflation."""
        if isinstance(model := self._model, InputError):
            raise model
        if isinstance(model, Outcomes):
            return model.sample(draws, "claims", None, is_steered=True, has_noise=True)[0]
        return self._bootstrapped(model, "claims", None, draws)[0]

    @property
    def _is_plain(self) -> bool:
        paid = self.estimate.paid
        return not (paid.recent or paid.excluded or paid.selected)

    @property
    def _is_bootstraps_own(self) -> bool:
        """Whether the estimate is the plain paid chain ladder, which is what the bootstrap samples."""
        return self._is_plain and self.estimate.is_paid_chain_ladder and not self.estimate.paid.fitted_tail

    def _bootstrapped(self, bootstrap: Bootstrap, stream: str, seen: int | None, draws: Draws) -> tuple[Paths, Paths]:
        """The bootstrap is of the plain paid chain ladder. Another estimate takes its deviations, in proportion."""
        random, ladder, ours = draws.generator(stream), bootstrap.ladder, self._payments
        if self._is_bootstraps_own:
            return bootstrap.sample(random, draws.paths, self.scaled, seen)
        ratio = float(ours.sum() / (ladder.payments.sum() or np.inf))
        sampled, mack = bootstrap.sample(random, draws.paths, True, seen), Mack(ladder, is_lenient=True)
        tail = np.outer(mack.tail_payments, np.sqrt(mack.tail_variance) * random.standard_normal(draws.paths))
        tail_seen = tail * (np.arange(len(tail)) < (len(tail) if seen is None else seen))[:, None]

        def moved(payments: Paths, extra: Paths) -> Paths:
            deviations = (ratio if 0.5 < ratio < 2 else 1) * (payments - ladder.payments[:, None]) + extra
            whole = np.pad(deviations, ((0, max(len(ours) - len(deviations), 0)), (0, 0)))
            return ours[:, None] + np.add.reduceat(whole, np.arange(len(ours)))

        return moved(sampled[0], tail), moved(sampled[1], tail_seen)

    def reserve_estimate(self) -> ReserveEstimate | None:
        return None if self.elapsed else self

    def systemic_error(self) -> SystemicError | None:
        model = self._model if self.constants else None
        return model if isinstance(model, Outcomes) and model.shared else None

    @property
    def why_not_simulated(self) -> str:
        return str(self._model) if isinstance(self._model, InputError) else ""

    @property
    def caution(self) -> str:
        return "" if self.constants else _TOO_SURE

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        """Mack's over the whole run-off, Merz and Wuthrich's over one year, and the calibrated model's over both."""
        mack, row = Mack(self.estimate.ladder), partial(figure, "prediction_error", segment=segment)
        inflation = "Before future inflation." if self.inflation else ""
        basis = "" if self.estimate.method == "chain_ladder" else "That of the chain ladder on the same claims."
        for method, years in {"mack": None, **({"merz_wuthrich": 1.0} if self.uncertainty else {})}.items():
            caution = _TOO_SURE if self.uncertainty == method else ""
            try:
                yield row(
                    method, mack.error_within(years) if years else mack.error, note=notes(inflation, basis, caution)
                )
            except InputError as reason:
                yield row(method, None, note=str(reason))
        if self.constants:
            model = self._model if isinstance(self._model, Outcomes) else None
            note = inflation if model else self.why_not_simulated
            yield row("calibrated", model.deviation() if model else None, note=note)
            yield row("calibrated_one_year", model.deviation(model.periods_a_year) if model else None, note=note)

    def workings(self, name: str) -> Iterator[Finding]:
        yield from reserve_findings(name, self.estimate)
        if self.method == "bootstrap" and not isinstance(self._model, Outcomes):
            yield from bootstrap_findings(name, self._model)
