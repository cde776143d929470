"""Listings of payments, and the reading of one table, for the tests of the readers of claims."""

import numpy as np
import pandas as pd

from alm_cli import pipeline
from tests.liabilities.claims.triangles import triangle
from tests.support import flat, spec, write

TODAY = np.datetime64("2025-12-31")


def ledger(claims, seed=0):
    """Three payments on each claim of 2021 to 2025, as far as they are made by the end of 2025."""
    random = np.random.default_rng(seed)
    accidents = np.repeat(np.datetime64("2021-01-01") + random.integers(0, 1826, claims), 3)
    rows = pd.DataFrame(
        {
            "Claim": np.repeat(np.arange(claims), 3),
            "Accident Date": accidents,
            "Payment Date": accidents + random.exponential(300, 3 * claims).astype(int),
            "Paid": random.integers(100, 10_000, 3 * claims),
        }
    )
    return rows[rows["Payment Date"] <= TODAY].sort_values("Payment Date")


ROWS = ledger(400)
PAID_ON = ROWS["Payment Date"]
RUNNING = ROWS.groupby("Claim")["Paid"].cumsum()


def chain_ladder(rows):
    origins = rows["Accident Date"].dt.year
    lags = rows["Payment Date"].dt.year - origins
    paid = np.cumsum(rows.pivot_table("Paid", origins, lags, "sum", fill_value=0).to_numpy(float), axis=1)
    for lag in range(1, 5):
        paid[-lag:, lag] = paid[-lag:, lag - 1] * paid[:-lag, lag].sum() / paid[:-lag, lag - 1].sum()
    return paid[:, -1].sum() - rows["Paid"].sum()


def load(rows, day="2025-12-31", keys=None, **options):
    table = {"file": write("t.csv", rows.to_csv(index=False)), "amounts": "incremental", "origin_period": "year"}
    block = {"triangle": table | options} | (keys or {})
    return pipeline.load(spec(curve=flat(0), valuation_date=day, liabilities=[block]))


def reserve(job):
    assert not job.problems and not job.warnings
    return job.runs[0].project().book.expected.amounts.sum()


def read(content, day=None, **options):
    """The one triangle in the text."""
    (run,) = pipeline.load(spec(**triangle(write("t.csv", content), **options), valuation_date=day)).runs
    return run.project().book.blocks["claims"].source.estimate.paid.triangle
