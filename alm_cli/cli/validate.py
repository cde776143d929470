"""`alm validate`."""

from collections.abc import Iterator
from pathlib import Path

from alm_cli import pipeline
from alm_cli.cli.summary import MOST_RUNS_SHOWN
from alm_cli.cli.terminal import complain, say
from alm_cli.errors import InputError, counted, listing
from alm_cli.job.run import Run


def describe(spec: Path, settings: list[str]) -> None:
    """Says how each input was read and what each run would do, without simulating."""
    job = pipeline.load(spec, settings)
    say(f"{spec}: {job.name}")
    for reading in job.readings:
        if reading.file or not job.problems:
            heading = f"{reading.key}: {reading.file or 'in the spec'}"
            say("\n".join(["", heading, *(f"  {fact}" for fact in reading.facts)]))
    for run in [] if job.problems else job.runs[:MOST_RUNS_SHOWN]:
        say("\n".join(["", f"run {run.name}", *(f"  {line}" for line in _understood(run))]))
    if job.unused_keys and not job.problems:
        say(f"\nKeys that these figures do not need: {listing(job.unused_keys, 100)}")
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
    yield f"liabilities: {listing(projection.book.blocks)}; {flows.amounts.sum():,.2f} paid over {flows.end:.4g} years"
    mix = ", ".join(f"{sector} {weight:.1%}" for sector, weight in fund.weights.items())
    yield f"assets: {fund.market_value:,.2f}; {mix}; {spec.assets.strategy}"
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
