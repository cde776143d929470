"""The `measures` section as a whole, and what its measures need between them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
from pydantic import create_model

from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.cash_flows import MINUTE
from alm_cli.errors import InputError, Problems
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.spec.document import At
from alm_cli.spec.fields import Section


class MeasuresSpec(Section):
    kinds: ClassVar[tuple[type[MeasureKeys], ...]] = ()

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """A measure named with no settings takes its defaults, and naming none asks for the default measures."""
        value = value or [kind.key for kind in cls.kinds if kind.is_default]
        if isinstance(value, list) and all(isinstance(name, str) for name in value):
            value = dict.fromkeys(value)
        if isinstance(value, dict):
            return {name: {} if given is None else given for name, given in value.items()}
        return value

    @cached_property
    def asked(self) -> list[MeasureKeys]:
        asked = []
        for kind in self.kinds:
            if keys := vars(self).get(kind.key):
                asked.append(keys)
            elif kind.is_always_taken:
                asked.append(kind.model_construct())
        return asked

    @property
    def is_simulated(self) -> bool:
        return any(keys.is_simulated for keys in self.asked)

    @property
    def needs_sector_models(self) -> bool:
        wishes = {keys.needs_sector_models for keys in self.asked}
        return True in wishes or False not in wishes

    def searched_sectors(self, at: At, assets: AssetsSpec, assets_at: At) -> Mapping[str, At] | None:
        searches = (keys.searched_sectors(at / keys.key, assets, assets_at) for keys in self.asked)
        return next((sectors for sectors in searches if sectors is not None), None)

    def build(self, at: At, subject: Subject) -> list[Measure]:
        problems, measures = Problems(), []
        for keys in subject.asked:
            with problems.collect():
                measures.append(keys.build(at / keys.key, subject))
        problems.raise_any()
        return list(filter(None, measures))


def measures_section(kinds: tuple[type[MeasureKeys], ...]) -> type[MeasuresSpec]:
    fields: dict[str, Any] = {kind.key: (kind | None, None) for kind in kinds if kind.key}
    section = create_model("MeasuresSpec", __base__=MeasuresSpec, **fields)
    section.kinds = kinds
    return section


class JointNeeds(NamedTuple):
    until: float | None
    times: Sequence[float]
    revaluation_dates: Sequence[float]
    run_off: bool
    """Whether any measure reads what is really paid, however late."""


def joint_needs(measures: Sequence[Measure]) -> JointNeeds:
    needs = [measure.needs for measure in measures]
    return JointNeeds(
        until=max((need.until for need in needs if need.until is not None), default=None),
        times=[time for need in needs for time in need.times],
        revaluation_dates=sorted({need.revaluation_date for need in needs if need.revaluation_date is not None}),
        run_off=any(need.until is not None and need.revaluation_date is None for need in needs),
    )


def refuse_beyond_scenarios(scenarios: ScenarioSet, at: At, needs: JointNeeds) -> None:
    times = scenarios.times
    if needs.until and needs.until > times[-1] + MINUTE:
        raise InputError(
            f"{at}: the scenarios end at {times[-1]:.6g} years, but the measures need them to {needs.until:.6g}. Give "
            "longer scenarios."
        )
    for date in (date for date in needs.revaluation_dates if abs(times - date).min() > MINUTE):
        closest = times[np.argmin(abs(times - date))]
        raise InputError(
            f"{at}: the horizon of {date:g} years is not one of the scenarios' times. The nearest is {closest:.6g}."
        )
