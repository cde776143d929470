"""Liability blocks that are accounts: `gic` and `spda`."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.curves.curve import coupon_periods
from alm_cli.errors import located
from alm_cli.liabilities.deposits.block import DepositBlock
from alm_cli.liabilities.deposits.contract import Deposit
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.liabilities.liability import Liability
from alm_cli.options.position import Position
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Rate, Section, Share, Years, decimal_within


class Lapses(Section):
    """The annual rate is base + sensitivity x (what the market pays over the account, less the threshold)."""

    base: Share = 0.0
    sensitivity: Annotated[Number, Field(ge=0, le=1000)] = 0.0
    threshold: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    maximum: Share = 1.0

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.base > self.maximum:
            raise ValueError("the base rate is above the maximum. Correct one of them.")
        return self


class Crediting(Section):
    """From the first anniversary, the rate moves by this share of the way from credited_rate to market less spread."""

    market_share: Share = 1.0
    spread: Rate = 0.0


class DepositSpec(Section):
    deposit: Annotated[Number, Field(gt=0)]
    """The account today."""
    credited_rate: Rate
    """Annual."""
    term: Years
    """Until the account is paid out. Anniversaries are counted back from then."""
    surrender_charges: tuple[Share, ...] = ()
    """At each coming anniversary; then none."""
    lapses: Lapses = Field(default_factory=Lapses)
    market_value_adjustment: bool = False
    reference_term: Annotated[Number, Field(ge=0.08, le=30)] = 5.0
    """Of the zero rate that stands for the market."""

    def block(self, at: At, market: MarketState, **crediting: Any) -> Liability:
        """`crediting` gives the terms of the contract on which the kinds of account differ."""
        contract = Deposit(
            times=np.append(0.0, coupon_periods(self.term, 1).times),
            credited_rate=self.credited_rate,
            surrender_charges=self.surrender_charges,
            base_lapse=self.lapses.base,
            lapse_sensitivity=self.lapses.sensitivity,
            lapse_threshold=self.lapses.threshold,
            most_lapse=self.lapses.maximum,
            market_value_adjustment=self.market_value_adjustment,
            reference_term=self.reference_term,
            **crediting,
        )
        position = Position(contract, self.deposit, market.curve, None, market.curve)
        if contract.responds:
            with located(at):
                position = Position.of(contract, self.deposit, market)
        return DepositBlock(position, contract)

    def idle_keys(self, at: At, follows_market: bool) -> Iterator[Idle]:
        lapses = self.lapses
        if not (lapses.base or lapses.sensitivity):
            yield from self.idle(at, "without lapses", "surrender_charges", "market_value_adjustment")
        if not lapses.sensitivity:
            yield from lapses.idle(at / "lapses", "without a sensitivity", "threshold", "maximum")
        if not (follows_market or lapses.sensitivity or self.market_value_adjustment):
            yield from self.idle(at, "when nothing responds to the market", "reference_term")


class GicSpec(DepositSpec):
    interest: Literal["compound", "paid"] = "compound"
    """Kept in the account, or paid on each anniversary."""


class SpdaSpec(DepositSpec):
    crediting: Crediting | None = None
    """Left out, credited_rate holds throughout."""
    guaranteed_rate: Rate = 0.0

    @model_validator(mode="after")
    def _honours_the_guarantee(self) -> Self:
        if self.given("guaranteed_rate") and self.guaranteed_rate > self.credited_rate:
            raise ValueError("credited_rate is below guaranteed_rate. Correct one of them.")
        return self


class GicKeys(BlockKeys):
    key = "gic"
    gic: GicSpec

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"gic": {"gic": {"deposit": 1000 * size, "credited_rate": 0.025, "term": 4.5, "interest": "paid"}}}

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        return {"": self.gic.block(at, setting.market, pays_interest=self.gic.interest == "paid")}

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        return self.gic.idle_keys(at / self.key, follows_market=False)


class SpdaKeys(BlockKeys):
    key = "spda"
    spda: SpdaSpec

    @classmethod
    def examples(cls, size: float) -> Examples:
        lapses = {"base": 0.05, "sensitivity": 6, "maximum": 0.5}
        terms = {"crediting": {"market_share": 0.4}, "surrender_charges": [0.03, 0.02], "lapses": lapses}
        return {"spda": {"spda": {"deposit": 1000 * size, "credited_rate": 0.02, "term": 5} | terms}}

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        terms = {}
        if crediting := self.spda.crediting:
            terms = {"market_share": crediting.market_share, "crediting_spread": crediting.spread}
            terms["guaranteed_rate"] = self.spda.guaranteed_rate
        return {"": self.spda.block(at, setting.market, **terms)}

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        crediting, place = self.spda.crediting, at / self.key
        follows_market = bool(crediting and crediting.market_share)
        yield from self.spda.idle_keys(place, follows_market)
        if not follows_market:
            yield from self.spda.idle(place, "without crediting that follows the market", "guaranteed_rate")
        if crediting and not follows_market:
            yield from crediting.idle(place / "crediting", "without a market_share", "spread")
