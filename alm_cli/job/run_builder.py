"""Building the objects that value one run from its checked spec, and finding every problem on the way."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property, partial
from typing import NamedTuple

from alm_cli.assets.fund import NO_ASSETS
from alm_cli.assets.keys.building import Assets, FundBuilder
from alm_cli.assets.keys.pricing import PricedHoldings, price_holdings, read_table_of_holdings
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import FlatCurve
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.keys.building import RunCurve, build_curve
from alm_cli.curves.shocks import QuotedCurves
from alm_cli.errors import InputError, Problems
from alm_cli.job.idle_keys import idle_keys
from alm_cli.job.markets import Markets
from alm_cli.job.outline import outline_of
from alm_cli.job.reading import BASE_RUN, WrittenRun
from alm_cli.job.run import Run
from alm_cli.job.spec import RunSpec
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.keys.block import BlockInputs
from alm_cli.liabilities.keys.book import build_book
from alm_cli.liabilities.keys.correlations import with_correlations
from alm_cli.loaders.inputs import InputReader
from alm_cli.measures.keys.measure import ValuationInputs
from alm_cli.measures.keys.plan import JointNeeds, check_scenarios_cover_needs, joint_needs
from alm_cli.measures.measure import Measure
from alm_cli.measures.not_modelled import unmodelled_exposures
from alm_cli.measures.scenarios.rate_fan import RateFan
from alm_cli.scenarios.credit.migration import Migration
from alm_cli.scenarios.credit.spreads import SpreadRisk
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.home_currency import check_currencies
from alm_cli.scenarios.keys.indices import stand_in_indices
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.rates.gaussian import GaussianRates
from alm_cli.simulation.projection import Projection
from alm_cli.spec.nodes import KeyPath

_FLAT = FlatCurve(0.0, "continuous")
_FLAT_FIT = FittedCurve(_FLAT, _FLAT)
_STAND_IN_CURVE = RunCurve(_FLAT_FIT, _FLAT_FIT, (), _FLAT, QuotedCurves(_FLAT_FIT, _FLAT))
_MARKET_SECTIONS = {"curve", "inflation", "currencies"}


class _Sections(NamedTuple):
    """What can be read from each section on its own."""

    curve: RunCurve
    market: MarketState
    basis: DiscountBasis
    economy: Economy
    derived: dict[str, float]
    """The values that the model derived for keys that the spec left out."""
    book: Book
    sectors: Mapping[str, KeyPath]
    holdings: PricedHoldings | None
    priced_in: MarketState


@dataclass(frozen=True, eq=False)
class RunBuilder:
    """Builds one run. An analysis of change overrides `day`, `book`, `assets` and `priced_in`."""

    written: WrittenRun
    spec: RunSpec
    base: Run | None
    """The base run, unless this is it."""
    inputs: InputReader

    def day(self, section: str) -> date | None:
        """The date at which a section's inputs stand."""
        return self.spec.valuation_date

    def book(self, context: BlockInputs) -> Book:
        """The liabilities, with their correlations if the rest of the spec is sound."""
        at = self.written.at
        book = self.inputs.build_once(build_book, self.spec.liabilities, at / "liabilities", context)
        if self.written.checked.broken:
            return book
        correlations = self.spec.model.liability_correlations
        return with_correlations(book, correlations, at / "model" / "liability_correlations", self.inputs.warnings)

    def assets(self, builder: FundBuilder, sectors: Iterable[str], flows: CashFlows, central_estimate: float) -> Assets:
        """The fund and its strategy, given the liabilities' expected flows and their value."""
        return builder.build(sectors, flows, central_estimate)

    def priced_in(self, market: MarketState, curve: RunCurve) -> MarketState:
        """The market from which the holdings' prices come."""
        return self._markets.of_prices(market, curve)

    @cached_property
    def _markets(self) -> Markets:
        is_same_day = self.base and self.base.spec.valuation_date == self.spec.valuation_date
        return Markets(self.spec, self.written.at, self.day, self.inputs, self.base if is_same_day else None)

    def build(self) -> Run:
        """Joins the sections into a balance sheet and an economy, and plans the measures on those."""
        spec = self.spec
        sections = self._read_sections()
        market = sections.market
        book = sections.book

        fund_builder = self._fund_builder(sections)
        owed = BalanceSheet(market, sections.basis, book, NO_ASSETS).value()
        fund, strategy, matcher = self.assets(fund_builder, sections.sectors, book.expected, owed.liabilities)
        sheet = BalanceSheet(market, sections.basis, book, fund)

        economy = sections.economy.with_only_processes(book.processes_followed | fund.processes_followed)
        sampling = spec.simulation.build(economy.rates.scenarios, spec.output.scenarios, self.inputs.warnings)
        assumed = {"assets.market_value": fund.market_value} | sections.derived
        curves = self._markets.curves(sections.curve)
        valuation_inputs = ValuationInputs(
            curves, sheet, economy, sampling, self.day("model"), self.inputs, spec.measures.measure_keys, assumed
        )
        measures, needs = self._plan(valuation_inputs)
        timing = (spec.simulation.steps_per_year, needs.times, needs.revaluation_dates, needs.needs_run_off)

        # Where a key is idle for two reasons, the one that earns a warning comes last, and so is kept.
        idle = idle_keys(spec, self.written.at, valuation_inputs, sections.holdings)
        harmless_first = sorted(idle, key=lambda key: bool(key.why))
        return Run(
            name=self.written.name,
            spec=spec,
            at=self.written.at,
            curve=sections.curve,
            sheet=sheet,
            project=partial(Projection, sheet, strategy, economy, *timing, matcher),
            measures=measures,
            sampling=sampling,
            assumed=assumed,
            not_modelled=unmodelled_exposures(sheet, economy, measures),
            outline=outline_of(sheet, owed, economy, assets_are_given=fund_builder.states_a_value),
            idle={key.at.key: key for key in harmless_first},
            priced_in=sections.priced_in,
            unshocked=self._markets.unshocked(market, sections.curve),
        )

    def _fund_builder(self, sections: _Sections) -> FundBuilder:
        return FundBuilder(
            spec=self.spec.assets,
            at=self.written.at / "assets",
            market=sections.market,
            stated_market=self._markets.of_stated_value(sections.market, sections.curve, sections.holdings),
            holdings=sections.holdings,
            spreads_move=bool(sections.economy.process(SpreadRisk)),
            warnings=self.inputs.warnings,
        )

    def _read_sections(self) -> _Sections:
        """Where one section fails the others are still read, on a stand-in, so that every problem is found at once."""
        spec = self.spec
        at = self.written.at
        inputs = self.inputs
        broken = self.written.checked.broken
        problems = Problems()
        inputs.used_readings.clear()

        curve = _STAND_IN_CURVE
        with problems.collect():
            curve = inputs.build_once(build_curve, spec.curve, at / "curve", self.day("curve"), inputs)

        indices = stand_in_indices(bool(spec.inflation), spec.currencies or {}, spec.currency)
        basis = DiscountBasis()
        with problems.collect():
            indices = self._markets.indices(curve.for_assets.curve)
            basis = self._markets.basis(curve)

        searched_sectors = None
        with problems.collect():
            searched_sectors = spec.measures.searched_sectors(at / "measures", spec.assets, at / "assets")
        sectors = spec.assets.sectors(at / "assets", searched_sectors)

        economy = Economy(GaussianRates(curve.for_assets.curve))
        with problems.collect():
            sectors_to_model = {} if "model" in broken else sectors
            held = spec.assets.held_sectors(sectors_to_model, spec.measures.needs_sector_models)
            economy, derived = spec.model.economy(
                at / "model", curve.for_assets, held, indices, self.day("model"), inputs
            )
        market = MarketState(curve.for_assets.curve, indices, economy.rates)
        is_stand_in_market = bool(problems.found or broken & _MARKET_SECTIONS)

        with problems.collect():
            processes = tuple(process for process in economy.processes if process.moves_liabilities)
            is_simulated = spec.measures.is_simulated
            book = self.book(BlockInputs(market, basis, self.day("liabilities"), is_simulated, inputs, processes))

        with problems.collect():
            priced_in = market if is_stand_in_market else self.priced_in(market, curve)
            holdings = self._holdings(market, priced_in, economy, is_stand_in_market)

        if broken or problems.found:
            raise InputError(*problems.found)
        check_currencies(spec.currency, spec.currencies or {}, at, inputs.used_readings, inputs.warnings)
        return _Sections(curve, market, basis, economy, derived, book, sectors, holdings, priced_in)

    def _holdings(
        self, market: MarketState, priced_in: MarketState, economy: Economy, is_stand_in_market: bool
    ) -> PricedHoldings | None:
        """The table of holdings, priced. In a stand-in market the table can be checked, but no price can be judged."""
        bonds = self.spec.assets.bonds
        if not (bonds and bonds.holdings):
            return None
        inputs = self.inputs
        at = self.written.at / "assets" / "bonds" / "holdings"
        migration = economy.process(Migration)
        listed = read_table_of_holdings(bonds.holdings, at, self.day("assets"), inputs, priced_in, migration)
        if is_stand_in_market:
            return None
        return inputs.build_once(price_holdings, listed, at, bonds.credit_spread, priced_in, market, migration, inputs)

    def _plan(self, valuation_inputs: ValuationInputs) -> tuple[list[Measure], JointNeeds]:
        """The measures asked for and those that the output needs, if the simulation can serve them all."""
        spec = self.spec
        at = self.written.at
        sampling = valuation_inputs.sampling
        measures = spec.measures.build(at / "measures", valuation_inputs)
        needs = joint_needs(measures)

        scenarios = valuation_inputs.economy.rates.scenarios
        if scenarios:
            check_scenarios_cover_needs(scenarios, at / "model" / "rates", needs)
        if spec.output.scenarios:
            measures.append(spec.output.scenario_output(at / "output", valuation_inputs, needs.until, spec.simulation))
        spec.simulation.check_steps(at / "simulation", max([valuation_inputs.last_date, *needs.times]))

        if spec.measures.is_simulated:
            for name, block in valuation_inputs.book.blocks.items():
                if block.reports:
                    self.inputs.warnings += block.reports.cautions(name, sampling.paths)
            if "html" in spec.output.formats and self.written.name == BASE_RUN:
                measures.append(RateFan(sampling.seed))
        return measures, needs
