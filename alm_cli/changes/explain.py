"""The analysis of change: from one result to another, a section of the spec at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.changes.halfway import Earlier, Halfway, Spreads
from alm_cli.errors import InputError
from alm_cli.job.job import assemble
from alm_cli.job.reading import written_spec
from alm_cli.measures.presentation import Row
from alm_cli.reporting.folder import kept_spec, read_folder
from alm_cli.reporting.headlines import headlines, key_of
from alm_cli.reporting.results import Results
from alm_cli.simulation.executors import Threads
from alm_cli.spec.document import Node, read_document
from alm_cli.spec.keeping import with_files

_STEPS = {
    "curve": ("curve",),
    "spreads": (),
    "inflation": ("inflation",),
    "currencies": ("currencies",),
    "liabilities": ("liabilities",),
    "assets": ("assets",),
    "model": ("model",),
    "settings": ("simulation", "measures"),
}
SURPLUS = "surplus"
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


def _with_surplus(results: Results) -> _Figures:
    """The headline figures, and the assets less the risk-free central estimate."""
    rows = headlines(results)
    (held,) = (row for row in rows if row["measure"] == "market_value")
    (owed,) = (row for row in rows if (row["measure"], row["method"]) == ("central_estimate", "risk_free"))
    surplus = held | {"measure": SURPLUS, "segment": "total", "value": held["value"] - owed["value"], "note": ""}
    return {key_of(row): row for row in [*rows, surplus]}


class _Side:
    def __init__(self, folder: Path) -> None:
        results, spec = read_folder(folder), kept_spec(folder)
        self.figures: _Figures = _with_surplus(results)
        self.resolved = results.manifest["spec"]
        self.regime = results.manifest.get("assumed", {}).get("base", {}).get("measures.solvency.regime")
        self.document = read_document(spec)
        self.sections = {k: node for k, node in self.document.value.items() if k not in ("runs", "output", "limits")}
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
    if len(regimes := list(dict.fromkeys(filter(None, (old.regime, new.regime))))) > 1:
        notes.append(
            f"The solvency rules change from those of {regimes[0]:.0f} to those of {regimes[1]:.0f}. That is "
            "in the step model or, "
            "if a key chose them, in settings."
        )
    if rough := [c.old for c in changes if c.old["measure"] == "capital_requirement" and _is_rough(c.old)]:
        notes.append(
            "The capital requirement has a standard error of "
            f"{rough[0]['std_error'] / abs(rough[0]['value']):.0%}, and each step "
            "of it and of the ratio may hold as much noise. Run both with more paths."
        )
    if len(changes) < len(old.figures | new.figures):
        notes.append("Figures that only one of the results has are left out.")
    return Explanation(changes, notes)


def _is_rough(row: Row) -> bool:
    return bool(row["value"] and (row["std_error"] or 0) > 0.02 * abs(row["value"]))


def _stages(old: _Side, new: _Side, workers: int | None, notes: list[str]) -> Iterator[tuple[str, _Figures | None]]:
    """The figures after each step; None where the halfway spec cannot be valued."""
    tree = dict(old.sections)
    years = (new.day - old.day).days / DAYS_PER_YEAR if old.day and new.day else 0.0
    renewed: dict[str, date | None] = {}
    earlier: Earlier | None = None
    later: Spreads | None = None

    def valued(step: str, age: float) -> _Figures | None:
        nonlocal earlier
        document: Node = replace(old.document, value=dict(tree))
        builder = partial(Halfway, renewed=dict(renewed), years=age, earlier=earlier if moved else None, later=later)
        job = assemble(written_spec(document, "step"), builder)
        if job.problems:
            notes.append(f"The step {step} cannot be valued alone, and is joined to the next: {job.problems[0]}")
            return None
        earlier = earlier or Earlier(job.runs[0].stated, job.runs[0].project())
        return _with_surplus(pipeline.value(job, Threads(workers)))

    moved = False
    figures = valued("software", 0.0)
    yield "software", figures
    if moved := bool(years):
        figures = valued("time", years)
    yield "time", figures
    for step, keys in _STEPS.items():
        if step == "spreads":
            if earlier and (later := _spreads_if_moved(earlier, old, new, years)):
                moved = True
                yield step, (figures := valued(step, years))
            continue
        if step in ("inflation", "currencies") and step not in old.content | new.content:
            continue
        changed = old.day != new.day or any(old.content.get(key) != new.content.get(key) for key in keys)
        moved |= changed and step in ("curve", "inflation", "currencies")
        for key in keys:
            if node := new.document.child(key):
                tree[key] = node
            elif step not in ("inflation", "currencies"):
                tree.pop(key, None)
            renewed[key] = new.day
        if changed or (moved and step == "assets"):
            figures = valued(step, years)
        yield step, figures


def _spreads_if_moved(earlier: Earlier, old: _Side, new: _Side, years: float) -> Spreads | None:
    if not (earlier.projection.fund.bonds and (years or old.content != new.content)):
        return None
    job = assemble(written_spec(replace(new.document, value=new.sections), "step"))
    if job.problems or not (bonds := job.runs[0].project().fund.bonds):
        return None
    common = job.runs[0].spec.assets.bonds
    before = old.resolved["assets"]["bonds"].get("credit_spread", 0.0)
    spreads = Spreads(bonds, (common.credit_spread if common else 0.0) - before)
    return spreads if spreads.differ_from(earlier.projection.fund.bonds.aged(years)) else None
