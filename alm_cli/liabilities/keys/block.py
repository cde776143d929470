"""What the keys of every kind of block have in common."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from datetime import date
from math import inf
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError, listing
from alm_cli.liabilities import stop_loss
from alm_cli.liabilities.adjustments import Adjustment, Indexation, QuotaShare
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.inputs import Inputs
from alm_cli.scenarios.currencies.keys import Currency, rate_wanted
from alm_cli.scenarios.indices import Index, Indices, OwnCurve
from alm_cli.scenarios.inflation.keys import inflation_wanted
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Section, Share, Text

RESERVED_SEGMENTS = ("total", "assets", "surplus")


@dataclass(frozen=True)
class BlockSetting:
    """What a block may depend on, beside its own keys."""

    market: MarketState
    basis: DiscountBasis
    day: date | None
    is_simulated: bool
    inputs: Inputs
    processes: tuple[Process, ...]
    """The processes that a block may follow."""
    indices: tuple[Index, ...] = ()
    """The indices that this block's amounts follow."""

    @property
    def curve(self) -> Curve:
        """The curve that discounts this block's amounts, in its own money."""
        currency = next((index.name for index in self.indices if index.is_currency and index.own), None)
        curve = self.basis.curve(self.market, currency)
        return OwnCurve(curve, self.indices) if self.indices else curve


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

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Treaties for a block that is worth about 1,000 times the size."""
        stop_loss = {"attachment": 700 * size, "limit": 150 * size}
        return {"quota share": {"quota_share": 0.3}, "stop loss": {"quota_share": 0.2, "stop_loss": stop_loss}}

    def net(self, blocks: Mapping[str, Block], at: At, setting: BlockSetting) -> dict[str, Block]:
        """Beside one random block, those that are certain, such as its premiums, have only the quota share."""
        covered = [name for name, block in blocks.items() if block.is_random] or list(blocks)
        if self.stop_loss and len(covered) > 1:
            raise InputError(
                f"{at / 'stop_loss'}: this entry has several blocks, {listing(covered, 4)}, and the cover could be on "
                "each or on their sum. Give each an entry and a cover of its own."
            )
        if self.stop_loss and any(block.account for block in blocks.values()):
            raise InputError(
                f"{at / 'stop_loss'}: a deposit is repaid, not lost, so only a quota_share applies. Remove it."
            )
        net = {}
        for name, block in blocks.items():
            treaties: list[Adjustment] = [QuotaShare(1 - (self.quota_share or 0))]
            if self.stop_loss and name in covered:
                followed = tuple(p for p in setting.processes if p.is_random and p.name in block.risks.follows)
                limit = self.stop_loss.limit or inf
                treaties.append(stop_loss.StopLoss(self.stop_loss.attachment, limit, setting.market.curve, followed))
            net[name] = replace(block, adjustments=(*block.adjustments, *treaties))
        return net


class BlockKeys(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    key: ClassVar[str]
    """The key that marks a block as of this kind."""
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

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Entries of this kind that are each worth about 1,000 times the size."""
        raise NotImplementedError

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """The sources by the names that its table gives them, or under "". `names` are all the spec's blocks'."""
        raise NotImplementedError

    def built(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> Mapping[str, Block]:
        """The entry's blocks, with any currency, indexation and reinsurance."""
        indices = self._indices(at, setting.market.indices)
        code = self.currency
        with setting.inputs.in_currency(code, at) if code and code != setting.market.indices.home else nullcontext():
            sources = self.blocks(at, replace(setting, indices=indices), names)
        gross = {name: Block(source, (Indexation(indices),) if indices else ()) for name, source in sources.items()}
        if indices and any(block.account for block in gross.values()):
            raise InputError(
                f"{at}: a deposit is credited and priced on the spec's own interest rates, so it can have no other "
                "currency or indexation. Remove the key, or value it in a run of its own."
            )
        return self.reinsurance.net(gross, at / "reinsurance", setting) if self.reinsurance else gross

    def _indices(self, at: At, known: Indices) -> tuple[Index, ...]:
        code = self.currency
        indices = known.of(code, False)
        if code and not indices and code != known.home:
            hint = "" if known.home else f" If it is the spec's own, add  currency: {code}  at the top."
            raise InputError(f"{at / 'currency'}: {code} has no rate.{hint}\n{rate_wanted(at, code)}")
        if not self.indexation:
            return indices
        prices = known.above_expectation if self.includes_inflation else known.inflation
        if not prices:
            raise InputError(f"{at / 'indexation'}: the spec gives no inflation to follow.\n{inflation_wanted(at)}")
        return *indices, prices

    def idle_keys(self, at: At, is_simulated: bool) -> Iterable[Idle]:
        return ()
