"""A table of zero rates, and the curve that a spec makes."""

import numpy as np
import QuantLib as ql

from alm_cli import pipeline
from tests.support import spec

TERMS = np.array([0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30])
RATES = np.array([-0.004, -0.002, 0.004, 0.009, 0.016, 0.02, 0.024, 0.027, 0.028, 0.027])
TODAY = ql.Date(1, 1, 2026)


def table(terms=TERMS, rates=RATES, **options):
    rows = [{"term": term, "rate": rate} for term, rate in zip(terms, rates, strict=True)]
    return {"rows": rows, "quotes": "zero", "compounding": "continuous"} | options


def fitted(curve, **sections):
    job = pipeline.load(spec(curve=curve, **sections))
    assert job.problems == []
    return job.runs[0].curve.for_liabilities
