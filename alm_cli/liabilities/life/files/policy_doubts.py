"""Signs in a policy file that its rows or columns do not mean what they are taken to mean."""

import re

import numpy as np

from alm_cli.arrays import Mask, first_matching_rows
from alm_cli.errors import counted
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.policies import Policies
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.cells import Cells
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.table import Table
from alm_cli.loaders.text import as_yaml, quoted, words

_ENDED = (
    r"lapsed?|surrender(ed)?|dead|died|deceased|matured|cancell?ed|expired|terminated|inactive|"
    r"ntu|not taken up|void|claim paid"
)
_IN_FORCE = r"(?i)^(in.?force|if|active|live|alive|in payment|premium paying)$"
_DATE_OF_ENDING = r"date of (death|lapse|surrender)|(death|lapse|surrender|cancellation) date|dod"
_POLICY_NUMBER = r"(policy|member|contract) ?(no|id|number|ref)"
_FREQUENCY_OF_WORDS = {"monthly|per month|p ?m": 12, "quarterly|per quarter": 4, "semi ?annual(ly)?|half ?yearly": 2}
_ROWS_SEARCHED_FOR_FLAGS = 1000
_MOST_ROWS_COMPARED = 10_000


def refuse_other_meanings(columns: PolicyColumns, policies: Policies) -> None:
    """Refuses a column whose heading qualifies it in a way that the other columns contradict."""
    _refuse_other_frequencies(columns, policies)
    for name in "benefit", "premium", "single_premium":
        if _heading_says(columns, name, "total"):
            complaint = "{} is a total, but is taken for each life. Divide it by the count."
            columns.refuse(name, policies.count != 1, complaint)
    if _heading_says(columns, "benefit", "current"):
        complaint = "{} is today's amount, but growth runs from issue. Map it as current_benefit."
        columns.refuse("benefit", policies.has_fixed_growth & (policies.years_in_force >= 1), complaint)
    if _heading_says(columns, "term", "remaining|outstanding|unexpired"):
        complaint = "{} is the time left, but a term runs from issue. Add the time in force to it."
        columns.refuse("term", policies.years_in_force > 0, complaint)
    if _heading_says(columns, "multiplier", "loading|extra"):
        complaint = "{} is an addition to the rates, not a multiple of them. Add 100% to each loading."
        columns.refuse("multiplier", policies.mortality_multiplier < 1, complaint)
    _warn_if_in_force_is_a_flag(columns, policies)


def _heading_says(columns: PolicyColumns, name: str, pattern: str) -> bool:
    """Whether the column for this field was read, and has one of these words in its heading."""
    return columns.was_read(name) and bool(re.search(rf"\b({pattern})\b", words(columns.column(name).hint)))


def _refuse_other_frequencies(columns: PolicyColumns, policies: Policies) -> None:
    """Refuses a heading such as "Premium (monthly)" over policies that are paid at another frequency."""
    rows_that_pay = {
        "premium": policies.premium > 0,
        "benefit": policies.pays_annuity,
        "current_benefit": policies.pays_annuity,
    }
    for pattern, frequency in _FREQUENCY_OF_WORDS.items():
        complaint = f"the heading means {frequency} payments a year, but the policy's frequency is not {frequency}."
        if columns.was_read("frequency"):
            cure = " Correct one of them."
        else:
            cure = columns.product.cure_by_adding(f"defaults: {{frequency: {frequency}}}")
        for name, pays in rows_that_pay.items():
            if _heading_says(columns, name, pattern):
                columns.refuse(name, pays & (policies.frequency != frequency), complaint + cure)


def _warn_if_in_force_is_a_flag(columns: PolicyColumns, policies: Policies) -> None:
    """Warns if a column headed "In force" holds only 1 and 0, which may be yes and no rather than years."""
    column = columns.column("in_force")
    is_heading_ambiguous = words(column.heading) == "in force" and column.heading != "in_force"
    if not is_heading_ambiguous or "in_force" in columns.table.source.options.columns:
        return
    first_values = set(policies.years_in_force[:_ROWS_SEARCHED_FOR_FLAGS].tolist())
    if first_values == {0, 1} and np.isin(policies.years_in_force, (0, 1)).all():
        heading = as_yaml(column.heading)
        column.warn(
            "1 and 0 are taken as years since issue. Say whether they are, or mark the policies in force."
            + column.cure_by_adding(
                f"columns: {{in_force: {heading}}}", f"exclude: {{{heading}: 0}}, ignore: [{heading}]"
            )
        )


def check_unread_columns(table: Table, policies: Policies) -> None:
    """Looks in the unread columns for anything that denies that each row is one policy in force, as it is valued."""
    for index in table.unused_columns():
        heading = words(table.headings[index])
        cells = table.cells(index)
        _refuse_ended(table, index, _is_marked_as_ended(heading, cells))
        if not is_identifier(heading) and cells.matching(_IN_FORCE).all():
            table.mark_accounted_for([index])
        if re.search("plan|product|desc", heading):
            is_misdescribed = _description_differs(cells, policies)
            _warn(table, index, is_misdescribed, "is valued on one life, with the benefit as the other columns give it")
        if re.fullmatch(_POLICY_NUMBER, heading):
            _warn(table, index, _repeats_a_row(table, cells), "is on two rows that are the same, and is counted twice")


def _description_differs(descriptions: Cells, policies: Policies) -> Mask:
    """Whether each description speaks of a joint life or a changing benefit that the policy does not have."""
    is_called_joint = descriptions.matching(r"(?i)\bjoint\b")
    is_called_changing = descriptions.matching(r"(?i)\b(de|in)creasing\b")
    return (is_called_joint & ~policies.has_spouse) | (is_called_changing & policies.has_level_benefit)


def _is_marked_as_ended(heading: str, cells: Cells) -> Mask:
    """Whether each cell marks its policy as ended: by a date of death or lapse, a flag, a note or a status."""
    is_zero: Mask = (cells.number == 0) | cells.matching(r"^0+$")
    if re.fullmatch(_DATE_OF_ENDING, heading):
        return ~is_missing(cells) & ~is_zero & ~cells.matching("9999")
    if re.fullmatch(r"(is )?(active|live|alive|in force)( flag)?", heading):
        return cells.matching(r"(?i)^(n|no|false)$") | is_zero
    if re.search("note|comment|remark|desc", heading):
        return cells.matching(rf"(?i)^({_ENDED})( (on |in )?\d.*)?$")
    if is_identifier(heading):
        return np.zeros_like(is_zero)
    return cells.matching(rf"(?i)^({_ENDED})$")


def _refuse_ended(table: Table, index: int, has_ended: Mask) -> None:
    """Refuses policies that a column marks as ended, and says how to leave them out."""
    if not has_ended.any():
        return
    column = table.column(index, "")
    is_blank_if_in_force = (has_ended == column.cells.is_filled).all() and not has_ended.all()
    cure = f'where: {{{as_yaml(column.heading)}: ""}}' if is_blank_if_in_force else column.exclude_setting(has_ended)
    raise column.error(
        int(np.argmax(has_ended)),
        "this policy is marked {}, and would be valued as in force. Leave such policies out."
        + column.cure_by_adding(cure),
    )


def _repeats_a_row(table: Table, policy_numbers: Cells) -> Mask:
    """Whether each row is the same as an earlier one in every column. Only rows that share a number are compared."""
    labels, label_of_row = policy_numbers.distinct()
    rows_per_label = np.bincount(label_of_row, minlength=len(labels))
    shares_number = (rows_per_label[label_of_row] > 1) & policy_numbers.is_filled
    suspects = np.flatnonzero(shares_number)[:_MOST_ROWS_COMPARED]

    is_repeat = np.zeros(len(label_of_row), bool)
    if len(suspects):
        codes_by_column = [cells.take(table.rows[suspects]).distinct()[1] for cells in table.sheet.columns]
        is_repeat[suspects] = first_matching_rows(codes_by_column) != np.arange(len(suspects))
    return is_repeat


def _warn(table: Table, index: int, is_doubtful: Mask, treatment: str) -> None:
    """Warns of how some rows are treated, quoting the first one's cell in this column."""
    if not is_doubtful.any() or table.source.options.ignore == "others":
        return
    first = int(np.argmax(is_doubtful))
    cure = table.source.at.cure_by_adding(f"ignore: [{as_yaml(table.headings[index])}]")
    how_many = counted(int(is_doubtful.sum()), "such row")
    table.warn(
        f"{quoted(table.cells(index)[first])}, on {table.sheet.line(table.rows[first])}, {treatment} "
        f"({how_many}). To accept that: {cure}"
    )
