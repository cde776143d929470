import pytest

from tests.liabilities.life.books import TABLE, TERM, flows, from_file, life
from tests.liabilities.life.pensions import COUPLE, life_sections
from tests.liabilities.life.tables import block
from tests.support import refusal, value, write


def test_dates_give_the_time_in_force_and_the_age():
    common = {"product": "term", "term": 5, "benefit": 100, "premium": 1, "frequency": 12}
    dated = flows([common | {"issue_date": "2024-05-31", "birth_date": "1963-05-31"}])
    assert dated == pytest.approx(flows([common | {"in_force_months": 19, "age": 61}]))


def test_a_policy_may_outlive_a_table_only_if_it_is_closed():
    write("m.csv", "age,q\n60,0.5\n")
    whole_life = [{"product": "whole life", "age": 60, "benefit": 100}]
    message = refusal(liabilities=life(whole_life, from_file("m.csv")))
    assert "row 1" in message and "ends at age 60" in message and "close_table: true" in message
    assert flows(whole_life, from_file("m.csv", close_table=True)) == {0: 0, 1: 50, 2: 50}


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("term,50,0,5,1,100,1,1", "outside the mortality table"),
        ("term,75,6,9,1,100,1,1", "outside the mortality table"),
        ("trem,60,0,5,1,100,1,1", 'Did you mean "term"'),
        ("term,60,0,,1,100,1,1", "needs a term"),
        ("term,60,6,5,1,100,1,1", "has ended"),
        ("term,60,,5,1,100,1,1", "time in force is blank"),
        ("term,60,0,5.5,1,100,1,1", "whole number of payment periods"),
        ("term,60,0,5,-1,100,1,1", "negative"),
        ("term,60,0,5,1,,1,1", "no benefit"),
        ("term,60,0,5,1,100,5,1", "payments a year"),
        ("term,60,0,5,1,100,1,0.5", "deaths: normal"),
        ("annuity,60,0,5,9,100,1,1", "single_premium"),
        ("whole life,60,0,5,1,100,1,1", "has no term"),
        ("increasing term,60,0,5,1,100,1,1", "benefit_growth"),
    ],
)
def test_a_bad_policy_is_named_by_its_row(row, expected):
    write("p.csv", f"product,age,in force,term,premium,benefit,frequency,count\nterm,60,0,5,1,100,1,1\n{row}\n")
    message = refusal(liabilities=life("p.csv"), measures=["pad"])
    assert expected in message and "p.csv, line 3" in message


def test_a_policy_file_in_its_owners_words():
    write(
        "p.csv",
        "Policy No;Product;Issue Age;Term (months);Annual Premium;Sum "
        "Assured;Frequency;Lapse\n7;Term;60;24;12,5;100;Monthly;3\n",
    )
    clean = TERM | {"premium": 12.5 / 12, "frequency": 12}
    assert flows("p.csv") == pytest.approx(flows([clean]))
    assert 'them: "Lapse".' in value(liabilities=life("p.csv")).results.warnings[0]
    assert "annual_premium" in refusal(
        liabilities=life(write("p.csv", "product,age,term,benefit,premium p.a.\nterm,60,2,9,1\n"))
    )


def policies(content, **options):
    return {"file": write("p.csv", content)} | options


def test_a_unit_that_one_heading_names_is_not_applied_to_another():
    content = "product,age,term,Sum assured (000s),premium\nterm,60,1,100,500\n"
    assert "units: {benefit: thousands}" in refusal(liabilities=life(policies(content)))
    assert "{premium: ones, benefit: thousands}" in refusal(liabilities=life(policies(content, units="thousands")))
    assert flows(policies(content, units={"benefit": "thousands"})) == pytest.approx({0: -500, 1: 2000})


@pytest.mark.parametrize("heading", ["Age (attained)", "Age (current)", "Age at valuation date", "Age now"])
def test_an_age_today_is_not_taken_for_the_age_at_issue(heading):
    found = flows(policies(f"product,{heading},in_force,term,benefit\nterm,61,1,2,100\n"))
    assert found[1] == pytest.approx(100 * TABLE[1]["q"])


def test_words_in_brackets_that_change_a_columns_meaning_are_heeded():
    assert "needs a term" in refusal(liabilities=life(policies("product,age,Term (remaining),benefit\nterm,60,2,1\n")))
    single = flows(policies("product,age,term,benefit,Premium (single)\nterm,60,2,100,7\n"))
    assert single == pytest.approx({0: -7, 1: 2, 2: 2.94})


@pytest.mark.parametrize(
    ("heading", "cell", "warned"),
    [
        ("Maturity date", "2030-01-31", 1),
        ("Commenced", "3 May 2020", 1),
        ("Payable", "Monthly", 1),
        ("Status", "Paid up", 1),
        ("Status", "In force", 0),
        ("Agent", "North", 0),
        ("Policy no", "12-34-56", 0),
    ],
)
def test_an_unused_column_that_could_change_the_value_is_warned_of(heading, cell, warned):
    content = f"product,age,term,benefit,{heading}\nterm,60,2,100,{cell}\n"
    assert [heading in warning for warning in value(liabilities=life(policies(content))).results.warnings] == [
        True
    ] * warned


@pytest.mark.usefixtures("table_by_sex")
def test_a_scheme_s_own_headings():
    text = "Member No;Type;Gender;DOB;Start Date;Current Annual Pension;Escalation;"
    text += "Spouse's Pension (%);Spouse DOB;Guarantee Period\n"
    text += "7;Pensioner;M;31.12.1950;31.12.2015;1.200,00;3%;50;31.12.1954;13\n"
    row = COUPLE | {
        "age": 65,
        "in_force": 10,
        "benefit": 1200 / 1.03**10,
        "benefit_growth": 0.03,
        "guarantee": 13,
        "spouse_age": 71,
    }
    ours, plain = (value(**life_sections(rows), valuation_date="2025-12-31") for rows in (write("p.csv", text), [row]))
    assert ours("central_estimate", "risk_free") == pytest.approx(plain("central_estimate", "risk_free"))
    assert not ours.results.warnings and "Say whether it is today's amount" in plain.results.warnings[0]


@pytest.mark.usefixtures("table_by_sex")
@pytest.mark.parametrize(
    ("row", "keys", "words"),
    [
        ({"spouse_age": None}, {}, "no spouse_age"),
        ({"spouse_share": 50}, {}, "not a share from 0 to 1"),
        ({"spouse_age": 5}, {}, "spouse is outside the mortality table"),
        ({"indexation": "RPI", "indexation_cap": 0.01, "indexation_floor": 0.02}, {}, "below this policy's floor"),
        ({"indexation": "LPI 5"}, {}, "not inflation, none or a rate"),
        ({"indexation_cap": 0.05}, {}, "which this policy lacks"),
        ({"current_benefit": 120}, {}, "beside a benefit"),
        ({}, {"mortality": {"file": "q.csv", "improvement": [{"age": 70, "rate": 0.01}]}}, "it covers 70 to 70"),
        ({}, {"mortality": {"file": "q.csv", "improvement": [{"age": 70, "2020": 0.01}]}}, "base_year"),
        ({}, {"lapses": [0.1, 5]}, "lapses[1]: found 5"),
        ({}, {"lapses": [{"year": 1, "rate": 0.1}, {"year": 2, "rate": 5}]}, "not from 0 to 1"),
        ({"indexation": "RPI"}, {"indexation": "inflation"}, "count twice"),
    ],
)
def test_bad_input_is_named(row, keys, words):
    assert words in refusal(**life_sections([COUPLE | row], **keys), inflation=0.02)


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
