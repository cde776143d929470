"""The `measures` section."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from alm_cli.assembly.adequacy import build_adequacy
from alm_cli.assembly.capital import build_best_mix, build_target_capital
from alm_cli.assembly.inputs import Inputs
from alm_cli.assets.fund import Fund
from alm_cli.curves.fitted import FittedCurve
from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.loaders.bond_prices import read_bond_prices
from alm_cli.loaders.scenarios import read_scenarios
from alm_cli.measures.appraisal import Appraisal
from alm_cli.measures.capital.measure import CLOSED_FORMS
from alm_cli.measures.capital.simulated import RISK_MEASURES
from alm_cli.measures.duration import Durations
from alm_cli.measures.findings import Finding, Measure
from alm_cli.measures.immunisation import Immunisation
from alm_cli.measures.matching import Matching
from alm_cli.measures.mismatch import CostOfMismatch
from alm_cli.measures.pad import Pad
from alm_cli.measures.reserve_risk import ReserveRisk
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.external import ExternalEconomy
from alm_cli.scenarios.grid import MINUTE
from alm_cli.scenarios.named import BASE, cfvm_scenarios
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.projection import Projection
from alm_cli.spec.document import At
from alm_cli.spec.measures import MatchingSpec, MeasuresSpec, MismatchSpec
from alm_cli.spec.model import CONSERVATIVE
from alm_cli.spec.run import RunSpec


def is_simulated(spec: MeasuresSpec) -> bool:
    return bool(
        spec.pad
        or (spec.adequacy and (spec.adequacy.levels or not (spec.adequacy.scenarios or spec.adequacy.new_york_7)))
        or (spec.target_capital and set(spec.target_capital.methods) - set(CLOSED_FORMS))
        or (spec.cost_of_mismatch and "simulation" in spec.cost_of_mismatch.methods)
    )


@dataclass(frozen=True, eq=False)
class Subject:
    """What the measures are taken of."""

    curve: FittedCurve
    book: Book
    fund: Fund
    economy: Economy
    sampling: Sampling
    last_flow: float


@dataclass
class Plan:
    measures: list[Measure] = field(default_factory=list)
    exact: list[Callable[[Projection], Iterable[Finding]]] = field(default_factory=list)
    horizons: list[float] = field(default_factory=list)
    """Times that must be on the grid."""
    until: float = 0.0
    """How far the paths must run."""
    review: float | None = None
    assumed: dict[str, float] = field(default_factory=dict)


def plan_measures(run: RunSpec, at: At, subject: Subject, inputs: Inputs, warnings: list[str]) -> Plan:
    curve, book, economy, last_flow = subject.curve, subject.book, subject.economy, subject.last_flow
    provision = capital = None
    spec, day, plan, problems = run.measures, run.valuation_date, Plan(), Problems()
    _refuse_fixed_flow_methods(spec, at, subject)
    if lines := {name: block for name, block in book.blocks.items() if isinstance(block, ClaimsBlock)}:
        plan.measures.append(ReserveRisk(lines))
    if pad := spec.pad:
        methods = pad.methods or (("total", "investment", "liability") if book.is_random else ("total",))
        plan.measures.append(provision := Pad(pad.levels, pad.basis, methods))
        plan.until = book.expected.end
    if spec.cost_of_mismatch:
        with problems.collect():
            mismatch = _mismatch(spec.cost_of_mismatch, at / "cost_of_mismatch", last_flow, day, inputs)
            if "moments" in mismatch.methods and (lines or book.correlations or isinstance(economy, ExternalEconomy)):
                raise InputError(
                    f"{at / 'cost_of_mismatch' / 'methods'}: triangles, correlated blocks and scenarios from a file "
                    "have no moments in closed form. Use  methods: [cfvm, simulation]"
                )
            plan.measures.append(mismatch)
            plan.horizons.append(mismatch.horizon)
            plan.until = max(plan.until, mismatch.horizon * ("simulation" in mismatch.methods))
            plan.assumed["measures.cost_of_mismatch.horizon"] = mismatch.horizon
    if spec.target_capital:
        capital = build_target_capital(
            spec.target_capital, run, at / "target_capital", curve.curve, book.expected, subject.fund, economy, warnings
        )
        plan.measures.append(capital)
        plan.assumed["measures.target_capital.horizon"] = capital.horizon
        if set(capital.methods) - set(CLOSED_FORMS):
            plan.horizons.append(capital.horizon)
            plan.until, plan.review = max(plan.until, capital.horizon), capital.horizon
    if spec.best_mix:
        if isinstance(economy, ExternalEconomy) or run.model.correlations == CONSERVATIVE:
            raise InputError(
                f"{at / 'best_mix'}: the search needs fresh paths, and correlations that do not depend on the "
                "mix. Use a built-in rate model, and give the correlations."
            )
        plan.measures.append(
            build_best_mix(spec.best_mix, at / "best_mix", subject.fund, capital, provision, subject.sampling)
        )
    if spec.matching:
        with problems.collect():
            plan.exact.append(_matching(spec.matching, at / "matching", curve, day, inputs).findings)
    if spec.adequacy:
        with problems.collect():
            last = max([book.expected.end, *(option.contract.times[-1] for option in book.options.values())])
            is_random = economy.is_random or book.is_random
            test = build_adequacy(spec.adequacy, at / "adequacy", curve.curve, last, is_random, day, inputs)
            plan.measures.append(test)
            plan.horizons += [*test.steps.tolist(), *(flows.end for flows in test.additional_assets.values())]
            plan.until = max(plan.until, test.horizon * bool(test.levels))
            plan.assumed["measures.adequacy.horizon"] = test.horizon
    if durations := spec.duration:
        plan.exact.append(
            Durations(durations.order, durations.key_rates, tuple(filter(None, durations.shifts))).findings
        )
    if terms := spec.appraisal:
        earned = terms.asset_return
        if earned is None:
            earned = plan.assumed["measures.appraisal.asset_return"] = float(
                curve.curve.zero_rate(np.ones(1), "annual")[0]
            )
        appraisal = Appraisal(terms.discount_rate, earned, terms.opportunity_cost, terms.restricted_surplus)
        plan.exact.append(appraisal.findings)
    problems.raise_any()
    return plan


def _refuse_fixed_flow_methods(spec: MeasuresSpec, at: At, subject: Subject) -> None:
    """Some methods take payments as given, and would miss what options do."""
    capital, mismatch = spec.target_capital, spec.cost_of_mismatch
    if not (subject.book.options or subject.fund.options):
        return
    if mismatch and "moments" in mismatch.methods:
        place, cure = at / "cost_of_mismatch", "Use  methods: [cfvm, simulation]"
    elif capital and (
        set(capital.methods) - set(RISK_MEASURES) or (capital.liability == "accrual" and subject.book.options)
    ):
        place, cure = at / "target_capital", "Use the methods var, es or sdp, with  liability: market"
    elif spec.matching and subject.book.options:
        place, cure = at / "matching", "Use the measure duration, which gives the asset duration required."
    else:
        return
    raise InputError(f"{place}: these settings need fixed payments, but some here respond to interest rates. {cure}")


def _mismatch(spec: MismatchSpec, at: At, last_flow: float, day: date | None, inputs: Inputs) -> CostOfMismatch:
    if spec.horizon and spec.horizon < last_flow - MINUTE:
        raise InputError(
            f"{at / 'horizon'}: {spec.horizon:g} years is before the last cash flow of the liabilities and bonds, at "
            f"{last_flow:.6g}, and no flow may be left out. Raise the horizon, or remove the key."
        )
    own, taken = {}, (BASE, *cfvm_scenarios(1, 0))
    if table := spec.scenarios:
        own = inputs.read(table, at / "scenarios", lambda source: read_scenarios(source, table, day, taken), day, taken)
    horizon = spec.horizon or last_flow
    return CostOfMismatch(
        spec.levels,
        spec.methods,
        spec.borrowing_spread,
        horizon,
        spec.shift,
        spec.quantiles or (),
        own,
        bool(spec.horizon),
    )


def _matching(spec: MatchingSpec, at: At, fitted: FittedCurve, day: date | None, inputs: Inputs) -> Matching:
    curve = fitted.curve
    if table := spec.bonds:
        bonds = inputs.read(
            table, at / "bonds", lambda source: read_bond_prices(source, table, day, curve=curve), day, fitted
        ).quotes
    elif fitted.quotes:
        bonds = (
            fitted.quotes if fitted.quotes.kind == "bond_prices" else fitted.quotes.until(fitted.market_end or np.inf)
        )
    else:
        raise InputError(f"{at}: a flat curve has no instruments to match with.\n" + at.add("bonds: bonds.csv"))
    prices = bonds.prices * fitted.fit.discount(np.array([bonds.settlement]))
    if not table:  # The curve's own instruments move with its shock and spread.
        prices = prices + [curve.value(bond) - fitted.fit.value(bond) for bond in bonds.instruments]
    immunisation = Immunisation(spec.moments, spec.key_rates or (), spec.cash_flow_years)
    if not bonds.bonds and (wanted := spec.given("moments", "key_rates", "cash_flow_years")):
        raise InputError(f"{at / wanted[0]}: it chooses from a list of bonds.\n" + at.add("bonds: bonds.csv"))
    return Matching(bonds, prices, spec.reinvestment_rate, immunisation)
