"""`alm validate`."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from alm_cli import pipeline
from alm_cli.cli.summary import MOST_RUNS_SHOWN
from alm_cli.cli.terminal import complain, joined, say
from alm_cli.errors import InputError, counted, listing
from alm_cli.findings import Detail
from alm_cli.formatting import to_the_cent
from alm_cli.job.reading import BASE_RUN
from alm_cli.job.run import Run
from alm_cli.measures.cost import cost_of

_MOST_BONDS_SHOWN = 20


def describe(spec: Path, settings: list[str]) -> None:
    """Says how each input was read and what each run would do, and times a few paths of the first."""
    job = pipeline.load(spec, settings)
    say(joined([f"{spec}: {job.name}"]))
    for reading in job.readings:
        if reading.file or not job.problems:
            heading = f"{reading.key}: {reading.file or 'in the spec'}"
            say(joined(["", heading, *(f"  {fact}" for fact in reading.facts)]))
    for run in [] if job.problems else job.runs[:MOST_RUNS_SHOWN]:
        say(joined(["", f"run {run.name}", *(f"  {line}" for line in _understood(run))]))
    if job.unused_keys and not job.problems:
        say(joined(["", f"Keys that these figures do not need: {listing(job.unused_keys, 100)}"]))
    for warning in job.warnings:
        complain("warning", warning)
    if job.problems:
        raise InputError(*job.problems)
    say(f"\nNo problems found in {counted(len(job.runs), 'run')}.")


def _understood(run: Run) -> Iterator[str]:
    """A line for each section, in figures that the user can check against their own."""
    spec, projection = run.spec, run.project()
    fund, flows = projection.fund, projection.book.expected
    yield f"valuation date: {spec.valuation_date or 'none'}"
    yield f"curve: {projection.curve.forward_intensity(0):.3%} today (continuous)" + "".join(
        f", {name.replace('_', ' ')} {value:.6g}" for name, value in run.curve.fitted.parameters.items()
    )
    total_paid = to_the_cent(flows.amounts.sum())
    yield f"liabilities: {listing(projection.book.blocks)}; {total_paid} paid over {flows.end:.4g} years"
    mix = ", ".join(f"{sector} {weight:.1%}" for sector, weight in fund.weights.items())
    yield f"assets: {to_the_cent(fund.market_value)}; {mix}; {spec.assets.strategy}"
    if fund.bonds and fund.bonds.reconciliation:
        yield from _reconciled(fund.bonds.reconciliation)
    yield f"rates: {spec.model.rates.type}" + "".join(
        f", {key.rpartition('.')[2]} {value:.4%}" for key, value in run.assumed.items() if key.startswith("model.rates")
    )
    yield f"measures: {', '.join(spec.measures.model_dump(exclude_none=True))}"
    if run.not_modelled:
        yield f"not modelled: {', '.join(run.not_modelled)}"
    if any(measure.needs.until is not None for measure in run.measures):
        paths = f"{run.sampling.paths:,} paths" if projection.is_random else "nothing is random, so one path"
        if projection.is_random and (precision := run.sampling.precision):
            paths = f"to a precision of {precision:g}, with {run.sampling.paths:,} to {run.sampling.most_paths:,} paths"
        split = "" if projection.grid.holds(flows) else "; payments are split between neighbouring steps"
        yield f"simulation: {paths} of {len(projection.grid.lengths):,} steps{split}"
        if projection.is_random and run.name == BASE_RUN:
            yield f"cost: {cost_of(projection, run.measures, run.sampling)}"


def _reconciled(table: Detail) -> Iterator[str]:
    """The totals, then each bond. Of a long list, those furthest from their file's value or else from their price."""
    names = ("value", "file_value", "value_at_price", "value_on_curve", "spread")
    ours, theirs, at_price, on_curve, spreads = (np.asarray(table.columns[name], float) for name in names)
    has_value = ~np.isnan(theirs)
    yield f"holdings: {to_the_cent(ours.sum())}, or {to_the_cent(on_curve.sum())} with no spreads"
    if has_value.any():
        priced = counted(int(has_value.sum()), "holding")
        our_total = to_the_cent(ours[has_value].sum())
        their_total = to_the_cent(np.nansum(theirs))
        yield f"  {priced} with a price: ours {our_total}, the file's {their_total}"
    gaps = np.nan_to_num(np.fmax(abs(ours - theirs), abs(ours - at_price)))
    for row in np.argsort(-gaps.round(2), kind="stable")[:_MOST_BONDS_SHOWN]:
        stated = {"the file's": theirs[row], "at its price": at_price[row]}
        others = "".join(f", {words} {to_the_cent(value)}" for words, value in stated.items() if not np.isnan(value))
        yield f"  {table.columns['bond'][row]}: ours {to_the_cent(ours[row])} at a spread of {spreads[row]:.3%}{others}"
    if len(ours) > _MOST_BONDS_SHOWN:
        yield f"  and {len(ours) - _MOST_BONDS_SHOWN:,} that agree as well; a run's table reconciliation has all"
