"""All the indices of one day's market: expected inflation, and each foreign currency's price and curve."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from alm_cli.curves.adjustments import ForwardCurve, MovedCurve, with_parallel_shift
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.index import ABOVE_EXPECTATION, Index
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class MarketIndices:
    """The indices for which the spec gives market data."""

    home: str | None = None
    """The code of the home currency, in which the spec's figures are reported."""
    inflation: Index | None = None
    """The price index, if the spec gives expected inflation."""
    currencies: Mapping[str, Index] = field(default_factory=dict)
    """The exchange rate of each foreign currency, by its code."""
    above_expectation: Index = ABOVE_EXPECTATION
    """The index for amounts that already allow for expected inflation. A stress of inflation moves it too."""

    def followed_by(self, currency: str | None, is_indexed: bool) -> tuple[Index, ...]:
        """The indices that an amount follows: its currency's exchange rate, and the price index if it is indexed."""
        exchange_rate = self.currencies.get(currency or "")
        price_index = self.inflation if is_indexed else None
        return tuple(index for index in (exchange_rate, price_index) if index)

    def counterpart(self, index: Index) -> Index:
        """This market's version of an index that was taken from another market."""
        if index.is_currency:
            return self.currencies.get(index.name, index)
        if index.is_departure:
            return self.above_expectation
        return self.inflation or index

    def with_home_curve_moved(self, before: Curve, after: Curve) -> "MarketIndices":
        """The indices once every foreign curve has moved as the home curve did, so that forward exchange rates stay."""
        if after is before:
            return self
        currencies = {}
        for code, index in self.currencies.items():
            foreign_curve = MovedCurve(index.foreign_curve, before, after) if index.foreign_curve else None
            currencies[code] = replace(index, foreign_curve=foreign_curve, denominator_curve=after)
        return replace(self, currencies=currencies)

    def with_curves(self, foreign_curves: Mapping[str | None, Curve], home_curve: Curve) -> "MarketIndices":
        """The indices once some foreign currencies and the home currency have new curves. Spot exchange rates stay."""
        currencies = dict(self.currencies)
        for code, index in self.currencies.items():
            if code in foreign_curves or index.denominator_curve is not home_curve:
                foreign_curve = foreign_curves.get(code, index.foreign_curve)
                currencies[code] = replace(index, foreign_curve=foreign_curve, denominator_curve=home_curve)
        return replace(self, currencies=currencies)

    def stressed(self, stress: Stress, home_curve: Curve) -> "MarketIndices":
        """The indices under a stress. `home_curve` has been stressed already."""
        currencies = dict(self.currencies)
        for code, index in self.currencies.items():
            if stress.rates or code in stress.currencies:
                spot_rate = index.today * (1 + stress.currencies.get(code, 0.0))
                foreign_curve = with_parallel_shift(index.foreign_curve, stress.rates) if index.foreign_curve else None
                currencies[code] = replace(
                    index, today=spot_rate, foreign_curve=foreign_curve, denominator_curve=home_curve
                )
        if not stress.inflation:
            return replace(self, currencies=currencies)

        price_index = self.inflation.with_extra_inflation(stress.inflation) if self.inflation else None
        above_expectation = self.above_expectation.with_extra_inflation(stress.inflation)
        return replace(self, inflation=price_index, currencies=currencies, above_expectation=above_expectation)

    def rolled_forward(self, years: float, home_curve: Curve) -> "MarketIndices":
        """The indices on a later day, if forward rates come true. `home_curve` is that of the later day."""
        currencies = {}
        for code, index in self.currencies.items():
            spot_rate = index.expected_at(years)
            foreign_curve = ForwardCurve(index.foreign_curve, years) if index.foreign_curve else None
            currencies[code] = replace(
                index, today=spot_rate, foreign_curve=foreign_curve, denominator_curve=home_curve
            )

        price_index = self.inflation.rolled_forward(years) if self.inflation else None
        above_expectation = self.above_expectation.rolled_forward(years)
        return replace(self, inflation=price_index, currencies=currencies, above_expectation=above_expectation)
