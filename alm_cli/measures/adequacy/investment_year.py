"""The investment-year method: each step's net cash buys par bonds at that step's rates, or is raised.

At the horizon everything left is sold or settled at that day's rates, which gives the accumulated surplus. Tax falls at
each step on investment income and realised gains, less credited interest. Losses earn a credit.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.measures.adequacy.ledgers import Ledger
from alm_cli.measures.adequacy.par_bonds import ParBonds
from alm_cli.scenarios.market_paths import RatePaths


@dataclass(frozen=True)
class ReinvestmentPolicy:
    """What is done with spare cash, and how a shortage is met."""

    steps_per_year: int
    term_in_steps: int | None
    """The term of what is bought or borrowed. None means until the horizon."""
    borrowing_spread: float
    sells_before_borrowing: bool
    """Whether a like share of every asset is sold when cash is short, before anything is borrowed."""


class StepAccounts(NamedTuple):
    """One step's accounts, on each path. The fields are columns of the table `adequacy`."""

    asset_flows: Vector
    liability_flows: Vector
    investment_income: Vector
    credited_interest: Vector
    realised_gains: Vector
    tax: Vector
    earnings: Vector
    assets: Vector
    """The book value of the assets, net of borrowing. At the horizon it is the accumulated surplus."""
    liabilities: Vector


class AddedBond(NamedTuple):
    """A bond that is added to the assets today."""

    ledger: Ledger
    """The ledger of 1 of face value."""
    face: Vector


@dataclass(frozen=True, eq=False)
class CashFlowTest:
    """Some assets and liabilities along paths of interest rates, ready to be projected to the horizon."""

    assets: Ledger
    liabilities: Ledger
    rates: RatePaths
    step_points: Indices
    """The point of the grid at each step."""
    policy: ReinvestmentPolicy

    def surplus(self, tax_rate: float, added_cash: Paths | None = None, added_bond: AddedBond | None = None) -> Vector:
        """The accumulated surplus on each path: what is left once everything is sold and settled at the horizon.

        `added_cash` has a row for each of the first steps, and comes in free of tax.
        """
        return _Company(self, tax_rate, added_cash, added_bond).run_to_horizon()

    def accounts(
        self, tax_rate: float, added_cash: Paths | None = None, pays_dividends: bool = False
    ) -> list[StepAccounts]:
        """Each step's accounts. With `pays_dividends`, each step's earnings leave as a dividend."""
        company = _Company(self, tax_rate, added_cash, keeps_accounts=True, pays_dividends=pays_dividends)
        company.run_to_horizon()
        return company.accounts

    @property
    def last_step(self) -> int:
        return len(self.step_points) - 1

    @cached_property
    def step_times(self) -> Vector:
        """The times of the steps, carried on past the horizon for bonds that outlast it."""
        times = self.rates.times[self.step_points]
        steps_beyond = np.arange(1, (self.policy.term_in_steps or 0) + 1)
        return np.append(times, times[-1] + steps_beyond / self.policy.steps_per_year)

    def maturity_step(self, step: int) -> int:
        """The step at which what is bought or borrowed at this one matures."""
        return step + self.policy.term_in_steps if self.policy.term_in_steps else self.last_step

    @cached_property
    def par_rates(self) -> list[Vector]:
        """The coupon at which a new bond is worth par, at each step but the last.

        par rate = (1 - discount factor to maturity) / value of an annuity of 1 a year
        """
        prices = self.rates.bonds
        par_rates = []
        for step, point in enumerate(self.step_points[:-1].tolist()):
            times = self.step_times[step : self.maturity_step(step) + 1]
            annuity_flows = CashFlows(times[1:], np.diff(times))
            annuity = prices.value_after(slice(point, point + 1), annuity_flows)[0]
            discount_factor = prices.prices_at(point, times[-1:])[0]
            par_rates.append((1 - discount_factor) / annuity)
        return par_rates

    def market_value(self, bonds: ParBonds, step: int) -> Vector:
        """The value of some par bonds just after a step, on that day's curve."""
        payment_times = self.step_times[step + 1 : self.maturity_step(step) + 1]
        return bonds.market_value(step, self.rates.bonds.prices_at(int(self.step_points[step]), payment_times))


class _Company:
    """One projection of a test, with what the company holds and owes on each path as it goes from step to step."""

    def __init__(
        self,
        test: CashFlowTest,
        tax_rate: float,
        added_cash: Paths | None = None,
        added_bond: AddedBond | None = None,
        keeps_accounts: bool = False,
        pays_dividends: bool = False,
    ) -> None:
        """Sets up the company as it is today."""
        self.accounts: list[StepAccounts] = []
        self._keeps_accounts = keeps_accounts
        self._test = test
        self._tax_rate = tax_rate
        retained_share = 0.0 if pays_dividends else 1 - tax_rate
        self._payout_share = 1 - retained_share  # The share of any profit that leaves, as tax or as a dividend.
        self._added_cash = np.zeros((1, 1)) if added_cash is None else added_cash
        self._added_bond = added_bond

        # The starting assets, as they would be if none were sold.
        self._asset_flows = test.assets.flows
        self._asset_book_values = test.assets.book_values
        if added_bond:
            self._asset_flows = self._asset_flows + added_bond.face * added_bond.ledger.flows
            self._asset_book_values = self._asset_book_values + added_bond.face * added_bond.ledger.book_values

        paths = self._count_paths()
        self._zeros = np.zeros(paths)
        self._unsold_share = np.ones(paths)
        self._reinvestments = ParBonds(test.step_times, paths)
        self._borrowings = ParBonds(test.step_times, paths)

    def run_to_horizon(self) -> Vector:
        """Takes every step, and gives the accumulated surplus."""
        for step in range(self._test.last_step):
            self._take_step(step)
        return self._take_step(self._test.last_step)

    def _take_step(self, step: int) -> Vector:
        """Settles one step's flows and tax, and gives the net cash. Before the horizon, that is invested or raised."""
        liabilities = self._test.liabilities
        received = self._reinvestments.collect(step)
        paid = self._borrowings.collect(step)
        asset_flows = self._unsold_share * self._asset_flows[step]
        liability_flows = liabilities.flows[step]
        cash: Vector = asset_flows - liability_flows
        cash = cash + received.interest + received.principal - paid.interest - paid.principal
        if step < len(self._added_cash):
            cash = cash + self._added_cash[step]

        # Income is the cash flow plus the rise in book value. Only tax and the accounts need it.
        income = self._zeros
        credited_interest = self._zeros
        if step > 0 and (self._tax_rate or self._keeps_accounts):
            book_income = self._asset_flows[step] + self._asset_book_values[step] - self._asset_book_values[step - 1]
            income = self._unsold_share * book_income + received.interest - paid.interest
            credited_interest = liability_flows + liabilities.book_values[step] - liabilities.book_values[step - 1]
        cash = cash - self._payout_share * (income - credited_interest)

        gains = self._zeros
        if step == self._test.last_step:
            cash, gains = self._wind_up(step, cash)
        else:
            if self._test.policy.sells_before_borrowing and cash.min() < 0:
                cash, gains = self._sell_assets(step, cash)
            self._invest_or_borrow(step, cash)

        if self._keeps_accounts:
            profit = income - credited_interest + gains
            closing_assets, closing_liabilities = self._closing_balances(step, cash)
            accounts = StepAccounts(
                asset_flows=asset_flows,
                liability_flows=liability_flows,
                investment_income=income,
                credited_interest=credited_interest,
                realised_gains=gains,
                tax=self._tax_rate * profit,
                earnings=(1 - self._tax_rate) * profit,
                assets=closing_assets,
                liabilities=closing_liabilities,
            )
            self.accounts.append(accounts)
        return cash

    def _sell_assets(self, step: int, cash: Vector) -> tuple[Vector, Vector]:
        """Sells a like share of every asset to meet a shortage. Gives the cash after that, and the realised gains."""
        market_value = self._market_value_of_assets(step)
        unrealised_gains = market_value - self._book_value_of_assets(step)
        proceeds_if_all_sold = market_value - self._payout_share * unrealised_gains
        divisors = np.where(proceeds_if_all_sold > 0, proceeds_if_all_sold, np.inf)
        share_sold = np.clip(-cash / divisors, 0, 1)

        self._unsold_share = self._unsold_share * (1 - share_sold)
        self._reinvestments.keep_share(1 - share_sold, step)
        return cash + share_sold * proceeds_if_all_sold, share_sold * unrealised_gains

    def _invest_or_borrow(self, step: int, cash: Vector) -> None:
        par_rate = self._test.par_rates[step]
        maturity_step = self._test.maturity_step(step)
        self._reinvestments.add(np.maximum(cash, 0), par_rate, maturity_step)
        self._borrowings.add(np.maximum(-cash, 0), par_rate + self._test.policy.borrowing_spread, maturity_step)

    def _wind_up(self, step: int, cash: Vector) -> tuple[Vector, Vector]:
        """Sells every asset and settles every debt. Gives the cash after that, and the realised gains."""
        liabilities = self._test.liabilities
        asset_value = self._market_value_of_assets(step)
        net_value = asset_value - self._test.market_value(self._borrowings, step) - liabilities.final_value
        net_book_value = self._book_value_of_assets(step) - self._borrowings.principal - liabilities.book_values[step]
        gains = net_value - net_book_value
        return cash + net_value - self._payout_share * gains, gains

    def _closing_balances(self, step: int, cash: Vector) -> tuple[Vector, Vector]:
        """The book values of the assets, net of borrowing, and of the liabilities. At the horizon only cash is left."""
        if step == self._test.last_step:
            return cash, 0 * cash
        return self._book_value_of_assets(step) - self._borrowings.principal, self._test.liabilities.book_values[step]

    def _market_value_of_assets(self, step: int) -> Vector:
        starting_assets = self._test.assets.market_value(step)
        if self._added_bond:
            starting_assets = starting_assets + self._added_bond.face * self._added_bond.ledger.market_value(step)
        return self._unsold_share * starting_assets + self._test.market_value(self._reinvestments, step)

    def _book_value_of_assets(self, step: int) -> Vector:
        book_value: Vector = self._unsold_share * self._asset_book_values[step] + self._reinvestments.principal
        return book_value

    def _count_paths(self) -> int:
        """The number of paths. Any of the arrays may have a single column, which stands for them all."""
        test = self._test
        arrays = (
            self._asset_flows,
            self._asset_book_values,
            self._added_cash,
            test.liabilities.flows,
            test.rates.log_growth,
            test.assets.final_value,
            test.liabilities.final_value,
        )
        return int(max(array.shape[-1] for array in arrays))
