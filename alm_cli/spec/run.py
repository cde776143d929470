"""The whole spec of one run."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.spec.assets import AssetsSpec
from alm_cli.spec.calibration import CalibrationSpec
from alm_cli.spec.curve import CurveSpec
from alm_cli.spec.fields import Date, Number, OneOrMore, Section, Text, Whole
from alm_cli.spec.liabilities import BlockSpec
from alm_cli.spec.limits import LimitSpec
from alm_cli.spec.measures import MeasuresSpec, headline_measures
from alm_cli.spec.model import ModelSpec

SPEC_VERSION = 1
MOST_PATHS = 20_000_000
MOST_STEPS = 20_000


_FIRST_PATHS = 10_000


class SimulationSpec(Section):
    paths: Annotated[Whole, Field(ge=2, le=MOST_PATHS)] = 100_000
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 0
    steps_per_year: Annotated[Whole, Field(ge=1, le=365)] = 12
    sampling: Literal["auto", "plain"] = "auto"
    """auto stratifies the paths and leans them towards the tails that the measures report."""
    precision: Annotated[Number, Field(gt=0, lt=1)] | None = None
    """Add paths until each headline figure's standard error is at most this share of it."""
    max_paths: Annotated[Whole, Field(ge=2, le=MOST_PATHS)] | None = None
    """The most that `precision` may take. By default 2,000,000."""

    @model_validator(mode="after")
    def _paths_suit_the_precision(self) -> Self:
        if self.max_paths and self.precision and self.given("paths") and self.max_paths < self.paths:
            raise ValueError(
                f"max_paths is {self.max_paths:,}, but the run starts with {self.paths:,} paths. Raise it."
            )
        if self.precision and not self.given("paths"):
            vars(self)["paths"] = min(_FIRST_PATHS, self.max_paths or _FIRST_PATHS)  # It still counts as left out.
        return self


class OutputSpec(Section):
    formats: OneOrMore[Literal["parquet", "csv", "html", "xlsx"]] = ("parquet", "csv")
    """If neither parquet nor csv is named, both are written."""
    scenarios: bool = False
    """Write every path, in the layout that the rate model `external` reads."""


class RunSpec(Section):
    """A run spec for alm."""

    version: Whole = SPEC_VERSION
    name: Text | None = None
    """By default, the file's name."""
    valuation_date: Date | None = None
    """Needed when an input holds dates; never taken from the clock."""
    currency: Text | None = None
    """A label for the results; nothing is converted."""
    curve: CurveSpec
    liabilities: Annotated[list[BlockSpec], Field(min_length=1)]
    assets: AssetsSpec = Field(default_factory=AssetsSpec)
    model: ModelSpec = Field(default_factory=ModelSpec)
    simulation: SimulationSpec = Field(default_factory=SimulationSpec)
    measures: MeasuresSpec = Field(default_factory=headline_measures)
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

    @field_validator("measures", mode="before")
    @classmethod
    def _empty_means_headline(cls, measures: Any) -> Any:
        return measures or headline_measures()
