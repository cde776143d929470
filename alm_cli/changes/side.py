"""One of the two valuations that an analysis of change joins."""

from datetime import date
from pathlib import Path

from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import FigureKey, key_of
from alm_cli.reporting.results import base_figures
from alm_cli.reporting.saved import kept_spec, read_folder
from alm_cli.spec.document import read_document
from alm_cli.spec.keeping import replace_paths

SURPLUS = "surplus"
_SECTIONS_NOT_VALUED = ("runs", "output", "limits")

FollowedFigures = dict[FigureKey, Row]


def followed_figures(figures: Figures) -> FollowedFigures:
    """The figures that an analysis of change follows: the headlines, and the assets less the central estimate."""
    surplus_value = figures.assets["value"] - figures.central_estimate["value"]
    surplus = figures.assets | {"measure": SURPLUS, "segment": "total", "value": surplus_value, "note": ""}
    rows = [*figures.vocabulary.headline_rows(figures.rows), surplus]
    return {key_of(row): row for row in rows}


class Side:
    """A result folder's figures, with the spec from which they can be made again."""

    def __init__(self, folder: Path) -> None:
        results = read_folder(folder)
        spec_path = kept_spec(folder)
        base = base_figures(results)
        self.manifest = results.manifest
        self.figures = followed_figures(base)
        self.assets_are_given = base.outline.assets_are_given
        self.regime = base.assumed.get("measures.solvency.regime")

        valuation_date = base.spec.get("valuation_date")
        self.day = date.fromisoformat(valuation_date) if valuation_date else None

        self.document = read_document(spec_path)
        self.sections = {key: node for key, node in self.document.value.items() if key not in _SECTIONS_NOT_VALUED}
        kept_inputs = [reading for reading in self.manifest["inputs"] if reading["kept_as"]]
        hashes = {spec_path.parent / reading["kept_as"]: reading["sha256"] for reading in kept_inputs}
        self.content = replace_paths(self.document, hashes).plain_value()
        """The spec with each file's hash in place of its path, so that equal sections have equal inputs."""
