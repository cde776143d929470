"""The base of every section of a spec."""

from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict, model_validator

from alm_cli.spec.nodes import KeyPath


class IdleKey(NamedTuple):
    """A key that can have no effect on a run, given the others."""

    at: KeyPath
    why: str
    """The reason, if the key suggests that something is modelled when it is not. Empty if it is merely not needed."""


class Section(BaseModel):
    """A group of keys in a spec. Any key that the section does not list is refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
    short_forms: ClassVar[tuple[str, ...]] = ()
    """The JSON types that `long_form` accepts in place of the mapping, beside a table's. The schema lists them."""

    @model_validator(mode="before")
    @classmethod
    def _from_short_form(cls, value: Any) -> Any:
        return cls.long_form({} if value is None else value)

    @classmethod
    def long_form(cls, value: Any) -> Any:
        """The mapping that a shorter way of writing this section stands for."""
        return value

    def keys_set(self, *keys: str) -> list[str]:
        """The keys, among these, that the spec itself sets."""
        return [key for key in keys if key in self.model_fields_set and getattr(self, key) is not None]

    def idle_keys_among(self, at: KeyPath, why: str, *keys: str) -> Iterator[IdleKey]:
        """Reports each of these keys that the spec sets as having no effect. One set to its default is harmless."""
        for key in self.keys_set(*keys):
            default = type(self).model_fields[key].get_default(call_default_factory=True)
            is_default = getattr(self, key) == default
            yield IdleKey(at / key, "" if is_default else why)

    def require_exactly_one(self, *keys: str) -> None:
        """Refuses the section unless it sets just one of these keys."""
        keys_set = self.keys_set(*keys)
        if len(keys_set) != 1:
            fault = f"has both {keys_set[0]} and {keys_set[1]}" if keys_set else "is incomplete"
            raise ValueError(f"{fault}. Give exactly one of: {', '.join(keys)}.")
