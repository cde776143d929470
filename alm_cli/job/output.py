"""The `output` section."""

from typing import Literal

from alm_cli.errors import InputError
from alm_cli.measures.keys.measure import ValuationInputs
from alm_cli.measures.measure import Measure
from alm_cli.measures.scenarios.output import MOST_SCENARIO_CELLS, ScenarioOutput
from alm_cli.simulation.keys import SimulationSpec
from alm_cli.spec.fields import OneOrMore
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section

_COLUMNS_BESIDE_THE_RATES = 5


class OutputSpec(Section):
    """What goes into the result folder."""

    formats: OneOrMore[Literal["parquet", "csv", "html", "xlsx"]] = ("parquet", "csv")
    """The kinds of file to write: the tables in `parquet` or `csv`, the report in `html` and a workbook in `xlsx`.

    If neither `parquet` nor `csv` is named, both are written.
    """
    scenarios: bool = False
    """Whether to write every simulated path, in the layout that the rate model `external` reads."""

    def scenario_output(
        self, at: KeyPath, inputs: ValuationInputs, until: float | None, simulation: SimulationSpec
    ) -> Measure:
        """The measure that writes the paths, as far as the other measures need them or else to the last payment."""
        output = ScenarioOutput(until or inputs.last_date or 1.0, inputs.last_date)
        rows_per_path = output.horizon * simulation.steps_per_year + 1
        cells_per_path = rows_per_path * (len(output.terms_in_months) + _COLUMNS_BESIDE_THE_RATES)
        if inputs.sampling.most_paths * cells_per_path > MOST_SCENARIO_CELLS:
            key = "max_paths" if simulation.precision else "paths"
            raise InputError(
                f"{at / 'scenarios'}: {inputs.sampling.most_paths:,} paths are too many to write out. Set "
                f"simulation.{key} to {int(MOST_SCENARIO_CELLS / cells_per_path):,} or fewer."
            )
        return output
