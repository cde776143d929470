"""The report's first page: the verdict, and everything that bears on it. A notebook shows the same."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from alm_cli.job.reading import IN_ANOTHER_RUN
from alm_cli.presentation.exhibits import Exhibit, Place, Row
from alm_cli.presentation.exposures import not_modelled_line
from alm_cli.presentation.figures import Figures
from alm_cli.reporting.previous import changes_since
from alm_cli.reporting.verdict import Verdict, verdict
from alm_cli.reporting.wording import exhibits_for


class FirstPage(NamedTuple):
    """What the template of the first page shows."""

    valuation_date: str | None
    currency: str | None
    is_simulated: bool
    verdict: Verdict
    breaches: Sequence[str]
    limits_met: int
    limit_count: int
    warnings: Sequence[str]
    """Every warning about the base run. Any of them may bear on the verdict, so none is put further back.

    They run from the last raised to the first, so those about the figures come before those about the files.
    """
    notes: Sequence[str]
    """The notes of the figures that the verdict quotes."""
    other_runs_messages: Sequence[str]
    """The warnings and breaches of the other runs, which the appendix lists."""
    not_modelled: str
    lists_exposures: bool
    """False for a result of the first release, which did not say what it left out."""
    exhibits: Sequence[Exhibit]


def first_page(
    figures: Figures, manifest: Mapping[str, Any], warnings: Sequence[str], limits: Sequence[Row]
) -> FirstPage:
    """The first page for the base run's figures. `limits` are the rows of the table of limits."""
    answer = verdict(figures)
    breaches = manifest.get("breaches", ())
    exposures = manifest.get("not_modelled", {}).get("base")
    return FirstPage(
        valuation_date=figures.spec.get("valuation_date"),
        currency=figures.spec.get("currency"),
        is_simulated=figures.is_simulated,
        verdict=answer,
        breaches=_of_base_run(breaches),
        limits_met=sum(not limit["breach"] for limit in limits),
        limit_count=len(limits),
        warnings=_of_base_run(warnings)[::-1],
        notes=_notes(figures, answer.rows),
        other_runs_messages=[message for message in [*breaches, *warnings] if message.startswith(IN_ANOTHER_RUN)],
        not_modelled=not_modelled_line(exposures) if exposures else "",
        lists_exposures="not_modelled" in manifest,
        exhibits=[*exhibits_for(figures, Place.FIRST_PAGE), changes_since(figures, manifest)],
    )


def _of_base_run(messages: Sequence[str]) -> list[str]:
    return [message for message in messages if not message.startswith(IN_ANOTHER_RUN)]


def _notes(figures: Figures, rows: Sequence[Row]) -> list[str]:
    """Each different note once, after the title of the first figure that has it."""
    titles: dict[str, str] = {}
    for row in rows:
        titles.setdefault(figures.note(row), figures.vocabulary.label(row))
    return [f"{title}: {note}" for note, title in titles.items() if note]
