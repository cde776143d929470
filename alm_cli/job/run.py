"""From one run's checked spec to the objects that value it, finding every problem on the way."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import NamedTuple

from alm_cli.assets.fund import NO_ASSETS
from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.assets.keys.holdings import Holdings, priced_holdings, read_table_of_holdings
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.curves.shocks import QuotedCurves
from alm_cli.errors import InputError, Problems
from alm_cli.job.reading import BASE_RUN, WrittenRun
from alm_cli.job.spec import RunSpec
from alm_cli.liabilities.basis import DiscountBasis, VolatilityAdjustment
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockSetting
from alm_cli.liabilities.keys.book import build_book, with_correlations
from alm_cli.loaders.inputs import Inputs
from alm_cli.measures.keys.measure import Subject
from alm_cli.measures.keys.plan import JointNeeds, joint_needs, refuse_beyond_scenarios
from alm_cli.measures.measure import Measure
from alm_cli.measures.not_modelled import left_out
from alm_cli.measures.scenarios.rate_fan import RateFan
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.spreads import Spreads
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import INFLATION, Indices
from alm_cli.scenarios.keys.indices import build_indices, check_currencies, stand_in_indices
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.projection import Projection
from alm_cli.spec.document import At, Key
from alm_cli.spec.fields import Idle

_FLAT = FlatCurve(0.0, "continuous")
_FLAT_FIT = FittedCurve(_FLAT, _FLAT)
_STAND_IN_CURVE = RunCurve(_FLAT_FIT, _FLAT_FIT, (), _FLAT, QuotedCurves(_FLAT_FIT, _FLAT))


@dataclass(frozen=True, eq=False)
class Run:
    name: str
    spec: RunSpec
    at: At
    curve: RunCurve
    sheet: BalanceSheet
    project: Callable[[], Projection]
    """Put off until the run's turn, so that many runs do not all hold their grids."""
    measures: Sequence[Measure]
    sampling: Sampling
    assumed: dict[str, float]
    """The values given to keys that the spec left to be derived."""
    not_modelled: list[str]
    idle: Mapping[Key, Idle]
    priced_in: MarketState
    """The market in which its holdings' prices gave their spreads."""
    unshocked: MarketState
    """Its market before any shock."""


class _Sections(NamedTuple):
    """What can be read from each section on its own."""

    curve: RunCurve
    market: MarketState
    basis: DiscountBasis
    economy: Economy
    derived: dict[str, float]
    book: Book
    sectors: Mapping[str, At]
    holdings: Holdings | None
    priced_in: MarketState


@dataclass(frozen=True, eq=False)
class RunBuilder:
    written: WrittenRun
    spec: RunSpec
    base: Run | None
    inputs: Inputs

    def day(self, section: str) -> date | None:
        """The date at which a section's inputs stand."""
        return self.spec.valuation_date

    def book(self, setting: BlockSetting) -> Book:
        at, correlations = self.written.at, self.spec.model.liability_correlations
        book = self.inputs.shared(build_book, self.spec.liabilities, at / "liabilities", setting)
        if self.written.checked.broken:
            return book
        return with_correlations(book, correlations, at / "model" / "liability_correlations", self.inputs.warnings)

    def assets(self, builder: FundBuilder, sectors: Iterable[str], flows: CashFlows, central_estimate: float) -> Assets:
        return builder.build(sectors, flows, central_estimate)

    @property
    def _same_day_base(self) -> Run | None:
        """The base run, if this is another run on the same day."""
        return self.base if self.base and self.base.spec.valuation_date == self.spec.valuation_date else None

    def priced_in(self, market: MarketState, curve: RunCurve) -> MarketState:
        """Prices are from before any shock, and those that a run inherits are from the base run's market."""
        assets, base = self.spec.assets, self._same_day_base
        if assets.reprice_bonds is False:
            return market
        if (
            base
            and assets.bonds
            and base.spec.assets.bonds
            and assets.bonds.holdings == base.spec.assets.bonds.holdings
        ):
            has_new_currency = market.indices.currencies.keys() - base.priced_in.indices.currencies.keys()
            has_new_inflation = market.indices.inflation and not base.priced_in.indices.inflation
            return market if has_new_currency or has_new_inflation else base.priced_in
        return self._unshocked(market, curve)

    def _stated_in(self, sections: _Sections) -> MarketState | None:
        """A market value was stated before any shock and, if a run inherits it, in the base run's market.

        None if the bonds are worth the same there as in this run's own market.
        """
        spec, base, market = self.spec, self._same_day_base, sections.market
        stated = self._unshocked(market, sections.curve)
        if base and (spec.assets.market_value, spec.assets.amounts) == (
            base.spec.assets.market_value,
            base.spec.assets.amounts,
        ):
            stated = base.unshocked
            has_moved = (spec.inflation, spec.currencies) != (base.spec.inflation, base.spec.currencies)
            followed = sections.holdings.bonds.follows if sections.holdings else set()
            if has_moved and followed & {INFLATION, *(spec.currencies or ())}:
                return stated
        return None if stated.curve is market.curve else stated

    def _unshocked(self, market: MarketState, curve: RunCurve) -> MarketState:
        if curve.unshocked is market.curve:
            return market
        return replace(market, curve=curve.unshocked, indices=self._indices(curve.unshocked))

    def _curves(self, curve: RunCurve) -> dict[str | None, RunCurve]:
        """Each currency's curve. None is the spec's own."""
        curves: dict[str | None, RunCurve] = {None: curve}
        for code, currency in (self.spec.currencies or {}).items():
            at = self.written.at / "currencies" / code
            curves[code] = currency.built_curve(code, at, self.day("currencies"), self.inputs)
        return curves

    def _basis(self, curve: RunCurve) -> DiscountBasis:
        """The volatility adjustment of each currency whose curve has one."""
        adjusted = {code: own for code, own in self._curves(curve).items() if own.fitted is not own.market}
        return DiscountBasis(
            tuple(VolatilityAdjustment(c, own.fitted.curve, own.market.curve) for c, own in adjusted.items())
        )

    def _indices(self, curve: Curve) -> Indices:
        spec = self.spec
        sections = (spec.inflation, self.day("inflation")), (spec.currencies or {}, self.day("currencies"))
        on_curve = curve if spec.currencies else None
        return self.inputs.shared(build_indices, *sections, spec.currency, on_curve, self.written.at, self.inputs)

    def build(self) -> Run:
        """Joins the sections into a balance sheet and an economy, and plans the measures on those."""
        spec, at, warnings = self.spec, self.written.at, self.inputs.warnings
        sections = self._read_sections()
        market, book, holdings = sections.market, sections.book, sections.holdings
        spreads_move = bool(sections.economy.process(Spreads))
        builder = FundBuilder(
            spec.assets, at / "assets", market, self._stated_in(sections), holdings, spreads_move, warnings
        )
        owed = BalanceSheet(market, sections.basis, book, NO_ASSETS).value().liabilities
        fund, strategy, matcher = self.assets(builder, sections.sectors, book.expected, owed)
        sheet = BalanceSheet(market, sections.basis, book, fund)

        economy = sections.economy.followed_by(book.follows | fund.follows)
        sampling = spec.simulation.build(economy.rates.scenarios, spec.output.scenarios, warnings)
        assumed = {"assets.market_value": fund.market_value} | sections.derived
        curves = self._curves(sections.curve)
        subject = Subject(
            curves, sheet, economy, sampling, self.day("model"), self.inputs, spec.measures.asked, assumed
        )
        measures, needs = self._plan(subject)
        timing = spec.simulation.steps_per_year, needs.times, needs.revaluation_dates, needs.run_off
        idle_keys = sorted(self._idle_keys(subject, holdings), key=lambda key: bool(key.why))
        return Run(
            name=self.written.name,
            spec=spec,
            at=at,
            curve=sections.curve,
            sheet=sheet,
            project=partial(Projection, sheet, strategy, economy, *timing, matcher),
            measures=measures,
            sampling=sampling,
            assumed=assumed,
            not_modelled=left_out(sheet, economy, measures),
            idle={key.at.key: key for key in idle_keys},
            priced_in=sections.priced_in,
            unshocked=self._unshocked(market, sections.curve),
        )

    def _read_sections(self) -> _Sections:
        """Where one section fails the others are still read, on a stand-in, so that every problem is found at once."""
        spec, at, inputs, problems = self.spec, self.written.at, self.inputs, Problems()
        inputs.used.clear()
        curve = _STAND_IN_CURVE
        with problems.collect():
            curve = inputs.shared(build_curve, spec.curve, at / "curve", self.day("curve"), inputs)
        indices = stand_in_indices(bool(spec.inflation), spec.currencies or {}, spec.currency)
        basis = DiscountBasis()
        with problems.collect():
            indices = self._indices(curve.market.curve)
            basis = self._basis(curve)
        searched = None
        with problems.collect():
            searched = spec.measures.searched_sectors(at / "measures", spec.assets, at / "assets")
        sectors = spec.assets.sectors(at / "assets", searched)
        economy = Economy(GaussianRates(curve.market.curve))
        with problems.collect():
            to_model = {} if "model" in self.written.checked.broken else sectors
            held = spec.assets.held(to_model, spec.measures.needs_sector_models)
            economy, derived = spec.model.economy(at / "model", curve.market, held, indices, self.day("model"), inputs)
        market = MarketState(curve.market.curve, indices, economy.rates)
        is_real = not problems.found and not self.written.checked.broken & {"curve", "inflation", "currencies"}
        with problems.collect():
            processes = tuple(process for process in economy.processes if process.moves_liabilities)
            is_simulated = spec.measures.is_simulated
            book = self.book(BlockSetting(market, basis, self.day("liabilities"), is_simulated, inputs, processes))
        with problems.collect():
            priced_in = self.priced_in(market, curve) if is_real else market
            holdings = self._holdings(market, priced_in, economy, is_real)
        if self.written.checked.broken or problems.found:
            raise InputError(*problems.found)
        check_currencies(spec.currency, spec.currencies or {}, at, inputs.used, inputs.warnings)
        return _Sections(curve, market, basis, economy, derived, book, sectors, holdings, priced_in)

    def _holdings(
        self, market: MarketState, priced_in: MarketState, economy: Economy, is_real: bool
    ) -> Holdings | None:
        """In a market that is only a stand-in, the table can be checked but no price can be judged."""
        bonds, inputs = self.spec.assets.bonds, self.inputs
        if not (bonds and bonds.holdings):
            return None
        at, credit = self.written.at / "assets" / "bonds" / "holdings", economy.process(Migration)
        listed = read_table_of_holdings(bonds.holdings, at, self.day("assets"), inputs, priced_in, credit)
        if not is_real:
            return None
        return inputs.shared(priced_holdings, listed, at, bonds.credit_spread, priced_in, market, credit, inputs)

    def _plan(self, subject: Subject) -> tuple[list[Measure], JointNeeds]:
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
                self.inputs.warnings += block.reports.cautions(name, subject.sampling.paths) if block.reports else ()
            if "html" in spec.output.formats and self.written.name == BASE_RUN:
                measures.append(RateFan(subject.sampling.seed))
        return measures, needs

    def _idle_keys(self, subject: Subject, holdings: Holdings | None) -> Iterator[Idle]:
        """Keys that can have no effect, given the others. Each section knows its own."""
        spec, at, book = self.spec, self.written.at, subject.book
        is_simulated = spec.measures.is_simulated
        for index, block in enumerate(spec.liabilities):
            yield from block.idle_keys(at / "liabilities" / index, is_simulated)
        if spec.curve.spread:
            yield from spec.curve.spread.idle_keys(at / "curve" / "spread")
        yield from spec.assets.idle_keys(at / "assets", subject.fund, not holdings or holdings.takes_common_spread)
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
