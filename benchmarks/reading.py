"""From a file of cash flows to checked flows by time, against pandas.read_csv alone; and from a DataFrame."""

from functools import partial

import numpy as np
import pandas as pd

from alm_cli import pipeline
from benchmarks.timing import best_seconds, report


def load(cash_flows: str | pd.DataFrame) -> None:
    liabilities = [{"cash_flows": cash_flows}]
    job = pipeline.load({"valuation_date": "2025-12-31", "curve": {"flat": 0}, "liabilities": liabilities})
    assert not job.problems, job.problems


def table(rows: int, dated: bool) -> pd.DataFrame:
    random = np.random.default_rng(0)
    days = random.integers(1, 15_000, rows)
    when = {"date": np.datetime64("2025-12-31") + days} if dated else {"time": (days / 365).round(6)}
    return pd.DataFrame(when | {"amount": random.lognormal(8, 1, rows).round(2)})


def compare_frame_with_file(dated: bool) -> None:
    frame = table(200_000, dated)
    frame.to_csv("frame.csv", index=False)
    seconds = best_seconds(partial(load, frame), partial(load, "frame.csv"), repeats=15)
    report(f"200,000 rows by {'date' if dated else 'time'} from a DataFrame, against a CSV file", *seconds, "at most 1")


def main() -> None:
    for dated in False, True:
        compare_frame_with_file(dated)
    for dated in False, True:
        table(1_000_000, dated).to_csv("clean.csv", index=False)
        seconds = best_seconds(partial(load, "clean.csv"), partial(pd.read_csv, "clean.csv"))
        report(f"a million rows by {'date' if dated else 'time'}", *seconds, "at most 3")
    table(4_000_000, True).to_csv("long.csv", index=False)
    report(
        "four million rows, against one million", *best_seconds(partial(load, "long.csv"), partial(load, "clean.csv"))
    )
    table(1_000_000, True).to_csv("german.csv", index=False, sep=";", decimal=",", date_format="%d.%m.%Y")
    seconds = best_seconds(partial(load, "german.csv"), partial(pd.read_csv, "clean.csv"), repeats=2)
    report("a million rows in German spelling, against pandas on clean ones", *seconds)
