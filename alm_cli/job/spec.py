"""The whole spec of one run."""

from functools import cache
from typing import Literal

from pydantic import Field, create_model, field_validator

from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.errors import InputError
from alm_cli.job.limits import LimitSpec
from alm_cli.liabilities.keys.block import BlockKeys
from alm_cli.liabilities.keys.book import block_entry
from alm_cli.liabilities.keys.kinds import LIABILITIES
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.keys.plan import MeasuresSpec, measures_section
from alm_cli.measures.measure import Measure
from alm_cli.measures.scenarios.output import MOST_CELLS, ScenarioOutput
from alm_cli.scenarios.calibration.keys import CalibrationSpec
from alm_cli.scenarios.currencies.keys import Currency, CurrencySpec
from alm_cli.scenarios.inflation.keys import ExpectedInflation
from alm_cli.scenarios.keys.economy import ModelSpec, model_section
from alm_cli.scenarios.keys.kinds import RISKS
from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.simulation.keys import SimulationSpec
from alm_cli.spec.document import At
from alm_cli.spec.fields import Date, OneOrMore, Section, Text, Whole

SPEC_VERSION = 1


class OutputSpec(Section):
    formats: OneOrMore[Literal["parquet", "csv", "html", "xlsx"]] = ("parquet", "csv")
    """If neither parquet nor csv is named, both are written."""
    scenarios: bool = False
    """Write every path, in the layout that the rate model `external` reads."""

    def scenario_output(self, at: At, subject: Subject, until: float | None, terms: SimulationSpec) -> Measure:
        """To where the measures' paths run or, if they need none, to the last payment."""
        output = ScenarioOutput(until or subject.last_date or 1.0, subject.last_date)
        cells = (output.horizon * terms.steps_per_year + 1) * (len(output.months) + 5)
        if subject.sampling.most_paths * cells > MOST_CELLS:
            key = "max_paths" if terms.precision else "paths"
            raise InputError(
                f"{at / 'scenarios'}: {subject.sampling.most_paths:,} paths are too many to write out. Set "
                f"simulation.{key} to {int(MOST_CELLS / cells):,} or fewer."
            )
        return output


class RunSpec(Section):
    """A run spec for alm."""

    version: Whole = SPEC_VERSION
    name: Text | None = None
    """By default, the file's name."""
    valuation_date: Date | None = None
    """Needed when an input holds dates; never taken from the clock."""
    currency: Text | None = None
    """That of the results, and of every amount that names no other."""
    curve: CurveSpec
    inflation: ExpectedInflation | None = None
    """What is expected."""
    currencies: dict[Currency, CurrencySpec] | None = None
    """The others that blocks or bonds are in."""
    liabilities: list[BlockKeys]
    assets: AssetsSpec = Field(default_factory=AssetsSpec)
    model: ModelSpec
    simulation: SimulationSpec = Field(default_factory=SimulationSpec)
    measures: MeasuresSpec
    limits: list[LimitSpec] = Field(default=[])
    """A breach gives exit code 1, with the results still written."""
    calibration: CalibrationSpec | None = None
    """For `alm calibrate`; a run does not use it."""
    output: OutputSpec = Field(default_factory=OutputSpec)

    @field_validator("version")
    @classmethod
    def _is_known(cls, version: int) -> int:
        if version != SPEC_VERSION:
            raise ValueError(
                f"found {version}, but this release reads version {SPEC_VERSION}. Correct it or upgrade alm."
            )
        return version


def spec_model() -> type[RunSpec]:
    """`RunSpec`, with the keys of every kind of liability, risk and measure that is listed."""
    return _with_kinds(tuple(LIABILITIES), tuple(RISKS), tuple(MEASURES))


@cache
def _with_kinds(
    liabilities: tuple[type[BlockKeys], ...], risks: tuple[type[RiskKeys], ...], measures: tuple[type[MeasureKeys], ...]
) -> type[RunSpec]:
    block, model, section = block_entry(liabilities), model_section(risks), measures_section(measures)
    return create_model(
        "RunSpec",
        __base__=RunSpec,
        __doc__=RunSpec.__doc__,
        liabilities=(list[block], Field(min_length=1)),  # type: ignore[valid-type]
        model=(model, Field(default_factory=model)),
        measures=(section, Field(default_factory=section)),
    )
