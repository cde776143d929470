"""Checks that no life is valued on a table or a scale of improvement that is for other lives."""

import numpy as np
from numpy.typing import NDArray

from alm_cli.arrays import Indices, Mask
from alm_cli.errors import counted, listing
from alm_cli.liabilities.life.files.mortality_words import class_words, sex_in, smoking_by_initial, smoking_of_classes
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.policy_tables import Mortality
from alm_cli.liabilities.life.policies import Policies
from alm_cli.loaders.column import Column
from alm_cli.loaders.headings import as_yaml, quoted

_Words = NDArray[np.str_]
_OTHER_SEX = {"male": "female", "female": "male"}


def check_whose_rates(columns: PolicyColumns, policies: Policies, mortality: Mortality) -> None:
    """What a table says of itself stops the run. What only its file's name says gets a warning."""
    column = columns.optional("sex")
    sexes = _sexes_in(column, len(policies.table))
    if column:
        _refuse_other_sex(column, sexes, policies.table, mortality)
    if status := columns.optional("class"):
        _check_smoking(status, policies.table, mortality)
    table_sexes = np.array([sex or "" for sex in mortality.sexes])
    sexes = np.where(sexes == "", table_sexes[policies.table], sexes)
    has_spouse = policies.spouse_share > 0
    spouse_tables = policies.spouse_table % len(mortality.tables)
    stated = _sexes_in(columns.optional("spouse_sex") if has_spouse.any() else None, len(sexes))

    def serves_others(indices: list[int], sex: str) -> Mask:
        """The rows whose member or spouse is on one of these tables, and is not of this sex."""
        other = _OTHER_SEX[sex]
        is_spouse_other = np.where(stated == "", sexes != other, stated == other)
        members = np.isin(policies.table, indices) & (sexes == other)
        rows: Mask = members | (has_spouse & np.isin(spouse_tables, indices) & is_spouse_other)
        return rows

    for index, (name, table) in enumerate(mortality.tables.items()):
        if not table.sex_by_name or sex_in(class_words(name)):
            continue
        if (rows := serves_others([index], table.sex_by_name)).any():
            _warn_of_name(columns.product, rows, f"{table.sex_by_name} lives", name, mortality)
    for scale in mortality.scale_sexes:
        other = _OTHER_SEX[scale.sex]
        cure = (
            f"Give a table and a scale for each sex, as  improvement: {{male: FILE, female: FILE}}. If this scale is "
            f"meant for every life:\n{scale.at.add('any_life: true')}"
        )
        if scale.is_certain:
            columns.product.refuse(
                serves_others([index for index in scale.tables if table_sexes[index] == other], scale.sex),
                f"this policy needs a scale of improvement for {other} lives, and {scale.at.name} is for {scale.sex} "
                f"ones. {cure}",
            )
        if others := int(serves_others(scale.tables, scale.sex).sum()):
            columns.table.warn(
                f"{scale.at.name} is for {scale.sex} lives, but serves the other sex too, on "
                f"{counted(others, 'row')}. {cure}"
            )


def _sexes_in(column: Column | None, rows: int) -> _Words:
    """Each row's sex, or "" where it is not known."""
    if column is None:
        return np.full(rows, "")
    labels, which = column.cells.distinct()
    sexes: _Words = np.array([sex_in(class_words(label)) or "" for label in labels])[which]
    return sexes


def _refuse_other_sex(column: Column, sexes: _Words, tables: Indices, mortality: Mortality) -> None:
    for index, (name, table) in enumerate(mortality.tables.items()):
        if table.sex and not table.sex_by_name and not sex_in(class_words(name)):
            column.refuse(
                (tables == index) & (sexes == _OTHER_SEX[table.sex]),
                f'{{}} would be valued on "{name}" in {mortality.at.name}, which is for {table.sex} lives. Give a '
                f'table for each sex and class, named like "female {name}". If these rates are meant for every life:'
                + column.add(f"ignore: [{as_yaml(column.heading)}]"),
            )


def _check_smoking(column: Column, tables: Indices, mortality: Mortality) -> None:
    labels, which = column.cells.distinct()
    statuses = np.array(smoking_of_classes(labels, column.heading))
    by_initial = np.where(statuses == "", [smoking_by_initial(label) for label in labels], "")
    for index, (name, table) in enumerate(mortality.tables.items()):
        smoking = table.smoking or table.smoking_by_name
        if not smoking:
            continue
        others = (tables == index) & ~np.isin(statuses, ["", smoking])[which]
        if table.smoking:
            column.refuse(
                others,
                f"{{}} would be valued on a table in {mortality.at.name} that is for {smoking}s. Give one for "
                "each class, as  tables: {smoker: FILE, nonsmoker: FILE}. If these rates are meant for every life:"
                + column.add(f"ignore: [{as_yaml(column.heading)}]"),
            )
        elif others.any():
            _warn_of_name(column, others, f"{smoking}s", name, mortality)
        doubtful = np.unique(which[(tables == index) & ~np.isin(by_initial, ["", smoking])[which]])
        if len(doubtful):
            column.warn(
                f"{listing(quoted(labels[code]) for code in doubtful)} may stand for {by_initial[doubtful[0]]}, but "
                f"is valued on a table for {smoking}s. If it does, give that class a table of its own under tables. "
                f"If it does not: {mortality.place_of(name).add('any_life: true')}"
            )


def _warn_of_name(column: Column, rows: Mask, lives: str, name: str, mortality: Mortality) -> None:
    place = mortality.place_of(name)
    column.source.reading.warnings.append(
        f"{column.place(int(rows.argmax()))}: by the name of its file or sheet, {place.name} is for {lives}, but it "
        f"serves others on {counted(int(rows.sum()), 'row')}. Give them a table of their own under tables. If these "
        f"rates are meant for every life: {place.add('any_life: true')}"
    )
