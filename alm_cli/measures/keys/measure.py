"""The base class of every measure's keys, and the valuation inputs from which the keys build their measure."""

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
from alm_cli.loaders.inputs import InputReader
from alm_cli.measures.measure import Measure
from alm_cli.presentation.presentation import Presentation
from alm_cli.scenarios.economy import Economy
from alm_cli.simulation.engine import Sampling
from alm_cli.spec.examples import Example
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

_Keys = TypeVar("_Keys", bound="MeasureKeys")


@dataclass(frozen=True, eq=False)
class ValuationInputs:
    """The valuation inputs of one run: everything that its measures are built from."""

    curves: Mapping[str | None, RunCurve]
    """Each currency's curve. The key None is for the spec's own currency."""
    sheet: BalanceSheet
    economy: Economy
    sampling: Sampling
    valuation_date: date | None
    """The valuation date, if the spec gives one."""
    reader: InputReader
    """The reader of the spec's tables, which also collects the warnings."""
    measure_keys: Sequence["MeasureKeys"]
    """The keys of every measure that the run takes."""
    derived_values: dict[str, float]
    """The values derived for keys that the spec leaves out, by the key's full name. Each measure adds its own."""

    @property
    def curve(self) -> RunCurve:
        """The curve of the spec's own currency."""
        return self.curves[None]

    @property
    def book(self) -> Book:
        return self.sheet.book

    @property
    def fund(self) -> Fund:
        return self.sheet.fund

    @property
    def last_date(self) -> float:
        """The time in years of the last cash flow of the liabilities or the bonds."""
        return max(self.book.last_date, self.fund.last_date)

    @property
    def one_year_rate(self) -> float:
        """The curve's annual zero rate for one year."""
        return float(self.sheet.market.curve.zero_rate(np.ones(1), "annual")[0])

    @cached_property
    def _lacking_capabilities(self) -> set[Capability]:
        return self.book.lacks | self.fund.lacks | self.economy.lacks

    def has(self, capability: Capability) -> bool:
        """Whether the book, the fund and the economy all have this capability."""
        return capability not in self._lacking_capabilities

    def require(self, capability: Capability, at: KeyPath, cure: str) -> None:
        """Refuses a method that something in the run cannot serve. No other place does so."""
        if not self.has(capability):
            raise InputError(f"{at}: {WHEN_LACKING[capability]} {cure}")

    def warn(self, *warnings: str) -> None:
        self.reader.warnings.extend(warnings)

    def keys_of(self, kind: type[_Keys]) -> _Keys | None:
        """The keys of another measure, or None if the spec does not ask for that measure."""
        return next((keys for keys in self.measure_keys if isinstance(keys, kind)), None)


class MeasureKeys(Section):
    """The keys of one measure."""

    key: ClassVar[str] = ""
    """The measure's name under `measures`. It is empty for a measure that the spec cannot name."""
    presentation: ClassVar[Presentation]
    example: ClassVar[Example] = {}
    """The keys with which the tests of the laws try the measure."""
    is_always_taken: ClassVar[bool] = False
    """Whether the measure is taken even when the spec does not name it."""
    is_default: ClassVar[bool] = False
    """Whether the measure is taken when the spec names no measures."""
    uses_model_in_closed_form: ClassVar[bool] = False
    """Whether the measure uses the `model` section even when nothing is simulated."""

    @property
    def is_simulated(self) -> bool:
        return False

    @property
    def needs_sector_models(self) -> bool | None:
        """Whether each sector held must have a model.

        False means that the measure brings its own view of the sectors, and None that it has no preference.
        """
        return None

    def searched_sectors(self, at: KeyPath, assets: AssetsSpec, assets_at: KeyPath) -> Mapping[str, KeyPath] | None:
        """The sectors that a search over asset mixes names, each with its place. None if the measure makes none."""
        return None

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Measure | None:
        """The measure that these keys describe, or None if there is nothing for it to measure."""
        raise NotImplementedError

    def idle_keys(self, at: KeyPath) -> Iterable[IdleKey]:
        """The keys that the spec sets and that have no effect."""
        return ()
