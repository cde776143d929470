"""Lists what a run's figures leave out: the exposures of its blocks and holdings that nothing in it models."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.errors import listing
from alm_cli.findings import Figure, Finding, notes
from alm_cli.measures.measure import Measure
from alm_cli.presentation.exposures import not_modelled_note
from alm_cli.scenarios.economy import Economy


def unmodelled_exposures(sheet: BalanceSheet, economy: Economy, measures: Sequence[Measure]) -> list[str]:
    """The exposures that a run does not model, in words for the user.

    First come those that are not modelled at all, then those that are not in some blocks, and last the parts that a
    measure's own rules ask for and it was not given.
    """
    covered = _covered_exposures(sheet, economy, measures)
    exposures = dict.fromkeys([*sheet.book.exposures, *sheet.book.process_risks, *sheet.fund.exposures])
    uncovered = [exposure for exposure in exposures if exposure not in covered]
    omitted_parts = [part for measure in measures for part in measure.omitted_parts]
    return [*uncovered, *_uncovered_in_some_blocks(sheet, economy, covered), *omitted_parts]


def _covered_exposures(sheet: BalanceSheet, economy: Economy, measures: Sequence[Measure]) -> set[str]:
    """The exposures that count as modelled.

    One that the model simulates counts if any measure of risk allows for it. One that only the measures bring, as the
    standard formula does, counts if they all allow for it.
    """
    market = economy.covers
    process_risks = set(sheet.book.process_risks) - set(sheet.book.exposures)
    simulated = market | process_risks
    by_measure = [measure.covered_exposures(market, process_risks) for measure in measures if measure.risk_figures]
    if not by_measure:
        return simulated
    return (simulated & set.union(*by_measure)) | set.intersection(*by_measure)


def _uncovered_in_some_blocks(sheet: BalanceSheet, economy: Economy, covered: set[str]) -> Iterator[str]:
    """Each covered exposure with the blocks that it misses, since a process covers only the blocks linked to it."""
    risks_by_block = {name: block.risks for name, block in sheet.book.blocks.items()}
    random_processes = [process for process in economy.processes if process.is_random]
    for process in random_processes:
        for exposure in process.covers:
            unlinked_blocks = [
                name
                for name, risks in risks_by_block.items()
                if exposure in risks.exposures and process.name not in risks.processes_followed
            ]
            if exposure in covered and unlinked_blocks:
                yield f"{exposure} (in {listing(unlinked_blocks, 3)})"


def add_not_modelled_notes(
    findings: Iterable[Finding], exposures: Sequence[str], measures: Sequence[Measure]
) -> Iterator[Finding]:
    """The findings, with the unmodelled exposures named in the note of each figure of risk for the whole book."""
    risk_figures = {name for measure in measures for name in measure.risk_figures}
    for finding in findings:
        if exposures and isinstance(finding, Figure) and _takes_note(finding, risk_figures):
            yield replace(finding, note=notes(finding.note, not_modelled_note(exposures)))
        else:
            yield finding


def _takes_note(row: Figure, risk_figures: set[str]) -> bool:
    return row.measure in risk_figures and row.is_overall and row.value is not None
