"""Keys that can have no effect on a run, given the others.

One that suggests something is modelled when it is not gets a warning. One that is merely not needed by the measures
asked for is harmless, and is listed with the results.
"""

from collections.abc import Iterator
from typing import NamedTuple

from alm_cli.assets.fund import BONDS, Fund
from alm_cli.liabilities.book import Book
from alm_cli.spec import model as models
from alm_cli.spec.deposits import DepositSpec, SpdaSpec
from alm_cli.spec.document import At
from alm_cli.spec.fields import Section
from alm_cli.spec.liabilities import BlockSpec
from alm_cli.spec.run import RunSpec
from alm_cli.spec.tables import Table


class Idle(NamedTuple):
    at: At
    why: str
    """Empty if it is harmless."""


def idle(section: Section, at: At, why: str, *keys: str) -> Iterator[Idle]:
    """Those of the keys that the spec sets. A key that only spells out its default is harmless."""
    for key in section.given(*keys):
        is_default = getattr(section, key) == type(section).model_fields[key].get_default(call_default_factory=True)
        yield Idle(at / key, "" if is_default else why)


def idle_keys(spec: RunSpec, at: At, book: Book, fund: Fund, simulated: bool) -> Iterator[Idle]:
    for index, block in enumerate(spec.liabilities):
        yield from _of_block(block, at / "liabilities" / index, simulated)
    if spec.curve.spread and spec.curve.spread.parallel is not None:
        yield from idle(spec.curve.spread, at / "curve" / "spread", "without a table", *Table.model_fields)
    yield from _of_assets(spec, at / "assets", fund)
    yield from _of_model(spec, at / "model", book, fund, simulated)
    yield from _of_measures(spec, at / "measures")
    if not simulated:
        yield from idle(spec, at, "", "simulation")
    elif isinstance(spec.model.rates, models.External):
        yield from idle(spec.simulation, at / "simulation", "on scenarios from a file", "steps_per_year")
    yield from idle(spec, at, "", "calibration")


def _of_block(block: BlockSpec, at: At, simulated: bool) -> Iterator[Idle]:
    if block.triangle and block.triangle.tail_factor == 1:
        yield from idle(block.triangle, at / "triangle", "without a tail_factor", "tail_years")
    if block.mortality and not block.mortality.improvement:
        yield from idle(block.mortality, at / "mortality", "without an improvement", "base_year")
    if block.mortality and block.mortality.tables:
        yield from idle(block.mortality, at / "mortality", "beside tables, which take their own", *Table.model_fields)
    if block.mortality and block.mortality.rates == "ultimate":
        yield from idle(block.mortality, at / "mortality", "on ultimate rates", "select_ages")
    if deposit := block.gic or block.spda:
        yield from _of_deposit(deposit, at / ("gic" if block.gic else "spda"))
    if not simulated:
        yield from idle(block, at, "", "deaths", "coefficient_of_variation")


def _of_deposit(deposit: DepositSpec, at: At) -> Iterator[Idle]:
    lapses, crediting = deposit.lapses, deposit.crediting if isinstance(deposit, SpdaSpec) else None
    follows_market = bool(crediting and crediting.market_share)
    if not (lapses.base or lapses.sensitivity):
        yield from idle(deposit, at, "without lapses", "surrender_charges", "market_value_adjustment")
    if not lapses.sensitivity:
        yield from idle(lapses, at / "lapses", "without a sensitivity", "threshold", "maximum")
    if not (follows_market or lapses.sensitivity or deposit.market_value_adjustment):
        yield from idle(deposit, at, "when nothing responds to the market", "reference_term")
    if isinstance(deposit, SpdaSpec) and not follows_market:
        yield from idle(deposit, at, "without crediting that follows the market", "guaranteed_rate")
    if crediting and not follows_market:
        yield from idle(crediting, at / "crediting", "without a market_share", "spread")


def _of_assets(spec: RunSpec, at: At, fund: Fund) -> Iterator[Idle]:
    assets, bonds = spec.assets, spec.assets.bonds
    if BONDS not in fund.weights:
        yield from idle(assets, at, "", "bonds")
    if len(fund.weights) == 1 and not (bonds and BONDS in fund.weights):
        yield from idle(assets, at, "", "strategy")
    if bonds and not bonds.default_rate:
        yield from idle(bonds, at / "bonds", "without a default_rate", "recovery", "issuers")
    if bonds and bonds.holdings:
        why = "on holdings, whose next coupon is the holder's"
        yield from idle(bonds.holdings, at / "bonds" / "holdings", why, "ex_dividend_days", "holidays")


def _of_model(spec: RunSpec, at: At, book: Book, fund: Fund, simulated: bool) -> Iterator[Idle]:
    model, measures = spec.model, spec.measures
    yield from (Idle(at / "sectors" / name, "") for name in model.sectors if name not in fund.weights)
    if all(sector.beta is None for sector in model.sectors.values()):
        yield from idle(model, at, "without a sector that has a beta", "market_risk_premium")
    if sum(block.is_random for block in book.blocks.values()) < 2:
        yield from idle(model, at, "without two random blocks", "liability_correlations")
    if isinstance(model.rates, models.External):
        yield from idle(model, at, "on scenarios from a file", "correlations")
        for name in (name for name in model.sectors if name in fund.weights and model.sectors[name].volatility):
            yield Idle(at / "sectors" / name / "volatility", "on scenarios from a file, which have their own: write 0")
    if isinstance(model.rates, models.Deterministic) and isinstance(model.correlations, dict):
        for first, row in model.correlations.items():
            pairs = (second for second, value in row.items() if value and "rates" in (first, second))
            yield from (Idle(at / "correlations" / first / second, "when rates are certain") for second in pairs)
    by_formula = measures.cost_of_mismatch or measures.target_capital or book.options or fund.options
    if not (simulated or by_formula):
        yield from idle(model, at, "", "rates", "correlations", "liability_correlations")
        yield from (Idle(at / "sectors" / name / "volatility", "") for name in model.sectors if name in fund.weights)


def _of_measures(spec: RunSpec, at: At) -> Iterator[Idle]:
    measures = spec.measures
    if (mismatch := measures.cost_of_mismatch) and mismatch.methods == ("cfvm",):
        yield from idle(mismatch, at / "cost_of_mismatch", "under the method cfvm alone", "levels", "quantiles")
    if capital := measures.target_capital:
        place, methods = at / "target_capital", set(capital.methods)
        if "split" not in methods:
            yield from idle(capital, place, "without the method split", "insurance_share")
        if "duration" not in methods:
            # A spec that is switched between the two closed forms keeps the inputs of both.
            why = "" if "lognormal_bound" in methods else "without the method duration"
            yield from idle(capital, place, why, "duration_model")
        if methods == {"split"}:
            yield from idle(capital, place, "under the method split alone", "contributions")
        if not methods & {"var", "es", "sdp"}:
            yield from idle(capital, place, "", "liability")
    if measures.best_mix and measures.best_mix.minimise == "required_assets":
        yield from idle(measures.best_mix, at / "best_mix", "when required_assets are minimised", "method")
    if (appraisal := measures.appraisal) and not appraisal.opportunity_cost * appraisal.restricted_surplus:
        why = "unless both opportunity_cost and restricted_surplus are given"
        yield from idle(appraisal, at / "appraisal", why, "opportunity_cost", "restricted_surplus")
