"""How the headline figures have changed since the result that `--previous` names."""

from collections.abc import Mapping
from typing import Any

from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.vocabulary import key_of
from alm_cli.reporting.releases import SEE_CHANGELOG, release_of

_MOST_CHANGES = 6
_FIRST_MEASURES = ("solvency_ratio", "own_funds", "capital_requirement", "market_value", "target_capital")


def changes_since(figures: Figures, manifest: Mapping[str, Any]) -> Exhibit:
    """The main figures that the previous result also had. There are no lines if the manifest records no such result."""
    previous = manifest.get("previous", {"date": "", "figures": []})
    earlier = {key_of(row): row for row in previous["figures"] if row["value"] is not None}
    in_both = [row for row in figures.headlines if key_of(row) in earlier and row["value"] is not None]
    in_both.sort(key=_importance)

    lines = []
    for now in in_both[:_MOST_CHANGES]:
        then = earlier[key_of(now)]
        change = figures.change(now, now["value"] - then["value"])
        lines.append(Line([figures.vocabulary.label(now), figures.written(then), figures.written(now), change]))

    earlier_release = previous.get("release", release_of(manifest))
    is_other_release = earlier_release != release_of(manifest)
    meaning = f"The earlier result was made by alm {earlier_release}. {SEE_CHANGELOG}" if is_other_release else ""
    return Exhibit(f"Since {previous['date']}", ["", "then", "now", "change"], lines, meaning, Place.FIRST_PAGE)


def _importance(row: Row) -> int:
    is_first = row["measure"] in _FIRST_MEASURES
    return _FIRST_MEASURES.index(row["measure"]) if is_first else len(_FIRST_MEASURES)
