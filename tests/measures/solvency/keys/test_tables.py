import pytest

from tests.measures.solvency.support import charges, formula, zero
from tests.support import flat, value


def test_a_table_of_ones_own_replaces_ours_and_the_manifest_says_so():
    own = {"concentration": {"rows": [{"step": 0, "threshold": 0, "charge": 0.5}]}}
    assets = {"bonds": {"holdings": [zero(100, 2, "A", issuer="a")]}}
    found = value(curve=flat(0), assets=assets, measures=formula(segments={"claims": "none"}, tables=own))
    sources = {rule["table"]: rule["source"] for rule in found.results.manifest["rules"]["base"]}
    assert charges(found)["concentration"] == pytest.approx(50) and sources["concentration"] != sources["spread"]
