"""The change in the surplus under each stress, with the positions held fixed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from alm_cli.errors import listing
from alm_cli.findings import Caution, Finding, figure
from alm_cli.measures.measure import Measure
from alm_cli.scenarios.stress import Stress
from alm_cli.simulation.projection import Observations, Projection
from alm_cli.simulation.sample import Sample

_FELT_BY = {
    "rates": "a payment after today",
    "spreads": "bonds that are not a government's",
    "inflation": "a block or bond with  indexation: inflation  or policies with expenses",
    "mortality": "policies",
    "lapses": "policies or deposits that have lapses",
    "expenses": "policies with expenses, or future business with an expense_ratio",
    "claims": "a triangle, future business, or a block given as cash flows or a value",
}
"""What must be held or owed for each kind of change to have an effect."""


@dataclass(frozen=True, eq=False)
class Stresses(Measure):
    stresses: Mapping[str, Stress]
    place: str
    """Where the spec gives them."""

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        planned = list(projection.book.planned)
        note = f"Includes business that is not yet under contract, in {listing(planned, 4)}." if planned else ""
        for name, stress in self.stresses.items():
            assets, liabilities = _changes(projection, stress)
            yield figure("surplus_change", "", assets - liabilities, segment="surplus", scenario=name, note=note)
            yield figure("surplus_change", "", assets, segment="assets", scenario=name)
            yield figure("surplus_change", "", -liabilities, segment="liabilities", scenario=name, note=note)
        yield from self._unfelt(projection)

    def _unfelt(self, projection: Projection) -> Iterator[Caution]:
        """Warns of each kind of change that moves nothing. It is tried alone, at the first size that it is given."""
        for kind, needed in _FELT_BY.items():
            sizes = {name: getattr(stress, kind) for name, stress in self.stresses.items() if getattr(stress, kind)}
            if sizes and not _moves_anything(projection, Stress(**{kind: next(iter(sizes.values()))})):
                yield Caution(
                    f"{self.place}: in {listing(sizes, 4)}, the change in {kind} moves nothing, which need not mean "
                    f"that there is no such risk. It is felt by {needed}."
                )


def _changes(projection: Projection, stress: Stress) -> tuple[float, float]:
    """The change in the assets' value, and in the liabilities'."""
    before, after = projection.sheet.value(), projection.sheet.stressed(stress).value()
    least = projection.negligible_change
    assets, liabilities = after.assets - before.assets, after.liabilities - before.liabilities
    return (assets if abs(assets) >= least else 0.0), (liabilities if abs(liabilities) >= least else 0.0)


def _moves_anything(projection: Projection, stress: Stress) -> bool:
    """Whether the assets move, or any block does before reinsurance."""
    before, after = projection.sheet.value(), projection.sheet.stressed(stress).value()
    moves = [after.assets - before.assets, *(after.gross[name] - value for name, value in before.gross.items())]
    return max(map(abs, moves)) > projection.negligible_change
