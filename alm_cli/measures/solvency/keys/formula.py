"""`measures.solvency.standard_formula`."""

from collections.abc import Mapping
from datetime import date
from math import copysign
from typing import Annotated, Literal, TypeVar

from pydantic import Field, field_validator

from alm_cli.arrays import Vector
from alm_cli.assets.fund import BONDS, CASH
from alm_cli.curves.shocks import Regime
from alm_cli.errors import InputError, Problems, listing, suggest
from alm_cli.liabilities.block import Block
from alm_cli.liabilities.book import Book
from alm_cli.liabilities.liability import Account, PolicyByPolicy
from alm_cli.measures.keys.measure import Subject
from alm_cli.measures.solvency.bond_risk import BondRisk
from alm_cli.measures.solvency.files import read_rule
from alm_cli.measures.solvency.keys.cautions import check_bonds, warn_of_long_ends
from alm_cli.measures.solvency.market_risk import MarketRisk
from alm_cli.measures.solvency.rules import SECTOR_CHARGES, SEGMENTS, UNRATED_STEP, Rule, rules_of
from alm_cli.measures.solvency.standard_formula import StandardFormula
from alm_cli.measures.solvency.underwriting import LIFE_BUSINESS, NO_RISK, Underwriting
from alm_cli.scenarios.credit.ratings import DEFAULT, SPELLINGS, rating_named
from alm_cli.spec.document import At
from alm_cli.spec.fields import Number, OneOrMore, Section, Text, decimal_within
from alm_cli.spec.tables import Table

_Value = TypeVar("_Value")
_Amount = Annotated[Number, Field(ge=0)]
_SUPPLIED = {
    "default": "counterparty default",
    "health": "health risk",
    "non_life_catastrophe": "non-life catastrophes",
    "tax_adjustment": "the tax adjustment",
}
_ANY_RATING = "any"
_LARGEST_SYMMETRIC_ADJUSTMENT = {2016: 0.1, 2027: 0.13}
"""Article 172."""
_Factor = Annotated[Number, decimal_within(0, 1)]


class FormulaSpec(Section):
    sectors: dict[str, Literal["equity_type_1", "equity_type_2", "property"]] = Field(default={})
    segments: dict[str, str] = Field(default={})
    """By block: a non-life segment, life, or none. Policies and deposits are life."""
    premiums: dict[str, _Amount] = Field(default={})
    """By block, a year's volume before reinsurance, in the block's own currency."""
    bonds: Text | None = None
    """The rating of the bonds in a table that has no column of ratings, or of a fund of bonds."""
    securitisation_factors: dict[Text, _Factor] | None = None
    """By rating, or for `any`: a securitisation's spread charge for each year of its duration."""
    non_proportional_cover: OneOrMore[Text] | None = None
    """The blocks that have such reinsurance, though the spec does not model it. It counts from 2027."""
    symmetric_adjustment: Annotated[Number, decimal_within(-0.13, 0.13)] = 0.0
    default: _Amount | None = None
    health: _Amount | None = None
    non_life_catastrophe: _Amount | None = None
    tax_adjustment: _Amount | None = None
    """Taken off the requirement. This and the three before it are amounts that you have worked out."""
    tables: dict[str, Table] = Field(default={})
    """Your own, in place of ours."""

    @field_validator("segments")
    @classmethod
    def _are_segments(cls, segments: dict[str, str]) -> dict[str, str]:
        choices = [*SEGMENTS, LIFE_BUSINESS, NO_RISK]
        for name in (name for name in segments.values() if name not in choices):
            raise ValueError(f'"{name}" is not a segment. Choose from: {listing(choices, 20)}.')
        return segments

    @field_validator("bonds")
    @classmethod
    def _is_a_rating(cls, rating: str | None) -> str | None:
        if rating and rating_named(rating) in (None, DEFAULT):
            raise ValueError(f'"{rating}" is not a rating. {SPELLINGS}')
        return rating

    @field_validator("securitisation_factors")
    @classmethod
    def _are_by_rating(cls, factors: dict[str, float] | None) -> dict[str, float] | None:
        for rating in factors or ():
            if rating != _ANY_RATING and rating_named(rating) is None:
                raise ValueError(f'"{rating}" is not a rating, nor the word {_ANY_RATING}. {SPELLINGS}')
        return factors

    def formula(self, at: At, subject: Subject, regime: Regime) -> StandardFormula:
        """Nothing is classed by guess."""
        problems = Problems()
        for sector in sorted(subject.fund.weights.keys() - {BONDS, CASH, *self.sectors}):
            cure = (at / "sectors").add(*(f"{sector}: {kind}" for kind in SECTOR_CHARGES))
            problems.found.append(f'{at}: the sector "{sector}" has no class.\n{cure}')
        with problems.collect():
            self._check_symmetric_adjustment(at / "symmetric_adjustment", regime)
        with problems.collect():
            with_cover = self._with_cover(at / "non_proportional_cover", subject, regime)
        with problems.collect():
            segments = self._segments(at, subject)
        with problems.collect():
            premiums = _by_block(self.premiums, at / "premiums", subject, is_shared=True)
        with problems.collect():
            rules = self._rules(at / "tables", subject, regime)
            bond_risk = self._bond_risk(rules, subject.day)
            check_bonds(bond_risk, subject.sheet.bonds, at, subject.inputs.warnings)
        problems.raise_any()
        for name in sorted(name for name, block in subject.book.blocks.items() if block.is_unearned):
            if not any(premiums.get(other) for other, segment in segments.items() if segment == segments[name]):
                entry = next((group for group, names in subject.book.groups.items() if name in names), name)
                cure = (at / "premiums").add(f"{entry}: AMOUNT")
                raise InputError(f"{at}: {entry} is charged by its premium.\n{cure}")
        supplied = {key: getattr(self, key) for key in self.given(*_SUPPLIED)}
        curves = {code: curve.quoted for code, curve in subject.curves.items()}
        if regime == 2027:
            warn_of_long_ends(subject.sheet, curves, at, subject.inputs.warnings)
        return StandardFormula(
            regime,
            rules,
            MarketRisk(regime, rules, curves, self.sectors, self.symmetric_adjustment, bond_risk),
            Underwriting(rules, segments, premiums, self.non_life_catastrophe or 0.0, self.health or 0.0, with_cover),
            supplied,
            self._uncharged(at, subject, segments),
        )

    def omitted(self, book: Book, underwriting: Underwriting) -> tuple[str, ...]:
        """The parts of the formula that this book could have, and that are neither worked out nor supplied."""
        non_life = [name for name, segment in underwriting.segments.items() if segment in SEGMENTS]
        life = [book.blocks[name] for name, segment in underwriting.segments.items() if segment == LIFE_BUSINESS]
        omitted = [
            words for key, words in _SUPPLIED.items() if not self.given(key) and (non_life or "non_life" not in key)
        ]
        if any(underwriting.premiums.get(name) for name in non_life):
            omitted.append("non-life lapse risk")
        if any(not isinstance(block.source, Account) for block in life):
            omitted.append("disability and revision risk")
        if any(_could_share_profits(block) for block in life):
            omitted.append("the loss-absorbing capacity of provisions")
        return tuple(omitted)

    def _check_symmetric_adjustment(self, at: At, regime: Regime) -> None:
        largest = _LARGEST_SYMMETRIC_ADJUSTMENT[regime]
        if abs(self.symmetric_adjustment) > largest:
            raise InputError(
                f"{at}: until 30 January 2027 it is held within {largest:.0%} either way (article 172). Write "
                f"{copysign(largest, self.symmetric_adjustment):.0%}, or the figure that EIOPA publishes for the date."
            )

    def _with_cover(self, at: At, subject: Subject, regime: Regime) -> frozenset[str]:
        """The blocks whose premium risk is cut for non-proportional cover. Until 2027 that is all of them."""
        blocks = subject.book.blocks
        stated = _by_block(dict.fromkeys(self.non_proportional_cover or (), True), at, subject)
        if regime == 2016 and stated:
            subject.inputs.warnings.append(f"{at}: this has no effect until 30 January 2027, when the rules change.")
        if regime == 2016:
            return frozenset(blocks)
        return frozenset(name for name, block in blocks.items() if name in stated or not block.is_proportional)

    def _bond_risk(self, rules: Mapping[str, Rule], day: date | None) -> BondRisk:
        rating = rating_named(self.bonds) if self.bonds else None
        factors = {rating_named(name) or "": factor for name, factor in (self.securitisation_factors or {}).items()}
        return BondRisk(rules, day, rating or "", factors)

    def _uncharged(self, at: At, subject: Subject, segments: Mapping[str, str]) -> tuple[str, ...]:
        """The blocks that bear no underwriting risk. For life business, that could turn the verdict."""
        blocks = subject.book.blocks
        uncharged = tuple(
            name
            for name, segment in segments.items()
            if segment not in SEGMENTS and not isinstance(blocks[name].source, PolicyByPolicy)
        )
        if life := [name for name in uncharged if segments[name] == LIFE_BUSINESS and blocks[name].expected.end]:
            subject.inputs.warnings.append(
                f"{at / 'segments'}: {listing(life, 4)} is life business given without its policies, so it bears no "
                "longevity, mortality, lapse or expense charge and no risk margin. The solvency ratio may be several "
                "times too high. Give it as policies."
            )
        return uncharged

    def _segments(self, at: At, subject: Subject) -> dict[str, str]:
        given, book = _by_block(self.segments, at / "segments", subject), subject.book
        lives = {name for name, block in book.blocks.items() if block.risks.is_life}
        for name in sorted(name for name in lives if given.get(name, LIFE_BUSINESS) != LIFE_BUSINESS):
            raise InputError(f"{at / 'segments'}: {name} is life business, and is shocked as such. Remove it here.")
        if lacking := [name for name in book.blocks if name not in given.keys() | lives]:
            raise InputError(
                f"{at}: {listing(lacking, 4)} has no segment. Choose from {listing(SEGMENTS, 20)}; or life or none, "
                "which charge no underwriting risk.\n" + (at / "segments").add(f"{lacking[0]}: SEGMENT")
            )
        return given | dict.fromkeys(lives, LIFE_BUSINESS)

    def _rules(self, at: At, subject: Subject, regime: Regime) -> dict[str, Rule]:
        ours = rules_of(regime)
        rules = dict(ours)
        for name, table in self.tables.items():
            if name not in ours:
                raise InputError(f'{at}: there is no table "{name}". {suggest(name, ours)}')
            rules[name] = subject.inputs.read(table, at / name, read_rule, tuple(ours[name].columns))
            _check_rows(rules[name].columns, ours[name].columns, at / name)
        return rules


def _check_rows(theirs: Mapping[str, Vector], ours: Mapping[str, Vector], at: At) -> None:
    """A table that replaces one of ours must have a row for every bond or segment."""
    if "duration_above" in ours:
        if set(theirs["step"][theirs["duration_above"] == 0]) != set(ours["step"]):
            steps = f"each step from 0 to {ours['step'].max():g}"
            unrated = f", of which {UNRATED_STEP} is for unrated bonds" if UNRATED_STEP in ours["step"] else ""
            raise InputError(f"{at}: it needs a row from duration 0 for {steps}{unrated}.")
    elif "step" in ours and theirs["step"][0]:
        raise InputError(f"{at}: it must start at step 0.")
    elif "segment" in ours and theirs["segment"].tolist() != ours["segment"].tolist():
        raise InputError(f"{at}: it needs a row for each of the segments 1 to {len(SEGMENTS)}.")


def _could_share_profits(block: Block) -> bool:
    """Whether a life block could have discretionary benefits. Annuities that are in payment have none."""
    return not (isinstance(block.source, PolicyByPolicy) and block.source.gains_from_deaths())


def _by_block(given: Mapping[str, _Value], at: At, subject: Subject, is_shared: bool = False) -> dict[str, _Value]:
    """A name may be that of a table of several blocks. An amount for them all `is_shared`, and goes to the first."""
    book, found = subject.book, dict[str, _Value]()
    for name, value in given.items():
        if name not in book.blocks and name not in book.groups:
            raise InputError(f'{at}: there is no block "{name}". {suggest(name, [*book.groups, *book.blocks])}')
        names = book.groups.get(name, (name,))
        found = (
            dict.fromkeys(names[:1] if is_shared else names, value) | found
            if name in book.groups
            else found | {name: value}
        )
    return found
