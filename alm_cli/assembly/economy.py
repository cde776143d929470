"""The `model` section."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.errors import InputError, nearest
from alm_cli.scenarios.cir import CirRates
from alm_cli.scenarios.economy import Economy, Sector
from alm_cli.scenarios.gaussian import Factor, GaussianRates, vasicek
from alm_cli.scenarios.rates import RateModel
from alm_cli.spec import model as sections
from alm_cli.spec.document import At
from alm_cli.spec.model import ModelSpec
from alm_cli.spec.run import RunSpec

_FITTED_TERMS = np.arange(1.0, 31)


def refuse_unmodelled_sectors(spec: RunSpec, at: At) -> None:
    known = [CASH, BONDS, *spec.model.sectors]
    for key in "mix", "amounts":
        for sector, share in (getattr(spec.assets, key) or {}).items():
            if share and sector not in known:
                close = nearest(sector, known)
                cure = (at / "model" / "sectors").add(f"{sector}: {{volatility: ..., risk_premium: ...}}")
                raise InputError(
                    f'{at / "assets" / key / sector}: the sector "{sector}" has no model.'
                    + (f' Did you mean "{close}"?' if close else "")
                    + f"\n{cure}"
                )


def build_economy(
    spec: ModelSpec, at: At, curve: FittedCurve, held: Iterable[str], assumed: dict[str, float]
) -> Economy:
    """Only the sectors held are simulated, so no other can move a figure. Derived parameters go into `assumed`."""
    sectors = {name: Sector(s.volatility, s.risk_premium) for name, s in spec.sectors.items() if name in held}
    return Economy(_rates(spec.rates, at / "rates", curve, assumed), sectors, spec.correlated_pairs)


def _rates(spec: sections.RatesSpec, at: At, fitted: FittedCurve, assumed: dict[str, float]) -> RateModel:
    curve = fitted.curve
    if isinstance(spec, sections.Deterministic):
        return GaussianRates(curve)
    if isinstance(spec, sections.HullWhite):
        return GaussianRates(curve, (Factor(spec.mean_reversion, spec.volatility),))
    start = curve.forward_intensity(0) if spec.initial_rate is None else spec.initial_rate
    mean = spec.long_run_mean if spec.risk_neutral_mean is None else spec.risk_neutral_mean
    if isinstance(spec, sections.Cir) and start < 0:
        raise InputError(
            f"{at}: the curve starts at {start:.3%}, and a CIR rate cannot be negative. Add initial_rate, or use "
            "hull_white."
        )
    prices = (CirCurve if isinstance(spec, sections.Cir) else VasicekCurve)(
        spec.mean_reversion, mean, spec.volatility, start
    )
    if spec.risk_neutral_mean is None:
        quoted = fitted.quotes.terms[fitted.quotes.terms <= _FITTED_TERMS[-1]] if fitted.quotes else _FITTED_TERMS
        prices = prices.with_mean_fitted(curve, quoted if len(quoted) else _FITTED_TERMS)
    if isinstance(prices, CirCurve):
        prices = replace(prices, mean=max(prices.mean, 0))
    assumed |= {"model.rates.initial_rate": start, "model.rates.risk_neutral_mean": prices.mean}
    return CirRates(prices, spec.long_run_mean) if isinstance(prices, CirCurve) else vasicek(prices, spec.long_run_mean)
