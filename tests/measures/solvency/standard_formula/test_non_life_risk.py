"""Premium risk, against direct sums."""

import pytest

from tests.measures.solvency.support import charges, formula
from tests.support import payments, value


@pytest.mark.parametrize(
    ("regime", "treaty", "keys", "factor"),
    [
        (2016, None, {}, 0.8),
        (2027, None, {}, 1),
        (2027, {"quota_share": 0.5}, {}, 0.75),
        (2027, {"stop_loss": {"attachment": 1e-3}}, {}, 0.9),
        (2027, None, {"non_proportional_cover": ["first", "second"]}, 0.8),
    ],
)
def test_from_2027_premium_risk_is_cut_only_for_blocks_with_cover(regime, treaty, keys, factor):
    blocks = [*payments({1: 1e-9}, "first"), *payments({1: 1e-9}, "second")]
    blocks[0] |= {"reinsurance": treaty, "coefficient_of_variation": 0.1}
    names = "first", "second"
    keys = keys | {"segments": dict.fromkeys(names, "motor_liability"), "premiums": dict.fromkeys(names, 500)}
    found = value(liabilities=blocks, measures=formula(regime, **keys))
    assert charges(found)["non_life"] == pytest.approx(3 * 0.1 * 1000 * factor)
    assert "non-life lapse risk" in found.results.manifest["not_modelled"]["base"]
