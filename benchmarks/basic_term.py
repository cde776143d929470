"""Our speed and values on lifelib's model BasicTerm_M, from its own files. The benchmark `pensions` runs this."""

import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import alm_cli
from benchmarks.installed import package_folder
from benchmarks.timing import Spec, compare_times


class LifelibResults(NamedTuple):
    """What lifelib's model works out."""

    present_values: pd.DataFrame
    model_points: pd.DataFrame
    """The model points, each with its premium."""
    discount_factors: np.ndarray
    """The discount factor for each month, from month 0."""


def _model_folder() -> Path:
    return package_folder("lifelib") / "libraries" / "basiclife" / "BasicTerm_M"


def _run_lifelib() -> LifelibResults:
    """Reads lifelib's model and its tables, and projects every model point."""
    import modelx

    folder = _model_folder()
    model = modelx.read_model(folder)
    projection = model.Projection

    # The model would read these with openpyxl, which we do not install.
    read_table = partial(pd.read_excel, engine="calamine", index_col=0)
    projection.model_point_table = read_table(folder / "model_point_table.xlsx")
    projection.mort_table = read_table(folder / "mort_table.xlsx").rename(columns=str)
    projection.disc_rate_ann = read_table(folder / "disc_rate_ann.xlsx")["zero_spot"]

    results = LifelibResults(
        present_values=projection.result_pv(),
        model_points=projection.model_point().assign(premium=projection.premium_pp()),
        discount_factors=projection.disc_factors(),
    )
    model.close()
    return results


def _basic_term_spec(model_points_file: str) -> Spec:
    """Our spec for lifelib's model. The file holds its model points, with the premiums that it works out."""
    folder = _model_folder()
    block = {
        "policies": {"file": model_points_file, "defaults": {"product": "term", "frequency": 12}, "ignore": ["sex"]},
        "mortality": {
            "file": str(folder / "mort_table.xlsx"),
            "select_by": "attained_age",
            "fractional_ages": "constant_force",
        },
        "lapses": [0.1, 0.08, 0.06, 0.04, 0.02],
        "expenses": {"per_policy": 60, "inflation": 0.01},
    }
    curve = {
        "file": str(folder / "disc_rate_ann.xlsx"),
        "quotes": "zero",
        "compounding": "annual",
        "columns": {"term": "year", "rate": "zero_spot"},
        "exclude": {"year": 0},
    }
    return {"curve": curve, "liabilities": [block], "measures": ["central_estimate"]}


def _report_values(
    label: str, spec: Spec, lifelib: LifelibResults, claims_curve: object, premiums_curve: object
) -> None:
    """Prints by how much our values of the claims and of the premiums differ from lifelib's."""
    block = spec["liabilities"][0] | {"by_policy": True}
    for name, our_column, curve in ("claims", "benefits", claims_curve), ("premiums", "premiums", premiums_curve):
        policies = alm_cli.run(spec | {"curve": curve, "liabilities": [block]})["policies"]
        our_value = policies[our_column].sum()
        lifelib_value = lifelib.present_values[f"PV {name.title()}"].sum()
        print(f"  value of {name}, {label}, against lifelib's: {our_value / lifelib_value - 1:+.4%}")


def compare_with_lifelib() -> None:
    """Prints our speed against lifelib's, and the differences in value with our discounting and with lifelib's."""
    warnings.simplefilter("ignore")
    lifelib = _run_lifelib()
    lifelib.model_points.to_csv("points.csv")
    spec = _basic_term_spec("points.csv")

    label = "speed on BasicTerm_M, against lifelib's"
    compare_times(label, _run_lifelib, partial(alm_cli.run, spec), target="5 or more", repeats=3)
    _report_values("as they are", spec, lifelib, claims_curve=spec["curve"], premiums_curve=spec["curve"])

    # lifelib holds each spot rate for a whole year, and discounts a claim from the start of its month.
    factors = lifelib.discount_factors.tolist()
    stepped_curve = [{"term": month / 12, "discount": factor} for month, factor in enumerate(factors) if month > 0]
    from_today = [{"term": 0, "discount": 1.0}, *stepped_curve]
    month_start_curve = [row | {"term": row["term"] + 1 / 12} for row in from_today]
    _report_values("its discounting", spec, lifelib, claims_curve=month_start_curve, premiums_curve=stepped_curve)
