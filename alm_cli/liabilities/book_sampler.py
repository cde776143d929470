"""Sampling several blocks together: each is drawn, reordered by any copula, adjusted along the paths, and added."""

from collections.abc import Callable, Mapping
from functools import partial

from alm_cli.arrays import Paths, Vector
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.copula import Copula, stream_of
from alm_cli.liabilities.outgo import BookOutgo, Outgo, SamplingContext
from alm_cli.scenarios.draws import Draws
from alm_cli.scenarios.market_paths import MarketPaths

_MOST_BLOCKS_KEPT = 8
"""The number of random blocks beyond which each one's payments are drawn again when asked for, to keep memory flat."""

BookSampler = Callable[[MarketPaths, Draws], BookOutgo]
"""A function that samples the outgo of a whole book for a batch of paths."""


def sampler_of_blocks(blocks: Mapping[str, Block], copula: Copula, context: SamplingContext) -> BookSampler:
    """A function that samples these blocks together. Whatever all batches of paths share is worked out once, here."""
    samplers = {name: block.sampler(copula.context_of(name), stream_of(name)) for name, block in blocks.items()}
    on_paths = {name: block.on_paths(context) for name, block in blocks.items()}
    index_growth = {name: block.gross.multiples(context.grid.times) for name, block in blocks.items() if block.indices}
    varying_blocks = [block for block in blocks.values() if block.has_process_risk or block.indices]
    keeps_every_block = len(varying_blocks) <= _MOST_BLOCKS_KEPT

    def gross_total(name: str, paid: Paths) -> Vector:
        """What a block's source pays in all on each path, with its indices as expected."""
        total: Vector = index_growth[name] @ paid if name in index_growth else paid.sum(axis=0)
        return total

    def sample(market: MarketPaths, draws: Draws) -> BookOutgo:
        """The outgo of all the blocks for one batch of paths."""
        reorderings = copula.reorderings(draws)
        kept_outgo: dict[str, Outgo] = {}
        gross_totals: dict[str, Vector] = {}

        def outgo_of_block(name: str) -> Outgo:
            """One block's net outgo. Its stream gives the same payments again, so they need not be kept."""
            if name in kept_outgo:
                return kept_outgo[name]
            outgo = samplers[name](market, draws)
            if name in reorderings:
                outgo = reorderings[name](outgo, gross_total(name, outgo.paid))
            gross_totals[name] = gross_total(name, outgo.paid)

            outgo = on_paths[name](outgo, market)
            is_same_on_every_path = outgo.paid.shape[1] == 1
            if keeps_every_block or is_same_on_every_path:
                kept_outgo[name] = outgo
            return outgo

        first_name, *other_names = samplers
        total = outgo_of_block(first_name)
        for name in other_names:
            total = _add_outgo(total, outgo_of_block(name), context)
        return BookOutgo(
            paid=total.paid,
            reestimated=total.reestimated,
            systematic=total.systematic,
            revaluation=total.revaluation,
            of_block=outgo_of_block,
            on_market=partial(sample, draws=draws),
            gross_totals=gross_totals,
        )

    return sample


def _add_outgo(first: Outgo, second: Outgo, context: SamplingContext) -> Outgo:
    paid = first.paid + second.paid
    return Outgo(
        paid=paid,
        reestimated=paid if context.revaluation_date is None else first.reestimated + second.reestimated,
        systematic=first.systematic + second.systematic,
        revaluation=first.revaluation + second.revaluation,
    )
