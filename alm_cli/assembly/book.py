"""The `liabilities` section."""

from collections import Counter
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import PurePath

from alm_cli.assembly.claims import build_claims
from alm_cli.assembly.inputs import Inputs
from alm_cli.assembly.life import build_life_block
from alm_cli.assembly.options import Pricing, build_deposit
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError, Problems, located
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import KnownCashFlows, Liability
from alm_cli.liabilities.uncertain import ScaledCashFlows
from alm_cli.loaders.cash_flows import read_cash_flows
from alm_cli.loaders.simulated_flows import read_simulated_flows
from alm_cli.loaders.table.times import Timing
from alm_cli.scenarios.grid import MINUTE
from alm_cli.spec.document import At
from alm_cli.spec.liabilities import RESERVED_SEGMENTS, BlockSpec
from alm_cli.spec.model import Correlations, correlated_pairs


def build_book(
    specs: list[BlockSpec], at: At, pricing: Pricing, valuation_date: date | None, simulated: bool, inputs: Inputs
) -> Book:
    problems, entries = Problems(), []
    names = [spec.name or _default_name(spec, index) for index, spec in enumerate(specs)]
    for index, (name, spec) in enumerate(zip(names, specs, strict=True)):
        with problems.collect():
            if name in names[:index]:
                raise InputError(f'{at / index}: another block is also called "{name}". Give each a name of its own.')
            entries.append(
                (name, spec, _parts(spec, tuple(names), at / index, pricing, valuation_date, simulated, inputs))
            )
    problems.raise_any()
    uses = Counter([*RESERVED_SEGMENTS, *names, *(part for *_, parts in entries for part in parts)])
    blocks, groups = dict[str, Liability](), {}
    for name, spec, parts in entries:
        named = {
            name if not part else part if uses[part] == 1 else f"{name}/{part}": block for part, block in parts.items()
        }
        blocks |= named
        if spec.name and "" not in parts:
            groups[name] = tuple(named)
    if len(blocks.keys() | groups.keys()) < sum(len(parts) for *_, parts in entries) + len(groups):
        raise InputError(f"{at}: a block's name is the same as one made from a table's heading. Rename the block.")
    return Book(blocks, groups)


def _default_name(spec: BlockSpec, index: int) -> str:
    table = spec.cash_flows or spec.policies or spec.triangle or spec.simulated_cash_flows
    stem = PurePath((table and table.file) or "").stem
    return stem if stem and stem not in RESERVED_SEGMENTS else f"block_{index + 1}"


def _parts(
    spec: BlockSpec, names: tuple[str, ...], at: At, pricing: Pricing, day: date | None, simulated: bool, inputs: Inputs
) -> dict[str, Liability]:
    """The blocks in one entry of the list; under "" if it is just one."""
    if spec.policies and spec.mortality:
        return {"": build_life_block(spec, spec.policies, spec.mortality, at, day, simulated, inputs)}
    if deposit := spec.gic or spec.spda:
        return {"": build_deposit(deposit, at, pricing)}
    if spec.triangle:
        return dict(build_claims(spec.triangle, at / "triangle", day, simulated, inputs))
    if vectors := spec.simulated_cash_flows:
        read = partial(read_simulated_flows, valuation_date=day, timing=Timing(spec.payment_timing))
        return {"": inputs.read(vectors, at / "simulated_cash_flows", read, day, spec.payment_timing)}
    if table := spec.cash_flows:
        timing = spec.payment_timing or table.payment_timing
        flows = inputs.read(
            table,
            at / "cash_flows",
            lambda source: read_cash_flows(source, table, spec.name, names, day, Timing(timing, spec.spread_over)),
            spec.name,
            names,
            day,
            timing,
            spec.spread_over,
        )
        if years := spec.spread_over:
            before = years * {"start": 0, "middle": 0.5}.get(timing or "", 1)
            if min(part.times[0] for part in flows.values()) < before - MINUTE:
                raise InputError(
                    f"{at / 'spread_over'}: the first payment's period would start before the valuation date. "
                    "Shorten it, or set payment_timing to start."
                )
            flows = {name: part.spread(before, years - before) for name, part in flows.items()}
    else:
        unit = CashFlows.of([spec.duration or 0.0], [1.0])
        flows = {"": unit.scaled((spec.value or 0.0) / pricing.curve.value(unit))}
    variation = spec.coefficient_of_variation
    return {
        name: ScaledCashFlows(part, variation) if variation else KnownCashFlows(part) for name, part in flows.items()
    }


def with_correlations(book: Book, correlations: Correlations, at: At) -> Book:
    names = [name for name, block in book.blocks.items() if block.is_random]
    with located(at):
        return (
            replace(book, correlations=correlated_pairs(correlations, names, "the random blocks"))
            if correlations
            else book
        )
