from math import exp

import pytest

from tests.liabilities.life.tables import AS_PROBABILITIES, RATES, XTBML, block, outcome, table, workbook
from tests.support import refusal, write

AS_CENTRAL = exp(-0.1) + exp(-0.3) + exp(-0.6)


@pytest.mark.parametrize(
    "make",
    [
        lambda: table("Ruritania, Death rates (period 1x1)"),
        lambda: table("Central rates of mortality, 2024", encoding="utf-16"),
        lambda: table("Deaths / exposure"),
        lambda: table(heading="m(x)"),
        lambda: table(heading="Central death rate"),
        lambda: table(heading="Mortality rate (mx)"),
        lambda: table(name="Mx_1x1.txt"),
        lambda: table(note="Note: these are central death rates\n"),
        lambda: workbook("mx", [["Age", "Rate"], *RATES.items()]),
        lambda: write("t.xml", XTBML.format("Ruritania central death rates")),
    ],
)
def test_central_rates_are_turned_into_probabilities(make):
    file = make()
    figure, warning = outcome(file)
    assert figure == pytest.approx(AS_CENTRAL) and "holds: central_rates" in warning
    assert outcome({"file": file, "holds": "central_rates"}) == (pytest.approx(AS_CENTRAL), "")
    assert outcome({"file": file, "holds": "probabilities"}) == (pytest.approx(AS_PROBABILITIES), "")


@pytest.mark.parametrize(
    ("title", "heading", "is_doubtful"),
    [
        ("Age-specific death rates", "Rate", True),
        ("Central death rates", "q", True),
        ("Death rates", "qx", False),
        ("Central estimate, Central Statistics Office", "Rate", False),
        ("Tabla MX 2020", "Rate", False),
        ("Graduated from central death rates", "Rate", False),
        ("", "Death rate", False),
    ],
)
def test_a_title_that_settles_nothing_changes_no_figure(title, heading, is_doubtful):
    figure, warning = outcome(table(title, heading))
    assert figure == pytest.approx(AS_PROBABILITIES) and bool(warning) == is_doubtful


def test_of_both_kinds_of_rate_the_one_that_the_spec_names_is_read():
    write("t.csv", "age,mx,qx\n85,0.5,0.4\n")
    assert outcome("t.csv", term=1) == (pytest.approx(0.6), "")
    assert outcome({"file": "t.csv", "holds": "central_rates"}, term=1) == (pytest.approx(exp(-0.5)), "")


def test_the_databases_layout_without_its_title():
    rows = "".join(f"2024 {age} 0.5 {rate}\n" for age, rate in RATES.items())
    assert "may hold central rates" in outcome(write("t.txt", f"Year Age Female Male\n{rows}"), sex="M")[1]


def test_a_central_rate_may_pass_one_among_the_very_old():
    write("t.csv", "age,rate\n89,0.5\n90,1.5\n")
    message = refusal(**block("t.csv", age=89, term=2))
    assert "holds: central_rates" in message and "units" not in message
    figure, _ = outcome({"file": "t.csv", "holds": "central_rates"}, age=89, term=2)
    assert figure == pytest.approx(exp(-0.5) + exp(-2))


def test_forces_and_counts_are_refused_without_the_offer_of_a_unit():
    assert "force of mortality" in refusal(**block(table("Force of mortality")))
    message = refusal(**block(write("t.csv", "Number of deaths\nAge,Male\n85,120\n86,130\n87,140\n")))
    assert "counts of deaths" in message and "units" not in message


@pytest.mark.parametrize("name", ["hazard.csv", "deaths.csv"])
def test_a_name_alone_only_warns_of_another_quantity(name):
    mortality = {"file": write(name, "age,rate\n85,100\n"), "units": "per_mille"}
    figure, warning = outcome(mortality, term=1)
    assert figure == pytest.approx(0.9) and "holds: probabilities" in warning
    assert outcome(mortality | {"holds": "probabilities"}, term=1) == (pytest.approx(0.9), "")


@pytest.mark.parametrize(
    ("exposure", "heading", "expected", "warns"),
    [
        ("Central exposure", "Mortality rate", AS_CENTRAL, True),
        ("Central exposure", "qx", AS_PROBABILITIES, True),
        ("Exposure", "Mortality rate", AS_PROBABILITIES, True),
        ("Initial exposure", "Mortality rate", AS_PROBABILITIES, False),
    ],
)
def test_rates_that_are_the_tables_deaths_over_its_exposure(exposure, heading, expected, warns):
    write("t.csv", f"age,Deaths,{exposure},{heading}\n85,100,1000,0.1\n86,160,800,0.2\n87,150,500,0.3\n")
    figure, warning = outcome("t.csv")
    assert figure == pytest.approx(expected) and ("holds: central_rates" in warning) == warns
    assert outcome({"file": "t.csv", "holds": "central_rates"}) == (pytest.approx(AS_CENTRAL), "")


def test_probabilities_beside_their_central_exposure_stay_probabilities():
    write("t.csv", "age,Deaths,Central exposure,Mortality rate\n85,100,950,0.1\n86,200,900,0.2\n87,300,850,0.3\n")
    assert outcome("t.csv") == (pytest.approx(AS_PROBABILITIES), "")
