"""What is said of a file that is read several times holds for all its readings."""

from alm_cli import pipeline
from tests.loaders.workbooks import write_xlsx
from tests.support import flat, spec, write

FLOWS = "time,Motor,Home,Marine\n1,1,20,300\n2,2,40,600\n"
CELLS = [("origin", "development", "paid", "reported", "premium")] + [
    (origin, lag, 100 + 10 * lag, 150, 200) for origin in range(2022, 2026) for lag in range(1, 2027 - origin)
]


def block(name):
    return {"name": name, "cash_flows": {"file": write("f.csv", FLOWS), "columns": {"amount": name}}}


def blended(**options):
    triangle = {"file": write_xlsx("t.xlsx", CELLS, hidden_rows=range(1, 5)), "amounts": "cumulative"} | options
    keys = {"triangle": triangle, "reported": "same_file", "premiums": "same_file", "reserving": "blend"}
    return pipeline.load(spec(curve=flat(0), liabilities=[keys]))


def test_a_column_that_another_reading_uses_is_not_called_unused():
    assert "not used" not in str([reading.facts for reading in blended().readings])
    job = pipeline.load(spec(curve=flat(0), liabilities=[block("Motor"), block("Home")]))
    assert all(reading.facts[-1] == 'columns not used: "Marine"' for reading in job.readings)
    assert all('no account of them: "Marine".' in warning for warning in job.warnings) and job.warnings


def test_a_column_that_only_another_run_uses_still_is():
    runs = {"home": {"liabilities": [block("Home")]}}
    job = pipeline.load(spec(curve=flat(0), liabilities=[block("Motor")], runs=runs))
    assert not job.problems and '"Home", "Marine"' in job.warnings[0] and '"Motor", "Marine"' in job.warnings[1]


def test_hidden_rows_get_one_warning_whose_cures_both_work():
    (warning,) = blended().warnings
    assert "hidden_rows: include  or  hidden_rows: exclude" in warning
    for choice in "include", "exclude":
        job = blended(hidden_rows=choice)
        assert not job.problems and not job.warnings
