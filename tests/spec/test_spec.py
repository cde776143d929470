"""A bad spec is refused with one message."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import alm_cli
from alm_cli.errors import InputError
from tests.spec.small_specs import BASE, TREES
from tests.support import EQUITY, alm, flat, payments, spec, write

BOMB = "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 40))
SECTORS = dict.fromkeys("abc", EQUITY["equity"])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (BASE + "simulation: {pahts: 10}", 'line 4, simulation.pahts: unknown key "pahts". Did you mean "paths"?'),
        (BASE + "model: {rates: {type: hull_white, mean_reversion: 1, volatilty: 0}}", 'Did you mean "volatility"?'),
        (BASE + "model: {rates: {type: hullwhite}}", 'Did you mean "hull_white"?'),
        (BASE + "runs: {x: {asets: {}}}", 'In the run "x": a.yaml, line 4, asets'),
        (BASE + "curve: {flat: 0}", 'line 4: "curve" is repeated; it is also at a.yaml, line 1'),
        (BASE + "runs: {base: {}}", "name of its own"),
        (BASE + "runs: {x: {name: y}}", "cannot change name"),
        (BASE + "extends: a.yaml", "extends itself"),
        (BASE + "version: 2", "reads version 1"),
        (BASE + "valuation_date: 03/04/2027", "year first"),
        (BASE + "assets: {market_value: 1,000}", "A comma ends a value"),
        (BASE + "assets: {market_value: .nan}", "not a number"),
        (BASE + "simulation: {paths: true}", "not a number"),
        (BASE + "name: !!python/object/apply:os.getcwd []", "plain values only"),
        (BASE + "name: [", "not valid YAML"),
        (BASE + "---\nname: b", "second document"),
        (BASE.replace("1.03e6", "1,250"), "a comma splits a number"),
        (BASE.replace("1.03e6", "1, amuont: 2"), 'unknown key "amuont"'),
        ("", "a spec is a mapping"),
        (BOMB, "expands to over"),
        ("a: " + "[" * 100 + "]" * 100, "nested more than"),
        ({"curve": flat(0.03)}, "liabilities: this key is missing"),
        (spec(curve={"flat": 0.03}), "needs its compounding"),
        (spec(curve=flat(3)), "For 3% write 0.03"),
        (spec(curve="curv.csv"), "there is no file curv.csv"),
        (spec(assets={"mix": {"cash": 0.5, "equity": 0.4}}, model={"sectors": EQUITY}), "sum to 0.9"),
        (spec(assets={"mix": {"cash": 0.5, "equity": 0.5}}), 'the sector "equity" has no model'),
        (spec(assets={"mix": {"bonds": 1}}), "does not say which"),
        (spec(assets={"bonds": {"duration": 1, "maturity": 2}}), "both duration and maturity"),
        (spec(measures={"pad": {"levels": [99]}}), "For 99% write 0.99"),
        (spec(measures={"cost_of_mismatch": {"horizon": 5}}), "before the last cash flow"),
        (
            spec(model={"sectors": SECTORS, "correlations": {"a": {"b": 0.9, "c": 0.9}, "b": {"c": -0.9}}}),
            "a, b, c are imp",
        ),
        (spec(model={"sectors": SECTORS, "correlations": {"a": {"b": 0.9}, "b": {"a": 0.1}}}), "Keep one"),
        (spec(model={"correlations": {"rates": {"equity": 0.1}}}), "not in sectors"),
        (spec(liabilities=payments({-1: 5})), "before the valuation date"),
        (spec(liabilities=payments({1: 5}) * 2), 'also called "claims"'),
        (spec(liabilities=payments({1: 5}, "total")), "another name"),
        (spec(liabilities=[{"cash_flows": [{"date": "2030-01-01", "amount": 1}]}]), "no valuation_date"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "",
)
def test_bad_input_exits_2_with_one_message_and_writes_nothing(content, expected, tmp_path):
    done = alm("run", write("a.yaml", content))
    assert (done.exit_code, done.stdout, done.stderr.count("error:")) == (2, "", 1), done.stderr
    assert expected in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.yaml"]


@given(st.sampled_from(["curve", "assets", "model", "measures", "simulation", "liabilities", "output", "runs"]), TREES)
def test_any_section_is_valued_or_refused(section, tree):
    try:
        assert math.isfinite(alm_cli.run(spec(**{section: tree})).summary["value"][0])
    except InputError as error:
        assert section in str(error)
