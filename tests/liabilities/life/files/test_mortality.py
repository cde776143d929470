import pytest

from tests.liabilities.life.books import TABLE, TERM, flows, from_file, life
from tests.support import real, refusal, write

XML = """<?xml version="1.0"?>{}<XTbML><ContentClassification><ContentType>{}</ContentType></ContentClassification>
<Table><Values><Axis t="60"><Axis><Y t="1">0.01</Y></Axis></Axis><Axis t="65"><Axis><Y
t="1">0.02</Y></Axis></Axis></Values></Table>
<Table><Values><Axis><Y t="60">0.1</Y><Y t="61">{}</Y><Y t="62">0.3</Y></Axis></Values></Table></XTbML>"""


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


@pytest.mark.parametrize(("table", "age", "rates"), [("t17", 65, [0.01145]), ("t428", 40, [0.00048, 0.00066])])
def test_the_society_of_actuaries_formats_agree(table, age, rates):
    policy = [{"product": "whole life", "age": age, "benefit": 1}]
    xml, csv = (flows(policy, from_file(real(f"mortality/{table}.{kind}"))) for kind in ("xml", "csv"))
    assert xml == csv and sum(xml.values()) == pytest.approx(1)
    assert [xml[1], xml[2] / (1 - xml[1])][: len(rates)] == pytest.approx(rates)


def test_other_life_table_functions_are_not_taken_for_q():
    assert "no column gives the q" in refusal(
        liabilities=life([TERM], from_file(write("m.csv", "age,px\n60,0.98\n61,0.97\n")))
    )
    both = write("m.csv", "age,px female,qx female\n60,0.98,0.02\n61,0.97,0.03\n")
    assert flows([TERM], from_file(both)) == pytest.approx({0: 0, 1: 2, 2: 2.94})
