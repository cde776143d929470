from math import prod

import pytest

from tests.liabilities.life.tables import FLAT_SCALE, IMPROVED, RATES, YEARS, block, improved, outcome, paid, scale
from tests.support import refusal, write


@pytest.mark.parametrize("options", [{}, {"units": "percent"}])
@pytest.mark.parametrize("cell", [lambda n: 0.985**n, lambda n: 100 * 0.985**n, lambda n: f"{100 * 0.985**n}%"])
def test_cumulative_factors_that_say_so_are_turned_into_rates(cell, options):
    figure, warning = outcome(improved({"file": scale("Reduction factors", cell)} | options))
    assert figure == pytest.approx(IMPROVED) and "cumulative factors" in warning


@pytest.mark.parametrize(
    ("title", "cell", "options", "holds"),
    [
        ("", lambda n: 0.985**n, {}, "cumulative_factors"),
        ("", lambda n: 0.985**n, {"units": "percent"}, "cumulative_factors"),
        ("Improvement factors", lambda n: 0.985**n, {"units": "percent"}, "cumulative_factors"),
        ("", lambda n: 0.985, {}, "yearly_factors"),
        ("Factors", lambda n: 98.5, {"units": "percent"}, "yearly_factors"),
        ("", lambda n: 1 - 0.985**n, {}, "cumulative_rates"),
        ("Cumulative improvement", lambda n: 100 - 100 * 0.985**n, {"units": "percent"}, "cumulative_rates"),
    ],
)
def test_other_factors_are_refused_with_a_cure_that_works(title, cell, options, holds):
    options = options | {"file": scale(title, cell)}
    message = refusal(**block(improved(options)))
    assert f"holds: {holds}" in message and "units: percent" not in message
    assert outcome(improved(options | {"holds": holds})) == (pytest.approx(IMPROVED), "")


@pytest.mark.parametrize(("title", "years"), [("", YEARS), ("Factors", ["after 20 years"])])
def test_factors_far_from_their_base_year_are_not_offered_as_percent(title, years):
    message = refusal(**block(improved(scale(title, lambda n: 0.985 ** (n + 20), years=years))))
    assert "holds: cumulative_factors" in message and "units" not in message


def test_cumulative_factors_need_their_base_year():
    scale("", lambda n: 0.985 ** (n + 1), years=YEARS[1:])
    assert "must start in the base year" in refusal(**block(improved({"file": "s.csv", "holds": "cumulative_factors"})))


@pytest.mark.parametrize(
    "rates",
    [
        [1.5] * 8,
        [1] * 8,
        [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3],
        [1.35, 1.3, 1.25, 1.2, 1.15, 1.1, 1.05, 1],
        [0, 0.5, 1, 1.5, 1.5, 1.5, 1.5, 1.5],
        [1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4],
    ],
)
def test_rates_in_percent_stay_rates_though_they_are_called_factors(rates):
    deaths = [q * prod(1 - rate / 100 for rate in rates[1 : age - 82]) for age, q in RATES.items()]
    improvement = {"file": scale("Improvement factors", rates.__getitem__), "units": "percent"}
    assert outcome(improved(improvement)) == (pytest.approx(paid(deaths)), "")


def test_a_scales_name_alone_only_warns():
    figure, warning = outcome(improved(write("cumulative.csv", FLAT_SCALE.format("rate"))))
    assert figure == pytest.approx(IMPROVED) and "holds: yearly_rates" in warning


@pytest.mark.parametrize(("per", "options"), [(1, {}), (100, {"units": "percent"})])
def test_small_cumulative_improvements_are_pointed_out(per, options):
    options = options | {"file": scale("", lambda n: per * (1 - 0.985**n), years=YEARS[:4])}
    assert "holds: cumulative_rates" in outcome(improved(options))[1]
    assert outcome(improved(options | {"holds": "cumulative_rates"})) == (pytest.approx(IMPROVED), "")
    assert not outcome(improved(options | {"holds": "yearly_rates"}))[1]


def test_cumulative_improvements_without_their_year_of_nil_are_pointed_out():
    assert "rise steadily" in outcome(improved(scale("", lambda n: 1 - 0.985 ** (n + 1), years=YEARS[1:])))[1]


def test_cumulative_improvements_titled_percent_need_their_unit():
    options = {"file": scale("Improvement (%)", lambda n: n / 20), "holds": "cumulative_rates"}
    assert "units: percent" in refusal(**block(improved(options)))
    deaths = [q * (1 - (age - 83) / 2000) for age, q in RATES.items()]
    assert outcome(improved(options | {"units": "percent"}))[0] == pytest.approx(paid(deaths))


@pytest.mark.parametrize("title", ["", "Reduction factors", "Annual reduction factors"])
def test_yearly_factors_with_one_in_the_base_year_are_not_cumulative(title):
    file = scale(title, lambda n: 0.985 if n else 1)
    assert "Add  holds: yearly_factors" in refusal(**block(improved(file)))
    assert outcome(improved({"file": file, "holds": "yearly_factors"})) == (pytest.approx(IMPROVED), "")


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        ("Annual improvement rates (%)", False),
        ("Improvement rates", True),
        ("Improvement factors (%)", True),
        ("", True),
    ],
)
def test_rates_in_percent_may_fall_from_one(title, warns):
    deaths = [q * prod(1 - (1 - n / 50) / 100 for n in range(1, age - 82)) for age, q in RATES.items()]
    figure, warning = outcome(improved({"file": scale(title, lambda n: 1 - n / 50), "units": "percent"}))
    assert figure == pytest.approx(paid(deaths)) and ("Add  holds: yearly_rates" in warning) == warns


@pytest.mark.parametrize(
    ("cell", "options", "holds"),
    [
        (lambda n: 0.985**n, {"holds": "cumulative_rates"}, "cumulative_factors"),
        (lambda n: 0.985**n, {"holds": "cumulative_rates", "units": "percent"}, "cumulative_factors"),
        (lambda n: 0.985, {"holds": "cumulative_rates"}, "yearly_factors"),
        (lambda n: 1 - 0.985**n, {"holds": "cumulative_factors"}, "cumulative_rates"),
    ],
)
def test_a_scale_declared_as_another_kind_is_told_its_own(cell, options, holds):
    options = options | {"file": scale("", cell)}
    message = refusal(**block(improved(options)))
    assert f"Change it to  holds: {holds}" in message and "units" not in message
    assert outcome(improved(options | {"holds": holds})) == (pytest.approx(IMPROVED), "")
