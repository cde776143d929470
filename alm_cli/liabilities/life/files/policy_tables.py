"""Which mortality table each policy is valued on, and whether that table covers it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in
from alm_cli.liabilities.life.files.policy_columns import FIELDS, PolicyColumns
from alm_cli.liabilities.life.mortality import OLDEST_AGE, Basis, MortalityTable
from alm_cli.liabilities.life.policies import HALF_A_DAY, Contract, Policies
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import as_yaml
from alm_cli.loaders.table import Table
from alm_cli.spec.document import At


class ScaleSex(NamedTuple):
    """The one sex that a scale of improvement says it is for."""

    sex: str
    is_certain: bool
    """Whether its columns, its publisher or the spec say so, and not just its title or its file's name."""
    at: At
    tables: list[int]
    """The positions of the mortality tables that it improves."""


@dataclass(frozen=True, eq=False)
class Mortality:
    """A block's mortality, as the spec gives it."""

    basis: Basis
    tables: Mapping[str, MortalityTable]
    """By sex or class, in the basis's order. Under "" if one serves every life."""
    at: At
    ultimate_from: int = 0
    """Where the basis has the same tables again, without their select rates."""
    improved_ages: tuple[int, int] = (0, OLDEST_AGE)
    """The first and last that any scale of improvement covers."""
    scale_sexes: Sequence[ScaleSex] = ()

    @property
    def sexes(self) -> list[str | None]:
        return sexes_of(self.tables)

    def place_of(self, name: str) -> At:
        """Where the spec gives the table of this name."""
        return self.at / "tables" / name if self.at.node.child("tables") else self.at


def sexes_of(tables: Mapping[str, MortalityTable]) -> list[str | None]:
    """The sex that each table is for, by its own word or else by the name that it is listed under."""
    return [table.sex or sex_in(class_words(name)) for name, table in tables.items()]


def table_of_each(columns: PolicyColumns, mortality: Mortality) -> Indices:
    """A table is found by sex and class together, by class, or by sex."""
    classes, place = list(mortality.tables), mortality.at.name
    keys = [column for name in ("sex", "class") if classes != [""] and (column := columns.optional(name))]
    if len(classes) == 1 and not keys:
        _check_one_table_suits(columns, mortality)
        return np.zeros(len(columns.product), np.intp)
    if not keys:
        cure = columns.table.source.at.add(
            "columns: {sex: HEADING}", "columns: {class: HEADING}", "defaults: {sex: SEX}"
        )
        raise InputError(f"{columns.table.place}: no column of sex or class chooses among {listing(classes)}.\n{cure}")
    known = {frozenset(class_words(name).split()): index for index, name in enumerate(classes)}
    (sexes, sex), (kinds, kind) = keys[0].cells.distinct(), keys[-1].cells.distinct()
    pairs, which = np.unique(sex * len(kinds) + kind, return_inverse=True)
    found: list[int] = []
    sex_alone_chooses = len(keys) > 1
    for first, second in ((sexes[pair // len(kinds)], kinds[pair % len(kinds)]) for pair in pairs):
        names = f"{first} {second}", second, first
        both, by_class, by_sex = (known.get(frozenset(class_words(name).split()), -1) for name in names)
        if both < 0 <= min(by_class, by_sex) and by_class != by_sex:
            raise keys[-1].error(
                int(np.argmax(which == len(found))),
                f'both "{classes[by_sex]}" and "{classes[by_class]}" in {place} fit this policy. '
                f'Name a table "{first} {second}", or keep one kind of table.',
            )
        sex_alone_chooses &= both < 0 and by_class < 0
        found.append(both if both >= 0 else max(by_class, by_sex))
    tables: Indices = np.array(found)[which]
    keys[-1].refuse(
        tables < 0,
        f"{{}} has no table in {place}, which has {listing(classes)}. Add one, or say which the code stands for."
        + keys[-1].add(f"values: {{{keys[-1].name}: {{CODE: TABLE}}}}"),
    )
    for column in keys:
        _warn_if_it_chooses_nothing(column, 0 * tables if sex_alone_chooses and column.name == "class" else tables)
    return tables


def _warn_if_it_chooses_nothing(column: Column, tables: Indices) -> None:
    """As when smokers and others share their sex's table."""
    labels, which = column.cells.distinct()
    names = np.unique(list(map(class_words, labels)), return_inverse=True)[1][which]
    is_shared = all(np.ptp(names[tables == table]) for table in np.unique(tables))
    if is_shared and column.source.options.ignore != "others":
        column.warn(
            f"{listing(labels, 4)} are valued on the same mortality. Give each a table under tables or, to accept "
            f"that: {column.source.at.add(f'ignore: [{as_yaml(column.heading)}]')}"
        )


def _check_one_table_suits(columns: PolicyColumns, mortality: Mortality) -> None:
    """A table for one sex never serves the other, unless the spec says to ignore sex."""
    (sex,) = (table.sex for table in mortality.tables.values())
    if sex and columns.table.find(FIELDS["sex"]) is None:
        _warn_of_titles(columns.table, sex)
    for name in "sex", "class":
        if not (column := columns.optional(name)):
            continue
        if name == "sex" and sex:
            labels, which = column.cells.distinct()
            column.refuse(
                np.array([class_words(label) != sex for label in labels])[which],
                f"{{}} has no table in {mortality.at.name}, which is for {sex} lives. Give one for each sex, as  "
                "tables: {male: FILE, female: FILE}. Translate other codes with  values: {sex: {CODE: male}}. If "
                "these rates are meant for every life:" + column.add(f"ignore: [{as_yaml(column.heading)}]"),
            )
        _warn_if_it_chooses_nothing(column, np.zeros(len(column), np.intp))


def _warn_of_titles(table: Table, sex: str) -> None:
    """With no column of sex, Mr and Mrs may still show that the table is for the other one."""
    others = r"(?i)^(mrs|ms|miss)\b" if sex == "male" else r"(?i)^mr\b"
    for index in (index for index in table.unused() if table.cells(index).matching(others).any()):
        cure = table.source.at.add(f"ignore: [{as_yaml(table.headings[index])}]")
        table.warn(
            f'the mortality table is for {sex} lives, but the titles under "{table.headings[index]}" show others too. '
            f"Add a column sex, and a table for each. To accept these rates for all: {cure}"
        )


def within_tables(age: Column, policies: Policies, lives: Mortality, contracts: list[Contract]) -> Policies:
    """Checks that the tables cover every policy, and ends each when its life must have."""
    basis, mortality, attained = lives.basis, lives.at, policies.issue_age + policies.in_force
    age.refuse(attained >= OLDEST_AGE, "{} gives an age that no table reaches. Correct it.")
    row = policies.issue_age.astype(np.intp)
    past_birthday = policies.issue_age - row
    year = (past_birthday + policies.in_force + 1e-9).astype(np.intp)
    is_select = np.array([not np.allclose(t[:-1, 1:-1], t[1:, :-2], 0, 0, True) for t in basis.tables])[policies.table]
    cure = mortality.add("age_basis: nearest_birthday", "age_basis: last_birthday", "rates: ultimate")
    age.refuse(
        is_select & (past_birthday > 0),
        "{} gives no whole age at issue, which select rates need. Add a column issue_age with the age at which each "
        f"policy was rated, say how the table counts ages, or ignore the select rates.\n{cure}",
    )
    end, is_dead = basis.years_covered(policies.table, row, year)
    age.refuse(
        is_select & (end == year),
        "the table has no select rate for a life issued at {}, this long in force.\n"
        + mortality.add("rates: ultimate", "select_ages: nearest"),
    )
    age.refuse(
        end == year,
        "the age today of a life aged {} is outside the mortality table. Correct it, or use a table that reaches it.",
    )
    covered = end - past_birthday
    lasts = np.where(
        policies.contract >= 0,
        np.array([*(c.times[-1] for c in contracts), 0])[policies.contract],
        policies.last_period / policies.frequency,
    )
    if (outlives := (lasts > covered + 1e-9) & ~is_dead).any():
        last_age = (row + end)[outlives][0] - 1
        age.refuse(
            outlives,
            f"this policy outlasts its mortality table, which ends at age {last_age} with a rate below 1. Use a longer "
            "table, or have everyone die in the year after that age.\n" + mortality.add("close_table: true"),
        )
    next_period = np.ceil((policies.in_force - HALF_A_DAY) * policies.frequency)
    last = np.minimum(
        policies.last_period, np.maximum(np.ceil(covered * policies.frequency - 1e-9), next_period)
    ).astype(np.intp)
    _refuse_unimproved(age, attained, np.minimum(policies.issue_age + lasts, row + end - is_dead), lives)
    if policies.spouse_share.any():
        last = np.minimum(policies.last_period, np.maximum(last, _spouses_last_periods(age, policies, lives)))
    last = np.maximum(last, policies.guaranteed_until)
    age.refuse(
        last / policies.frequency - policies.in_force > LONGEST_TERM,
        f"this policy would pay for more than {LONGEST_TERM} years from now. Check its deferment and guarantee, which "
        "are in years unless their headings say months.",
    )
    return replace(
        policies,
        last_period=last,
        premium_periods=np.minimum(policies.premium_periods, last),
        pays_at_maturity=policies.pays_at_maturity & (last == policies.last_period),
    )


def _refuse_unimproved(age: Column, today: Vector, oldest: Vector, lives: Mortality) -> None:
    first, last = lives.improved_ages
    age.refuse(
        (today < first) | (oldest > last + 1),
        f"this policy runs through ages that the scale of improvement lacks: it covers {first} to {last}. Add those "
        "ages to the scale, with 0 if there is no improvement.",
    )


def _spouses_last_periods(age: Column, policies: Policies, lives: Mortality) -> Indices:
    has_one, row = policies.spouse_share > 0, np.minimum(policies.spouse_age.astype(np.intp), OLDEST_AGE)
    end, is_dead = lives.basis.years_covered(policies.spouse_table, row, 0 * row)
    age.refuse(has_one & (end == 0), "the age of this policy's spouse is outside the mortality table. Correct it.")
    periods = np.ceil((policies.in_force + row + end - policies.spouse_age) * policies.frequency - 1e-9).astype(np.intp)
    age.refuse(
        has_one & ~is_dead & (policies.last_period > periods),
        "this policy's spouse outlasts the mortality table.\n" + lives.at.add("close_table: true"),
    )
    _refuse_unimproved(
        age, np.where(has_one, policies.spouse_age, np.nan), np.where(has_one, row + end - is_dead, 0.0), lives
    )
    return np.asarray(periods * has_one)
