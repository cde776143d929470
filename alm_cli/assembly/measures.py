"""The `measures` section."""

from datetime import date

import numpy as np

from alm_cli.assembly.inputs import Inputs
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError
from alm_cli.liabilities.book import Book
from alm_cli.loaders.bond_prices import read_bond_prices
from alm_cli.loaders.scenarios import read_scenarios
from alm_cli.measures.capital import TargetCapital
from alm_cli.measures.findings import Measure
from alm_cli.measures.matching import Matching
from alm_cli.measures.mismatch import CostOfMismatch
from alm_cli.measures.pad import Pad
from alm_cli.scenarios.grid import MINUTE
from alm_cli.scenarios.named import BASE, cfvm_scenarios
from alm_cli.spec.document import At
from alm_cli.spec.measures import MatchingSpec, MeasuresSpec, MismatchSpec


def is_simulated(spec: MeasuresSpec) -> bool:
    return bool(
        spec.pad or spec.target_capital or (spec.cost_of_mismatch and "simulation" in spec.cost_of_mismatch.methods)
    )


def build_measures(
    spec: MeasuresSpec,
    at: At,
    book: Book,
    last_flow: float,
    day: date | None,
    inputs: Inputs,
    assumed: dict[str, float],
) -> tuple[list[Measure], list[float]]:
    """The measures that may use paths, and the horizons that must be on the grid."""
    measures: list[Measure] = []
    horizons = []
    if pad := spec.pad:
        methods = pad.methods or (("total", "investment", "liability") if book.is_random else ("total",))
        measures.append(Pad(pad.levels, pad.basis, methods))
    if spec.cost_of_mismatch:
        measures.append(mismatch := _mismatch(spec.cost_of_mismatch, at / "cost_of_mismatch", last_flow, day, inputs))
        horizons.append(mismatch.horizon)
        assumed["measures.cost_of_mismatch.horizon"] = mismatch.horizon
    if capital := spec.target_capital:
        measures.append(TargetCapital(capital.levels, capital.methods, capital.horizon))
        horizons.append(capital.horizon)
    return measures, horizons


def _mismatch(spec: MismatchSpec, at: At, last_flow: float, day: date | None, inputs: Inputs) -> CostOfMismatch:
    if spec.horizon and spec.horizon < last_flow - MINUTE:
        raise InputError(
            f"{at / 'horizon'}: {spec.horizon:g} years is before the last cash flow of the liabilities and bonds, at "
            f"{last_flow:.6g}, and no flow may be left out. Raise the horizon, or remove the key."
        )
    own, taken = {}, (BASE, *cfvm_scenarios(1, 0))
    if table := spec.scenarios:
        own = inputs.read(table, at / "scenarios", lambda source: read_scenarios(source, table, day, taken), day, taken)
    horizon = spec.horizon or last_flow
    return CostOfMismatch(
        spec.levels, spec.methods, spec.borrowing_spread, horizon, spec.shift, spec.quantiles or (), own
    )


def build_matching(spec: MatchingSpec, at: At, fitted: FittedCurve, day: date | None, inputs: Inputs) -> Matching:
    curve = fitted.curve
    if table := spec.bonds:
        bonds = inputs.read(
            table, at / "bonds", lambda source: read_bond_prices(source, table, day, curve=curve), day, fitted
        ).quotes
    elif fitted.quotes:
        bonds = (
            fitted.quotes if fitted.quotes.kind == "bond_prices" else fitted.quotes.until(fitted.market_end or np.inf)
        )
    else:
        raise InputError(f"{at}: a flat curve has no instruments to match with.\n" + at.add("bonds: bonds.csv"))
    prices = bonds.prices * fitted.fit.discount(np.array([bonds.settlement]))
    if not table:  # The curve's own instruments move with its shock and spread.
        prices = prices + [curve.value(bond) - fitted.fit.value(bond) for bond in bonds.instruments]
    return Matching(bonds, prices, spec.reinvestment_rate)
