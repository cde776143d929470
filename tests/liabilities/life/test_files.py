import pytest

from tests.liabilities.life.test_life import TABLE, flows, life
from tests.support import real, refusal, value, write

TERM = {"product": "term", "age": 60, "term": 2, "benefit": 100}
XML = """<?xml version="1.0"?>{}<XTbML><ContentClassification><ContentType>{}</ContentType></ContentClassification>
<Table><Values><Axis t="60"><Axis><Y t="1">0.01</Y></Axis></Axis><Axis t="65"><Axis><Y
t="1">0.02</Y></Axis></Axis></Values></Table>
<Table><Values><Axis><Y t="60">0.1</Y><Y t="61">{}</Y><Y t="62">0.3</Y></Axis></Values></Table></XTbML>"""


def from_file(name, **options):
    return {"rows": None, "file": name} | options


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Age;qx\n61;0,03\n60;0,02\n", {}),
        ("x,lx\n60,10000\n61,9800\n62,9506\n", {}),
        ("age,q\n60,2%\n61,3%\n", {}),
        ("age,1000 qx\n60,20\n61,30\n", {"units": "per_mille"}),
        ("age,Male,Female\n60,0.5,0.02\n61,0.5,0.03\n", {}),
    ],
)
def test_any_table_of_age_and_q(content, options):
    policy = TERM | ({"sex": "F"} if "Male" in content else {})
    assert flows([policy], from_file(write("m.csv", content), **options)) == pytest.approx({0: 0, 1: 2, 2: 2.94})


def test_a_table_for_each_sex_and_class():
    tables = {"male smoker": [{"age": 60, "q": 0.5}], "male": [{"age": 60, "q": 0.1}], "female": TABLE}
    rows = [
        TERM | {"term": 1, "sex": sex, "class": kind}
        for sex, kind in [("M", "smoker"), ("M", "other"), ("F", "smoker")]
    ]
    assert flows(rows, {"rows": None, "tables": tables})[1] == pytest.approx(62)
    assert '"X" has no table' in refusal(liabilities=life([TERM | {"sex": "X"}], {"rows": None, "tables": tables}))


def test_select_rates_then_ultimate_ones():
    write("t.xml", XML.format("", "Insured Lives Mortality", 0.2))
    assert flows([TERM], from_file("t.xml")) == pytest.approx({0: 0, 1: 1, 2: 19.8})
    assert flows([TERM], from_file("t.xml", rates="ultimate")) == pytest.approx({0: 0, 1: 10, 2: 18})
    assert "select_ages: nearest" in refusal(liabilities=life([TERM | {"age": 61}], from_file("t.xml")))
    assert flows([TERM | {"age": 61}], from_file("t.xml", select_ages="nearest")) == pytest.approx(
        {0: 0, 1: 1, 2: 29.7}
    )


def test_a_policy_may_outlive_a_table_only_if_it_is_closed():
    write("m.csv", "age,q\n60,0.5\n")
    whole_life = [{"product": "whole life", "age": 60, "benefit": 100}]
    message = refusal(liabilities=life(whole_life, from_file("m.csv")))
    assert "row 1" in message and "ends at age 60" in message and "close_table: true" in message
    assert flows(whole_life, from_file("m.csv", close_table=True)) == {0: 0, 1: 50, 2: 50}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("age,q\n60,0.1\n61,1.2\n", 'line 3, column "q": "1.2" is not a probability'),
        ("age,q\n60,0.1\n62,0.2\n", "missing"),
        ("age,q\n60,0.1\n60,0.2\n", "repeated"),
        ("age,q (%)\n60,0.1\n61,0.2\n", "units: percent"),
        (XML.format("", "Mortality", 1.5), "age 61"),
        (XML.format("", "Projection Scale", 0.2), "not of mortality"),
        (XML.format('<!DOCTYPE x [<!ENTITY q SYSTEM "other.txt">]>', "Mortality", "&q;"), "entities"),
        (XML[:150], "damaged"),
    ],
)
def test_a_bad_table_is_named(content, expected):
    assert expected in refusal(liabilities=life([TERM], from_file(write("m", content))))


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


@pytest.mark.parametrize(("table", "age", "rates"), [("t17", 65, [0.01145]), ("t428", 40, [0.00048, 0.00066])])
def test_the_society_of_actuaries_formats_agree(table, age, rates):
    policy = [{"product": "whole life", "age": age, "benefit": 1}]
    xml, csv = (flows(policy, from_file(real(f"mortality/{table}.{kind}"))) for kind in ("xml", "csv"))
    assert xml == csv and sum(xml.values()) == pytest.approx(1)
    assert [xml[1], xml[2] / (1 - xml[1])][: len(rates)] == pytest.approx(rates)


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


def test_a_table_by_sex_and_one_by_class_that_both_fit_are_refused():
    tables = {"rows": None, "tables": {"male": TABLE, "smoker": TABLE}}
    assert '"male" and "smoker"' in refusal(liabilities=life([TERM | {"sex": "M", "class": "smoker"}], tables))
    assert flows([TERM | {"sex": "M"}]) == flows([TERM])


def test_other_life_table_functions_are_not_taken_for_q():
    assert "no column gives the q" in refusal(
        liabilities=life([TERM], from_file(write("m.csv", "age,px\n60,0.98\n61,0.97\n")))
    )
    both = write("m.csv", "age,px female,qx female\n60,0.98,0.02\n61,0.97,0.03\n")
    assert flows([TERM], from_file(both)) == pytest.approx({0: 0, 1: 2, 2: 2.94})


def test_a_table_for_men_alone_is_not_used_for_women():
    men = from_file(write("m.csv", "age,Male,comment\n60,0.02,smoothed\n61,0.03,raw\n"))
    assert flows([TERM], men) == flows([TERM | {"sex": "M"}], men) == pytest.approx({0: 0, 1: 2, 2: 2.94})
    assert '"F" has no table' in refusal(liabilities=life([TERM | {"sex": "F"}], men))
