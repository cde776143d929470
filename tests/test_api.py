import inspect
import subprocess
import sys

import pandas as pd
import pytest

import alm_cli
from tests.support import spec, write


def test_the_public_names_and_arguments_are_pinned():
    assert sorted(alm_cli.__all__) == ["InputError", "__version__", "load_results", "run"]
    assert list(inspect.signature(alm_cli.run).parameters) == ["spec", "output", "workers", "scheduler"]
    assert list(inspect.signature(alm_cli.load_results).parameters) == ["folder"]


def test_run_gives_pandas_tables_and_writes_nothing_unless_asked(tmp_path):
    results = alm_cli.run(spec())
    assert list(results.summary.columns) == "run measure method segment scenario level value std_error note".split()  # noqa: SIM905
    assert results["curve"].equals(results.curve)
    assert list(tmp_path.iterdir()) == []


def test_a_path_and_a_mapping_give_the_same_figures():
    pd.testing.assert_frame_equal(alm_cli.run(write("a.yaml", spec())).summary, alm_cli.run(spec()).summary)


def test_a_data_frame_is_a_table():
    flows = pd.DataFrame({"date": pd.to_datetime(["2026-12-31"]), "amount": [103]})
    given = spec(
        valuation_date="2025-12-31", curve={"flat": "3%", "compounding": "annual"}, liabilities=[{"cash_flows": flows}]
    )
    assert alm_cli.run(given).summary.query("method == 'risk_free'")["value"].tolist() == pytest.approx([100, 100])


def test_help_imports_nothing_heavy():
    code = "import sys, alm_cli.cli.app; print({'numpy', 'pandas', 'pyarrow', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
