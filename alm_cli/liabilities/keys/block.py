"""What the keys of every kind of block have in common."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import date
from typing import ClassVar, Literal

from pydantic import field_validator

from alm_cli.errors import InputError
from alm_cli.liabilities.indexed import Indexed
from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.inputs import Inputs
from alm_cli.options.pricing import Pricing
from alm_cli.scenarios.currencies.keys import Currency, rate_wanted
from alm_cli.scenarios.indices import ABOVE_EXPECTATION, Indices
from alm_cli.scenarios.inflation.keys import inflation_wanted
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
    indices: Indices


class BlockKeys(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    key: ClassVar[str]
    """The one that marks a block as of this kind."""
    includes_inflation: ClassVar[bool] = False
    """Whether its amounts allow for expected inflation already, so that indexation adds only the departure."""
    name: Text | None = None
    currency: Currency | None = None
    """Of its amounts, if not the spec's own."""
    indexation: Literal["inflation"] | None = None
    """Its amounts are in today's money."""

    @field_validator("name")
    @classmethod
    def _is_free(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """By the names that its table gives them; under "" if it is just one. `names` are all the spec's blocks'."""
        raise NotImplementedError

    def in_spec_money(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """Its blocks, with any currency and indexation applied."""
        market, code = setting.indices, self.currency
        indices = list(market.of(code, False))
        if code and not indices and code != market.home:
            own = "" if market.home else f" If it is the spec's own, add  currency: {code}  at the top."
            raise InputError(f"{at / 'currency'}: {code} has no rate.{own}\n{rate_wanted(at, code)}")
        if self.indexation:
            if not (prices := ABOVE_EXPECTATION if self.includes_inflation else market.inflation):
                raise InputError(f"{at / 'indexation'}: the spec gives no inflation to follow.\n{inflation_wanted(at)}")
            indices.append(prices)
        with setting.inputs.in_currency(code, at) if code and code != market.home else nullcontext():
            blocks = self.blocks(at, setting, names)
        if indices and any(block.option or block.account for block in blocks.values()):
            raise InputError(
                f"{at}: a deposit is credited and priced on the spec's own interest rates, so it can have no other "
                "currency or indexation. Remove the key, or value it in a run of its own."
            )
        return {name: Indexed(block, tuple(indices)) if indices else block for name, block in blocks.items()}

    def idle_keys(self, at: At, is_simulated: bool) -> Iterable[Idle]:
        return ()
