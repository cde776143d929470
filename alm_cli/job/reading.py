"""From a file or mapping to checked runs."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from alm_cli.errors import InputError
from alm_cli.job.checking import STAND_INS, Checked, Known, check
from alm_cli.job.spec import RunSpec, spec_model
from alm_cli.spec.document import At, Node, Origin, from_python, read_document
from alm_cli.spec.keeping import with_dates
from alm_cli.spec.overlay import extended, merged, with_setting
from alm_cli.spec.python_tables import with_packed_tables

BASE_RUN = "base"
MOST_RUNS = 10_000
_CALIBRATION_KEYS = {"version", "valuation_date", "currency", "curve", "calibration"}
_FOR_THE_WHOLE_SPEC = ("version", "name", "output", "runs", "extends")

SpecSource = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class WrittenRun:
    name: str
    at: At
    checked: Checked


@dataclass(frozen=True)
class WrittenSpec:
    default_name: str
    runs: tuple[WrittenRun, ...]
    """The base run first."""
    document: Node


def read_spec(source: SpecSource, settings: Iterable[str] = ()) -> WrittenSpec:
    return written_spec(*_document(source, settings))


def written_spec(document: Node, default_name: str) -> WrittenSpec:
    base = _without_runs(document)
    trees = {BASE_RUN: base} | {name: merged(base, overlay) for name, overlay in _overlays(document).items()}
    known: Known = {}
    return WrittenSpec(
        default_name, tuple(WrittenRun(name, At(tree), check(tree, known)) for name, tree in trees.items()), document
    )


def read_calibration(source: SpecSource, settings: Iterable[str] = ()) -> WrittenRun:
    """Only the keys that calibration uses are read; a stand-in fills those that a run would need."""
    document, _ = _document(source, settings)
    used = {
        key: node
        for key, node in document.value.items()
        if key not in RunSpec.model_fields.keys() - _CALIBRATION_KEYS | {"runs"}
    }
    tree = replace(document, value=from_python(STAND_INS, document.origin).value | used)
    return WrittenRun(BASE_RUN, At(replace(document, value=used)), check(tree, {}))


def _without_runs(document: Node) -> Node:
    return replace(document, value={key: node for key, node in document.value.items() if key != "runs"})


def _document(source: SpecSource, settings: Iterable[str]) -> tuple[Node, str]:
    if isinstance(source, Mapping):
        origin = Origin("the spec", Path())
        document = from_python(with_packed_tables(source, spec_model(), origin), origin)
        default_name = "valuation"
    else:
        document, default_name = read_document(Path(source)), Path(source).stem
    document = extended(document)
    for setting in settings:
        document = with_setting(document, setting)
    return with_dates(document), default_name


def _overlays(document: Node) -> dict[str, Node]:
    """What each named run changes."""
    runs = document.child("runs")
    if runs is None or runs.value is None:
        return {}
    if not isinstance(runs.value, dict):
        raise InputError(f"{runs.place}, runs: this must be a mapping from each run's name to what it changes.")
    if len(runs.value) > MOST_RUNS:
        raise InputError(f"{runs.place}, runs: a spec may have {MOST_RUNS:,} runs at most. Split it.")
    for name, overlay in runs.value.items():
        place = At(document, ("runs", name))
        if name in (BASE_RUN, ""):
            raise InputError(f'{place}: "{BASE_RUN}" is the spec without overlays. Give this run a name of its own.')
        if not isinstance(overlay.value, dict):
            raise InputError(f"{place}: a run is a mapping of the keys it changes, such as {{assets: {{...}}}}.")
        for key in _FOR_THE_WHOLE_SPEC:
            if key in overlay.value:
                raise InputError(f"{place / key}: a run cannot change {key}. Move it to the top level.")
    return dict(runs.value)
