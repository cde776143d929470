"""What every page is made of. The templates escape every text but the charts."""

import io
import re
import warnings
from collections.abc import Callable, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

import jinja2
import matplotlib
from matplotlib.figure import Figure

from alm_cli.formatting import harmless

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


class Table(NamedTuple):
    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    totals: Sequence[str] = ()
    """The labels of the rows that are in bold."""
    words: int = 1
    """How many columns hold words and not figures."""


class Picture(NamedTuple):
    caption: str
    svg: str


def drawn(draw: Callable[[Any], str]) -> Picture | None:
    """`draw` is given matplotlib's axes, and gives the caption; or nothing, if there are no data."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The browser's fonts draw the text.
        figure = Figure((5.2, 3.0))
        figure.subplots_adjust(0.13, 0.15, 0.95, 0.96)
        if not (caption := draw(figure.add_subplot())):
            return None
        figure.savefig(picture := io.StringIO(), format="svg", metadata={"Date": None})
    svg = re.sub(r"<metadata>.*?</metadata>", "", picture.getvalue(), flags=re.S)
    return Picture(caption, svg[svg.index("<svg") :])


def rendered(template: str, **values: Any) -> bytes:
    """One file that needs no other. Control characters are spelt out, in the charts too."""
    loader = jinja2.FunctionLoader(lambda name: files(__package__).joinpath(name).read_text("utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    return harmless(environment.get_template(template).render(**values)).encode()


def short_page(
    title: str, lead: Sequence[str], charts: Sequence[Callable[[Any], str]], tables: Sequence[Table]
) -> bytes:
    return rendered("short.html", title=title, lead=lead, charts=list(filter(None, map(drawn, charts))), tables=tables)
