"""`alm explain` and `alm history`: how the headline figures have changed."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa

from alm_cli.changes.explain import explain
from alm_cli.changes.history import history
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import aligned, complain, say
from alm_cli.errors import InputError
from alm_cli.formatting import Formatter, Sign, share
from alm_cli.reporting import headlines as figures
from alm_cli.reporting.csv_tables import to_csv
from alm_cli.reporting.publishing import check_writable, write_whole
from alm_cli.simulation.executors import same_digits


@same_digits()
def print_explanation(
    old: Path, new: Path, workers: int | None, as_json: bool, as_csv: bool, html: Path | None
) -> None:
    """A line for each figure, with a column for each step."""
    _check_page(html)
    explanation = explain(old, new, workers)
    if html:
        from alm_cli.changes.pages import bridge_page

        write_whole({html: bridge_page(explanation)})
    changes = explanation.changes
    for note in explanation.notes:
        complain("warning", note)
    lines = [{"old": change.old["value"], **change.steps, "new": change.new["value"]} for change in changes]
    if as_json or as_csv:
        rows = [
            {key: change.old[key] for key in figures.KEY} | {"step": step, "value": value}
            for change, line in zip(changes, lines, strict=True)
            for step, value in line.items()
        ]
        return _print_rows("steps", rows, as_json)
    steps = [*dict.fromkeys(step for line in lines for step in line if step != "new"), "new"]
    formatter = Formatter.in_full(line["old"] for line in lines)
    table = [["", *steps]]
    for change, line in zip(changes, lines, strict=True):
        cells = (
            _cell(change.old["measure"], line[step], formatter, "+" if step in change.steps else "")
            if step in line
            else ""
            for step in steps
        )
        table.append([figures.label(change.old), *cells])
    return say("\n".join(aligned(table)))


def print_history(folder: Path, run: str, as_json: bool, as_csv: bool, html: Path | None) -> None:
    """A line for each result, with a column for each headline amount."""
    _check_page(html)
    rows = history(folder, run, partial(complain, "warning"))
    if html:
        from alm_cli.changes.pages import history_page

        write_whole({html: history_page(rows)})
    if as_json or as_csv:
        return _print_rows("history", rows, as_json)
    columns = {figures.key_of(row): row for row in rows if figures.headline_kinds()[row["measure"]].in_history}
    cells = {(row["folder"], figures.key_of(row)): row["value"] for row in rows}
    formatter = Formatter.in_full(cells.values())
    table = [
        ["", "", "", *(row["measure"] for row in columns.values())],
        [
            "name",
            "valuation date",
            "run at (UTC)",
            *(f"{r['method']} {r['level'] or ''}".strip() for r in columns.values()),
        ],
    ]
    for path, row in {row["folder"]: row for row in rows}.items():
        values = (_cell(key[0], cells[path, key], formatter) if (path, key) in cells else "" for key in columns)
        table.append([row["name"], row["valuation_date"], row["created"][:16].replace("T", " "), *values])
    return say("\n".join(aligned(table, 3)))


def _cell(measure: str, value: float | None, formatter: Formatter, sign: Sign = "") -> str:
    """A ratio is written as a share here, so that a small change in it still shows."""
    if figures.is_share(measure):
        return share(value, sign)
    return formatter.amount(value, sign=sign)


def _check_page(path: Path | None) -> None:
    if path:
        if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
            raise InputError(f"--html names {path}. Name a file that ends in .html.")
        check_writable(path.parent)
        path.parent.mkdir(parents=True, exist_ok=True)


def _print_rows(name: str, rows: list[dict[str, Any]], as_json: bool) -> None:
    if as_json:
        emit(json.dumps({name: rows}, indent=2))
    else:
        emit(to_csv(pa.Table.from_pylist(rows)))
