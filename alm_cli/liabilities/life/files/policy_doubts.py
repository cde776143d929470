"""Signs in a policy file that its rows or columns do not mean what they are taken to mean."""

import re

import numpy as np

from alm_cli.arrays import Mask, first_alike
from alm_cli.errors import counted
from alm_cli.liabilities.life.files.policy_columns import PolicyColumns
from alm_cli.liabilities.life.policies import Policies
from alm_cli.loaders.account import is_identifier
from alm_cli.loaders.headings import as_yaml, quoted, words
from alm_cli.loaders.numbers import is_missing
from alm_cli.loaders.sheet import Cells
from alm_cli.loaders.table import Table

_ENDED = (
    r"lapsed?|surrender(ed)?|dead|died|deceased|matured|cancell?ed|expired|terminated|inactive|"
    r"ntu|not taken up|void|claim paid"
)
_IN_FORCE = r"(?i)^(in.?force|if|active|live|alive|in payment|premium paying)$"
_DATE_OF_ENDING = r"date of (death|lapse|surrender)|(death|lapse|surrender|cancellation) date|dod"
_PERIODS = {"monthly|per month|p ?m": 12, "quarterly|per quarter": 4, "semi ?annual(ly)?|half ?yearly": 2}


def refuse_other_meanings(columns: PolicyColumns, policies: Policies) -> None:
    """A heading may qualify its column so that the other columns contradict it."""

    def refuse(name: str, qualifier: str, contradicts: Mask, complaint: str) -> None:
        column = columns.column(name)
        if column is not columns.product and re.search(rf"\b({qualifier})\b", words(column.hint)):
            column.refuse(contradicts, complaint)

    for period, frequency in _PERIODS.items():
        complaint = f"the heading means {frequency} payments a year, but the policy's frequency is not {frequency}."
        cure = (
            " Correct one of them."
            if columns.column("frequency") is not columns.product
            else columns.product.add(f"defaults: {{frequency: {frequency}}}")
        )
        differs = policies.frequency != frequency
        refuse("premium", period, differs & (policies.premium > 0), complaint + cure)
        for name in "benefit", "current_benefit":
            refuse(name, period, differs & policies.pays_annuity, complaint + cure)
    for name in "benefit", "premium", "single_premium":
        refuse(name, "total", policies.count != 1, "{} is a total, but is taken for each life. Divide it by the count.")
    has_changed = ((policies.benefit_growth != 0) | (policies.benefit_step != 0)) & (policies.in_force >= 1)
    refuse(
        "benefit",
        "current",
        has_changed,
        "{} is today's amount, but growth runs from issue. Map it as current_benefit.",
    )
    refuse(
        "term",
        "remaining|outstanding|unexpired",
        policies.in_force > 0,
        "{} is the time left, but a term runs from issue. Add the time in force to it.",
    )
    refuse(
        "multiplier",
        "loading|extra",
        policies.multiplier < 1,
        "{} is an addition to the rates, not a multiple of them. Add 100% to each loading.",
    )
    column, options = columns.column("in_force"), columns.table.source.options
    is_flag = set(policies.in_force.tolist()[:1000]) == {0, 1} and np.isin(policies.in_force, (0, 1)).all()
    if (
        is_flag
        and column.heading != "in_force"
        and words(column.heading) == "in force"
        and "in_force" not in options.columns
    ):
        heading = as_yaml(column.heading)
        column.warn(
            "1 and 0 are taken as years since issue. Say whether they are, or mark the policies in force."
            + column.add(f"columns: {{in_force: {heading}}}", f"exclude: {{{heading}: 0}}, ignore: [{heading}]")
        )


def heed_unread_columns(table: Table, policies: Policies) -> None:
    """Every row is valued as one single-life policy in force, which a column of states or names may deny."""
    for index in table.unused():
        heading, cells = words(table.headings[index]), table.cells(index)
        _refuse_ended(table, index, _marked_as_ended(heading, cells))
        if not is_identifier(heading) and cells.matching(_IN_FORCE).all():
            table.settle([index])
        if re.search("plan|product|desc", heading):
            is_level = (
                (policies.indexation < 0)
                & (policies.benefit_growth == 0)
                & (policies.benefit_step == 0)
                & (policies.contract < 0)
            )
            differs = (cells.matching(r"(?i)\bjoint\b") & (policies.spouse_share == 0)) | (
                cells.matching(r"(?i)\b(de|in)creasing\b") & is_level
            )
            _warn(table, index, differs, "is valued on one life, with the benefit as the other columns give it")
        if re.fullmatch(r"(policy|member|contract) ?(no|id|number|ref)", heading):
            _warn(table, index, _repeats_a_row(table, cells), "is on two rows that are the same, and is counted twice")


def _marked_as_ended(heading: str, cells: Cells) -> Mask:
    is_zero: Mask = (cells.number == 0) | cells.matching(r"^0+$")
    if re.fullmatch(_DATE_OF_ENDING, heading):
        return ~is_missing(cells) & ~is_zero & ~cells.matching("9999")
    if re.fullmatch(r"(is )?(active|live|alive|in force)( flag)?", heading):
        return cells.matching(r"(?i)^(n|no|false)$") | is_zero
    if re.search("note|comment|remark|desc", heading):
        return cells.matching(rf"(?i)^({_ENDED})( (on |in )?\d.*)?$")
    return cells.matching(rf"(?i)^({_ENDED})$") & (not is_identifier(heading))


def _refuse_ended(table: Table, index: int, ended: Mask) -> None:
    if not ended.any():
        return
    column = table.column(index, "")
    heading = as_yaml(column.heading)
    cure = (
        f'where: {{{heading}: ""}}'
        if (ended == column.cells.filled).all() and not ended.all()
        else column.excluding(ended)
    )
    raise column.error(
        int(np.argmax(ended)),
        "this policy is marked {}, and would be valued as in force. Leave such policies out." + column.add(cure),
    )


def _repeats_a_row(table: Table, identifiers: Cells) -> Mask:
    labels, which = identifiers.distinct()
    repeats = np.zeros(len(which), bool)
    shared = np.flatnonzero((np.bincount(which, minlength=len(labels))[which] > 1) & identifiers.filled)[:10_000]
    if len(shared):
        keys = [cells.take(table.rows[shared]).distinct()[1] for cells in table.sheet.columns]
        repeats[shared] = first_alike(keys) != np.arange(len(shared))
    return repeats


def _warn(table: Table, index: int, rows: Mask, treatment: str) -> None:
    if rows.any() and table.source.options.ignore != "others":
        first, cure = int(np.argmax(rows)), table.source.at.add(f"ignore: [{as_yaml(table.headings[index])}]")
        table.warn(
            f"{quoted(table.cells(index)[first])}, on {table.sheet.line(table.rows[first])}, {treatment} "
            f"({counted(int(rows.sum()), 'such row')}). To accept that: {cure}"
        )
