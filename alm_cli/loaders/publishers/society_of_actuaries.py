"""The Society of Actuaries' mortality tables, as XTbML or as its CSV export: aggregate, or select and ultimate."""

import re
from dataclasses import dataclass, field

import numpy as np

from alm_cli.errors import InputError
from alm_cli.liabilities.life.mortality import OLDEST_AGE, MortalityTable
from alm_cli.loaders.table.sheet import Sheet
from alm_cli.loaders.table.source import Source

_NOT_MORTALITY = re.compile(r"projection|scale|termination|lapse|claim|selection factor|recovery|remarriage", re.I)


@dataclass
class _Part:
    """One of a file's tables.

    A cell is its place, age, duration (None in a table by age alone) and rate, as written.
    """

    scaling: str = "0"
    axes: list[str] = field(default_factory=list)
    cells: list[tuple[str, str, str | None, str]] = field(default_factory=list)


def read(source: Source) -> MortalityTable | None:
    if b"<XTbML" in source.content[:2000].replace(b"\0", b""):
        name, kind, parts = _from_xml(source)
    elif sheet := next(
        (s for s in source.sheets() if any(s.row(r)[0] == "Table Name:" for r in range(min(len(s), 5)))), None
    ):
        name, kind, parts = _from_export(sheet)
    else:
        return None
    if _NOT_MORTALITY.search(kind):
        raise InputError(f'{source.label}: "{name}" is a table of {kind}, not of mortality. Name a mortality table.')
    by_age = [part for part in parts if part.cells and part.cells[0][2] is None]
    select = [part for part in parts if part.cells and part.cells[0][2] is not None]
    axes = {axis.lower() for part in parts for axis in part.axes}
    if len(by_age) != 1 or len(select) > 1 or axes - {"age", "duration"} or any(p.scaling.strip("0.") for p in parts):
        raise InputError(
            f'{source.label}: "{name}" is not one unscaled table by age, with at most one select table by age and '
            "duration. Copy the rates you want into a table of age and q."
        )
    ultimate = _rates(by_age[0])[:, 0]
    ages = np.flatnonzero(~np.isnan(ultimate))
    table = MortalityTable(ultimate, _rates(select[0]) if select else None)
    years = f", with {table.select.shape[1]} select years" if table.select is not None else ""
    source.reading.note(f"the Society of Actuaries' table {name}: ages {ages.min()} to {ages.max()}{years}")
    return table


def _from_xml(source: Source) -> tuple[str, str, list[_Part]]:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(source.content.lstrip(), forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError(
            f"{source.label}: the XML declares a document type or entities, which are not read. Remove them."
        ) from error
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"{source.label}: the XML is damaged ({error}). Download it again.") from error
    parts = []
    for number, table in enumerate(root.findall("{*}Table"), 1):
        part = _Part(
            table.findtext(".//{*}ScalingFactor", "0").strip(),
            [a.get("id", "") for a in table.findall(".//{*}AxisDef")],
        )
        for axis in table.findall("{*}Values/{*}Axis"):
            for cell in axis.findall(".//{*}Y"):
                age, duration = (axis.get("t", ""), cell.get("t")) if "t" in axis.attrib else (cell.get("t", ""), None)
                if text := (cell.text or "").strip():
                    part.cells.append((f"{source.label}, table {number}, age {age}", age, duration, text))
        parts.append(part)
    return root.findtext(".//{*}TableName", "").strip(), root.findtext(".//{*}ContentType", ""), parts


def _from_export(sheet: Sheet) -> tuple[str, str, list[_Part]]:
    facts, parts, durations = {}, [_Part()], list[str]()
    for index in range(len(sheet)):
        label, *rest = sheet.row(index)
        if label.startswith("Table #"):
            parts, durations = [*parts, _Part()], []
        elif label == "Row\\Column":
            durations = rest
        elif durations and label:
            is_select, place = len(parts[-1].axes) > 1, f"{sheet.label}, {sheet.line(index)}"
            parts[-1].cells += [
                (place, label, d if is_select else None, q) for d, q in zip(durations, rest, strict=True) if q
            ]
        elif label.endswith("->id:"):
            parts[-1].axes = list(filter(None, rest))
        elif label == "Scaling Factor:":
            parts[-1].scaling = rest[0]
        else:
            facts[label] = "".join(rest[:1])
    return facts["Table Name:"], facts.get("Content Type:", ""), parts


def _rates(part: _Part) -> np.ndarray:
    """By age, and by year since the table's first duration."""
    found = {}
    for place, age, duration, text in part.cells:
        try:
            key, rate = (int(float(age)), int(float(duration or 0))), float(text.replace(",", "."))
        except (ValueError, OverflowError):
            raise InputError(f'{place}: "{age}" and "{text}" are not an age and a rate. Correct them.') from None
        if not (0 <= rate <= 1 and min(key) >= 0 and max(key) <= OLDEST_AGE) or key in found:
            raise InputError(f'{place}: "{text}" is not the one probability, from 0 to 1, for this age. Correct it.')
        found[key] = rate
    ages, durations = np.array(list(found)).T
    rates = np.full((OLDEST_AGE + 1, np.ptp(durations) + 1), np.nan)
    rates[ages, durations - durations.min()] = list(found.values())
    return rates
