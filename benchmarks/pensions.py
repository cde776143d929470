"""A book of pensioners with spouses and indexation; and lifelib's BasicTerm_M, from its own files."""

import importlib.util
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import alm_cli
from benchmarks.examples import Spec
from benchmarks.processes import peak_megabytes
from benchmarks.timing import ROOT, alm, best_seconds, report

LONGEVITY = {"volatility": 0.01, "trend_volatility": 0.002, "level_uncertainty": 0.03}


def pensioners(count: int) -> Spec:
    """A block.

    Its pensions are monthly, and about a third are level, a third follow inflation and a third have a cap.
    """
    random = np.random.default_rng(0)
    in_force, kind = random.integers(0, 300, count), random.integers(0, 3, count)
    age, share = random.uniform(58, 67, count) + in_force / 12, random.choice([0, 0.5], count, p=[0.4, 0.6])
    table = {
        "product": "annuity",
        "sex": random.choice(["M", "F"], count),
        "attained_age": age.round(2),
        "in_force_months": in_force,
        "frequency": 12,
        "current_annual_benefit": random.lognormal(8.3, 0.9, count).round(),
        "guarantee": 5,
        "spouse_share": share,
        "spouse_age": (age + random.normal(-1, 3, count)).round(2),
        "indexation": np.where(kind, "inflation", "none"),
        "indexation_cap": np.where(kind == 2, 0.05, np.nan),
        "indexation_floor": np.where(kind == 2, 0, np.nan),
    }
    pd.DataFrame(table).to_csv(file := f"pensioners_{count}.csv", index=False)
    mortality = {"file": str(ROOT / "sample_data" / "mortality.csv"), "improvement": 0.0125}
    return {"name": "pensions", "policies": file, "mortality": mortality, "deaths": "auto"}


def _written(count: int, measure: str) -> tuple[str, ...]:
    spec = {
        "curve": {"flat": 0.035, "compounding": "annual"},
        "inflation": 0.025,
        "liabilities": [pensioners(count)],
        "assets": {"bonds": {"duration": 10}},
        "model": {"rates": {"type": "hull_white", "mean_reversion": 0.05, "volatility": 0.009}, "longevity": LONGEVITY},
        "simulation": {"paths": 10_000},
        "measures": [measure],
    }
    Path(name := f"{measure}_{count}.yaml").write_text(yaml.safe_dump(spec))
    return "run", name, "-q"


def lifelib_folder() -> Path:
    package = importlib.util.find_spec("lifelib")
    assert package and package.origin
    return Path(package.origin).parent / "libraries" / "basiclife" / "BasicTerm_M"


def basic_term(premiums: Path) -> Spec:
    """Its model points, with the premiums that its model works out."""
    table = {"file": str(premiums), "defaults": {"product": "term", "frequency": 12}, "ignore": ["sex"]}
    mortality = {"file": str(lifelib_folder() / "mort_table.xlsx"), "select_by": "attained_age"}
    block = {"policies": table, "mortality": mortality | {"fractional_ages": "constant_force"}}
    block |= {"lapses": [0.1, 0.08, 0.06, 0.04, 0.02], "expenses": {"per_policy": 60, "inflation": 0.01}}
    curve = {"file": str(lifelib_folder() / "disc_rate_ann.xlsx"), "quotes": "zero", "compounding": "annual"}
    curve |= {"columns": {"term": "year", "rate": "zero_spot"}, "exclude": {"year": 0}}
    return {"curve": curve, "liabilities": [block], "measures": ["central_estimate"]}


def _against_lifelib() -> None:
    import modelx

    warnings.simplefilter("ignore")

    def theirs() -> object:
        model = modelx.read_model(lifelib_folder())
        space = model.Projection
        # It would read these with openpyxl, which we do not install.
        read = partial(pd.read_excel, engine="calamine", index_col=0)
        space.model_point_table = read(lifelib_folder() / "model_point_table.xlsx")
        space.mort_table = read(lifelib_folder() / "mort_table.xlsx").rename(columns=str)
        space.disc_rate_ann = read(lifelib_folder() / "disc_rate_ann.xlsx")["zero_spot"]
        found = space.result_pv(), space.model_point().assign(premium=space.premium_pp()), space.disc_factors()
        model.close()
        return found

    values, points, factors = theirs()
    points.to_csv("points.csv")
    spec = basic_term(Path("points.csv"))
    report(
        "speed on BasicTerm_M, against lifelib's",
        *best_seconds(theirs, partial(alm_cli.run, spec), repeats=3),
        "5 or more",
    )
    # It holds each spot rate for a whole year, and discounts a claim from the start of its month.
    stepped = [{"term": month / 12, "discount": factor} for month, factor in enumerate(factors.tolist()) if month]
    sooner = [row | {"term": row["term"] + 1 / 12} for row in [{"term": 0, "discount": 1.0}, *stepped]]
    for what, curve, claims_curve in (
        ("as they are", spec["curve"], spec["curve"]),
        ("its discounting", stepped, sooner),
    ):
        for name, ours, its in ("claims", "benefits", claims_curve), ("premiums", "premiums", curve):
            by_policy = [spec["liabilities"][0] | {"by_policy": True}]
            total = alm_cli.run(spec | {"curve": its, "liabilities": by_policy})["policies"][ours].sum()
            print(
                f"  value of {name}, {what}, against lifelib's: {total / values[f'PV {name.title()}'].sum() - 1:+.4%}"
            )


def main() -> None:
    runs = [
        _written(50_000, "central_estimate"),
        _written(500_000, "central_estimate"),
        _written(50_000, "target_capital"),
    ]
    small, large, capital = best_seconds(*(partial(alm, *run) for run in runs), repeats=2)
    report("time for 500,000 pensioners, against 50,000", large, small, "11 or less")
    report("their peak memory, against 1.5 GB", peak_megabytes(*runs[1]), 1500, "1 or less", "MB")
    report("one-year capital with longevity on 50,000, against their central estimate", capital, small, "4 or less")
    _against_lifelib()
