"""The `model` section."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np

from alm_cli.assembly.fund import searched_sectors
from alm_cli.assembly.inputs import Inputs
from alm_cli.assembly.options import Pricing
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
from alm_cli.spec.document import At
from alm_cli.spec.run import RunSpec

_FITTED_TERMS = np.arange(1.0, 31)


def named_sectors(run: RunSpec, root: At) -> dict[str, At]:
    """Every sector other than cash and bonds that is ever held, with where it is first named."""
    spec, at = run.assets, root / "assets"
    mixes = [
        (dict.fromkeys(searched_sectors(run), 1.0), root / "measures" / "best_mix" / "bounds"),
        (spec.mix, at / "mix"),
        (spec.amounts, at / "amounts"),
    ]
    mixes += [(point.mix, at / "glide_path" / index / "mix") for index, point in enumerate(spec.glide_path)]
    return {
        s: place / s
        for mix, place in reversed(mixes)
        for s, share in (mix or {}).items()
        if share and s not in (CASH, BONDS)
    }


def refuse_unmodelled_sectors(spec: RunSpec, at: At) -> None:
    capital = spec.measures.target_capital
    by_durations = (
        capital and capital.methods == ("duration",) and not spec.measures.pad
    )  # That method has its own inputs.
    for sector, place in named_sectors(spec, at).items():
        if sector not in spec.model.sectors and not (isinstance(spec.model.rates, sections.External) or by_durations):
            close = nearest(sector, [CASH, BONDS, *spec.model.sectors])
            cure = (at / "model" / "sectors").add(f"{sector}: {{volatility: ..., risk_premium: ...}}")
            raise InputError(
                f'{place}: the sector "{sector}" has no model.'
                + (f' Did you mean "{close}"?' if close else "")
                + f"\n{cure}"
            )


def build_economy(
    spec: RunSpec,
    at: At,
    pricing: Pricing,
    fund: Fund,
    inputs: Inputs,
    assumed: dict[str, float],
    warnings: list[str],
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
    if not isinstance(model.rates, sections.External):
        for name in (name for name in fund.weights if name not in (CASH, BONDS, *sectors)):
            sectors[name] = Sector(0.0, 0.0)
            warnings.append(
                f"{name} has no entry in model.sectors, so the asset-mix central estimate gives it no premium."
            )
    if isinstance(table := model.rates, sections.External):
        held, day = tuple(name for name in fund.weights if name not in (CASH, BONDS)), spec.valuation_date
        scenarios = inputs.read(
            table, at / "rates", lambda source: read_scenario_file(source, table, held, day), held, day
        )
        rates = ExternalRates(scenarios, pricing.curve)
        for name in (name for name in held if name not in sectors):
            sectors[name] = Sector(0.0, rates.risk_premium(name))
            assumed[f"model.sectors.{name}.risk_premium"] = sectors[name].risk_premium
        return ExternalEconomy(rates, sectors, credit=credit)
    if isinstance(model.correlations, dict):
        pairs = {frozenset((a, b)): value for a, row in model.correlations.items() for b, value in row.items()}
    else:
        pairs = _conservative_pairs(sectors, fund)
    assert pricing.model
    return Economy(pricing.model, sectors, pairs, credit)


def _shape(factor: sections.HjmFactor) -> dict[float, float]:
    shape: dict[float, float] = {}
    for term in factor.shape or ():
        shape[term.mean_reversion] = shape.get(term.mean_reversion, 0.0) + term.volatility
    return shape or {factor.mean_reversion or 0.0: factor.volatility or 0.0}


def build_rates(
    spec: sections.Deterministic
    | sections.HullWhite
    | sections.Hjm
    | sections.Vasicek
    | sections.Cir
    | sections.External,
    at: At,
    fitted: FittedCurve,
) -> tuple[RateModel | None, dict[str, float]]:
    """The model, unless its scenarios come from a file, and the parameters that had to be derived."""
    curve = fitted.curve
    if isinstance(spec, sections.External):
        return None, {}
    if isinstance(spec, sections.Deterministic):
        return GaussianRates(curve), {}
    if isinstance(spec, sections.HullWhite):
        return hull_white(curve, spec.mean_reversion, spec.volatility, spec.market_price_of_risk), {}
    if isinstance(spec, sections.Hjm):
        shapes = list(map(_shape, spec.factors))
        return heath_jarrow_morton(curve, shapes, [f.market_price_of_risk for f in spec.factors]), {}
    start = curve.forward_intensity(0) if spec.initial_rate is None else spec.initial_rate
    mean = spec.long_run_mean if spec.risk_neutral_mean is None else spec.risk_neutral_mean
    if isinstance(spec, sections.Cir) and start < 0:
        raise InputError(
            f"{at}: the curve starts at {start:.3%}, and a CIR rate cannot be negative. Add initial_rate, or use "
            "hull_white."
        )
    fit_to = fitted if spec.risk_neutral_mean is None else None
    prices = short_rate_prices(spec.type, spec.mean_reversion, mean, spec.volatility, start, fit_to)
    model = (
        CirRates(prices, spec.long_run_mean) if isinstance(prices, CirCurve) else vasicek(prices, spec.long_run_mean)
    )
    return model, {"model.rates.initial_rate": start, "model.rates.risk_neutral_mean": prices.mean}


def short_rate_prices(
    kind: str, speed: float, mean: float, volatility: float, start: float, fit_to: FittedCurve | None
) -> CirCurve | VasicekCurve:
    """Given a curve, the mean is the one that best fits it."""
    prices: CirCurve | VasicekCurve = (CirCurve if kind == "cir" else VasicekCurve)(speed, mean, volatility, start)
    if fit_to:
        quoted = fit_to.quotes.terms[fit_to.quotes.terms <= _FITTED_TERMS[-1]] if fit_to.quotes else _FITTED_TERMS
        prices = prices.with_mean_fitted(fit_to.curve, quoted if len(quoted) else _FITTED_TERMS)
    return replace(prices, mean=max(prices.mean, 0)) if kind == "cir" else prices


def _conservative_pairs(sectors: Mapping[str, Sector], fund: Fund) -> dict[frozenset[str], float]:
    """Sectors move as one; rates move with property and not with the others (Djehiche and Horfelt 2004, section 6.2).

    Those three statements contradict each other. So every sector gets the one correlation with rates that gives the
    mix the covariance they imply. The matrix is then singular but possible, and the lognormal bound is the paper's.
    """
    sizes = {name: fund.weights[name] * sector.volatility for name, sector in sectors.items()}
    with_rates = sizes.get("property", 0.0) / (sum(sizes.values()) or 1)
    return {
        frozenset(pair): with_rates if RATE_SOURCE in pair else 1.0 for pair in combinations([RATE_SOURCE, *sectors], 2)
    }
