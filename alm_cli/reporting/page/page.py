"""What the page says."""

from collections.abc import Iterator
from importlib.resources import files
from itertools import groupby
from typing import Any

import jinja2

from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.measures.not_modelled import not_modelled_line, own_note
from alm_cli.measures.presentation import decimals_for
from alm_cli.reporting import headlines as figures
from alm_cli.reporting.page.charts import MOST_RUNS, charts
from alm_cli.reporting.results import Results

_TRIVIAL = {("day count", "actual/actual"), ("end of month", True), ("bonds issuers", 100), ("deaths", "exact")}
_MOST_ITEMS = 12
_MOST_DIAGNOSTICS = 60


def to_page(results: Results) -> bytes:
    """One file that needs no other. The template escapes every text but the charts."""
    manifest, everything = results.manifest, figures.headlines(results, run=None)
    base, runs = figures.headlines(results), list(manifest["paths"])[:MOST_RUNS]
    decimals = decimals_for(row["value"] for row in base)
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    template = environment.from_string(files(__package__).joinpath("page.html").read_text("utf-8"))
    diagnostics = [row for row in figures.rows_of(results, "diagnostics") if row["run"] == "base"]
    summary = [row for row in figures.rows_of(results, "summary") if row["run"] == "base"]
    further = {title: shows for kind in MEASURES for title, shows in kind.presentation.page_tables.items()}
    sections = {
        key: manifest["spec"][key] for key in ("curve", "liabilities", "assets", "model", "simulation", "measures")
    }
    page = template.render(
        manifest=manifest,
        simulated=any(row["std_error"] is not None for row in base),
        groups=[(measure, list(rows)) for measure, rows in groupby(base, lambda row: row["measure"])],
        runs=runs,
        by_run={(row["run"], figures.key_of(row)): row for row in everything},
        compared=list({figures.key_of(row): row for row in everything if row["run"] in runs}.values()),
        tables={title: list(filter(shows, summary)) for title, shows in further.items()},
        not_modelled=manifest.get("not_modelled", {}),
        not_modelled_line=not_modelled_line,
        own_note=own_note,
        charts=list(charts(results)),
        assumptions={key: list(_settings(value, "")) for key, value in sections.items()},
        diagnostics=diagnostics[:_MOST_DIAGNOSTICS],
        unshown=max(len(diagnostics) - _MOST_DIAGNOSTICS, 0),
        figures=figures,
        shown=lambda row, column="value": figures.shown(row["measure"], row[column], decimals),
        number=lambda value: "" if value is None else f"{value:,.0f}" if abs(value) >= 1e5 else f"{value:,.6g}",
    )
    return page.encode(errors="replace")


def _settings(value: Any, path: str) -> Iterator[tuple[str, str]]:
    """A section of the spec as labels and values, without those that are zero or off."""
    if isinstance(value, dict):
        for key, item in value.items():
            if key == "rows":
                yield f"{path} rows".strip(), f"{len(item):,}, in the spec"
            else:
                yield from _settings(item, f"{path} {key.replace('_', ' ')}".strip())
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for index, item in enumerate(value[:_MOST_ITEMS], 1):
            yield from _settings({k: v for k, v in item.items() if k != "name"}, f"{path} {item.get('name', index)}:")
        if len(value) > _MOST_ITEMS:
            yield path, f"and {len(value) - _MOST_ITEMS:,} more"
    elif isinstance(value, list):
        yield from [(path, ", ".join(map(str, value)))] if value else ()
    elif (value or path.endswith(("seed", "flat"))) and (path.rpartition(": ")[2], value) not in _TRIVIAL:
        yield path, f"{value:,.10g}" if isinstance(value, float) else str(value)
