"""What calibration gives."""

from dataclasses import dataclass, field
from typing import Any

from alm_cli.arrays import Vector
from alm_cli.scenarios.calibration.alignment import History
from alm_cli.scenarios.calibration.intervals import Interval, hidden_yearly_risk


@dataclass
class Calibration:
    history: History
    confidence: float
    keys: dict[str, Any] = field(default_factory=dict)
    """Part of a spec, in which an estimate is an `Interval`."""
    others: dict[str, Interval | float] = field(default_factory=dict)
    """Estimates that are not keys of it."""
    warnings: list[str] = field(default_factory=list)

    def warn_if_averaged(self, place: str, what: str, shocks: Vector, cure: str) -> None:
        if multiple := hidden_yearly_risk(shocks, round(1 / self.history.step)):
            self.warnings.append(
                f"{place}: its {what} follow on from each other, as period averages and appraisals do, so they vary "
                f"{multiple:.2f} times as much over a year as their {self.history.frequency} volatility implies. {cure}"
            )
