"""The result of a calibration."""

from dataclasses import dataclass, field
from typing import Any

from alm_cli.arrays import Vector
from alm_cli.scenarios.calibration.alignment import History
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.calibration.variance_ratio import hidden_yearly_risk


@dataclass
class Calibration:
    """The estimates from a history. Each risk adds its own in turn."""

    history: History
    confidence: float
    """The confidence level of every interval."""
    keys: dict[str, Any] = field(default_factory=dict)
    """The estimated part of a spec, in which each estimate is an `Interval`."""
    others: dict[str, Interval | float] = field(default_factory=dict)
    """The estimates that are not keys of a spec, by their descriptions."""
    warnings: list[str] = field(default_factory=list)

    def warn_if_averaged(self, place: str, shocks: Vector, *, noun: str, cure: str) -> None:
        """Warns if a series' shocks are autocorrelated enough to hide yearly risk. `noun` is the word for them."""
        periods_per_year = round(1 / self.history.step)
        multiple = hidden_yearly_risk(shocks, periods_per_year)
        if multiple:
            self.warnings.append(
                f"{place}: its {noun} follow on from each other, as period averages and appraisals do, so they vary "
                f"{multiple:.2f} times as much over a year as their {self.history.frequency} volatility implies. {cure}"
            )
