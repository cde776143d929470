"""The measure. By simulation, the requirement is a quantile of today's surplus less next year's, discounted.

Each risk's own loss is found with the others as expected. Those losses, what bonds earn by their spreads, and what is
left over add up on every path. So their means near the quantile add up to the requirement.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.liabilities.outgo import BookOutgo
from alm_cli.measures.capital.simulated import contributions, value_at_risk
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.horizon import cautions, insurance_alone, with_only
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.solvency.margin import Margin
from alm_cli.measures.solvency.run_off import RunOff
from alm_cli.measures.solvency.standard_formula import StandardFormula
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.market import Market
from alm_cli.scenarios.rates.model import RATE_SOURCE
from alm_cli.simulation.pilot import Tail
from alm_cli.simulation.projection import Batch, Observations, Projection
from alm_cli.simulation.sample import Sample

SIMULATION, LIABILITIES = "simulation", "liabilities"
_HORIZON = 1.0


@dataclass(frozen=True, eq=False)
class Solvency(Measure):
    level: float
    simulates: bool
    formula: StandardFormula | None
    margin: Margin
    charged: frozenset[str] = frozenset()
    """The exposures that the standard formula allows for."""
    omits: tuple[str, ...] = ()
    by_risk: bool = True
    run_off: RunOff | None = None
    """Once the measure is prepared, how the requirement for insurance risk runs off."""
    precise_figures = ("capital_requirement",)
    risk_figures = ("capital_requirement", "solvency_ratio")

    @property
    def needs(self) -> Needs:
        return Needs(_HORIZON, [_HORIZON], _HORIZON) if self.simulates else Needs()

    @property
    def tails(self) -> list[Tail]:
        return [Tail("needed", self.level), Tail("insurance", self.level)]

    def covers(self, market: set[str], process_risks: set[str]) -> set[str]:
        return market | process_risks if self.simulates else set(self.charged)

    def for_aiming(self) -> "Solvency":
        return replace(self, by_risk=False, run_off=None)

    def prepared(self, projection: Projection) -> "Solvency":
        return replace(self, run_off=RunOff.of(projection, _HORIZON)) if self.simulates and self.by_risk else self

    def observe(self, batch: Batch) -> Observations:
        """The one-year loss is called `needed`, as it is wherever a quantile is shared out."""
        batch = batch.revalued_on(_HORIZON)
        insurance = insurance_alone(batch)
        loss = _one_year_loss(batch, batch.outgo.reestimated)
        seen = {"needed": loss, "growth": batch.per_path(np.ones(1)), "insurance": _earned_loss(batch, insurance)}
        if self.by_risk:
            seen |= self._by_risk(batch, loss)
        return {**seen, **self.run_off.observe(batch, insurance)} if self.run_off else seen

    def _by_risk(self, batch: Batch, loss: Vector) -> dict[str, Vector]:
        projection = batch.projection
        at_rest = with_only(batch, ())
        risks = {risk.name: risk for risk in projection.economy.risks if risk.is_random or risk.name in at_rest.sources}
        exposures = set(projection.book.exposures)
        expected = projection.expected_outgo[:, None]
        spread_income = _one_year_loss(batch, expected, at_rest)
        alone, moves = {}, {}
        for name, risk in risks.items():
            market, flows = with_only(batch, [name]), expected
            if projection.book.options if name == RATE_SOURCE else exposures.intersection(risk.covers):
                outgo = batch.outgo.on_market(market)
                flows = outgo.systematic + outgo.revaluation
            alone[name] = _one_year_loss(batch, flows, market) - spread_income
            if risk.is_random and (move := risk.move(batch.market, projection.grid.point(_HORIZON))) is not None:
                moves[name] = batch.per_path(move)
        if projection.book.is_random:
            flows = batch.outgo.on_market(at_rest).reestimated
            alone[LIABILITIES] = _one_year_loss(batch, flows, at_rest) - spread_income
            moves[LIABILITIES] = alone[LIABILITIES] / (projection.gross_value or 1)
        if CREDIT in risks and not risks[CREDIT].is_random:
            spread_income = spread_income + alone.pop(CREDIT)
        parts = alone | {"spread_income": spread_income, "interaction": loss - spread_income - sum(alone.values())}
        seen = {f"from {name}": part for name, part in parts.items()}
        seen |= {f"alone {name}": part for name, part in alone.items()}
        return seen | {f"move {name}": move for name, move in moves.items()}

    def report(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        if self.simulates:
            yield from self._simulated(projection, sample, seen)
        if self.formula:
            yield from self.formula.report(projection, self.margin)

    def _simulated(self, projection: Projection, sample: Sample, seen: Observations) -> Iterator[Finding]:
        distribution, level = sample.distribution(seen["needed"]), self.level
        checks, thin = tail_check("capital_requirement", distribution, level)
        requirement, note = distribution.quantile(level), notes(thin, model_note(projection))
        yield figure("capital_requirement", SIMULATION, requirement, level=level, note=note)
        yield from checks
        if not self.run_off:
            return
        yield from self._shares(projection, sample, seen, requirement)
        risk_margin = self.run_off.risk_margin(projection, sample, seen, level, self.margin)
        yield from self.margin.rows(projection, SIMULATION, requirement, risk_margin, level, note)
        yield from cautions(projection, _HORIZON)

    def _shares(self, projection: Projection, sample: Sample, seen: Observations, whole: Estimate) -> Iterator[Finding]:
        """Each risk's contribution, its requirement alone, and its mean move near the quantile."""
        level, least = self.level, max(projection.negligible, 1e-9 * projection.fund.market_value)
        for name, share in contributions(value_at_risk, sample, seen, level).items():
            if f"alone {name}" in seen or abs(share.value) > least:
                yield figure("capital_requirement", SIMULATION, share, segment=name, level=level)
        saving, influence = -whole.value, -sample.distribution(seen["needed"]).influence(level)
        saving += float(seen["from spread_income"][0])
        for name in (key.removeprefix("alone ") for key in seen if key.startswith("alone ")):
            alone = sample.distribution(seen[f"alone {name}"])
            yield figure("standalone_requirement", SIMULATION, alone.quantile(level), segment=name, level=level)
            saving, influence = saving + alone.at(level), influence + alone.influence(level)
        error = None if sample.is_exact else sample.mean(influence).std_error
        yield figure("capital_diversification", SIMULATION, Estimate(saving, error), level=level)
        emphasis = value_at_risk(sample, seen["needed"], seen["growth"], level).emphasis
        meanings = {risk.name: risk.move_means for risk in projection.economy.risks}
        for name in (key.removeprefix("move ") for key in seen if key.startswith("move ")):
            mean = sample.mean(emphasis * seen[f"move {name}"]).value
            move = Estimate(mean, sample.mean(emphasis * (seen[f"move {name}"] - mean)).std_error)
            note = meanings.get(name, "Claims and deaths over those expected, as a share of the liabilities.")
            yield figure("typical_move", SIMULATION, move, segment=name, level=level, note=note)


def _one_year_loss(batch: Batch, flows: Paths, market: Market | None = None) -> Vector:
    """Today's surplus less next year's, discounted, if the book pays these flows.

    Both have any planned business, so only its departure from the plan counts.
    """
    projection = batch.projection
    later = batch.year_end(flows, market).surplus * projection.curve.discount(np.array([_HORIZON]))
    return batch.per_path(projection.sheet.value().surplus - later)


def _earned_loss(batch: Batch, insurance: BookOutgo) -> Vector:
    """The year's insurance loss on earned business, towards whose tail the sampling leans for the risk margin."""
    projection = batch.projection
    departure = insurance.reestimated - projection.expected_outgo[:, None]
    for name, block in projection.book.blocks.items():
        if block.is_unearned:
            departure = departure - (insurance.of_block(name).reestimated - projection.place(block.expected)[:, None])
    return batch.per_path(projection.curve.discount(projection.grid.times) @ departure)
