"""The earlier valuation, as each step of an analysis of change turns it into the later one."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from alm_cli import pipeline
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.cash_flows import DAYS_PER_YEAR
from alm_cli.changes.bridge_step import BridgeStep
from alm_cli.changes.side import FollowedFigures, Side, followed_figures
from alm_cli.changes.spreads import spread_moves
from alm_cli.job.job import Job, assemble
from alm_cli.job.reading import written_spec
from alm_cli.job.run_builder import RunBuilder
from alm_cli.reporting.results import base_figures
from alm_cli.scenarios.market_state import MarketState
from alm_cli.simulation.executors import Threads

SOFTWARE = "software"
"""The step that holds any difference between a saved figure and what this release makes of the same spec."""

_SECTIONS_OF_STEPS = {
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
_MARKET_STEPS = ("curve", *_OPTIONAL_STEPS)
_SMALLEST_SPREAD_MOVE = 1e-9


class Stage(NamedTuple):
    """The figures after one step. They are None if the step cannot be valued alone."""

    step: str
    figures: FollowedFigures | None


class Bridge:
    """Takes the earlier valuation through time, and then through each section of the later spec in turn."""

    def __init__(self, old: Side, new: Side, workers: int | None, warnings: list[str]) -> None:
        self._old = old
        self._new = new
        self._workers = workers
        self._warnings = warnings
        self._years = (new.day - old.day).days / DAYS_PER_YEAR if old.day and new.day else 0.0
        self._sections = dict(old.sections)
        self._renewed: dict[str, date | None] = {}
        self._carried: BalanceSheet | None = None
        self._earlier_prices: MarketState | None = None

    def stages(self) -> Iterator[Stage]:
        """The figures after each step. A step that changes nothing is not valued again."""
        figures = self._value(SOFTWARE, is_carried=False)
        yield Stage(SOFTWARE, figures)

        if self._carried and self._years:
            self._carried = self._carried.aged(self._years, self._carried.market)
            figures = self._value("time", is_carried=True)
        yield Stage("time", figures)

        # Once time has passed or the market has moved, the earlier positions are carried and not read afresh.
        has_moved = bool(self._years)
        sections_in_use = self._old.content | self._new.content
        for step, sections in _SECTIONS_OF_STEPS.items():
            if step == "spreads":
                if not self._move_spreads():
                    continue
                has_moved = True
                figures = self._value(step, is_carried=True)
            elif step in _OPTIONAL_STEPS and step not in sections_in_use:
                continue
            else:
                has_changed = self._renew(sections, is_optional=step in _OPTIONAL_STEPS)
                if has_changed and step in _MARKET_STEPS:
                    has_moved = True
                if has_changed or (has_moved and step == "assets"):
                    figures = self._value(step, is_carried=has_moved)
            yield Stage(step, figures)

    def _renew(self, sections: tuple[str, ...], is_optional: bool) -> bool:
        """Takes these sections from the later spec, and says whether they differ.

        Market data that the later spec has dropped stays, since the earlier positions may need it.
        """
        for section in sections:
            node = self._new.document.child(section)
            if node:
                self._sections[section] = node
            elif not is_optional:
                self._sections.pop(section, None)
            self._renewed[section] = self._new.day
        if self._old.day != self._new.day:
            return True
        return any(self._old.content.get(section) != self._new.content.get(section) for section in sections)

    def _value(self, step: str, is_carried: bool) -> FollowedFigures | None:
        """Values the sections as they now stand. The first step also sets up the balance sheet that is carried."""
        builder: Callable[..., RunBuilder] = partial(BridgeStep, renewed=dict(self._renewed))
        if is_carried and self._carried:
            builder = partial(builder, carried=self._carried, earlier_prices=self._earlier_prices)
        document = replace(self._old.document, value=dict(self._sections))
        job = assemble(written_spec(document, "step"), builder)
        if job.problems:
            problem = job.problems[0]
            self._warnings.append(f"The step {step} cannot be valued alone, and is joined to the next: {problem}")
            return None
        if step == SOFTWARE:
            self._carried = job.runs[0].sheet
            self._earlier_prices = job.runs[0].priced_in
        results = pipeline.value(job, Threads(self._workers))
        return followed_figures(base_figures(results))

    def _move_spreads(self) -> bool:
        """Gives each bond that is carried its later spread, and says whether any moved."""
        carried = self._carried
        has_changed = self._years or self._old.content != self._new.content
        if not (carried and carried.fund.bonds and has_changed):
            return False
        later = assemble(written_spec(replace(self._new.document, value=self._new.sections), "step"))
        later_bonds = None if later.problems else later.runs[0].sheet.fund.bonds
        if not later_bonds:
            return False
        moves = spread_moves(carried.fund.bonds, later_bonds, self._common_widening(later))
        if not np.max(np.abs(moves)) > _SMALLEST_SPREAD_MOVE:
            return False
        self._carried = carried.with_spreads_moved(moves)
        return True

    def _common_widening(self, later: Job) -> float:
        """The change in the spread that the specs give for all their bonds."""
        later_keys = later.runs[0].spec.assets.bonds
        later_spread = later_keys.credit_spread if later_keys else 0.0
        earlier_spread: float = self._old.manifest["spec"]["assets"]["bonds"].get("credit_spread", 0.0)
        return later_spread - earlier_spread
