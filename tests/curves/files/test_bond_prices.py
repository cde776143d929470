import pandas as pd
import pytest

from tests.curves.gilts import GILTS
from tests.support import real, refusal, value


def test_accrued_interest_and_yields_agree_with_the_gilt_file():
    path = real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv")
    results = value(valuation_date="2023-12-01", curve=GILTS | {"file": path, "fit": "nelson_siegel"}).results
    both = results.quotes.merge(
        pd.read_csv(path).query("Type == 'Conventional'"), left_on="quote", right_on="Gilt Name"
    )
    in_first_coupon = ["UKT 4.625 01/34", "UKT 4.75 10/43"]
    seasoned = both[~both["quote"].isin(in_first_coupon)]
    assert len(seasoned) == 60
    assert seasoned["accrued_interest"].tolist() == pytest.approx(seasoned["Accrued Interest"].tolist(), abs=1e-6)
    assert (100 * seasoned["yield"]).tolist() == pytest.approx(seasoned["Yield"].tolist(), abs=2e-6)
    assert f"2 of 62 bonds: {', '.join(in_first_coupon)}" in results.warnings[0]


def test_index_linked_gilts_are_not_taken_for_plain_bonds():
    curve = GILTS | {"file": real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv"), "where": {}}
    assert '"Index-linked" is not a plain' in refusal(valuation_date="2023-12-01", curve=curve)
