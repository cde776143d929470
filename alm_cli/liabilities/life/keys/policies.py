"""A block of `policies`."""

from collections.abc import Iterator
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from alm_cli.arrays import Vector
from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.liabilities.liability import Liability
from alm_cli.liabilities.life.block import Deaths, LifeBlock
from alm_cli.liabilities.life.files.by_year import read_by_year
from alm_cli.liabilities.life.files.contracts import read_contracts
from alm_cli.liabilities.life.files.policies import read_policies
from alm_cli.liabilities.life.keys.examples import policy_examples
from alm_cli.liabilities.life.keys.mortality import MortalitySpec, RatesTable, build_mortality
from alm_cli.liabilities.life.policies import Running
from alm_cli.liabilities.life.schedule import Portfolio
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.indices import Index
from alm_cli.scenarios.inflation.bounded import BoundedIndex
from alm_cli.scenarios.inflation.process import Inflation
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Section, Share, decimal_within, is_written_number, or_table
from alm_cli.spec.tables import Table


def _is_table(value: Any) -> bool:
    first = value[0] if isinstance(value, list) and value else value
    return isinstance(first, dict | Table) or (isinstance(value, str) and not is_written_number(value))


def _by_year(figure: Any) -> Any:
    """One figure, a list or a table. The last carries on."""
    listed = BeforeValidator(lambda value: value if isinstance(value, list) else [value])
    return or_table(_is_table, Table, Annotated[list[figure], Field(min_length=1), listed])


_Shares = Annotated[list[Number] | Number | Table, _by_year(Share)]
_Multiples = Annotated[list[Number] | Number | Table, _by_year(Annotated[Number, Field(ge=0, le=100)])]
_Amounts = Annotated[list[Number] | Number | Table, _by_year(Annotated[Number, Field(ge=0)])]
_Loadings = Annotated[list[Number] | Number | Table, _by_year(Annotated[Number, decimal_within(0, 3)])]


class Expenses(Section):
    per_policy: _Amounts | None = None
    """A year, in today's money, paid in advance each period."""
    of_premium: _Loadings | None = None
    inflation: Annotated[Number, decimal_within(-0.2, 0.5)] = 0.0
    """Annual, of the expenses per policy."""


class PolicyTable(Table):
    in_force_only: bool | None = None
    """Leave out the policies that have ended by the valuation date, or are yet to be issued."""


class PolicyKeys(BlockKeys):
    key = "policies"
    policies: PolicyTable
    mortality: MortalitySpec
    contracts: Table | None = None
    """Products of your own: product, time, and the amounts certain, if_alive and on_death."""
    deaths: Deaths = "exact"
    """How they are simulated."""
    lapses: _Shares | None = None
    """Yearly rates, by policy year."""
    surrender_values: _Multiples | None = None
    """As shares of the benefit, by policy year."""
    expenses: Expenses | None = None
    by_policy: bool | None = None
    """Write each policy's own central estimate."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if "mortality" not in value:
            raise ValueError("policies need a table of mortality. Add  mortality: FILE")
        return value

    @classmethod
    def examples(cls, size: float) -> Examples:
        return policy_examples(size)

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        inputs, problems = setting.inputs, Problems()
        with problems.collect():
            mortality = inputs.shared(build_mortality, self.mortality, at / "mortality", setting.day, inputs)
        with problems.collect():
            contracts = inputs.read(self.contracts, at / "contracts", read_contracts) if self.contracts else {}
        problems.raise_any()
        whole_lives = setting.is_simulated and self.deaths == "exact"
        terms = bool(self.policies.in_force_only), mortality, contracts, setting.day, whole_lives
        policies, bounds, rows = inputs.read(
            self.policies, at / self.key, read_policies, *terms, bool(setting.market.indices.inflation)
        )
        if (running := self.given("lapses", "expenses")) and (policies.contract >= 0).any():
            raise InputError(
                f"{at / running[0]}: a contract of your own lists all that it pays. Give those policies a "
                "block of their own."
            )
        if bounds and self.indexation:
            raise InputError(
                f"{at / 'indexation'}: its policies have their own, so inflation would count twice. Remove it."
            )
        model = next((process for process in setting.processes if isinstance(process, Inflation)), None)
        indices = tuple(
            BoundedIndex(setting.market.indices.inflation, *pair, model)
            for pair in bounds
            if setting.market.indices.inflation
        )
        block_index = next((index for index in setting.indices if not index.is_currency), None)
        portfolio = inputs.shared(
            Portfolio,
            policies,
            mortality.basis,
            tuple(contracts.values()),
            inputs.shared(_running, self, at, block_index, inputs),
            indices,
        )
        return {"": inputs.shared(LifeBlock, portfolio, self.deaths, tuple(rows()) if self.by_policy else None)}

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        mortality, place = self.mortality, at / "mortality"
        if not mortality.improvement:
            yield from mortality.idle(place, "without an improvement", "base_year")
        if mortality.tables:
            yield from mortality.idle(place, "beside tables, which take their own", *RatesTable.model_fields)
        if mortality.rates == "ultimate":
            yield from mortality.idle(place, "on ultimate rates", "select_ages")
        if not is_simulated:
            yield from self.idle(at, "", "deaths")
        if self.lapses is None:
            yield from self.idle(at, "without lapses", "surrender_values")


def _running(keys: PolicyKeys, at: At, block_index: Index | None, inputs: Inputs) -> Running:
    def figures(given: Any, place: At, headings: str, most: float) -> Vector | None:
        if isinstance(given, Table):
            return inputs.read(given, place, read_by_year, headings, most)
        return None if given is None else np.array(given, float)

    expenses, place = keys.expenses or Expenses(), at / "expenses"
    return Running(
        figures(keys.lapses, at / "lapses", "lapses?( rates?)?", 1),
        figures(keys.surrender_values, at / "surrender_values", "surrender( values?)?", 100),
        figures(expenses.per_policy, place / "per_policy", "per policy|expenses?", np.inf),
        figures(expenses.of_premium, place / "of_premium", "of premium|commission", 3),
        expenses.inflation,
        block_index,
        bool(expenses.inflation),
    )
