"""The keys of `measures.stresses`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any, ClassVar

from pydantic import ConfigDict, Field

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.errors import InputError, suggest
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.stresses.measure import Stresses
from alm_cli.measures.stresses.presentation import PRESENTATION
from alm_cli.scenarios.stress import Stress
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Number, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section

_Shift = Annotated[Number, decimal_within(-0.2, 0.2)]
_RelativeChange = Annotated[Number, decimal_within(-1, 4)]


class StressSpec(Section):
    """One stress: changes that all happen at once, with the positions held fixed and options priced again."""

    rates: _Shift = 0.0
    """The amount added to the annual zero rates of every currency."""
    spreads: _Shift = 0.0
    """The amount added to the spread of every bond that is not a government's."""
    inflation: _Shift = 0.0
    """The amount added to expected inflation, that of expenses included."""
    sectors: dict[str, _RelativeChange] = Field(default={})
    """The relative change in the value of each sector named, such as -40%."""
    currencies: dict[str, _RelativeChange] = Field(default={})
    """The relative change in the price of each foreign currency named."""
    mortality: _RelativeChange = 0.0
    """The relative change in every rate of death."""
    lapses: _RelativeChange = 0.0
    """The relative change in every yearly rate of lapse."""
    expenses: _RelativeChange = 0.0
    """The relative change in the expenses of policies and of future business."""
    claims: _RelativeChange = 0.0
    """The relative change in the payments of triangles, future business, and blocks given as cash flows or a value."""

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Stress:
        """The stress, with a warning if it changes nothing or names something that is neither held nor owed."""
        sectors_held = sorted(valuation_inputs.fund.weights.keys() - {BONDS, CASH})
        currencies_held = valuation_inputs.sheet.currencies
        valuation_inputs.warn(*_unknown_name_warnings(self.sectors, sectors_held, at / "sectors"))
        valuation_inputs.warn(*_unknown_name_warnings(self.currencies, currencies_held, at / "currencies"))

        changes = self.model_dump()
        if not any(changes.values()):
            valuation_inputs.warn(f"{at}: this stress changes nothing. Give it a change, such as  rates: -1%")
        return Stress(**changes)


def _unknown_name_warnings(names: Iterable[str], known_names: Sequence[str], at: KeyPath) -> Iterator[str]:
    for name in names:
        if name not in known_names:
            cure = suggest(name, known_names) if known_names else "Remove it."
            yield f'{at / name}: nothing here is in "{name}", so this has no effect. {cure}'


class StressesSpec(MeasureKeys):
    """The stresses under which the change in the surplus is reported. Give each one's changes under a name for it."""

    model_config = ConfigDict(extra="allow")
    key = "stresses"
    example: ClassVar[Example] = {
        "markets": {"rates": -0.01, "spreads": 0.01, "inflation": 0.01},
        "insurance": {"claims": 0.1, "mortality": -0.1, "lapses": 0.3, "expenses": 0.1},
    }
    presentation = PRESENTATION
    __pydantic_extra__: dict[str, StressSpec] = Field(init=False)

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> Stresses:
        keys_by_name: dict[str, Any] = self.model_extra or {}
        if not keys_by_name:
            cure = at.cure_by_adding("NAME: {rates: -1%}")
            raise InputError(f"{at}: it names no stress.\n{cure}")
        stresses = {name: keys.build(at / name, valuation_inputs) for name, keys in keys_by_name.items()}
        return Stresses(stresses, place=str(at))
