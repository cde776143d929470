"""The measures `target_capital` and `best_mix`."""

from dataclasses import replace

import numpy as np

from alm_cli.assets.fund import BONDS, CASH, Fund
from alm_cli.cash_flows import LONGEST_TERM, CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError, located
from alm_cli.measures.best_mix import BestMix
from alm_cli.measures.capital.duration_model import DurationModel, DurationSector
from alm_cli.measures.capital.measure import TargetCapital
from alm_cli.measures.capital.simulated import RISK_MEASURES
from alm_cli.measures.pad import Pad
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.gaussian import GaussianRates
from alm_cli.simulation.engine import Sampling
from alm_cli.spec.document import At
from alm_cli.spec.measures import BestMixSpec, CapitalSpec, DurationModelSpec
from alm_cli.spec.model import CONSERVATIVE, correlated_pairs
from alm_cli.spec.run import RunSpec


def build_target_capital(
    spec: CapitalSpec,
    run: RunSpec,
    at: At,
    curve: Curve,
    flows: CashFlows,
    fund: Fund,
    economy: Economy,
    warnings: list[str],
) -> TargetCapital:
    value, methods = curve.value(flows), set(spec.methods)
    horizon = spec.horizon if spec.horizon != "duration" else curve.money_duration(flows) / value if value else 0.0
    if not 0 < horizon <= LONGEST_TERM:
        raise InputError(
            f"{at / 'horizon'}: the liabilities' duration is {horizon:.4g} years, which is no horizon. Give one "
            "in years."
        )
    if value <= 0 and (spec.liability == "accrual" or methods - RISK_MEASURES.keys()):
        raise InputError(
            f"{at}: these methods accrue a positive liability, and the central estimate is {value:,.6g}. Use  "
            "methods: [var, es]  with  liability: market"
        )
    short = fund.bonds is not None and (fund.bonds.flows.amounts < 0).any()
    has_bound = isinstance(economy.rates, GaussianRates) and not (
        fund.glide_path or short or (economy.credit and economy.credit.default_rate)
    )
    if "lognormal_bound" in methods and not has_bound:
        raise InputError(
            f"{at / 'methods'}: the lognormal bound needs Gaussian rates (vasicek, hull_white, hjm or deterministic), "
            "a fixed mix, and bonds with no defaults or short positions. Use  methods: [var]  with  liability: accrual"
        )
    if spec.guarantee and spec.liability == "market" and methods & RISK_MEASURES.keys():
        warnings.append(
            f"{at / 'guarantee'}: var, es and sdp ignore it, as the cash flows already say what is owed. To "
            "accrue it, add  liability: accrual"
        )
    if "duration" in methods and economy.credit:
        warnings.append(
            f"{at / 'methods'}: the method duration sees no credit spread or defaults, so its figure leaves them out. "
            "Use  methods: [var]  with  liability: accrual"
        )
    if "duration" in methods and fund.glide_path:
        warnings.append(f"{at / 'methods'}: the method duration takes today's mix, and does not follow the glide_path.")
    model = None
    if "duration" in methods:
        if spec.duration_model is None:
            raise InputError(
                f"{at}: the method duration needs its inputs.\n" + at.add("duration_model: {rate_change_sd: ...}")
            )
        model = _duration_model(
            spec.duration_model, at / "duration_model", curve, fund, run.model.correlations == CONSERVATIVE
        )
    accrues = spec.liability == "accrual"
    return TargetCapital(
        spec.levels,
        spec.methods,
        horizon,
        accrues,
        spec.guarantee,
        model,
        spec.insurance_share,
        has_bound,
        spec.contributions,
    )


def _duration_model(spec: DurationModelSpec, at: At, curve: Curve, fund: Fund, conservative: bool) -> DurationModel:
    for name in sorted(fund.weights.keys() - {BONDS, CASH, *spec.sectors}):
        raise InputError(
            f"{at}: {name} is held, but has no inputs.\n"
            + (at / "sectors").add(f"{name}: {{duration: ..., expected_return: ..., residual_sd: ...}}")
        )
    with located(at / "residual_correlation"):
        pairs = correlated_pairs(
            {"*": {"*": 1.0}} if conservative else spec.residual_correlation, list(spec.sectors), "its sectors"
        )
    rate = float(curve.zero_rate(np.ones(1), "annual")[0]) if spec.interest_rate is None else spec.interest_rate
    income, growth = (rate if given is None else given for given in (spec.bond_income, spec.liability_growth))
    sectors = {name: DurationSector(s.duration, s.expected_return, s.residual_sd) for name, s in spec.sectors.items()}
    return DurationModel(rate, spec.rate_change_sd, income, growth, sectors, pairs)


def build_best_mix(
    spec: BestMixSpec, at: At, fund: Fund, capital: TargetCapital | None, pad: Pad | None, sampling: Sampling
) -> BestMix:
    low, high = (sum(spec.bounds.get(sector, (0.0, 1.0))[end] for sector in fund.weights) for end in (0, 1))
    if low > 1 + 1e-9 or high < 1 - 1e-9:
        raise InputError(
            f"{at / 'bounds'}: they allow totals from {low:g} to {high:g}, so no mix sums to 1. Widen them."
        )
    if spec.minimise == "required_assets" and pad:
        return BestMix(
            replace(pad, levels=(spec.level or max(pad.levels),), methods=("total",), by_block=False),
            spec.minimise,
            spec.bounds,
            sampling,
        )
    if spec.minimise == "target_capital" and capital:
        if (method := spec.method or capital.methods[0]) not in capital.methods:
            raise InputError(f"{at / 'method'}: {method} is not among target_capital's methods. Add it there.")
        one = replace(capital, levels=(spec.level or max(capital.levels),), methods=(method,), contributions=False)
        return BestMix(one, spec.minimise, spec.bounds, sampling)
    needed = "pad" if spec.minimise == "required_assets" else "target_capital"
    raise InputError(
        f"{at}: the search takes its settings from the measure {needed}. Add  {needed}: {{}}  to measures."
    )
