"""Mack's prediction error and the claims development result, against published figures."""

import pytest

from tests.liabilities.claims.triangles import reserved, triangle
from tests.support import real, value


def test_taylor_and_ashe_as_published_by_mack():
    figures = value(**triangle(paths=40_000))
    assert figures("undiscounted_liability") == pytest.approx(18_680_856, abs=0.5)
    assert figures("prediction_error", "mack") == pytest.approx(2_447_095, abs=0.5)
    assert figures.results.warnings == []
    assert figures.results.reserves["reserve"].tolist()[-1] == pytest.approx(4_625_811, abs=0.5)


@pytest.mark.parametrize(
    ("name", "options", "reserve", "error"),
    [
        ("raa.csv", {}, 52_135, 26_909),
        ("TestData.csv", {"amounts": "incremental", "where": {"lob": "GenIns"}}, 18_680_856, 2_447_095),
    ],
)
def test_published_triangles(name, options, reserve, error):
    figures = value(**triangle(real(f"triangles/{name}"), **options))
    assert [figures("undiscounted_liability"), figures("prediction_error", "mack")] == pytest.approx(
        [reserve, error], abs=0.5
    )


@pytest.mark.filterwarnings("ignore")
def test_merz_and_wuthrichs_example(peer):
    """Their table 4 prints 81,080 for one year and 108,401 by Mack's formula."""
    peer[0].load_sample("mw2008").to_frame(origin_as_datetime=False).to_csv("mw.csv", index_label="origin")
    figures = reserved(triangle={"file": "mw.csv", "amounts": "cumulative"}, uncertainty="mack")
    assert figures("prediction_error", "merz_wuthrich") == pytest.approx(81_080, abs=1)
    assert figures("prediction_error", "mack") == pytest.approx(108_401, abs=1)
