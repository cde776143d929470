"""How the prediction errors of reserves are shown."""

from collections.abc import Iterator

from alm_cli.presentation.exhibits import Exhibit, Line, Place
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.presentation import Presentation

_TITLE = "Prediction error"
_MEANING = "The standard deviation of the undiscounted reserve, to ultimate unless it says one year."


def _exhibits(figures: Figures) -> Iterator[Exhibit]:
    """The whole book's errors for the terminal, and each line's for the report."""
    yield Exhibit(_TITLE, [], figures.lines("prediction_error"), _MEANING, rank=42)

    errors = figures.find("prediction_error")
    methods = list(dict.fromkeys(row["method"] for row in errors))
    segments = list(dict.fromkeys(row["segment"] for row in errors))
    blocks = [segment for segment in segments if segment not in ("total", *figures.outline.groups)]
    has_total = "total" in segments and len(blocks) > 1
    lines = [_segment_line(figures, block, methods) for block in blocks]
    if has_total:
        lines.append(_segment_line(figures, "total", methods))
    headings = ["", *map(figures.vocabulary.method, methods)]
    meaning = f"{_MEANING} The lines diversify, so their errors do not add up."
    yield Exhibit(_TITLE, headings, lines, meaning if len(blocks) > 1 else _MEANING, Place.REPORT, rank=42)


def _segment_line(figures: Figures, segment: str, methods: list[str]) -> Line:
    by_method = {row["method"]: row for row in figures.find("prediction_error", segment=segment)}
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
