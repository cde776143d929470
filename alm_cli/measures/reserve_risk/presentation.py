"""How the prediction errors of reserves are shown."""

from collections import defaultdict
from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit, Line, Place, Row
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation

_TITLE = "Prediction error"
_MEANING = "The standard deviation of the undiscounted reserve, to ultimate unless it says one year."


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """The whole book's errors for the terminal, and each line's for the report."""
    yield Exhibit(_TITLE, [], figures.lines("prediction_error"), _MEANING, rank=42)

    errors = figures.find("prediction_error")
    methods = list(dict.fromkeys(row["method"] for row in errors))
    by_segment: dict[str, dict[str, Row]] = defaultdict(dict)
    for row in errors:
        by_segment[row["segment"]][row["method"]] = row

    blocks = [segment for segment in by_segment if segment != "total" and segment not in figures.outline.groups]
    has_total = "total" in by_segment and len(blocks) > 1
    segments = [*blocks, "total"] if has_total else blocks
    lines = [_segment_line(figures, segment, by_segment[segment], methods) for segment in segments]
    headings = ["", *map(figures.vocabulary.method, methods)]
    meaning = f"{_MEANING} The lines diversify, so their errors do not add up."
    yield Exhibit(_TITLE, headings, lines, meaning if len(blocks) > 1 else _MEANING, Place.REPORT, rank=42)


def _segment_line(figures: Figures, segment: str, by_method: dict[str, Row], methods: list[str]) -> Line:
    cells = [figures.written(by_method[method]) if method in by_method else "" for method in methods]
    return Line([segment, *cells], list(by_method.values()), is_total=segment == "total")


PRESENTATION = Presentation(
    _exhibits,
    methods={
        "mack": "Mack",
        "merz_wuthrich": "one year, Merz-Wuthrich",
        "calibrated_one_year": "one year, calibrated",
    },
)
