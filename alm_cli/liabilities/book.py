"""The liability book: named blocks, whose process risks are independent unless the spec correlates them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from alm_cli.arrays import Indices
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book_sampler import BookSampler, sampler_of_blocks
from alm_cli.liabilities.copula import Copula
from alm_cli.liabilities.liability import Cumulants, ReservedFromTriangle, SystemicError
from alm_cli.liabilities.outgo import SamplingContext
from alm_cli.options.position import Position
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.scenarios.stress import Stress


@dataclass(frozen=True, eq=False)
class Book:
    """All the insurer's blocks of business, by name."""

    blocks: Mapping[str, Block]
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """The names of the blocks that came from one table, under the name that the spec gave it."""
    correlations: Mapping[frozenset[str], float] = field(default_factory=dict)
    """The correlations that the spec gives between the process risks of pairs of blocks."""

    @cached_property
    def expected(self) -> CashFlows:
        """The expected payments of all the blocks, net of reinsurance."""
        return CashFlows.total(block.expected for block in self.blocks.values())

    @property
    def random_blocks(self) -> dict[str, Block]:
        """The blocks that have process risk, by name."""
        return {name: block for name, block in self.blocks.items() if block.has_process_risk}

    @cached_property
    def has_process_risk(self) -> bool:
        """Whether any block has process risk."""
        return any(block.has_process_risk for block in self.blocks.values())

    @cached_property
    def options(self) -> dict[str, Position]:
        """The accounts whose payments respond to interest rates, by block."""
        return {name: block.option for name, block in self.blocks.items() if block.option}

    @property
    def unbound_shares(self) -> dict[str, float]:
        """The share that is not yet under contract, for each block that has any."""
        return {name: 1 - block.bound_share for name, block in self.blocks.items() if block.bound_share < 1}

    @property
    def exposures(self) -> list[str]:
        """The risks that the book is exposed to, but does not sample itself. A risk may be repeated."""
        return [INTEREST_RATES, *(risk for block in self.blocks.values() for risk in block.risks.exposures)]

    @property
    def processes_followed(self) -> set[str]:
        """The names of the processes that the book's payments respond to."""
        return {name for block in self.blocks.values() for name in block.risks.processes_followed}

    @property
    def process_risks(self) -> list[str]:
        """The risks that the blocks sample themselves. A risk may be repeated."""
        return [risk for block in self.blocks.values() for risk in block.risks.process_risks]

    @property
    def lacks(self) -> set[Capability]:
        """What a measure may need, and the book cannot give."""
        lacking = {capability for block in self.blocks.values() for capability in block.risks.lacks}
        if self.correlations:
            lacking.add(Capability.MOMENTS)
        if self.options:
            lacking |= {Capability.FIXED_LIABILITIES, Capability.FIXED_PAYMENTS}
        return lacking

    @property
    def last_date(self) -> float:
        """The time of the last payment that is expected, or that an option allows."""
        option_ends = [float(option.contract.times[-1]) for option in self.options.values()]
        return max([self.expected.end, *option_ends])

    @property
    def segments(self) -> dict[str, tuple[str, ...]]:
        """The names of the blocks in each segment that has rows in the results: the total, each group, each block."""
        single_blocks = {name: (name,) for name in self.blocks}
        return {"total": tuple(self.blocks), **self.groups, **single_blocks}

    def expected_of(self, segment: str) -> CashFlows:
        """The expected payments of one segment, net of reinsurance."""
        if segment == "total":
            return self.expected
        if segment in self.blocks:
            return self.blocks[segment].expected
        return CashFlows.total(self.blocks[name].expected for name in self.groups[segment])

    @cached_property
    def systemic_errors(self) -> dict[str, SystemicError]:
        """The error of each line that shares part of it with others, by block."""
        errors = {}
        for name, block in self.blocks.items():
            error = block.source.systemic_error() if isinstance(block.source, ReservedFromTriangle) else None
            if error:
                errors[name] = error
        return errors

    def stressed(self, stress: Stress, market: MarketState) -> "Book":
        """The book with each block stressed. A book in which none is affected returns itself."""
        blocks = {name: block.stressed(stress, market) for name, block in self.blocks.items()}
        return self if blocks == self.blocks else replace(self, blocks=blocks)

    def aged(self, years: float) -> tuple["Book", CashFlows]:
        """What is left this much later if all goes as expected, and what was paid on the way."""
        aged_blocks = {}
        payments = []
        for name, block in self.blocks.items():
            aged_block, paid = block.aged(years)
            aged_blocks[name] = aged_block
            payments.append(paid)
        return replace(self, blocks=aged_blocks), CashFlows.total(payments)

    def _copula(self, context: SamplingContext) -> Copula:
        systemic_errors = self.systemic_errors if self.correlations else {}
        return Copula(self.correlations, systemic_errors, context)

    def sampler(self, context: SamplingContext) -> BookSampler:
        """A function that samples each block, joins those that are correlated, and adds them up."""
        return sampler_of_blocks(self.blocks, self._copula(context), context)

    def trial_sampler(self, context: SamplingContext) -> BookSampler:
        """The book's sampler for the trial paths, with only the process risk that importance sampling can reach."""
        reordered_blocks = self._copula(context).reordered_blocks
        blocks = {
            name: block.at_its_mean if name in reordered_blocks else block.without_process_risk
            for name, block in self.blocks.items()
        }
        return Book(blocks).sampler(context)

    def cumulants(self, context: SamplingContext, points: Indices) -> Iterator[Cumulants]:
        """The cumulants of each independent part of each block's outgo."""
        for block in self.blocks.values():
            yield from block.cumulants(context, points)
