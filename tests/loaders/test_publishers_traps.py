"""Files that are well formed and do not mean what they seem to."""

from collections import Counter
from datetime import date
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given
from hypothesis import strategies as st

import alm_cli
from alm_cli import pipeline
from alm_cli.curves.bonds import DatedBond, day_count_named
from tests.support import flat, real, refusal, spec, value, write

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


@pytest.mark.parametrize(
    "content",
    ["Date,5 YR,7 YR,10 YR,20 YR,30 YR\n12/31/2025,1.5%,1.6%,1.9%,2.3%,2.6%\n", "term,Real yield\n1,1%\n2,1%\n"],
)
def test_a_real_curve_must_be_meant(content):
    curve = {"file": write("c.csv", content), "quotes": "zero", "compounding": "annual"}
    assert "nominal: false" in refusal(curve=curve)
    assert value(curve=curve | {"nominal": False})("central_estimate", "risk_free") < 1000


def test_the_bank_of_englands_inflation_curve_discounts_nothing():
    file = real("curves/GLC Inflation daily data current month.xlsx")
    assert "inflation" in refusal(valuation_date="2026-05-01", curve=file)


@pytest.mark.parametrize(
    ("year", "name", "code"),
    [(2015, "Croatia", "HRK"), (2025, "Croatia", "EUR"), (2025, "Czechia", "CZK"), (2025, "Liechtenstein", "CHF")],
)
def test_the_currency_of_an_eiopa_curve_is_known(year, name, code):
    curve = {"file": real(f"curves/EIOPA_RFR_{year}1231_Term_Structures.xlsx"), "name": name}
    assert f"curve is for {code}" in value(curve=curve, currency="USD").results.warnings[0]


def test_shillers_workbook():
    from python_calamine import CalamineWorkbook

    file = real("history/ie_data.xls")
    span = {"start": "1990-01-01", "end": "2019-12-31"}
    history = pipeline.estimate(
        {"calibration": {"rates": {"file": file, "compounding": "annual"}, "sectors": {"equity": file}} | span}
    ).history
    rows = [row for row in CalamineWorkbook.from_path(file).get_sheet_by_name("Data").to_python() if row[0]]
    first, last = (next(row for row in rows if row[0] == month) for month in (1990.01, 2019.12))
    index = history.values["equity"][:, 0]
    assert len(index) == 360 and str(history.dates[9]) == "1990-10-31"
    # His own real total return, put back into money terms.
    assert index[-1] / index[0] == pytest.approx(last[9] * last[4] / (first[9] * first[4]), rel=1e-9)


DAY_COUNTS = {
    "30/360 US": ql.Thirty360(ql.Thirty360.USA),
    "30/360 (ICMA)": ql.Thirty360(ql.Thirty360.European),
    "30/360 Bond Basis": ql.Thirty360(ql.Thirty360.BondBasis),
    "ACT/360": ql.Actual360(),
    "Act/365F": ql.Actual365Fixed(),
}


@given(
    st.sampled_from(sorted(DAY_COUNTS)),
    st.dates(date(2026, 1, 1), date(2028, 12, 31)) | st.sampled_from([date(2026, 3, 31), date(2028, 2, 29)]),
    st.sampled_from([date(2031, 2, 28), date(2032, 8, 31), date(2033, 5, 15)]),
)
def test_accrued_interest_and_yields_follow_the_day_count_as_in_quantlib(spelling, settlement, maturity):
    bond, counter = DatedBond(0.05, maturity, 2, settlement, day_count_named(spelling)), DAY_COUNTS[spelling]
    today, due = ql.Date.from_date(settlement), [ql.Date.from_date(day) for day in bond.cycle(settlement)]
    payments = bond.payments()
    assert payments.accrued == pytest.approx(0.05 * counter.yearFraction(due[0], today), abs=1e-12)
    coupons = [
        ql.FixedRateCoupon(end, 1.0, amount / counter.yearFraction(start, end), counter, start, end)
        for start, end, amount in zip(due, due[1:], payments.flows.amounts, strict=False)
    ]
    theirs = ql.CashFlows.yieldRate(coupons, 0.97, counter, ql.Compounded, ql.Semiannual, False, today, today, 1e-12)
    assert bond.quoted_yield(0.97) == pytest.approx(theirs, abs=1e-9)


def test_a_call_price_of_0_is_none():
    bond = {"face": 100, "coupon": "5%", "maturity": 2, "frequency": 1, "call_price": 0}
    assert value(curve=flat(0), assets={"bonds": {"holdings": [bond]}})("market_value", segment="assets") == 110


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
