"""The liability book: named blocks, whose process risks are independent unless the spec correlates them."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from alm_cli.arrays import Indices, Paths, Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.copula import Copula, stream_of
from alm_cli.liabilities.liability import Cumulants, Reserved, SystemicError
from alm_cli.liabilities.outgo import BookOutgo, Outgo, SamplingContext
from alm_cli.options.position import Position
from alm_cli.scenarios.market import Draws, Market
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.scenarios.stress import Stress

_MOST_PARTS_KEPT = 8
"""With more random blocks than this, each one's payments are drawn again when asked for, so that memory stays flat."""

BookSampler = Callable[[Market, Draws], BookOutgo]


@dataclass(frozen=True, eq=False)
class Book:
    blocks: Mapping[str, Block]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Blocks that came from one table, under the name that the spec gave it."""
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows.total(block.expected for block in self.blocks.values())

    @cached_property
    def is_random(self) -> bool:
        return any(block.is_random for block in self.blocks.values())

    @cached_property
    def options(self) -> dict[str, Position]:
        """The blocks whose payments respond to interest rates."""
        return {name: block.option for name, block in self.blocks.items() if block.option}

    @property
    def planned(self) -> dict[str, float]:
        """The share that is not yet under contract, for each block that has any."""
        return {name: 1 - block.bound for name, block in self.blocks.items() if block.bound < 1}

    @property
    def exposures(self) -> list[str]:
        return [INTEREST_RATES, *(risk for block in self.blocks.values() for risk in block.risks.exposures)]

    @property
    def follows(self) -> set[str]:
        """The processes that the book's payments respond to."""
        return {name for block in self.blocks.values() for name in block.risks.follows}

    @property
    def process_risks(self) -> list[str]:
        return [risk for block in self.blocks.values() for risk in block.risks.process_risks]

    @property
    def lacks(self) -> set[Capability]:
        lacking = {Capability.MOMENTS} if self.correlations else set()
        if self.options:
            lacking |= {Capability.FIXED_LIABILITIES, Capability.FIXED_PAYMENTS}
        return lacking.union(*(block.risks.lacks for block in self.blocks.values()))

    @property
    def last_date(self) -> float:
        """The time of the last payment that is expected, or that an option allows."""
        return max([self.expected.end, *(float(option.contract.times[-1]) for option in self.options.values())])

    @property
    def segments(self) -> dict[str, tuple[str, ...]]:
        """The blocks of everything that has rows of its own in the results."""
        return {"total": tuple(self.blocks), **self.groups} | {name: (name,) for name in self.blocks}

    def expected_of(self, segment: str) -> CashFlows:
        if segment == "total":
            return self.expected
        if segment in self.blocks:
            return self.blocks[segment].expected
        return CashFlows.total(self.blocks[name].expected for name in self.groups[segment])

    @cached_property
    def systemic_errors(self) -> dict[str, SystemicError]:
        """The lines that share part of their error."""
        sources = ((name, block.source) for name, block in self.blocks.items())
        errors = {name: source.systemic_error() for name, source in sources if isinstance(source, Reserved)}
        return {name: error for name, error in errors.items() if error}

    def stressed(self, stress: Stress, market: MarketState) -> "Book":
        blocks = {name: block.stressed(stress, market) for name, block in self.blocks.items()}
        return self if blocks == self.blocks else replace(self, blocks=blocks)

    def aged(self, years: float) -> tuple["Book", CashFlows]:
        """What is left this much later if all goes as expected, and what was paid on the way."""
        aged = {name: block.aged(years) for name, block in self.blocks.items()}
        blocks = {name: block for name, (block, _) in aged.items()}
        return replace(self, blocks=blocks), CashFlows.total(paid for _, paid in aged.values())

    def _copula(self, context: SamplingContext) -> Copula:
        return Copula(self.correlations, self.systemic_errors if self.correlations else {}, context)

    def trial_sampler(self, context: SamplingContext) -> BookSampler:
        """Samples the book for the trial paths, with only the process risk that importance sampling can reach."""
        reordered = self._copula(context).reordered
        blocks = {
            name: block.at_its_mean if name in reordered else block.without_process_risk
            for name, block in self.blocks.items()
        }
        return Book(blocks).sampler(context)

    def sampler(self, context: SamplingContext) -> BookSampler:
        """Samples each block, joins those that are correlated, and adds them up."""
        copula = self._copula(context)
        samplers = {
            name: block.sampler(copula.context_of(name), stream_of(name)) for name, block in self.blocks.items()
        }
        on_paths = {name: block.on_paths(context) for name, block in self.blocks.items()}
        growth = {name: b.gross.multiples(context.grid.times) for name, b in self.blocks.items() if b.indices}
        keeps_parts = sum(block.is_random or bool(block.indices) for block in self.blocks.values()) <= _MOST_PARTS_KEPT

        def total_of(name: str, paid: Paths) -> Vector:
            total: Vector = growth[name] @ paid if name in growth else paid.sum(axis=0)
            return total

        def sample(market: Market, draws: Draws) -> BookOutgo:
            reorderings = copula.reorderings(draws)
            kept, totals = dict[str, Outgo](), {}

            def of_block(name: str) -> Outgo:
                """A block's stream gives the same payments again, so they need not be kept."""
                if name in kept:
                    return kept[name]
                outgo = samplers[name](market, draws)
                if name in reorderings:
                    outgo = reorderings[name](outgo, total_of(name, outgo.paid))
                totals[name] = total_of(name, outgo.paid)
                outgo = on_paths[name](outgo, market)
                if keeps_parts or outgo.paid.shape[1] == 1:
                    kept[name] = outgo
                return outgo

            first, *others = samplers
            whole = of_block(first)
            for name in others:
                whole = _added(whole, of_block(name), context)
            return BookOutgo(**vars(whole), of_block=of_block, on_market=partial(sample, draws=draws), totals=totals)

        return sample

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        for block in self.blocks.values():
            yield from block.cumulants(context, points)


def _added(first: Outgo, second: Outgo, context: SamplingContext) -> Outgo:
    paid = first.paid + second.paid
    reestimated = paid if context.revaluation_date is None else first.reestimated + second.reestimated
    return Outgo(paid, reestimated, first.systematic + second.systematic, first.revaluation + second.revaluation)
