"""How often the 95% interval holds the true value, over 1,000 seeds of 10,000 paths. It takes 10 to 20 minutes.

The true value is from two million paths, and is itself checked against a million plain ones."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import alm_cli
from benchmarks.credit import RATING_RISK, SPREAD_RISK
from benchmarks.examples import CIR, VASICEK
from benchmarks.timing import ROOT, STANDARD_ERRORS_FOR_95_PERCENT, Spec

SEEDS = 1000
PATHS = 10_000
_ROUNDING_ERROR = 1e-9

_SAMPLE_DATA = ROOT / "sample_data"
_HULL_WHITE = {"type": "hull_white", "mean_reversion": 0.08, "volatility": 0.01}
_TWIST = [{"mean_reversion": 0.02, "volatility": 0.003}, {"mean_reversion": 0.4, "volatility": -0.009}]
_HJM = {"type": "hjm", "factors": [{"mean_reversion": 0.02, "volatility": 0.007}, {"shape": _TWIST}]}
_FLOWS = {"cash_flows": [{"time": year, "amount": 100} for year in range(1, 11)]}
_LIVES = {
    "mortality": str(_SAMPLE_DATA / "basic_1946_49.csv"),
    "policies": [{"product": "annuity", "age": 70, "term": 10, "benefit": 100, "count": 300, "frequency": 1}],
}
_LONGEVITY = {"volatility": 0.02, "trend_volatility": 0.003, "level_uncertainty": 0.1}
_UNEVEN_POLICIES = [
    *_LIVES["policies"],
    *(
        {"product": "annuity", "age": 70, "term": 10, "benefit": benefit, "frequency": 1}
        for benefit in (500, 1000, 1500)
    ),
]
_SIMULATED_FLOWS = [
    {"simulation": number, "time": year, "amount": amount}
    for number, row in enumerate(np.random.default_rng(1).lognormal(4.6, 0.2, (200, 3)).tolist())
    for year, amount in enumerate(row, 1)
]
_TRIANGLE = {"file": str(_SAMPLE_DATA / "taylor_ashe.csv"), "amounts": "cumulative"}
_SPDA = {
    "deposit": 1000,
    "credited_rate": 0.04,
    "term": 8,
    "crediting": {"market_share": 0.4, "spread": 0.0075},
    "lapses": {"base": 0.04, "sensitivity": 12},
}
_EQUITY = {"volatility": 0.18, "risk_premium": 0.04}
_STRESSED_REGIME = {"volatility": 0.28, "return_gap": 0.35, "enter": 0.04, "leave": 0.2}
_SWITCHING_EQUITY = _EQUITY | {"type": "regime_switching", "volatility": 0.12, "stressed": _STRESSED_REGIME}
_RATED_BONDS = [
    {
        "issuer": number,
        "rating": "BBB" if number % 2 == 0 else "BB",
        "face": 10 + number,
        "coupon": 0,
        "maturity": 3 + number % 4,
    }
    for number in range(30)
]
_CALLABLE_BONDS = [{"face": 800, "coupon": 0.055, "maturity": 8, "frequency": 1, "first_call": 2}]


def _case(
    rates: Spec = _HULL_WHITE,
    block: Spec = _FLOWS,
    assets: Spec | None = None,
    equity: Spec = _EQUITY,
    steps_per_year: int = 1,
    risks: Spec | None = None,
    **simulation: object,
) -> Spec:
    """The spec of one case. `risks` holds any further keys of the model, and `simulation` any of the simulation."""
    has_random_rates = rates["type"] != "deterministic"
    model = {
        "rates": rates,
        "sectors": {"equity": equity},
        "correlations": {"rates": {"equity": -0.2}} if has_random_rates else {},
    }
    return {
        "valuation_date": "2025-12-31",
        "curve": {"flat": 0.06, "compounding": "continuous"},
        "currency": "EUR",
        "inflation": 0.02,
        "currencies": {"USD": {"rate": 0.9, "curve": {"flat": 0.05, "compounding": "continuous"}}},
        "liabilities": [block],
        "assets": assets or {"mix": {"cash": 0.85, "equity": 0.15}},
        "model": model | (risks or {}),
        "simulation": {"steps_per_year": steps_per_year} | simulation,
        "measures": {
            "pad": {"levels": [0.75, 0.995]},
            "cost_of_mismatch": {"levels": 0.99, "borrowing_spread": 0.02, "methods": ["simulation"]},
            "target_capital": {"levels": 0.995, "methods": ["var", "es"]},
        },
    }


def _assets_with_bonds(**bonds: object) -> Spec:
    return {"mix": {"bonds": 0.85, "equity": 0.15}, "bonds": bonds}


CASES = {
    "deterministic rates": _case({"type": "deterministic"}),
    "Vasicek, monthly": _case(VASICEK, steps_per_year=12),
    "CIR, quarterly": _case(CIR, steps_per_year=4),
    "CIR that reaches zero": _case(CIR | {"volatility": 0.3}),
    "Hull-White, matched bonds": _case(assets=_assets_with_bonds(matched=True)),
    "HJM, bonds": _case(_HJM, assets=_assets_with_bonds(duration=5)),
    "bonds that default": _case(
        assets=_assets_with_bonds(duration=5, credit_spread=0.01, default_rate=0.01, recovery=0.4, issuers=30)
    ),
    "callable bonds": _case(assets=_assets_with_bonds(holdings=_CALLABLE_BONDS)),
    "coefficient of variation": _case(block=_FLOWS | {"coefficient_of_variation": 0.1}),
    "simulated cash flows": _case(block={"simulated_cash_flows": _SIMULATED_FLOWS}),
    "policies, exact deaths": _case(block=_LIVES),
    "policies, normal deaths": _case(block=_LIVES | {"deaths": "normal"}),
    "longevity": _case(block=_LIVES | {"deaths": "expected"}, risks={"longevity": _LONGEVITY}),
    "policies, deaths: auto": _case(block=_LIVES | {"deaths": "auto", "policies": _UNEVEN_POLICIES}),
    "triangle": _case(block={"triangle": _TRIANGLE}),
    "calibrated claims": _case(block={"triangle": _TRIANGLE, "uncertainty": "calibrated"}),
    "GIC": _case(block={"gic": {"deposit": 1000, "credited_rate": 0.05, "term": 5}}),
    "SPDA": _case(block={"spda": _SPDA}),
    "regime-switching shares": _case(assets={"mix": {"cash": 0.5, "equity": 0.5}}, equity=_SWITCHING_EQUITY),
    "spreads": _case(assets=_assets_with_bonds(duration=5, credit_spread=0.015), risks={"credit": SPREAD_RISK}),
    "ratings and defaults": _case(assets=_assets_with_bonds(holdings=_RATED_BONDS), risks={"credit": RATING_RISK}),
    "inflation": _case(
        block=_FLOWS | {"indexation": "inflation"}, risks={"inflation": {"volatility": 0.01, "mean_reversion": 0.2}}
    ),
    "a currency": _case(block=_FLOWS | {"currency": "USD"}, risks={"currencies": {"USD": {"volatility": 0.1}}}),
    "plain sampling": _case(sampling="plain"),
}
_FIGURE_QUERIES = {
    "PAD 75%": "measure == 'pad' and method == 'total' and level == 0.75",
    "PAD 99.5%": "measure == 'pad' and method == 'total' and level == 0.995",
    "mismatch 99%": "measure == 'cost_of_mismatch'",
    "VaR 99.5%": "measure == 'target_capital' and method == 'var'",
    "ES 99.5%": "measure == 'target_capital' and method == 'es'",
}


def _estimates(spec: Spec, seeds: range, **simulation: object) -> dict[str, np.ndarray]:
    """Each figure's estimates, with a row for each seed that holds the value and its standard error."""
    runs = {f"seed_{seed}": {"simulation": {"seed": seed}} for seed in seeds[1:]}
    settings = spec["simulation"] | {"seed": seeds[0]} | simulation
    summary = alm_cli.run(spec | {"simulation": settings, "runs": runs}, workers=1).summary
    totals = summary.query("segment == 'total'")
    return {
        figure: totals.query(query)[["value", "std_error"]].to_numpy(float) for figure, query in _FIGURE_QUERIES.items()
    }


def study(case_name: str) -> str:
    """One case's lines of the table. A figure that does not vary with the seed has no line."""
    spec = CASES[case_name]
    true_path_count = 200 * PATHS
    plain_path_multiple = 100
    true_estimates = _estimates(spec, range(SEEDS, SEEDS + 1), paths=true_path_count)
    plain_estimates = _estimates(spec, range(SEEDS + 1, SEEDS + 2), paths=plain_path_multiple * PATHS, sampling="plain")
    estimates = _estimates(spec, range(SEEDS), paths=PATHS)

    lines = []
    for figure in _FIGURE_QUERIES:
        true_value, true_error = true_estimates[figure][0]
        plain_value, plain_error = plain_estimates[figure][0]
        values, standard_errors = estimates[figure].T
        varies_with_seed = values.std() > _ROUNDING_ERROR * abs(true_value) + _ROUNDING_ERROR
        if not varies_with_seed:
            continue

        coverage = np.mean(abs(values - true_value) <= STANDARD_ERRORS_FOR_95_PERCENT * standard_errors)
        bias = (values.mean() - true_value) / values.std()
        gap_to_plain = (true_value - plain_value) / np.hypot(true_error, plain_error)
        gain = plain_path_multiple * plain_error**2 / values.var()
        lines.append(f"  {case_name:<28}{figure:<14}{coverage:>9.1%}{bias:>+8.2f}{gap_to_plain:>+10.1f}{gain:>9.3g}")
    return "\n".join(lines)


def main() -> None:
    """Prints the table, studying the cases in parallel processes."""
    print("  Covered should be 92% to 98%. Bias and the gap to plain paths are in standard errors.")
    print("  Gain is the variance of plain paths over that of as many of the default ones.")
    print(f"{'covered':>53}{'bias':>8}{'to plain':>10}{'gain':>9}")
    with ProcessPoolExecutor() as pool:
        for lines in pool.map(study, CASES):
            print(lines, flush=True)
