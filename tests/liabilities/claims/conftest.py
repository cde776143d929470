"""The chainladder package, for the tests that compare with it."""

import warnings

import pandas as pd
import pytest

from tests.liabilities.claims.triangles import BOOK


@pytest.fixture(scope="module")
def peer():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import chainladder as cl

        table = pd.read_csv(BOOK["file"]).assign(year=lambda t: (t["origin"] + t["development"] - 1).astype(str))
        columns = ["paid", "reported", "premium"]
        yield cl, cl.Triangle(table.astype({"origin": str}), "origin", "year", columns, cumulative=True)
