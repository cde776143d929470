"""The liability book: named blocks, each giving expected and sampled cash flows. Outgo is positive."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from alm_cli.arrays import Paths
from alm_cli.cash_flows import CashFlows
from alm_cli.curves.curve import Curve
from alm_cli.scenarios.economy import Market
from alm_cli.scenarios.grid import Grid
from alm_cli.scenarios.rates import Draws

Sampler = Callable[[Market, Draws], Paths]
"""Gives the outgo at each point of the whole grid, for a block of paths."""


class Liability(Protocol):
    @property
    def expected(self) -> CashFlows: ...

    @property
    def is_random(self) -> bool: ...

    def sampler(self, grid: Grid, curve: Curve) -> Sampler:
        """Does once whatever all blocks of paths share."""


@dataclass(frozen=True, eq=False)
class KnownCashFlows:
    expected: CashFlows
    is_random: bool = False

    def sampler(self, grid: Grid, curve: Curve) -> Sampler:
        outgo = grid.place(self.expected, curve)[:, None]
        return lambda market, draws: outgo


@dataclass(frozen=True, eq=False)
class Book:
    blocks: Mapping[str, Liability]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Blocks that came from one table, under the name that the spec gave it."""

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows.total(block.expected for block in self.blocks.values())

    @property
    def is_random(self) -> bool:
        return any(block.is_random for block in self.blocks.values())

    def segments(self) -> dict[str, CashFlows]:
        """The expected flows of everything that has rows of its own in the results."""
        groups = {name: CashFlows.total(self.blocks[b].expected for b in names) for name, names in self.groups.items()}
        return {"total": self.expected} | groups | {name: block.expected for name, block in self.blocks.items()}

    def sampler(self, grid: Grid, curve: Curve) -> Sampler:
        first, *others = (block.sampler(grid, curve) for block in self.blocks.values())
        return lambda market, draws: sum((sample(market, draws) for sample in others), first(market, draws))
