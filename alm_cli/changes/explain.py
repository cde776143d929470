"""The analysis of change: from one result to another, a section of the spec at a time."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.assets.bond_sector import BondSector
from alm_cli.assets.keys.holdings import Quoted
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.curves.keys.building import RunCurve
from alm_cli.errors import InputError
from alm_cli.job.job import assemble
from alm_cli.job.reading import written_spec
from alm_cli.job.run import RunBuilder
from alm_cli.liabilities.book import Book
from alm_cli.measures.presentation import Row
from alm_cli.reporting.folder import kept_spec, read_folder
from alm_cli.reporting.headlines import headlines, key_of
from alm_cli.scenarios.economy import Economy
from alm_cli.simulation.executors import Threads
from alm_cli.spec.document import Node, read_document
from alm_cli.spec.keeping import with_files

_STEPS = {
    "curve": ("curve", "inflation", "currencies"),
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


@dataclass(frozen=True, eq=False)
class _Halfway(RunBuilder):
    """Builds a run that has some sections from the earlier valuation, and some from the later."""

    renewed: Mapping[str, date | None]
    """The sections from the later one, with its date."""
    years: float
    """By how much the liabilities and bonds of the earlier one have aged."""
    earlier: Quoted | None
    """The market in which the earlier one's bonds were priced."""

    def day(self, section: str) -> date | None:
        return self.renewed.get(section, self.spec.valuation_date)

    def book(self, market: Quoted, economy: Economy) -> Book:
        book = super().book(market, economy)
        return book.aged(self.years) if self.years and "liabilities" not in self.renewed else book

    def stated(self, market: Quoted, curve: RunCurve) -> Quoted:
        """Until the assets are renewed, each bond keeps the spread that it had."""
        return self.earlier if self.earlier and "assets" not in self.renewed else super().stated(market, curve)

    def holdings(self, market: Quoted, stated: Quoted, economy: Economy) -> BondSector | None:
        bonds = super().holdings(market, stated, economy)
        return bonds.aged(self.years) if bonds and self.years and "assets" not in self.renewed else bonds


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
    """Each headline figure's change, in steps. A step that cannot be valued alone is joined to the next."""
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
    earlier: Quoted | None = None

    def valued(step: str, age: float) -> _Figures | None:
        nonlocal earlier
        document: Node = replace(old.document, value=dict(tree))
        builder = partial(_Halfway, renewed=dict(renewed), years=age, earlier=earlier)
        job = assemble(written_spec(document, "step"), builder)
        if job.problems:
            notes.append(f"The step {step} cannot be valued alone, and is joined to the next: {job.problems[0]}")
            return None
        earlier = earlier or job.runs[0].stated
        return {key_of(row): row for row in headlines(pipeline.value(job, Threads(workers)))}

    figures = valued("software", 0.0)
    yield "software", figures
    if years:
        figures = valued("time", years)
    yield "time", figures
    for step, keys in _STEPS.items():
        changed = old.day != new.day or any(old.content.get(key) != new.content.get(key) for key in keys)
        for key in keys:
            tree.pop(key, None)
            if node := new.document.child(key):
                tree[key] = node
            renewed[key] = new.day
        if changed:
            figures = valued(step, years)
        yield step, figures
