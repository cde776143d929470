"""What a run's figures leave out: the exposures of its blocks and holdings that nothing in it models."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from alm_cli.assets.fund import Fund
from alm_cli.findings import Figure, Finding, notes
from alm_cli.liabilities.book import Book
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.economy import Economy

_OPENING = "Not modelled: "


def left_out(book: Book, fund: Fund, economy: Economy, measures: Sequence[Measure]) -> list[str]:
    """A risk in the model counts if any measure of risk sees it. One that only measures bring counts if they all do."""
    market, luck = economy.covers, set(book.luck) - set(book.exposures)
    covered = market | luck
    if seen := [measure.covers(market, luck) for measure in measures if measure.risk_figures]:
        covered = (covered & set.union(*seen)) | set.intersection(*seen)
    exposures = dict.fromkeys([*book.exposures, *book.luck, *fund.exposures])
    return [e for e in exposures if e not in covered] + [part for measure in measures for part in measure.omits]


def not_modelled_line(exposures: Sequence[str]) -> str:
    return _OPENING + ", ".join(exposures)


def noted(findings: Iterable[Finding], exposures: Sequence[str], measures: Sequence[Measure]) -> Iterator[Finding]:
    """The findings, with the exposures named in the note of each figure of risk that is for the whole book."""
    names = {name for measure in measures for name in measure.risk_figures} if exposures else set()
    for found in findings:
        if isinstance(found, Figure) and found.measure in names and found.is_overall and found.value is not None:
            yield replace(found, note=notes(found.note, f"{not_modelled_line(exposures)}."))
        else:
            yield found


def own_note(note: str) -> str:
    """Without the exposures, for places that name them once under all the figures."""
    return note.partition(_OPENING)[0].rstrip()
