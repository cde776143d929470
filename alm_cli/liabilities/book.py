"""The liability book: named blocks, whose luck is independent unless the spec correlates them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.indexed import Indexed
from alm_cli.liabilities.liability import Cumulants, KnownCashFlows, Liability, Outgo, Sampler, SamplingContext
from alm_cli.options.position import Position
from alm_cli.scenarios.correlations import correlation_matrix, triangular_root
from alm_cli.scenarios.indices import Index
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.risk import INTEREST_RATES

_MOST_PARTS_KEPT = 8
"""With more random blocks than this, each one's payments are drawn again when asked for, so that memory stays flat."""


@dataclass(frozen=True, eq=False)
class Book:
    blocks: Mapping[str, Liability]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Blocks that came from one table, under the name that the spec gave it."""
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)
    future: frozenset[str] = frozenset()
    """The blocks of business that is yet to be earned."""

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows.total(block.expected for block in self.blocks.values())

    @property
    def is_random(self) -> bool:
        return any(block.is_random for block in self.blocks.values())

    @cached_property
    def options(self) -> dict[str, Position]:
        """The blocks whose payments respond to interest rates."""
        return {name: block.option for name, block in self.blocks.items() if block.option}

    @property
    def _linked(self) -> list[str]:
        return sorted({name for pair, value in self.correlations.items() if value for name in pair})

    @property
    def exposures(self) -> list[str]:
        return [INTEREST_RATES, *(risk for block in self.blocks.values() for risk in block.exposures)]

    @property
    def follows(self) -> set[str]:
        """The processes that its payments respond to."""
        return {name for block in self.blocks.values() for name in block.follows}

    @property
    def luck(self) -> list[str]:
        return [risk for block in self.blocks.values() for risk in block.luck]

    @property
    def lacks(self) -> set[Capability]:
        lacking = {Capability.MOMENTS} if self.correlations else set()
        if self.options:
            lacking |= {Capability.FIXED_LIABILITIES, Capability.FIXED_PAYMENTS}
        return lacking.union(*(block.lacks for block in self.blocks.values()))

    @property
    def last_date(self) -> float:
        """Of any payment that is expected, or that an option allows."""
        return max([self.expected.end, *(float(option.contract.times[-1]) for option in self.options.values())])

    @property
    def without_process_risk(self) -> "Book":
        """The book with deaths and claims at their expected values, for the trial paths.

        Correlated blocks are too, since the copula deals their samples out to other paths.
        """
        linked = {name: _certain(self.blocks[name]) for name in self._linked}
        return Book({name: block.without_process_risk for name, block in self.blocks.items()} | linked)

    def aged(self, years: float) -> "Book":
        return replace(self, blocks={name: block.aged(years) for name, block in self.blocks.items()})

    def segments(self) -> dict[str, CashFlows]:
        """The expected flows of everything that has rows of its own in the results."""
        groups = {name: CashFlows.total(self.blocks[b].expected for b in names) for name, names in self.groups.items()}
        return {"total": self.expected} | groups | {name: block.expected for name, block in self.blocks.items()}

    def sampler(self, context: SamplingContext) -> Sampler:
        """Samples each block and adds them up. Correlated blocks are joined by a normal copula on their totals."""
        linked, later = self._linked, {name: block.on_paths(context) for name, block in self.blocks.items()}
        samplers = {
            name: block.sampler(replace(context, is_reordered=name in linked), f"liability {name}")
            for name, block in self.blocks.items()
        }
        root = triangular_root(correlation_matrix(linked, self.correlations))

        keeps_parts = sum(block.is_random or bool(block.indices) for block in self.blocks.values()) <= _MOST_PARTS_KEPT

        def sample(market: Market, draws: Draws) -> Outgo:
            """A block's own payments are kept only if there are few, since its stream gives the same ones again."""
            ranks = [draws.generator(f"rank of {name}").standard_normal(draws.paths) for name in linked]
            scores = dict(zip(linked, root @ np.array(ranks), strict=True)) if linked else {}

            def with_luck(name: str) -> Outgo:
                outgo = samplers[name](market, draws)
                return _in_order_of(outgo, scores[name]) if name in scores else outgo

            kept, totals = {}, {}
            whole: Outgo | None = None
            for name in samplers:
                outgo = with_luck(name)
                totals[name], outgo = outgo.paid.sum(axis=0), later[name](outgo, market)
                if keeps_parts or outgo.paid.shape[1] == 1:
                    kept[name] = outgo.paid
                whole = outgo if whole is None else _added(whole, outgo, context)
            assert whole
            return replace(
                whole,
                by_block=lambda name: kept[name] if name in kept else later[name](with_luck(name), market).paid,
                totals=totals,
                on_market=partial(sample, draws=draws),
            )

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        for block in self.blocks.values():
            yield from block.cumulants(context, points)


def _certain(block: Liability) -> Liability:
    """Its expected payments, which still follow the random part of any indices."""
    if not block.without_process_risk.is_random:
        return block.without_process_risk
    known = KnownCashFlows(block.expected)
    return Indexed(known, tuple(Index(index.name, index.exposure) for index in block.indices))


def _added(first: Outgo, second: Outgo, context: SamplingContext) -> Outgo:
    paid = first.paid + second.paid
    reestimated = paid if context.revaluation_date is None else first.reestimated + second.reestimated
    return Outgo(paid, reestimated, first.systematic + second.systematic, first.revaluation + second.revaluation)


def _in_order_of(outgo: Outgo, scores: Vector) -> Outgo:
    """Deals a block's samples out to the paths so that their totals rank as the scores do: a normal copula."""
    if outgo.paid.shape[1] == 1:
        return outgo
    dealt = np.empty(len(scores), np.intp)
    dealt[np.argsort(scores)] = np.argsort(outgo.paid.sum(axis=0), kind="stable")
    return Outgo(outgo.paid[:, dealt], outgo.reestimated[:, dealt], outgo.systematic)
