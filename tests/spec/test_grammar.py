import math

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import alm_cli
from alm_cli.errors import InputError
from alm_cli.job.reading import read_spec
from alm_cli.spec.document import Origin, from_python, parse
from alm_cli.spec.overlay import merged
from tests.support import EQUITY, HULL_WHITE, ROOT, VASICEK, Figures, alm, flat, payments, spec, write

HERE = Origin("here", ROOT)
BASE = "curve: {flat: 3%, compounding: annual}\nliabilities:\n- {name: a, cash_flows: [{time: 1, amount: 1.03e6}]}\n"


def resolved(source, *settings, run=0):
    checked = read_spec(source, settings).runs[run].checked
    assert checked.problems == ()
    return checked.spec


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_numbers_as_people_write_them(encoding):
    figures = Figures(alm_cli.run(write("a.yaml", "# Rückstellung\n" + BASE, encoding)))
    assert figures("central_estimate", "risk_free") == pytest.approx(1e6)


@pytest.mark.parametrize("written", ["2025-12-31", "31.12.2025", "12/31/2025", "31 Dec 2025", "20251231"])
def test_a_date_that_can_mean_only_one_day(written):
    assert str(resolved(write("a.yaml", f"{BASE}valuation_date:\u00a0{written}")).valuation_date) == "2025-12-31"


def test_yaml_surprises_stay_text():
    assert parse("[NO, 010, 1:30, '5', 1e6, 1_000]", HERE).plain() == ["NO", "010", "1:30", "5", 1e6, 1000]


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


def test_anchors_and_merge_keys():
    assert parse("a: &x {p: 1, q: 2}\nb: {<<: *x, q: 3}", HERE).plain()["b"] == {"p": 1, "q": 3}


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


LEAVES = (
    st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.booleans()
    | st.sampled_from(["a", "b c"])
)
TREES = st.recursive(LEAVES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("xyz"), inner))


@given(TREES)
def test_the_parser_reads_what_pyyaml_writes(tree):
    assert parse(yaml.safe_dump(tree), HERE).plain() == tree


@given(st.text(" \n\t-:[]{},&*!#'\"a1%<?|>\\", max_size=30))
def test_any_text_is_read_or_refused(text):
    try:
        assert parse(text, HERE).origin is HERE
    except InputError as error:
        assert str(error).startswith("here")


@given(TREES, TREES)
def test_laying_an_overlay_twice_changes_nothing(base, overlay):
    base, overlay = from_python(base, HERE), from_python(overlay, HERE)
    once = merged(base, overlay)
    assert merged(once, overlay).plain() == once.plain()


@given(st.sampled_from(["curve", "assets", "model", "measures", "simulation", "liabilities", "output", "runs"]), TREES)
def test_any_section_is_valued_or_refused(section, tree):
    try:
        assert math.isfinite(alm_cli.run(spec(**{section: tree})).summary["value"][0])
    except InputError as error:
        assert section in str(error)


def test_null_removes_an_inherited_run():
    write("parent.yaml", spec(runs={"up": {"curve": {"flat": 0.04}}, "down": {"curve": {"flat": 0.02}}}))
    assert set(alm_cli.run({"extends": "parent.yaml", "runs": {"up": None}}).summary["run"]) == {"base", "down"}
