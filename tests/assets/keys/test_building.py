"""How a stated value moves with the market."""

import pytest

from tests.assets.support import USD, held
from tests.support import value


def test_a_stated_value_moves_with_foreign_holdings():
    sections = held([{"face": 100, "coupon": 0, "maturity": 5, "price": 70, "currency": "USD"}], **USD)
    sections["assets"] |= {"market_value": 630, "reprice_bonds": True}
    figures = value(**sections, runs={"fall": {"currencies": {"USD": {"rate": 0.45}}}, "up": {"curve": {"flat": 0.04}}})
    assert [figures("market_value", segment="assets", run=run) for run in ("fall", "up")] == pytest.approx([315, 630])
