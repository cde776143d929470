"""The results of one spec, as the Python API gives them."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from alm_cli.formatting import Formatter
from alm_cli.presentation.figures import Figures
from alm_cli.reporting.tables import ArrowTable, Tables, rows_of
from alm_cli.reporting.verdict import verdict
from alm_cli.reporting.wording import figures_of


class Results(Tables):
    """A valuation's tables, with its `manifest`, its `warnings` and its `verdict`."""

    def __init__(
        self,
        tables: Mapping[str, ArrowTable],
        manifest: dict[str, Any],
        spec_and_inputs: Callable[[], dict[str, bytes]] = dict,
        folder: Path | None = None,
    ) -> None:
        super().__init__(tables)
        self.manifest = manifest
        self._spec_and_inputs = spec_and_inputs
        self._folder = folder

    @property
    def warnings(self) -> list[str]:
        """The run's warnings, and then any about files that have changed since it was saved."""
        return [*self.manifest["warnings"], *edits_to(self)]

    @property
    def verdict(self) -> str:
        """The base run's answer in words, as the report's first page gives it."""
        answer = verdict(base_figures(self))
        return " ".join([answer.sentence, *answer.remarks])

    def __repr__(self) -> str:
        return f"<results of {self.manifest['name']!r}: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        """A notebook shows the report's first page."""
        from alm_cli.reporting.html.first_page import first_page
        from alm_cli.reporting.html.templates import fragment

        page = first_page(base_figures(self), self.manifest, self.warnings, rows_of(self, "limits"))
        return fragment("notebook.html", title=self.manifest["name"], page=page, names=list(self))


def edits_to(results: Results) -> list[str]:
    """A warning for each of a result's files that has changed since its run."""
    return list(results.manifest.get("altered", ()))


def base_figures(results: Results) -> Figures:
    """The base run's figures, to be written as the report rounds them."""
    return figures_of(rows_of(results, "summary"), results.manifest, Formatter.rounded)


def spec_and_inputs(results: Results) -> dict[str, bytes]:
    """The files from which fresh results can be made again, by their names in a result folder."""
    return results._spec_and_inputs()


def folder_of(results: Results) -> Path | None:
    """The folder that the results were read from. Fresh results have none."""
    return results._folder
