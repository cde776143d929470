"""The kinds of value that a spec holds: numbers as people write them, dates, text, and lists."""

import datetime
import re
from collections.abc import Callable, Hashable
from decimal import Decimal
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, ValidationError, WithJsonSchema, WrapValidator

from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.date_spellings import possible_dates
from alm_cli.formatting import percent
from alm_cli.spec.packed_table import PackedTable
from alm_cli.spec.section import Section

_WRITTEN_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(%|bp)?\s*", re.ASCII)
_POWER_OF_TEN_BY_UNIT = {"%": -2, "bp": -4, None: 0}
_Item = TypeVar("_Item", bound=Hashable)


def _read_number(value: Any) -> Any:
    """A number from 1250.5, "3%" or "25bp". The unit shifts the decimal digits, so 3% is just the same as 0.03."""
    written = _WRITTEN_NUMBER.fullmatch(value) if isinstance(value, str) else None
    if written:
        digits, unit = written.groups()
        return float(Decimal(digits).scaleb(_POWER_OF_TEN_BY_UNIT[unit]))
    if isinstance(value, bool) or not isinstance(value, int | float):
        shown = "nothing" if value is None else repr(value)
        raise ValueError(f"found {shown}, not a number. Write it like 1250.5, 1e6 or 3%, with no thousands separator.")
    return float(value) if isinstance(value, float) else value


def is_written_number(value: Any) -> bool:
    """Whether a value is a number, or text such as 3% that stands for one."""
    return isinstance(value, int | float) or bool(isinstance(value, str) and _WRITTEN_NUMBER.fullmatch(value))


def read_date(value: Any) -> datetime.date:
    """The date that a value spells. It needs a year of four digits, and must have only one meaning."""
    text = str(value).strip()
    dates = set(possible_dates(text).values()) if re.search(r"\d{4}", text) else set()
    if len(dates) != 1:
        raise ValueError(f"found {value!r}, which is not plainly one date. Write it year first, like 2025-12-31.")
    return dates.pop()


def _read_text(value: Any) -> Any:
    """A number that stands where text is wanted is a label, and is taken as it was written."""
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _carries_unit(written: Any) -> bool:
    """Whether a number is written with % or bp, so that its author cannot have meant another unit."""
    return isinstance(written, str) and written.strip().endswith(("%", "bp"))


def _cure_if_meant_in_percent(value: float) -> str:
    return f"For {value:g}% write {value / 100:g} or {value:g}%."


def _check_level(written: Any, validate: Callable[[Any], float]) -> float:
    value = validate(written)
    if 0 < value < 1:
        return value
    if _carries_unit(written):
        raise ValueError(f"found {written.strip()}, but a level lies between 0% and 100%. Write it like 99.5%.")
    cure = _cure_if_meant_in_percent(value) if 1 < value < 100 else "Write it like 0.995."
    raise ValueError(f"found {value:g}, but a level is a probability between 0 and 1. {cure}")


def decimal_within(least: float, most: float) -> WrapValidator:
    """Bounds, both included, for a figure that people also write in percent."""

    def check(written: Any, validate: Callable[[Any], float]) -> float:
        value = validate(written)
        if least <= value <= most:
            return value
        if _carries_unit(written):
            raise ValueError(f"found {written.strip()}, but this must be from {percent(least)} to {percent(most)}.")
        cure = f" {_cure_if_meant_in_percent(value)}" if least <= value / 100 <= most else ""
        raise ValueError(f"found {value:g}, but this must be a decimal from {least:g} to {most:g}.{cure}")

    return WrapValidator(check)


def or_word(word: str) -> WrapValidator:
    """A validator for a union of a value and one word. A fault is reported once, as the value's."""

    def check(value: Any, validate: Callable[[Any], Any]) -> Any:
        try:
            return validate(value)
        except ValidationError as failure:
            first = failure.errors()[0]
            complaint = first.get("ctx", {}).get("error") or f"found {first['input']!r}. {first['msg']}."
            raise ValueError(f"{complaint} Or write: {word}") from None

    return WrapValidator(check)


def or_table(is_table: Callable[[Any], bool], table: type[Section], other: Any) -> WrapValidator:
    """A validator for a union of a table and an `other` type. Only one is tried, so a fault is reported once."""

    def check(value: Any, _: Callable[[Any], Any]) -> Any:
        if isinstance(value, PackedTable) or is_table(value):
            return table.model_validate(value)
        return TypeAdapter(other).validate_python(value)

    return WrapValidator(check)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _distinct_items(items: tuple[_Item, ...]) -> tuple[_Item, ...]:
    if not items:
        raise ValueError("the list is empty. Give at least one item, or leave the key out.")
    return tuple(dict.fromkeys(items))


def _read_by(read: Callable[[Any], Any], *schemas: dict[str, Any]) -> tuple[BeforeValidator, WithJsonSchema]:
    """The annotations of a type that `read` converts from any of these JSON schemas."""
    return BeforeValidator(read), WithJsonSchema({"anyOf": list(schemas)})


_AS_NUMBER = _read_by(_read_number, {"type": "number"}, {"type": "string", "pattern": f"^{_WRITTEN_NUMBER.pattern}$"})

Number = Annotated[float, *_AS_NUMBER]
"""A number, which may be written with % or bp."""
WholeNumber = Annotated[int, *_AS_NUMBER]
"""A whole number, which may be written like 1e6."""
Date = Annotated[datetime.date, *_read_by(read_date, {"type": "string"})]
Text = Annotated[str, Field(min_length=1), *_read_by(_read_text, {"type": "string"}, {"type": "number"})]
"""Text that is not blank."""
Label = Annotated[str, *_read_by(_read_text, {"type": "string"}, {"type": "number"})]
"""A cell's text, which may be blank."""
Rate = Annotated[Number, decimal_within(-0.2, 0.9)]
"""A yearly rate, as a decimal."""
Level = Annotated[Number, WrapValidator(_check_level)]
"""A confidence level, strictly between 0 and 1."""
Years = Annotated[Number, Field(gt=0, le=LONGEST_TERM)]
MeanReversion = Annotated[Number, Field(ge=0, le=50)]
"""A speed of mean reversion, per year."""
Share = Annotated[Number, decimal_within(0, 1)]
OneOrMore = Annotated[tuple[_Item, ...], BeforeValidator(_as_list), AfterValidator(_distinct_items)]
"""One item or a list of items, with any repeats dropped."""
