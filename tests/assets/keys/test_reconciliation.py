"""Each holding's value beside its file's."""

from tests.assets.support import held
from tests.support import alm, spec, write


def test_validate_reconciles_each_bond():
    write("a.yaml", spec(**held("Name,face,coupon,maturity,Price\nOne,100,0,2,90\nTwo,100,0,3,85\n")))
    shown = alm("validate", "a.yaml").stdout
    assert "ours 175.00, the file's 175.00" in shown and "Two: ours 85.00 at a spread of 2.417%" in shown
