"""The keys of blocks that are given as `cash_flows`, as `simulated_cash_flows`, or by a `value` and a duration."""

from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import model_validator

from alm_cli.cash_flows import LONGEST_TERM, MINUTE, CashFlows
from alm_cli.errors import InputError
from alm_cli.liabilities.given.files.cash_flow_table import CashFlowTable, PaymentTiming
from alm_cli.liabilities.given.files.cash_flows import read_cash_flows
from alm_cli.liabilities.given.files.simulated import SimulatedTable, read_simulated_flows
from alm_cli.liabilities.given.uncertain import with_variation
from alm_cli.liabilities.keys.block import BlockInputs, BlockKeys
from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.times import SHARE_OF_PERIOD_ELAPSED, Timing
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Number, Years, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey


class _KeysWithVariation(BlockKeys):
    """A block whose payments are certain, unless it is given a coefficient of variation."""

    coefficient_of_variation: Annotated[Number, decimal_within(0, 3)] = 0.0
    """The standard deviation of one lognormal factor, with a mean of 1, that multiplies all the block's payments. At 0
    the payments are certain. It applies only to a block of `cash_flows` or a `value`."""

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterable[IdleKey]:
        return () if is_simulated else self.idle_keys_among(at, "", "coefficient_of_variation")


class CashFlowKeys(_KeysWithVariation):
    """A block whose expected payments are given in a table."""

    key = "cash_flows"
    cash_flows: CashFlowTable
    """A table of expected payments, with a time in years or a date, and an amount. Outgo is positive."""
    payment_timing: PaymentTiming | None = None
    """When, within each period of the table, its amount is paid. Calendar periods need it. If it is left out, periods
    that are numbered are the times of payment."""
    spread_over: Years | None = None
    """The number of years over which each amount is paid evenly. They end at the amount's time, unless
    `payment_timing` says otherwise. If it is left out, each amount is paid at once."""

    @model_validator(mode="after")
    def _has_one_timing(self) -> Self:
        timings = {self.payment_timing, self.cash_flows.payment_timing} - {None}
        if len(timings) > 1:
            raise ValueError("the block and its table give different values for payment_timing. Keep one.")
        return self

    @classmethod
    def examples(cls, size: float) -> Examples:
        flows = [{"time": time, "amount": amount * size} for time, amount in ((0.5, 300), (2.25, 400), (6, 400))]
        return {"certain": {"cash_flows": flows}, "uncertain": {"cash_flows": flows, "coefficient_of_variation": 0.1}}

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        table = self.cash_flows
        payment_timing = self.payment_timing or table.payment_timing
        timing = Timing(payment_timing, self.spread_over)
        blocks = setting.inputs.read(
            table, at / self.key, read_cash_flows, table, self.name, names, setting.valuation_date, timing
        )
        if self.spread_over:
            blocks = _spread_evenly(blocks, self.spread_over, payment_timing or "end", at / "spread_over")
        return {label: with_variation(flows, self.coefficient_of_variation) for label, flows in blocks.items()}


def _spread_evenly(
    blocks: dict[str, CashFlows], years: float, payment_timing: PaymentTiming, at: KeyPath
) -> dict[str, CashFlows]:
    """Each amount paid evenly over a period of this many years, in which its own time lies as the timing says."""
    years_before = years * SHARE_OF_PERIOD_ELAPSED[payment_timing]
    first_time = min(flows.times[0] for flows in blocks.values())
    if first_time < years_before - MINUTE:
        raise InputError(
            f"{at}: the first payment's period would start before the valuation date. "
            "Shorten it, or set payment_timing to start."
        )

    last_time = max(flows.times[-1] for flows in blocks.values())
    last_period_end = last_time + years - years_before
    if last_period_end > LONGEST_TERM + MINUTE:
        raise InputError(
            f"{at}: the last payment's period would end in {last_period_end:g} years, and no "
            f"payment may be more than {LONGEST_TERM} years away. Shorten it; it is in years."
        )
    return {label: flows.paid_evenly(years_before, years - years_before) for label, flows in blocks.items()}


class SimulatedKeys(BlockKeys):
    """A block whose payments were simulated elsewhere."""

    key = "simulated_cash_flows"
    simulated_cash_flows: SimulatedTable
    """A table of your own simulations of the payments, with a simulation, a time and an amount. Each path takes one
    simulation at random."""
    payment_timing: PaymentTiming | None = None
    """When, within each period of the table, its amount is paid. Calendar periods need it. If it is left out, periods
    that are numbered are the times of payment."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        rows = [
            {"simulation": number, "time": time, "amount": size * (450 + 12 * (number * time % 9))}
            for number in range(1, 10)
            for time in (1, 4)
        ]
        return {"simulated": {"simulated_cash_flows": rows}}

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        table = self.simulated_cash_flows
        timing = Timing(self.payment_timing)
        flows = setting.inputs.read(
            table, at / self.key, read_simulated_flows, setting.valuation_date, timing, table.simulations
        )
        return {"": flows}


class ValueKeys(_KeysWithVariation):
    """A block that is known only by its value and its duration."""

    key = "value"
    value: Number
    """The block's present value on the curve. The block is taken as one payment at its `duration`."""
    duration: Years
    """The time, in years, of the one payment that stands for a block given by its `value`."""

    @classmethod
    def long_form(cls, value: Any) -> Any:
        if "duration" not in value:
            raise ValueError("a value needs its duration. Add  duration: YEARS")
        return value

    @classmethod
    def examples(cls, size: float) -> Examples:
        return {"value": {"value": 1000 * size, "duration": 3.5}}

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> dict[str, Liability]:
        unit_payment = CashFlows.of([self.duration], [1.0])
        payment = unit_payment.scaled(self.value / setting.curve.value(unit_payment))
        return {"": with_variation(payment, self.coefficient_of_variation)}
