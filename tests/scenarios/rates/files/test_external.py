import numpy as np
import pandas as pd
import pytest

import alm_cli
from tests.support import Figures, payments, real, refusal, spec, value, write

FOREIGN = "Trial;Month;1Y;10Y;Equity index\n" + "".join(
    f"{trial};{12 * year};{rate if year else 3};{rate if year else 3};{100 * growth**year}\n"
    for trial, rate, growth in [("a", 1, 0.9), ("b", 5, 1.2)]
    for year in range(3)
)
EXTERNAL = {"type": "external", "file": "s.csv", "compounding": "annual", "units": "percent"}


def test_another_generators_file_by_hand():
    write("s.csv", FOREIGN)
    figures = value(
        liabilities=payments({2: 100}),
        model={"rates": EXTERNAL},
        measures={"pad": {"levels": [0.5, 0.9]}, "target_capital": {"levels": 0.9}},
        runs={
            "shares": {"assets": {"mix": {"equity": 1}}},
            "long": {"liabilities": payments({7: 100}), "measures": {"pad": None}},
        },
    )
    assert [figures("required_assets", "total", level) for level in (0.5, 0.9)] == pytest.approx(
        [100 / 1.03 / 1.05, 100 / 1.03 / 1.01]
    )
    assert figures("required_assets", "total", 0.9, run="shares") == pytest.approx(100 / 0.81)
    assert figures("target_capital", "var", 0.9, run="long") == pytest.approx(100 / 1.03 / 1.01**6)


@pytest.mark.parametrize(
    ("content", "changes", "expected"),
    [
        (FOREIGN, {"liabilities": payments({3: 1})}, "end at 2 years"),
        (FOREIGN, {"measures": {"target_capital": {"horizon": 0.4}}}, "not one of the scenarios' times"),
        (FOREIGN, {"measures": {"cost_of_mismatch": {"methods": "moments"}}}, "no moments"),
        (FOREIGN, {"assets": {"mix": {"property": 1}}}, "no column gives the property"),
        (FOREIGN.rpartition("b;24")[0], {}, '"b" has no row for time 2'),
        (FOREIGN + "b;24;1;1;1\n", {}, "repeated"),
    ],
)
def test_scenarios_that_cannot_serve(content, changes, expected):
    write("s.csv", content)
    assert expected in refusal(
        **{"liabilities": payments({2: 1}), "model": {"rates": EXTERNAL}, "measures": ["pad"]} | changes
    )


def test_one_path_with_no_headings():
    path = real("other/academy_sample_scenario.csv")
    rates = {"type": "external", "file": path, "compounding": "semiannual", "steps_per_year": 12}
    rates["header"] = [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30]
    figures = Figures(alm_cli.run(spec(model={"rates": rates}, liabilities=payments({30: 1}), measures=["pad"])))
    rolled = np.prod((1 + np.loadtxt(path, delimiter=",")[:-1, 0] / 2) ** (-1 / 6))
    assert figures("required_assets", "total", 0.75) == pytest.approx(rolled, rel=0.02)


FACTORS = np.exp(np.random.default_rng(0).normal(0.05, 0.15, (50, 8)))
FROM_ONE = np.column_stack([np.ones(50), FACTORS])


def with_columns(**columns):
    scenario, time = np.indices(FROM_ONE.shape).reshape(2, -1)
    table = {"scenario": scenario, "time": time, "10Y": 0.031, "1Y": 0.03}
    pd.DataFrame(table | {name: values.ravel() for name, values in columns.items()}).to_csv("s.csv", index=False)
    rates = {"type": "external", "file": "s.csv", "compounding": "continuous"}
    return {"model": {"rates": rates}, "assets": {"mix": {"equity": 1}}, "measures": {"pad": {"levels": 0.5}}}


def test_returns_by_step_cumulative_returns_and_an_index_all_give_the_same():
    index = FROM_ONE.cumprod(axis=1)
    for columns in {"equity": FROM_ONE - 1}, {"equity": index}, {"equity (cumulative)": index - 1}:
        found = value(**with_columns(**columns))("required_assets", "total", 0.5)
        assert found == pytest.approx(np.sort(1000 / index[:, -1])[24])


def test_columns_that_would_be_misread_or_ignored_get_a_message():
    assert "take away the 1" in refusal(**with_columns(equity=FROM_ONE))
    returns = FROM_ONE - 1
    assert "equally likely" in refusal(**with_columns(equity=returns, weight=np.indices(returns.shape)[0] + 1))
    assert not value(**with_columns(equity=returns, weight=returns * 0 + 0.02)).results.warnings
    assert "priced from the rates" in value(**with_columns(equity=returns, bonds=returns)).results.warnings[0]
    factors = np.where(np.arange(9), 1.03, 1) + 0 * returns
    assert "cash earns 0.37%" in value(**with_columns(equity=returns, cash=factors)).results.warnings[0]
