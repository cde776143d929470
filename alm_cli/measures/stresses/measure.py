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
"""What must be held or owed for each kind of change to have an effect. The keys are fields of `Stress`."""


@dataclass(frozen=True, eq=False)
class Stresses(Measure):
    """The spec's own stresses, by name."""

    stresses: Mapping[str, Stress]
    place: str
    """Where the spec gives the stresses, for warnings."""

    def report(self, projection: Projection, sample: Sample, observations: Observations) -> Iterator[Finding]:
        """Each stress's change in the surplus, and the parts of that which come through each side."""
        planned_blocks = list(projection.book.unbound_shares)
        note = ""
        if planned_blocks:
            note = f"Includes business that is not yet under contract, in {listing(planned_blocks, 4)}."

        before = projection.sheet.value()
        for name, stress in self.stresses.items():
            after = projection.sheet.stressed(stress).value()
            asset_change = _zero_if_negligible(projection, after.assets - before.assets)
            liability_change = _zero_if_negligible(projection, after.liabilities - before.liabilities)
            surplus_change = asset_change - liability_change
            yield figure("surplus_change", "", surplus_change, segment="surplus", scenario=name, note=note)
            yield figure("surplus_change", "", asset_change, segment="assets", scenario=name)
            yield figure("surplus_change", "", -liability_change, segment="liabilities", scenario=name, note=note)
        yield from self._no_effect_cautions(projection)

    def _no_effect_cautions(self, projection: Projection) -> Iterator[Caution]:
        """Warns of each kind of change that moves nothing. It is tried by itself, at the first size given to it."""
        for kind, felt_by in _FELT_BY.items():
            stress_names = [name for name, stress in self.stresses.items() if getattr(stress, kind)]
            if not stress_names:
                continue
            first_size = getattr(self.stresses[stress_names[0]], kind)
            if not _moves_anything(projection, Stress(**{kind: first_size})):
                yield Caution(
                    f"{self.place}: in {listing(stress_names, 4)}, the change in {kind} moves nothing, which need not "
                    f"mean that there is no such risk. It is felt by {felt_by}."
                )


def _zero_if_negligible(projection: Projection, change: float) -> float:
    return change if abs(change) >= projection.negligible_change else 0.0


def _moves_anything(projection: Projection, stress: Stress) -> bool:
    """Whether a stress moves the assets, or any block before reinsurance."""
    before = projection.sheet.value()
    after = projection.sheet.stressed(stress).value()
    block_changes = [after.gross[name] - value for name, value in before.gross.items()]
    changes = [after.assets - before.assets, *block_changes]
    return max(map(abs, changes)) > projection.negligible_change
