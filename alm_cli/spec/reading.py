"""From a file or mapping to checked runs."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from alm_cli.errors import InputError
from alm_cli.spec.checking import Checked, check
from alm_cli.spec.document import At, Node, Origin, from_python, read_document
from alm_cli.spec.overlay import extended, merged, with_setting

BASE_RUN = "base"
MOST_RUNS = 10_000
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


def read_spec(source: SpecSource, settings: Iterable[str] = ()) -> WrittenSpec:
    if isinstance(source, Mapping):
        document, default_name = from_python(source, Origin("the spec", Path())), "valuation"
    else:
        document, default_name = read_document(Path(source)), Path(source).stem
    document = extended(document)
    for setting in settings:
        document = with_setting(document, setting)
    base = replace(document, value={key: node for key, node in document.value.items() if key != "runs"})
    trees = {BASE_RUN: base} | {name: merged(base, overlay) for name, overlay in _overlays(document).items()}
    return WrittenSpec(default_name, tuple(WrittenRun(name, At(tree), check(tree)) for name, tree in trees.items()))


def _overlays(document: Node) -> dict[str, Node]:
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
