"""The `simulation` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from alm_cli.errors import InputError
from alm_cli.scenarios.rates.scenario_set import ScenarioSet
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.streams import whole_batches
from alm_cli.spec.fields import Number, WholeNumber
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section

MOST_PATHS = 20_000_000
MOST_STEPS = 20_000
# The defaults when a precision is asked for.
_FIRST_PATHS = 10_000
_DEFAULT_MOST_PATHS = 2_000_000


class SimulationSpec(Section):
    """How many paths are simulated, how they are drawn, and on what time steps."""

    paths: Annotated[WholeNumber, Field(ge=2, le=MOST_PATHS)] = 100_000
    """The number of paths. With `precision` it is the number to start with, and is 10,000 if left out. With a scenario
    file it is at most the number of scenarios, and is all of them if left out."""
    seed: Annotated[WholeNumber, Field(ge=0, lt=2**63)] = 0
    """The seed of the random numbers. The same spec and seed give the same figures for any number of workers."""
    steps_per_year: Annotated[WholeNumber, Field(ge=1, le=365)] = 12
    """The number of regular time steps in a year. Payments keep their own times, which join these steps."""
    sampling: Literal["auto", "plain"] = "auto"
    """How paths are drawn. `auto` stratifies them, and uses importance sampling in the tails that the measures report.
    `plain` gives independent paths of equal weight."""
    precision: Annotated[Number, Field(gt=0, lt=1)] | None = None
    """The relative standard error to reach: paths are added until the standard error of each PAD, cost of mismatch,
    target capital, SCR, risk adjustment, additional reserve and prediction error is at most this share of it.
    If it is left out, the number of paths is fixed."""
    max_paths: Annotated[WholeNumber, Field(ge=2, le=MOST_PATHS)] | None = None
    """The most paths that `precision` may take. If it is left out, the limit is 2,000,000, or `paths` if that is
    more."""

    @model_validator(mode="after")
    def _paths_suit_the_precision(self) -> Self:
        """A run to a precision starts with fewer paths by default, and never with more than its limit."""
        if not self.precision:
            return self
        if not self.keys_set("paths"):
            vars(self)["paths"] = min(_FIRST_PATHS, self.max_paths or _FIRST_PATHS)  # It still counts as left out.
        elif self.max_paths and self.max_paths < self.paths:
            raise ValueError(
                f"max_paths is {self.max_paths:,}, but the run starts with {self.paths:,} paths. Raise it."
            )
        return self

    def build(self, scenarios: ScenarioSet | None, writes_scenarios: bool, warnings: list[str]) -> Sampling:
        """The run's sampling. Scenarios that are read or written have no weights, so their paths are plain."""
        paths = self.paths
        most_paths = self.paths
        if self.precision:
            most_paths = self.max_paths or max(paths, _DEFAULT_MOST_PATHS)
            paths = min(whole_batches(paths), most_paths)
        elif self.max_paths:
            warnings.append("simulation.max_paths has no effect without simulation.precision. Use simulation.paths.")

        if scenarios and scenarios.count > 1:
            if self.keys_set("paths"):
                if self.paths != scenarios.count and not self.precision:
                    warnings.append(
                        f"simulation.paths is {paths:,} and the scenario file has {scenarios.count:,}, so "
                        f"{min(paths, scenarios.count):,} are used."
                    )
                paths = min(paths, scenarios.count)
                most_paths = min(most_paths, scenarios.count)
            else:
                paths = scenarios.count
                most_paths = scenarios.count

        is_plain = self.sampling == "plain" or bool(scenarios) or writes_scenarios
        return Sampling(paths=paths, seed=self.seed, is_plain=is_plain, precision=self.precision, most_paths=most_paths)

    def check_steps(self, at: KeyPath, years: float) -> None:
        """Refuses a projection of this many years if it would have too many steps."""
        if years * self.steps_per_year > MOST_STEPS:
            raise InputError(
                f"{at / 'steps_per_year'}: over {years:.4g} years that is more than {MOST_STEPS:,} steps. "
                f"Set it to {int(MOST_STEPS / years)} or fewer."
            )
