"""Reading a spec from a file or a mapping, and checking each of its runs."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from alm_cli.errors import InputError
from alm_cli.job.checking import STAND_INS, Checked, CheckedSections, check
from alm_cli.job.spec import RunSpec, spec_model
from alm_cli.spec.date_placeholders import fill_in_dates
from alm_cli.spec.document import read_document
from alm_cli.spec.nodes import KeyPath, Node, Origin
from alm_cli.spec.overlay import apply_extends, apply_overlay, apply_setting
from alm_cli.spec.python_tables import with_packed_tables
from alm_cli.spec.python_values import tree_from_python

BASE_RUN = "base"
IN_ANOTHER_RUN = "In the run "
"""The opening of a message that is about a run other than the base run."""
MOST_RUNS = 10_000
_CALIBRATION_KEYS = {"version", "valuation_date", "currency", "curve", "calibration"}
_FOR_THE_WHOLE_SPEC = ("version", "name", "output", "runs", "extends")

SpecSource = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class WrittenRun:
    """One run as the spec writes it, with its overlay applied and its keys checked."""

    name: str
    at: KeyPath
    checked: Checked

    def valid_spec(self) -> RunSpec:
        """The run's spec. It is an error if the check found any problem."""
        if self.checked.problems or self.checked.spec is None:
            raise InputError(*self.checked.problems)
        return self.checked.spec


@dataclass(frozen=True)
class WrittenSpec:
    """A whole spec as it is written, before any input is read."""

    default_name: str
    runs: tuple[WrittenRun, ...]
    """The runs, with the base run first."""
    document: Node


def about_run(run: str, message: str) -> str:
    """A message that says which run it is about, unless that is the base run."""
    return message if run == BASE_RUN else f'{IN_ANOTHER_RUN}"{run}": {message}'


def settings_list(settings: Iterable[str]) -> list[str]:
    """The settings as a list of `key.path=value`. One setting alone is not taken for a list of its characters."""
    as_list = [settings] if isinstance(settings, str) else list(settings)
    if isinstance(settings, Mapping) or not all(isinstance(setting, str) for setting in as_list):
        raise InputError('settings must be texts, as --set takes them, such as ["simulation.paths=50000"].')
    return as_list


def read_spec(source: SpecSource, settings: Iterable[str] = ()) -> WrittenSpec:
    """The spec in a file or a mapping, with `extends` and these settings applied."""
    default_name = "valuation" if isinstance(source, Mapping) else Path(source).stem
    return written_spec(_document(source, settings), default_name)


def written_spec(document: Node, default_name: str) -> WrittenSpec:
    """The base run and each named run of a document, checked."""
    base = replace(document, value={key: node for key, node in document.value.items() if key != "runs"})
    trees = {BASE_RUN: base} | {name: apply_overlay(base, overlay) for name, overlay in _overlays(document).items()}
    checked_sections: CheckedSections = {}
    runs = [WrittenRun(name, KeyPath(tree), check(tree, checked_sections)) for name, tree in trees.items()]
    return WrittenSpec(default_name, tuple(runs), document)


def read_calibration(source: SpecSource, settings: Iterable[str] = ()) -> WrittenRun:
    """The keys that calibration uses. The others are not read, and a stand-in fills those that a run would need."""
    document = _document(source, settings)
    not_read = {"runs", *RunSpec.model_fields} - _CALIBRATION_KEYS
    sections = {key: node for key, node in document.value.items() if key not in not_read}
    stand_ins = tree_from_python(STAND_INS, document.origin).value
    tree = replace(document, value=stand_ins | sections)
    return WrittenRun(BASE_RUN, KeyPath(replace(document, value=sections)), check(tree, {}))


def _document(source: SpecSource, settings: Iterable[str]) -> Node:
    if isinstance(source, Mapping):
        origin = Origin("the spec", Path())
        document = tree_from_python(with_packed_tables(source, spec_model(), origin), origin)
    else:
        document = read_document(Path(source))
    document = apply_extends(document)
    for setting in settings_list(settings):
        document = apply_setting(document, setting)
    return fill_in_dates(document)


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
        place = KeyPath(document, ("runs", name))
        if name in (BASE_RUN, ""):
            raise InputError(f'{place}: "{BASE_RUN}" is the spec without overlays. Give this run a name of its own.')
        if not isinstance(overlay.value, dict):
            raise InputError(f"{place}: a run is a mapping of the keys it changes, such as {{assets: {{...}}}}.")
        for key in _FOR_THE_WHOLE_SPEC:
            if key in overlay.value:
                raise InputError(f"{place / key}: a run cannot change {key}. Move it to the top level.")
    return dict(runs.value)
