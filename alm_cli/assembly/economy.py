"""The `model` section."""

from dataclasses import replace

import numpy as np

from alm_cli.assembly.inputs import Inputs
from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.errors import InputError, nearest
from alm_cli.loaders.scenario_files import read_scenario_file
from alm_cli.scenarios.cir import CirRates
from alm_cli.scenarios.economy import Credit, Economy, Sector
from alm_cli.scenarios.external import ExternalEconomy, ExternalRates
from alm_cli.scenarios.gaussian import GaussianRates, heath_jarrow_morton, hull_white, vasicek
from alm_cli.scenarios.rates import RATE_SOURCE, RateModel
from alm_cli.spec import model as sections
from alm_cli.spec.assets import AssetsSpec
from alm_cli.spec.document import At
from alm_cli.spec.model import correlated_pairs
from alm_cli.spec.run import RunSpec

_FITTED_TERMS = np.arange(1.0, 31)


def named_sectors(spec: AssetsSpec, at: At) -> dict[str, At]:
    """Every sector other than cash and bonds that is ever held, with where it is first named."""
    mixes = [(spec.mix, at / "mix"), (spec.amounts, at / "amounts")]
    mixes += [(point.mix, at / "glide_path" / index / "mix") for index, point in enumerate(spec.glide_path)]
    return {
        s: place / s
        for mix, place in reversed(mixes)
        for s, share in (mix or {}).items()
        if share and s not in (CASH, BONDS)
    }


def refuse_unmodelled_sectors(spec: RunSpec, at: At) -> None:
    for sector, place in named_sectors(spec.assets, at / "assets").items():
        if sector not in spec.model.sectors and not isinstance(spec.model.rates, sections.External):
            close = nearest(sector, [CASH, BONDS, *spec.model.sectors])
            cure = (at / "model" / "sectors").add(f"{sector}: {{volatility: ..., risk_premium: ...}}")
            raise InputError(
                f'{place}: the sector "{sector}" has no model.'
                + (f' Did you mean "{close}"?' if close else "")
                + f"\n{cure}"
            )


def build_economy(
    spec: RunSpec, at: At, curve: FittedCurve, fund: Fund, inputs: Inputs, assumed: dict[str, float]
) -> Economy:
    """Only the sectors held are simulated, so no other can move a figure. Derived parameters go into `assumed`."""
    model, bonds, credit = spec.model, spec.assets.bonds, None
    if fund.bonds and bonds and (bonds.credit_spread or bonds.default_rate):
        credit = Credit(bonds.credit_spread, bonds.default_rate, bonds.recovery or 0.0, bonds.issuers)
    sectors = {
        name: Sector(s.volatility, s.risk_premium or (s.beta or 0) * (model.market_risk_premium or 0))
        for name, s in model.sectors.items()
        if name in fund.weights
    }
    if isinstance(table := model.rates, sections.External):
        held, day = tuple(name for name in fund.weights if name not in (CASH, BONDS)), spec.valuation_date
        scenarios = inputs.read(
            table, at / "rates", lambda source: read_scenario_file(source, table, held, day), held, day
        )
        rates = ExternalRates(scenarios, curve.curve)
        for name in (name for name in held if name not in sectors):
            sectors[name] = Sector(0.0, rates.risk_premium(name))
            assumed[f"model.sectors.{name}.risk_premium"] = sectors[name].risk_premium
        return ExternalEconomy(rates, sectors, credit=credit)
    pairs = correlated_pairs(model.correlations, [RATE_SOURCE, *model.sectors], "sectors")
    return Economy(_rates(table, at / "rates", curve, assumed), sectors, pairs, credit)


def _shape(factor: sections.HjmFactor) -> dict[float, float]:
    shape: dict[float, float] = {}
    for term in factor.shape or ():
        shape[term.mean_reversion] = shape.get(term.mean_reversion, 0.0) + term.volatility
    return shape or {factor.mean_reversion or 0.0: factor.volatility or 0.0}


def _rates(
    spec: sections.Deterministic | sections.HullWhite | sections.Hjm | sections.Vasicek | sections.Cir,
    at: At,
    fitted: FittedCurve,
    assumed: dict[str, float],
) -> RateModel:
    curve = fitted.curve
    if isinstance(spec, sections.Deterministic):
        return GaussianRates(curve)
    if isinstance(spec, sections.HullWhite):
        return hull_white(curve, spec.mean_reversion, spec.volatility, spec.market_price_of_risk)
    if isinstance(spec, sections.Hjm):
        return heath_jarrow_morton(
            curve, list(map(_shape, spec.factors)), [f.market_price_of_risk for f in spec.factors]
        )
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
