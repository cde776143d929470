"""The change in the surplus under each stress, with the positions held fixed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from alm_cli.findings import Finding, figure
from alm_cli.liabilities.indexed import under
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.risk import Stress
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample


def changes(projection: Projection, stress: Stress) -> tuple[float, float]:
    """In the assets' value, and in the liabilities'."""
    curve, fund = projection.curve, projection.fund
    owed = sum(stress.curve.value(under(stress, block).expected) for block in projection.book.blocks.values())
    return fund.value_under(stress, curve) - fund.market_value, owed - curve.value(projection.book.expected)


@dataclass(frozen=True, eq=False)
class Stresses(Measure):
    stresses: Mapping[str, Stress]

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        for name, stress in self.stresses.items():
            assets, owed = (0.0 if abs(c) < projection.negligible else c for c in changes(projection, stress))
            yield figure("surplus_change", "", assets - owed, segment="surplus", scenario=name)
            yield figure("surplus_change", "", assets, segment="assets", scenario=name)
            yield figure("surplus_change", "", -owed, segment="liabilities", scenario=name)
