"""What calibration gives."""

from dataclasses import dataclass, field
from typing import Any

from alm_cli.scenarios.calibration.alignment import History
from alm_cli.scenarios.calibration.intervals import Interval


@dataclass
class Calibration:
    history: History
    confidence: float
    keys: dict[str, Any] = field(default_factory=dict)
    """Part of a spec, in which an estimate is an `Interval`."""
    others: dict[str, Interval | float] = field(default_factory=dict)
    """Estimates that are not keys of it."""
    warnings: list[str] = field(default_factory=list)
