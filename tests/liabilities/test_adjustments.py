"""A quota share scales every figure."""

import pytest

from tests.support import HULL_WHITE, value


def test_a_quota_share_of_any_kind_of_block_scales_every_figure():
    spda = {"deposit": 100, "credited_rate": 0.03, "term": 4, "lapses": {"base": 0.05, "sensitivity": 9}}
    sections = {"model": {"rates": HULL_WHITE}, "simulation": {"paths": 100, "steps_per_year": 1}}
    sections["measures"] = {"pad": {"levels": 0.7}, "adequacy": {"levels": 0.7}, "duration": {}}
    whole = value(**sections, liabilities=[{"spda": spda | {"deposit": 60}}]).results.summary
    net = value(**sections, liabilities=[{"spda": spda, "reinsurance": {"quota_share": 0.4}}]).results.summary
    net = net[~net["measure"].isin(["reinsurance_recoverable", "gross_central_estimate"])]
    assert list(net["value"].fillna(0)) == pytest.approx(list(whole["value"].fillna(0)), abs=1e-6)
