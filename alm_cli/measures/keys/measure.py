"""What the keys of every measure have in common."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import ClassVar, TypeVar

import numpy as np

from alm_cli.assets.fund import Fund
from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.capabilities import WHEN_LACKING, Capability
from alm_cli.curves.keys.building import RunCurve
from alm_cli.errors import InputError
from alm_cli.liabilities.book import Book
from alm_cli.loaders.inputs import Inputs
from alm_cli.measures.measure import Measure
from alm_cli.presentation.presentation import Presentation
from alm_cli.scenarios.economy import Economy
from alm_cli.simulation.engine import Sampling
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Section

_Keys = TypeVar("_Keys", bound="MeasureKeys")


@dataclass(frozen=True, eq=False)
class Subject:
    """What the measures are taken of."""

    curves: Mapping[str | None, RunCurve]
    """Each currency's curve. None is the spec's own."""
    sheet: BalanceSheet
    economy: Economy
    sampling: Sampling
    day: date | None
    inputs: Inputs
    asked: Sequence["MeasureKeys"]
    assumed: dict[str, float]
    """For the values given to keys that the spec left to be derived."""

    @property
    def curve(self) -> RunCurve:
        return self.curves[None]

    @property
    def book(self) -> Book:
        return self.sheet.book

    @property
    def fund(self) -> Fund:
        return self.sheet.fund

    @property
    def last_date(self) -> float:
        return max(self.book.last_date, self.fund.last_date)

    @property
    def one_year_rate(self) -> float:
        return float(self.sheet.market.curve.zero_rate(np.ones(1), "annual")[0])

    @cached_property
    def _lacks(self) -> set[Capability]:
        return self.book.lacks | self.fund.lacks | self.economy.lacks

    def has(self, capability: Capability) -> bool:
        return capability not in self._lacks

    def require(self, capability: Capability, at: At, cure: str) -> None:
        """The one place where a method is refused because something in the run cannot serve it."""
        if not self.has(capability):
            raise InputError(f"{at}: {WHEN_LACKING[capability]} {cure}")

    def keys_of(self, kind: type[_Keys]) -> _Keys | None:
        """Another measure's, if the spec asks for it."""
        return next((keys for keys in self.asked if isinstance(keys, kind)), None)


class MeasureKeys(Section):
    key: ClassVar[str] = ""
    """Its name under `measures`, if it has one."""
    presentation: ClassVar[Presentation]
    example: ClassVar[Example] = {}
    """Its settings in the tests of the laws."""
    is_always_taken: ClassVar[bool] = False
    is_default: ClassVar[bool] = False
    """Whether it is taken when the spec names no measures."""
    has_formulas: ClassVar[bool] = False
    """Whether it uses the `model` section even when nothing is simulated."""

    @property
    def is_simulated(self) -> bool:
        return False

    @property
    def needs_sector_models(self) -> bool | None:
        """False if it brings its own view of the sectors, and None if it has no preference."""
        return None

    def searched_sectors(self, at: At, assets: AssetsSpec, assets_at: At) -> Mapping[str, At] | None:
        """If it tries other mixes, the sectors that it names, with where."""
        return None

    def build(self, at: At, subject: Subject) -> Measure | None:
        """None if there is nothing for it to measure."""
        raise NotImplementedError

    def idle_keys(self, at: At) -> Iterable[Idle]:
        return ()
