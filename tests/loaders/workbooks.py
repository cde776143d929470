"""Small workbooks in each format. No writer is installed for ods or xlsb, so those are put together here."""

import struct
import zipfile

import xlsxwriter
import xlwt

_NAMESPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def write_ods(name, rows, hidden_rows=(), hidden_columns=()):
    """A cell that starts with < is written as it stands."""

    def cell(item):
        if not isinstance(item, str):
            return f'<table:table-cell office:value-type="float" office:value="{item}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{item}</text:p></table:table-cell>'
        return item if item.startswith("<") else text

    def visibility(is_hidden, how):
        return f' table:visibility="{how}"' if is_hidden else ""

    body = "".join(f"<table:table-column{visibility(n in hidden_columns, 'collapse')}/>" for n in range(len(rows[0])))
    for number, row in enumerate(rows):
        body += f"<table:table-row{visibility(number in hidden_rows, 'filter')}>{''.join(map(cell, row))}"
        body += "</table:table-row>"
    sheet = f'<office:spreadsheet><table:table table:name="a">{body}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(name, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content {_NAMESPACES}>{sheet}</office:document-content>")
    return name


def write_xlsb(name, rows, hidden_rows=(), hidden_columns=()):
    """None stands for #REF!."""

    def record(kind, body=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    def cell(column, item):
        place = struct.pack("<II", column, 0)
        if item is None:
            return record(3, place + bytes([23]))
        return record(6, place + text(item)) if isinstance(item, str) else record(5, place + struct.pack("<d", item))

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1))
    sheet += b"".join(record(60, struct.pack("<4IH", column, column, 2048, 0, 1)) for column in hidden_columns)
    sheet += record(145)
    for number, row in enumerate(rows):
        heading = struct.pack("<IIHBB", number, 0, 300, 0, 0x10 if number in hidden_rows else 0) + bytes(5)
        sheet += record(0, heading) + b"".join(map(cell, range(len(row)), row))
    book = record(131) + record(143) + record(156, struct.pack("<II", 0, 1) + text("rId1") + text("a"))
    link = '<Relationship Id="rId1" Type="{}" Target="{}"/>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    with zipfile.ZipFile(name, "w") as archive:
        for part, kind, target in (
            ("_rels/.rels", "officeDocument", "xl/workbook.bin"),
            ("xl/_rels/workbook.bin.rels", "worksheet", "worksheets/sheet1.bin"),
        ):
            archive.writestr(part, f"<Relationships>{link.format(kinds + kind, target)}</Relationships>")
        archive.writestr("xl/workbook.bin", book + record(144) + record(157, bytes(26)) + record(132))
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return name


def write_xlsx(name, rows, hidden_rows=(), hidden_columns=(), **how):
    with xlsxwriter.Workbook(name) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(rows):
            sheet.write_row(index, 0, row)
        for index in hidden_rows:
            sheet.set_row(index, None, None, {"hidden": True} | how)
        for index in hidden_columns:
            sheet.set_column(index, index, None, None, {"hidden": True})
    return name


def write_xls(name, rows, hidden_rows=(), hidden_columns=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for index, row in enumerate(rows):
        sheet.row(index).hidden = index in hidden_rows
        for column, cell in enumerate(row):
            sheet.write(index, column, cell)
    for index in hidden_columns:
        sheet.col(index).hidden = True
    book.save(name)
    return name
