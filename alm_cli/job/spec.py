"""The whole spec of one run."""

from functools import cache

from pydantic import Field, create_model, field_validator

from alm_cli.assets.keys.spec import AssetsSpec
from alm_cli.curves.keys.spec import CurveSpec
from alm_cli.job.limits import LimitSpec
from alm_cli.job.output import OutputSpec
from alm_cli.liabilities.keys.block import BlockKeys
from alm_cli.liabilities.keys.entry import block_entry
from alm_cli.liabilities.keys.kinds import LIABILITIES
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.keys.measure import MeasureKeys
from alm_cli.measures.keys.plan import MeasuresSpec, measures_section
from alm_cli.scenarios.calibration.keys.spec import CalibrationSpec
from alm_cli.scenarios.currencies.keys import Currency, CurrencySpec
from alm_cli.scenarios.inflation.keys import ExpectedInflation
from alm_cli.scenarios.keys.economy import ModelSpec, model_section
from alm_cli.scenarios.keys.kinds import RISKS
from alm_cli.scenarios.keys.risk import RiskKeys
from alm_cli.simulation.keys import SimulationSpec
from alm_cli.spec.fields import Date, Text, WholeNumber
from alm_cli.spec.section import Section

SPEC_VERSION = 1


class RunSpec(Section):
    """A run spec for alm."""

    version: WholeNumber = SPEC_VERSION
    """The version of the spec's format."""
    name: Text | None = None
    """The name under which the results are shown and saved. If it is left out, the file's name is used."""
    valuation_date: Date | None = None
    """The date of the valuation. It is needed when an input holds dates, and is never taken from the clock."""
    currency: Text | None = None
    """The currency of the results, and of every amount that names no other."""
    curve: CurveSpec
    """The risk-free yield curve."""
    inflation: ExpectedInflation | None = None
    """The expected inflation, for blocks and bonds that are indexed to it."""
    currencies: dict[Currency, CurrencySpec] | None = None
    """The other currencies that blocks or bonds are in, each under its code."""
    liabilities: list[BlockKeys]
    """The blocks of business."""
    assets: AssetsSpec = Field(default_factory=AssetsSpec)
    """The assets and how they are managed. If they are left out, they are cash equal to the central estimate."""
    model: ModelSpec
    """The random behaviour of markets and insurance risks. If it is left out, every market is certain."""
    simulation: SimulationSpec = Field(default_factory=SimulationSpec)
    """The number of paths, and how they are sampled."""
    measures: MeasuresSpec
    """The figures to work out. If none is named, they are the PAD, the cost of mismatch and the target capital.

    The central estimate is always given.
    """
    limits: list[LimitSpec] = Field(default=[])
    """Bounds on the figures. A breach gives exit code 1, with the results still written."""
    calibration: CalibrationSpec | None = None
    """The histories that `alm calibrate` and `alm backtest` use. A run does not read them."""
    output: OutputSpec = Field(default_factory=OutputSpec)
    """The files to write."""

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
    """The model is made once for each set of kinds."""
    block_keys = block_entry(liabilities)
    model_keys = model_section(risks)
    measures_keys = measures_section(measures)
    return create_model(
        "RunSpec",
        __base__=RunSpec,
        __doc__=RunSpec.__doc__,
        liabilities=(list[block_keys], Field(min_length=1)),  # type: ignore[valid-type]
        model=(model_keys, Field(default_factory=model_keys)),
        measures=(measures_keys, Field(default_factory=measures_keys)),
    )
