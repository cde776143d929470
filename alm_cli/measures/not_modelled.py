"""What a run's figures leave out: the exposures of its blocks and holdings that nothing in it models."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from alm_cli.findings import Figure, Finding, notes
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.economy import Economy

_OPENING = "Not modelled: "


def left_out(exposures: Iterable[str], economy: Economy, measures: Sequence[Measure]) -> list[str]:
    """A measure's own model of a risk counts only if every measure of risk in the run has one."""
    own_models = [measure.covers for measure in measures if measure.risk_figures]
    covered = economy.covers.union(set.intersection(*own_models) if own_models else ())
    return [exposure for exposure in dict.fromkeys(exposures) if exposure not in covered]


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
