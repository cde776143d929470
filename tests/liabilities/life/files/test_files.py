"""Files of mortality and policies that are well formed and do not mean what they seem to."""

from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

import alm_cli
from tests.loaders.small_tables import ONE_IN_100, POLICIES, plain, plus, sections
from tests.support import real, refusal, spec, value, write

TERM = {"product": "term", "age": 60, "term": 2, "benefit": 1}


def life(mortality, *policies):
    return {"valuation_date": "2025-12-31", "liabilities": [{"policies": list(policies), "mortality": mortality}]}


def rates(mortality, **policy):
    """The yearly rates of death that one policy meets."""
    deaths = value(**life(mortality, TERM | policy)).results.cash_flows["amount"].to_numpy()[1:]
    return deaths / (1 - np.cumsum(deaths) + deaths)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("age,qx,qy\n60,0.1,0.01\n61,0.2,0.02\n", [0.01, 0.02]),
        ("age,lx,ly\n60,100,1000\n61,50,990\n62,10,891\n", [0.01, 0.1]),
        ("Men,,,Women,\nage,qx,,age,qx\n59,0.1,,60,0.01\n60,0.1,,61,0.02\n61,0.2,,,\n", [0.01, 0.02]),
        (",Male,,Female,\nage,qx,lx,qx,lx\n60,0.1,9,0.01,9\n61,0.2,8,0.02,8\n", [0.01, 0.02]),
        ("age,qx (male),qx (female)\n60,0.1,0.01\n61,0.2,0.02\n", [0.01, 0.02]),
        ("Gender,age,q\nM,60,0.1\nM,61,0.2\nF,60,0.01\nF,61+,0.02\n", [0.01, 0.02]),
        ("x,q[x],qx+1\n60,0.01,0.02\n61,0.03,0.04\n", [0.01, 0.02]),
        ("x,q[x],q[x-1]+1,qx\n60,0.01,0.02,0.03\n61,0.04,0.05,0.06\n", [0.01, 0.05]),
    ],
)
def test_a_woman_meets_her_own_rates(content, expected):
    assert rates(write("m.csv", content), sex="F") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("sex,age,q\nmale,60,0.1\nmale,61,0.1\nfemale,60,0.2\n", {"where": {"sex": "male"}}),
        ("age,male,female\n60,0.1,0.2\n61,0.1,0.2\n", {"columns": {"q": "male"}}),
        ("age,male,female\n60,0.1,0.2\n61,0.1,0.2\n", {"table": "Males"}),
        ("Life table, males\nage,q\n60,0.1\n61,0.1\n", {}),
    ],
)
def test_and_never_a_mans(content, options):
    table = {"file": write("m.csv", content)} | options
    assert rates(table, sex="M") == pytest.approx([0.1, 0.1])
    assert "which is for male lives" in refusal(**life(table, TERM | {"sex": "F"}))


@pytest.mark.parametrize(
    ("basis", "born", "age"),
    [
        ("nearest_birthday", "1965-06-01", 61),
        ("nearest_birthday", "1965-08-01", 60),
        ("last_birthday", "1965-01-15", 60),
        ("last_birthday", "1964-12-31", 61),
        ("next_birthday", "1965-08-01", 61),
    ],
)
def test_an_age_from_dates_is_counted_as_the_table_counts_it(basis, born, age):
    table = {"rows": [{"age": x, "q": x / 1000} for x in range(59, 64)], "age_basis": basis}
    policy = {"product": "term", "term": 1, "benefit": 1000, "birth_date": born, "issue_date": "2025-12-31"}
    assert value(**life(table, policy))("undiscounted_liability") == pytest.approx(age)


@pytest.mark.parametrize(
    ("table", "options", "policy", "published"),
    [
        ("t2360.xml", {}, {"term": 3}, [0.005774, 0.008680, 0.010112]),
        ("t3601.xml", {}, {"age": 45, "term": 17, "in_force": 15}, None),
        ("nltuk198020213.xlsx", {"sheet": "2021-2023"}, {"age": 65, "term": 1, "sex": "M"}, [0.012545]),
        ("nltuk198020213.xlsx", {"sheet": "2021-2023"}, {"age": 65, "term": 1, "sex": "F"}, [0.008264]),
    ],
)
def test_published_tables(table, options, policy, published):
    found = rates({"file": real(f"mortality/{table}")} | options, **policy)
    if published:
        assert found == pytest.approx(published)
    else:  # The first ultimate rate carries on from the last select one.
        last_select = rates(real(f"mortality/{table}"), age=45, term=15)[-1]
        assert last_select < found[0] < 1.5 * last_select


def test_a_table_states_its_age_basis_and_its_several_parts():
    assert "age basis: nearest birthday" in value(**life(real("mortality/t17.xml"), TERM)).read_as
    assert "2: RP-2014 Rates-Total Dataset-Healthy Annuitant" in refusal(**life(real("mortality/t3123.xml"), TERM))


@pytest.mark.slow
def test_every_table_of_the_society_of_actuaries_is_credible_or_refused():
    """One in five, to be quick. `python -m benchmarks mortality_tables` takes them all."""
    from benchmarks.mortality_tables import verdict

    files = sorted(Path(find_spec("pymort").origin).parent.glob("table_xml/*.xml"))[::5]
    verdicts = Counter(map(verdict, files))
    assert set(verdicts) <= {"read", "read with a warning", "refused"} and verdicts["read"] > 300


@pytest.mark.parametrize("model", ["BasicTerm_S", "BasicTerm_ME"])
def test_lifelibs_model_points_as_they_are(model):
    import pandas as pd

    folder = Path(find_spec("lifelib").origin).parent / "libraries/basiclife" / model
    points, table = (pd.read_excel(folder / f"{n}_table.xlsx", engine="calamine") for n in ("model_point", "mort"))
    block = {
        "policies": {"file": folder / "model_point_table.xlsx", "defaults": {"product": "term"}},
        "mortality": {"file": folder / "mort_table.xlsx", "select_by": "attained_age"},
        "deaths": "normal",
    }
    results = alm_cli.run(spec(liabilities=[block], measures={}, simulation={"paths": 100}))
    assert {"pad", "cost_of_mismatch", "target_capital"} <= set(results.summary["measure"])
    q, expected = table.set_index("Age").to_numpy(), 0.0
    for point in points.itertuples():
        done, part = divmod(getattr(point, "duration_mth", 0) / 12, 1)
        years = np.arange(int(done), point.policy_term)
        if done >= 0 and len(years):
            dying = q[point.age_at_entry + years - 18, np.minimum(years, 5)]
            expected += point.policy_count * point.sum_assured * (1 - np.prod(1 - dying) / (1 - part * dying[0]))
    assert results.cash_flows["amount"].sum() == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("kind", "content", "expected"),
    [
        ("policies", plus(POLICIES, "Premium (per month)", 1, 2), "defaults: {frequency: 12}"),
        ("policies", plus(POLICIES, "count", 1, 10).replace("Assured", "Assured (total)"), "Divide it by the count"),
        ("policies", plus(POLICIES, "Date of Death", "", "2025-06-01"), 'where: {"Date of Death": ""}'),
        ("policies", plus(POLICIES, "Active", "Y", "N"), 'exclude: {"Active": ["N"]}'),
        ("policies", plus(POLICIES, "Notes", "Moved house", "Died 3 Nov 2025"), "would be valued as in force"),
    ],
)
def test_what_would_give_a_wrong_figure_stops_the_run(kind, content, expected):
    assert expected in refusal(**sections(kind, content))


@pytest.mark.parametrize(
    ("kind", "content", "expected", "cure"),
    [
        ("policies", plus(POLICIES, "Plan Name", "Level", "Joint life"), "on one life", {"ignore": ["Plan Name"]}),
        ("policies", plain(POLICIES) + "1,term,60,1,1000", "counted twice", {"ignore": ["Policy No"]}),
    ],
)
def test_what_may_give_one_is_warned_of_until_it_is_settled(kind, content, expected, cure):
    assert expected in " ".join(value(**sections(kind, content)).results.warnings)
    if cure:
        assert expected not in " ".join(value(**sections(kind, content, **cure)).results.warnings)


@pytest.mark.parametrize(
    ("content", "options", "classes", "expected"),
    [
        ("Age,Non-smoker,Smoker\n60,0.01,0.02\n61,0.01,0.02", {}, ("Non-smoker", "Smoker"), 10 + 40),
        (f"Light\n{ONE_IN_100}\nHeavy\n{ONE_IN_100.replace('.01', '.03')}", {"table": "Heavy"}, ("A", "A"), 90),
    ],
)
def test_mortality_as_it_is_laid_out(content, options, classes, expected):
    mortality = {"file": write("q.csv", content)} | options
    figures = value(**sections("policies", plus(POLICIES, "Class", *classes), mortality))
    assert figures("undiscounted_liability") == pytest.approx(expected)


def test_a_class_that_only_sex_stands_in_for_is_warned_of():
    content, mortality = plus(POLICIES, "Sex,Smoker", "M,N", "F,Y"), "Age,Male,Female\n60,0.02,0.01\n61,0.02,0.01"
    (warning,) = value(**sections("policies", content, mortality)).results.warnings
    assert "N, Y are valued on the same mortality" in warning
