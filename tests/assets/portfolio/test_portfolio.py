"""Bonds along paths, against a bond-by-bond simulation and against the quick projection."""

from math import exp

import numpy as np
import pytest
from scipy.stats import norm

from alm_cli import pipeline
from alm_cli.simulation.engine import plain_batch
from alm_cli.simulation.streams import Streams
from tests.assets.support import BONDS, CAPITAL, MATRIX, MOVING, RATINGS, held
from tests.support import HULL_WHITE, spec, value


def bond_by_bond(market, streams):
    """What is paid and what is left at each point of a yearly grid, with the product's own random numbers."""
    logs, scores, paths = market.process_paths["spreads"], market.process_paths["defaults"].by_year, streams.paths
    paid, left = np.zeros((2, len(logs), paths))
    latest_first = sorted(
        {b["issuer"] for b in BONDS}, key=lambda i: -max(b["maturity"] for b in BONDS if b["issuer"] == i)
    )
    for bond in BONDS:
        start = "AB".index(bond["rating"])
        rating, times = np.full(paths, start), np.arange(1.0, bond["maturity"] + 1)
        amounts = bond["face"] * (bond["coupon"] + (times == times[-1]))

        def worth(year, rating, bond=bond, start=start, times=times, amounts=amounts):
            spread = bond["spread"] + 0.03 * (np.minimum(rating, 1) - start)
            spread, later = np.where(spread > 0, spread * np.exp(logs[year]), spread), times[times > year]
            prices = market.rates.bonds.prices_at(year, later) * np.exp(-np.outer(later - year, spread))
            return amounts[times > year] @ prices * (rating < 2)

        left[0] += worth(0, rating)
        for year in range(1, min(bond["maturity"] + 1, len(logs))):
            idiosyncratic = streams.generator(f"issuers in year {year}").standard_normal((4, paths), np.float32)
            score = 0.3**0.5 * scores[year - 1] + 0.7**0.5 * idiosyncratic[latest_first.index(bond["issuer"])]
            limits = norm.ppf(np.cumsum(MATRIX[:, ::-1], axis=1)[:, :2])[np.minimum(rating, 1)]
            new = np.where(rating == 2, 2, (score[:, None] < limits).sum(axis=1))
            paid[year] += amounts[year - 1] * (new < 2) + 0.4 * (worth(year, rating) + amounts[year - 1]) * (
                new == 2
            ) * (rating < 2)
            rating = new
            left[year] += worth(year, rating)
    return paid, left


def test_each_path_agrees_with_a_bond_by_bond_simulation():
    given = spec(assets={"bonds": {"holdings": BONDS}}, model={"rates": HULL_WHITE, "credit": MOVING | RATINGS})
    given |= {"simulation": {"steps_per_year": 1}, "measures": {"target_capital": {"horizon": 3}}}
    projection = pipeline.load(given).runs[0].project()
    market = plain_batch(projection, projection.grid, 5, 0, 400).market
    ours = projection.fund_on_grid.simulated_bonds.project_accounts(market, None)
    paid, left = bond_by_bond(market, Streams(5, 0, 400, projection.grid))
    size = left[0, 0]
    assert abs(ours.market_values[[0, 1, 3]] - left[[0, 1, 3]]).max() < 1e-5 * size
    assert abs(ours.paid[[1, 3]] - paid[[1, 3]]).max() < 1e-5 * size
    # Elsewhere the issuers are pooled. With only four, each is a large share of the whole.
    assert (
        abs(ours.market_values - left).mean() < 0.003 * size
        and abs((ours.market_values - left).mean(axis=1)).max() < 0.002 * size
    )
    assert abs((ours.paid - paid).sum(axis=0).mean()) < 0.001 * size
    expected = projection.bond_flows
    on_curve = (paid * projection.curve.discount(projection.grid.times)[:, None]).sum(axis=0)
    assert projection.curve.value(expected) == pytest.approx(on_curve.mean(), abs=4 * on_curve.std() / 20)


def test_government_bonds_have_no_credit_risk():
    bonds = {"holdings": [{"face": 1, "coupon": 0, "maturity": 8, "rating": "government", "spread": 0.002}]}
    results = value(assets={"bonds": bonds}, model={"credit": MOVING | RATINGS}, measures=["target_capital"])
    assert results("target_capital", "var", 0.995) == pytest.approx(1000 * exp(-0.242))
    assert sum("has no effect" in warning for warning in results.results.warnings) == 2
    assert not {"spreads", "defaults"} & set(results.results.manifest["not_modelled"]["base"])


def test_bonds_at_one_spread_give_the_same_figures_however_it_is_stated():
    """The two ways share no code along the paths."""
    rows = [{"face": 50 + n, "coupon": 0.01 * n, "maturity": 3.3 * n, "frequency": 2} for n in range(1, 7)]
    rows[2] |= {"first_call": 2}
    sections = {"model": {"rates": HULL_WHITE}, "simulation": {"paths": 200, "steps_per_year": 2}}
    sections["measures"] = CAPITAL | {"pad": {}, "cost_of_mismatch": {}, "duration": {}, "adequacy": {"tax_rate": 0.2}}
    common = held(rows, **sections)
    common["assets"]["bonds"]["credit_spread"] = 0.015
    first, second = (
        value(**common).results,
        value(**held([row | {"spread": 0.015} for row in rows], **sections)).results,
    )
    assert "reconciliation" in second and "reconciliation" not in first
    ours, theirs = (np.nan_to_num(results.summary["value"].to_numpy(float)) for results in (second, first))
    assert ours == pytest.approx(theirs, rel=2e-4, abs=1e-6)
