"""The kinds of value that a spec holds."""

import datetime
import re
from collections.abc import Callable, Hashable, Iterator
from decimal import Decimal
from typing import Annotated, Any, ClassVar, NamedTuple, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    WithJsonSchema,
    WrapValidator,
    model_validator,
)

from alm_cli.cash_flows import LONGEST_TERM
from alm_cli.date_spellings import meanings
from alm_cli.formatting import percent
from alm_cli.spec.document import At
from alm_cli.spec.packed_table import PackedTable

_WRITTEN_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?)\s*(%|bp)?\s*", re.ASCII)
_Item = TypeVar("_Item", bound=Hashable)


class Idle(NamedTuple):
    """A key that can have no effect on a run, given the others."""

    at: At
    why: str
    """Given if the key suggests that something is modelled when it is not. Empty if it is merely not needed."""


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
    short_forms: ClassVar[tuple[str, ...]] = ()
    """For the schema: the JSON types that `long_form` accepts in its place, beside a table's."""

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, value: Any) -> Any:
        return cls.long_form({} if value is None else value)

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """The mapping that a shorter way of writing this section stands for."""
        return value

    def given(self, *keys: str) -> list[str]:
        """Which of these keys the spec itself sets."""
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]

    def idle(self, at: At, why: str, *keys: str) -> Iterator[Idle]:
        """Those of the keys that the spec sets. One that only spells out its default is harmless."""
        for key in self.given(*keys):
            default = type(self).model_fields[key].get_default(call_default_factory=True)
            yield Idle(at / key, "" if getattr(self, key) == default else why)

    def exactly_one(self, *keys: str) -> None:
        if len(given := self.given(*keys)) != 1:
            found = f"has both {given[0]} and {given[1]}" if given else "is incomplete"
            raise ValueError(f"{found}. Give exactly one of: {', '.join(keys)}.")


def _number(value: Any) -> Any:
    if isinstance(value, str) and (match := _WRITTEN_NUMBER.fullmatch(value)):
        return float(Decimal(match[1]).scaleb({"%": -2, "bp": -4, None: 0}[match[2]]))
    if isinstance(value, bool) or not isinstance(value, int | float):
        found = "nothing" if value is None else repr(value)
        raise ValueError(f"found {found}, not a number. Write it like 1250.5, 1e6 or 3%, with no thousands separator.")
    return float(value) if isinstance(value, float) else value


def is_written_number(value: Any) -> bool:
    return isinstance(value, int | float) or bool(isinstance(value, str) and _WRITTEN_NUMBER.fullmatch(value))


def read_date(value: Any) -> datetime.date:
    readings = set(meanings(str(value).strip()).values()) if re.search(r"\d{4}", str(value)) else set()
    if len(readings) != 1:
        raise ValueError(f"found {value!r}, which is not plainly one date. Write it year first, like 2025-12-31.")
    return readings.pop()


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _carries_unit(written: Any) -> bool:
    """Whether a number is written with % or bp, so that its author cannot have meant another unit."""
    return isinstance(written, str) and written.strip().endswith(("%", "bp"))


def _if_meant_in_percent(value: float) -> str:
    return f"For {value:g}% write {value / 100:g} or {value:g}%."


def _level(written: Any, validate: Callable[[Any], float]) -> float:
    value = validate(written)
    if 0 < value < 1:
        return value
    if _carries_unit(written):
        raise ValueError(f"found {written.strip()}, but a level lies between 0% and 100%. Write it like 99.5%.")
    cure = _if_meant_in_percent(value) if 1 < value < 100 else "Write it like 0.995."
    raise ValueError(f"found {value:g}, but a level is a probability between 0 and 1. {cure}")


def decimal_within(least: float, most: float) -> WrapValidator:
    """Bounds for a figure that people also write in percent."""

    def check(written: Any, validate: Callable[[Any], float]) -> float:
        value = validate(written)
        if least <= value <= most:
            return value
        if _carries_unit(written):
            raise ValueError(f"found {written.strip()}, but this must be from {percent(least)} to {percent(most)}.")
        cure = f" {_if_meant_in_percent(value)}" if least <= value / 100 <= most else ""
        raise ValueError(f"found {value:g}, but this must be a decimal from {least:g} to {most:g}.{cure}")

    return WrapValidator(check)


def or_word(word: str) -> WrapValidator:
    """For a union of a value and one word: a fault is reported once, as the value's."""

    def check(value: Any, validate: Callable[[Any], Any]) -> Any:
        try:
            return validate(value)
        except ValidationError as failure:
            first = failure.errors()[0]
            complaint = first.get("ctx", {}).get("error") or f"found {first['input']!r}. {first['msg']}."
            raise ValueError(f"{complaint} Or write: {word}") from None

    return WrapValidator(check)


def or_table(is_table: Callable[[Any], bool], table: type[Section], other: Any) -> WrapValidator:
    """For a union of a table and something else. Only the one that is meant is tried, so a fault is reported once."""

    def check(value: Any, _: Callable[[Any], Any]) -> Any:
        if isinstance(value, PackedTable) or is_table(value):
            return table.model_validate(value)
        return TypeAdapter(other).validate_python(value)

    return WrapValidator(check)


def _distinct(items: tuple[_Item, ...]) -> tuple[_Item, ...]:
    if not items:
        raise ValueError("the list is empty. Give at least one item, or leave the key out.")
    return tuple(dict.fromkeys(items))


def _written(read: Callable[[Any], Any], *schemas: dict[str, Any]) -> tuple[BeforeValidator, WithJsonSchema]:
    return BeforeValidator(read), WithJsonSchema({"anyOf": list(schemas)})


_NUMBER = _written(_number, {"type": "number"}, {"type": "string", "pattern": f"^{_WRITTEN_NUMBER.pattern}$"})
Number = Annotated[float, *_NUMBER]
Whole = Annotated[int, *_NUMBER]
Date = Annotated[datetime.date, *_written(read_date, {"type": "string"})]
Text = Annotated[str, Field(min_length=1), *_written(_text, {"type": "string"}, {"type": "number"})]
Label = Annotated[str, *_written(_text, {"type": "string"}, {"type": "number"})]
"""A cell's text, which may be blank."""
Rate = Annotated[Number, decimal_within(-0.2, 0.9)]
Level = Annotated[Number, WrapValidator(_level)]
Years = Annotated[Number, Field(gt=0, le=LONGEST_TERM)]
MeanReversion = Annotated[Number, Field(ge=0, le=50)]
Share = Annotated[Number, decimal_within(0, 1)]
OneOrMore = Annotated[
    tuple[_Item, ...],
    BeforeValidator(lambda value: value if isinstance(value, list | tuple) else [value]),
    AfterValidator(_distinct),
]
