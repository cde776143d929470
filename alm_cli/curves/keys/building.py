"""Builds a run's curve from the `curve` section: it is read, fitted, extrapolated, shocked and given a spread."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.curves.adjustments import SpreadCurve
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.extrapolation import extend_at_last_forward
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.reading import read_market
from alm_cli.curves.files.spreads import read_spreads
from alm_cli.curves.findings import curve_findings
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.investor import InvestorCurve
from alm_cli.curves.keys.fitting import fit_and_extrapolate
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.curves.shocks import (
    UNCONFIRMED_2027_NOTE,
    InterestShock,
    QuotedCurves,
    extrapolation_note,
    regime_on,
    shock_table,
)
from alm_cli.errors import InputError
from alm_cli.findings import Finding, notes
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.nodes import KeyPath

_LOWEST_PLAUSIBLE_FORWARD = -0.25
_HIGHEST_PLAUSIBLE_FORWARD = 1.0


@dataclass(frozen=True, eq=False)
class RunCurve:
    """One currency's curves in one run, and what the results say of them."""

    for_liabilities: FittedCurve
    """The curve as the spec states it, which discounts the liabilities."""
    for_assets: FittedCurve
    """The same curve with no volatility adjustment, on which assets are priced and earn."""
    findings: tuple[Finding, ...]
    unshocked: Curve
    """The market's curve before any shock."""
    quoted: QuotedCurves
    """The curves before any shock or spread, on which the standard formula sizes its shocks."""


def build_curve(spec: CurveSpec, at: KeyPath, valuation_date: date | None, inputs: InputReader) -> RunCurve:
    """The curves that a `curve` section describes. An absurd one is refused."""
    with np.errstate(all="ignore"):  # Trial curves may be absurd; the one chosen is checked.
        quoted, market_data = _quoted_curve(spec, at, valuation_date, inputs)
        basic = quoted
        if market_data and market_data.basic_quotes:
            basic = fit_and_extrapolate(market_data.basic_quotes, market_data, spec, at)

        def shock_and_spread(fitted: FittedCurve) -> FittedCurve:
            shocked = _with_shock(fitted, basic, spec, valuation_date)
            return _with_spread(shocked, market_data, spec, at, inputs)

        for_liabilities = shock_and_spread(quoted)
        for_assets = for_liabilities if basic is quoted else shock_and_spread(basic)
        _refuse_absurd(for_liabilities.curve, at)

    unshocked = for_assets.curve
    if spec.shock:
        without_shock = spec.model_copy(update={"shock": None})
        unshocked = inputs.build_once(build_curve, without_shock, at, valuation_date, inputs).unshocked
    quote_details = market_data.quote_details if market_data else {}
    findings = tuple(curve_findings(for_liabilities, quote_details))
    return RunCurve(for_liabilities, for_assets, findings, unshocked, QuotedCurves(basic, quoted.curve))


def _quoted_curve(
    spec: CurveSpec, at: KeyPath, valuation_date: date | None, inputs: InputReader
) -> tuple[FittedCurve, MarketData | None]:
    """The curve before any shock or spread, and what its file says if it has one."""
    if spec.flat is not None:
        flat = FlatCurve(spec.flat, spec.compounding or "annual")
        return FittedCurve(curve=flat, fit=flat), None
    if spec.investor:
        investor = InvestorCurve(**spec.investor.model_dump())
        extended = extend_at_last_forward(investor, investor.horizon)
        return FittedCurve(curve=extended, fit=investor, extrapolated_from=investor.horizon), None

    # Each stage is given only the keys that bear on it, so that runs which differ in later ones share its result.
    fitting_keys = spec.model_copy(update={"spread": None, "shock": None})
    reading_keys = fitting_keys.model_copy(update={"fit": None, "extrapolation": None, "last_liquid_point": None})
    market_data, note = inputs.read(reading_keys, at, read_market, reading_keys, valuation_date)
    fitted = inputs.build_once(fit_and_extrapolate, market_data.quotes, market_data, fitting_keys, at)
    return replace(fitted, note=note), market_data


def _with_shock(fitted: FittedCurve, basic: FittedCurve, spec: CurveSpec, valuation_date: date | None) -> FittedCurve:
    """The curve after any shock, which is sized on the basic curve."""
    if not spec.shock:
        return fitted
    regime = regime_on(valuation_date)
    shock = InterestShock(spec.shock, regime, shock_table(regime))
    shocked = replace(fitted, curve=shock.applied_to(fitted.curve, basic))
    if regime == 2027:
        return replace(shocked, note=notes(fitted.note, UNCONFIRMED_2027_NOTE, extrapolation_note(basic)))
    return shocked


def _with_spread(
    fitted: FittedCurve, market_data: MarketData | None, spec: CurveSpec, at: KeyPath, inputs: InputReader
) -> FittedCurve:
    """The curve with any spread added to its zero rates."""
    spread = spec.spread
    if not spread:
        return fitted
    if spread.parallel is None:
        terms, spreads = inputs.read(spread, at / "spread", read_spreads)
    else:
        terms = np.zeros(1)
        spreads = np.array([spread.parallel])
    quoted_compounding = market_data.quotes.compounding if market_data else spec.compounding
    compounding = spread.compounding or quoted_compounding or "annual"
    return replace(fitted, curve=SpreadCurve(fitted.curve, terms, spreads, compounding))


def _refuse_absurd(curve: Curve, at: KeyPath) -> None:
    """Raises an `InputError` if any one-year forward rate, out to the longest term, is implausible."""
    starts = np.arange(0, LONGEST_TERM, 0.5)
    forwards = curve.forward_rate(starts, starts + 1)
    is_plausible = (forwards > _LOWEST_PLAUSIBLE_FORWARD) & (forwards < _HIGHEST_PLAUSIBLE_FORWARD)
    if is_plausible.all():
        return
    first = int(np.argmax(~is_plausible))
    forward = forwards[first]
    problem = f"a forward rate of {forward:.0%}" if np.isfinite(forward) else "no positive discount factor"
    raise InputError(
        f"{at}: the curve has {problem} in the year from {starts[first]:g} years. "
        "Check the quotes near that term and their units, or choose another fit or extrapolation."
    )
