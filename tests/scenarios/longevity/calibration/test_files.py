"""Counts of deaths, exposures and death rates are not taken for one another."""

import numpy as np
import pytest

from alm_cli import InputError, pipeline
from tests.support import write

YEARS = range(1990, 2015)
RATES = 0.01 * np.exp(np.cumsum(np.random.default_rng(3).normal(-0.02, 0.02, len(YEARS))))
EXPOSURES = np.linspace(40_000, 90_000, len(YEARS))
DEATHS = RATES * EXPOSURES


def history(name, title, numbers):
    rows = "".join(f"{year},60,{number}\n" for year, number in zip(YEARS, numbers, strict=True))
    return write(name, f'"{title}"\nYear,Age,Male\n{rows}')


def estimate(**tables):
    return pipeline.estimate({"calibration": {"longevity": tables | {"sex": "male", "ages": [60, 60]}}})


@pytest.mark.parametrize(
    ("deaths", "exposures", "expected"),
    [
        (("Ruritania, Death rates (period 1x1)", RATES), ("", EXPOSURES), "death_rates: FILE"),
        (("", RATES), ("", EXPOSURES), "death_rates: FILE"),
        (("Deaths per 1,000", 1000 * RATES), ("", EXPOSURES), "death_rates: FILE"),
        (("Deaths", DEATHS), ("", RATES), "death_rates: FILE"),
        (("Probabilities of death", RATES), ("", EXPOSURES), "probabilities"),
        (("Exposure to risk", EXPOSURES), ("Deaths", DEATHS), "swapped"),
        (("", EXPOSURES), ("", DEATHS), "swapped"),
    ],
)
def test_a_table_given_as_something_else_is_refused(deaths, exposures, expected):
    with pytest.raises(InputError, match=expected):
        estimate(deaths=history("a.csv", *deaths), exposures=history("b.csv", *exposures))


def test_death_rates_give_what_their_counts_give():
    both = "Deaths and exposures, for death rates"
    counts = estimate(deaths=history("a.csv", both, DEATHS), exposures=history("b.csv", both, EXPOSURES))
    rates = estimate(death_rates={"file": history("m.csv", "Deaths per 1,000", 1000 * RATES), "units": "per_mille"})
    assert not counts.warnings and not rates.warnings
    for name, interval in counts.keys["model"]["longevity"].items():
        assert rates.keys["model"]["longevity"][name].value == pytest.approx(interval.value)


def test_counts_are_not_taken_for_death_rates():
    with pytest.raises(InputError, match="too large for a death rate"):
        estimate(death_rates=history("a.csv", "", DEATHS))


def test_deaths_that_are_too_few_to_be_counts_get_a_warning():
    found = estimate(deaths=history("a.csv", "", 1000 * RATES), exposures=history("b.csv", "", EXPOSURES))
    assert "too low to be credible" in found.warnings[0]
