"""The `simulation` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.errors import InputError
from alm_cli.scenarios.rates.model import ScenarioSet
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.streams import whole_batches
from alm_cli.spec.document import At
from alm_cli.spec.fields import Number, Section, Whole

MOST_PATHS = 20_000_000
MOST_STEPS = 20_000
_FIRST_PATHS = 10_000
_DEFAULT_MOST_PATHS = 2_000_000  # When a precision is asked for.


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

    def build(self, scenarios: ScenarioSet | None, writes_scenarios: bool, warnings: list[str]) -> Sampling:
        """Scenarios that are read or written have no weights, so they are plain."""
        paths = most = self.paths
        if self.precision:
            most = self.max_paths or max(paths, _DEFAULT_MOST_PATHS)
            paths = min(whole_batches(paths), most)
        elif self.max_paths:
            warnings.append("simulation.max_paths has no effect without simulation.precision. Use simulation.paths.")
        if scenarios and (count := scenarios.count) > 1:
            if self.given("paths") and self.paths != count and not self.precision:
                warnings.append(
                    f"simulation.paths is {paths:,} and the scenario file has {count:,}, so {min(paths, count):,} are "
                    "used."
                )
            paths, most = (min(paths, count), min(most, count)) if self.given("paths") else (count, count)
        is_plain = self.sampling == "plain" or bool(scenarios) or writes_scenarios
        return Sampling(paths, self.seed, is_plain, self.precision, most)

    def check_steps(self, at: At, years: float) -> None:
        if years * self.steps_per_year > MOST_STEPS:
            raise InputError(
                f"{at / 'steps_per_year'}: over {years:.4g} years that is more than {MOST_STEPS:,} steps. "
                f"Set it to {int(MOST_STEPS / years)} or fewer."
            )
