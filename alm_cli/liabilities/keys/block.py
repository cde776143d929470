"""What the keys of every kind of block have in common."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import ClassVar

from pydantic import field_validator

from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.inputs import Inputs
from alm_cli.options.pricing import Pricing
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Section, Text

RESERVED_SEGMENTS = ("total", "assets", "surplus")


@dataclass(frozen=True)
class BlockSetting:
    """What a block may depend on, beside its own keys."""

    pricing: Pricing
    day: date | None
    is_simulated: bool
    inputs: Inputs


class BlockKeys(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    key: ClassVar[str]
    """The one that marks a block as of this kind."""
    name: Text | None = None

    @field_validator("name")
    @classmethod
    def _is_free(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """By the names that its table gives them; under "" if it is just one. `names` are all the spec's blocks'."""
        raise NotImplementedError

    def idle_keys(self, at: At, is_simulated: bool) -> Iterable[Idle]:
        return ()
