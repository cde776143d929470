import pytest

from tests.liabilities.life.tables import (
    AS_PROBABILITIES,
    FLAT_SCALE,
    IMPROVED,
    RATES,
    XTBML,
    block,
    improved,
    outcome,
    scale,
    table,
    workbook,
)
from tests.support import refusal, value, write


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


def test_a_bare_s_may_be_a_smoker_or_standard():
    policy = {"class": "S"}
    assert "may stand for smoker" in outcome(table("Non-smokers"), **policy)[1]
    assert outcome({"file": "t.csv", "any_life": True}, **policy) == (pytest.approx(AS_PROBABILITIES), "")
    tables = {"S": [{"age": 85, "q": 0.4}], "P": "t.csv"}
    assert outcome({"tables": tables}, term=1, **policy) == (pytest.approx(0.6), "")


def both_sexes():
    return write("q.csv", "age,Female,Male\n85,0.1,0.1\n86,0.2,0.2\n87,0.3,0.3\n")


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
