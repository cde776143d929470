"""What a table's numbers are, which ages they cover and whose they are. Each cure is followed to its figure."""

import csv
from math import exp, prod
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from alm_cli.liabilities.life.files.ages import OLDER, YOUNGER, open_end
from alm_cli.liabilities.life.files.mortality_words import smoking_in, smoking_in_titles, smoking_of_classes
from tests.support import real, refusal, value, write

RATES = {85: 0.1, 86: 0.2, 87: 0.3}
YEARS = range(2024, 2032)
ANNUITY = {"product": "annuity", "age": 85, "term": 3, "benefit": 1}
XTBML = """<XTbML><ContentClassification><TableName>{}</TableName></ContentClassification><Table><Values><Axis>
<Y t="85">0.1</Y><Y t="86">0.2</Y><Y t="87">0.3</Y></Axis></Values></Table></XTbML>"""


def paid(deaths):
    """What an annuity of 1 in arrears is expected to pay, given each year's probability of death."""
    deaths = list(deaths)
    return sum(prod(1 - q for q in deaths[:year]) for year in range(1, len(deaths) + 1))


AS_PROBABILITIES = paid(RATES.values())
AS_CENTRAL = exp(-0.1) + exp(-0.3) + exp(-0.6)
IMPROVED = paid(q * 0.985 ** (age - 83) for age, q in RATES.items())
"""The table is for 2024, so the year of age that starts on 1 January 2026 has had two years at 1.5%."""


def block(mortality, **policy):
    return {"liabilities": [{"policies": [ANNUITY | policy], "mortality": mortality}], "valuation_date": "2025-12-31"}


def outcome(mortality, **policy):
    figures = value(**block(mortality, **policy))
    return figures("undiscounted_liability"), "\n".join(figures.results.warnings)


def table(title="", heading="Rate", name="t.csv", encoding="utf-8", note=""):
    rows = "".join(f"{age},{rate}\n" for age, rate in RATES.items())
    return write(name, f'"{title}"\nAge,{heading}\n{rows}{note}', encoding)


def workbook(sheet, rows):
    with xlsxwriter.Workbook("t.xlsx") as book:
        cells = book.add_worksheet(sheet)
        for index, row in enumerate(rows):
            cells.write_row(index + 1, 1, row)
    return "t.xlsx"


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


@pytest.mark.parametrize(
    "sections",
    [
        block([{"age": 85, "q": "150%"}]),
        block({"rows": [{"age": 85, "q": 150}], "units": "percent"}),
        block([{"age": 85, "q": 1}], term=1, spouse_share="150%", spouse_age=85),
    ],
)
def test_a_unit_is_not_offered_for_a_cell_that_has_one(sections):
    message = refusal(**sections)
    assert "Correct the cell" in message and "units" not in message


def scale(title, cell, corner="age", ages=RATES, years=YEARS, encoding="utf-8"):
    lines = [title, ",".join([corner, *map(str, years)])]
    lines += [",".join([str(age), *(str(cell(year)) for year in range(len(years)))]) for age in ages]
    return write("s.csv", "\n".join(lines), encoding)


def improved(improvement, rates="t.csv"):
    table()
    return {"file": rates, "base_year": 2024, "improvement": improvement}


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


@pytest.mark.parametrize(
    ("corner", "ages", "last_year"),
    [
        ("", ["≤ 86", "87"], "2026+"),
        ("Age/Year", ["<= 87"], "2026 and later"),
        ("age", ["under 86", "86 and over"], ">= 2026"),
        ("", ["84", ">84"], "2026"),
    ],
)
def test_a_scales_open_ends_take_in_the_ages_and_years_beyond(corner, ages, last_year):
    scale("", lambda _: "1.5%", corner, ages, [2025, last_year], "utf-16")
    assert outcome(improved("s.csv")) == (pytest.approx(IMPROVED), "")


def test_an_open_ended_scale_in_a_workbook():
    workbook("Scale", [["Improvement"], ["", 2025, "2026+"], ["≤ 86", 0.015, 0.015], [87, 0.015, 0.015]])
    assert outcome(improved("t.xlsx")) == (pytest.approx(IMPROVED), "")


def test_a_mortality_tables_first_age_may_be_open():
    assert outcome(write("t.csv", "age,q\n≤ 86,0.2\n87+,0.3\n"))[0] == pytest.approx(paid([0.2, 0.2, 0.3]))
    assert "rows of their own" in refusal(**block(write("t.csv", "age,q\n85,0.1\n≤ 86,0.2\n87,0.3\n")))


@settings(max_examples=40, derandomize=True)
@given(st.integers(1, 150), st.sampled_from(["", " ", "\u00a0"]), st.text("<>=+ 12and", max_size=8))
def test_an_open_end_is_the_nearest_age_that_its_comparison_admits(age, gap, noise):
    ages = range(200)
    assert open_end(f"<{gap}{age}") == (max(x for x in ages if x < age), YOUNGER)
    assert open_end(f"≤{gap}{age}") == (max(x for x in ages if x <= age), YOUNGER)
    assert open_end(f">{gap}{age}") == (min(x for x in ages if x > age), OLDER)
    assert open_end(f"{age}{gap}+") == (min(x for x in ages if x >= age), OLDER)
    assert open_end(str(age)) is None and open_end(f"{noise}?") is None


@pytest.mark.parametrize("age", [15, 65])
def test_the_societys_printed_scale_as_it_is(age):
    path = real("mortality/USA_PensionPlans_MP2014_Male.csv")
    _, _, *rows = csv.reader(Path(path).read_text("utf-8-sig").splitlines())

    def rate(age, year):
        return float(rows[max(age, 20) - 20][min(year, 2032) - 1950])

    deaths = [0.05 * prod(1 - rate(age + n, year) for year in range(2015, 2027 + n)) for n in range(20)]
    mortality = {"rows": [{"age": x, "q": 0.05} for x in range(100)], "base_year": 2014, "improvement": path}
    assert outcome(mortality, age=age, term=20, sex="M") == (pytest.approx(paid(deaths), rel=1e-12), "")


@pytest.mark.parametrize(
    "make",
    [
        lambda: table("Non-smokers"),
        lambda: table("Sterbetafel Nichtraucher", encoding="cp1252"),
        lambda: table(heading="Non-tobacco"),
        lambda: workbook("Rates", [["Non-smokers"], ["For smokers see the other file"], ["Age", "q"], *RATES.items()]),
        lambda: table("Non-smokers (smokers are in a separate file)"),
        lambda: table("Non-smokers, aggregate mortality"),
        lambda: write("t.xml", XTBML.format("2017 Smoker Distinct Table - Nonsmoker")),
    ],
)
def test_a_table_for_nonsmokers_does_not_serve_smokers(make):
    file = make()
    for policy in {"class": "Smoker"}, {"class": "Smk"}, {"Smoker": "Y"}:
        assert "is for nonsmokers" in refusal(**block(file, **policy))
    for policy in {"class": "Non-smoker"}, {"Smoker": "N"}, {"class": "Standard"}, {}:
        assert outcome(file, **policy) == (pytest.approx(AS_PROBABILITIES), "")


def test_a_table_serves_other_lives_when_the_spec_says_so():
    write("p.csv", "product,age,term,benefit,class\nannuity,85,3,1,NS\n")
    mortality = table("Smokers")
    assert 'ignore: ["class"]' in refusal(liabilities=[{"policies": "p.csv", "mortality": mortality}])
    figures = value(liabilities=[{"policies": {"file": "p.csv", "ignore": ["class"]}, "mortality": mortality}])
    assert figures("undiscounted_liability") == pytest.approx(AS_PROBABILITIES)
    for name, policy in ("nonsmoker", {"class": "nonsmoker"}), ("female", {"sex": "F"}):
        assert "any_life: true" in outcome({"tables": {name: table("Male smokers")}}, **policy)[1]
        meant = {"tables": {name: {"file": "t.csv", "any_life": True}}}
        assert outcome(meant, **policy) == (pytest.approx(AS_PROBABILITIES), "")


def test_a_title_speaks_for_all_the_tables_under_it():
    write("t.csv", "Rates for men in 2024\nage,Smoker,Non-smoker\n85,0.2,0.1\n")
    assert "is for male lives" in refusal(**block("t.csv", term=1, sex="F", **{"class": "smoker"}))
    assert outcome("t.csv", term=1, sex="M", **{"class": "smoker"})[0] == pytest.approx(0.8)
    write("t.csv", "Non-smokers\nage,Male,Female\n85,0.2,0.1\n")
    assert "is for nonsmokers" in refusal(**block("t.csv", term=1, sex="F", **{"class": "smoker"}))


@pytest.mark.parametrize("title", ["", "Females"])
def test_a_scale_for_men_does_not_serve_women_in_silence(title):
    scale("Scale for males", lambda _: 0.015)
    rates = table(title, name="q.csv")
    mismatched = improved("s.csv", rates)
    figure, warning = outcome(mismatched, sex="F")
    assert figure == pytest.approx(IMPROVED) and "any_life: true" in warning
    assert outcome(improved({"file": "s.csv", "any_life": True}, rates), sex="F") == (pytest.approx(IMPROVED), "")


@pytest.mark.parametrize(
    "title",
    [
        "Smokers and non-smokers",
        "Smoker status unknown",
        "20% smokers",
        "PubNS-2010",
        "Smoker-aggregate table",
        "All lives including smokers",
        "All lives, incl. non-smokers",
        "All lives (smokers included)",
        "Not split by smoking",
    ],
)
def test_a_title_for_both_names_neither(title):
    assert smoking_in(title) is None


def test_the_first_line_of_a_title_to_name_smokers_or_others_decides():
    assert smoking_in_titles(["2024", "Non-smokers", "Smokers have 150% of these rates"]) == "nonsmoker"
    assert smoking_in_titles(["Smokers and non-smokers", "A fifth are smokers"]) is None


@pytest.mark.parametrize(
    "title",
    [
        "Life table for males, see note 1",
        "Rates for males for use in pricing",
        "Male rates are graduated separately",
        "Males - for females see the other file",
        "Males (see sheet 2 for females)",
        "Males - females are in a separate file",
    ],
)
def test_a_remark_on_another_table_leaves_the_title_its_meaning(title):
    assert "is for male lives" in refusal(**block(table(title), sex="F"))


def test_classes_of_smokers_and_others():
    others = ["N/Smoker", "Tobacco-free", "Smokefree", "Non-smk", "NSmk", "N/S", "Smoker: no", "Non-user of tobacco"]
    assert set(smoking_of_classes(others, "class")) == {"nonsmoker"}
    assert smoking_of_classes(["S", "NS", "Smkr", "Standard"], "class") == ["smoker", "nonsmoker", "smoker", ""]
    assert smoking_of_classes(["Y", "N"], "Tobacco-free") == ["nonsmoker", "smoker"]
    assert smoking_of_classes(["Y", "N"], "Smoker Y/N") == ["smoker", "nonsmoker"]


def test_a_bare_s_may_be_a_smoker_or_standard():
    policy = {"class": "S"}
    assert "may stand for smoker" in outcome(table("Non-smokers"), **policy)[1]
    assert outcome({"file": "t.csv", "any_life": True}, **policy) == (pytest.approx(AS_PROBABILITIES), "")
    tables = {"S": [{"age": 85, "q": 0.4}], "P": "t.csv"}
    assert outcome({"tables": tables}, term=1, **policy) == (pytest.approx(0.6), "")


def both_sexes():
    return write("q.csv", "age,Female,Male\n85,0.1,0.1\n86,0.2,0.2\n87,0.3,0.3\n")


FLAT_SCALE = "age,{}\n85+,0.015\n"


@pytest.mark.parametrize(
    "make",
    [
        lambda: scale("Males", lambda _: 0.015),
        lambda: write("improvement_male.csv", FLAT_SCALE.format("rate")),
    ],
)
def test_one_scale_for_men_warns_only_of_women(make):
    file = make()
    mortality = improved(file, both_sexes())
    assert outcome(mortality, sex="M") == (pytest.approx(IMPROVED), "")
    assert "serves the other sex" in outcome(mortality, sex="M", spouse_share=0.5, spouse_age=85)[1]
    assert not outcome(mortality, sex="M", spouse_share=0.5, spouse_age=85, spouse_sex="M")[1]
    for improvement in file, {"male": file, "female": file}:
        figure, warning = outcome(improved(improvement, "q.csv"), sex="F")
        assert figure == pytest.approx(IMPROVED) and "any_life: true" in warning
    meant = {"file": file, "any_life": True}
    for improvement in meant, {"male": file, "female": meant}:
        assert outcome(improved(improvement, "q.csv"), sex="F") == (pytest.approx(IMPROVED), "")


def test_a_scale_headed_or_listed_for_men_is_refused_only_for_women():
    file = write("s.csv", FLAT_SCALE.format("male"))
    meant = {"file": file, "any_life": True}
    for improvement, cured in (file, meant), ({"male": file}, {"male": meant}):
        assert outcome(improved(improvement, both_sexes()), sex="M") == (pytest.approx(IMPROVED), "")
        assert "any_life: true" in refusal(**block(improved(improvement, "q.csv"), sex="F"))
        assert outcome(improved(cured, "q.csv"), sex="F") == (pytest.approx(IMPROVED), "")


def test_a_unisex_table_takes_a_scale_for_each_sex_when_listed_under_both():
    mortality = improved({"male": [{"age": "85+", "rate": 0.03}], "female": [{"age": "85+", "rate": 0.015}]})
    assert "List the mortality by sex" in refusal(**block(mortality, sex="F"))
    mortality["tables"] = dict.fromkeys(["male", "female"], mortality.pop("file"))
    assert outcome(mortality, sex="F") == (pytest.approx(IMPROVED), "")


@pytest.mark.parametrize(
    ("make", "policy"),
    [
        (lambda: table(name="nonsmokers.csv"), {"class": "Smoker"}),
        (lambda: workbook("Nonsmoker", [["Age", "q"], *RATES.items()]), {"class": "Smoker"}),
        (lambda: write("male.csv", "age,Smoker,Non-smoker\n85,0.1,0.05\n"), {"class": "Smoker", "sex": "F"}),
    ],
)
def test_a_name_alone_only_warns_of_other_lives(make, policy):
    file = make()
    figure, warning = outcome(file, term=1, **policy)
    assert figure == pytest.approx(0.9) and "any_life: true" in warning
    assert outcome({"file": file, "any_life": True}, term=1, **policy) == (pytest.approx(0.9), "")


@pytest.mark.parametrize("name", ["hazard.csv", "deaths.csv"])
def test_a_name_alone_only_warns_of_another_quantity(name):
    mortality = {"file": write(name, "age,rate\n85,100\n"), "units": "per_mille"}
    figure, warning = outcome(mortality, term=1)
    assert figure == pytest.approx(0.9) and "holds: probabilities" in warning
    assert outcome(mortality | {"holds": "probabilities"}, term=1) == (pytest.approx(0.9), "")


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
