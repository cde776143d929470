"""What the keys of every risk have in common."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator

from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.correlations import EVERY_PAIR
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.risk import Factor
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, Section, decimal_within

Correlations = dict[str, dict[str, Annotated[Number, decimal_within(-1, 1)]]]


def _for_every_pair(value: Any) -> Any:
    return value if isinstance(value, dict) else {EVERY_PAIR: {EVERY_PAIR: value}}


CorrelationsOrOne = Annotated[Correlations, BeforeValidator(_for_every_pair)]


@dataclass(frozen=True)
class Held:
    """What the risks need to know of the assets, before any fund is built."""

    shares: Mapping[str, float]
    """Of each sector other than cash and bonds that is ever held, on any scale."""
    places: Mapping[str, At]
    """Where the spec first names each of them."""
    bonds: Section | None
    """Their keys, if any are held."""
    need_models: bool
    """False if the measures bring their own view of the sectors."""


@dataclass(frozen=True)
class RiskSetting:
    at: At
    """The `model` section."""
    held: Held
    rates: RateModel
    inputs: Inputs
    assumed: dict[str, float]
    """For the values given to keys that the spec left to be derived."""


class RiskKeys(Section):
    """A risk's keys, which stand under `model` beside those of the others."""

    def driver_names(self) -> list[str]:
        """Those that `correlations` may name."""
        return []

    def factors(self, setting: RiskSetting) -> Iterable[Factor]:
        return ()

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterable[Idle]:
        return ()
