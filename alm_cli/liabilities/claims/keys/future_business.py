"""The keys of a block of `future_business`: unexpired risk, or next year's new business."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import Field, model_validator

from alm_cli.arrays import Vector
from alm_cli.cash_flows import LONGEST_TERM, CashFlows
from alm_cli.errors import InputError, located
from alm_cli.liabilities.block import PREMIUM_DATE, Block
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.files.claims_table import ClaimsTable
from alm_cli.liabilities.claims.files.triangles import read_triangles
from alm_cli.liabilities.claims.premiums import PremiumsDue
from alm_cli.liabilities.given.uncertain import with_variation
from alm_cli.liabilities.keys.block import BlockInputs, BlockKeys
from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.inputs import InputReader
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Share, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

_ROUNDING_OF_A_PATTERN = 0.005


class _PaymentPattern(NamedTuple):
    """When a year's claims are paid."""

    shares: Vector
    """The share of the claims that is paid in each period, from today."""
    period: float
    """The length of a period, in years."""


class FutureBusiness(Section):
    """A year's premium with lognormal claims, all of whose uncertainty is known within the year."""

    premium: Annotated[Number, Field(gt=0)]
    """The premium that is to be earned over the coming year."""
    loss_ratio: Annotated[Number, decimal_within(0, 5)]
    """The expected claims, undiscounted, as a share of the premium."""
    coefficient_of_variation: Annotated[Number, decimal_within(0, 3)]
    """The standard deviation of the loss ratio, as a share of its mean. At 0 the claims are certain."""
    pattern: list[Annotated[Number, decimal_within(-1, 1)]] | None = None
    """The share of the claims that is paid in each year, which must sum to 1. Give either this or `pattern_of`."""
    pattern_of: ClaimsTable | None = None
    """A triangle of paid claims whose chain ladder gives the pattern of payment, in place of `pattern`."""
    received: Share
    """The share of the premium that is among the assets already: 1 for unexpired risk, 0 for new business. The rest
    comes in at mid-year."""
    expense_ratio: Share = 0.0
    """The expenses, as a share of the premium that is still to be received."""
    bound: Share | None = None
    """The share of the premium that is under contract. It is at least the share received, and is that if left out."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        self.require_exactly_one("pattern", "pattern_of")
        if self.pattern is not None and abs(sum(self.pattern) - 1) > _ROUNDING_OF_A_PATTERN:
            raise ValueError(f"the pattern sums to {sum(self.pattern):.4g}, not 1. Give each year's own share.")
        if self.bound is not None and self.bound < self.received:
            raise ValueError("a premium that has been received is under contract, so bound cannot be less. Raise it.")
        return self

    def expected_claims(self, at: KeyPath, valuation_date: date | None, inputs: InputReader) -> CashFlows:
        """The premium times the loss ratio, spread by the pattern. Each period's claims are paid in its middle."""
        shares, period = self._payment_pattern(at, valuation_date, inputs)
        times = (np.arange(len(shares), dtype=float) + 0.5) * period
        last_time = times[shares != 0].max()
        if last_time > LONGEST_TERM:
            key = "pattern_of" if self.pattern_of else "pattern"
            cure = "Check its periods of development." if self.pattern_of else "Give a share for each year, not month."
            raise InputError(
                f"{at / key}: its last claims are paid in {last_time:g} years, and no payment may be more than "
                f"{LONGEST_TERM} years away. {cure}"
            )
        return CashFlows(times, self.premium * self.loss_ratio * shares)

    def _payment_pattern(self, at: KeyPath, valuation_date: date | None, inputs: InputReader) -> _PaymentPattern:
        """The spec's own pattern, rescaled to sum to exactly 1, or that of its triangle."""
        table = self.pattern_of
        if not table:
            shares = np.array(self.pattern)
            return _PaymentPattern(shares / shares.sum(), period=1.0)

        place = at / "pattern_of"
        triangle, *other_lines = inputs.read(table, place, read_triangles, table, valuation_date).values()
        if other_lines:
            raise InputError(f"{place}: the table has several lines. Choose one with where.")
        with located(place):
            development_pattern = ChainLadder(triangle, table.tail_factor).development_pattern
        shares_of_one_origin = np.diff(development_pattern, prepend=0.0)

        # A year's business is several equal origins if those are shorter, each starting as the last ends.
        origins_per_year = max(round(1 / triangle.origin_years), 1)
        periods_per_origin = round(triangle.origin_years / triangle.period_years)
        shares_starting = np.zeros((origins_per_year - 1) * periods_per_origin + 1)
        shares_starting[::periods_per_origin] = 1 / origins_per_year
        return _PaymentPattern(np.convolve(shares_of_one_origin, shares_starting), triangle.period_years)


class FutureBusinessKeys(BlockKeys):
    """A block of business that is to be earned over the coming year."""

    key = "future_business"
    includes_inflation = True
    future_business: FutureBusiness
    """The premium and claims of unexpired risk, or of next year's new business."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        """An entry of unexpired risk, and one of business that is partly still to be written."""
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

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        """The claims, and any premium still to be received. That and its expenses fall in the middle of the year."""
        terms = self.future_business
        expected_claims = terms.expected_claims(at / self.key, setting.valuation_date, setting.inputs)
        claims = with_variation(expected_claims, terms.coefficient_of_variation)

        premium_due = terms.premium * (1 - terms.received)
        if not premium_due:
            return {"": claims}
        premiums = PremiumsDue(CashFlows.of([PREMIUM_DATE], [premium_due]), terms.expense_ratio)
        return {"claims": claims, "premiums": premiums}

    def build_blocks(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Block]:
        """The entry's blocks, marked as unearned, each with the share of it that is under contract.

        The premium that has been received is the first to be bound, so less of the rest is bound than of the claims.
        """
        terms = self.future_business
        bound_share = terms.received if terms.bound is None else terms.bound
        if bound_share < 1 and self.reinsurance and self.reinsurance.stop_loss:
            setting.inputs.warnings.append(
                f"{at / 'reinsurance' / 'stop_loss'}: its premium is taken as paid already, but this business is not "
                "all written, so the cover may be counted free. Add what it will cost as a block of cash_flows."
            )

        blocks = {}
        for name, block in super().build_blocks(at, setting, names).items():
            if name == "premiums":
                bound_share_of_premium_due = (bound_share - terms.received) / (1 - terms.received)
                blocks[name] = replace(block, bound_share=bound_share_of_premium_due, is_unearned=True)
            else:
                blocks[name] = replace(block, bound_share=bound_share, is_unearned=True, premium=terms.premium)
        return blocks

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterator[IdleKey]:
        if self.future_business.received == 1:
            why = "when the whole premium has been received. Give expenses still to be paid as a block of cash_flows"
            yield from self.future_business.idle_keys_among(at / self.key, why, "expense_ratio")
