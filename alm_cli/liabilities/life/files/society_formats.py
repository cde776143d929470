"""The two formats in which the Society of Actuaries publishes tables: XTbML, and an export to CSV or a workbook."""

import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from alm_cli.errors import InputError
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_BYTES_TO_SNIFF = 2000
_ROWS_TO_SNIFF = 5


class Cell(NamedTuple):
    """One rate, with its age and duration, all as they are written."""

    place: str
    """The cell's place in its file, for messages."""
    age: str
    duration: str | None
    """The duration, or in a scale of improvement the calendar year. It is None in a table by age alone."""
    rate: str


@dataclass
class Part:
    """One of a file's tables, such as its select rates or its ultimate ones."""

    description: str = ""
    scaling: str = "0"
    axes: list[str] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)

    @property
    def has_durations(self) -> bool:
        return self.cells[0].duration is not None

    @property
    def is_select(self) -> bool:
        """Whether the part holds select rates. A select period of one year is filed as a table by age alone."""
        return self.has_durations or bool(re.search(r"(Select Age|year select)(?!.*Ultimate)", self.description))


@dataclass
class SocietyFile:
    """The contents of a file in either format."""

    name: str
    description: str
    content_type: str
    parts: list[Part]

    @property
    def filled_parts(self) -> list[Part]:
        return [part for part in self.parts if part.cells]


def open_society_file(source: Source) -> SocietyFile | None:
    """The file's contents, if it is in one of the Society's formats."""
    opening = source.content[:_BYTES_TO_SNIFF].replace(b"\0", b"")  # UTF-16 has a zero byte beside each letter.
    if b"<XTbML" in opening:
        return _read_xtbml(source)
    for sheet in source.sheets():
        if _is_export(sheet):
            return _read_export(sheet)
    return None


def _is_export(sheet: Sheet) -> bool:
    first_rows = range(min(len(sheet), _ROWS_TO_SNIFF))
    return any(sheet.row(row)[0] == "Table Name:" for row in first_rows)


def _read_xtbml(source: Source) -> SocietyFile:
    """Reads XTbML, which is parsed with document types and entities forbidden."""
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(source.content.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError(
            f"{source.label}: the XML declares a document type or entities, which are not read. Remove them."
        ) from error
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{source.label}: the XML is damaged ({error}). Download it again.") from error

    tables = enumerate(root.findall("{*}Table"), 1)
    return SocietyFile(
        name=root.findtext(".//{*}TableName", "").strip(),
        description=root.findtext(".//{*}TableDescription", "").strip(),
        content_type=root.findtext(".//{*}ContentType", "").strip(),
        parts=[_xtbml_part(table, place=f"{source.label}, table {number}") for number, table in tables],
    )


def _xtbml_part(table: "Element", place: str) -> Part:
    """Reads one Table element. With two axes, the outer one gives the age and each value gives its duration."""
    part = Part(
        description=table.findtext(".//{*}TableDescription", "").strip(),
        scaling=table.findtext(".//{*}ScalingFactor", "0").strip(),
        axes=[axis.get("id", "") for axis in table.findall(".//{*}AxisDef")],
    )
    for axis in table.findall("{*}Values/{*}Axis"):
        has_two_axes = "t" in axis.attrib
        for value in axis.findall(".//{*}Y"):
            age = axis.get("t", "") if has_two_axes else value.get("t", "")
            duration = value.get("t") if has_two_axes else None
            rate = (value.text or "").strip()
            if rate:
                part.cells.append(Cell(f"{place}, age {age}", age, duration, rate))
    return part


def _read_export(sheet: Sheet) -> SocietyFile:
    """Reads the CSV or workbook export: lines of facts about the file, then facts and a grid of rates for each part."""
    facts = {}
    parts = [Part()]
    durations: list[str] = []
    for index in range(len(sheet)):
        label, *values = sheet.row(index)
        part = parts[-1]
        if label.startswith("Table #"):
            parts.append(Part())
            durations = []
        elif label == "Row\\Column":
            durations = values
        elif durations and label:
            place = f"{sheet.label}, {sheet.line(index)}"
            has_two_axes = len(part.axes) > 1
            for duration, rate in zip(durations, values, strict=True):
                if rate:
                    part.cells.append(Cell(place, label, duration if has_two_axes else None, rate))
        elif label.endswith("->id:"):
            part.axes = [axis for axis in values if axis]
        elif label == "Scaling Factor:":
            part.scaling = values[0]
        elif label == "Table Description:" and len(parts) > 1:
            part.description = values[0]
        else:
            facts[label] = values[0] if values else ""
    return SocietyFile(
        name=facts["Table Name:"],
        description=facts.get("Table Description:", ""),
        content_type=facts.get("Content Type:", ""),
        parts=parts,
    )
