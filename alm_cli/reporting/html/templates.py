"""Filling in the HTML templates. They escape every text but the charts, and control characters are spelt out."""

from importlib.resources import files
from typing import Any

import jinja2

from alm_cli.formatting import harmless


def _source(template: str) -> str:
    return files(__package__).joinpath(template).read_text("utf-8")


def fragment(template: str, **values: Any) -> str:
    """A template filled in with these values."""
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_source), autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return harmless(environment.get_template(template).render(**values))


def whole_page(template: str, **values: Any) -> bytes:
    """The content of an HTML file that needs no other file."""
    return fragment(template, **values).encode()
