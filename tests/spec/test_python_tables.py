"""A table from Python gives what the same data gives in a CSV file, and a result folder keeps it."""

import copy
import datetime
import io
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import alm_cli
from alm_cli import pipeline
from tests.support import alm, spec, write

RATES = "age,q\n60,0.01\n61,0.02\n62,0.5\n"
TRIANGLE = "origin,1,2,3\n2023,10,15,17\n2024,11,18,\n2025,12,,\n"
TERM = {"product": "term", "age": 60, "term": 3, "benefit": 100}
FLOWS = {"time": [1.0, 2.5], "amount": [100, 200]}
DATES = ["2026-12-31", "2027-06-30"]


def paying(table):
    return {"liabilities": [{"name": "a", "cash_flows": table}]}


def beside(table, **options):
    return {"file" if isinstance(table, str) else "rows": table} | options


def insuring(policies=(TERM,), mortality="rates.csv", **more):
    write("rates.csv", RATES)
    policies = list(policies) if isinstance(policies, tuple) else policies
    return {"liabilities": [{"name": "a", "policies": policies, "mortality": mortality} | more]}


def reserving(table, **more):
    return {"liabilities": [{"name": "a", "triangle": beside(table, amounts="cumulative")} | more]}


def discounting(table):
    return {"curve": beside(table, quotes="zero", compounding="annual")}


KINDS = {
    "cash flows": ("time,amount\n1,100\n2.5,200\n", paying),
    "dated cash flows": ("date,Motor,Home\n2026-12-31,1,2\n2027-06-30,3,4\n", paying),
    "curve": ("term,rate\n1,0.02\n9,0.03\n", discounting),
    "holdings": (
        "maturity,face,coupon,frequency,name\n2030-06-15,100,4%,2,A\n2028-03-01,50,3%,1,\n",
        lambda table: {"assets": {"bonds": {"holdings": table}}},
    ),
    "policies": ("product,age,term,benefit,count\nterm,60,2,100,3\nendowment,60,2,50,4\n", insuring),
    "mortality": (RATES, lambda table: insuring(mortality=table)),
    "mortality by sex": (RATES, lambda table: insuring((TERM | {"sex": "male"},), {"tables": {"male": table}})),
    "improvement": (
        "age,improvement\n60,0.01\n61,0.02\n62,0.02\n",
        lambda table: insuring(
            (TERM | {"sex": "male"},),
            {"tables": {"male": "rates.csv"}, "improvement": {"male": table, "female": table}},
        ),
    ),
    "lapses": ("year,lapses\n1,0.1\n2,0.05\n", lambda table: insuring(lapses=table)),
    "premiums": (
        "origin,premium\n2023,20\n2024,25\n2025,30\n",
        lambda table: reserving(write("t.csv", TRIANGLE), premiums=table, reserving="cape_cod"),
    ),
    "triangle": (TRIANGLE, reserving),
}
FORMS = {
    "frame": lambda frame: frame,
    "indexed": lambda frame: frame.set_index(frame.columns[0]),
    "index kept as a column": lambda frame: frame.set_index(frame.columns[0], drop=False),
    "two levels": lambda frame: frame.set_index(list(frame.columns[:2])),
    "filtered": lambda frame: frame.set_axis(np.arange(len(frame)) * 3 + 5),
    "nullable": lambda frame: frame.convert_dtypes(),
    "backed by Arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "categorical": lambda frame: frame.astype("category"),
    "objects": lambda frame: frame.astype(object).where(frame.notna(), pd.NA),
    "single precision": lambda frame: frame.astype(dict.fromkeys(frame.select_dtypes(float), "float32")),
    "lists": lambda frame: frame.to_dict("list"),
    "arrays": lambda frame: {label: values.to_numpy() for label, values in frame.items()},
    "several Series": lambda frame: dict(frame.items()),
    "Arrow": lambda frame: pa.table(frame.to_dict("series")),
    "Arrow with an index": lambda frame: pa.Table.from_pandas(frame.set_index(frame.columns[0])),
}


def run(sections, **options):
    return alm_cli.run(spec(valuation_date="2025-12-31", **sections), **options)


def refusal(sections):
    with pytest.raises(alm_cli.InputError) as caught:
        run(sections)
    return str(caught.value)


def assert_same_as_file(sections, table, content):
    from_python = run(sections(table))
    from_file = run(sections(write("f.csv", content)))
    pd.testing.assert_frame_equal(from_python.summary, from_file.summary, check_exact=True)
    assert len(from_python.warnings) == len(from_file.warnings)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", KINDS)
def test_each_form_of_each_table_gives_the_figures_of_its_file(kind, form):
    content, sections = KINDS[kind]
    assert_same_as_file(sections, FORMS[form](pd.read_csv(io.StringIO(content))), content)


def series(content):
    return pd.read_csv(io.StringIO(content), index_col=0).iloc[:, 0]


@pytest.mark.parametrize("kind", ["cash flows", "curve", "mortality", "improvement"])
def test_a_series_needs_no_names(kind):
    content, sections = KINDS[kind]
    named = series(content)
    assert_same_as_file(sections, named, content)
    assert_same_as_file(sections, pd.Series(named.to_numpy(), named.index.to_numpy(float)), content)


def test_a_series_of_lapses_is_a_list_unless_its_index_is_named():
    content, sections = KINDS["lapses"]
    assert_same_as_file(sections, series(content), content)
    assert_same_as_file(sections, pd.Series([0.1, 0.05]), content)


@pytest.mark.parametrize(
    "index",
    [
        pd.to_datetime(DATES),
        pd.to_datetime(DATES).tz_localize("Asia/Tokyo"),
        pd.to_datetime([f"{day} 23:30" for day in DATES]).tz_localize("America/Chicago"),
        pd.PeriodIndex(DATES, freq="D"),
        pd.Index(map(datetime.date.fromisoformat, DATES)),
        pd.Index(DATES),
    ],
)
def test_an_unnamed_index_of_dates(index):
    content = f"date,amount\n{DATES[0]},1\n{DATES[1]},2\n"
    assert_same_as_file(paying, pd.DataFrame({"amount": [1, 2]}, index), content)


@pytest.mark.parametrize("frequency", "YQM")
def test_an_unnamed_index_of_periods(frequency):
    periods = pd.period_range("2026", periods=2, freq=frequency)
    content = f"period,amount\n{periods[0]},1\n{periods[1]},2\n"
    assert_same_as_file(lambda t: paying(beside(t, payment_timing="middle")), pd.Series([1, 2], periods), content)


SQUARE = pd.DataFrame([[10, 15, 17], [11, 18, None], [12, None, None]], [2023, 2024, 2025], [1, 2, 3])


@pytest.mark.parametrize(
    "table",
    [
        SQUARE.rename_axis("origin"),
        SQUARE.set_axis(pd.period_range("2023", periods=3, freq="Y")),
        SQUARE.rename_axis(index="origin", columns="development").stack().dropna(),
    ],
)
def test_a_triangle_with_its_origins_as_the_index(table):
    assert_same_as_file(reserving, table, TRIANGLE)


def calibrated(history):
    return pipeline.estimate({"calibration": {"cash_rate": 0, "sectors": {"shares": history}}})


def test_a_history():
    levels = np.exp(np.random.default_rng(0).normal(0, 0.04, 120).cumsum())
    history = pd.Series(levels, pd.date_range("2010-01-31", periods=120, freq="ME"))
    history.rename("value").rename_axis("date").to_csv("h.csv")
    assert calibrated(history).keys == calibrated("h.csv").keys
    with pytest.raises(alm_cli.InputError, match=r'rename_axis\("date"\)'):
        calibrated(pd.DataFrame({"level": levels, "volume": levels}))


@pytest.mark.parametrize(
    ("sections", "name"),
    [
        (paying(pd.Series([100, 200])), "time"),
        (paying(pd.DataFrame({"amount": [100, 200, 300]})[1:]), "time"),
        (paying(pd.DataFrame({"amount": [100, 5, 300], "line": "x"}).query("amount > 9")), "time"),
        (paying(pa.Table.from_pandas(pd.DataFrame({"amount": [100, 200]}, [3, 7]))), "time"),
        (paying(pd.DataFrame({"amount": [100, 5, 300]}).query("amount > 9")["amount"]), "time"),
        (discounting(pd.Series([0.02, 0.03], [1, 9], name="rate")), "term"),
        (reserving(SQUARE), "origin"),
    ],
)
def test_whole_numbers_that_may_only_count_the_rows_are_never_taken_as_time(sections, name):
    assert f'.rename_axis("{name}")' in refusal(sections)


@pytest.mark.parametrize("series", [pd.Series({1: 100, 2: 200}), pd.Series([100, 200], [0, 5]), pd.Series([7], [3])])
def test_a_series_that_was_made_by_hand_has_its_times_in_its_index(series):
    assert_same_as_file(paying, series, series.rename_axis("time").rename("amount").to_csv())


def test_a_column_of_times_comes_before_an_unnamed_index():
    assert_same_as_file(paying, pd.DataFrame(FLOWS, pd.to_datetime(DATES)), KINDS["cash flows"][0])


def test_a_column_may_mix_numbers_with_text():
    table = {"term": ["6M", 9], "rate": ["2%", Decimal("0.03")], "id": [10**30, 1j]}
    assert_same_as_file(discounting, table, "term,rate\n6M,2%\n9,3%\n")


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ({"time": [1, 2], "amount": [5]}, '"time" has 2 values, "amount" has 1 value'),
        ({"time": [1, 2], "amount": 5}, '"amount" is not a list'),
        (FLOWS | {"units": "thousands"}, "put the columns under  rows"),
        ({"time": pd.Series([1, 2]), "amount": pd.Series([1, 2], [1, 0])}, "different indexes"),
        ({"time": [1, 2], "amount": [5, None]}, 'row 2, column "amount": the amount is blank'),
        ({"time": [1, 2], "amount": pd.array([5, pd.NA])}, 'row 2, column "amount": the amount is blank'),
        ({"time": [1, 2], "amount": [5, np.inf]}, 'row 2, column "amount": "infinity" is not a number'),
        ({"time": [1, 2], "amount": [5, True]}, '"True" is not a number'),
        ({"time": [1, 2], "amount": ["5", "\ud800"]}, 'column "amount": some text is not valid Unicode'),
        (pd.Series([1, 2], pd.to_datetime([DATES[0], None])), 'row 2, column "date": the cell is blank'),
        ({"time": pd.to_timedelta([1, 2], "D"), "amount": [1, 2]}, "a value of type duration"),
        (pd.Series([1, 2], pd.period_range("2027Q1", periods=2, freq="Q-MAR")), "to_timestamp"),
        (pd.DataFrame([[1, 2, 3]], columns=["time", "amount", "amount"]), 'are called "amount". Rename or drop one'),
        (pd.DataFrame(FLOWS, pd.Index([7, 8], name="time")), 'are called "time"'),
        (pd.DataFrame({("a", "time"): [1], ("a", "amount"): [1]}), "a label of several levels"),
        (pd.DataFrame(FLOWS)[:0], "the table has no rows"),
        ({"file": "f.csv", "ignor": ["a"], "blcks": ["b"]}, 'Did you mean "ignore"?'),
        ({"rows": "f.csv"}, "it must be a list"),
        (pd.Series([1], pd.PeriodIndex(["2026"], freq="Y")), "with the table under  rows:"),
    ],
)
def test_a_fault_is_named_with_its_place(table, expected):
    message = refusal(paying(table))
    assert "the spec, liabilities[0].cash_flows" in message
    assert expected in message


def test_an_unused_column_is_warned_of_unless_another_block_reads_it():
    frame = pd.DataFrame(FLOWS | {"weight": [1, 2]})
    (warning,) = run(paying(frame)).warnings
    assert '"weight"' in warning
    blocks = [{"cash_flows": frame}, {"cash_flows": {"rows": frame, "columns": {"amount": "weight"}}}]
    assert not run({"liabilities": blocks}).warnings


def test_an_overlay_replaces_the_table_and_may_give_options_alone():
    content, sections = KINDS["curve"]
    runs = {
        "series": {"curve": {"rows": series(content) + 0.01}},
        "columns": {"curve": {"rows": {"tenor": [1, 9], "rate": [0.03, 0.04]}}},
        "options": {"curve": {"ignore": ["x"], "header": ["term", "rate"]}},
        "flows": paying(FLOWS),
    }
    figures = run(sections({"term": [1, 9], "rate": [0.02, 0.03]}) | {"runs": runs}).summary
    values = figures.query("method == 'risk_free' and segment == 'total'").set_index("run")["value"]
    assert values["series"] == pytest.approx(values["columns"])
    assert values["series"] < values["base"] == values["options"] != values["flows"]


def test_a_result_folder_keeps_the_tables():
    def sections(amount):
        flows = pd.Series([amount, 200], pd.to_datetime(DATES))
        blocks = [
            {"cash_flows": flows},
            *insuring({"product": ["term"], "age": [60], "term": [3], "benefit": [9]})["liabilities"],
        ]
        curve = discounting({"term": ["6M", 9], "rate": ["2%", 0.03]})
        return curve | {"liabilities": blocks, "runs": {"other": paying(FLOWS)}}

    first = run(sections(100), output="old")
    run(sections(150), output="new")
    pd.testing.assert_frame_equal(alm_cli.load_results("old").summary, first.summary)
    pd.testing.assert_frame_equal(alm_cli.run("old", output="again").summary, first.summary, check_exact=True)
    explained = alm("explain", "old", "new")
    assert explained.exit_code == 0, explained.output

    for kept in Path("old/inputs").glob("*.parquet"):
        kept.write_bytes(b"changed")
    pd.testing.assert_frame_equal(alm_cli.run("again").summary, first.summary, check_exact=True)
    with pytest.raises(alm_cli.InputError, match="has changed since the run"):
        alm_cli.run("old")


@given(
    st.lists(st.tuples(st.floats(0.01, 90), st.floats(0.01, 1e9)), min_size=1, max_size=12),
    st.sampled_from([form for form in FORMS if form != "single precision"]),
)
def test_any_cash_flows_give_their_files_figures_and_are_left_unchanged(rows, form):
    frame = pd.DataFrame(rows, columns=["time", "amount"])
    table = FORMS[form](frame.copy())
    before = copy.deepcopy(table)
    assert_same_as_file(paying, table, frame.to_csv(index=False))
    if isinstance(table, dict):
        assert all(np.array_equal(table[label], before[label]) for label in before)
    else:
        assert table.equals(before)


def test_lapses_in_a_series_keep_the_years_of_its_index():
    content, sections = KINDS["lapses"]
    assert_same_as_file(sections, pd.Series([0.05, 0.1], [2, 1]), content)
