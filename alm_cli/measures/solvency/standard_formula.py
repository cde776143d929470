"""The standard formula of Regulation 2015/35, on the data given. It is not a regulatory return."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import ceil, hypot, sqrt
from typing import Literal

import numpy as np

from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import UNCONFIRMED, Regime, ShockedCurve
from alm_cli.errors import listing
from alm_cli.findings import Detail, Estimate, Finding, figure, notes
from alm_cli.liabilities.liability import LifeLosses
from alm_cli.measures.solvency.margin import Margin
from alm_cli.measures.solvency.rules import SECTOR_CHARGES, SEGMENTS, UNRATED_STEP, Rule
from alm_cli.measures.stresses.measure import changes
from alm_cli.scenarios.credit.defaults import CREDIT
from alm_cli.scenarios.credit.ratings import GOVERNMENT, GRADES, grade_of
from alm_cli.scenarios.risk import Stress
from alm_cli.simulation.projection import Projection

METHOD, LIFE_BUSINESS, NO_RISK = "standard_formula", "life", "none"
_CURRENCY_SHOCK, _AMONG_EQUITIES = 0.25, 0.75
_UNRATED_AS = 5
"""The step that an unrated bond has in its issuer's average."""


@dataclass(frozen=True, eq=False)
class StandardFormula:
    regime: Regime
    rules: Mapping[str, Rule]
    basic_curve: Curve
    market_end: float | None
    sectors: Mapping[str, str]
    segments: Mapping[str, str]
    """By block."""
    premiums: Mapping[str, float]
    """By block."""
    rating: str
    """Of the bonds that have none of their own."""
    symmetric_adjustment: float
    supplied: Mapping[str, float]

    def report(self, projection: Projection, margin: Margin) -> Iterator[Finding]:
        market, direction = self._market(projection)
        losses = {name: block.life_losses(projection.curve) for name, block in projection.book.blocks.items()}
        life = _life(LifeLosses(*np.sum([LifeLosses(), *filter(None, losses.values())], axis=0)))
        values = {name: projection.curve.value(block.expected) for name, block in projection.book.blocks.items()}
        reserves = {name: value for name, value in values.items() if name not in projection.book.future}
        premiums = {name: own.premiums for name, own in losses.items() if own} | dict(self.premiums)
        catastrophe, others = (
            self.supplied.get("non_life_catastrophe", 0.0),
            {k: self.supplied.get(k, 0.0) for k in ("default", "health")},
        )
        modules = others | {
            "market": self.rules[f"market_{direction}"].aggregate(market),
            "life": self.rules["life"].aggregate(life),
            "non_life": self.rules["non_life"].aggregate(
                {"premium_and_reserve": self._non_life(premiums, reserves), "catastrophe": catastrophe}
            ),
        }
        basic, on_provisions = self.rules["basic"].aggregate(modules), self._share(values, 0.0045)
        operational = min(max(self._share(premiums, 0.04), on_provisions), 0.3 * basic)
        relief = min(self.supplied.get("tax_adjustment", 0.0), basic + operational)
        parts = (
            market | {"market": modules["market"]} | life | {"life": modules["life"], "non_life": modules["non_life"]}
        )
        parts |= {name: amount for name, amount in others.items() if name in self.supplied}
        parts |= {"basic": basic, "operational": operational} | ({"tax_adjustment": -relief} if relief else {})
        remarks, total = self._notes(projection, direction, losses), basic + operational - relief
        yield figure("capital_requirement", METHOD, total, note=remarks["total"])
        for name, amount in parts.items():
            yield figure("capital_requirement", METHOD, amount, segment=name, note=remarks.get(name, ""))
        insurance = self.rules["basic"].aggregate(modules | {"market": 0.0, "non_life": self._non_life({}, reserves)})
        insurance += min(on_provisions, 0.3 * insurance)
        yield from margin.rows(projection, METHOD, Estimate(total), Estimate(insurance), None, remarks["total"])
        sources = [(name, str(self.regime), rule.source, rule.status) for name, rule in self.rules.items()]
        yield Detail(
            "rules",
            dict(zip(("table", "regime", "source", "status"), map(list, zip(*sources, strict=True)), strict=True)),
        )

    def _notes(self, projection: Projection, direction: str, losses: Mapping[str, LifeLosses | None]) -> dict[str, str]:
        unconfirmed = UNCONFIRMED if any(rule.status == UNCONFIRMED for rule in self.rules.values()) else ""
        flows, beyond = projection.book.expected, ""
        if self.regime == 2027 and self.market_end:
            values = abs(flows.amounts) * projection.curve.discount(flows.times)
            share = values[flows.times > self.market_end].sum() / (values.sum() or 1)
            beyond = (
                f"Extrapolated rates are shocked, not extrapolated afresh: that touches {share:.1%} of the liabilities."
            )
        unshocked = [
            name for name, kind in self.segments.items() if kind in (LIFE_BUSINESS, NO_RISK) and not losses[name]
        ]
        uncharged = f"No underwriting risk is charged for {listing(unshocked, 4)}." if unshocked else ""
        return {
            "total": notes(unconfirmed, uncharged),
            "interest": notes(f"Rates {'rise' if direction == 'up' else 'fall'}.", unconfirmed, beyond),
            "market": unconfirmed,
            "basic": unconfirmed,
        }

    def _market(self, projection: Projection) -> tuple[dict[str, float], str]:
        """Its parts, and the direction in which rates hurt more."""
        curve, fund = projection.curve, projection.fund

        def loss(stress: Stress) -> float:
            assets, owed = changes(projection, stress)
            return owed - assets if owed - assets > projection.negligible else 0.0

        def shocked(direction: Literal["up", "down"]) -> Stress:
            return Stress(
                ShockedCurve(curve, self.basic_curve, direction, self.regime, dict(self.rules["interest"].columns))
            )

        up, down = loss(shocked("up")), loss(shocked("down"))
        held = {
            kind: sum(fund.weights.get(s, 0) for s, own in self.sectors.items() if own == kind)
            for kind in SECTOR_CHARGES
        }
        first, second, buildings = (
            fund.market_value * held[kind] * (charge + self.symmetric_adjustment * (kind != "property"))
            for kind, charge in SECTOR_CHARGES.items()
        )
        codes = (name for name in projection.book.follows | fund.follows if name.isupper())
        currency = sum(
            max(loss(Stress(curve, currencies={c: side * _CURRENCY_SHOCK})) for side in (1, -1)) for c in sorted(codes)
        )
        spread, concentration = self._bonds(projection)
        parts = {"interest": max(up, down), "equity": sqrt(first**2 + second**2 + 2 * _AMONG_EQUITIES * first * second)}
        parts |= {"property": buildings, "spread": spread, "concentration": concentration, "currency": currency}
        return parts, "up" if up > down else "down"

    def _bonds(self, projection: Projection) -> tuple[float, float]:
        """The charges for spreads and for concentration. An issuer's step is its bonds' mean, rounded up."""
        fund, spreads, excesses = projection.fund, self.rules["spread"].columns, self.rules["concentration"].columns
        if not fund.bonds:
            return 0.0, 0.0
        bonds, size = (
            fund.bonds.listing(projection.curve, projection.economy.risk_premium(CREDIT)),
            fund.bond_scale(projection.curve),
        )
        spread, issuers = 0.0, defaultdict[str, list[tuple[float, int]]](list)
        for value, duration, own, issuer in zip(
            size * bonds.values, np.maximum(bonds.durations, 1), bonds.ratings, bonds.issuers, strict=True
        ):
            if (rating := own or self.rating) == GOVERNMENT or value <= 0:
                continue
            step = GRADES.index(grade_of(rating)) if grade_of(rating) in GRADES else UNRATED_STEP
            row = np.flatnonzero((spreads["step"] == step) & (spreads["duration_above"] < duration))[-1]
            spread += value * min(
                spreads["charge"][row] + spreads["per_year"][row] * (duration - spreads["duration_above"][row]), 1
            )
            issuers[issuer].append((value, _UNRATED_AS if step == UNRATED_STEP else step))
        charges = []
        for values, steps in (np.array(own).T for issuer, own in issuers.items() if issuer):
            row = np.searchsorted(excesses["step"], ceil(values @ steps / values.sum() - 1e-9), side="right") - 1
            charges.append(
                excesses["charge"][row] * max(values.sum() - excesses["threshold"][row] * fund.market_value, 0)
            )
        return spread, hypot(*charges)

    def _by_segment(self, amounts: Mapping[str, float], segment: str) -> float:
        return max(sum(amount for name, amount in amounts.items() if self.segments[name] == segment), 0)

    def _non_life(self, premiums: Mapping[str, float], reserves: Mapping[str, float]) -> float:
        table, deviations = self.rules["segments"].columns, {}
        for row, segment in enumerate(SEGMENTS):
            premium = self._by_segment(premiums, segment) * table["premium"][row] * table["np_factor"][row]
            reserve = self._by_segment(reserves, segment) * table["reserve"][row]
            deviations[segment] = sqrt(premium**2 + premium * reserve + reserve**2)
        return 3 * self.rules["among_segments"].aggregate(deviations)

    def _share(self, amounts: Mapping[str, float], of_life: float) -> float:
        """For operational risk: this share of the life amounts, and 3% of the others."""
        others = sum(amount for name, amount in amounts.items() if self.segments[name] in SEGMENTS)
        return of_life * self._by_segment(amounts, LIFE_BUSINESS) + 0.03 * max(others, 0)


def _life(losses: LifeLosses) -> dict[str, float]:
    lapse = max(losses.lapses_up, losses.lapses_down, losses.mass_lapse)
    parts = {"mortality": losses.mortality, "longevity": losses.longevity, "expense": max(losses.expense, 0)}
    return parts | {"lapse": lapse, "catastrophe": losses.catastrophe}
