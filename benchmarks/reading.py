"""The time to turn a table of cash flows into checked flows by time.

A file is compared with pandas.read_csv alone, and a DataFrame with the same data in a file.
"""

from functools import partial

import numpy as np
import pandas as pd

from alm_cli import pipeline
from benchmarks.timing import compare_times

VALUATION_DATE = "2025-12-31"


def load(cash_flows: str | pd.DataFrame) -> None:
    """Reads and checks one block of cash flows."""
    liabilities = [{"cash_flows": cash_flows}]
    job = pipeline.load({"valuation_date": VALUATION_DATE, "curve": {"flat": 0}, "liabilities": liabilities})
    assert not job.problems, job.problems


def random_cash_flows(row_count: int, key: str) -> pd.DataFrame:
    """Payments over about forty years, with a column `key` that is either "time" or "date"."""
    random = np.random.default_rng(0)
    days = random.integers(1, 15_000, row_count)
    when = np.datetime64(VALUATION_DATE) + days if key == "date" else (days / 365).round(6)
    amounts = random.lognormal(8, 1, row_count).round(2)
    return pd.DataFrame({key: when, "amount": amounts})


def compare_frame_with_file(key: str) -> None:
    """Times a DataFrame against the CSV file that it writes."""
    frame = random_cash_flows(200_000, key)
    frame.to_csv("frame.csv", index=False)
    label = f"200,000 rows by {key} from a DataFrame, against a CSV file"
    compare_times(label, partial(load, frame), partial(load, "frame.csv"), target="at most 1", repeats=15)


def main() -> None:
    """Prints each comparison as a ratio of times taken in the same run."""
    for key in "time", "date":
        random_cash_flows(1_000_000, key).to_csv("clean.csv", index=False)
        label = f"a million rows by {key}"
        compare_times(label, partial(load, "clean.csv"), partial(pd.read_csv, "clean.csv"), target="at most 3")

    random_cash_flows(4_000_000, "date").to_csv("long.csv", index=False)
    compare_times("four million rows, against one million", partial(load, "long.csv"), partial(load, "clean.csv"))

    random_cash_flows(1_000_000, "date").to_csv("german.csv", index=False, sep=";", decimal=",", date_format="%d.%m.%Y")
    label = "a million rows in German spelling, against pandas on clean ones"
    compare_times(label, partial(load, "german.csv"), partial(pd.read_csv, "clean.csv"), repeats=2)

    for key in "time", "date":
        compare_frame_with_file(key)
