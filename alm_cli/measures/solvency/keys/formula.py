"""The keys of `measures.solvency.standard_formula`."""

from datetime import date
from math import copysign
from typing import Annotated, Literal

from pydantic import Field, field_validator

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.curves.shocks import Regime
from alm_cli.errors import InputError, Problems, listing
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import Account, PolicyByPolicy
from alm_cli.measures.keys.measure import ValuationInputs
from alm_cli.measures.solvency.keys.checks import check_bonds, long_end_warnings
from alm_cli.measures.solvency.keys.segments import (
    block_segments,
    blocks_with_cover,
    premiums_by_block,
    require_premiums,
    uncharged_blocks,
)
from alm_cli.measures.solvency.keys.tables import rules_with_replacements
from alm_cli.measures.solvency.standard_formula.bond_exposures import BondAssumptions
from alm_cli.measures.solvency.standard_formula.market_risk import MarketRisk
from alm_cli.measures.solvency.standard_formula.parameters import SECTOR_SHOCKS, SEGMENTS
from alm_cli.measures.solvency.standard_formula.scr import StandardFormula
from alm_cli.measures.solvency.standard_formula.underwriting import LIFE_SEGMENT, NO_SEGMENT, Underwriting
from alm_cli.scenarios.credit.rating_scale import DEFAULT
from alm_cli.scenarios.credit.rating_spellings import SPELLINGS, rating_named
from alm_cli.spec.fields import Number, OneOrMore, Text, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import Section
from alm_cli.spec.tables import TableOptions

_Amount = Annotated[Number, Field(ge=0)]
_Factor = Annotated[Number, decimal_within(0, 1)]

_SUPPLIED_PARTS = {
    "default": "counterparty default",
    "health": "health risk",
    "non_life_catastrophe": "non-life catastrophes",
    "tax_adjustment": "the tax adjustment",
}
"""The keys for amounts that the user works out, each with what the results call it when it is left out."""
_ANY_RATING = "any"
_LARGEST_SYMMETRIC_ADJUSTMENT = {2016: 0.1, 2027: 0.13}
"""The limit either way, by regime (article 172)."""


class FormulaSpec(Section):
    """What the Solvency II standard formula must know beyond the balance sheet. Nothing is classed by guess."""

    sectors: dict[str, Literal["equity_type_1", "equity_type_2", "property"]] = Field(default={})
    """The class of each sector held, other than bonds and cash. A sector without a class is an error."""
    segments: dict[str, str] = Field(default={})
    """Each block's segment: one of the twelve non-life segments, such as motor_liability, or life, or none.

    Policies and deposits are life, and need no entry. Any other block without a segment is an error.
    """
    premiums: dict[str, _Amount] = Field(default={})
    """A year's premiums for each block, before reinsurance and in the block's own currency.

    They are the volume for premium risk and operational risk. A non-life block that is left out has no premium risk.
    """
    bonds: Text | None = None
    """The rating of the bonds in a table that has no column of ratings, or of a fund of bonds.

    If it is left out, a bond that has no rating and is not exempt is an error.
    """
    securitisation_factors: dict[Text, _Factor] | None = None
    """A securitisation's spread charge for each year of its duration, as a share of its value (article 178).

    Give it by rating, or for `any`. A securitisation without a factor is an error.
    """
    non_proportional_cover: OneOrMore[Text] | None = None
    """The blocks that have non-proportional reinsurance, though the spec does not model it.

    Under the rules of 2027, premium risk is cut only for these blocks and for those with a stop loss.
    """
    symmetric_adjustment: Annotated[Number, decimal_within(-0.13, 0.13)] = 0.0
    """The amount added to the equity shocks (article 172). It is within 10% either way, or 13% from 2027."""
    default: _Amount | None = None
    """The charge for counterparty default risk, as you have worked it out. Left out, it is listed as not modelled."""
    health: _Amount | None = None
    """The charge for health risk, as you have worked it out. Left out, it is listed as not modelled."""
    non_life_catastrophe: _Amount | None = None
    """The charge for non-life catastrophe risk, as you have worked it out.

    Left out, it is listed as not modelled if there is non-life business.
    """
    tax_adjustment: _Amount | None = None
    """The amount taken off the SCR for deferred tax, as you have worked it out.

    Left out, it is listed as not modelled.
    """
    tables: dict[str, TableOptions] = Field(default={})
    """Your own tables of shocks, factors or correlations, each under the name of the built-in one that it replaces."""

    @field_validator("segments")
    @classmethod
    def _check_segments(cls, segments: dict[str, str]) -> dict[str, str]:
        choices = [*SEGMENTS, LIFE_SEGMENT, NO_SEGMENT]
        for segment in segments.values():
            if segment not in choices:
                raise ValueError(f'"{segment}" is not a segment. Choose from: {listing(choices, 20)}.')
        return segments

    @field_validator("bonds")
    @classmethod
    def _check_rating(cls, rating: str | None) -> str | None:
        if rating and rating_named(rating) in (None, DEFAULT):
            raise ValueError(f'"{rating}" is not a rating. {SPELLINGS}')
        return rating

    @field_validator("securitisation_factors")
    @classmethod
    def _check_factor_ratings(cls, factors: dict[str, float] | None) -> dict[str, float] | None:
        for rating in factors or ():
            if rating != _ANY_RATING and rating_named(rating) is None:
                raise ValueError(f'"{rating}" is not a rating, nor the word {_ANY_RATING}. {SPELLINGS}')
        return factors

    def build(self, at: KeyPath, valuation_inputs: ValuationInputs, regime: Regime) -> StandardFormula:
        """The formula for this run. Whatever cannot be classed is refused, with all such problems together."""
        book = valuation_inputs.book
        problems = Problems()
        with problems.collect():
            self._check_sectors(at, valuation_inputs)
        with problems.collect():
            self._check_symmetric_adjustment(at / "symmetric_adjustment", regime)
        with problems.collect():
            cover_at = at / "non_proportional_cover"
            with_cover = blocks_with_cover(self.non_proportional_cover or (), regime, cover_at, valuation_inputs)
        with problems.collect():
            segments = block_segments(self.segments, at, book)
        with problems.collect():
            premiums = premiums_by_block(self.premiums, at / "premiums", book)
        with problems.collect():
            rules = rules_with_replacements(regime, self.tables, at / "tables", valuation_inputs.reader)
            bond_assumptions = self._bond_assumptions(valuation_inputs.valuation_date)
            valuation_inputs.warn(*check_bonds(bond_assumptions, valuation_inputs.sheet.bonds, at))
        problems.raise_any()
        require_premiums(segments, premiums, at, book)

        curves = {currency: curve.quoted for currency, curve in valuation_inputs.curves.items()}
        if regime == 2027:
            valuation_inputs.warn(*long_end_warnings(valuation_inputs.sheet, curves, at))

        market_risk = MarketRisk(regime, rules, curves, self.sectors, self.symmetric_adjustment, bond_assumptions)
        underwriting = Underwriting(
            rules=rules,
            segments=segments,
            premiums=premiums,
            catastrophe=self.non_life_catastrophe or 0.0,
            health=self.health or 0.0,
            blocks_with_cover=with_cover,
        )
        return StandardFormula(
            regime=regime,
            rules=rules,
            market_risk=market_risk,
            underwriting=underwriting,
            supplied_amounts={key: getattr(self, key) for key in self.keys_set(*_SUPPLIED_PARTS)},
            uncharged_blocks=uncharged_blocks(segments, at, valuation_inputs),
        )

    def omitted_parts(self, book: Book, underwriting: Underwriting) -> tuple[str, ...]:
        """The parts of the formula that this book could have, and that are neither worked out nor supplied."""
        non_life_names = [name for name, segment in underwriting.segments.items() if segment in SEGMENTS]
        life_blocks = [book.blocks[name] for name, segment in underwriting.segments.items() if segment == LIFE_SEGMENT]

        omitted = []
        for key, description in _SUPPLIED_PARTS.items():
            could_apply = key != "non_life_catastrophe" or non_life_names
            if could_apply and not self.keys_set(key):
                omitted.append(description)
        if any(underwriting.premiums.get(name) for name in non_life_names):
            omitted.append("non-life lapse risk")
        if any(not isinstance(block.source, Account) for block in life_blocks):
            omitted.append("disability and revision risk")
        if any(_could_share_profits(block) for block in life_blocks):
            omitted.append("the loss-absorbing capacity of provisions")
        return tuple(omitted)

    def _check_sectors(self, at: KeyPath, valuation_inputs: ValuationInputs) -> None:
        """Refuses each sector that is held and has no class."""
        unclassed_sectors = valuation_inputs.fund.weights.keys() - {BONDS, CASH, *self.sectors}
        problems = []
        for sector in sorted(unclassed_sectors):
            cure = (at / "sectors").cure_by_adding(*(f"{sector}: {sector_class}" for sector_class in SECTOR_SHOCKS))
            problems.append(f'{at}: the sector "{sector}" has no class.\n{cure}')
        if problems:
            raise InputError(*problems)

    def _check_symmetric_adjustment(self, at: KeyPath, regime: Regime) -> None:
        largest = _LARGEST_SYMMETRIC_ADJUSTMENT[regime]
        if abs(self.symmetric_adjustment) > largest:
            raise InputError(
                f"{at}: until 30 January 2027 it is held within {largest:.0%} either way (article 172). Write "
                f"{copysign(largest, self.symmetric_adjustment):.0%}, or the figure that EIOPA publishes for the date."
            )

    def _bond_assumptions(self, valuation_date: date | None) -> BondAssumptions:
        fallback_rating = rating_named(self.bonds) if self.bonds else None
        factors_as_written = self.securitisation_factors or {}
        factors = {rating_named(rating) or "": factor for rating, factor in factors_as_written.items()}
        return BondAssumptions(valuation_date, fallback_rating or "", factors)


def _could_share_profits(block: Block) -> bool:
    """Whether a life block could have discretionary benefits. Annuities that are in payment have none."""
    return not (isinstance(block.source, PolicyByPolicy) and block.source.gains_from_deaths())
