"""The measure: accumulated surplus, its cash equivalent and the additional reserve, by scenario and by simulation."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.assets.fund import CASH
from alm_cli.cash_flows import MINUTE, CashFlows
from alm_cli.findings import Detail, Finding, figure, notes
from alm_cli.measures.adequacy.ledgers import Accounts
from alm_cli.measures.adequacy.reinvestment import Entry, Policy, Test, amount_needed
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.measure import Measure, Needs
from alm_cli.options.position import Position
from alm_cli.scenarios.grid import nearest
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.new_money import NewMoney
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

BEFORE_TAX, AFTER_TAX = "investment_year", "after_tax"


@dataclass(frozen=True, eq=False)
class Adequacy(Measure):
    scenarios: Mapping[str, NewMoney]
    levels: tuple[float, ...]
    """None of them means no simulation."""
    horizon: float
    policy: Policy
    tax_rate: float | None
    additional_assets: Mapping[str, CashFlows]
    """What 1 of face value pays."""
    cte_levels: tuple[float, ...] = ()
    by_scenario: bool = False
    precise_figures = ("additional_reserve",)
    risk_figures = ("additional_reserve", "probability_of_adequacy")

    @property
    def steps(self) -> Vector:
        count = self.policy.steps_per_year
        return np.append(np.arange(max(np.ceil((self.horizon - MINUTE) * count), 1)) / count, self.horizon)

    @property
    def _tax_rates(self) -> dict[str, float]:
        return {BEFORE_TAX: 0.0} | ({} if self.tax_rate is None else {AFTER_TAX: self.tax_rate})

    @property
    def tails(self) -> list[Tail]:
        return [Tail(f"{BEFORE_TAX} {CASH}", level) for level in self.levels]

    @property
    def needs(self) -> Needs:
        maturities = [flows.end for flows in self.additional_assets.values()]
        return Needs(self.horizon if self.levels else None, [*self.steps.tolist(), *maturities])

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        return market | process_risks if self.levels else {INTEREST_RATES}

    def observe(self, batch: Batch) -> Observations:
        follow = partial(Position.simulated, rates=batch.market.rates)
        accounts = Accounts(batch.projection, batch.market, self._points(batch.projection), follow)
        outgo = batch.on(replace(batch.market, known_until=int(accounts.points[-1]))).outgo
        liabilities = accounts.liabilities(lambda name: outgo.of_block(name).paid)
        test = Test(accounts.assets(), liabilities, batch.market.rates, accounts.points, self.policy)
        return {
            f"{method} {name}": batch.per_path(values)
            for method, tax_rate in self._tax_rates.items()
            for name, values in self._outcomes(accounts, test, tax_rate).items()
        }

    def _points(self, projection: Projection) -> Indices:
        return np.unique(nearest(projection.grid.times, self.steps))

    def _outcomes(self, accounts: Accounts, test: Test, tax_rate: float) -> dict[str, Vector]:
        """The surplus, under "", and the amount of each asset that would bring it to zero."""
        surplus, size = test.surplus(tax_rate), accounts.projection.gross_value or 1.0
        needed = {CASH: amount_needed(lambda cash: test.surplus(tax_rate, cash[None]), surplus, size)}
        for name, flows in self.additional_assets.items():
            needed[name] = amount_needed(partial(test.surplus, tax_rate, None, accounts.bond(flows)), surplus, size)
        return {"": surplus} | needed

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        """The test in each named scenario, the worst of them, and the test on simulated paths."""
        times, reserves = projection.grid.until(self.horizon).times, dict[str, dict[str, float]]()
        premiums = projection.economy.expected(projection.curve, times).excess_growth
        for name, scenario in self.scenarios.items():
            rates = scenario.paths(projection.curve, times)
            follow = partial(Position.in_scenario, rates=rates)
            accounts = Accounts(projection, Market(rates, premiums), self._points(projection), follow)
            test = Test(accounts.assets(), accounts.liabilities(), rates, accounts.points, self.policy)
            for method, tax_rate in self._tax_rates.items():
                outcomes = {key: float(value[0]) for key, value in self._outcomes(accounts, test, tax_rate).items()}
                yield figure("accumulated_surplus", method, outcomes.pop(""), scenario=name)
                today = "cash_equivalent_value" if method == BEFORE_TAX else "cash_flow_surplus"
                yield figure(today, method, -outcomes[CASH], scenario=name)
                for asset, amount in outcomes.items():
                    yield figure("additional_reserve", method, amount, segment=asset, scenario=name)
                reserves.setdefault(method, {})[name] = outcomes[CASH]
                yield from _accounts(test, name, method, tax_rate, projection.gross_value or 1.0)
        for method, by_scenario in reserves.items():
            worst = max(by_scenario, key=by_scenario.__getitem__)
            yield figure("additional_reserve", method, by_scenario[worst], segment=CASH, note=f"The worst is {worst}.")
        for method in self._tax_rates if self.levels else ():
            yield from self._simulated(projection, sample, seen, method)

    def _simulated(self, projection: Projection, sample: Sample, seen: Observations, method: str) -> Iterator[Finding]:
        caution, needs = model_note(projection), sample.distribution(seen[f"{method} {CASH}"])
        yield figure("probability_of_adequacy", method, needs.probability(projection.negligible), note=caution)
        for level in self.levels:
            checks, thin = tail_check("adequacy", needs, level)
            yield from checks if method == BEFORE_TAX else ()
            row = partial(figure, level=level, note=notes(thin, caution))
            yield row("accumulated_surplus", method, sample.distribution(-seen[f"{method} "]).quantile(level) * -1)
            for asset in CASH, *self.additional_assets:
                reserve = sample.distribution(seen[f"{method} {asset}"]).quantile(level)
                yield row("additional_reserve", method, reserve, segment=asset)
        reserves = seen[f"{method} {CASH}"]
        for level in self.cte_levels:
            beyond = sample.mean(np.maximum(reserves - needs.at(level), 0)) * (1 / (1 - level)) + needs.at(level)
            yield figure("additional_reserve_cte", method, beyond, segment=CASH, level=level, note=caution)
        if self.by_scenario:
            columns = {"scenario": np.arange(1.0, len(reserves) + 1), "weight": sample.weights / sample.weights.sum()}
            columns |= {"accumulated_surplus": seen[f"{method} "], "additional_reserve": reserves}
            yield Detail("adequacy_by_scenario", {"method": [method] * len(reserves), **columns})


def _accounts(test: Test, scenario: str, method: str, tax_rate: float, size: float) -> Iterator[Finding]:
    """The year-by-year table, with the factors that carry one more unit of cash to the horizon and back to today."""
    times, entries = test.rates.times[test.points], list[Entry]()
    surplus, nudge = test.surplus(tax_rate, entries=entries), 1e-5 * size
    factors = (test.surplus(tax_rate, nudge * np.eye(len(times))) - surplus) / nudge
    columns = dict(zip(Entry._fields, np.array(entries)[..., 0].T, strict=True))
    balance = columns["assets"] - columns["liabilities"]
    short = times[balance < -1e-9 * size]
    note = f"The book surplus is negative on the way, first at {short[0]:.4g} years." if len(short) else ""
    yield figure("lowest_surplus", method, float(balance.min()), scenario=scenario, note=note)
    if method == AFTER_TAX:
        paid = list[Entry]()
        test.surplus(tax_rate, np.array([[-balance[0]]]), entries=paid, pays_out=True)
        columns["dividends"] = np.append(balance[0], [entry.earnings[0] for entry in paid[1:]])
        rough = "Borrowing or sales make this differ from the cash-flow surplus, since factors then do not add."
        note = rough if test.policy.borrowing_spread or test.policy.sells else ""
        yield figure(
            "dividend_value", method, columns["dividends"] @ factors / factors[0], scenario=scenario, note=note
        )
    starts = np.flatnonzero(np.diff(np.ceil(times - MINUTE), prepend=-1))
    ends = np.append(starts[1:], len(times)) - 1
    closing = {name: columns.pop(name)[ends] for name in ("assets", "liabilities")} | {"surplus": balance[ends]}
    yield Detail(
        "adequacy",
        {"scenario": [scenario] * len(ends), "method": [method] * len(ends), "time": times[ends]}
        | {name: np.add.reduceat(column, starts) for name, column in columns.items()}
        | closing
        | {"accumulation_factor": factors[ends], "discount_factor": factors[ends] / factors[0]}
        | {"flag": ["negative surplus" if low < -1e-9 * size else "" for low in np.minimum.reduceat(balance, starts)]},
    )
