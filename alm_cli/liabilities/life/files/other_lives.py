"""Checks that no life is valued on a table or a scale of improvement that is for other lives."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import counted, listing
from alm_cli.liabilities.life.files.block_mortality import BlockMortality, SingleSexScale
from alm_cli.liabilities.life.files.mortality_words import OTHER_SEX, sex_of_class
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.smoking_words import smoking_by_initial, smoking_of_classes
from alm_cli.liabilities.life.policies import Policies
from alm_cli.loaders.column import Column
from alm_cli.loaders.text import as_yaml, quoted

_Words = NDArray[np.str_]


class _InsuredLives(NamedTuple):
    """The table and sex of each row's member and spouse. A sex is "" where it is not known."""

    member_tables: Indices
    member_sexes: _Words
    has_spouse: Mask
    spouse_tables: Indices
    spouse_sexes: _Words

    def are_of_other_sex(self, tables: list[int], sex: str) -> Mask:
        """Whether each row has a member or a spouse who is on one of these tables, and is not of this sex."""
        other_sex = OTHER_SEX[sex]
        is_member_other = self.member_sexes == other_sex
        is_spouse_other = np.where(self.spouse_sexes == "", ~is_member_other, self.spouse_sexes == other_sex)
        by_member = np.isin(self.member_tables, tables) & is_member_other
        by_spouse = self.has_spouse & np.isin(self.spouse_tables, tables) & is_spouse_other
        return np.asarray(by_member | by_spouse)


def check_whose_rates(columns: PolicyColumns, policies: Policies, mortality: BlockMortality) -> None:
    """Checks each life's sex and smoking against its table and scale.

    What a table says of itself stops the run. What only its file's name says gets a warning.
    """
    sex_column = columns.optional("sex")
    stated_sexes = _sexes_in(sex_column, policies.row_count)
    if sex_column:
        _refuse_other_sex(sex_column, stated_sexes, policies.table, mortality)
    class_column = columns.optional("class")
    if class_column:
        _check_smoking(class_column, policies.table, mortality)

    table_sexes = np.array([sex or "" for sex in mortality.sexes])
    spouse_sex_column = columns.optional("spouse_sex") if policies.has_spouse.any() else None
    lives = _InsuredLives(
        member_tables=policies.table,
        member_sexes=np.where(stated_sexes == "", table_sexes[policies.table], stated_sexes),
        has_spouse=policies.has_spouse,
        spouse_tables=policies.spouse_table % len(mortality.tables),  # An ultimate copy counts as its original.
        spouse_sexes=_sexes_in(spouse_sex_column, policies.row_count),
    )
    for position, (name, table) in enumerate(mortality.tables.items()):
        if table.sex_by_name and not sex_of_class(name):
            are_others = lives.are_of_other_sex([position], table.sex_by_name)
            if are_others.any():
                _warn_of_file_name(columns.product, are_others, f"{table.sex_by_name} lives", name, mortality)
    for scale in mortality.single_sex_scales:
        _check_scale(columns, scale, lives, table_sexes)


def _sexes_in(column: Column | None, row_count: int) -> _Words:
    """Each row's sex, or "" where it is not known."""
    if column is None:
        return np.full(row_count, "")
    labels, label_of_row = column.cells.distinct()
    sexes: _Words = np.array([sex_of_class(label) or "" for label in labels])[label_of_row]
    return sexes


def _refuse_other_sex(column: Column, sexes: _Words, tables: Indices, mortality: BlockMortality) -> None:
    """Refuses lives of the other sex on a table that is listed by class, and whose title says it is for one sex."""
    for position, (name, table) in enumerate(mortality.tables.items()):
        if table.sex and not table.sex_by_name and not sex_of_class(name):
            column.refuse(
                (tables == position) & (sexes == OTHER_SEX[table.sex]),
                f'{{}} would be valued on "{name}" in {mortality.at.name}, which is for {table.sex} lives. Give a '
                f'table for each sex and class, named like "female {name}". If these rates are meant for every life:'
                + column.cure_by_adding(f"ignore: [{as_yaml(column.heading)}]"),
            )


def _check_scale(columns: PolicyColumns, scale: SingleSexScale, lives: _InsuredLives, table_sexes: _Words) -> None:
    """Warns if a scale for one sex serves the other. A scale that is certainly so is refused on that sex's tables."""
    other_sex = OTHER_SEX[scale.sex]
    cure = (
        f"Give a table and a scale for each sex, as  improvement: {{male: FILE, female: FILE}}. If this scale is "
        f"meant for every life:\n{scale.at.cure_by_adding('any_life: true')}"
    )
    if scale.is_certain:
        tables_for_other_sex = [table for table in scale.tables if table_sexes[table] == other_sex]
        columns.product.refuse(
            lives.are_of_other_sex(tables_for_other_sex, scale.sex),
            f"this policy needs a scale of improvement for {other_sex} lives, and {scale.at.name} is for {scale.sex} "
            f"ones. {cure}",
        )
    row_count = int(lives.are_of_other_sex(scale.tables, scale.sex).sum())
    if row_count:
        columns.table.warn(
            f"{scale.at.name} is for {scale.sex} lives, but serves the other sex too, on "
            f"{counted(row_count, 'row')}. {cure}"
        )


def _check_smoking(column: Column, tables: Indices, mortality: BlockMortality) -> None:
    """Checks the column of classes against each table that is for smokers or for nonsmokers."""
    labels, label_of_row = column.cells.distinct()
    statuses = np.array(smoking_of_classes(labels, column.heading))
    possible_statuses = np.where(statuses == "", [smoking_by_initial(label) for label in labels], "")
    for position, (name, table) in enumerate(mortality.tables.items()):
        table_status = table.smoking or table.smoking_by_name
        if not table_status:
            continue
        is_on_table = tables == position

        are_others = is_on_table & ~np.isin(statuses, ["", table_status])[label_of_row]
        if table.smoking:
            column.refuse(
                are_others,
                f"{{}} would be valued on a table in {mortality.at.name} that is for {table_status}s. Give one for "
                "each class, as  tables: {smoker: FILE, nonsmoker: FILE}. If these rates are meant for every life:"
                + column.cure_by_adding(f"ignore: [{as_yaml(column.heading)}]"),
            )
        elif are_others.any():
            _warn_of_file_name(column, are_others, f"{table_status}s", name, mortality)

        may_be_others = is_on_table & ~np.isin(possible_statuses, ["", table_status])[label_of_row]
        doubtful_labels = np.unique(label_of_row[may_be_others])
        if len(doubtful_labels):
            initials = listing(quoted(labels[label]) for label in doubtful_labels)
            column.warn(
                f"{initials} may stand for {possible_statuses[doubtful_labels[0]]}, but "
                f"is valued on a table for {table_status}s. If it does, give that class a table of its own under "
                f"tables. If it does not: {mortality.place_of(name).cure_by_adding('any_life: true')}"
            )


def _warn_of_file_name(
    column: Column, are_others: Mask, intended_lives: str, table_name: str, mortality: BlockMortality
) -> None:
    """Warns that a table serves other lives than the name of its file or sheet says."""
    at_table = mortality.place_of(table_name)
    first_place = column.place(int(are_others.argmax()))
    how_many = counted(int(are_others.sum()), "row")
    column.source.reading.warnings.append(
        f"{first_place}: by the name of its file or sheet, {at_table.name} is for {intended_lives}, but it "
        f"serves others on {how_many}. Give them a table of their own under tables. If these "
        f"rates are meant for every life: {at_table.cure_by_adding('any_life: true')}"
    )
