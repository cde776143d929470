"""The `curve` section: read, fit, extrapolate, shock, spread."""

from dataclasses import asdict, dataclass, replace
from datetime import date

import numpy as np

from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.curves import extrapolation
from alm_cli.curves.adjustments import SpreadCurve
from alm_cli.curves.bootstrap import INTERPOLATIONS, bootstrap
from alm_cli.curves.curve import Curve, FlatCurve
from alm_cli.curves.exponential_splines import fit_exponential_splines
from alm_cli.curves.files.market import MarketData
from alm_cli.curves.files.rate_tables import read_spreads
from alm_cli.curves.files.reading import read_market
from alm_cli.curves.findings import curve_findings
from alm_cli.curves.fitted import FittedCurve
from alm_cli.curves.investor import InvestorCurve
from alm_cli.curves.keys import spec as sections
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.curves.quotes import Quotes
from alm_cli.curves.shocks import UNCONFIRMED, InterestShock, QuotedCurves, extrapolation_note, regime_on, shock_table
from alm_cli.curves.short_rate import CirCurve, VasicekCurve
from alm_cli.curves.smith_wilson import fit_smith_wilson
from alm_cli.curves.svensson import fit_svensson
from alm_cli.curves.ultimate_rate import USUAL_ALPHA, UltimateRateTail, recovered_tail, to_ultimate_forward_rate
from alm_cli.errors import InputError, located
from alm_cli.findings import Finding, notes
from alm_cli.loaders.inputs import Inputs
from alm_cli.spec.document import At

_PLAUSIBLE_FORWARDS = (-0.25, 1.0)


@dataclass(frozen=True, eq=False)
class RunCurve:
    fitted: FittedCurve
    """The curve as the spec states it, which discounts the liabilities."""
    market: FittedCurve
    """The same with no volatility adjustment, on which assets are priced and earn."""
    findings: tuple[Finding, ...]
    unshocked: Curve
    """The market's curve before any shock."""
    quoted: QuotedCurves


def build_curve(spec: CurveSpec, at: At, valuation_date: date | None, inputs: Inputs) -> RunCurve:
    with np.errstate(all="ignore"):  # Trial curves may be absurd; the one chosen is checked.
        quoted, data = _unadjusted(spec, at, valuation_date, inputs)
        basic = _fitted(data.basic, data, spec, at) if data and data.basic else quoted
        fitted = _adjusted(quoted, basic, data, spec, at, valuation_date, inputs)
        market = fitted if basic is quoted else _adjusted(basic, basic, data, spec, at, valuation_date, inputs)
        _refuse_absurd(fitted.curve, at)
    unshocked = market.curve
    if spec.shock:
        without_shock = spec.model_copy(update={"shock": None})
        unshocked = inputs.shared(build_curve, without_shock, at, valuation_date, inputs).unshocked
    findings = tuple(curve_findings(fitted, data.details if data else {}))
    return RunCurve(fitted, market, findings, unshocked, QuotedCurves(basic, quoted.curve))


def _unadjusted(spec: CurveSpec, at: At, day: date | None, inputs: Inputs) -> tuple[FittedCurve, MarketData | None]:
    if spec.flat is not None:
        flat = FlatCurve(spec.flat, spec.compounding or "annual")
        return FittedCurve(flat, flat), None
    if spec.investor:
        own = InvestorCurve(**spec.investor.model_dump())
        return FittedCurve(extrapolation.at_last_forward(own, own.horizon), own, market_end=own.horizon), None
    unspread = spec.model_copy(update={"spread": None, "shock": None})
    table = unspread.model_copy(update={"fit": None, "extrapolation": None, "last_liquid_point": None})
    data, note = inputs.read(table, at, read_market, table, day)
    fitted = inputs.shared(_fitted, data.quotes, data, unspread, at)
    return replace(fitted, note=note), data


def _fitted(quotes: Quotes, data: MarketData, spec: CurveSpec, at: At) -> FittedCurve:
    """The curve through the quotes up to the last liquid point, and its extrapolation."""
    # A publisher's rates beyond its last liquid point are its own extrapolation: kept only if we make none.
    remade = spec.extrapolation or not isinstance(spec.fit, sections.Bootstrap | None)
    limit = spec.last_liquid_point
    if remade and data.last_liquid_point and not limit:
        limit = max(data.last_liquid_point, getattr(spec.extrapolation, "first_smoothing_point", 0))
    if limit:
        quotes = quotes.until(limit)
    if not len(quotes):
        raise InputError(f"{at / 'last_liquid_point'}: every quote lies beyond it. Move it out.")
    with located(at / "fit" if spec.fit else at):
        fit, parameters = _fit(quotes, data, spec)
    with located(at / "extrapolation"):
        fitted = _extrapolated(FittedCurve(fit, fit, quotes, float(quotes.terms[-1]), parameters), quotes, spec)
    published_end = data.last_liquid_point
    if not (published_end and quotes.terms[-1] > published_end):
        return fitted
    fitted = replace(fitted, market_end=min(published_end, fitted.market_end or published_end))
    if remade or limit or data.ultimate_forward_rate is None:
        return fitted
    alpha = data.alpha or USUAL_ALPHA
    return replace(fitted, tail=recovered_tail(fitted.curve, published_end, data.ultimate_forward_rate, alpha))


def _fit(quotes: Quotes, data: MarketData, spec: CurveSpec) -> tuple[Curve, dict[str, float]]:
    """The curve by the method asked for, and its parameters. By default, the publisher's own or a bootstrap."""
    match spec.fit:
        case None:
            return data.published or bootstrap(quotes, INTERPOLATIONS["log_linear"]), {}
        case sections.Bootstrap(interpolation=interpolation):
            return bootstrap(quotes, INTERPOLATIONS[interpolation]), {}
        case sections.Parametric(method=method, minimise=measure):
            svensson = fit_svensson(quotes, 2 if method == "svensson" else 1, measure)
            return svensson, svensson.parameters
        case sections.ExponentialSplines(pieces=pieces, minimise=measure):
            splines = fit_exponential_splines(quotes, pieces, measure)
            return splines, {"decay": splines.decay, "pieces": len(splines.knots)}
        case sections.SmithWilson(ultimate_forward_rate=ultimate, convergence_point=point, alpha=alpha):
            if (ultimate := data.ultimate_forward_rate if ultimate is None else ultimate) is None:
                raise InputError("Smith-Wilson needs the rate to converge to. Add  ultimate_forward_rate: RATE")
            point = point or data.convergence_point or max(quotes.terms[-1] + 40, 60)
            curve = fit_smith_wilson(quotes, ultimate, point, alpha)
            return curve, {"alpha": curve.alpha, "ultimate_forward_rate": ultimate, "convergence_point": point}


def _extrapolated(fitted: FittedCurve, quotes: Quotes, spec: CurveSpec) -> FittedCurve:
    """The whole curve, with the parameters of its extrapolation."""
    fit, last = fitted.fit, float(quotes.terms[-1])
    match spec.extrapolation:
        case None if not isinstance(spec.fit, sections.Parametric | sections.ExponentialSplines | None):
            return _with_its_own_tail(fitted, last)
        case sections.PlainExtrapolation(method="fitted"):
            return _with_its_own_tail(fitted, last)
        case sections.ShortRateExtrapolation() as chosen:
            given = {key: getattr(chosen, key) for key in chosen.given("mean_reversion", "volatility")}
            model = extrapolation.fit_short_rate_model(
                quotes, CirCurve if chosen.method == "cir" else VasicekCurve, given
            )
            parameters = {f"extrapolation_{name}": value for name, value in asdict(model).items()}
            curve = extrapolation.JoinedCurve(fit, last, model)
            return replace(fitted, curve=curve, parameters={**fitted.parameters, **parameters})
        case sections.UltimateRateExtrapolation() as chosen:
            return _to_ultimate_rate(fitted, quotes, chosen)
        case _:
            return replace(fitted, curve=extrapolation.at_last_forward(fit, last))


def _with_its_own_tail(fitted: FittedCurve, last: float) -> FittedCurve:
    """An interpolation ends in its last forward rate, and Smith-Wilson in an ultimate one."""
    ultimate = fitted.parameters.get("ultimate_forward_rate")
    if ultimate is None:
        return fitted
    return replace(fitted, tail=recovered_tail(fitted.fit, last, ultimate, fitted.parameters["alpha"]))


def _to_ultimate_rate(fitted: FittedCurve, quotes: Quotes, spec: sections.UltimateRateExtrapolation) -> FittedCurve:
    point, ultimate = spec.first_smoothing_point, spec.ultimate_forward_rate
    weights = spec.weights or {point: 1.0}
    needed, last = max(point, *weights), quotes.terms[-1]
    if needed > last + 0.05:
        raise InputError(f"this needs market rates to {needed:g} years, but they end at {last:.4g}. Use shorter terms.")
    liquid_forward = spec.last_liquid_forward_rate
    if liquid_forward is None:
        previous = float(quotes.terms[quotes.terms < point - 0.05].max(initial=0))
        tail = UltimateRateTail(fitted.fit, point, previous, weights, ultimate, spec.alpha)
        liquid_forward, curve = tail.liquid_forward, tail.curve
    else:
        curve = to_ultimate_forward_rate(fitted.fit, point, liquid_forward, ultimate, spec.alpha)
        tail = recovered_tail(curve, point, ultimate, spec.alpha)
    parameters = {**fitted.parameters, "last_liquid_forward_rate": liquid_forward}
    return replace(fitted, curve=curve, market_end=point, parameters=parameters, tail=tail)


def _adjusted(
    fitted: FittedCurve,
    basic: FittedCurve,
    data: MarketData | None,
    spec: CurveSpec,
    at: At,
    day: date | None,
    inputs: Inputs,
) -> FittedCurve:
    """The curve with the shock applied, which is sized on the basic curve, and then the spread."""
    curve = fitted.curve
    if spec.shock:
        regime = regime_on(day)
        curve = InterestShock(spec.shock, regime, shock_table(regime)).applied_to(curve, basic)
        if regime == 2027:
            fitted = replace(fitted, note=notes(fitted.note, UNCONFIRMED, extrapolation_note(basic)))
    if spread := spec.spread:
        terms, spreads = np.zeros(1), np.array([spread.parallel])
        if spread.parallel is None:
            terms, spreads = inputs.read(spread, at / "spread", read_spreads)
        quoted = data.quotes.compounding if data else spec.compounding
        curve = SpreadCurve(curve, terms, spreads, spread.compounding or quoted or "annual")
    return replace(fitted, curve=curve)


def _refuse_absurd(curve: Curve, at: At) -> None:
    starts = np.arange(0, LONGEST_TERM, 0.5)
    forwards = curve.forward_rate(starts, starts + 1)
    low, high = _PLAUSIBLE_FORWARDS
    for index in np.flatnonzero(~((forwards > low) & (forwards < high)))[:1]:
        what = (
            f"a forward rate of {forwards[index]:.0%}"
            if np.isfinite(forwards[index])
            else "no positive discount factor"
        )
        raise InputError(
            f"{at}: the curve has {what} in the year from {starts[index]:g} years. "
            "Check the quotes near that term and their units, or choose another fit or extrapolation."
        )
