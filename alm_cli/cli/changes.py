"""`alm explain` and `alm history`: how the headline figures have changed."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

import alm_cli
from alm_cli.changes.bridge import SOFTWARE
from alm_cli.changes.explain import Explanation
from alm_cli.changes.history import PastResult, ResultHistory
from alm_cli.cli.layout import PrintedColumn, fitted, wrapped
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import joined, say, warn
from alm_cli.errors import InputError
from alm_cli.formatting import Formatter, Sign, share
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.figures import Writer
from alm_cli.presentation.vocabulary import Unit, key_of
from alm_cli.reporting.csv_tables import to_csv
from alm_cli.reporting.releases import SEE_CHANGELOG
from alm_cli.reporting.safe_files import check_writable, write_whole
from alm_cli.reporting.tables import Tables, arrow_tables, rows_of
from alm_cli.reporting.wording import writer_for


def print_explanation(
    old: Path, new: Path, workers: int | None, as_json: bool, as_csv: bool, html: Path | None
) -> None:
    """Prints a line for each step, with a column for each figure."""
    _check_page(html)
    explanation = alm_cli.explain(old, new, workers=workers)
    if html:
        from alm_cli.changes.pages import bridge_page

        write_whole({html: bridge_page(explanation)})
    warn(explanation.warnings)
    if as_json or as_csv:
        _emit_table(explanation, "steps", as_json)
    else:
        say(joined(_explanation_lines(explanation)))


def print_history(folder: Path, run: str, as_json: bool, as_csv: bool, html: Path | None) -> None:
    """Prints a line for each result, with a column for each figure."""
    _check_page(html)
    history = alm_cli.history(folder, run=run)
    warn(history.warnings)
    if html:
        from alm_cli.changes.pages import history_page

        write_whole({html: history_page(history)})
    if as_json or as_csv:
        _emit_table(history, "history", as_json)
    else:
        say(joined(_history_lines(history)))


def _explanation_lines(explanation: Explanation) -> Iterator[str]:
    """A step that a figure does not have, because it was joined to the next, leaves a blank."""
    changes = explanation.shown_changes
    writer = writer_for([change.old for change in changes], Formatter.in_full)
    steps = ["old", *dict.fromkeys(step for change in changes for step in change.steps), "new"]
    columns = []
    for change in changes:
        cells = dict.fromkeys(steps, "")
        values = change.with_ends
        if SOFTWARE in steps:
            values = {SOFTWARE: 0.0} | values
        for step, value in values.items():
            cells[step] = _cell(writer, change.old | {"value": value}, sign="" if step in ("old", "new") else "+")
        columns.append(PrintedColumn(writer.vocabulary.label(change.old), list(cells.values())))
    return fitted([PrintedColumn("step", steps)], columns)


def _history_lines(history: ResultHistory) -> Iterator[str]:
    """A table for each name, and a remark if an upgrade may have moved the figures."""
    by_name = groupby(history.results, key=lambda result: result.name)
    for number, (name, results) in enumerate(by_name):
        if number:
            yield ""
        yield f"=== {name} ==="
        yield from _results_table(list(results))
    releases = sorted({result.release for result in history.results})
    if len(releases) > 1:
        yield ""
        yield from wrapped(f"These results come from several releases of alm: {', '.join(releases)}. {SEE_CHANGELOG}")


def _results_table(results: Sequence[PastResult]) -> Iterator[str]:
    """The results of one name. The time of each run is given only where the valuation date does not tell them apart."""
    dates = [result.valuation_date for result in results]
    labels = [PrintedColumn("valuation date", dates)] if any(dates) else []
    if not all(dates) or len(set(dates)) < len(dates):
        labels.append(PrintedColumn("run at (UTC)", [result.created[:16].replace("T", " ") for result in results]))

    rows_by_result = [{key_of(row): row for row in result.figures.headlines} for result in results]
    all_rows = [row for rows in rows_by_result for row in rows.values()]
    writer = writer_for(all_rows, Formatter.in_full)
    headlines = writer.vocabulary.headlines
    shown = {key_of(row): row for row in all_rows if headlines[row["measure"]].in_history}
    weightiest_first = sorted(shown.values(), key=lambda row: -headlines[row["measure"]].weight)

    columns = []
    for figure in weightiest_first:
        key = key_of(figure)
        cells = [_cell(writer, rows[key]) if key in rows else "" for rows in rows_by_result]
        columns.append(PrintedColumn(writer.vocabulary.label(figure), cells))
    return fitted(labels, columns)


def _cell(writer: Writer, row: Row, sign: Sign = "") -> str:
    """A ratio is written with decimals here, so that a small change in it still shows."""
    if writer.vocabulary.unit(row["measure"]) is Unit.RATIO:
        return share(row["value"], sign)
    return writer.written(row, sign)


def _check_page(path: Path | None) -> None:
    """Fails before any work is done if the page could not be written."""
    if path is None:
        return
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--html names {path}. Name a file that ends in .html.")
    check_writable(path.parent)
    path.parent.mkdir(parents=True, exist_ok=True)


def _emit_table(tables: Tables, name: str, as_json: bool) -> None:
    if as_json:
        emit(json.dumps({name: rows_of(tables, name)}, indent=2))
    else:
        emit(to_csv(arrow_tables(tables)[name]))
