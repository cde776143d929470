"""The keys of the liability blocks that are accounts: `gic` and `spda`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.curves.curve import coupon_periods
from alm_cli.errors import located
from alm_cli.liabilities.deposits.block import DepositBlock
from alm_cli.liabilities.deposits.contract import Deposit
from alm_cli.liabilities.keys.block import BlockInputs, BlockKeys
from alm_cli.liabilities.liability import Liability
from alm_cli.options.position import Position
from alm_cli.scenarios.market_state import MarketState
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Rate, Share, Years, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section


class Lapses(Section):
    """The annual lapse rate: base + sensitivity x (what the market pays over the account, less the threshold)."""

    base: Share = 0.0
    """The share of the account that lapses in a year, whatever the market pays."""
    sensitivity: Annotated[Number, Field(ge=0, le=1000)] = 0.0
    """The rise in the annual lapse rate for each unit by which the market's rate exceeds the credited rate, after the
    threshold and the surrender charge spread over the reference term. At 10, an excess of 1% adds 10%."""
    threshold: Annotated[Number, decimal_within(0, 0.2)] = 0.0
    """The excess of the market's annual rate that holders put up with before more of them lapse."""
    maximum: Share = 1.0
    """The highest annual lapse rate."""

    @model_validator(mode="after")
    def _base_is_within_maximum(self) -> Self:
        if self.base > self.maximum:
            raise ValueError("the base rate is above the maximum. Correct one of them.")
        return self


class Crediting(Section):
    """How the credited rate follows the market, from the first anniversary on."""

    market_share: Share = 1.0
    """The share of the way that the rate moves, from `credited_rate` to the market's rate less the spread."""
    spread: Rate = 0.0
    """The annual margin that the insurer keeps out of the market's rate."""


class DepositSpec(Section):
    """The terms that every kind of account has."""

    deposit: Annotated[Number, Field(gt=0)]
    """The balance of the account today."""
    credited_rate: Rate
    """The annual rate of interest that the account earns now."""
    term: Years
    """The years until the account is paid out. Anniversaries are counted back from then."""
    surrender_charges: tuple[Share, ...] = ()
    """The share of the account that is kept on a lapse, at each coming anniversary. After the last there is none."""
    lapses: Lapses = Field(default_factory=Lapses)
    """The rate at which holders surrender on each anniversary. If it is left out, none do."""
    market_value_adjustment: bool = False
    """Whether a lapse's payment, which is the account less any surrender charge, is multiplied by
    ((1 + credited rate) / (1 + market rate)) to the power of the years left."""
    reference_term: Annotated[Number, Field(ge=0.08, le=30)] = 5.0
    """The term, in years, of the annual zero rate that stands for the market."""

    def contract(self) -> Deposit:
        """The contract with these terms. Each kind of account adds its own."""
        return Deposit(
            times=np.append(0.0, coupon_periods(self.term, 1).times),
            credited_rate=self.credited_rate,
            surrender_charges=self.surrender_charges,
            base_lapse_rate=self.lapses.base,
            lapse_sensitivity=self.lapses.sensitivity,
            lapse_threshold=self.lapses.threshold,
            maximum_lapse_rate=self.lapses.maximum,
            has_market_value_adjustment=self.market_value_adjustment,
            reference_term=self.reference_term,
        )

    def source(self, at: KeyPath, market: MarketState) -> Liability:
        """The account as a source of payments. Only one that responds to rates needs the market's model of them."""
        contract = self.contract()
        if contract.responds_to_rates:
            with located(at):
                position = Position.of(contract, self.deposit, market)
        else:
            position = Position(contract, self.deposit, market.curve, None, market.curve)
        return DepositBlock(position, contract)

    def idle_keys(self, at: KeyPath, crediting_follows_market: bool) -> Iterator[IdleKey]:
        """The keys that are given, and that the other terms leave with no effect."""
        lapses = self.lapses
        if not (lapses.base or lapses.sensitivity):
            yield from self.idle_keys_among(at, "without lapses", "surrender_charges", "market_value_adjustment")
        if not lapses.sensitivity:
            yield from lapses.idle_keys_among(at / "lapses", "without a sensitivity", "threshold", "maximum")
        if not (crediting_follows_market or lapses.sensitivity or self.market_value_adjustment):
            yield from self.idle_keys_among(at, "when nothing responds to the market", "reference_term")


class GicSpec(DepositSpec):
    """A guaranteed investment contract: an account that earns a fixed rate until its term."""

    interest: Literal["compound", "paid"] = "compound"
    """Whether interest is kept in the account (`compound`), or paid out on each anniversary (`paid`)."""

    def contract(self) -> Deposit:
        return replace(super().contract(), pays_interest=self.interest == "paid")


class SpdaSpec(DepositSpec):
    """A single premium deferred annuity: an account whose rate may be reset on each anniversary."""

    crediting: Crediting | None = None
    """How the credited rate follows the market. If it is left out, `credited_rate` holds throughout."""
    guaranteed_rate: Rate = 0.0
    """The lowest annual rate that is ever credited."""

    @model_validator(mode="after")
    def _honours_the_guarantee(self) -> Self:
        if self.keys_set("guaranteed_rate") and self.guaranteed_rate > self.credited_rate:
            raise ValueError("credited_rate is below guaranteed_rate. Correct one of them.")
        return self

    def contract(self) -> Deposit:
        """The contract, with its crediting and its guarantee if the rate is ever reset."""
        contract = super().contract()
        if not self.crediting:
            return contract
        return replace(
            contract,
            market_share=self.crediting.market_share,
            crediting_spread=self.crediting.spread,
            guaranteed_rate=self.guaranteed_rate,
        )


class GicKeys(BlockKeys):
    """A block of guaranteed investment contracts."""

    key = "gic"
    gic: GicSpec
    """A guaranteed investment contract: an account that earns a fixed rate until its term."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"gic": {"gic": {"deposit": 1000 * size, "credited_rate": 0.025, "term": 4.5, "interest": "paid"}}}

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        return {"": self.gic.source(at, setting.market)}

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterator[IdleKey]:
        return self.gic.idle_keys(at / self.key, crediting_follows_market=False)


class SpdaKeys(BlockKeys):
    """A block of single premium deferred annuities."""

    key = "spda"
    spda: SpdaSpec
    """A single premium deferred annuity: an account whose credited rate and lapses may follow the market."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        lapses = {"base": 0.05, "sensitivity": 6, "maximum": 0.5}
        terms = {"crediting": {"market_share": 0.4}, "surrender_charges": [0.03, 0.02], "lapses": lapses}
        return {"spda": {"spda": {"deposit": 1000 * size, "credited_rate": 0.02, "term": 5} | terms}}

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        return {"": self.spda.source(at, setting.market)}

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterator[IdleKey]:
        place = at / self.key
        crediting = self.spda.crediting
        follows_market = bool(crediting and crediting.market_share)
        yield from self.spda.idle_keys(place, follows_market)
        if not follows_market:
            yield from self.spda.idle_keys_among(place, "without crediting that follows the market", "guaranteed_rate")
        if crediting and not follows_market:
            yield from crediting.idle_keys_among(place / "crediting", "without a market_share", "spread")
