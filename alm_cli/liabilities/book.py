"""The liability book: named blocks, whose luck is independent unless the spec correlates them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.deposits import DepositBlock
from alm_cli.liabilities.liability import Cumulants, KnownCashFlows, Liability, Outgo, Sampler, Setting
from alm_cli.liabilities.uncertain import ScaledCashFlows
from alm_cli.options.position import Position
from alm_cli.scenarios.economy import Market, correlation_matrix, triangular_root
from alm_cli.scenarios.rates import Draws


@dataclass(frozen=True, eq=False)
class Book:
    blocks: Mapping[str, Liability]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Blocks that came from one table, under the name that the spec gave it."""
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows.total(block.expected for block in self.blocks.values())

    @property
    def is_random(self) -> bool:
        return any(block.is_random for block in self.blocks.values())

    @cached_property
    def options(self) -> dict[str, Position]:
        """The blocks whose payments respond to interest rates."""
        return {name: b.position for name, b in self.blocks.items() if isinstance(b, DepositBlock) and b.responds}

    @property
    def _linked(self) -> list[str]:
        return sorted({name for pair, value in self.correlations.items() if value for name in pair})

    @property
    def calm(self) -> "Book":
        """Without the luck that no normal of a path's own decides. The copula deals linked blocks to other paths."""

        def is_kept(name: str, block: Liability) -> bool:
            return not block.is_random or (isinstance(block, ScaledCashFlows) and name not in self._linked)

        return Book({name: b if is_kept(name, b) else KnownCashFlows(b.expected) for name, b in self.blocks.items()})

    def segments(self) -> dict[str, CashFlows]:
        """The expected flows of everything that has rows of its own in the results."""
        groups = {name: CashFlows.total(self.blocks[b].expected for b in names) for name, names in self.groups.items()}
        return {"total": self.expected} | groups | {name: block.expected for name, block in self.blocks.items()}

    def sampler(self, setting: Setting) -> Sampler:
        samplers = {name: block.sampler(setting, f"liability {name}") for name, block in self.blocks.items()}
        linked = self._linked
        root = triangular_root(correlation_matrix(linked, self.correlations))

        def sample(market: Market, draws: Draws) -> Outgo:
            parts = {name: sampler(market, draws) for name, sampler in samplers.items()}
            if linked:
                scores = root @ np.array(
                    [draws.generator(f"rank of {name}").standard_normal(draws.paths) for name in linked]
                )
                parts |= {name: _in_order_of(parts[name], score) for name, score in zip(linked, scores, strict=True)}
            paid, systematic = (
                reduce(np.add, (getattr(p, key) for p in parts.values())) for key in ("paid", "systematic")
            )
            foreseen = paid if setting.review is None else reduce(np.add, (part.foreseen for part in parts.values()))
            revaluation = sum(part.revaluation for part in parts.values())
            return Outgo(paid, foreseen, systematic, {name: part.paid for name, part in parts.items()}, revaluation)

        return sample

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        for block in self.blocks.values():
            yield from block.cumulants(setting, points)


def _in_order_of(outgo: Outgo, scores: Vector) -> Outgo:
    """Deals a block's samples out to the paths so that their totals rank as the scores do: a normal copula."""
    if outgo.paid.shape[1] == 1:
        return outgo
    dealt = np.empty(len(scores), np.intp)
    dealt[np.argsort(scores)] = np.argsort(outgo.paid.sum(axis=0), kind="stable")
    return Outgo(outgo.paid[:, dealt], outgo.foreseen[:, dealt], outgo.systematic)
