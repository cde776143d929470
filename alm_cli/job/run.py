"""From one run's checked spec to the objects that value it, finding every problem on the way."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

from alm_cli.assets.bond_sector import HeldBonds
from alm_cli.assets.keys.building import FundBuilder, read_held_bonds
from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.errors import InputError, Problems, listing
from alm_cli.job.reading import BASE_RUN, WrittenRun
from alm_cli.job.spec import RunSpec
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockSetting
from alm_cli.liabilities.keys.book import build_book, with_correlations
from alm_cli.loaders.inputs import Inputs
from alm_cli.loaders.reading import Reading, currencies_in
from alm_cli.measures.keys.measure import Subject
from alm_cli.measures.keys.plan import joint_needs, refuse_beyond_scenarios
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.not_modelled import left_out
from alm_cli.measures.scenarios.rate_fan import RateFan
from alm_cli.options.pricing import Pricing
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.projection import Projection
from alm_cli.spec.document import At, Key
from alm_cli.spec.fields import Idle

_FLAT = FlatCurve(0.0, "continuous")


@dataclass(frozen=True, eq=False)
class Run:
    name: str
    spec: RunSpec
    at: At
    curve: RunCurve
    project: Callable[[], Projection]
    """Put off until the run's turn, so that many runs do not all hold their grids."""
    measures: Sequence[Measure]
    sampling: Sampling
    assumed: dict[str, float]
    """The values given to keys that the spec left to be derived."""
    not_modelled: list[str]
    idle: Mapping[Key, Idle]


class _Sections(NamedTuple):
    """What can be read from each section on its own."""

    curve: RunCurve
    economy: Economy
    derived: dict[str, float]
    book: Book
    sectors: Mapping[str, At]
    holdings: HeldBonds | None


@dataclass(frozen=True, eq=False)
class RunBuilder:
    written: WrittenRun
    spec: RunSpec
    base: Run | None
    inputs: Inputs

    def day(self, section: str) -> date | None:
        """The date at which a section's inputs stand."""
        return self.spec.valuation_date

    def book(self, pricing: Pricing) -> Book:
        setting = BlockSetting(pricing, self.day("liabilities"), self.spec.measures.is_simulated, self.inputs)
        return self.inputs.shared(build_book, self.spec.liabilities, self.written.at / "liabilities", setting)

    def holdings(self, pricing: Pricing) -> HeldBonds | None:
        return read_held_bonds(self.spec.assets, self.written.at / "assets", self.day("assets"), self.inputs, pricing)

    def build(self) -> Run:
        """Joins the sections into a book, a fund and an economy, and plans the measures on those."""
        spec, at, warnings = self.spec, self.written.at, self.inputs.warnings
        curve, economy, derived, book, sectors, holdings = self._read_sections()
        book = with_correlations(book, spec.model.liability_correlations, at / "model" / "liability_correlations")
        builder = FundBuilder(
            spec.assets, at / "assets", curve.fitted.curve, self._stated_on(curve), holdings, warnings
        )
        fund, strategy, matcher = builder.build(sectors, book.expected)
        sampling = spec.simulation.build(economy.rates.scenarios, spec.output.scenarios, warnings)
        assumed = {"assets.market_value": fund.market_value} | derived
        subject = Subject(
            curve, book, fund, economy, sampling, self.day("model"), self.inputs, spec.measures.asked, assumed
        )
        measures, needs = self._plan(subject)
        steps = spec.simulation.steps_per_year
        project = partial(
            Projection, curve.fitted.curve, book, fund, strategy, economy, steps, needs.times, needs.review, matcher
        )
        not_modelled = left_out(book, fund, economy, measures)
        idle = {key.at.key: key for key in sorted(self._idle_keys(subject), key=lambda key: bool(key.why))}
        return Run(self.written.name, spec, at, curve, project, measures, sampling, assumed, not_modelled, idle)

    def _read_sections(self) -> _Sections:
        """Where one section fails the others are still read, on a stand-in, so that every problem is found at once."""
        spec, at, inputs, problems = self.spec, self.written.at, self.inputs, Problems()
        inputs.used.clear()
        fitted, searched = FittedCurve(_FLAT, _FLAT), None
        with problems.collect():
            curve = inputs.shared(build_curve, spec.curve, at / "curve", self.day("curve"), inputs)
            fitted = curve.fitted
        with problems.collect():
            searched = spec.measures.searched_sectors(at / "measures", spec.assets, at / "assets")
        sectors, pricing = spec.assets.sectors(at / "assets", searched), Pricing(_FLAT, GaussianRates(_FLAT))
        with problems.collect():
            to_model = {} if "model" in self.written.checked.broken else sectors
            held = spec.assets.held(to_model, spec.measures.needs_sector_models)
            economy, derived = spec.model.economy(at / "model", fitted, held, self.day("model"), inputs)
            pricing = Pricing(fitted.curve, economy.rates)
        with problems.collect():
            book = self.book(pricing)
        with problems.collect():
            holdings = self.holdings(pricing)
        if self.written.checked.broken or problems.found:
            raise InputError(*problems.found)
        _check_currencies(spec, at, inputs.used, inputs.warnings)
        return _Sections(curve, economy, derived, book, sectors, holdings)

    def _stated_on(self, curve: RunCurve) -> Curve:
        """A market value that a run inherits was stated on the base run's curve."""
        if self.base is None or self.base.spec.valuation_date != self.spec.valuation_date:
            return curve.unshocked
        own, first = self.spec.assets, self.base.spec.assets
        is_inherited = (own.market_value, own.amounts) == (first.market_value, first.amounts)
        return self.base.curve.unshocked if is_inherited else curve.unshocked

    def _plan(self, subject: Subject) -> tuple[list[Measure], Needs]:
        """The measures asked for and those that the output needs, if the simulation can serve them all."""
        spec, at = self.spec, self.written.at
        measures = spec.measures.build(at / "measures", subject)
        needs = joint_needs(measures)
        if scenarios := subject.economy.rates.scenarios:
            refuse_beyond_scenarios(scenarios, at / "model" / "rates", needs)
        if spec.output.scenarios:
            measures.append(spec.output.scenario_output(at / "output", subject, needs.until, spec.simulation))
        spec.simulation.check_steps(at / "simulation", max([subject.last_date, *needs.times]))
        if spec.measures.is_simulated:
            for name, block in subject.book.blocks.items():
                self.inputs.warnings += block.cautions(name, subject.sampling.paths)
            if "html" in spec.output.formats and self.written.name == BASE_RUN:
                measures.append(RateFan(subject.sampling.seed))
        return measures, needs

    def _idle_keys(self, subject: Subject) -> Iterator[Idle]:
        """Keys that can have no effect, given the others. Each section knows its own."""
        spec, at, book = self.spec, self.written.at, subject.book
        is_simulated = spec.measures.is_simulated
        for index, block in enumerate(spec.liabilities):
            yield from block.idle_keys(at / "liabilities" / index, is_simulated)
        if spec.curve.spread:
            yield from spec.curve.spread.idle_keys(at / "curve" / "spread")
        yield from spec.assets.idle_keys(at / "assets", subject.fund)
        has_formulas = any(keys.has_formulas for keys in subject.asked) or not subject.has(Capability.FIXED_PAYMENTS)
        yield from spec.model.all_idle_keys(at / "model", subject.economy, is_simulated or has_formulas)
        if sum(block.is_random for block in book.blocks.values()) < 2:
            yield from spec.model.idle(at / "model", "without two random blocks", "liability_correlations")
        for keys in subject.asked:
            yield from keys.idle_keys(at / "measures" / keys.key)
        if not is_simulated:
            yield from spec.idle(at, "", "simulation")
        elif subject.economy.rates.scenarios:
            yield from spec.simulation.idle(at / "simulation", "on scenarios from a file", "steps_per_year")
        yield from spec.idle(at, "", "calibration")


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
