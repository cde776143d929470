"""The measure. By simulation, the requirement is a quantile of today's surplus less next year's, discounted.

Each risk's own loss is found with the others as expected. Those losses, what bonds earn by their spreads, and what is
left over add up on every path. So their means near the quantile add up to the requirement.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Paths, Vector
from alm_cli.findings import Estimate, Finding, figure, notes
from alm_cli.liabilities.liability import Outgo
from alm_cli.measures.capital.simulated import contributions, value_at_risk
from alm_cli.measures.cautions import model_note, tail_check
from alm_cli.measures.horizon import insurance_alone, owed_by, value_today, with_only
from alm_cli.measures.measure import Measure, Needs
from alm_cli.measures.solvency.margin import Margin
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
    precise_figures = ("capital_requirement",)
    risk_figures = ("capital_requirement", "solvency_ratio")

    @property
    def needs(self) -> Needs:
        return Needs(_HORIZON, [_HORIZON], _HORIZON) if self.simulates else Needs()

    @property
    def tails(self) -> list[Tail]:
        return [Tail("needed", self.level), Tail("insurance", self.level)]

    def covers(self, market: set[str], luck: set[str]) -> set[str]:
        return market | luck if self.simulates else set(self.charged)

    def for_aiming(self) -> "Solvency":
        return replace(self, by_risk=False)

    def observe(self, batch: Batch) -> Observations:
        """The loss is called `needed`, as it is wherever a quantile is shared out."""
        projection, insurance = batch.projection, insurance_alone(batch)
        seen = {"needed": _loss(batch, batch.market, batch.outgo.reestimated), "growth": batch.per_path(np.ones(1))}
        earned = insurance.reestimated - sum(insurance.by_block(name) for name in projection.book.future)
        expected = projection.expected_outgo - sum(
            projection.place(projection.book.blocks[n].expected) for n in projection.book.future
        )
        seen["insurance"] = batch.per_path(value_today(batch, earned - expected[:, None]))
        return seen | (self._by_risk(batch, seen["needed"]) if self.by_risk else {})

    def _by_risk(self, batch: Batch, loss: Vector) -> dict[str, Vector]:
        projection, calm = batch.projection, with_only(batch, ())
        risks = {risk.name: risk for risk in projection.economy.risks if risk.is_random or risk.name in calm.sources}
        exposures, point = set(projection.book.exposures), projection.grid.point(_HORIZON)

        def outgo_on(market: Market) -> Outgo:
            return batch.outgo.on_market(market) if batch.outgo.on_market else batch.outgo

        at_rest, expected = outgo_on(calm), projection.expected_outgo[:, None]
        base, parts, moves = _loss(batch, calm, expected), {}, {}
        for name, risk in risks.items():
            market = with_only(batch, [name])
            moves_the_book = projection.book.options if name == RATE_SOURCE else exposures.intersection(risk.covers)
            outgo = outgo_on(market) if moves_the_book else None
            parts[name] = _loss(batch, market, outgo.systematic + outgo.revaluation if outgo else expected) - base
            if risk.is_random and (move := risk.move(batch.market, point)) is not None:
                moves[name] = batch.per_path(move)
        if projection.book.is_random:
            parts[LIABILITIES] = _loss(batch, calm, at_rest.reestimated) - base
            moves[LIABILITIES] = parts[LIABILITIES] / (projection.gross_value or 1)
        if CREDIT in risks and not risks[CREDIT].is_random:
            base = base + parts.pop(CREDIT)
        shared = parts | {"spread_income": base, "interaction": loss - base - sum(parts.values())}
        seen = {f"from {name}": part for name, part in shared.items()} | {
            f"alone {name}": p for name, p in parts.items()
        }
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
        if self.by_risk:
            yield from self._shares(projection, sample, seen, requirement)
        insurance = sample.distribution(seen["insurance"]).quantile(level)
        if not (projection.has_insurance_risk and insurance.value > projection.negligible):
            insurance = Estimate(0.0)
        yield from self.margin.rows(projection, SIMULATION, requirement, insurance, level, note)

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


def _loss(batch: Batch, market: Market, flows: Paths) -> Vector:
    projection = batch.projection
    assets, curve = projection.fund.market_value, projection.curve
    left = projection.strategy(projection.fund_on_grid, market).left(assets, owed_by(_HORIZON, batch, flows, market))
    today = assets - curve.value(projection.book.expected)
    return batch.per_path(today - left * curve.discount(np.array([_HORIZON])))
