"""A listing that lacks payments is pointed out; a sound one is not."""

import pandas as pd
import pytest

from alm_cli.liabilities.claims.files.lulls import lull_at_the_start, lulls_after_the_start
from tests.liabilities.claims.files.ledgers import PAID_ON, ROWS, TODAY, ledger, load


@pytest.mark.parametrize("is_monthly", [False, True])
@pytest.mark.parametrize("lull", [("2021", "2021-12-31"), ("2023-03", "2023-07-31"), ("2025-10", "2025-12-31")])
def test_missing_months_are_pointed_out(lull, is_monthly):
    rows = ROWS[~PAID_ON.between(*lull)].copy()
    if is_monthly:
        rows["Payment Date"] += pd.offsets.MonthEnd(0)
    (warning,) = load(rows).warnings
    assert f"no payment from {lull[0][:4]}" in warning and "blanks: zero" in warning
    assert "no payment" not in str(load(rows, blanks="zero").warnings)


@pytest.mark.parametrize("claims", [4, 20, 100, 3000])
def test_chance_lulls_and_a_closure_at_the_new_year_are_not(claims):
    for seed in range(10):
        rows = ledger(claims, seed)
        rows = rows[rows["Payment Date"].dt.day_of_year.between(4, 353)]
        occurred, paid = (rows[name].to_numpy("datetime64[D]") for name in ("Accident Date", "Payment Date"))
        numbers = rows["Claim"].to_numpy()
        assert not lulls_after_the_start(paid, paid, numbers, TODAY)
        assert not lull_at_the_start(occurred, paid, numbers, TODAY)
