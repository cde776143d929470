"""Blocks given as `cash_flows`, as `simulated_cash_flows`, or by a `value` and a duration."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from alm_cli.cash_flows import LONGEST_TERM, MINUTE, CashFlows
from alm_cli.errors import InputError
from alm_cli.liabilities.given.blocks import ScaledCashFlows
from alm_cli.liabilities.given.files.cash_flows import read_cash_flows
from alm_cli.liabilities.given.files.simulated import read_simulated_flows
from alm_cli.liabilities.keys.block import BlockKeys, BlockSetting
from alm_cli.liabilities.liability import KnownCashFlows, Liability
from alm_cli.loaders.times import Timing
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, Number, OneOrMore, Text, Whole, Years, decimal_within, or_word
from alm_cli.spec.tables import Table

PaymentTiming = Literal["start", "middle", "end"]


class CashFlowTable(Table):
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""
    blocks: OneOrMore[Text] | None = None
    """The headings of the columns to take, each as a block."""
    blanks: Literal["zero"] | None = None
    """Read a blank among the amounts as nothing paid."""


class SimulatedTable(Table):
    simulations: Annotated[Annotated[Whole, Field(ge=2)] | Literal["listed"], or_word("listed")] | None = None
    """How many were run, so that any with no row pays nothing; or `listed`, if the table has them all."""


class _Scalable(BlockKeys):
    coefficient_of_variation: Annotated[Number, decimal_within(0, 3)] = 0.0
    """Of one lognormal factor that multiplies all the block's payments."""

    def _block(self, flows: CashFlows) -> Liability:
        variation = self.coefficient_of_variation
        return ScaledCashFlows(flows, variation) if variation else KnownCashFlows(flows)

    def idle_keys(self, at: At, is_simulated: bool) -> Iterable[Idle]:
        return () if is_simulated else self.idle(at, "", "coefficient_of_variation")


class CashFlowKeys(_Scalable):
    key = "cash_flows"
    cash_flows: CashFlowTable
    payment_timing: PaymentTiming | None = None
    """When, within each period, its amount is paid."""
    spread_over: Years | None = None
    """Pay each amount evenly over this many years, which end at its time unless payment_timing says otherwise."""

    @model_validator(mode="after")
    def _has_one_timing(self) -> Self:
        if len({self.payment_timing, self.cash_flows.payment_timing} - {None}) > 1:
            raise ValueError("the block and its table give different values for payment_timing. Keep one.")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        flows = [{"time": time, "amount": amount * size} for time, amount in ((0.5, 300), (2.25, 400), (6, 400))]
        return {"certain": {"cash_flows": flows}, "uncertain": {"cash_flows": flows, "coefficient_of_variation": 0.1}}

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        table, timing = self.cash_flows, Timing(self.payment_timing or self.cash_flows.payment_timing, self.spread_over)
        flows = setting.inputs.read(table, at / self.key, read_cash_flows, table, self.name, names, setting.day, timing)
        if years := self.spread_over:
            before = years * {"start": 0, "middle": 0.5}.get(timing.within_period or "", 1)
            if min(part.times[0] for part in flows.values()) < before - MINUTE:
                raise InputError(
                    f"{at / 'spread_over'}: the first payment's period would start before the valuation date. "
                    "Shorten it, or set payment_timing to start."
                )
            period_end = max(part.times[-1] for part in flows.values()) + years - before
            if period_end > LONGEST_TERM + MINUTE:
                raise InputError(
                    f"{at / 'spread_over'}: the last payment's period would end in {period_end:g} years, and no "
                    f"payment may be more than {LONGEST_TERM} years away. Shorten it; it is in years."
                )
            flows = {name: part.spread(before, years - before) for name, part in flows.items()}
        return {name: self._block(part) for name, part in flows.items()}


class SimulatedKeys(BlockKeys):
    key = "simulated_cash_flows"
    simulated_cash_flows: SimulatedTable
    """Vectors of your own: simulation, time and amount."""
    payment_timing: PaymentTiming | None = None

    @classmethod
    def examples(cls, size: float) -> Examples:
        rows = [
            {"simulation": number, "time": time, "amount": size * (450 + 12 * (number * time % 9))}
            for number in range(1, 10)
            for time in (1, 4)
        ]
        return {"simulated": {"simulated_cash_flows": rows}}

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        table, timing = self.simulated_cash_flows, Timing(self.payment_timing)
        flows = setting.inputs.read(table, at / self.key, read_simulated_flows, setting.day, timing, table.simulations)
        return {"": flows}


class ValueKeys(_Scalable):
    key = "value"
    value: Number
    """With `duration`: one payment at that time, worth this on the curve."""
    duration: Years

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if "duration" not in value:
            raise ValueError("a value needs its duration. Add  duration: YEARS")
        return value

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"value": {"value": 1000 * size, "duration": 3.5}}

    def blocks(self, at: At, setting: BlockSetting, names: tuple[str, ...]) -> dict[str, Liability]:
        unit = CashFlows.of([self.duration], [1.0])
        return {"": self._block(unit.scaled(self.value / setting.curve.value(unit)))}
