"""The `liabilities` section."""

from typing import Literal, Self

from pydantic import field_validator, model_validator

from alm_cli.spec.fields import OneOrMore, Section, Text
from alm_cli.spec.tables import Table

RESERVED_SEGMENTS = ("total", "assets", "surplus")
PaymentTiming = Literal["start", "middle", "end"]


class CashFlowTable(Table):
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""
    blocks: OneOrMore[Text] | None = None
    """The headings of the columns to take, each as a block."""
    blanks: Literal["zero"] | None = None
    """Read a blank or a dash among the amounts as nothing paid."""


class BlockSpec(Section):
    """A named block of liabilities. Outgo is positive."""

    name: Text | None = None
    cash_flows: CashFlowTable
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""

    @field_validator("name")
    @classmethod
    def _is_free(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    @model_validator(mode="after")
    def _has_one_timing(self) -> Self:
        if len({self.payment_timing, self.cash_flows.payment_timing} - {None}) > 1:
            raise ValueError("the block and its table give different values for payment_timing. Keep one.")
        return self
