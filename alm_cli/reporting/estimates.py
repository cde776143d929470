"""A calibration's estimates as tables, and as keys for a spec."""

from collections.abc import Iterator
from math import isfinite
from typing import Any

from alm_cli.presentation.exhibits import Row
from alm_cli.reporting.tables import Tables, table_of
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.calibration.result import Calibration

_INTERVAL_TYPES: dict[str, type] = {"value": float, "low": float, "high": float}


class Estimates(Tables):
    """The tables `parameters` and `other_estimates`, with the `spec` that they make."""

    def __init__(self, calibration: Calibration) -> None:
        others = [{"name": name, **interval_cells(estimate)} for name, estimate in calibration.others.items()]
        tables = {
            "parameters": table_of(list(_parameters(calibration.keys, "")), {"key": str, **_INTERVAL_TYPES}),
            "other_estimates": table_of(others, {"name": str, **_INTERVAL_TYPES}),
        }
        super().__init__(tables, calibration.warnings)
        self.calibration = calibration

    @property
    def spec(self) -> dict[str, Any]:
        """The estimates as part of a spec, without their intervals."""
        return dict(point_estimates(self.calibration.keys))

    @property
    def confidence(self) -> float:
        """The confidence level of the intervals from `low` to `high`."""
        return self.calibration.confidence

    def _lead(self) -> str:
        return (
            f"{basis_of(self.calibration)} The columns low and high bound {self.confidence:.0%} confidence intervals."
        )


def basis_of(calibration: Calibration) -> str:
    """A sentence that says which history the estimates come from."""
    dates = calibration.history.dates
    return f"Estimated from {len(dates):,} {calibration.history.frequency} observations, {dates[0]} to {dates[-1]}."


def point_estimates(keys: Any) -> Any:
    """Part of a spec with each interval replaced by its estimate. Sections with nothing in them are left out."""
    if isinstance(keys, dict):
        return {name: point_estimates(value) for name, value in keys.items() if value != {}}
    if isinstance(keys, list):
        return [point_estimates(item) for item in keys]
    if isinstance(keys, Interval):
        return float(keys.value)
    return float(keys) if isinstance(keys, float) else keys


def interval_cells(estimate: Interval | float) -> dict[str, float | None]:
    """An estimate and the ends of its interval. An end that is absent or infinite is left empty."""
    numbers = vars(estimate) if isinstance(estimate, Interval) else {"value": estimate}
    return {name: float(number) if isfinite(number) else None for name, number in numbers.items()}


def _parameters(keys: Any, path: str) -> Iterator[Row]:
    """A row for each number, under its path as `--set` writes it."""
    if isinstance(keys, dict):
        for name, value in keys.items():
            yield from _parameters(value, f"{path}.{name}" if path else name)
    elif isinstance(keys, list):
        for index, item in enumerate(keys):
            yield from _parameters(item, f"{path}[{index}]")
    elif not isinstance(keys, str):
        yield {"key": path, **interval_cells(keys)}
