"""What each sheet of the workbook holds."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from alm_cli.findings import notes
from alm_cli.formatting import Formatter
from alm_cli.measures.solvency.presentation.balance_sheet import column_headings, entries
from alm_cli.presentation.charts import of_base_run
from alm_cli.presentation.exhibits import Row
from alm_cli.presentation.exposures import names_exposures, not_modelled_line
from alm_cli.presentation.figures import Figures
from alm_cli.presentation.yearly import yearly_totals
from alm_cli.reporting.results import Results
from alm_cli.reporting.tables import ArrowTable, arrow_tables, rows_of
from alm_cli.reporting.wording import figures_by_run
from alm_cli.reporting.workbook.formats import WHOLE, Formats
from alm_cli.reporting.workbook.writing import Cell, Number, OutputSheet

_MOST_ROWS = 200_000
_MOST_BLOCK_COLUMNS = 200
_BONDS_NOTE = (
    "The bonds' column has the fixed payments by which they are valued. For floating notes, derivatives and a fund of "
    "constant duration, those stand in for what is really paid, and are no guide to liquidity."
)


def sheets_of(results: Results) -> Iterator[OutputSheet]:
    """The headline figures of every run, the base run's balance sheet and yearly cash flows, and then the tables."""
    by_run = dict(figures_by_run(rows_of(results, "summary"), results.manifest, Formatter.in_full))
    base = by_run["base"]
    formats = Formats(base)
    yield _headlines(by_run, results.manifest["not_modelled"], formats)
    yield _balance_sheet(base, formats)
    yield _yearly_cash_flows(of_base_run(rows_of(results, "cash_flows")), base, formats)
    for name, table in arrow_tables(results).items():
        yield _result_table(name, table, formats)
    if results.warnings:
        yield OutputSheet("warnings", ["warning"], [[warning] for warning in results.warnings])


def _headlines(
    by_run: Mapping[str, Figures], not_modelled: Mapping[str, Sequence[str]], formats: Formats
) -> OutputSheet:
    """Each figure with its meaning and its notes. A figure of risk also names what its run does not model."""
    rows: list[list[Cell]] = []
    for run, figures in by_run.items():
        for row in figures.headlines:
            note = figures.note(row)
            if names_exposures(row["note"]):
                note = notes(note, f"{not_modelled_line(not_modelled[run])}.")
            label = figures.vocabulary.label(row)
            meaning = figures.vocabulary.headlines[row["measure"]].meaning
            rows.append([run, label, formats.figure(row), formats.figure(row, "std_error"), meaning, note])
    return OutputSheet("headlines", ["run", "figure", "value", "std_error", "meaning", "note"], rows)


def _balance_sheet(figures: Figures, formats: Formats) -> OutputSheet:
    lines = list(entries(figures))
    rows = [[entry.label, *map(formats.figure, entry.rows)] for entry in lines]
    totals = {place for place, entry in enumerate(lines) if entry.is_total}
    return OutputSheet("balance_sheet", [figures.spec.get("currency", ""), *column_headings(figures)], rows, totals)


def _yearly_cash_flows(flows: Sequence[Row], figures: Figures, formats: Formats) -> OutputSheet:
    """A row for each year after the valuation date, with each block's expected outgo and the bonds' payments."""
    day = figures.spec.get("valuation_date")
    by_block = defaultdict(list)
    for flow in flows:
        by_block[flow["segment"]].append(flow)
    bond_flows = [flow for flow in by_block.pop("assets", []) if flow["amount"]]
    liability_flows = [flow for flow in flows if flow["segment"] != "assets"]

    columns = []
    if 1 < len(by_block) <= _MOST_BLOCK_COLUMNS:
        for block, block_flows in by_block.items():
            columns.append((figures.outline.block_name(block), yearly_totals(block_flows, day)))
    columns.append(("all liabilities", yearly_totals(liability_flows, day)))
    columns.append(("their present value", yearly_totals(liability_flows, day, "present_value")))
    if bond_flows:
        columns.append(("bonds, as valued", yearly_totals(bond_flows, day)))

    paying_years = [year for _, totals in columns for year in totals]
    rows: list[list[Cell]] = []
    for year in range(min([1, *paying_years]), max(paying_years, default=0) + 1):
        amounts = [Number(totals.get(year, 0.0), formats.amount) for _, totals in columns]
        rows.append([Number(year, WHOLE), *amounts])
    sums = [Number(sum(totals.values()), formats.amount) for _, totals in columns]
    rows.append(["total", *sums])

    headings = ["year", *(heading for heading, _ in columns)]
    note = _BONDS_NOTE if bond_flows else ""
    return OutputSheet("yearly_cash_flows", headings, rows, totals={len(rows) - 1}, note=note)


def _result_table(name: str, table: ArrowTable, formats: Formats) -> OutputSheet:
    if table.num_rows > _MOST_ROWS:
        return OutputSheet(
            name, [f"This table has {table.num_rows:,} rows. It is in the folder as a file of its own."], []
        )
    rows = table.to_pylist()
    columns = [formats.cells(rows, column) for column in table.column_names]
    return OutputSheet(name, table.column_names, list(zip(*columns, strict=True)))
