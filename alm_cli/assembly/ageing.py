"""Liabilities and bonds as they would stand some time later, for the analysis of change."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from alm_cli.arrays import Indices, Matrix, Vector
from alm_cli.assets.bond_sector import HeldBonds
from alm_cli.cash_flows import CashFlows
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.deposits import DepositBlock
from alm_cli.liabilities.liability import Cumulants, KnownCashFlows, Liability, Outgo, Sampler, Setting
from alm_cli.options.contracts import Contract, Outlook, Step
from alm_cli.options.position import Position
from alm_cli.scenarios.economy import Market
from alm_cli.scenarios.gaussian import forward_path
from alm_cli.scenarios.grid import MINUTE, Grid
from alm_cli.scenarios.rates import Draws


def aged_book(book: Book, years: float) -> Book:
    def aged(block: Liability) -> Liability:
        if isinstance(block, DepositBlock) and (position := _aged_position(block.position, years)):
            return replace(block, position=position)
        return _AgedBlock(block, years) if block.is_random else KnownCashFlows(_later(block.expected, years))

    return replace(book, blocks={name: aged(block) for name, block in book.blocks.items()})


def aged_bonds(bonds: HeldBonds, years: float) -> HeldBonds:
    """What the bonds have paid stays among them, as cash."""
    options = [aged for option in bonds.options if (aged := _aged_position(option, years))]
    paid = bonds.flows.amounts[bonds.flows.times <= years + MINUTE].sum()
    plain = CashFlows.total([_later(bonds.plain or bonds.flows, years), CashFlows.of([0.0], [paid])])
    book = bonds.book_value
    flows = CashFlows.total([plain, *(option.expected for option in options)])
    return HeldBonds(
        flows, options, plain if options else None, book and (lambda times: book(times + years)), bonds.cash
    )


def _later(flows: CashFlows, years: float) -> CashFlows:
    due = flows.times > years + MINUTE
    return CashFlows(flows.times[due] - years, flows.amounts[due]) if due.any() else CashFlows.of([0.0], [0.0])


def _aged_position(position: Position, years: float) -> Position | None:
    times = position.contract.times
    if (passed := int(np.searchsorted(times, years + MINUTE))) == len(times):
        return None
    course = position.in_scenario(forward_path(position.curve, np.append(times[:passed], times[passed] - 2 * MINUTE)))
    contract = _AgedContract(position.contract, passed, np.append(0.0, times[passed:] - years))
    return replace(position, contract=contract, balance=float(course.book_value()[-1, 0]))


@dataclass(frozen=True, eq=False)
class _AgedContract:
    contract: Contract
    passed: int
    times: Vector

    @property
    def reference_term(self) -> float:
        return self.contract.reference_term

    def step(self, date: int, outlook: Outlook) -> Step:
        return self.contract.step(date + self.passed - 1, outlook) if date else Step(0.0, 1.0)


@dataclass(frozen=True, eq=False)
class _AgedBlock:
    """Sampled from its own start, on a grid with the past in front. The past is then dropped."""

    block: Liability
    years: float
    is_random: bool = True

    @property
    def expected(self) -> CashFlows:
        return _later(self.block.expected, self.years)

    def _from_the_start(self, setting: Setting) -> tuple[Setting, int]:
        times = self.block.expected.times
        past = np.union1d([0.0], times[times <= self.years + MINUTE])
        grid = Grid(
            np.append(past, np.maximum(setting.grid.times, 3 * MINUTE) + self.years), setting.grid.steps_per_year
        )
        return Setting(grid, setting.curve, setting.review and setting.review + self.years), len(past)

    def sampler(self, setting: Setting, source: str) -> Sampler:
        whole, past = self._from_the_start(setting)
        sampler = self.block.sampler(whole, source)

        def sample(market: Market, draws: Draws) -> Outgo:
            outgo = sampler(market, draws)
            return Outgo(outgo.paid[past:], outgo.foreseen[past:], outgo.systematic[past:])

        return sample

    def cumulants(self, setting: Setting, points: Indices) -> Iterator[Cumulants]:
        whole, past = self._from_the_start(setting)
        return (_Future(part, past) for part in self.block.cumulants(whole, np.append(np.arange(past), points + past)))


@dataclass(frozen=True, eq=False)
class _Future:
    whole: Cumulants
    past: int

    @property
    def covariance(self) -> Matrix:
        return self.whole.covariance[self.past :, self.past :]

    def third(self, middle: int) -> Matrix:
        return self.whole.third(middle + self.past)[self.past :]
