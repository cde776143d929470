"""The history of results."""

import io
import os
from pathlib import Path

import pandas as pd
import pytest

import alm_cli
from tests.support import HULL_WHITE, alm, flat, spec, write


def test_one_spec_serves_every_night_and_history_lists_them():
    write("a.yaml", spec(curve=flat(0), liabilities=[{"name": "claims", "cash_flows": "in/{date:%Y%m%d}.csv"}]))
    assert "--valuation-date" in alm("run", "a.yaml").stderr
    for day in 3, 2:
        write(f"in/2026010{day}.csv", f"date,amount\n2030-01-01,{day}00\n")
        assert alm("run", "a.yaml", "--valuation-date", f"2026-01-0{day}", "-o", "out/{date}").exit_code == 0
    table = pd.read_csv(io.StringIO(alm("history", "out", "--csv").stdout)).query("method == 'risk_free'")
    assert table[["valuation_date", "value"]].to_numpy().tolist() == [["2026-01-02", 200], ["2026-01-03", 300]]
    assert [line.split()[:2] for line in alm("history", "out").stdout.splitlines()[-2:]] == [
        ["2026-01-02", "200.00"],
        ["2026-01-03", "300.00"],
    ]
    assert alm("history", "in").exit_code == 2


def test_a_path_that_is_not_utf_8_is_spelt_out_by_history_and_validate():
    name = os.fsdecode(b"caf\xe9")
    assert "cannot read the spec" in alm("validate", f"{name}.yaml").stderr
    alm("run", write("a.yaml", spec()), "-o", "all/night")
    try:
        Path("all/night").rename(f"all/{name}")
    except OSError:
        pytest.skip("this file system takes only UTF-8 names")
    done = alm("history", "all", "--csv")
    assert done.exit_code == 0 and "caf\\udce9" in done.stdout


def test_history_draws_the_ratio_whatever_else_was_measured():
    given = spec(model={"rates": HULL_WHITE}, assets={"market_value": 1000}, simulation={"paths": 200})
    alm_cli.run(given | {"measures": ["pad", "target_capital", "solvency"]}, output="out")
    assert alm("history", ".", "--html", "a.html").exit_code == 0
    assert "Solvency ratio" in Path("a.html").read_text("utf-8")


@pytest.mark.parametrize("damage", ['"created"', '"spec"', '"format_version"', '"summary"', "{"])
def test_one_bad_folder_does_not_stop_history(damage):
    for name in "good", "bad":
        alm("run", write("a.yaml", spec()), "-o", f"all/{name}")
    manifest = Path("all/bad/manifest.json")
    manifest.write_text(manifest.read_text().replace(damage, '"other"'))
    done = alm("history", "all", "--csv")
    assert done.exit_code == 0 and "good" in done.stdout and "bad" in done.stderr
