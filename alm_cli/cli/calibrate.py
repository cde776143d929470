"""`alm calibrate`."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import alm_cli
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import joined, warn
from alm_cli.reporting.estimates import basis_of, interval_cells
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.calibration.result import Calibration

_PLAIN_KEY = re.compile(r"[A-Za-z_]\w*", re.ASCII)


def print_calibration(spec: Path, settings: list[str], as_json: bool) -> None:
    """Prints the estimates as YAML that can be pasted into a spec, or as JSON."""
    estimates = alm_cli.calibrate(spec, settings=settings)
    calibration = estimates.calibration
    emit(_json(calibration) if as_json else joined(_yaml(calibration)))
    warn(estimates.warnings)


def _json(calibration: Calibration) -> str:
    content = {
        "spec": calibration.keys,
        "other_estimates": calibration.others,
        "confidence": calibration.confidence,
        "warnings": calibration.warnings,
    }
    return json.dumps(content, indent=2, default=interval_cells)


def _yaml(calibration: Calibration) -> Iterator[str]:
    yield f"# {basis_of(calibration)}"
    yield f"# Ranges are {calibration.confidence:.0%} confidence intervals."
    for name, estimate in calibration.others.items():
        yield f"# {' '.join(name.split())}: {_yaml_value(estimate)}"
    yield from _yaml_lines(calibration.keys, indent="")


def _yaml_lines(keys: dict[str, Any], indent: str) -> Iterator[str]:
    """A mapping's lines, with each interval in a comment. Sections with nothing in them are left out."""
    for name, value in keys.items():
        key = name if _PLAIN_KEY.fullmatch(name) else json.dumps(name)
        if value == {}:
            continue
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _yaml_lines(value, indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}:"
            for item in value:
                first, *rest = _yaml_lines(item, indent + "    ")
                yield f"{indent}  - {first.lstrip()}"
                yield from rest
        else:
            yield f"{indent}{key}: {_yaml_value(value)}"


def _yaml_value(value: Interval | float | str) -> str:
    if isinstance(value, Interval):
        return f"{value.value:.6g}   # {value.low:.4g} to {value.high:.4g}"
    return value if isinstance(value, str) else f"{value:.6g}"
