"""A block of `future_business`: unexpired risk, or next year's."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Vector
from alm_cli.cash_flows import LONGEST_TERM, CashFlows
from alm_cli.errors import InputError, located
from alm_cli.liabilities.block import PREMIUM_DATE, Block
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.claims.keys.tables import ClaimsTable
from alm_cli.liabilities.claims.premiums import PremiumsDue
from alm_cli.liabilities.given.blocks import ScaledCashFlows
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.liabilities.liability import KnownCashFlows, Liability
from alm_cli.loaders.inputs import Inputs
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, Section, Share, decimal_within


class FutureBusiness(Section):
    premium: Annotated[Number, Field(gt=0)]
    """To be earned over the coming year."""
    loss_ratio: Annotated[Number, decimal_within(0, 5)]
    coefficient_of_variation: Annotated[Number, decimal_within(0, 3)]
    """Of the loss ratio."""
    pattern: list[Annotated[Number, decimal_within(-1, 1)]] | None = None
    """The share of its claims that is paid in each year."""
    pattern_of: ClaimsTable | None = None
    """Or a paid triangle, whose chain ladder gives those shares."""
    received: Share
    """The share of the premium that is among the assets already: 1 for unexpired risk, 0 for new business."""
    expense_ratio: Share = 0.0
    """Of the premium still to be received."""
    bound: Share | None = None
    """The share of the premium that is under contract. By default, the share received."""

    @model_validator(mode="after")
    def _has_a_pattern(self) -> Self:
        self.exactly_one("pattern", "pattern_of")
        if self.pattern is not None and abs(sum(self.pattern) - 1) > 0.005:
            raise ValueError(f"the pattern sums to {sum(self.pattern):.4g}, not 1. Give each year's own share.")
        if self.bound is not None and self.bound < self.received:
            raise ValueError("a premium that has been received is under contract, so bound cannot be less. Raise it.")
        return self

    def shares(self, at: At, day: date | None, inputs: Inputs) -> tuple[Vector, float]:
        """By period, and the period's length."""
        if not (table := self.pattern_of):
            return np.array(self.pattern) / np.sum(self.pattern or 1), 1.0
        triangle, *others = inputs.read(table, at / "pattern_of", read_triangles, table, day).values()
        if others:
            raise InputError(f"{at / 'pattern_of'}: the table has several lines. Choose one with where.")
        with located(at / "pattern_of"):
            shares = np.diff(ChainLadder(triangle, table.tail_factor).developed, prepend=0.0)
        # A year's business is several origins if those are shorter.
        origins, apart = max(round(1 / triangle.origin_years), 1), round(triangle.origin_years / triangle.period)
        starts = np.zeros((origins - 1) * apart + 1)
        starts[::apart] = 1 / origins
        return np.convolve(shares, starts), triangle.period


class FutureBusinessKeys(BlockKeys):
    key = "future_business"
    includes_inflation = True
    future_business: FutureBusiness

    @classmethod
    def examples(cls, size: float) -> Examples:
        terms = {
            "premium": 1400 * size,
            "loss_ratio": 0.75,
            "coefficient_of_variation": 0.12,
            "pattern": [0.5, 0.3, 0.2],
        }
        return {
            "unexpired": {"future_business": terms | {"received": 1}},
            "planned": {"future_business": terms | {"received": 0.6, "bound": 0.8, "expense_ratio": 0.2}},
        }

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        """Claims are paid in the middle of each period, and premiums and expenses in the middle of the year."""
        terms = self.future_business
        shares, period = terms.shares(at / self.key, setting.day, setting.inputs)
        times = (np.arange(len(shares), dtype=float) + 0.5) * period
        last_paid = times[shares != 0].max()
        if last_paid > LONGEST_TERM:
            place = at / self.key / ("pattern_of" if terms.pattern_of else "pattern")
            cure = "Check its periods of development." if terms.pattern_of else "Give a share for each year, not month."
            raise InputError(
                f"{place}: its last claims are paid in {last_paid:g} years, and no payment may be more than "
                f"{LONGEST_TERM} years away. {cure}"
            )
        flows = CashFlows(times, terms.premium * terms.loss_ratio * shares)
        claims = (
            ScaledCashFlows(flows, terms.coefficient_of_variation)
            if terms.coefficient_of_variation
            else KnownCashFlows(flows)
        )
        if not (due := terms.premium * (1 - terms.received)):
            return {"": claims}
        return {"claims": claims, "premiums": PremiumsDue(CashFlows.of([PREMIUM_DATE], [due]), terms.expense_ratio)}

    def built(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Block]:
        """The premium that has been received is the first to be bound, so less of the rest is than of the claims."""
        terms = self.future_business
        bound = terms.received if terms.bound is None else terms.bound
        if bound < 1 and self.reinsurance and self.reinsurance.stop_loss:
            setting.inputs.warnings.append(
                f"{at / 'reinsurance' / 'stop_loss'}: its premium is taken as paid already, but this business is not "
                "all written, so the cover may be counted free. Add what it will cost as a block of cash_flows."
            )
        blocks = {}
        for name, block in super().built(at, setting, names).items():
            if name == "premiums":
                blocks[name] = replace(block, bound=(bound - terms.received) / (1 - terms.received), is_unearned=True)
            else:
                blocks[name] = replace(block, bound=bound, is_unearned=True, premium=terms.premium)
        return blocks

    def idle_keys(self, at: At, is_simulated: bool) -> Iterator[Idle]:
        if self.future_business.received == 1:
            why = "when the whole premium has been received. Give expenses still to be paid as a block of cash_flows"
            yield from self.future_business.idle(at / self.key, why, "expense_ratio")
