"""What a run would do, in figures that users can check against their own."""

from collections.abc import Iterator

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import counted, listing
from alm_cli.findings import Detail
from alm_cli.formatting import to_the_cent
from alm_cli.job.reading import BASE_RUN
from alm_cli.job.run import Run
from alm_cli.measures.run_cost import estimate_run_cost
from alm_cli.presentation.exposures import in_trade_words
from alm_cli.presentation.vocabulary import in_words
from alm_cli.simulation.projection import Projection

HOLDING = "holding"
"""The subject of the facts that go into the detail of the holdings."""
_MOST_BONDS_SHOWN = 20

Fact = tuple[str, str]
"""A subject, and what was understood of it."""


def run_facts(run: Run) -> Iterator[Fact]:
    """A fact for each section of the run's spec."""
    projection = run.project()
    fund = projection.fund
    yield "valuation date", str(run.spec.valuation_date or "none")
    yield "curve", _curve(run, projection)
    yield "liabilities", _liabilities(projection)
    yield "assets", _assets(run, projection)
    if fund.bonds and fund.bonds.reconciliation:
        yield from _holdings(fund.bonds.reconciliation)
    yield "rates", _rate_model(run)
    yield "measures", ", ".join(run.spec.measures.model_dump(exclude_none=True))
    if run.not_modelled:
        yield "not modelled", in_trade_words(run.not_modelled)
    if any(measure.needs.until is not None for measure in run.measures):
        yield "simulation", _simulation(run, projection)
        if projection.is_random and run.name == BASE_RUN:
            yield "cost", str(estimate_run_cost(projection, run.measures, run.sampling))


def _curve(run: Run, projection: Projection) -> str:
    short_rate = f"{projection.curve.forward_intensity(0):.3%} today (continuous)"
    parameters = [f"{in_words(name)} {value:.6g}" for name, value in run.curve.for_liabilities.parameters.items()]
    return ", ".join([short_rate, *parameters])


def _liabilities(projection: Projection) -> str:
    flows = projection.book.expected
    total = to_the_cent(flows.amounts.sum())
    return f"{listing(projection.book.blocks)}; {total} paid over {flows.end:.4g} years"


def _assets(run: Run, projection: Projection) -> str:
    value = to_the_cent(projection.fund.market_value)
    if not run.outline.assets_are_given:
        value += " (none given, so the central estimate)"
    mix = ", ".join(f"{sector} {weight:.1%}" for sector, weight in projection.fund.weights.items())
    return f"{value}; {mix}; {run.spec.assets.strategy}"


def _rate_model(run: Run) -> str:
    derived = {key: value for key, value in run.assumed.items() if key.startswith("model.rates")}
    parameters = [f"{key.rpartition('.')[2]} {value:.4%}" for key, value in derived.items()]
    return ", ".join([run.spec.model.rates.type, *parameters])


def _simulation(run: Run, projection: Projection) -> str:
    """The number of paths and steps."""
    sampling = run.sampling
    if not projection.is_random:
        paths = "nothing is random, so one path"
    elif sampling.precision:
        paths = f"to a precision of {sampling.precision:g}, with {sampling.paths:,} to {sampling.most_paths:,} paths"
    else:
        paths = f"{sampling.paths:,} paths"
    fact = f"{paths} of {len(projection.grid.lengths):,} steps"
    if not projection.grid.has_point_for_every_payment(projection.book.expected):
        fact += "; payments are split between neighbouring steps"
    return fact


def _holdings(reconciliation: Detail) -> Iterator[Fact]:
    """The totals, then each bond. Of a long list, those furthest from their file's value or else from their price."""

    def column(name: str) -> Vector:
        return np.asarray(reconciliation.columns[name], float)

    our_values = column("value")
    file_values = column("file_value")
    values_at_price = column("value_at_price")
    spreads = column("spread")
    without_spreads = column("value_on_curve").sum()
    yield "holdings", f"{to_the_cent(our_values.sum())}, or {to_the_cent(without_spreads)} with no spreads"

    has_file_value = ~np.isnan(file_values)
    if has_file_value.any():
        count = counted(int(has_file_value.sum()), "holding")
        our_total = to_the_cent(our_values[has_file_value].sum())
        file_total = to_the_cent(np.nansum(file_values))
        yield HOLDING, f"{count} with a price: ours {our_total}, the file's {file_total}"

    gaps = np.nan_to_num(np.fmax(abs(our_values - file_values), abs(our_values - values_at_price)))
    widest_first = np.argsort(-gaps.round(2), kind="stable")
    for row in widest_first[:_MOST_BONDS_SHOWN]:
        parts = [f"ours {to_the_cent(our_values[row])} at a spread of {spreads[row]:.3%}"]
        for source, value in ("the file's", file_values[row]), ("at its price", values_at_price[row]):
            if not np.isnan(value):
                parts.append(f"{source} {to_the_cent(value)}")
        yield HOLDING, f"{reconciliation.columns['bond'][row]}: {', '.join(parts)}"

    left_out = len(our_values) - _MOST_BONDS_SHOWN
    if left_out > 0:
        yield HOLDING, f"and {left_out:,} that agree as well; a run's table reconciliation has all"
