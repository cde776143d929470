"""The SCR by the standard formula, with the rows and notes that explain it.

    SCR = basic SCR + operational risk - adjustment for deferred tax

The basic SCR combines the market, counterparty default, life, health and non-life modules by their correlations
(Directive 2009/138/EC, annex IV). Counterparty default, health and the tax adjustment are supplied by the spec.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.shocks import UNCONFIRMED_2027_NOTE, Direction, Regime, extrapolation_note
from alm_cli.errors import listing
from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.measures.solvency.own_funds import own_funds_and_ratio
from alm_cli.measures.solvency.risk_margin import CostOfCapital
from alm_cli.measures.solvency.standard_formula.bond_exposures import (
    SPECIAL_TABLES,
    BondExposure,
    tables_used,
    treatments_note,
)
from alm_cli.measures.solvency.standard_formula.market_risk import MarketRisk
from alm_cli.measures.solvency.standard_formula.rules import Rule
from alm_cli.measures.solvency.standard_formula.underwriting import Underwriting
from alm_cli.simulation.projection import Projection

STANDARD_FORMULA = "standard_formula"
"""The method's name, in the spec and in the results."""

_BY_CURRENCY = "A gain in one currency offsets no loss in another: that is our reading, and one other implementation's."
_NEEDS_COVER = "Premium risk is cut only under non-proportional cover, which rests on others' accounts of the rules."


@dataclass(frozen=True, eq=False)
class StandardFormula:
    """The standard formula, set up for one run's book and holdings."""

    regime: Regime
    rules: Mapping[str, Rule]
    market_risk: MarketRisk
    underwriting: Underwriting
    supplied_amounts: Mapping[str, float]
    """The amounts that the spec gives for what is not worked out here."""
    uncharged_blocks: tuple[str, ...]
    """The blocks that bear no underwriting risk."""

    def report(self, projection: Projection, cost_of_capital: CostOfCapital) -> Iterator[Finding]:
        """The SCR and its parts, the risk margin, own funds, the solvency ratio, and the sources of the tables."""
        sheet = projection.sheet
        bonds = self.market_risk.bond_assumptions.exposures(sheet.bonds)
        market_charges, direction = self.market_risk.charges(sheet, bonds, projection.negligible_change)
        scr, parts = self._scr_and_parts(sheet, market_charges, direction)

        row_notes = self._notes(sheet, bonds, direction)
        yield figure("capital_requirement", STANDARD_FORMULA, scr, note=row_notes["total"])
        for name, amount in parts.items():
            yield figure("capital_requirement", STANDARD_FORMULA, amount, segment=name, note=row_notes.get(name, ""))

        future_scrs = self.underwriting.projected_scrs(sheet)
        risk_margin = Estimate(cost_of_capital.risk_margin(future_scrs, sheet.market.curve))
        yield cost_of_capital.risk_margin_row(STANDARD_FORMULA, risk_margin)
        yield from own_funds_and_ratio(
            projection, STANDARD_FORMULA, scr=Estimate(scr), risk_margin=risk_margin, ratio_note=row_notes["total"]
        )
        yield self._table_sources(bonds)

    def _scr_and_parts(
        self, sheet: BalanceSheet, market_charges: Mapping[str, float], direction: Direction
    ) -> tuple[float, dict[str, float]]:
        """The SCR, and each module and sub-module in the order of their rows.

        The market module's correlations depend on the `direction` in which interest rates hurt more (article 164).
        """
        life_charges = self.underwriting.life_charges_today(sheet)
        supplied = self.supplied_amounts
        supplied_modules = {name: supplied[name] for name in ("default", "health") if name in supplied}
        modules = {
            "market": self.rules[f"market_{direction}"].aggregate(market_charges),
            "life": self.rules["life"].aggregate(life_charges),
            "non_life": self.underwriting.non_life_scr_today(sheet),
        }

        basic_scr = self.rules["basic"].aggregate(modules | supplied_modules)
        operational = self.underwriting.operational_risk_today(sheet, basic_scr)
        tax_relief = min(supplied.get("tax_adjustment", 0.0), basic_scr + operational)
        scr = basic_scr + operational - tax_relief

        parts = {
            **market_charges,
            "market": modules["market"],
            **life_charges,
            "life": modules["life"],
            "non_life": modules["non_life"],
            **supplied_modules,
            "basic": basic_scr,
            "operational": operational,
        }
        if tax_relief:
            parts["tax_adjustment"] = -tax_relief
        return scr, parts

    def _table_sources(self, bonds: Sequence[BondExposure]) -> Detail:
        """The source and status of each table. Those for special bonds are listed only if there are such bonds."""
        unused_tables = set(SPECIAL_TABLES) - tables_used(bonds)
        rules = {name: rule for name, rule in self.rules.items() if name not in unused_tables}
        columns = {
            "table": list(rules),
            "regime": [str(self.regime)] * len(rules),
            "source": [rule.source for rule in rules.values()],
            "status": [rule.status for rule in rules.values()],
        }
        return Detail("rules", columns)

    def _notes(self, sheet: BalanceSheet, bonds: Sequence[BondExposure], direction: Direction) -> dict[str, str]:
        """The note for each row of the SCR that can have one, by the row's segment."""
        unconfirmed = "" if all(rule.is_confirmed for rule in self.rules.values()) else UNCONFIRMED_2027_NOTE
        uncharged = ""
        if self.uncharged_blocks:
            uncharged = f"No underwriting risk is charged for {listing(self.uncharged_blocks, 4)}."
        rate_move = "Rates rise." if direction == "up" else "Rates fall."
        by_currency = _BY_CURRENCY if sheet.currencies else ""
        cover_matters = self.regime == 2027 and any(self.underwriting.premiums.values())
        return {
            "total": notes(unconfirmed, uncharged),
            "interest": notes(rate_move, by_currency, unconfirmed, *self._extrapolation_notes(sheet)),
            "spread": treatments_note(bonds),
            "market": unconfirmed,
            "non_life": _NEEDS_COVER if cover_matters else "",
            "basic": unconfirmed,
        }

    def _extrapolation_notes(self, sheet: BalanceSheet) -> Iterator[str]:
        """How each currency's shocked curve was extrapolated, which matters only under the rules of 2027."""
        if self.regime != 2027:
            return
        for currency in (None, *sheet.currencies):
            note = extrapolation_note(self.market_risk.curves[currency].basic)
            if note:
                yield f"{currency}: {note}" if currency else note
