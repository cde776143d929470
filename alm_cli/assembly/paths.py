"""How many paths a run takes, and whether its scenarios reach as far as its measures need."""

from collections.abc import Sequence

import numpy as np

from alm_cli.errors import InputError
from alm_cli.measures.findings import Measure
from alm_cli.measures.scenario_output import MOST_CELLS, ScenarioOutput
from alm_cli.measures.simulated import whole_blocks
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.external import ExternalEconomy
from alm_cli.scenarios.grid import MINUTE
from alm_cli.simulation.engine import Sampling
from alm_cli.spec.document import At
from alm_cli.spec.run import RunSpec

_DEFAULT_MOST_PATHS = 2_000_000  # When a precision is asked for.


def build_sampling(spec: RunSpec, economy: Economy, warnings: list[str]) -> Sampling:
    """Scenarios that are read or written have no weights, so they are plain."""
    terms, is_external = spec.simulation, isinstance(economy, ExternalEconomy)
    paths = most = terms.paths
    if terms.precision:
        most = terms.max_paths or max(paths, _DEFAULT_MOST_PATHS)
        paths = min(whole_blocks(paths), most)
    elif terms.max_paths:
        warnings.append("simulation.max_paths has no effect without simulation.precision. Use simulation.paths.")
    if isinstance(economy, ExternalEconomy) and economy.rates.is_random:
        count = economy.rates.scenarios.count
        if terms.given("paths") and terms.paths != count and not terms.precision:
            warnings.append(
                f"simulation.paths is {paths:,} and the scenario file has {count:,}, so {min(paths, count):,} are used."
            )
        paths, most = (min(paths, count), min(most, count)) if terms.given("paths") else (count, count)
    plain = terms.sampling == "plain" or is_external or spec.output.scenarios
    return Sampling(paths, terms.seed, plain, terms.precision, most)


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
        key = "max_paths" if spec.simulation.precision else "paths"
        raise InputError(
            f"{at}: {paths:,} paths are too many to write out. Set simulation.{key} to "
            f"{int(MOST_CELLS / cells):,} or fewer."
        )
    return [output]
