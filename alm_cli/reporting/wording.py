"""The presentations of every kind of measure, joined, and applied to a result's rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any

from alm_cli.formatting import Formatter
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.keys.measure import MeasureKeys
from alm_cli.presentation.exhibits import Exhibit, Place, Row
from alm_cli.presentation.figures import Figures, Writer
from alm_cli.presentation.outline import Outline
from alm_cli.presentation.vocabulary import Vocabulary

Scale = Callable[[Iterable[float | None]], Formatter]
"""Chooses how to write amounts of these sizes: `Formatter.in_full` or `Formatter.rounded`."""


def vocabulary() -> Vocabulary:
    """The words and units of every kind of measure that is listed."""
    return _vocabulary_of(tuple(MEASURES))


@cache
def _vocabulary_of(kinds: tuple[type[MeasureKeys], ...]) -> Vocabulary:
    presentations = [kind.presentation for kind in kinds]
    headlines = [headline for presentation in presentations for headline in presentation.headlines]
    headlines.sort(key=lambda headline: headline.comes_last)
    return Vocabulary(
        headlines={headline.measure: headline for headline in headlines},
        methods={name: words for presentation in presentations for name, words in presentation.methods.items()},
        units={name: unit for presentation in presentations for name, unit in presentation.units.items()},
    )


def writer_for(rows: Iterable[Row], scale: Scale) -> Writer:
    """A writer whose scale suits the balance sheet among these rows."""
    sides = [row["value"] for row in rows if row["measure"] in ("central_estimate", "market_value")]
    return Writer(vocabulary(), scale(sides))


def figures_of(summary: Sequence[Row], manifest: Mapping[str, Any], scale: Scale, run: str = "base") -> Figures:
    """One run's figures, from a result's summary and manifest."""
    rows = [row for row in summary if row["run"] == run]
    writer = writer_for(rows, scale)
    return Figures(
        vocabulary=writer.vocabulary,
        formatter=writer.formatter,
        rows=rows,
        spec=manifest["spec"] | manifest["runs"].get(run, {}),
        assumed=manifest.get("assumed", {}).get(run, {}),
        outline=_outline(rows, manifest, run),
        remarks={name: remark for kind in MEASURES for name, remark in kind.presentation.remarks.items()},
    )


def figures_by_run(summary: Sequence[Row], manifest: Mapping[str, Any], scale: Scale) -> Iterator[tuple[str, Figures]]:
    """Each run's name and figures, the base run first."""
    for run, rows in groupby(summary, key=lambda row: row["run"]):
        yield run, figures_of(list(rows), manifest, scale, run)


def _outline(rows: Sequence[Row], manifest: Mapping[str, Any], run: str) -> Outline:
    """Results from before 0.2.0 have no outline. Their assets were assumed if they equal the central estimate."""
    if "outline" in manifest:
        return Outline(**manifest["outline"][run])
    values = {(row["measure"], row["method"], row["segment"]): row["value"] for row in rows}
    assets = values["market_value", "", "assets"]
    central_estimate = values["central_estimate", "risk_free", "total"]
    return Outline(assets_are_given=assets != central_estimate)


def exhibits_for(figures: Figures, place: Place) -> list[Exhibit]:
    """Every measure's exhibits for one place, in order."""
    exhibits = [exhibit for kind in MEASURES for exhibit in kind.presentation.exhibits(figures)]
    shown = [exhibit for exhibit in exhibits if exhibit.lines and place in exhibit.places]
    return sorted(shown, key=lambda exhibit: exhibit.rank)
