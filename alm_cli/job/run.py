"""From one run's checked spec to the objects that value it, finding every problem on the way."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import NamedTuple

from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.assets.keys.holdings import Quoted, read_held_bonds
from alm_cli.capabilities import Capability
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.errors import InputError, Problems
from alm_cli.job.reading import BASE_RUN, WrittenRun
from alm_cli.job.spec import RunSpec
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockSetting
from alm_cli.liabilities.keys.book import build_book, with_correlations
from alm_cli.loaders.inputs import Inputs
from alm_cli.measures.keys.measure import Subject
from alm_cli.measures.keys.plan import joint_needs, refuse_beyond_scenarios
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.not_modelled import left_out
from alm_cli.measures.scenarios.rate_fan import RateFan
from alm_cli.options.pricing import Pricing
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.spreads import Spreads
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import INFLATION, Indices
from alm_cli.scenarios.keys.indices import build_indices, check_currencies, stand_in_indices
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
    stated: Quoted
    """The market on which its holdings' prices gave their spreads."""


class _Sections(NamedTuple):
    """What can be read from each section on its own."""

    curve: RunCurve
    economy: Economy
    derived: dict[str, float]
    book: Book
    sectors: Mapping[str, At]
    holdings: BondSector | None
    stated: Quoted


@dataclass(frozen=True, eq=False)
class RunBuilder:
    written: WrittenRun
    spec: RunSpec
    base: Run | None
    inputs: Inputs

    def day(self, section: str) -> date | None:
        """The date at which a section's inputs stand."""
        return self.spec.valuation_date

    def book(self, market: Quoted, economy: Economy) -> Book:
        day, is_simulated = self.day("liabilities"), self.spec.measures.is_simulated
        processes = tuple(process for process in economy.processes if process.moves_liabilities)
        setting = BlockSetting(market.pricing, day, is_simulated, self.inputs, market.indices, processes)
        return self.inputs.shared(build_book, self.spec.liabilities, self.written.at / "liabilities", setting)

    def holdings(self, market: Quoted, stated: Quoted, economy: Economy) -> BondSector | None:
        if not (bonds := self.spec.assets.bonds):
            return None
        at, credit = self.written.at / "assets" / "bonds", economy.process(Migration)
        return read_held_bonds(bonds, at, self.day("assets"), self.inputs, market, stated, credit)

    def assets(self, builder: FundBuilder, sectors: Iterable[str], book: Book) -> Assets:
        return builder.build(sectors, book.expected)

    def stated(self, market: Quoted, curve: RunCurve) -> Quoted:
        """Prices are from before any shock, and those that a run inherits are from the base run's market."""
        assets, base = self.spec.assets, self.base
        if assets.reprice_bonds is False:
            return market
        if base and base.spec.valuation_date == self.spec.valuation_date:
            tables = (keys.bonds and keys.bonds.holdings for keys in (assets, base.spec.assets))
            if next(tables) == next(tables):
                return base.stated
        if curve.unshocked is curve.fitted.curve:
            return market
        return Quoted(replace(market.pricing, curve=curve.unshocked), self._indices(curve.unshocked))

    def _indices(self, curve: Curve) -> Indices:
        spec = self.spec
        sections = (spec.inflation, self.day("inflation")), (spec.currencies or {}, self.day("currencies"))
        on_curve = curve if spec.currencies else None
        return self.inputs.shared(build_indices, *sections, spec.currency, on_curve, self.written.at, self.inputs)

    def build(self) -> Run:
        """Joins the sections into a book, a fund and an economy, and plans the measures on those."""
        spec, at, warnings = self.spec, self.written.at, self.inputs.warnings
        curve, economy, derived, book, sectors, holdings, stated = self._read_sections()
        book = with_correlations(book, spec.model.liability_correlations, at / "model" / "liability_correlations")
        curves, spreads_move = (curve.fitted.curve, self._stated_on(curve, holdings)), bool(economy.process(Spreads))
        builder = FundBuilder(spec.assets, at / "assets", *curves, holdings, spreads_move, warnings)
        fund, strategy, matcher = self.assets(builder, sectors, book)
        economy = economy.followed_by(book.follows | fund.follows)
        sampling = spec.simulation.build(economy.rates.scenarios, spec.output.scenarios, warnings)
        assumed = {"assets.market_value": fund.market_value} | derived
        subject = Subject(
            curve, book, fund, economy, sampling, self.day("model"), self.inputs, spec.measures.asked, assumed
        )
        measures, needs = self._plan(subject)
        steps = spec.simulation.steps_per_year
        project = partial(
            Projection,
            curve.fitted.curve,
            book,
            fund,
            strategy,
            economy,
            steps,
            needs.times,
            needs.revaluation_date,
            matcher,
        )
        not_modelled = left_out(book, fund, economy, measures)
        idle = {key.at.key: key for key in sorted(self._idle_keys(subject), key=lambda key: bool(key.why))}
        return Run(self.written.name, spec, at, curve, project, measures, sampling, assumed, not_modelled, idle, stated)

    def _read_sections(self) -> _Sections:
        """Where one section fails the others are still read, on a stand-in, so that every problem is found at once."""
        spec, at, inputs, problems = self.spec, self.written.at, self.inputs, Problems()
        inputs.used.clear()
        curve, searched = RunCurve(FittedCurve(_FLAT, _FLAT), (), _FLAT), None
        with problems.collect():
            curve = inputs.shared(build_curve, spec.curve, at / "curve", self.day("curve"), inputs)
        has_market = not problems.found and not self.written.checked.broken & {"curve", "inflation", "currencies"}
        indices = stand_in_indices(bool(spec.inflation), spec.currencies or {}, spec.currency)
        with problems.collect():
            indices = self._indices(curve.fitted.curve)
        with problems.collect():
            searched = spec.measures.searched_sectors(at / "measures", spec.assets, at / "assets")
        sectors, economy = spec.assets.sectors(at / "assets", searched), Economy(GaussianRates(curve.fitted.curve))
        with problems.collect():
            to_model = {} if "model" in self.written.checked.broken else sectors
            held = spec.assets.held(to_model, spec.measures.needs_sector_models)
            economy, derived = spec.model.economy(at / "model", curve.fitted, held, indices, self.day("model"), inputs)
        market = Quoted(Pricing(curve.fitted.curve, economy.rates), indices, has_market and not problems.found)
        with problems.collect():
            book = self.book(market, economy)
        with problems.collect():
            stated = self.stated(market, curve)
            holdings = self.holdings(market, stated, economy)
        if self.written.checked.broken or problems.found:
            raise InputError(*problems.found)
        check_currencies(spec.currency, spec.currencies or {}, at, inputs.used, inputs.warnings)
        return _Sections(curve, economy, derived, book, sectors, holdings, stated)

    def _stated_on(self, curve: RunCurve, holdings: BondSector | None) -> Curve | None:
        """A market value was stated before any shock and, if a run inherits it, in the base run's market."""
        stated, spec, base = curve.unshocked, self.spec, self.base
        if base and base.spec.valuation_date == spec.valuation_date:
            own, first = spec.assets, base.spec.assets
            if (own.market_value, own.amounts) == (first.market_value, first.amounts):
                stated = base.curve.unshocked
                has_moved = (spec.inflation, spec.currencies) != (base.spec.inflation, base.spec.currencies)
                if has_moved and holdings and holdings.follows & {INFLATION, *(spec.currencies or ())}:
                    return stated
        return None if stated is curve.fitted.curve else stated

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
        followed = book.follows | subject.fund.follows
        if INFLATION not in followed:
            yield from spec.idle(at, "when no block or bond has  indexation: inflation", "inflation")
        yield from (Idle(at / "currencies" / code, "") for code in spec.currencies or () if code not in followed)
