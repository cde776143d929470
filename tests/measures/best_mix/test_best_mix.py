import numpy as np
import pytest
from scipy import optimize, stats

from tests.measures.capital.support import PAPER, SHARES, paper
from tests.measures.solvency.support import RISKY
from tests.support import value


def test_the_mix_that_needs_least_capital_holds_few_shares():
    measures = {"solvency": {}, "best_mix": {"minimise": "capital_requirement"}}
    found = value(**RISKY | {"measures": measures, "simulation": {"paths": 1000, "steps_per_year": 1}})
    (share,) = (r["value"] for r in found.rows if r["measure"].startswith("best") and r["segment"] == "equity")
    assert share < 0.1


def test_the_best_mix_under_the_bound_is_the_optimisers():
    given = paper({"horizon": 1}, more={"best_mix": {"bounds": {"equity": [0.05, 0.5], "cash": [0, 0.2]}}})
    figures, sectors = value(**given), ("bonds", "cash", "equity", "property")

    def capital(weights):
        mix = dict(zip(sectors, (abs(weights) / abs(weights).sum()).tolist(), strict=True))
        return value(**paper({"horizon": 1}, assets=PAPER["assets"] | {"mix": mix}))(
            "target_capital", "lognormal_bound", 0.99
        )

    whole = {"type": "eq", "fun": lambda weights: weights.sum() - 1}
    best = optimize.minimize(
        capital, [0.6, 0.1, 0.1, 0.2], bounds=[(0, 1), (0, 0.2), (0.05, 0.5), (0, 1)], constraints=whole, tol=1e-9
    )
    assert figures("target_capital", "lognormal_bound", 0.99, scenario="best_mix") == pytest.approx(best.fun, rel=1e-7)
    assert [figures("best_mix", "lognormal_bound", 0.99, segment=sector) for sector in sectors] == pytest.approx(
        best.x, abs=1e-3
    )


def test_the_best_mix_by_simulation_is_confirmed_on_fresh_paths():
    """Against one payment, the best share in equities is (premium - score x volatility / root T) / variance."""
    given = SHARES | {"assets": {"mix": {"cash": 1, "equity": 0}}, "simulation": {"paths": 20_000, "steps_per_year": 4}}
    figures = value(**given, measures={"pad": {"levels": 0.65}, "best_mix": {"minimise": "required_assets"}})
    share = (0.05 - stats.norm.ppf(0.65) * 0.2 / np.sqrt(8)) / 0.04
    found = figures("best_mix", "total", 0.65, segment="equity")
    assert found == pytest.approx(share, abs=0.08)
    needed = 1000 * np.exp(-0.24 - 8 * 0.02 * (share**2 - (found - share) ** 2))
    figures.assert_near(needed, "required_assets", "total", 0.65, scenario="best_mix")
