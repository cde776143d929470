import pytest

from tests.liabilities.life.pensions import ENDOWMENT, life_sections
from tests.support import value


@pytest.mark.usefixtures("table_by_sex")
def test_auto_follows_the_few_largest_lives_and_states_its_error():
    rows = [
        ENDOWMENT | {"product": "term", "count": 3000, "benefit": 1000},
        ENDOWMENT | {"product": "term", "benefit": 200_000},
    ]
    auto, normal = (
        value(**life_sections(rows, deaths=d), simulation={"paths": 100}, measures={"pad": {"levels": 0.7}})
        for d in ("auto", "normal")
    )
    assert auto.diagnostic("lives_followed_exactly", "life") == 1
    assert (
        abs(auto.diagnostic("normal_deaths_error", "life"))
        < 0.01
        < 0.3
        < normal.diagnostic("normal_deaths_error", "life")
    )
