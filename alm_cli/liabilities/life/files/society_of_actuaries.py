"""The Society of Actuaries' mortality tables, as XTbML or as its CSV export: aggregate, or select and ultimate."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from alm_cli.arrays import Matrix, Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.life.files.central_rates import MortalityMeasure, as_probabilities, named_as_central
from alm_cli.liabilities.life.files.mortality_words import age_basis_in, sex_in, smoking_in
from alm_cli.liabilities.life.mortality import (
    OLDEST_AGE,
    MortalityTable,
    by_attained_age_to_issue_age,
    rates_from_survivors,
)
from alm_cli.loaders.headings import words
from alm_cli.loaders.sheet import Sheet
from alm_cli.loaders.source import Source

_NOT_MORTALITY = re.compile(r"projection|scale|termination|lapse|persistency|claim|factor|recovery|remarriage", re.I)
_BY_ATTAINED_AGE = re.compile(r"\b(AM|AF|TM|TF)92\b|q\[x-t\]")
"""The CMI prints its 92 series with q[x-1]+1 in row x, and the files keep that layout, not always saying so."""


@dataclass
class _Part:
    """One of a file's tables.

    A cell is its place, age, duration (None in a table by age alone) and rate, as written.
    """

    description: str = ""
    scaling: str = "0"
    axes: list[str] = field(default_factory=list)
    cells: list[tuple[str, str, str | None, str]] = field(default_factory=list)

    @property
    def is_select(self) -> bool:
        """A select period of one year is filed as a table by age alone."""
        return self.cells[0][2] is not None or bool(
            re.search(r"(Select Age|year select)(?!.*Ultimate)", self.description)
        )


@dataclass
class _File:
    name: str
    description: str
    kind: str
    parts: list[_Part]


def read(source: Source, select_by: str | None, stated: MortalityMeasure | None) -> MortalityTable | None:
    """The table, if the file is in one of the Society's two formats and holds rates of mortality by age."""
    if not (file := _opened(source)):
        return None
    place = f'{source.label}: "{file.name}"'
    kind = "factors" if "factors" in words(file.name).split() else file.kind
    if _NOT_MORTALITY.search(kind):
        raise InputError(f"{place} is a table of {kind}, not of mortality. Name a mortality table.")
    parts = [part for part in file.parts if part.cells]
    axes = {axis.strip().lower()[:2] for part in parts for axis in part.axes}  # Some misspell Duration.
    if not parts or axes - {"ag", "du"} or any(part.scaling.strip("0.") for part in parts):
        raise InputError(
            f"{place} is not an unscaled table by age, or by age and duration. Copy the rates you want into a table "
            "of age and q."
        )
    select = [part for part in parts if part.is_select and len(parts) > 1]
    ultimate = _chosen(source, place, [part for part in parts if part not in select])
    table = MortalityTable(_ultimate_rates(place, ultimate, file.kind))
    if "too high" in table.doubt:
        raise InputError(f"{place}: {table.doubt} as mortality. Name a mortality table.")
    if select:
        says_so = _BY_ATTAINED_AGE.search(f"{file.name} {select[0].description}")
        by_attained_age = select_by == "attained_age" or (says_so and not select_by)
        table = _with_select(source, table.ultimate, select, bool(by_attained_age))
    ages = np.flatnonzero(~np.isnan(table.ultimate))
    years = f", with {table.select.shape[1]} select years" if table.select is not None else ""
    source.reading.note(f"the Society of Actuaries' table {file.name}: ages {ages.min()} to {ages.max()}{years}")
    if named_as_central(source, file.name, stated):
        select_rates = None if table.select is None else as_probabilities(table.select)
        table = MortalityTable(as_probabilities(table.ultimate), select_rates)
    names = file.name, ultimate.description, file.description
    return replace(table, sex=sex_in(*names), smoking=smoking_in(*names), age_basis=age_basis_in(" ".join(names)))


def scale_cells(source: Source) -> tuple[str, list[tuple[str, str, str | None, str]]] | None:
    """The name and cells of a scale of improvement, if the file is the Society's."""
    if not (file := _opened(source)):
        return None
    parts = [part for part in file.parts if part.cells]
    if len(parts) != 1 or not re.search("(?i)projection|scale|improvement", f"{file.kind} {file.name}"):
        raise InputError(f'{source.label}: "{file.name}" is not one scale of improvement. Name a projection scale.')
    return file.name, parts[0].cells


def _opened(source: Source) -> _File | None:
    if b"<XTbML" in source.content[:2000].replace(b"\0", b""):
        return _from_xml(source)
    sheet = next(filter(_is_export, source.sheets()), None)
    return _from_export(sheet) if sheet else None


def _is_export(sheet: Sheet) -> bool:
    return any(sheet.row(row)[0] == "Table Name:" for row in range(min(len(sheet), 5)))


def _chosen(source: Source, place: str, parts: list[_Part]) -> _Part:
    """By its number in the file, or by words that only its description has."""
    if not parts or parts[0].cells[0][2] is not None:
        raise InputError(f"{place} has select rates and no ultimate ones. Copy the rates you want into a table.")
    wanted = source.options.table
    if len(parts) == 1 and not wanted:
        return parts[0]
    source.consulted.add(("table", ""))
    found = [
        part
        for number, part in enumerate(parts, 1)
        if wanted == str(number)
        or (wanted and not wanted.isdigit() and f" {words(wanted)} " in f" {words(part.description)} ")
    ]
    if len(found) == 1:
        return found[0]
    choices = "".join(f"\n  {number}: {part.description}" for number, part in enumerate(parts, 1))
    cure = source.at.add("table: NUMBER", "table: WORDS OF ITS DESCRIPTION")
    raise InputError(f"{place} holds these tables, and the spec must name just one:{choices}\n{cure}")


def _ultimate_rates(place: str, part: _Part, kind: str) -> Vector:
    values = _numbers([part], most=np.inf if kind == "Life Table" else 1)[:, 0]
    are_survivors = np.nanmax(values) > 1
    ages = np.flatnonzero(~np.isnan(values))
    if (np.diff(ages) > 1).any():
        raise InputError(f"{place} is abridged: it does not have a rate for every age. Use a complete table.")
    if are_survivors and (len(ages) < 2 or (np.diff(values[ages]) > 0).any()):
        raise InputError(f"{place} holds neither rates nor survivors at each age. Name a table of rates.")
    return rates_from_survivors(values) if are_survivors else values


def _with_select(source: Source, ultimate: Vector, parts: list[_Part], by_attained_age: bool) -> MortalityTable:
    """The files do not say what their rows are, so the last select rates are checked against the ultimate ones."""
    select = _numbers(parts, most=1)
    years, issue_ages = select.shape[1], np.flatnonzero(~np.isnan(select).all(axis=1))
    if by_attained_age or (np.isnan(select[issue_ages[-1], 0]) and not np.isnan(select[issue_ages[-1], -1])):
        select = by_attained_age_to_issue_age(select)
        source.reading.note("its select rows are by attained age")
    later = np.append(np.full(years, np.nan), ultimate)[: OLDEST_AGE + 1]
    if _select_share(select, ultimate) < 0.4 and 0.6 < _select_share(select, later) < 1.1:
        ultimate = later
        source.reading.note(f"its ultimate row x holds the rate at age x + {years}")
    if (share := _select_share(select, ultimate)) < 0.4 or share > 1.5:
        source.reading.warnings.append(
            f"{source.label}: its last select rates are {share:.2f} times the ultimate rates at the same ages, which "
            "is not credible. Check what its rows are, and say so with select_by."
        )
    return MortalityTable(ultimate, select)


def _select_share(select: Matrix, ultimate: Vector) -> float:
    """The typical ratio of the last select rate to the ultimate rate a year older, for lives issued at 40 to 75."""
    ages = np.arange(40, 76)
    reached = ultimate.take(ages + select.shape[1], mode="clip")
    ratios = select[ages, -1] / np.where(reached > 0, reached, np.nan)
    known = ratios[~np.isnan(ratios)]
    return float(np.median(known)) if len(known) >= 5 else np.nan


def _from_xml(source: Source) -> _File:
    """From XTbML, which is parsed with document types and entities forbidden."""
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
            table.findtext(".//{*}TableDescription", "").strip(),
            table.findtext(".//{*}ScalingFactor", "0").strip(),
            [a.get("id", "") for a in table.findall(".//{*}AxisDef")],
        )
        for axis in table.findall("{*}Values/{*}Axis"):
            for cell in axis.findall(".//{*}Y"):
                age, duration = (axis.get("t", ""), cell.get("t")) if "t" in axis.attrib else (cell.get("t", ""), None)
                if text := (cell.text or "").strip():
                    part.cells.append((f"{source.label}, table {number}, age {age}", age, duration, text))
        parts.append(part)
    facts = (root.findtext(f".//{{*}}{tag}", "").strip() for tag in ("TableName", "TableDescription", "ContentType"))
    name, description, kind = facts
    return _File(name, description, kind, parts)


def _from_export(sheet: Sheet) -> _File:
    """From the CSV or workbook export: lines of facts, then a block of rates for each part."""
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
        elif label == "Table Description:" and len(parts) > 1:
            parts[-1].description = rest[0]
        else:
            facts[label] = "".join(rest[:1])
    return _File(facts["Table Name:"], facts.get("Table Description:", ""), facts.get("Content Type:", ""), parts)


def _numbers(parts: list[_Part], most: float) -> Matrix:
    """By age, and by year since the table's first duration."""
    found = {}
    for place, age, duration, text in (cell for part in parts for cell in part.cells):
        try:
            key, rate = (int(float(age)), int(float(duration or 0))), float(text.replace(",", "."))
        except (ValueError, OverflowError):
            raise InputError(f'{place}: "{age}" and "{text}" are not an age and a rate. Correct them.') from None
        if not (0 <= rate <= most and min(key) >= 0 and max(key) <= OLDEST_AGE) or key in found:
            raise InputError(f'{place}: "{text}" is not the one probability, from 0 to 1, for this age. Correct it.')
        found[key] = rate
    ages, durations = np.array(list(found)).T
    rates = np.full((OLDEST_AGE + 1, np.ptp(durations) + 1), np.nan)
    rates[ages, durations - durations.min()] = list(found.values())
    return rates
