"""The standard formula of Regulation 2015/35, on the data given. It is not a regulatory return."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from alm_cli.curves.shocks import UNCONFIRMED, Regime
from alm_cli.errors import listing
from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.measures.solvency.margin import Margin
from alm_cli.measures.solvency.market_risk import Direction, MarketRisk
from alm_cli.measures.solvency.rules import Rule
from alm_cli.measures.solvency.underwriting import Underwriting
from alm_cli.simulation.projection import Projection

METHOD = "standard_formula"


@dataclass(frozen=True, eq=False)
class StandardFormula:
    regime: Regime
    rules: Mapping[str, Rule]
    market_risk: MarketRisk
    underwriting: Underwriting
    supplied: Mapping[str, float]
    """The amounts that the spec gives for what is not worked out here."""
    uncharged: tuple[str, ...]
    """The blocks that bear no underwriting risk."""
    market_end: float | None
    """The term beyond which the curve is extrapolated."""

    def report(self, projection: Projection, margin: Margin) -> Iterator[Finding]:
        sheet = projection.sheet
        market, direction = self.market_risk.charges(sheet, projection.negligible_change)
        life = self.underwriting.life(sheet)
        supplied = {name: self.supplied[name] for name in ("default", "health") if name in self.supplied}
        modules = {
            "market": self.rules[f"market_{direction}"].aggregate(market),
            "life": self.rules["life"].aggregate(life),
            "non_life": self.underwriting.non_life(sheet),
        }
        basic = self.rules["basic"].aggregate(modules | supplied)
        operational = self.underwriting.operational(sheet, basic)
        tax_relief = min(self.supplied.get("tax_adjustment", 0.0), basic + operational)
        total = basic + operational - tax_relief

        parts = {
            **market,
            "market": modules["market"],
            **life,
            "life": modules["life"],
            "non_life": modules["non_life"],
        }
        parts |= {**supplied, "basic": basic, "operational": operational}
        parts |= {"tax_adjustment": -tax_relief} if tax_relief else {}
        remarks = self._notes(projection, direction)
        yield figure("capital_requirement", METHOD, total, note=remarks["total"])
        for name, amount in parts.items():
            yield figure("capital_requirement", METHOD, amount, segment=name, note=remarks.get(name, ""))

        risk_margin = margin.cost_of(self.underwriting.run_off(sheet), sheet.market.curve)
        yield from margin.rows(projection, METHOD, Estimate(total), Estimate(risk_margin), None, remarks["total"])
        yield self._sources()

    def _sources(self) -> Detail:
        rules = self.rules.values()
        columns = {
            "table": list(self.rules),
            "regime": [str(self.regime)] * len(rules),
            "source": [rule.source for rule in rules],
            "status": [rule.status for rule in rules],
        }
        return Detail("rules", columns)

    def _notes(self, projection: Projection, direction: Direction) -> dict[str, str]:
        unconfirmed = "" if all(rule.is_confirmed for rule in self.rules.values()) else UNCONFIRMED
        uncharged = f"No underwriting risk is charged for {listing(self.uncharged, 4)}." if self.uncharged else ""
        moved = f"Rates {'rise' if direction == 'up' else 'fall'}."
        return {
            "total": notes(unconfirmed, uncharged),
            "interest": notes(moved, unconfirmed, self._extrapolation_note(projection)),
            "market": unconfirmed,
            "basic": unconfirmed,
        }

    def _extrapolation_note(self, projection: Projection) -> str:
        if not (self.regime == 2027 and self.market_end):
            return ""
        flows = projection.book.expected
        values = abs(flows.amounts) * projection.curve.discount(flows.times)
        share = values[flows.times > self.market_end].sum() / (values.sum() or 1)
        return f"Extrapolated rates are shocked, not extrapolated afresh: that touches {share:.1%} of the liabilities."
