"""How many paths a run takes, and whether its scenarios reach as far as its measures need."""

from collections.abc import Sequence

import numpy as np

from alm_cli.errors import InputError
from alm_cli.measures.findings import Measure
from alm_cli.measures.scenario_output import MOST_CELLS, ScenarioOutput
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.external import ExternalEconomy
from alm_cli.scenarios.grid import MINUTE
from alm_cli.spec.document import At
from alm_cli.spec.run import RunSpec


def path_count(spec: RunSpec, economy: Economy, warnings: list[str]) -> int:
    paths = spec.simulation.paths
    if not (isinstance(economy, ExternalEconomy) and economy.rates.is_random):
        return paths
    count = economy.rates.scenarios.count
    if spec.simulation.given("paths") and paths != count:
        warnings.append(
            f"simulation.paths is {paths:,} and the scenario file has {count:,}, so {min(paths, count):,} are used."
        )
    return min(paths, count) if spec.simulation.given("paths") else count


def refuse_beyond_scenarios(economy: Economy, at: At, until: float, review: float | None) -> None:
    if not isinstance(economy, ExternalEconomy):
        return
    times = economy.rates.scenarios.times
    if until > times[-1] + MINUTE:
        raise InputError(
            f"{at}: the scenarios end at {times[-1]:.6g} years, but the measures need them to {until:.6g}. Give "
            "longer scenarios."
        )
    if review is not None and abs(times - review).min() > MINUTE:
        closest = times[np.argmin(abs(times - review))]
        raise InputError(
            f"{at}: the horizon of {review:g} years is not one of the scenarios' times. The nearest is {closest:.6g}."
        )


def scenario_output(spec: RunSpec, at: At, paths: int, until: float, last_flow: float) -> Sequence[Measure]:
    if not spec.output.scenarios:
        return []
    output = ScenarioOutput(until or last_flow or 1.0, last_flow)
    cells = (output.horizon * spec.simulation.steps_per_year + 1) * (len(output.months) + 5)
    if paths * cells > MOST_CELLS:
        raise InputError(
            f"{at}: {paths:,} paths are too many to write out. Set simulation.paths to "
            f"{int(MOST_CELLS / cells):,} or fewer."
        )
    return [output]
