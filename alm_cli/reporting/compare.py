"""Two results, matched row by row in every table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from alm_cli.errors import InputError, suggest
from alm_cli.reporting.results import Results

_NUMERIC_KEYS = {"level", "time", "term", "scenario", "shift", "maturity", "origin", "development"}
_WORDING = {"note", "warning", "breach", "flag", "position"}
_DEFAULT_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Tolerances:
    """Keyed by measure or table; "" is for all the rest."""

    absolute: Mapping[str, float] = field(default_factory=dict)
    relative: Mapping[str, float] = field(default_factory=dict)
    standard_errors: Mapping[str, float] = field(default_factory=dict)


class Difference(NamedTuple):
    kind: str
    """moved, missing or extra."""
    table: str
    row: str
    column: str = ""
    golden: float | None = None
    new: float | None = None
    allowed: float = 0.0

    @property
    def size(self) -> float:
        """Relative to the larger figure."""
        if self.golden is None or self.new is None:
            return float("inf")
        return abs(self.new - self.golden) / max(abs(self.new), abs(self.golden))

    def __str__(self) -> str:
        place = f"{self.table}: {self.row}"
        if self.kind != "moved":
            return f"{self.kind} row in {place}"
        before, after = ("empty" if value is None else f"{value:,.12g}" for value in (self.golden, self.new))
        change = ""
        if self.golden is not None and self.new is not None:
            share = f", {(self.new - self.golden) / abs(self.golden):+.3g} of it" if self.golden else ""
            change = f" ({self.new - self.golden:+,.6g}{share}; {self.allowed:.3g} allowed)"
        return f"{place}: {self.column} moved from {before} to {after}{change}"


@dataclass(frozen=True)
class Comparison:
    name: str
    differences: list[Difference]
    """The summary's first, and the largest first."""
    figures: dict[str, int]
    """How many were compared, by table."""
    context: list[str]
    """What differs in the inputs and the software."""


def compare(golden: Results, new: Results, tolerances: Tolerances) -> Comparison:
    differences, figures = list[Difference](), dict[str, int]()
    for name in dict.fromkeys([*golden, *new]):
        if name == "rate_fan" and (name in golden) != (name in new):
            continue  # It is made only for the report.
        if name not in golden or name not in new:
            differences.append(Difference("missing" if name in golden else "extra", name, "the whole table"))
            figures[name] = 0
        else:
            found, figures[name] = _compare_table(name, golden[name], new[name], tolerances)
            differences += found
    differences.sort(key=lambda d: (d.table != "summary", d.kind != "moved", d.column == "std_error", -d.size))
    return Comparison(new.manifest["name"], differences, figures, list(_context(golden.manifest, new.manifest)))


def refuse_unknown_names(tolerances: Tolerances, golden: Results) -> None:
    known = {*golden, *golden["summary"]["measure"]}
    for name in (name for part in vars(tolerances).values() for name in part if name and name not in known):
        raise InputError(
            f'a tolerance names "{name}", which is no measure or table here. {suggest(name, sorted(known))}'
        )


def _compare_table(name: str, golden: Any, new: Any, tolerances: Tolerances) -> tuple[list[Difference], int]:
    """The differences, and how many figures were compared. Rows are paired by their keys, not by their order."""
    found = [
        Difference("missing" if column in golden else "extra", name, f"the whole column {column}")
        for column in golden.columns.symmetric_difference(new.columns)
    ]
    shared = [column for column in golden if column in new and column not in _WORDING]
    keys = [column for column in shared if column in _NUMERIC_KEYS or golden[column].dtype.kind != "f"]
    rows = _keyed(golden, keys).merge(
        _keyed(new, keys), "outer", [*keys, "turn"], suffixes=("", " new"), indicator=True
    )

    def described(row: int) -> str:
        cells = ((key, rows[key].iat[row]) for key in keys)
        return ", ".join(v if isinstance(v, str) else f"{k} {v:.10g}" for k, v in cells if v != "" and v == v)

    for kind, side in ("missing", "left_only"), ("extra", "right_only"):
        found += [Difference(kind, name, described(row)) for row in np.flatnonzero(rows["_merge"] == side).tolist()]
    matched, count = (rows["_merge"] == "both").to_numpy(), 0
    absolute, relative, errors = (
        _by_row(part, name, rows, default)
        for part, default in zip(vars(tolerances).values(), (_DEFAULT_TOLERANCE, _DEFAULT_TOLERANCE, 0.0), strict=True)
    )
    noise = np.nan_to_num(np.hypot(rows["std_error"], rows["std_error new"])) if "std_error" in shared else 0.0
    by_chance = (errors > 0) & (
        rows["check"] == "paths_beyond_level" if "check" in keys else name in ("scenarios", "rate_fan")
    )
    for column in (column for column in shared if column not in keys):
        before, after = rows[column].to_numpy(float), rows[f"{column} new"].to_numpy(float)
        allowed = np.fmax(
            np.fmax(absolute, relative * abs(before)), errors * noise * (column not in ("expected", "limit"))
        )
        compared = matched & ~np.asarray(by_chance) & ~((errors > 0) & (column == "std_error"))
        count += int((compared & ~np.isnan(before)).sum())
        moved = compared & ((abs(after - before) > allowed) | (np.isnan(before) != np.isnan(after)))
        for row in np.flatnonzero(moved).tolist():
            old, now = (None if np.isnan(values[row]) else float(values[row]) for values in (before, after))
            found.append(Difference("moved", name, described(row), column, old, now, float(allowed[row])))
    return found, count


def _keyed(table: Any, keys: list[str]) -> Any:
    """Rows that share a key are matched in turn."""
    table = table.round(dict.fromkeys(keys, 10))
    table = table.assign(turn=table.groupby(keys, dropna=False).cumcount())
    return table.astype({key: object for key in keys if table[key].dtype.kind != "f"})


def _by_row(settings: Mapping[str, float], table: str, rows: Any, default: float) -> Any:
    general = settings.get(table, settings.get("", default))
    if "measure" not in rows:
        return np.full(len(rows), general)
    return np.array([settings.get(measure, general) for measure in rows["measure"]], float)


def _context(golden: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    before, after = ({i["key"]: i for i in reversed(manifest["inputs"]) if i["file"]} for manifest in (golden, new))
    for key in dict.fromkeys([*before, *after]):
        if before.get(key, {}).get("sha256") != after.get(key, {}).get("sha256"):
            yield f"The input {key} ({(after.get(key) or before[key])['file']}) differs."
    specs = [_without_paths(manifest["spec"] | {"runs": manifest["runs"]}) for manifest in (golden, new)]
    if changed := [key for key in specs[0] | specs[1] if specs[0].get(key) != specs[1].get(key)]:
        yield f"The specs differ in: {', '.join(changed)}."
    for package, version in new["versions"].items():
        if golden["versions"].get(package) != version:
            yield f"The version of {package} differs: {golden['versions'].get(package)} then, {version} now."


def _without_paths(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: _without_paths(value) for key, value in tree.items() if key != "file"}
    return list(map(_without_paths, tree)) if isinstance(tree, list) else tree
