"""An index that payments follow, which is a price index or an exchange rate, and its expected level.

Along a simulated path, an index is this expected level times a random multiple, which `index_paths` holds.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.curves.adjustments import ForwardCurve, with_parallel_shift
from alm_cli.curves.curve import Curve, FlatCurve

INFLATION = "inflation"
"""The name of the price index, of the process that moves it, and of the exposure to it."""


def exchange_rate_of(currency: str) -> str:
    """The name of the exposure to a currency, as a reader is shown it."""
    return f"the {currency} exchange rate"


@dataclass(frozen=True, eq=False)
class Index:
    """A price index or an exchange rate, with its expected level at each time.

        expected level(t) = today x P_foreign(t) / P_denominator(t)

    Each P is a discount factor, and is 1 if its curve is absent. For a currency this is the forward exchange rate, by
    covered interest parity.
    """

    name: str
    """The name of the process that moves the index."""
    exposure: str
    """What a reader is told is not modelled, if no process moves the index."""
    today: float = 1.0
    """The level at time 0."""
    foreign_curve: Curve | None = None
    """The risk-free curve of the foreign currency. A price index has none."""
    denominator_curve: Curve | None = None
    """The home risk-free curve for an exchange rate, or the curve of expected inflation for a price index."""
    is_departure: bool = False
    """Whether the index is only inflation's departure from what is expected."""

    @property
    def is_currency(self) -> bool:
        return self.name != INFLATION

    def expected(self, times: Vector) -> Vector:
        """The expected level at each time."""
        levels = np.full(times.shape, self.today)
        if self.foreign_curve:
            levels = levels * self.foreign_curve.discount(times)
        if self.denominator_curve:
            levels = levels / self.denominator_curve.discount(times)
        return levels

    def expected_at(self, time: float) -> float:
        """The expected level at one time."""
        return float(self.expected(np.array([time]))[0])

    def restatement_factor(self, years: float) -> float:
        """The factor that restates an amount when the valuation date moves on by some years.

        An amount in today's money grows with expected inflation. An amount in a foreign currency stays as it is.
        """
        return 1.0 if self.is_currency else self.expected_at(years)

    def with_extra_inflation(self, extra_rate: float) -> "Index":
        """This price index, with a rate added to its annual rate of growth."""
        inflation_curve = self.denominator_curve or FlatCurve(0.0, "annual")
        return replace(self, denominator_curve=with_parallel_shift(inflation_curve, extra_rate))

    def rolled_forward(self, years: float) -> "Index":
        """This price index, rebased to 1 on a later day."""
        if not self.denominator_curve:
            return self
        return replace(self, denominator_curve=ForwardCurve(self.denominator_curve, years))


ABOVE_EXPECTATION = Index(name=INFLATION, exposure=INFLATION, is_departure=True)
"""The index for amounts that already allow for expected inflation."""


def expected_growth(indices: Iterable[Index], times: Vector) -> Vector:
    """The product of the indices' expected levels at each time."""
    growth = np.ones(times.shape)
    for index in indices:
        growth = growth * index.expected(times)
    return growth


def combined_restatement_factor(indices: Iterable[Index], years: float) -> float:
    """The factor that restates an amount which follows all these indices, when the valuation date moves on."""
    return float(np.prod([index.restatement_factor(years) for index in indices]))


@dataclass(frozen=True)
class IndexedCurve(Curve):
    """The curve that discounts amounts which are yet to be multiplied by some indices, such as a real or foreign curve.

    Its discount factor is P(t) x I(t) / I(0), where P is that of `curve` and I is the indices' expected level.
    """

    curve: Curve
    indices: tuple[Index, ...]

    def discount(self, times: Vector) -> Vector:
        level_today = expected_growth(self.indices, np.zeros(1))[0]
        factors: Vector = self.curve.discount(times) * expected_growth(self.indices, times) / level_today
        return factors
