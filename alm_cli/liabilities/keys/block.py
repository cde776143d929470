"""What the keys of every kind of block have in common."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import date
from math import inf
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.errors import InputError, listing
from alm_cli.liabilities.indexed import Indexed, OwnCurve
from alm_cli.liabilities.liability import Liability
from alm_cli.liabilities.reinsured import Layer, Reinsured
from alm_cli.loaders.inputs import Inputs
from alm_cli.options.pricing import Pricing
from alm_cli.scenarios.currencies.keys import Currency, rate_wanted
from alm_cli.scenarios.indices import ABOVE_EXPECTATION, Indices
from alm_cli.scenarios.inflation.keys import inflation_wanted
from alm_cli.scenarios.risk import Process
from alm_cli.spec.document import At
from alm_cli.spec.fields import Idle, Number, Section, Share, Text

RESERVED_SEGMENTS = ("total", "assets", "surplus")


@dataclass(frozen=True)
class BlockSetting:
    """What a block may depend on, beside its own keys."""

    pricing: Pricing
    day: date | None
    is_simulated: bool
    inputs: Inputs
    indices: Indices
    processes: tuple[Process, ...]
    """Those that a block may follow."""


class StopLoss(Section):
    """On the block's cumulative future payments, after any quota share, in the spec's currency."""

    attachment: Annotated[Number, Field(ge=0)]
    limit: Annotated[Number, Field(gt=0)] | None = None
    """The most that is recovered. By default there is none."""


class Reinsurance(Section):
    quota_share: Share | None = None
    """The share that is ceded."""
    stop_loss: StopLoss | None = None

    @model_validator(mode="after")
    def _cedes_something(self) -> Self:
        if not self.given("quota_share", "stop_loss"):
            raise ValueError("it is empty. Add  quota_share: SHARE  or  stop_loss: {attachment: ..., limit: ...}")
        return self

    def net(self, blocks: Mapping[str, Liability], at: At, setting: BlockSetting) -> dict[str, Liability]:
        """Beside one random block, those that are certain, such as its premiums, have only the quota share."""
        covered = [name for name, block in blocks.items() if block.is_random] or list(blocks)
        layer = Layer(self.stop_loss.attachment, self.stop_loss.limit or inf) if self.stop_loss else None
        if layer and len(covered) > 1:
            raise InputError(
                f"{at / 'stop_loss'}: this entry has several blocks, {listing(covered, 4)}, and the cover could be on "
                "each or on their sum. Give each an entry and a cover of its own."
            )
        if layer and any(block.account for block in blocks.values()):
            raise InputError(
                f"{at / 'stop_loss'}: a deposit is repaid, not lost, so only a quota_share applies. Remove it."
            )
        net: dict[str, Liability] = {}
        for name, block in blocks.items():
            followed = tuple(p for p in setting.processes if p.is_random and p.name in block.follows)
            own = layer if name in covered else None
            net[name] = Reinsured(block, 1 - (self.quota_share or 0), own, setting.pricing.curve, followed)
        return net


class BlockKeys(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    key: ClassVar[str]
    """The one that marks a block as of this kind."""
    is_future: ClassVar[bool] = False
    includes_inflation: ClassVar[bool] = False
    """Whether its amounts allow for expected inflation already, so that indexation adds only the departure."""
    name: Text | None = None
    currency: Currency | None = None
    """Of its amounts, if not the spec's own."""
    indexation: Literal["inflation"] | None = None
    """Its amounts are in today's money."""
    reinsurance: Reinsurance | None = None

    @field_validator("name")
    @classmethod
    def _is_free(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """By the names that its table gives them; under "" if it is just one. `names` are all the spec's blocks'."""
        raise NotImplementedError

    def built(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """Its blocks, with any currency, indexation and reinsurance applied."""
        market, code = setting.indices, self.currency
        indices = list(market.of(code, False))
        if code and not indices and code != market.home:
            hint = "" if market.home else f" If it is the spec's own, add  currency: {code}  at the top."
            raise InputError(f"{at / 'currency'}: {code} has no rate.{hint}\n{rate_wanted(at, code)}")
        if self.indexation:
            if not (prices := ABOVE_EXPECTATION if self.includes_inflation else market.inflation):
                raise InputError(f"{at / 'indexation'}: the spec gives no inflation to follow.\n{inflation_wanted(at)}")
            indices.append(prices)
        with setting.inputs.in_currency(code, at) if code and code != market.home else nullcontext():
            own = replace(setting.pricing, curve=OwnCurve(setting.pricing.curve, tuple(indices)))
            blocks = self.blocks(at, replace(setting, pricing=own) if indices else setting, names)
        if indices and any(block.option or block.account for block in blocks.values()):
            raise InputError(
                f"{at}: a deposit is credited and priced on the spec's own interest rates, so it can have no other "
                "currency or indexation. Remove the key, or value it in a run of its own."
            )
        gross = {name: Indexed(block, tuple(indices)) if indices else block for name, block in blocks.items()}
        return self.reinsurance.net(gross, at / "reinsurance", setting) if self.reinsurance else gross

    def idle_keys(self, at: At, is_simulated: bool) -> Iterable[Idle]:
        return ()
