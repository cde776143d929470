"""`alm calibrate`."""

import json
import re
from collections.abc import Iterator
from math import isfinite
from pathlib import Path
from typing import Any

from alm_cli import pipeline
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import complain, joined
from alm_cli.scenarios.calibration.intervals import Interval
from alm_cli.scenarios.calibration.result import Calibration


def print_calibration(spec: Path, settings: list[str], as_json: bool) -> None:
    result = pipeline.estimate(spec, settings)
    if as_json:
        whole = {
            "spec": result.keys,
            "other_estimates": result.others,
            "confidence": result.confidence,
            "warnings": result.warnings,
        }
        emit(json.dumps(whole, indent=2, default=lambda i: {k: v if isfinite(v) else None for k, v in vars(i).items()}))
    else:
        emit(joined(_yaml(result)))
    for warning in result.warnings:
        complain("warning", warning)


def _yaml(result: Calibration) -> Iterator[str]:
    history = result.history
    span = f"{history.dates[0]} to {history.dates[-1]}"
    yield f"# Estimated from {len(history.dates):,} {history.frequency} observations, {span}."
    yield f"# Ranges are {result.confidence:.0%} confidence intervals."
    for name, estimate in result.others.items():
        yield f"# {' '.join(name.split())}: {_shown(estimate)}"
    yield from _lines(result.keys, "")


def _lines(keys: dict[str, Any], indent: str) -> Iterator[str]:
    """The keys as YAML that can be pasted into a spec."""
    for name, value in keys.items():
        key = name if re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII) else json.dumps(name)
        if value == {}:
            continue
        if isinstance(value, dict):
            yield f"{indent}{key}:"
            yield from _lines(value, indent + "  ")
        elif isinstance(value, list):
            yield f"{indent}{key}:"
            for item in value:
                first, *rest = _lines(item, indent + "    ")
                yield from (f"{indent}  - {first.lstrip()}", *rest)
        else:
            yield f"{indent}{key}: {_shown(value)}"


def _shown(value: Interval | float | str) -> str:
    if isinstance(value, Interval):
        return f"{value.value:.6g}   # {value.low:.4g} to {value.high:.4g}"
    return value if isinstance(value, str) else f"{value:.6g}"
