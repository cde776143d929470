"""A toy measure: a quantile of everything paid, under `measures.most_paid`."""

from dataclasses import dataclass

from alm_cli.findings import figure
from alm_cli.measures.keys.measure import MeasureKeys
from alm_cli.measures.measure import Measure, Needs
from alm_cli.presentation.exhibits import Exhibit
from alm_cli.presentation.presentation import Presentation
from alm_cli.presentation.vocabulary import Headline
from alm_cli.simulation.observer import Tail
from alm_cli.spec.fields import Level


@dataclass(frozen=True, eq=False)
class MostPaid(Measure):
    level: float
    horizon: float
    precise_figures = risk_figures = ("most_paid",)

    @property
    def needs(self):
        return Needs(until=self.horizon)

    @property
    def tails(self):
        return [Tail("paid", self.level)]

    def observe(self, batch):
        return {"paid": batch.per_path(batch.outgo.paid.sum(axis=0))}

    def report(self, projection, sample, observations):
        yield figure("most_paid", "", sample.distribution(observations["paid"]).quantile(self.level), level=self.level)


class MostPaidKeys(MeasureKeys):
    key = "most_paid"
    presentation = Presentation(
        lambda figures: [Exhibit("Most paid", [], figures.lines("most_paid"))],
        [Headline("most_paid", "All payments, undiscounted.")],
    )
    level: Level = 0.995

    @property
    def is_simulated(self):
        return True

    def build(self, at, valuation_inputs):
        return MostPaid(self.level, valuation_inputs.book.expected.end)
