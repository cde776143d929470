"""The analysis of change: from one result to another, a section of the spec at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.assembly.job import Dates, assemble
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.errors import InputError
from alm_cli.reporting.folder import kept_spec, read_folder
from alm_cli.reporting.headlines import Row, headlines, key_of
from alm_cli.simulation.executors import Threads
from alm_cli.spec.document import Node, read_document
from alm_cli.spec.keeping import with_files
from alm_cli.spec.reading import written_spec

_STEPS = {
    "curve": ("curve",),
    "liabilities": ("liabilities",),
    "assets": ("assets",),
    "model": ("model",),
    "settings": ("simulation", "measures"),
}
_Figures = dict[tuple[Any, ...], Row]


@dataclass(frozen=True)
class Change:
    old: Row
    new: Row
    steps: dict[str, float]
    """They add up to the new figure less the old."""


@dataclass(frozen=True)
class Explanation:
    changes: list[Change]
    notes: list[str]


class _Side:
    def __init__(self, folder: Path) -> None:
        results, spec = read_folder(folder), kept_spec(folder)
        self.figures: _Figures = {key_of(row): row for row in headlines(results)}
        self.document = read_document(spec)
        day = results.manifest["spec"].get("valuation_date")
        self.day = date.fromisoformat(day) if day else None
        digests = {spec.parent / i["kept_as"]: i["sha256"] for i in results.manifest["inputs"] if i["kept_as"]}
        self.content = with_files(self.document, digests).plain()


def explain(old_folder: Path, new_folder: Path, workers: int | None) -> Explanation:
    old, new, notes = _Side(old_folder), _Side(new_folder), list[str]()
    if old.day and new.day and new.day < old.day:
        raise InputError(f"{old_folder} is valued at {old.day}, after {new_folder}. Name the earlier result first.")
    if len(currencies := {side.content.get("currency") for side in (old, new)} - {None}) > 1:
        raise InputError(f"the results are in {' and '.join(sorted(currencies))}, and nothing is converted.")
    stages, changes = list(_stages(old, new, workers, notes)), []
    for key, first in old.figures.items():
        last = new.figures.get(key)
        if not last or first["value"] is None or last["value"] is None:
            continue
        reached, steps, waiting = first["value"], dict[str, float](), []
        for name, figures in [*stages, ("software", new.figures)]:
            waiting.append(name)
            if figures is not None and (value := figures.get(key, {}).get("value")) is not None:
                step, waiting = " and ".join(waiting), []
                steps[step], reached = steps.get(step, 0.0) + value - reached, value
        if not steps.get("software", 1):
            del steps["software"]
        changes.append(Change(first, last, steps))
    if len(changes) < len(old.figures | new.figures):
        notes.append("Figures that only one of the results has are left out.")
    return Explanation(changes, notes)


def _stages(old: _Side, new: _Side, workers: int | None, notes: list[str]) -> Iterator[tuple[str, _Figures | None]]:
    """The figures after each step; None where the halfway spec cannot be valued."""
    tree = {key: node for key, node in old.document.value.items() if key not in ("runs", "output", "limits")}
    years = (new.day - old.day).days / DAYS_PER_YEAR if old.day and new.day else 0.0
    renewed: dict[str, date | None] = {}

    def valued(step: str, age: float) -> _Figures | None:
        document: Node = replace(old.document, value=dict(tree))
        job = assemble(written_spec(document, "step"), Dates(dict(renewed), age))
        if job.problems:
            notes.append(f"The step {step} cannot be valued alone, and is joined to the next: {job.problems[0]}")
            return None
        return {key_of(row): row for row in headlines(pipeline.value(job, Threads(workers)))}

    yield "software", (figures := valued("software", 0.0))
    yield "time", (figures := valued("time", years) if years else figures)
    for step, keys in _STEPS.items():
        changed = old.day != new.day or any(old.content.get(key) != new.content.get(key) for key in keys)
        for key in keys:
            tree.pop(key, None)
            tree |= {key: node} if (node := new.document.child(key)) else {}
            renewed[key] = new.day
        yield step, (figures := valued(step, years) if changed else figures)
