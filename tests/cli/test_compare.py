import json
from pathlib import Path

import pytest
from defusedxml import ElementTree

from tests.support import HULL_WHITE, alm, flat, payments, spec, write

SIMULATED = {"model": {"rates": HULL_WHITE}, "measures": None, "simulation": {"paths": 8000, "steps_per_year": 1}}


def result(folder, **sections):
    assert alm("run", write(f"{folder}.yaml", spec(name="book", **sections)), "--output", folder).exit_code == 0
    return folder


def test_the_same_figures_agree_whatever_the_format():
    result("a", **SIMULATED), result("b", **SIMULATED, output={"formats": "csv"})
    done = alm("compare", "a", "b", "--absolute", 0, "--relative", 0)
    assert done.exit_code == 0 and "agree" in done.stdout


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ("", 1),
        ("--relative 0.2%", 0),
        ("--relative 0.0005", 1),
        ("--absolute 1.01", 0),
        ("--absolute 0.9", 1),
        ("--absolute 2 --absolute central_estimate=0.1", 1),
        ("--absolute 2 --absolute cash_flows=0.1", 1),
        ("--standard-errors 100", 1),
        ("--absolute centrl_estimate=1", 2),
        ("--relative nan", 2),
    ],
)
def test_tolerances(options, code):
    result("a"), result("b", liabilities=payments({8: 1001}))
    assert alm("compare", "a", "b", *options.split()).exit_code == code


def test_another_seed_agrees_within_standard_errors_and_another_model_does_not():
    result("a", **SIMULATED), result("b", **SIMULATED | {"simulation": SIMULATED["simulation"] | {"seed": 5}})
    result("c", **SIMULATED | {"model": {"rates": HULL_WHITE | {"volatility": 0.012}}})
    assert [alm("compare", "a", other, "--standard-errors", 4).exit_code for other in "bc"] == [0, 1]
    assert alm("compare", "a", "b").exit_code == 1


def test_what_moved_is_listed_largest_first_with_rows_inputs_and_versions():
    write("f.csv", "time,small,large,gone\n1,100,100,5\n")
    result("a", liabilities=[{"cash_flows": {"file": "f.csv", "blocks": ["small", "large", "gone"]}}])
    write("f.csv", "time,small,large,<new>\n1,101,200,5\n")
    result("b", liabilities=[{"cash_flows": {"file": "f.csv", "blocks": ["small", "large", "<new>"]}}])
    manifest = json.loads(Path("a/manifest.json").read_text())
    write("a/manifest.json", json.dumps(manifest | {"versions": manifest["versions"] | {"numpy": "1.0"}}))
    shown = alm("compare", "a", "b", "--junit", "out/junit.xml").stdout
    assert shown.index("large: value moved") < shown.index("small: value moved"), shown
    for expected in "missing row in summary", "extra row in cash_flows", "(f.csv) differs", "numpy differs: 1.0":
        assert expected in shown
    cases = {case.get("name"): len(case) for case in ElementTree.parse("out/junit.xml").iter("testcase")}
    assert (cases["summary"], cases["curve"]) == (1, 0)


def test_golden_in_one_step():
    write("a.yaml", spec())
    assert "--update-golden" in alm("run", "a.yaml", "--golden", "golden").stderr
    assert alm("run", "a.yaml", "--golden", "golden", "--update-golden").exit_code == 0
    assert alm("run", "a.yaml", "--golden", "golden", "-q").output == ""
    write("a.yaml", spec(curve=flat(0.04)))
    steps = [], [], ["--update-golden"], []
    assert [alm("run", "a.yaml", "--golden", "golden", *more).exit_code for more in steps] == [1, 1, 0, 0]
    assert alm("run", "a.yaml", "--golden", "golden", "--output", "golden").exit_code == 2
    assert alm("run", "a.yaml", "--update-golden").exit_code == 2


def test_asking_for_a_report_changes_no_comparison():
    result("a", **SIMULATED), result("b", **SIMULATED, output={"formats": "html"})
    assert alm("compare", "a", "b").exit_code == 0
