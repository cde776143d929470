"""The liability book: named blocks, whose luck is independent unless they share a source of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from alm_cli.arrays import Indices
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.liability import Cumulants, Liability, Sampler, Setting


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

    def sampler(self, setting: Setting) -> Sampler:
        first, *others = (block.sampler(setting, f"liability {name}") for name, block in self.blocks.items())
        return lambda market, draws: sum((sample(market, draws) for sample in others), first(market, draws))

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        for block in self.blocks.values():
            yield from block.cumulants(setting, points)
