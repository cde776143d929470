"""The key that mortality tables and scales of improvement have in common."""

from alm_cli.spec.tables import TableOptions


class TitledTable(TableOptions):
    """A table whose file may say whose lives it is for."""

    any_life: bool | None = None
    """Whether the table may serve other lives than those of the sex or smoking status that its file says it is for.
    If this is left out, such a use is refused or gets a warning."""
