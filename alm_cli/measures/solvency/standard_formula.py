"""The standard formula of Regulation 2015/35, on the data given. It is not a regulatory return."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.shocks import UNCONFIRMED, Direction, Regime, extrapolation_note
from alm_cli.errors import listing
from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.measures.solvency.bond_risk import SPECIAL_TABLES, Exposure, tables_used, treatments_note
from alm_cli.measures.solvency.margin import Margin
from alm_cli.measures.solvency.market_risk import MarketRisk
from alm_cli.measures.solvency.rules import Rule
from alm_cli.measures.solvency.underwriting import Underwriting
from alm_cli.simulation.projection import Projection

METHOD = "standard_formula"
_BY_CURRENCY = "A gain in one currency offsets no loss in another: that is our reading, and one other implementation's."
_NEEDS_COVER = "Premium risk is cut only under non-proportional cover, which rests on others' accounts of the rules."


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

    def report(self, projection: Projection, margin: Margin) -> Iterator[Finding]:
        sheet = projection.sheet
        bonds = self.market_risk.bond_risk.exposures(sheet.bonds)
        market, direction = self.market_risk.charges(sheet, bonds, projection.negligible_change)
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
        remarks = self._notes(sheet, bonds, direction)
        yield figure("capital_requirement", METHOD, total, note=remarks["total"])
        for name, amount in parts.items():
            yield figure("capital_requirement", METHOD, amount, segment=name, note=remarks.get(name, ""))

        risk_margin = margin.cost_of(self.underwriting.run_off(sheet), sheet.market.curve)
        yield from margin.rows(projection, METHOD, Estimate(total), Estimate(risk_margin), None, remarks["total"])
        yield self._sources(bonds)

    def _sources(self, bonds: Sequence[Exposure]) -> Detail:
        """The tables for special bonds are listed only if there are such bonds."""
        idle = set(SPECIAL_TABLES) - tables_used(bonds)
        rules = {name: rule for name, rule in self.rules.items() if name not in idle}
        columns = {
            "table": list(rules),
            "regime": [str(self.regime)] * len(rules),
            "source": [rule.source for rule in rules.values()],
            "status": [rule.status for rule in rules.values()],
        }
        return Detail("rules", columns)

    def _notes(self, sheet: BalanceSheet, bonds: Sequence[Exposure], direction: Direction) -> dict[str, str]:
        unconfirmed = "" if all(rule.is_confirmed for rule in self.rules.values()) else UNCONFIRMED
        uncharged = f"No underwriting risk is charged for {listing(self.uncharged, 4)}." if self.uncharged else ""
        moved = f"Rates {'rise' if direction == 'up' else 'fall'}."
        by_currency = _BY_CURRENCY if sheet.currencies else ""
        has_premiums = self.regime == 2027 and any(self.underwriting.premiums.values())
        return {
            "total": notes(unconfirmed, uncharged),
            "interest": notes(moved, by_currency, unconfirmed, *self._extrapolation_notes(sheet)),
            "spread": treatments_note(bonds),
            "market": unconfirmed,
            "non_life": _NEEDS_COVER if has_premiums else "",
            "basic": unconfirmed,
        }

    def _extrapolation_notes(self, sheet: BalanceSheet) -> Iterator[str]:
        for code in (None, *sheet.currencies) if self.regime == 2027 else ():
            if note := extrapolation_note(self.market_risk.curves[code].basic):
                yield f"{code}: {note}" if code else note
