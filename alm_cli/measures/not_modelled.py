"""What a run's figures leave out: the exposures of its blocks and holdings that nothing in it models."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.errors import listing
from alm_cli.findings import Figure, Finding, notes
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.economy import Economy

_OPENING = "Not modelled: "


def left_out(sheet: BalanceSheet, economy: Economy, measures: Sequence[Measure]) -> list[str]:
    """A risk in the model counts if any measure of risk sees it. One that only measures bring counts if they all do."""
    book = sheet.book
    market = economy.covers
    process_risks = set(book.process_risks) - set(book.exposures)
    covered = market | process_risks
    if seen := [measure.covers(market, process_risks) for measure in measures if measure.risk_figures]:
        covered = (covered & set.union(*seen)) | set.intersection(*seen)
    exposures = dict.fromkeys([*book.exposures, *book.process_risks, *sheet.fund.exposures])
    wholly = [exposure for exposure in exposures if exposure not in covered]
    omitted = [part for measure in measures for part in measure.omits]
    return [*wholly, *_in_some_blocks(sheet, economy, covered), *omitted]


def _in_some_blocks(sheet: BalanceSheet, economy: Economy, covered: set[str]) -> Iterator[str]:
    """A process covers an exposure only in the blocks that follow it."""
    risks = {name: block.risks for name, block in sheet.book.blocks.items()}
    for process in (process for process in economy.processes if process.is_random):
        for exposure in (exposure for exposure in process.covers if exposure in covered):
            names = [
                name for name, own in risks.items() if exposure in own.exposures and process.name not in own.follows
            ]
            if names:
                yield f"{exposure} (in {listing(names, 3)})"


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
    """A note without the exposures, for places that name them once under all the figures."""
    return note.partition(_OPENING)[0].rstrip()
