"""Drawing a chart as inline SVG."""

import io
import re
import warnings
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import matplotlib
from matplotlib.figure import Figure

Draw = Callable[[Any], str]
"""Draws on matplotlib's axes and gives the caption. It gives nothing if there are no data."""

_SIZE_IN_INCHES = (5.2, 3.0)
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "alm",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
}


class Picture(NamedTuple):
    """A chart that has been drawn."""

    caption: str
    svg: str


def pictures(charts: Iterable[Draw]) -> list[Picture]:
    """The charts that have data, drawn."""
    return [picture for picture in map(_picture, charts) if picture]


def _picture(draw: Draw) -> Picture | None:
    """The SVG has no date or other metadata, so the same figures give the same page."""
    document = io.StringIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser's fonts draw the text.
        figure = Figure(_SIZE_IN_INCHES)
        figure.subplots_adjust(left=0.13, bottom=0.15, right=0.95, top=0.96)
        caption = draw(figure.add_subplot())
        if not caption:
            return None
        figure.savefig(document, format="svg", metadata={"Date": None})
    svg = re.sub(r"<metadata>.*?</metadata>", "", document.getvalue(), flags=re.S)
    return Picture(caption, svg[svg.index("<svg") :])
