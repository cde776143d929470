"""`measures.stresses`."""

from typing import Annotated, Any, ClassVar

from pydantic import ConfigDict, Field

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.errors import InputError, suggest
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.stresses.measure import Stresses
from alm_cli.measures.stresses.presentation import PRESENTATION
from alm_cli.scenarios.stress import Stress
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Number, Section, decimal_within

_Shift = Annotated[Number, decimal_within(-0.2, 0.2)]
_Change = Annotated[Number, decimal_within(-1, 4)]


class StressSpec(Section):
    rates: _Shift = 0.0
    """Added to annual zero rates."""
    spreads: _Shift = 0.0
    """Added to the spread of every bond that is not a government's."""
    inflation: _Shift = 0.0
    """Added to expected inflation, that of expenses included."""
    sectors: dict[str, _Change] = Field(default={})
    currencies: dict[str, _Change] = Field(default={})
    mortality: _Change = 0.0
    lapses: _Change = 0.0
    expenses: _Change = 0.0
    claims: _Change = 0.0
    """Of triangles, and of blocks given as cash flows or a value. Like the five before it, a relative change."""

    def stress(self, at: At, subject: Subject) -> Stress:
        known = {
            "sectors": sorted(subject.fund.weights.keys() - {BONDS, CASH}),
            "currencies": subject.sheet.currencies,
        }
        for key, names in known.items():
            for name in (name for name in getattr(self, key) if name not in names):
                cure = suggest(name, names) if names else "Remove it."
                subject.inputs.warnings.append(
                    f'{at / key / name}: nothing here is in "{name}", so this has no effect. {cure}'
                )
        if not any(self.model_dump().values()):
            subject.inputs.warnings.append(f"{at}: this stress changes nothing. Give it a change, such as  rates: -1%")
        return Stress(**self.model_dump())


class StressesSpec(MeasureKeys):
    """By name, each stress's changes."""

    model_config = ConfigDict(extra="allow")
    key = "stresses"
    example: ClassVar[Example] = {
        "markets": {"rates": -0.01, "spreads": 0.01, "inflation": 0.01},
        "insurance": {"claims": 0.1, "mortality": -0.1, "lapses": 0.3, "expenses": 0.1},
    }
    presentation = PRESENTATION
    __pydantic_extra__: dict[str, StressSpec] = Field(init=False)

    def build(self, at: At, subject: Subject) -> Stresses:
        named: dict[str, Any] = self.model_extra or {}
        if not named:
            raise InputError(f"{at}: it names no stress.\n" + at.add("NAME: {rates: -1%}"))
        return Stresses({name: keys.stress(at / name, subject) for name, keys in named.items()}, str(at))
