"""Which of a block's mortality tables each policy is valued on."""

import numpy as np

from alm_cli.arrays import Indices
from alm_cli.errors import InputError, listing
from alm_cli.liabilities.life.files.block_mortality import BlockMortality
from alm_cli.liabilities.life.files.mortality_words import class_words
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.files.policy_headings import FIELDS
from alm_cli.loaders.column import Column
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml

NO_TABLE = -1


def choose_tables(columns: PolicyColumns, mortality: BlockMortality) -> Indices:
    """The position of each policy's table, by its columns of sex and class."""
    table_names = list(mortality.tables)
    choosing_columns = []
    if table_names != [""]:
        candidates = columns.optional("sex"), columns.optional("class")
        choosing_columns = [column for column in candidates if column]

    if choosing_columns:
        return _tables_by_sex_and_class(choosing_columns, mortality)
    if len(table_names) > 1:
        cure = columns.table.source.at.cure_by_adding(
            "columns: {sex: HEADING}", "columns: {class: HEADING}", "defaults: {sex: SEX}"
        )
        raise InputError(
            f"{columns.table.place}: no column of sex or class chooses among {listing(table_names)}.\n{cure}"
        )
    _check_only_table(columns, mortality)
    return np.zeros(columns.row_count, np.intp)


def _tables_by_sex_and_class(choosing_columns: list[Column], mortality: BlockMortality) -> Indices:
    """Finds each policy's table by its sex and class together, by its class, or by its sex.

    If the file has only one of those columns, it stands for both.
    """
    table_names = list(mortality.tables)
    position_of_words = {_word_set(name): position for position, name in enumerate(table_names)}
    sex_column = choosing_columns[0]
    class_column = choosing_columns[-1]
    sexes, sex_of_row = sex_column.cells.distinct()
    classes, class_of_row = class_column.cells.distinct()
    pair_codes, pair_of_row = np.unique(sex_of_row * len(classes) + class_of_row, return_inverse=True)

    table_of_pair = []
    does_class_choose = False
    for pair, code in enumerate(pair_codes):
        sex = sexes[code // len(classes)]
        risk_class = classes[code % len(classes)]
        by_both = position_of_words.get(_word_set(f"{sex} {risk_class}"), NO_TABLE)
        by_class = position_of_words.get(_word_set(risk_class), NO_TABLE)
        by_sex = position_of_words.get(_word_set(sex), NO_TABLE)
        if by_both == NO_TABLE and NO_TABLE not in (by_class, by_sex) and by_class != by_sex:
            raise class_column.error(
                int(np.argmax(pair_of_row == pair)),
                f'both "{table_names[by_sex]}" and "{table_names[by_class]}" in {mortality.at.name} fit this policy. '
                f'Name a table "{sex} {risk_class}", or keep one kind of table.',
            )
        with_class = by_class if by_both == NO_TABLE else by_both
        does_class_choose = does_class_choose or with_class != NO_TABLE
        table_of_pair.append(by_sex if with_class == NO_TABLE else with_class)

    tables: Indices = np.array(table_of_pair)[pair_of_row]
    class_column.refuse(
        tables == NO_TABLE,
        f"{{}} has no table in {mortality.at.name}, which has {listing(table_names)}. Add one, or say which the code "
        "stands for." + class_column.cure_by_adding(f"values: {{{class_column.name}: {{CODE: TABLE}}}}"),
    )
    for column in choosing_columns:
        is_idle = column.name == "class" and not does_class_choose
        _warn_if_it_chooses_nothing(column, np.zeros_like(tables) if is_idle else tables)
    return tables


def _word_set(name: str) -> frozenset[str]:
    """The words of a sex or class, in any order."""
    return frozenset(class_words(name).split())


def _warn_if_it_chooses_nothing(column: Column, tables: Indices) -> None:
    """Warns if every table serves several of a column's classes, as when smokers and others share their sex's table."""
    labels, label_of_row = column.cells.distinct()
    _, class_of_label = np.unique([class_words(label) for label in labels], return_inverse=True)
    class_of_row = class_of_label[label_of_row]
    are_all_shared = all(np.ptp(class_of_row[tables == table]) > 0 for table in np.unique(tables))
    if are_all_shared and column.source.options.ignore != "others":
        column.warn(
            f"{listing(labels, 4)} are valued on the same mortality. Give each a table under tables or, to accept "
            f"that: {column.source.at.cure_by_adding(f'ignore: [{as_yaml(column.heading)}]')}"
        )


def _check_only_table(columns: PolicyColumns, mortality: BlockMortality) -> None:
    """Checks that one table suits every life. One for a sex never serves the other, unless the spec ignores sex."""
    (table,) = mortality.tables.values()
    if table.sex and columns.table.find(FIELDS["sex"]) is None:
        _warn_of_personal_titles(columns.table, table.sex)

    all_on_one_table = np.zeros(columns.row_count, np.intp)
    sex_column = columns.optional("sex")
    if sex_column:
        if table.sex:
            _refuse_other_sex(sex_column, table.sex, mortality)
        _warn_if_it_chooses_nothing(sex_column, all_on_one_table)
    class_column = columns.optional("class")
    if class_column:
        _warn_if_it_chooses_nothing(class_column, all_on_one_table)


def _refuse_other_sex(column: Column, table_sex: str, mortality: BlockMortality) -> None:
    labels, label_of_row = column.cells.distinct()
    is_other_sex = np.array([class_words(label) != table_sex for label in labels])
    column.refuse(
        is_other_sex[label_of_row],
        f"{{}} has no table in {mortality.at.name}, which is for {table_sex} lives. Give one for each sex, as  "
        "tables: {male: FILE, female: FILE}. Translate other codes with  values: {sex: {CODE: male}}. If "
        "these rates are meant for every life:" + column.cure_by_adding(f"ignore: [{as_yaml(column.heading)}]"),
    )


def _warn_of_personal_titles(table: Table, table_sex: str) -> None:
    """Warns if, with no column of sex, Mr or Mrs shows that some lives are not of the mortality table's sex."""
    other_titles = r"(?i)^(mrs|ms|miss)\b" if table_sex == "male" else r"(?i)^mr\b"
    for index in table.unused_columns():
        if table.cells(index).matching(other_titles).any():
            heading = table.headings[index]
            cure = table.source.at.cure_by_adding(f"ignore: [{as_yaml(heading)}]")
            table.warn(
                f'the mortality table is for {table_sex} lives, but the titles under "{heading}" show others too. '
                f"Add a column sex, and a table for each. To accept these rates for all: {cure}"
            )
