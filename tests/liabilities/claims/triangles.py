"""Triangles, and specs that reserve them, for the tests of claims."""

import pandas as pd

from tests.support import ROOT, flat, value

TAYLOR_ASHE = str(ROOT / "sample_data" / "taylor_ashe.csv")
WIDE = pd.read_csv(TAYLOR_ASHE, index_col=0).iloc[:10].astype(float)
LONG = [(int(origin), int(lag), amount) for (origin, lag), amount in WIDE.stack().dropna().items()]
SMALL = "origin,1,2,3\n2023,100,150,165\n2024,200,300,\n2025,300,,\n"
TAYLOR_ASHE_TABLE = {"file": str(ROOT / "sample_data" / "taylor_ashe.csv"), "amounts": "cumulative"}
BOOK = {"file": str(ROOT / "sample_data" / "liability_claims.csv"), "amounts": "cumulative"}
WITH_ALL = {"triangle": BOOK, "reported": "same_file", "premiums": "same_file"}
SMALL_ROWS = [
    {"origin": 2023, "1": 100, "2": 150, "3": 165},
    {"origin": 2024, "1": 120, "2": 170},
    {"origin": 2025, "1": 90},
]
PAID = {"rows": SMALL_ROWS, "amounts": "cumulative"}


def triangle(file=TAYLOR_ASHE, paths=2, **options):
    block = {"name": "claims", "triangle": {"file": file, "amounts": "cumulative"} | options}
    return {"curve": flat(0), "liabilities": [block], "simulation": {"paths": paths}}


def premiums(*origins):
    return [{"origin": origin, "premium": 250} for origin in origins]


def reserved(measures=("central_estimate",), paths=2000, **block):
    return value(
        curve=flat(0), liabilities=[block], measures=measures, simulation={"paths": paths, "steps_per_year": 1}
    )
