"""The analysis of change: from one result to another, a section of the spec at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from alm_cli import pipeline
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.changes.bridge import BridgeStep, spread_moves
from alm_cli.errors import InputError
from alm_cli.job.job import assemble
from alm_cli.job.reading import written_spec
from alm_cli.job.run import RunBuilder
from alm_cli.measures.presentation import Row
from alm_cli.reporting.folder import kept_spec, read_folder
from alm_cli.reporting.headlines import headlines, key_of
from alm_cli.reporting.results import Results
from alm_cli.scenarios.market_state import MarketState
from alm_cli.simulation.executors import Threads
from alm_cli.spec.document import read_document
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
_OPTIONAL_STEPS = ("inflation", "currencies")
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
    stages, changes = list(_Bridge(old, new, workers, notes).steps()), []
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


class _Bridge:
    """The earlier valuation, as each step turns it into the later one."""

    def __init__(self, old: _Side, new: _Side, workers: int | None, notes: list[str]) -> None:
        self._old, self._new = old, new
        self._workers = workers
        self._notes = notes
        self._years = (new.day - old.day).days / DAYS_PER_YEAR if old.day and new.day else 0.0
        self._sections = dict(old.sections)
        self._renewed: dict[str, date | None] = {}
        self._carried: BalanceSheet | None = None
        self._earlier_prices: MarketState | None = None

    def steps(self) -> Iterator[tuple[str, _Figures | None]]:
        """The figures after each step. They are None where the step cannot be valued alone."""
        figures = self._valued("software", is_carried=False)
        yield "software", figures
        has_moved = bool(self._years)
        if self._carried and self._years:
            self._carried = self._carried.aged(self._years, self._carried.market)
            figures = self._valued("time", is_carried=True)
        yield "time", figures
        for step, keys in _STEPS.items():
            if step == "spreads":
                if self._move_spreads():
                    has_moved = True
                    figures = self._valued(step, is_carried=True)
                    yield step, figures
            elif step not in _OPTIONAL_STEPS or step in self._old.content | self._new.content:
                has_changed = self._renew(keys, is_optional=step in _OPTIONAL_STEPS)
                has_moved |= has_changed and step in ("curve", *_OPTIONAL_STEPS)
                if has_changed or (has_moved and step == "assets"):
                    figures = self._valued(step, is_carried=has_moved)
                yield step, figures

    def _renew(self, keys: tuple[str, ...], is_optional: bool) -> bool:
        """Takes these sections from the later spec, and says whether they differ.

        Market data that the later spec has dropped stays, since the earlier positions may need it.
        """
        old, new = self._old, self._new
        for key in keys:
            if node := new.document.child(key):
                self._sections[key] = node
            elif not is_optional:
                self._sections.pop(key, None)
            self._renewed[key] = new.day
        return old.day != new.day or any(old.content.get(key) != new.content.get(key) for key in keys)

    def _valued(self, step: str, is_carried: bool) -> _Figures | None:
        builder: Callable[..., RunBuilder] = partial(BridgeStep, renewed=dict(self._renewed))
        if is_carried and self._carried:
            builder = partial(builder, carried=self._carried, earlier_prices=self._earlier_prices)
        job = assemble(written_spec(replace(self._old.document, value=dict(self._sections)), "step"), builder)
        if job.problems:
            self._notes.append(f"The step {step} cannot be valued alone, and is joined to the next: {job.problems[0]}")
            return None
        if step == "software":
            self._carried = job.runs[0].sheet
            self._earlier_prices = job.runs[0].priced_in
        return _with_surplus(pipeline.value(job, Threads(self._workers)))

    def _move_spreads(self) -> bool:
        """Gives each bond that is carried its later spread, and says whether any moved."""
        old, new, carried = self._old, self._new, self._carried
        if not (carried and carried.fund.bonds and (self._years or old.content != new.content)):
            return False
        job = assemble(written_spec(replace(new.document, value=new.sections), "step"))
        if job.problems or not (later := job.runs[0].sheet.fund.bonds):
            return False
        keys = job.runs[0].spec.assets.bonds
        widening = (keys.credit_spread if keys else 0.0) - old.resolved["assets"]["bonds"].get("credit_spread", 0.0)
        moves = spread_moves(carried.fund.bonds, later, widening)
        if not np.max(np.abs(moves)) > 1e-9:
            return False
        self._carried = carried.with_spreads_moved(moves)
        return True
