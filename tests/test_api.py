"""The Python API: its names, what each function gives, and that the commands give the same."""

import inspect
import json
import shutil
import subprocess
import sys
from importlib.metadata import metadata
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

import alm_cli
from tests.support import ROOT, alm, flat, payments, spec, write

SIGNATURES = {
    "run": "spec, *, output=None, workers=None, scheduler=None, settings=()",
    "load_results": "folder",
    "validate": "spec, *, settings=()",
    "calibrate": "spec, *, settings=()",
    "backtest": "spec, *, settings=()",
    "compare": "golden, new, *, absolute=None, relative=None, standard_errors=None",
    "explain": "old, new, *, workers=None",
    "history": "folder, *, run='base'",
}
SUMMARY = "run measure method segment scenario level value std_error note"
TABLES = {
    "validate": {"problems": "problem", "inputs": "input key file fact", "runs": "run subject fact"},
    "calibrate": {"parameters": "key value low high", "other_estimates": "name value low high"},
    "backtest": {
        "verdicts": "subject outcome verdict why",
        "levels": "subject level trials independent_trials passed share_passed share_expected p_value verdict",
        "outcomes": "subject start outcome percentile",
    },
    "compare": {"differences": "kind table row column golden new allowed", "compared": "table figures"},
    "explain": {"steps": "measure method segment scenario level step value"},
    "history": {"history": f"name valuation_date created folder {SUMMARY}"},
}
ATTRIBUTES = {
    "run": {"manifest": dict, "verdict": str},
    "validate": {"is_valid": bool, "unused_keys": list, "verdict": str},
    "calibrate": {"spec": dict, "confidence": float},
    "backtest": {"verdict": str},
    "compare": {"agrees": bool, "context": list, "verdict": str},
    "explain": {"verdict": str},
    "history": {},
}
LOG_RETURNS = np.random.default_rng(1).standard_normal(120) * 0.2 / 12**0.5


def share_history():
    months = pd.period_range("2000-01", periods=121, freq="M").astype(str)
    levels = pd.DataFrame({"month": months, "level": 100 * np.exp(np.cumsum([0, *LOG_RETURNS]))})
    return {"calibration": {"cash_rate": 0, "sectors": {"shares": write("shares.csv", levels.to_csv(index=False))}}}


def triangle():
    claims = {"file": str(ROOT / "sample_data/liability_claims.csv"), "amounts": "cumulative"}
    return spec(liabilities=[{"name": "<b>claims</b>", "triangle": claims, "uncertainty": "calibrated"}])


def called(function):
    old = alm_cli.run(spec(name="<b>book</b>"), output="results/old")
    arguments = {
        "run": lambda: [spec(name="<b>book</b>")],
        "validate": lambda: [spec(liabilities=payments({1: 1}, "<b>"))],
        "calibrate": lambda: [share_history()],
        "backtest": lambda: [triangle()],
        "compare": lambda: [old, alm_cli.run(spec(liabilities=payments({1: 1}, "<b>")))],
        "explain": lambda: [old, alm_cli.run(spec(curve=flat(0.04)))],
        "history": lambda: ["results"],
    }
    return getattr(alm_cli, function)(*arguments[function]())


def test_the_public_names_and_arguments_are_pinned():
    assert sorted(alm_cli.__all__) == sorted(["InputError", "__version__", *SIGNATURES])
    for name, expected in SIGNATURES.items():
        parameters = inspect.signature(getattr(alm_cli, name)).parameters.values()
        bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
        assert str(bare) == f"({expected})"
        assert f"`{name}({expected})`".replace("'", '"') in (ROOT / "docs/reference/python.md").read_text("utf-8")


@pytest.mark.parametrize("function", ATTRIBUTES)
def test_tables_columns_and_attributes_are_pinned_and_show_in_a_notebook(function):
    result = called(function)
    columns = {name: " ".join(table.columns) for name, table in result.items()}
    assert columns == TABLES[function] if function in TABLES else columns["summary"] == SUMMARY
    for name in result:
        assert isinstance(result[name], pd.DataFrame) and getattr(result, name).equals(result[name])
    for name, kind in (ATTRIBUTES[function] | {"warnings": list}).items():
        assert isinstance(getattr(result, name), kind)
    assert "<table" in result._repr_html_() or function == "run"
    assert "<b>" not in result._repr_html_()


def test_run_writes_nothing_unless_asked(tmp_path):
    alm_cli.run(spec())
    assert list(tmp_path.iterdir()) == []


def test_a_path_and_a_mapping_give_the_same_figures():
    pd.testing.assert_frame_equal(alm_cli.run(write("a.yaml", spec())).summary, alm_cli.run(spec()).summary)


def test_a_data_frame_is_a_table():
    flows = pd.DataFrame({"date": pd.to_datetime(["2026-12-31"]), "amount": [103]})
    given = spec(
        valuation_date="2025-12-31", curve={"flat": "3%", "compounding": "annual"}, liabilities=[{"cash_flows": flows}]
    )
    assert alm_cli.run(given).summary.query("method == 'risk_free'")["value"].tolist() == pytest.approx([100, 100])


@pytest.mark.parametrize("settings", [["curve.flat=0"], "curve.flat=0", iter(["curve.flat=0"])])
def test_settings_change_a_key(settings):
    assert alm_cli.run(spec(), settings=settings).summary["value"][1] == 1000


def test_settings_that_are_not_texts_are_refused():
    with pytest.raises(alm_cli.InputError, match="as --set takes them"):
        alm_cli.run(spec(), settings={"curve.flat": 0})


def test_results_show_their_verdict_in_a_notebook():
    results = alm_cli.run(spec(assets={"market_value": 700}, measures={"target_capital": {"insurance_share": 0.3}}))
    shortfall = 1000 * np.exp(-0.24) - 700
    assert (
        results.verdict
        == f"The assets of 700.0 fall short of the target capital (value at risk, 99.5%) by {shortfall:.1f}."
    )
    assert results.verdict in results._repr_html_() and "insurance_share" in results._repr_html_()


@pytest.mark.parametrize(("folder", "words"), [("format_1", "The assets of"), ("with_solvency", "solvency ratio of")])
def test_the_results_of_earlier_releases_show_theirs(folder, words):
    results = alm_cli.load_results(ROOT / "tests/released" / folder)
    assert words in results.verdict and words in results._repr_html_()


def test_validate_lists_the_problems_that_run_raises_and_the_command_prints():
    bad = write("a.yaml", spec(curve="missing.csv", simulaton={"paths": 10}))
    validation = alm_cli.validate(bad)
    with pytest.raises(alm_cli.InputError) as caught:
        alm_cli.run(bad)
    assert not validation.is_valid and validation.runs.empty
    assert tuple(validation.problems["problem"]) == caught.value.problems and len(caught.value.problems) == 2
    assert alm("validate", bad).stderr == "".join(f"error: {problem}\n" for problem in caught.value.problems)


def test_validate_lists_a_spec_that_cannot_be_read_as_a_problem_too():
    assert "not valid YAML" in alm_cli.validate(write("a.yaml", "curve: [")).problems["problem"].item()


@pytest.mark.parametrize(("function", "cure"), [("validate", "is_valid"), ("compare", "agrees")])
def test_a_check_cannot_pass_merely_by_having_tables(function, cure):
    with pytest.raises(TypeError, match=cure):
        assert called(function)


def test_calibrate_gives_the_sample_volatility_and_a_spec_that_runs():
    estimates = alm_cli.calibrate(share_history())
    volatility = estimates.parameters.set_index("key").loc["model.sectors.shares.volatility"]
    assert volatility["value"] == pytest.approx(LOG_RETURNS.std(ddof=1) * 12**0.5)
    assert volatility["low"] < volatility["value"] < volatility["high"]
    printed = yaml.safe_load(alm("calibrate", write("c.yaml", share_history())).stdout)
    assert estimates.spec["model"]["sectors"]["shares"] == pytest.approx(printed["model"]["sectors"]["shares"], 1e-5)
    assert alm_cli.validate(
        spec(assets={"mix": {"shares": 1}}) | yaml.safe_load(yaml.safe_dump(estimates.spec))
    ).is_valid


def test_backtest_gives_the_tables_that_the_command_prints():
    printed = json.loads(alm("backtest", write("a.yaml", triangle()), "--json").stdout)
    for name, table in alm_cli.backtest(triangle()).items():
        assert table.to_dict("records") == printed[name] != []


def test_compare_takes_results_or_folders_and_tolerances_by_measure():
    old = alm_cli.run(spec(), output="old")
    new = alm_cli.run(spec(liabilities=payments({8: 1001})), output="new")
    differences = alm_cli.compare(old, new).differences
    assert differences.equals(alm_cli.compare("old", Path("new")).differences)
    assert differences.query("table == 'cash_flows' and column == 'amount'")[["golden", "new"]].values.tolist() == [
        [1000, 1001]
    ]
    assert alm_cli.compare(old, "new", relative=0.002).agrees
    assert not alm_cli.compare(old, "new", relative={"": 0.002, "central_estimate": 0.0005}).agrees
    for tolerance, message in (-1, "not negative"), ("1%", "not negative"), ({"centrl_estimate": 1}, "Did you mean"):
        with pytest.raises(alm_cli.InputError, match=message):
            alm_cli.compare(old, new, absolute=tolerance)


def test_explain_needs_no_folder_and_leaves_none(tmp_path):
    flows = write("f.csv", "time,amount\n8,1000\n")
    old = alm_cli.run(spec(liabilities=[{"cash_flows": flows}]), output="old")
    write(flows, "time,amount\n8,1100\n")
    new = alm_cli.run(spec(liabilities=[{"cash_flows": flows}], curve=flat(0.04)), output="new")
    printed = pd.DataFrame(json.loads(alm("explain", "old", "new", "--json").stdout)["steps"])
    assert alm_cli.explain(alm_cli.load_results("old"), "new").steps["value"].tolist() == printed["value"].tolist()

    for name in "old", "new":
        shutil.rmtree(name)
    Path(flows).unlink()
    steps = alm_cli.explain(old, new).steps.query("method == 'risk_free'").set_index("step")["value"]
    assert steps["curve"] == pytest.approx(1000 * (np.exp(-0.32) - np.exp(-0.24)))
    assert steps["liabilities"] == pytest.approx(100 * np.exp(-0.32))
    assert list(tmp_path.iterdir()) == []


def test_the_version_is_this_releases_own_and_the_changelog_leads_with_it():
    released = [alm_cli.load_results(folder).manifest for folder in (ROOT / "tests/released").iterdir()]
    assert alm_cli.__version__ not in {manifest["versions"]["alm-cli"] for manifest in released}
    assert alm_cli.run(spec()).manifest["versions"]["alm-cli"] == alm_cli.__version__ == metadata("alm-cli")["Version"]
    releases = [line for line in (ROOT / "CHANGELOG.md").read_text("utf-8").splitlines() if line.startswith("## 0")]
    assert releases[0] == f"## {alm_cli.__version__}"


def test_help_imports_nothing_heavy():
    code = "import sys, alm_cli.cli.app; print({'numpy', 'pandas', 'pyarrow', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
