"""Laying one spec over another: extends, runs and --set."""

import pytest
from hypothesis import given

import alm_cli
from alm_cli.spec.overlay import apply_overlay
from alm_cli.spec.python_values import tree_from_python
from tests.spec.small_specs import HERE, TREES, resolved
from tests.support import EQUITY, HULL_WHITE, VASICEK, Figures, spec, write


def test_extends_resolves_each_path_beside_the_spec_that_wrote_it():
    write("base/claims.csv", "time,amount\n1,100\n")
    write("base/a.yaml", spec(liabilities=[{"cash_flows": "claims.csv"}]))
    write("child/curve.csv", "term,discount factor\n1,0.9\n")
    write("child/b.yaml", {"extends": "../base/a.yaml", "curve": {"file": "curve.csv"}})
    assert Figures(alm_cli.run("child/b.yaml"))("central_estimate", "risk_free") == pytest.approx(90)


def test_an_overlay_merges_mappings_and_replaces_lists_and_changed_types():
    given = spec(
        assets={"mix": {"bonds": 0.6, "equity": 0.3, "cash": 0.1}, "bonds": {"duration": 7}, "market_value": 5},
        model={"rates": VASICEK, "sectors": EQUITY},
        measures={"pad": {"levels": [0.5, 0.9], "basis": "risk_free"}},
        runs={
            "other": {
                "assets": {"mix": {"bonds": 0.8, "equity": 0.1}, "bonds": {"matched": True}, "market_value": None},
                "model": {"rates": HULL_WHITE},
                "measures": {"pad": {"levels": [0.6]}},
                "curve": {"flat": 0.01},
            }
        },
    )
    other = resolved(given, run=1)
    assert other.assets.mix == {"bonds": 0.8, "equity": 0.1, "cash": 0.1} and other.assets.market_value is None
    assert (other.assets.bonds.matched, other.assets.bonds.duration) == (True, None)
    assert other.model.rates.model_dump(exclude_unset=True) == HULL_WHITE and "equity" in other.model.sectors
    assert (other.measures.pad.levels, other.measures.pad.basis) == ((0.6,), "risk_free")
    assert (other.curve.flat, other.curve.compounding) == (0.01, "continuous")


def test_set_reaches_lists_by_index_or_name_and_runs_follow_it():
    given = spec(liabilities=[{"name": "a", "cash_flows": "a.csv"}], runs={"x": {"curve": {"flat": 0}}})
    settings = "liabilities.a.cash_flows.decimal=','", "liabilities[0].name=b", "simulation.paths=1e4", "curve.flat=2%"
    base, other = (resolved(given, *settings, run=run) for run in (0, 1))
    assert (base.liabilities[0].name, base.liabilities[0].cash_flows.file, base.curve.flat) == ("b", "a.csv", 0.02)
    assert (other.liabilities[0].cash_flows.decimal, other.simulation.paths, other.curve.flat) == (",", 10_000, 0)


@given(TREES, TREES)
def test_laying_an_overlay_twice_changes_nothing(base, overlay):
    base, overlay = tree_from_python(base, HERE), tree_from_python(overlay, HERE)
    once = apply_overlay(base, overlay)
    assert apply_overlay(once, overlay).plain_value() == once.plain_value()


def test_null_removes_an_inherited_run():
    write("parent.yaml", spec(runs={"up": {"curve": {"flat": 0.04}}, "down": {"curve": {"flat": 0.02}}}))
    assert set(alm_cli.run({"extends": "parent.yaml", "runs": {"up": None}}).summary["run"]) == {"base", "down"}
