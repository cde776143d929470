"""What the keys of every kind of block have in common."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import ClassVar, Literal

from pydantic import field_validator

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
from alm_cli.liabilities.adjustments import Indexation
from alm_cli.liabilities.basis import DiscountBasis
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.keys.reinsurance import Reinsurance
from alm_cli.liabilities.liability import Liability
from alm_cli.loaders.inputs import InputReader
from alm_cli.scenarios.currencies.keys import Currency, missing_rate_advice
from alm_cli.scenarios.index import Index, IndexedCurve
from alm_cli.scenarios.indices import MarketIndices
from alm_cli.scenarios.inflation.keys import missing_inflation_advice
from alm_cli.scenarios.market_state import MarketState
from alm_cli.scenarios.risk import Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Text
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section

RESERVED_SEGMENTS = ("total", "assets", "surplus")
"""The names that the results use for rows of their own, and that no block may take."""


@dataclass(frozen=True)
class BlockInputs:
    """What a block may depend on, beside its own keys."""

    market: MarketState
    basis: DiscountBasis
    valuation_date: date | None
    """The valuation date, if the spec has one."""
    is_simulated: bool
    """Whether any measure of the run needs paths."""
    inputs: InputReader
    processes: tuple[Process, ...]
    """The processes that a block may follow."""
    indices: tuple[Index, ...] = ()
    """The price indices and exchange rates that this block's amounts follow."""

    @property
    def curve(self) -> Curve:
        """The curve that discounts this block's amounts, in its own money."""
        currency = next((index.name for index in self.indices if index.is_currency and index.foreign_curve), None)
        curve = self.basis.curve(self.market, currency)
        return IndexedCurve(curve, self.indices) if self.indices else curve


class BlockKeys(Section):
    """A named block of liabilities, of one kind. Outgo is positive."""

    key: ClassVar[str]
    """The key that marks a block as of this kind."""
    includes_inflation: ClassVar[bool] = False
    """Whether the kind's amounts allow for expected inflation already, so that indexation adds only the departure."""

    name: Text | None = None
    """The block's name in the results. If it is left out, the block is named after its file, or else numbered."""
    currency: Currency | None = None
    """The currency of the block's amounts. If it is left out, they are in the spec's own."""
    indexation: Literal["inflation"] | None = None
    """Marks the block's amounts as in today's money, so that they grow with inflation. A triangle's reserve and future
    business have inflation in them already, and follow only inflation above what is expected."""
    reinsurance: Reinsurance | None = None
    """The quota share and stop loss on the block. With them, its figures are net of reinsurance."""

    @field_validator("name")
    @classmethod
    def _is_not_reserved(cls, name: str | None) -> str | None:
        if name in RESERVED_SEGMENTS:
            raise ValueError(f'the results use "{name}" for rows of their own. Give the block another name.')
        return name

    @classmethod
    def examples(cls, size: float) -> Examples:
        """Entries of this kind that are each worth about 1,000 times the size."""
        raise NotImplementedError

    def sources(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> Mapping[str, Liability]:
        """The entry's sources of payments, by the names that its table gives them, or under "" if there is one.

        `names` are those of all the spec's entries.
        """
        raise NotImplementedError

    def build_blocks(self, at: KeyPath, setting: BlockInputs, names: tuple[str, ...]) -> Mapping[str, Block]:
        """The entry's blocks: its sources, with any currency, indexation and reinsurance."""
        indices = self._linked_indices(at, setting.market.indices)
        indexed_setting = replace(setting, indices=indices)
        if self.currency and self.currency != setting.market.indices.home:
            with setting.inputs.in_currency(self.currency, at):
                sources = self.sources(at, indexed_setting, names)
        else:
            sources = self.sources(at, indexed_setting, names)

        adjustments = (Indexation(indices),) if indices else ()
        gross_blocks = {name: Block(source, adjustments) for name, source in sources.items()}
        if indices and any(block.account for block in gross_blocks.values()):
            raise InputError(
                f"{at}: a deposit is credited and priced on the spec's own interest rates, so it can have no other "
                "currency or indexation. Remove the key, or value it in a run of its own."
            )
        if not self.reinsurance:
            return gross_blocks
        return self.reinsurance.net_blocks(gross_blocks, at / "reinsurance", setting.market.curve, setting.processes)

    def _linked_indices(self, at: KeyPath, market_indices: MarketIndices) -> tuple[Index, ...]:
        """The exchange rate and the price index that the block's amounts follow, where it has them."""
        exchange_rates = market_indices.followed_by(self.currency, False)
        if self.currency and not exchange_rates and self.currency != market_indices.home:
            hint = ""
            if not market_indices.home:
                hint = f" If it is the spec's own, add  currency: {self.currency}  at the top."
            raise InputError(
                f"{at / 'currency'}: {self.currency} has no rate.{hint}\n{missing_rate_advice(at, self.currency)}"
            )
        if not self.indexation:
            return exchange_rates

        price_index = market_indices.above_expectation if self.includes_inflation else market_indices.inflation
        if not price_index:
            raise InputError(
                f"{at / 'indexation'}: the spec gives no inflation to follow.\n{missing_inflation_advice(at)}"
            )
        return *exchange_rates, price_index

    def idle_keys(self, at: KeyPath, is_simulated: bool) -> Iterable[IdleKey]:
        """The keys that the entry gives, and that can have no effect on the run."""
        return ()
