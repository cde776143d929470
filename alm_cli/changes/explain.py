"""The analysis of change: from one result to another, a section of the spec at a time."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from alm_cli import pipeline
from alm_cli.changes.bridge import SOFTWARE, Bridge, Stage
from alm_cli.changes.side import SURPLUS, Side
from alm_cli.errors import InputError
from alm_cli.formatting import Formatter
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.vocabulary import KEY_COLUMNS, key_of
from alm_cli.reporting.finding_tables import KEY_TYPES
from alm_cli.reporting.folder import write_folder
from alm_cli.reporting.releases import release_of, release_remark
from alm_cli.reporting.results import Results, folder_of
from alm_cli.reporting.tables import Tables, table_of
from alm_cli.reporting.wording import vocabulary, writer_for
from alm_cli.simulation.executors import same_digits
from alm_cli.version import __version__

_ROUGH_RELATIVE_ERROR = 0.02

ResultSource = Results | str | os.PathLike[str]


@dataclass(frozen=True)
class Change:
    """One figure before and after, and the steps between."""

    old: Row
    new: Row
    steps: dict[str, float]
    """The part of the change that is due to each step. The parts add up to the new figure less the old."""

    @property
    def with_ends(self) -> dict[str, float]:
        """The steps, with the old figure before them and the new one after."""
        return {"old": self.old["value"], **self.steps, "new": self.new["value"]}


class Explanation(Tables):
    """The table `steps`, which takes each headline figure from its old value to its new one."""

    def __init__(self, changes: Sequence[Change], warnings: Sequence[str], assets_are_given: bool) -> None:
        rows = []
        for change in changes:
            key = {column: change.old[column] for column in KEY_COLUMNS}
            rows += [key | {"step": step, "value": value} for step, value in change.with_ends.items()]
        super().__init__({"steps": table_of(rows, KEY_TYPES | {"step": str, "value": float})}, warnings)
        self.changes = changes
        self._assets_are_given = assets_are_given

    @property
    def shown_changes(self) -> list[Change]:
        """The changes for a reader. Assets that were only assumed on both dates are not judged."""
        if self._assets_are_given:
            return list(self.changes)
        headlines = vocabulary().headlines
        of_liabilities = {measure for measure, headline in headlines.items() if not headline.needs_assets}
        return [change for change in self.changes if change.old["measure"] in of_liabilities]

    @property
    def main_change(self) -> Change:
        """The change in the surplus or, if there are no assets to speak of, in the central estimate."""
        measure = SURPLUS if self._assets_are_given else "central_estimate"
        return next(change for change in self.changes if change.old["measure"] == measure)

    @property
    def verdict(self) -> str:
        """The main change and its largest step, in words."""
        change = self.main_change
        writer = writer_for([each.old for each in self.changes], Formatter.rounded)
        name = writer.vocabulary.title(change.old["measure"]).lower()
        sentence = f"The {name} went from {writer.written(change.old)} to {writer.written(change.new)}."
        step, size = max(change.steps.items(), key=lambda item: abs(item[1]))
        return f"{sentence} The largest step is {step}, at {writer.amount(size, sign='+')}." if size else sentence

    def _lead(self) -> str:
        return self.verdict


@same_digits()
def explain(old: ResultSource, new: ResultSource, workers: int | None) -> Explanation:
    """Each headline figure's change, in steps. A step that cannot be valued alone is joined to the next."""
    pipeline.check_workers(workers)
    with _in_a_folder(old) as old_folder, _in_a_folder(new) as new_folder:
        earlier = Side(old_folder)
        later = Side(new_folder)
        _refuse_unless_comparable(earlier, later, _name_of(old, "old"), _name_of(new, "new"))
        warnings = list(_release_warnings(earlier, later))
        stages = [*Bridge(earlier, later, workers, warnings).stages(), Stage(SOFTWARE, later.figures)]

    changes = []
    for key, old_row in earlier.figures.items():
        new_row = later.figures.get(key)
        if new_row and old_row["value"] is not None and new_row["value"] is not None:
            changes.append(Change(old_row, new_row, _steps(old_row, stages)))
    warnings += _cautions(earlier, later, changes)
    return Explanation(changes, warnings, earlier.assets_are_given or later.assets_are_given)


@contextmanager
def _in_a_folder(source: ResultSource) -> Iterator[Path]:
    """The folder that holds a result. Fresh results are saved in a temporary one, with their inputs as read."""
    folder = folder_of(source) if isinstance(source, Results) else Path(source)
    if folder:
        yield folder
        return
    assert isinstance(source, Results)
    with TemporaryDirectory(prefix="alm-") as scratch:
        write_folder(source, Path(scratch, "results"), formats=["parquet"])
        yield Path(scratch, "results")


def _name_of(source: ResultSource, role: str) -> str:
    return f"the {role} result" if isinstance(source, Results) else str(Path(source))


def _refuse_unless_comparable(earlier: Side, later: Side, earlier_name: str, later_name: str) -> None:
    if earlier.day and later.day and later.day < earlier.day:
        raise InputError(
            f"{earlier_name} is valued at {earlier.day}, after {later_name}. Name the earlier result first."
        )
    currencies = {side.content.get("currency") for side in (earlier, later)} - {None}
    if len(currencies) > 1:
        raise InputError(f"the results are in {' and '.join(sorted(currencies))}, and nothing is converted.")


def _steps(old_row: Row, stages: Sequence[Stage]) -> dict[str, float]:
    """The figure's move at each stage. Where a stage has no such figure, its step is joined to the next."""
    steps: dict[str, float] = {}
    reached = old_row["value"]
    unvalued: list[str] = []
    for step, figures in stages:
        row = figures.get(key_of(old_row)) if figures else None
        if row is None or row["value"] is None:
            unvalued.append(step)
            continue
        name = " and ".join([*unvalued, step])
        steps[name] = steps.get(name, 0.0) + row["value"] - reached
        reached = row["value"]
        unvalued = []
    if steps.get(SOFTWARE) == 0:
        del steps[SOFTWARE]
    return steps


def _release_warnings(earlier: Side, later: Side) -> Iterator[str]:
    """Every step is valued by this release, so what another release made of the same spec is a step of its own."""
    between_results = release_remark({"the old result": earlier.manifest, "the new one": later.manifest})
    if between_results:
        yield f"{between_results} Any effect of that is in the step {SOFTWARE}."
    elif release_of(earlier.manifest) != __version__:
        yield (
            f"The version of alm differs: {release_of(earlier.manifest)} made both results, and {__version__} values "
            f"the steps between them. Any effect of that is in the step {SOFTWARE}."
        )


def _cautions(earlier: Side, later: Side, changes: Sequence[Change]) -> Iterator[str]:
    """What else a reader of the steps should know."""
    if earlier.regime and later.regime and earlier.regime != later.regime:
        yield (
            f"The solvency rules change from those of {earlier.regime:.0f} to those of {later.regime:.0f}. That is "
            "in the step model or, if a key chose them, in settings."
        )
    requirements = [change.old for change in changes if change.old["measure"] == "capital_requirement"]
    relative_error = max(map(_relative_error, requirements), default=0.0)
    if relative_error > _ROUGH_RELATIVE_ERROR:
        yield (
            f"The capital requirement has a standard error of {relative_error:.0%}, and each step of it and of the "
            "ratio may hold as much noise. Run both with more paths."
        )
    if len(changes) < len(earlier.figures | later.figures):
        yield "Figures that only one of the results has are left out."


def _relative_error(row: Row) -> float:
    return float((row["std_error"] or 0) / abs(row["value"])) if row["value"] else 0.0
