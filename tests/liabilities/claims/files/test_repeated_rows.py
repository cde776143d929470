"""A listing that has some payments twice is pointed out."""

import pandas as pd
import pytest

from tests.liabilities.claims.files.ledgers import PAID_ON, ROWS, chain_ladder, load, reserve


def test_a_quarter_that_is_pasted_twice_is_pointed_out():
    again = ROWS[PAID_ON >= "2025-10"]
    rows = pd.concat([ROWS, again])
    (warning,) = load(rows).warnings
    assert f"in {len(again)} rows, which add {again['Paid'].sum():,}" in warning
    assert reserve(load(rows, repeated_rows="include")) == pytest.approx(chain_ladder(rows))
    assert not load(rows.assign(**{"Payment ID": range(len(rows))})).warnings


def test_a_payment_that_is_reversed_and_made_again_is_no_repeat():
    last = ROWS.tail(1)
    rows = pd.concat([ROWS, last.assign(Paid=-last["Paid"]), last])
    assert reserve(load(rows)) == pytest.approx(chain_ladder(ROWS))
