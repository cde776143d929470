"""The chain ladder by hand, and against the chainladder package."""

import warnings

import numpy as np
import pandas as pd
import pytest

from alm_cli import InputError
from tests.liabilities.claims.triangles import reserved, triangle
from tests.support import real, value, write


def test_incremental_amounts_a_tail_and_inflation_by_hand():
    write("t.csv", "origin,1,2,3\n2023,100,50,15\n2024,200,100,\n2025,300,,\n")
    flows = value(
        **triangle("t.csv", amounts="incremental", tail_factor=1.2, tail_years=2, inflation=0.1)
    ).results.cash_flows
    expected = np.array([150 + 30 + 16.5, 45 + 33 + 16.5, 49.5 + 33, 49.5]) * 1.1 ** np.arange(0.5, 4)
    assert flows["time"].tolist() == [0.5, 1.5, 2.5, 3.5] and flows["amount"].tolist() == pytest.approx(expected)


def test_zero_is_not_missing():
    write("t.csv", "origin,1,2,3\n2023,0,150,165\n2024,200,300,\n2025,300,,\n")
    assert value(**triangle("t.csv"))("undiscounted_liability") == pytest.approx(30 + 300 * (2.25 * 1.1 - 1))


def test_a_selected_factor_by_hand():
    rows = [
        {"origin": 2023, "1": 100, "2": 150, "3": 165},
        {"origin": 2024, "1": 120, "2": 170},
        {"origin": 2025, "1": 90},
    ]
    figures = reserved(triangle={"rows": rows, "amounts": "cumulative"}, reserving={"factors": {1: 1.6}})
    assert figures("undiscounted_liability") == pytest.approx(17 + 90 * (1.6 * 1.1 - 1))


def chainladder_reserves(frame, origin, development, amount):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import chainladder as cl

        paid = cl.Triangle(frame, origin=origin, development=development, columns=amount, cumulative=True)
        mack = cl.MackChainladder().fit(cl.Development(sigma_interpolation="mack").fit_transform(paid))
        return float(np.nansum(mack.ibnr_.values)), float(mack.total_mack_std_err_.to_numpy().item())


def test_yearly_origins_with_quarterly_development_agree_with_chainladder():
    path = real("triangles/quarterly.csv")
    figures = value(**triangle(path))
    assert figures("undiscounted_liability") == pytest.approx(
        chainladder_reserves(pd.read_csv(path), "origin", "development", "paid")[0]
    )
    assert figures.results.cash_flows["time"][0] == 0.125


@pytest.mark.parametrize("part", range(2))
@pytest.mark.slow
def test_every_company_ends_in_figures_or_a_reason_and_agrees_with_chainladder(part):
    """chainladder reads a zero as missing, so it differs where a payment follows one."""
    compared = 0
    for _, company in list(pd.read_csv(real("triangles/clrd.csv")).groupby("GRCODE"))[part::2]:
        company[["AccidentYear", "DevelopmentLag", "CumPaidLoss"]].to_csv("t.csv", index=False)
        try:
            rows = value(**triangle("t.csv", paths=200), measures={"pad": {"levels": 0.75}}).rows
            assert all(row["note"] if row["value"] is None else np.isfinite(row["value"]) for row in rows)
        except InputError as error:
            assert any(
                cause in str(error)
                for cause in ("no development factor", "unstable", "too few", "nothing has been paid")
            )
        after_zero = (company["CumPaidLoss"].shift() == 0) & (company["DevelopmentLag"] > 1)
        if (
            company["CumPaidLoss"][after_zero].any()
            or not company.query("DevelopmentYear == 1997")["CumPaidLoss"].any()
        ):
            continue
        figures, compared = value(**triangle("t.csv")), compared + 1
        reserve, error = chainladder_reserves(company, "AccidentYear", "DevelopmentYear", "CumPaidLoss")
        assert figures("undiscounted_liability") == pytest.approx(reserve, abs=1e-6)
        assert np.isnan(error) or figures("prediction_error", "mack") in (
            None,
            pytest.approx(error, rel=1e-6, abs=1e-6),
        )
    assert compared > 40
