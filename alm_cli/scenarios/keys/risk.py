"""What the keys of every risk have in common."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator

from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.correlations import EVERY_PAIR
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.rates.model import RateModel
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.scenarios.risk import Factor, Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

Correlations = dict[str, dict[str, Annotated[Number, decimal_within(-1, 1)]]]
"""Correlations as a spec writes them: {first: {second: correlation}}."""


def _for_every_pair(value: Any) -> Any:
    return value if isinstance(value, dict) else {EVERY_PAIR: {EVERY_PAIR: value}}


CorrelationsOrOne = Annotated[Correlations, BeforeValidator(_for_every_pair)]
"""Correlations by pair, or one number for every pair."""


@dataclass(frozen=True)
class HeldAssets:
    """What the risks need to know of the assets held, before any fund is built."""

    shares: Mapping[str, float]
    """The weight, on any scale, of each sector other than cash and bonds that is ever held."""
    places: Mapping[str, KeyPath]
    """Where the spec first names each sector."""
    bonds: Section | None
    """The keys under `assets.bonds`, if any bonds are held."""
    needs_sector_models: bool
    """Whether each sector needs an entry in `model.sectors`. It does not if the measures bring their own view."""


@dataclass(frozen=True)
class RiskContext:
    """What a risk's keys can draw on when they build its factors and processes."""

    at: KeyPath
    """The place of the `model` section in the spec."""
    assets: HeldAssets
    rates: RateModel
    inputs: InputReader
    assumed: dict[str, float]
    """The values of keys that the spec left to be derived, by their dotted names. A risk adds its own."""
    indices: MarketIndices

    def scenarios_with(self, column: str) -> ScenarioSet | None:
        """The file's scenarios, if they have this column of a process's paths. Warns if there is a file without it."""
        scenarios = self.rates.scenarios
        if scenarios and column not in scenarios.series:
            self.inputs.warnings.append(
                f'{self.at / "rates"}: the scenarios have no column "{column}", so it is drawn from the model, '
                "independently of all that is in the file. Add the column, or map it under columns."
            )
            return None
        return scenarios


class RiskKeys(Section):
    """The keys of one risk, which stand under `model` beside those of the other risks."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Examples of the `model` section, by name, with every volatility multiplied by the size."""
        raise NotImplementedError

    def driver_names(self) -> list[str]:
        """The names of the risk's drivers, which `correlations` may use."""
        return []

    def factors(self, context: RiskContext) -> Iterable[Factor]:
        """The factors that the risk adds to the economy."""
        return ()

    def processes(self, context: RiskContext) -> Iterable[Process]:
        """The processes that the risk adds to the economy."""
        return ()

    def scenario_columns(self) -> list[str]:
        """The columns that the risk's processes can take from a file of scenarios."""
        return []

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterable[IdleKey]:
        """The risk's keys that the spec sets, but that have no effect on this run."""
        return ()


def idle_process(at: KeyPath, name: str, reason: str, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
    """The key of a process, if it has no effect: nothing follows it, for the reason given, or nothing is simulated."""
    if all(process.name != name for process in economy.processes):
        yield IdleKey(at, reason)
    elif not is_simulated:
        yield IdleKey(at, "")
