import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from alm_cli import pipeline
from alm_cli.arrays import running_sum
from alm_cli.simulation.engine import plain_batch
from tests.measures.capital.support import PAPER, paper
from tests.scenarios.rates.models import HJM
from tests.support import HULL_WHITE, value

RATES = [PAPER["model"]["rates"], HULL_WHITE | {"market_price_of_risk": 0.2}, HJM]
BONDS = [
    {"duration": 6},
    {"maturity": 9.28},
    {"maturity": 1.5},
    {"holdings": [{"face": 59, "coupon": 0.05, "maturity": 7, "frequency": 1}]},
]


@pytest.mark.parametrize("bonds", BONDS[:3], ids=str)
@pytest.mark.parametrize("rates", RATES, ids=lambda rates: rates["type"])
def test_the_bounds_mean_and_variance_are_those_of_the_simulated_geometric_mean(rates, bonds):
    given = paper(
        {"horizon": 3},
        model=PAPER["model"] | {"rates": rates},
        assets=PAPER["assets"] | {"bonds": bonds},
        simulation={"steps_per_year": 24},
    )
    projection = pipeline.load(given).runs[0].project()
    market = plain_batch(projection, projection.grid.until(3), 1, 0, 30_000).market
    fund, point = projection.fund_on_grid, projection.grid.point(3)
    logs = sum(weight * np.log(fund.value_if_held(sector, market, point)) for sector, weight in fund.weights.items())
    needed, figures = 3 * np.log(1.03) + running_sum(market.rates.log_growth)[-1] - logs, value(**given)
    assert abs(figures.diagnostic("lognormal_bound", "mean") - needed.mean()) < 4 * stats.sem(needed)
    assert abs(figures.diagnostic("lognormal_bound", "variance") - needed.var()) < 4 * stats.sem(
        (needed - needed.mean()) ** 2
    )


@given(
    st.sampled_from(RATES),
    st.sampled_from(BONDS),
    st.sampled_from([0, 0.3, 1]),
    st.sampled_from(["buy_and_hold", "constant_mix"]),
    st.booleans(),
)
def test_the_bound_is_never_below_the_simulated_figure(rates, bonds, shares, strategy, conservative):
    assets = {
        "mix": {"bonds": 1 - shares, "equity": 0.7 * shares, "property": 0.3 * shares},
        "bonds": bonds,
        "strategy": strategy,
    }
    model = PAPER["model"] | {"rates": rates} | ({"correlations": "conservative"} if conservative else {})
    capital = {"horizon": 2, "methods": ["lognormal_bound", "var"], "liability": "accrual", "levels": 0.95}
    figures = value(**paper(capital, assets=assets, model=model, simulation={"paths": 4000}))
    margin = figures.row("bound_margin", "lognormal_bound", 0.95)
    assert margin["value"] == pytest.approx(
        figures("target_capital", "lognormal_bound", 0.95) - figures("target_capital", "var", 0.95)
    )
    assert margin["value"] > -4 * margin["std_error"]
