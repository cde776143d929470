"""A small spec, and random trees of values."""

from hypothesis import strategies as st

from alm_cli.job.reading import read_spec
from alm_cli.spec.nodes import Origin
from tests.support import ROOT

HERE = Origin("here", ROOT)
BASE = "curve: {flat: 3%, compounding: annual}\nliabilities:\n- {name: a, cash_flows: [{time: 1, amount: 1.03e6}]}\n"


def resolved(source, *settings, run=0):
    checked = read_spec(source, settings).runs[run].checked
    assert checked.problems == ()
    return checked.spec


LEAVES = (
    st.integers(-(10**9), 10**9)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.booleans()
    | st.sampled_from(["a", "b c"])
)
TREES = st.recursive(LEAVES, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("xyz"), inner))
