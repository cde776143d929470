"""What the keys of every risk have in common."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator

from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.correlations import EVERY_PAIR
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import Indices
from alm_cli.scenarios.rates.model import RateModel, ScenarioSet
from alm_cli.scenarios.risk import Factor, Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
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
    indices: Indices

    def file_with(self, column: str) -> ScenarioSet | None:
        """The file of scenarios, if a process's paths can be taken from this column of it."""
        scenarios = self.rates.scenarios
        if scenarios and column not in scenarios.series:
            self.inputs.warnings.append(
                f'{self.at / "rates"}: the scenarios have no column "{column}", so it is drawn from the model, '
                "independently of all that is in the file. Add the column, or map it under columns."
            )
            return None
        return scenarios


class RiskKeys(Section):
    """A risk's keys, which stand under `model` beside those of the others."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Keys of the `model` section, with every volatility multiplied by the size."""
        raise NotImplementedError

    def driver_names(self) -> list[str]:
        """Those that `correlations` may name."""
        return []

    def factors(self, setting: RiskSetting) -> Iterable[Factor]:
        return ()

    def processes(self, setting: RiskSetting) -> Iterable[Process]:
        return ()

    def scenario_columns(self) -> list[str]:
        """Those that its processes can take from a file of scenarios."""
        return []

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterable[Idle]:
        return ()


def idle_process(at: At, name: str, why: str, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
    """The key of a process that nothing follows, for the reason given, or that nothing simulates."""
    if all(process.name != name for process in economy.processes):
        yield Idle(at, why)
    elif not is_simulated:
        yield Idle(at, "")
