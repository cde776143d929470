"""The short pages of `explain`, `history` and `backtest`."""

from collections.abc import Sequence

from alm_cli.presentation.exhibits import Exhibit
from alm_cli.reporting.html.templates import whole_page
from alm_cli.reporting.page.drawing import Draw, pictures


def short_page(title: str, lead: Sequence[str], charts: Sequence[Draw], exhibits: Sequence[Exhibit]) -> bytes:
    """A page of a few sentences, then charts, then tables."""
    return whole_page("short.html", title=title, lead=lead, charts=pictures(charts), exhibits=exhibits)
