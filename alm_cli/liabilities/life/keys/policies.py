"""A block of `policies`."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.keys.block import BlockInputs, BlockKeys
from alm_cli.liabilities.liability import Liability
from alm_cli.liabilities.life.block import LifeBlock
from alm_cli.liabilities.life.files.by_year import read_by_year
from alm_cli.liabilities.life.files.contracts import read_contracts
from alm_cli.liabilities.life.files.indexation import IndexationBounds
from alm_cli.liabilities.life.files.policies import PolicyFile, read_policies
from alm_cli.liabilities.life.keys.examples import policy_examples
from alm_cli.liabilities.life.keys.mortality import MortalitySpec, RatesTable, build_mortality
from alm_cli.liabilities.life.lapses_and_expenses import LapsesAndExpenses
from alm_cli.liabilities.life.portfolio import PolicyPortfolio
from alm_cli.liabilities.life.process_risk.method import Deaths
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.index import Index
from alm_cli.scenarios.inflation.bounded import BoundedIndex
from alm_cli.scenarios.inflation.process import Inflation
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Share, decimal_within, is_written_number, or_table
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section
from alm_cli.spec.tables import TableOptions

_LARGEST_SURRENDER_VALUE = 100
"""The largest surrender value as a multiple of the benefit, which for an annuity is one payment."""
_LARGEST_SHARE_OF_PREMIUM = 3


def _is_table(value: Any) -> bool:
    """Whether the spec gives figures by policy year as a table or a file's name, and not as numbers."""
    if isinstance(value, str):
        return not is_written_number(value)
    first = value[0] if isinstance(value, list) and value else value
    return isinstance(first, dict | TableOptions)


def _by_year(figure: Any) -> Any:
    """The validator for figures of this type by policy year: one figure, a list or a table. The last carries on."""
    as_list = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
    return or_table(_is_table, TableOptions, Annotated[list[figure], Field(min_length=1), as_list])


_ByYear = list[Number] | Number | TableOptions
_Shares = Annotated[_ByYear, _by_year(Share)]
_Multiples = Annotated[_ByYear, _by_year(Annotated[Number, Field(ge=0, le=_LARGEST_SURRENDER_VALUE)])]
_Amounts = Annotated[_ByYear, _by_year(Annotated[Number, Field(ge=0)])]
_Loadings = Annotated[_ByYear, _by_year(Annotated[Number, decimal_within(0, _LARGEST_SHARE_OF_PREMIUM)])]


class Expenses(Section):
    """The expenses of running the policies."""

    per_policy: _Amounts | None = None
    """The expenses of one policy for a year, in today's money, which are paid in advance each period. Give one amount,
    a list by policy year or a table of `year` and `value`; the last carries on. If this is left out, there are none."""
    of_premium: _Loadings | None = None
    """The expenses that are a share of each premium, such as commission. Give one share, a list by policy year or a
    table of `year` and `value`; the last carries on. If this is left out, there are none."""
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] | None = None
    """The yearly rate at which expenses per policy grow. If it is left out, they grow with any `indexation` of the
    block."""


class PolicyTable(TableOptions):
    """A table of policies, with a row for each policy or for each group of like ones."""

    in_force_only: bool | None = None
    """Whether to leave out, without a warning, the policies that have ended by the valuation date or are yet to be
    issued. Otherwise one that ended earlier is an error, and the others are left out with a warning."""


class PolicyKeys(BlockKeys):
    """A block of life policies or pensions, each of which is projected on its own terms."""

    key = "policies"
    policies: PolicyTable
    """The policies: a table with each one's product, age and benefit, and any other terms."""
    mortality: MortalitySpec
    """The mortality table or tables, and how their rates are adjusted."""
    contracts: TableOptions | None = None
    """Products of your own: a table of `product`, `time` in years from issue, and the amounts `certain`, `if_alive` and
    `on_death`. Outgo is positive. If this is left out, every policy must be a standard product."""
    deaths: Deaths = "exact"
    """How mortality volatility is simulated. `exact` draws every death, `normal` draws normal payments with the same
    means and covariances, `auto` draws the few largest lives exactly and the rest as normal, and `expected` has the
    expected deaths on every path."""
    lapses: _Shares | None = None
    """The yearly rates of lapse. Give one rate, a list by policy year or a table of `year` and `value`; the last
    carries on. If this is left out, no policy lapses."""
    surrender_values: _Multiples | None = None
    """The amount paid on a lapse, as a share of the benefit. Give one share, a list by policy year or a table of `year`
    and `value`; the last carries on. If this is left out, a lapse pays nothing."""
    expenses: Expenses | None = None
    """The expenses of running the policies. If this is left out, there are none."""
    by_policy: bool | None = None
    """Whether to write each row's own central estimate to the table `policies`, in its own currency and before
    reinsurance. If this is left out, it is not written."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if "mortality" not in value:
            raise ValueError("policies need a table of mortality. Add  mortality: FILE")
        return value

    @classmethod
    def examples(cls, size: float) -> Examples:
        return policy_examples(size)

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        """Reads the block's tables and builds it. Runs that have the same inputs share each step."""
        inputs = setting.inputs
        problems = Problems()
        with problems.collect():
            mortality = inputs.build_once(
                build_mortality, self.mortality, at / "mortality", setting.valuation_date, inputs
            )
        with problems.collect():
            contracts = inputs.read(self.contracts, at / "contracts", read_contracts) if self.contracts else {}
        problems.raise_any()

        in_force_only = bool(self.policies.in_force_only)
        needs_whole_lives = setting.is_simulated and self.deaths == "exact"
        has_inflation = bool(setting.market.indices.inflation)
        arguments = in_force_only, mortality, contracts, setting.valuation_date, needs_whole_lives, has_inflation
        policy_file = inputs.read(self.policies, at / self.key, read_policies, *arguments)
        self._refuse_conflicts(at, policy_file)

        price_indices = _price_indices(policy_file.indexation_bounds, setting)
        block_index = next((index for index in setting.indices if not index.is_currency), None)
        lapses_and_expenses = inputs.build_once(_lapses_and_expenses, self, at, block_index, inputs)
        own_contracts = tuple(contracts.values())
        portfolio = inputs.build_once(
            PolicyPortfolio, policy_file.policies, mortality.basis, own_contracts, lapses_and_expenses, price_indices
        )
        policy_names = tuple(policy_file.row_names()) if self.by_policy else None
        return {"": inputs.build_once(LifeBlock, portfolio, self.deaths, policy_names)}

    def _refuse_conflicts(self, at: KeyPath, policy_file: PolicyFile) -> None:
        """Refuses the block's keys that cannot go with what its policies have."""
        assumption_keys = self.keys_set("lapses", "expenses")
        if assumption_keys and policy_file.policies.is_own_contract.any():
            raise InputError(
                f"{at / assumption_keys[0]}: a contract of your own lists all that it pays. Give those policies a "
                "block of their own."
            )
        if policy_file.indexation_bounds and self.indexation:
            raise InputError(
                f"{at / 'indexation'}: its policies have their own, so inflation would count twice. Remove it."
            )

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterator[IdleKey]:
        """Yields the keys that are given but have no effect."""
        mortality = self.mortality
        at_mortality = at / "mortality"
        if not mortality.improvement:
            yield from mortality.idle_keys_among(at_mortality, "without an improvement", "base_year")
        if mortality.tables:
            yield from mortality.idle_keys_among(
                at_mortality, "beside tables, which take their own", *RatesTable.model_fields
            )
        if mortality.rates == "ultimate":
            yield from mortality.idle_keys_among(at_mortality, "on ultimate rates", "select_ages")
        if not is_simulated:
            yield from self.idle_keys_among(at, "", "deaths")
        if self.lapses is None:
            yield from self.idle_keys_among(at, "without lapses", "surrender_values")


def _price_indices(all_bounds: Sequence[IndexationBounds], setting: BlockInputs) -> tuple[BoundedIndex, ...]:
    """The market's inflation within each pair of bounds, with any model that makes those bounds options."""
    inflation = setting.market.indices.inflation
    if not inflation:
        return ()
    model = next((process for process in setting.processes if isinstance(process, Inflation)), None)
    return tuple(BoundedIndex(inflation, bounds.floor, bounds.cap, model) for bounds in all_bounds)


def _lapses_and_expenses(
    keys: PolicyKeys, at: KeyPath, block_index: Index | None, inputs: InputReader
) -> LapsesAndExpenses:
    """The block's lapses and expenses by policy year, with any tables of them read."""

    def by_year(figures: Any, at_key: KeyPath, headings: str, largest_share: float | None) -> Vector | None:
        if isinstance(figures, TableOptions):
            return inputs.read(figures, at_key, read_by_year, headings, largest_share)
        return None if figures is None else np.array(figures, float)

    expenses = keys.expenses or Expenses()
    at_expenses = at / "expenses"
    return LapsesAndExpenses(
        lapse_rates=by_year(keys.lapses, at / "lapses", "lapses?( rates?)?", largest_share=1),
        surrender_values=by_year(
            keys.surrender_values, at / "surrender_values", "surrender( values?)?", _LARGEST_SURRENDER_VALUE
        ),
        expenses_per_policy=by_year(
            expenses.per_policy, at_expenses / "per_policy", "per policy|expenses?", largest_share=None
        ),
        expenses_of_premium=by_year(
            expenses.of_premium, at_expenses / "of_premium", "of premium|commission", _LARGEST_SHARE_OF_PREMIUM
        ),
        expense_inflation=expenses.inflation or 0.0,
        block_index=block_index,
        has_own_inflation=expenses.inflation is not None,
    )
