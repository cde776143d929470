"""Putting a whole spec together, and finding every problem on the way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from alm_cli.assembly.ageing import aged_bonds, aged_book
from alm_cli.assembly.book import build_book, with_correlations
from alm_cli.assembly.curve import RunCurve, build_curve
from alm_cli.assembly.economy import build_economy, build_rates, refuse_unmodelled_sectors
from alm_cli.assembly.fund import build_fund, read_held_bonds
from alm_cli.assembly.idle_keys import Idle, idle_keys
from alm_cli.assembly.inputs import Inputs
from alm_cli.assembly.life import slow_blocks
from alm_cli.assembly.measures import Subject, is_simulated, plan_measures
from alm_cli.assembly.options import Pricing
from alm_cli.assembly.paths import build_sampling, refuse_beyond_scenarios, scenario_output
from alm_cli.curves.curve import FlatCurve
from alm_cli.errors import InputError, Problems, listing
from alm_cli.loaders.table.reading import Reading, currencies_in
from alm_cli.measures.findings import Finding, Measure
from alm_cli.measures.rate_fan import rate_fan
from alm_cli.scenarios.gaussian import GaussianRates
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.projection import Projection
from alm_cli.spec.document import At, Node
from alm_cli.spec.reading import BASE_RUN, WrittenRun, WrittenSpec
from alm_cli.spec.run import MOST_STEPS, RunSpec


@dataclass(frozen=True, eq=False)
class Run:
    name: str
    spec: RunSpec
    curve: RunCurve
    project: Callable[[], Projection]
    """Put off until the run's turn, so that many runs do not all hold their grids."""
    measures: Sequence[Measure]
    exact_measures: Sequence[Callable[[Projection], Iterable[Finding]]]
    sampling: Sampling
    assumed: dict[str, float]
    """The values given to keys that the spec left to be derived."""
    at: At
    idle: Mapping[tuple[str | int, ...], Idle]


@dataclass(eq=False)
class Job:
    name: str
    document: Node
    runs: list[Run] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    unused_keys: list[str] = field(default_factory=list)
    """Those that no run needs, and that are harmless."""
    seconds: float = 0.0


@dataclass(frozen=True)
class Dates:
    """For a spec that is halfway between two valuations."""

    renewed: Mapping[str, date | None] = field(default_factory=dict)
    """The sections that already come from the later one, with its date."""
    years: float = 0.0
    """By how much the liabilities and bonds of the earlier one have aged."""


def assemble(written: WrittenSpec, dates: Dates | None = None) -> Job:
    base, inputs = written.runs[0].checked.spec, Inputs()
    job = Job((base and base.name) or written.default_name, written.document, readings=inputs.readings)
    seen: set[str] = set()
    for run in written.runs:
        problems = Problems()
        problems.found += run.checked.problems
        if run.checked.spec and "valuation_date" not in run.checked.broken:
            with problems.collect():
                base_run = job.runs[0] if job.runs else None
                job.runs.append(_assemble_run(run, run.checked.spec, base_run, dates or Dates(), inputs, job.warnings))
        guessed = tuple(f"{At(run.at.root, key).name}:" for key in run.checked.guessed)
        new = [p for p in dict.fromkeys(problems.found) if p not in seen and not any(key in p for key in guessed)]
        job.problems += [problem if run.name == BASE_RUN else f'In the run "{run.name}": {problem}' for problem in new]
        seen.update(new)
    _point_out_idle_keys(job)
    job.warnings = list(dict.fromkeys([*(w for reading in job.readings for w in reading.warnings), *job.warnings]))
    return job


def _point_out_idle_keys(job: Job) -> None:
    """A key that one run inherits and has no use for may still serve another."""
    for key, idle in {key: idle for run in job.runs for key, idle in run.idle.items()}.items():
        others = (At(run.at.root, key) for run in job.runs if key not in run.idle)
        if any(other.node is idle.at.node for other in others):
            continue
        if idle.why:
            job.warnings.append(f"{idle.at}: this has no effect {idle.why}.")
        else:
            job.unused_keys.append(idle.at.name)


def _check_currencies(spec: RunSpec, at: At, readings: list[Reading], warnings: list[str]) -> None:
    """Amounts in two currencies stop the run. A label or a curve in another may be deliberate, as under a peg."""
    amounts = {code: r for r in readings if r.holds_money for code in r.currencies}
    if len(amounts) > 1:
        places = listing(f"{code} in {reading.key} ({reading.currencies[code]})" for code, reading in amounts.items())
        raise InputError(
            f"{at}: the inputs name {places}, and nothing is converted. Put the amounts in one currency, or value "
            "each in a run of its own."
        )
    named = {code: reading.key for reading in reversed(readings) for code in reading.currencies}
    named |= dict.fromkeys(currencies_in((spec.currency or "").upper()), "currency")
    if len(named) > 1:
        places = " but ".join(f"{key} is for {code}" for code, key in named.items())
        warnings.append(f"{at / 'currency'}: {places}, and nothing is converted. Check them.")


def _assemble_run(
    written: WrittenRun, spec: RunSpec, base: Run | None, dates: Dates, inputs: Inputs, warnings: list[str]
) -> Run:
    name, at, broken = written.name, written.at, written.checked.broken
    inputs.used.clear()
    problems, days = Problems(), dict.fromkeys(RunSpec.model_fields, spec.valuation_date) | dict(dates.renewed)
    day = days["liabilities"]
    flat = FlatCurve(0.0, "continuous")
    pricing, assumed = Pricing(flat, GaussianRates(flat)), dict[str, float]()  # If they fail, the rest is still read.
    with problems.collect():
        curve = build_curve(spec.curve, at / "curve", days["curve"], inputs)
        rates = spec.model.rates
        model, derived = inputs.once(
            (rates.model_dump_json(), curve.fitted), partial(build_rates, rates, at / "model" / "rates", curve.fitted)
        )
        pricing, assumed = Pricing(curve.fitted.curve, model), dict(derived)
    with problems.collect():
        build = partial(
            build_book, spec.liabilities, at / "liabilities", pricing, day, is_simulated(spec.measures), inputs
        )
        basis = pricing if any(block.gic or block.spda for block in spec.liabilities) else pricing.curve
        book = inputs.once(((at / "liabilities").node, basis, day, is_simulated(spec.measures)), build)
    with problems.collect():
        holdings = read_held_bonds(spec.assets, at / "assets", days["assets"], inputs, pricing)
    if "model" not in broken:
        with problems.collect():
            refuse_unmodelled_sectors(spec, at)
    if broken or problems.found:  # What follows would be judged on stand-ins.
        raise InputError(*problems.found)
    _check_currencies(spec, at, inputs.used, warnings)
    if dates.years:
        book = book if "liabilities" in dates.renewed else aged_book(book, dates.years)
        holdings = holdings if "assets" in dates.renewed or not holdings else aged_bonds(holdings, dates.years)
    spec = spec.model_copy(update={"valuation_date": days["model"]}) if "model" in dates.renewed else spec
    book = with_correlations(book, spec.model.liability_correlations, at / "model" / "liability_correlations")
    stated_on = curve.unshocked
    if base and base.spec.valuation_date == spec.valuation_date and _states_the_same_value(base.spec, spec):
        stated_on = base.curve.unshocked
    fund, strategy, matcher = build_fund(
        spec, at / "assets", curve.fitted.curve, stated_on, book.expected, holdings, warnings
    )
    assumed = {"assets.market_value": fund.market_value} | assumed
    economy = build_economy(spec, at / "model", pricing, fund, inputs, assumed, warnings)
    ends = (float(option.contract.times[-1]) for option in (*book.options.values(), *fund.options))
    last_flow = max(book.expected.end, fund.bonds.flows.end if fund.bonds else 0, *ends)
    sampling = build_sampling(spec, economy, warnings)
    plan = plan_measures(
        spec, at / "measures", Subject(curve.fitted, book, fund, economy, sampling, last_flow), inputs, warnings
    )
    refuse_beyond_scenarios(economy, at / "model" / "rates", plan.until, plan.review)
    measures = [
        *plan.measures,
        *scenario_output(spec, at / "output" / "scenarios", sampling.most_paths, plan.until, last_flow),
    ]
    if is_simulated(spec.measures):
        warnings += slow_blocks(book, sampling.paths)
    steps = spec.simulation.steps_per_year
    if (years := max(last_flow, *plan.horizons, 0)) * steps > MOST_STEPS:
        raise InputError(
            f"{at / 'simulation' / 'steps_per_year'}: over {years:.4g} years that is more than {MOST_STEPS:,} steps. "
            f"Set it to {int(MOST_STEPS / years)} or fewer."
        )
    if "html" in spec.output.formats and name == BASE_RUN and is_simulated(spec.measures):
        plan.exact.append(partial(rate_fan, seed=sampling.seed))
    project = partial(
        Projection, curve.fitted.curve, book, fund, strategy, economy, steps, plan.horizons, plan.review, matcher
    )
    found = list(idle_keys(spec, at, book, fund, is_simulated(spec.measures)))
    idle = {key.at.key: key for key in found} | {key.at.key: key for key in found if key.why}
    return Run(name, spec, curve, project, measures, plan.exact, sampling, assumed | plan.assumed, at, idle)


def _states_the_same_value(first: RunSpec, second: RunSpec) -> bool:
    return (first.assets.market_value, first.assets.amounts) == (second.assets.market_value, second.assets.amounts)
