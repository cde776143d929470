"""Two results, matched row by row in every table."""

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NoReturn

from alm_cli.errors import counted
from alm_cli.reporting.differences import EXTRA, MISSING, MOVED, Difference, PairedTable
from alm_cli.reporting.releases import release_remark
from alm_cli.reporting.results import Results, edits_to
from alm_cli.reporting.saved import read_folder
from alm_cli.reporting.tables import Tables, table_of
from alm_cli.reporting.tolerances import Tolerances
from alm_cli.reporting.writer import WRITER

_DIFFERENCE_TYPES: dict[str, type] = {
    **dict.fromkeys(("kind", "table", "row", "column"), str),
    **dict.fromkeys(("golden", "new", "allowed"), float),
}
_ONLY_FOR_THE_REPORT = "rate_fan"


class Comparison(Tables):
    """The tables `differences` and `compared`, with whether the results agree and the `context` of any difference."""

    def __init__(
        self,
        name: str,
        differences: Sequence[Difference],
        figure_counts: Mapping[str, int],
        context: Sequence[str],
        warnings: Sequence[str],
    ) -> None:
        counts = [{"table": table, "figures": count} for table, count in figure_counts.items()]
        tables = {
            "differences": table_of([difference._asdict() for difference in differences], _DIFFERENCE_TYPES),
            "compared": table_of(counts, {"table": str, "figures": int}),
        }
        super().__init__(tables, warnings)
        self.name = name
        self.context = list(context)
        """Sentences on what differs in the inputs, the specs and the software."""
        self.listed_differences = differences
        self.figure_counts = figure_counts

    @property
    def agrees(self) -> bool:
        """Whether the two results have the same rows, and every figure is within its tolerance."""
        return not self.listed_differences

    @property
    def verdict(self) -> str:
        """The outcome in a sentence."""
        figures = counted(sum(self.figure_counts.values()), "figure")
        if self.agrees:
            return f"{self.name}: all {figures} agree."
        return f"{self.name}: {counted(len(self.listed_differences), 'difference')} in {figures}."

    def __bool__(self) -> NoReturn:
        raise TypeError("a comparison is neither true nor false. Ask for its .agrees")

    def _lead(self) -> str:
        return " ".join([self.verdict, *self.context])


def read_to_compare(source: Results | str | os.PathLike[str]) -> Results:
    """The results in a folder. A table that was edited is still read, so as to show what was done to it."""
    return source if isinstance(source, Results) else read_folder(source, allow_edits=True)


def names_in(results: Results) -> set[str]:
    """The tables and measures that a tolerance may name."""
    return {*results, *results["summary"]["measure"]}


def compare_results(
    golden: Results | str | os.PathLike[str], new: Results | str | os.PathLike[str], tolerances: Tolerances
) -> Comparison:
    """Compares two results or result folders, once the names in the tolerances have been checked."""
    expected = read_to_compare(golden)
    tolerances.refuse_unknown_names(names_in(expected))
    return compare(expected, read_to_compare(new), tolerances)


def compare(golden: Results, new: Results, tolerances: Tolerances) -> Comparison:
    """Compares every table. The summary's differences come first, and the largest of those first."""
    differences: list[Difference] = []
    figure_counts: dict[str, int] = {}
    for name in dict.fromkeys([*golden, *new]):
        if name in golden and name in new:
            paired = PairedTable(name, golden[name], new[name], tolerances)
            differences += paired.differences()
            figure_counts[name] = paired.figure_count()
        elif name != _ONLY_FOR_THE_REPORT:
            differences.append(Difference(MISSING if name in golden else EXTRA, name, "the whole table"))
            figure_counts[name] = 0
    differences.sort(key=_order)

    context = list(_context(golden.manifest, new.manifest))
    return Comparison(new.manifest["name"], differences, figure_counts, context, [*edits_to(golden), *edits_to(new)])


def _order(difference: Difference) -> tuple[bool, bool, bool, float]:
    return difference.table != "summary", difference.kind != MOVED, difference.column == "std_error", -difference.size


def _context(golden: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    """What differs between two manifests that could explain a difference in the figures."""
    golden_files = _input_files(golden)
    new_files = _input_files(new)
    for key, reading in (golden_files | new_files).items():
        if golden_files.get(key, {}).get("sha256") != new_files.get(key, {}).get("sha256"):
            yield f"The input {key} ({reading['file']}) differs."

    golden_spec = _without_paths(golden["spec"] | {"runs": golden["runs"]})
    new_spec = _without_paths(new["spec"] | {"runs": new["runs"]})
    sections = [key for key in golden_spec | new_spec if golden_spec.get(key) != new_spec.get(key)]
    if sections:
        yield f"The specs differ in: {', '.join(sections)}."

    on_releases = release_remark({"the golden result": golden, "the new one": new})
    if on_releases:
        yield on_releases
    for package, version in new["versions"].items():
        golden_version = golden["versions"].get(package)
        if package != WRITER and golden_version != version:
            yield f"The version of {package} differs: {golden_version} then, {version} now."


def _input_files(manifest: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The first file that was read under each key."""
    return {reading["key"]: reading for reading in reversed(manifest["inputs"]) if reading["file"]}


def _without_paths(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {key: _without_paths(value) for key, value in tree.items() if key != "file"}
    if isinstance(tree, list):
        return [_without_paths(item) for item in tree]
    return tree
