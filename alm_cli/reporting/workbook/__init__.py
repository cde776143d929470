"""The results as a workbook: sheets for reading first, and then a sheet for each result table."""

import io

from alm_cli.reporting.results import Results
from alm_cli.reporting.workbook.sheets import sheets_of
from alm_cli.reporting.workbook.writing import SheetWriter


def to_workbook(results: Results) -> bytes:
    """The content of results.xlsx."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        writer = SheetWriter(book)
        for sheet in sheets_of(results):
            writer.write(sheet)
    return content.getvalue()
