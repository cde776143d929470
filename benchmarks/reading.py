"""From a table of cash flows to checked flows by time.

A file is compared with pandas.read_csv alone, and a DataFrame with the same data in a file.
"""

from functools import partial

import numpy as np
import pandas as pd

from alm_cli import pipeline
from benchmarks.timing import best_seconds, report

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
    seconds = best_seconds(partial(load, frame), partial(load, "frame.csv"), repeats=15)
    report(f"200,000 rows by {key} from a DataFrame, against a CSV file", *seconds, "at most 1")


def main() -> None:
    """Prints each comparison as a ratio of times taken in the same run."""
    for key in "time", "date":
        random_cash_flows(1_000_000, key).to_csv("clean.csv", index=False)
        seconds = best_seconds(partial(load, "clean.csv"), partial(pd.read_csv, "clean.csv"))
        report(f"a million rows by {key}", *seconds, "at most 3")

    random_cash_flows(4_000_000, "date").to_csv("long.csv", index=False)
    seconds = best_seconds(partial(load, "long.csv"), partial(load, "clean.csv"))
    report("four million rows, against one million", *seconds)

    random_cash_flows(1_000_000, "date").to_csv("german.csv", index=False, sep=";", decimal=",", date_format="%d.%m.%Y")
    seconds = best_seconds(partial(load, "german.csv"), partial(pd.read_csv, "clean.csv"), repeats=2)
    report("a million rows in German spelling, against pandas on clean ones", *seconds)

    for key in "time", "date":
        compare_frame_with_file(key)
