"""Diagnostics of the scenarios: do they reprice what they should, and how far is the model from the curve?"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.curves.curve import Curve
from alm_cli.findings import Diagnostic, Finding
from alm_cli.measures.cautions import model_gap, on_model_and_curve
from alm_cli.measures.measure import Measure, Needs
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

_TEST_TIMES = (1, 5, 10, 20, 30, 50)
_MOST_ERRORS = 5  # Standard errors. A nightly run makes many tests, and chance alone must not raise the alarm.
_FEWEST_PATHS = 1000
_WIDEST_LOG_VARIANCE = 2.0  # Beyond this a lognormal's mean rests on paths too rare to have been drawn.
_WARNING_GAP = 0.05


@dataclass(frozen=True, eq=False)
class MartingaleTest(Measure):
    """Discounted along each path, 1 paid at time t must be worth its closed-form price on average, and a sector,
    net of its premium, must be worth 1. Only a few sums outlive each batch.
    """

    horizon: float
    must_pass: bool
    """Another generator's real-world scenarios need not."""

    @property
    def needs(self) -> Needs:
        return Needs(self.horizon)

    def observe(self, batch: Batch) -> Observations:
        """For each subject and time, weighted sums of its value, its logarithm and their squares."""
        points = self._points(batch.projection)
        times, up_to_each = batch.projection.grid.times[points], partial(_totals, points=points)
        logs: dict[str, Paths] = {}
        economy = batch.projection.economy
        for risk in economy.rates, *economy.factors, *(process for process in economy.processes if process.is_random):
            logs |= risk.martingales(batch.market, up_to_each, times)
        sums, starts = {}, np.arange(0, len(batch.weights), batch.replicate_size)
        mass = np.add.reduceat(batch.weights, starts)
        for name, log in logs.items():
            value = np.exp(log)
            total = np.add.reduceat(batch.weights * value, starts, axis=1)
            terms = total, total**2, total * mass, *(batch.weights * term for term in (value**2, log, log**2))
            sums[name] = np.array([term.sum(axis=1, keepdims=True) for term in terms])
        return sums

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """Each mean beside its price. A warning needs a gap of several standard errors."""
        times, paths = projection.grid.times[self._points(projection)], len(sample.weights)
        mass = sample.masses
        for subject, sums in seen.items():
            means, total_squares, products, squares, log_means, log_squares = sums.sum(axis=-1) / mass.sum()
            prices = projection.economy.rates.expected_discount(times) if subject == "cash" else np.ones_like(times)
            scatter = (total_squares - 2 * means * products) / mass.sum() + means**2 * np.sum((mass / mass.sum()) ** 2)
            errors = np.sqrt(np.maximum(scatter, 0) * len(mass) / max(len(mass) - 1, 1))
            # Stratified paths can show a gap too small to matter, so the alarm allows what plain paths would.
            allowed = _MOST_ERRORS * np.maximum(errors, np.sqrt(np.maximum(squares - means**2, 0) / paths))
            telling = (log_squares - log_means**2 < _WIDEST_LOG_VARIANCE) & (paths >= _FEWEST_PATHS) & self.must_pass
            failed = telling & (abs(means - prices) > allowed + 1e-6 * prices)
            for time, mean, price, error, fails in zip(times, means, prices, errors, failed, strict=True):
                warning = (
                    f"The scenarios fail the martingale test for {subject} at {time:g} years: {mean:.6f} against "
                    f"{price:.6f}, with a standard error of {error:.2g}. Raise simulation.steps_per_year."
                )
                yield Diagnostic("martingale", subject, mean, price, error, time, warning=warning if fails else "")

    def _points(self, projection: Projection) -> list[int]:
        return sorted({projection.grid.point(min(time, self.horizon)) for time in (*_TEST_TIMES, self.horizon)})


def _totals(steps: Paths, points: list[int]) -> Paths:
    return np.cumsum([np.ones(len(part)) @ part for part in np.split(steps, points)[:-1]], axis=0)


@lru_cache(16)
def _zero_rates(curve: Curve) -> Vector:
    return curve.zero_rate(np.array(_TEST_TIMES, dtype=float))


def model_gaps(projection: Projection, simulated: bool) -> Iterator[Diagnostic]:
    """Vasicek and CIR have bond prices of their own: their zero rates and liability value, beside the curve's."""
    model, curve, flows = projection.economy.rates.curve, projection.curve, projection.book.expected
    if model is curve:
        return
    for term, rate, expected in zip(_TEST_TIMES, _zero_rates(model), _zero_rates(curve), strict=True):
        yield Diagnostic("model_curve_gap", "zero_rate", rate, expected, time=term)
    warning = ""
    if simulated and abs(gap := model_gap(projection)) > _WARNING_GAP:
        warning = (
            f"The rate model's own bond prices move the liabilities' value by {gap:+.1%} from the curve's, and the "
            "simulated figures include that gap. Check model.rates, or use type: hull_white, which fits the curve."
        )
    yield Diagnostic("model_curve_gap", "liabilities", *on_model_and_curve(flows, model, curve), warning=warning)
