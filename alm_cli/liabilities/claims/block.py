"""One line's triangle as a block of liabilities."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError
from alm_cli.findings import Figure, Finding, figure, notes
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.calibrated import Constants, calibrated_outcomes
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.findings import bootstrap_findings, reserve_findings
from alm_cli.liabilities.claims.mack import Mack
from alm_cli.liabilities.claims.methods import Reserve
from alm_cli.liabilities.claims.outcomes import Outcomes, lognormal_outcomes
from alm_cli.liabilities.liability import KnownCashFlows, Liability, Outgo, ReserveEstimate, Sampler, SamplingContext
from alm_cli.scenarios.market import Draws, Market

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
    is_random = True
    lacks = frozenset([Capability.MOMENTS])

    @property
    def exposures(self) -> tuple[str, ...]:
        return ("inflation",) if self.constants else ("inflation", METHOD_ERROR)

    @property
    def method(self) -> str:
        return self.uncertainty or "bootstrap"

    @cached_property
    def _times(self) -> Vector:
        return (np.arange(len(self.estimate.payments), dtype=np.float64) + 0.5) * self.estimate.paid.triangle.period

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self._times, self.estimate.payments * (1 + self.inflation) ** self._times)

    @cached_property
    def _model(self) -> Bootstrap | Outcomes | InputError:
        """Or the reason why there is none."""
        estimate, paid = self.estimate, self.estimate.paid
        try:
            if self.constants:
                return calibrated_outcomes(estimate, self.constants)
            if self.uncertainty == "mack":
                a_year = max(round(1 / paid.triangle.period), 1)
                return lognormal_outcomes(estimate.payments, Mack(estimate.ladder).variance_left, a_year)
            is_plain = not (paid.recent or paid.excluded or paid.selected)
            return Bootstrap(paid if is_plain else replace(paid, recent=None, excluded=(), selected=()))
        except InputError as error:
            return error

    @property
    def without_process_risk(self) -> Liability:
        """Outside the bootstrap, two normals of a path's own decide the outcome, and the sampling can steer them."""
        return _Quiet(self) if isinstance(self._model, Outcomes) else KnownCashFlows(self.expected)

    def sampler(self, context: SamplingContext, source: str, has_noise: bool = True) -> Sampler:
        """Payments by calendar period, inflated and put on the grid."""
        model = self._model
        if isinstance(model, InputError):  # Only its own prediction error gets this far, and is left empty.
            return KnownCashFlows(self.expected).sampler(context, source)
        placement = context.grid.placement(self._times, context.curve)
        inflated, mean = ((1 + self.inflation) ** self._times)[:, None], self.estimate.payments
        seen = (
            None
            if context.revaluation_date is None
            else int(np.searchsorted(self._times, context.revaluation_date + 1e-9))
        )
        draw: Callable[[Draws], tuple[Paths, Paths]]
        if isinstance(model, Outcomes):
            draw = partial(
                model.sample, source=source, seen_periods=seen, is_steered=not context.is_reordered, has_noise=has_noise
            )
        else:
            draw = partial(self._bootstrapped, model, source, seen)
            mean = mean if self.scaled or not self._is_own(model.ladder) else model.mean
        systematic = placement.of(inflated * mean[:, None])

        def sample(market: Market, draws: Draws) -> Outgo:
            payments, reviewed = draw(draws)
            paid = placement.of(inflated * payments)
            return Outgo(paid, paid if seen is None else placement.of(inflated * reviewed), systematic)

        return sample

    def sampled(self, draws: Draws) -> Paths:
        """Payments by coming period, before any further inflation."""
        if isinstance(model := self._model, InputError):
            raise model
        if isinstance(model, Outcomes):
            return model.sample(draws, "claims", None, is_steered=True, has_noise=True)[0]
        return self._bootstrapped(model, "claims", None, draws)[0]

    def _is_own(self, ladder: ChainLadder) -> bool:
        return ladder is self.estimate.paid and self.estimate.is_paid_chain_ladder and not ladder.fitted_tail

    def _bootstrapped(self, bootstrap: Bootstrap, source: str, seen: int | None, draws: Draws) -> tuple[Paths, Paths]:
        """The bootstrap is of the plain paid chain ladder. Another estimate takes its deviations, in proportion."""
        random, ladder, ours = draws.generator(source), bootstrap.ladder, self.estimate.payments
        if self._is_own(ladder):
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

    @property
    def reserve(self) -> ReserveEstimate:
        return self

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


@dataclass(frozen=True, eq=False)
class _Quiet(Liability):
    """Without the noise that decides when, within the first year and the rest, the outcome comes to light."""

    block: ClaimsBlock
    is_random = True

    @property
    def expected(self) -> CashFlows:
        return self.block.expected

    def sampler(self, context: SamplingContext, source: str) -> Sampler:
        return self.block.sampler(context, source, has_noise=False)
