"""A block of `policies` with its `mortality`."""

from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from alm_cli.assembly.inputs import Inputs, identity
from alm_cli.errors import InputError, Problems
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.life.block import LifeBlock
from alm_cli.liabilities.life.mortality import Basis, MortalityTable
from alm_cli.loaders.contracts import read_contracts
from alm_cli.loaders.mortality import read_mortality
from alm_cli.loaders.mortality_words import class_words, sex_in
from alm_cli.loaders.policies import read_policies
from alm_cli.loaders.policy_tables import Mortality
from alm_cli.spec.document import At
from alm_cli.spec.liabilities import BlockSpec, MortalitySpec, PolicyTable
from alm_cli.spec.tables import Table

_MANY_DRAWS = 2e9


def build_life_block(
    spec: BlockSpec,
    policies: PolicyTable,
    mortality: MortalitySpec,
    at: At,
    day: date | None,
    simulated: bool,
    inputs: Inputs,
) -> LifeBlock:
    problems = Problems()
    with problems.collect():
        tables = _tables(mortality, at / "mortality", inputs)
    with problems.collect():
        contracts = inputs.read(spec.contracts, at / "contracts", read_contracts) if spec.contracts else {}
    problems.raise_any()
    if mortality.base_year and day is None:
        raise InputError(f"{at / 'mortality' / 'base_year'}: the years since then need a valuation_date. Add one.")
    basis = Basis(
        [_chosen_rates(table, mortality).by_issue_age(mortality.close_table) for table in tables.values()],
        mortality.fractional_ages == "constant_force",
        mortality.multiplier,
        mortality.improvement,
        day.year + day.timetuple().tm_yday / 365.25 - mortality.base_year - 0.5 if day and mortality.base_year else 0.0,
    )
    stated = {name: replace(table, age_basis=mortality.age_basis or table.age_basis) for name, table in tables.items()}
    lives = Mortality(basis, stated, at / "mortality")
    whole_lives = simulated and spec.deaths == "exact"
    return inputs.read(
        policies,
        at / "policies",
        lambda source: LifeBlock(read_policies(source, policies, lives, contracts, day, whole_lives), spec.deaths),
        *(
            identity(table, at / key)
            for key, table in (("mortality", mortality), ("contracts", spec.contracts))
            if table
        ),
        *(identity(table, at / "mortality" / "tables" / name) for name, table in (mortality.tables or {}).items()),
        spec.deaths,
        day,
        whole_lives,
    )


def _tables(spec: MortalitySpec, at: At, inputs: Inputs) -> dict[str, MortalityTable]:
    read = partial(read_mortality, select_by=spec.select_by)
    if not spec.tables:
        table = Table.model_validate(spec.model_dump(include=set(Table.model_fields)))
        return inputs.read(table, at, read, spec.select_by)
    tables = {}
    for name, table in spec.tables.items():
        place = at / "tables" / name
        found = inputs.read(table, place, read, spec.select_by)
        own = [rates for label, rates in found.items() if len(found) == 1 or class_words(label) == class_words(name)]
        if len(own) != 1:
            cure = place.add("table: ONE OF THEM")
            raise InputError(f"{place}: the file holds several tables: {', '.join(found)}.\n{cure}")
        tables[name] = own[0]
    sexes = {name: (sex_in(class_words(name)), table.sex) for name, table in tables.items()}
    if {("male", "female"), ("female", "male")} <= set(sexes.values()):
        raise InputError(f"{at / 'tables'}: the men's table is named for women, and the women's for men. Swap them.")
    return tables


def _chosen_rates(table: MortalityTable, spec: MortalitySpec) -> MortalityTable:
    if spec.rates == "ultimate" or table.select is None:
        return replace(table, select=None)
    if spec.select_ages == "exact":
        return table
    tabled = np.flatnonzero(~np.isnan(table.select).all(axis=1))
    distance = abs(np.arange(len(table.select))[:, None] - tabled)
    within_band = distance.min(axis=1, keepdims=True) <= np.diff(tabled).max(initial=0) / 2
    return replace(table, select=np.where(within_band, table.select[tabled[distance.argmin(axis=1)]], np.nan))


def slow_blocks(book: Book, paths: int) -> list[str]:
    return [
        f"Sampling every death in {name} takes about {draws:.0e} draws, which will be slow. For a large book, "
        "deaths: normal  is far quicker, and reports its own error."
        for name, block in book.blocks.items()
        if isinstance(block, LifeBlock)
        and block.deaths == "exact"
        and (draws := block.draws_per_path * paths) > _MANY_DRAWS
    ]
