"""The `measures` section as a whole, and what its measures need of the projection between them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from pydantic import create_model

from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.cash_flows import MINUTE
from alm_cli.errors import InputError, Problems
from alm_cli.measures.keys.measure import MeasureKeys, ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section


class MeasuresSpec(Section):
    """The measures to report, each with its settings. A list of names takes each with its defaults.

    If none is named, the run gives the central estimate, the PAD, the cost of mismatch and target capital.
    """

    kinds: ClassVar[tuple[type[MeasureKeys], ...]] = ()

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """A measure named with no settings takes its defaults, and naming none asks for the default measures."""
        if not value:
            value = [kind.key for kind in cls.kinds if kind.is_default]
        if isinstance(value, list) and all(isinstance(name, str) for name in value):
            value = dict.fromkeys(value)
        if isinstance(value, dict):
            return {name: {} if settings is None else settings for name, settings in value.items()}
        return value

    @cached_property
    def measure_keys(self) -> list[MeasureKeys]:
        """The keys of each measure that the spec names or that is always taken, in the order of their rows."""
        measure_keys = []
        for kind in self.kinds:
            keys = vars(self).get(kind.key)
            if keys:
                measure_keys.append(keys)
            elif kind.is_always_taken:
                measure_keys.append(kind.model_construct())
        return measure_keys

    @property
    def is_simulated(self) -> bool:
        return any(keys.is_simulated for keys in self.measure_keys)

    @property
    def needs_sector_models(self) -> bool:
        """Whether each sector held must have a model: yes, unless some measure does without and none insists."""
        preferences = {keys.needs_sector_models for keys in self.measure_keys}
        return True in preferences or False not in preferences

    def searched_sectors(self, at: KeyPath, assets: AssetsSpec, assets_at: KeyPath) -> Mapping[str, KeyPath] | None:
        """The sectors that a search over asset mixes names, each with its place. None if no measure makes one."""
        for keys in self.measure_keys:
            sectors = keys.searched_sectors(at / keys.key, assets, assets_at)
            if sectors is not None:
                return sectors
        return None

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs) -> list[Measure]:
        """The measures that have something to measure. The problems of all of them are reported together."""
        problems = Problems()
        measures = []
        for keys in valuation_inputs.measure_keys:
            with problems.collect():
                measure = keys.build(at / keys.key, valuation_inputs)
                if measure:
                    measures.append(measure)
        problems.raise_any()
        return measures


def measures_section(kinds: tuple[type[MeasureKeys], ...]) -> type[MeasuresSpec]:
    """The class of a `measures` section that has one optional key for each of these kinds of measure."""
    fields: dict[str, Any] = {kind.key: (kind | None, None) for kind in kinds if kind.key}
    section = create_model("MeasuresSpec", __base__=MeasuresSpec, __doc__=MeasuresSpec.__doc__, **fields)
    section.kinds = kinds
    return section


class JointNeeds(NamedTuple):
    """What a run's measures need of the projection between them. Times are in years."""

    until: float | None
    """The time to which the paths must run. None if no measure needs paths."""
    times: Sequence[float]
    """The times that must be points of the grid."""
    revaluation_dates: Sequence[float]
    needs_run_off: bool
    """Whether any measure reads what is really paid, however late."""


def joint_needs(measures: Sequence[Measure]) -> JointNeeds:
    """The least that one projection must provide to serve all these measures."""
    needs = [measure.needs for measure in measures]
    return JointNeeds(
        until=max((need.until for need in needs if need.until is not None), default=None),
        times=[time for need in needs for time in need.times],
        revaluation_dates=sorted({need.revaluation_date for need in needs if need.revaluation_date is not None}),
        needs_run_off=any(need.until is not None and need.revaluation_date is None for need in needs),
    )


def check_scenarios_cover_needs(scenarios: ScenarioSet, at: KeyPath, needs: JointNeeds) -> None:
    """Refuses scenarios from a file that end too soon for the measures, or that miss one of their revaluation dates."""
    times = scenarios.times
    if needs.until and needs.until > times[-1] + MINUTE:
        raise InputError(
            f"{at}: the scenarios end at {times[-1]:.6g} years, but the measures need them to {needs.until:.6g}. Give "
            "longer scenarios."
        )
    for date in needs.revaluation_dates:
        distances = abs(times - date)
        if distances.min() > MINUTE:
            nearest_time = times[np.argmin(distances)]
            raise InputError(
                f"{at}: the horizon of {date:g} years is not one of the scenarios' times. The nearest is "
                f"{nearest_time:.6g}."
            )
