"""`measures.solvency`."""

from collections.abc import Iterator, Mapping
from typing import Annotated, ClassVar, Literal, TypeVar

from pydantic import Field, field_validator

from alm_cli.assets.fund import BONDS, CASH
from alm_cli.curves.shocks import Regime, regime_on
from alm_cli.errors import InputError, Problems, listing, suggest
from alm_cli.liabilities.liability import PolicyByPolicy
from alm_cli.measures.keys.measure import MeasureKeys, Subject
from alm_cli.measures.solvency.files import read_rule
from alm_cli.measures.solvency.margin import COSTS_OF_CAPITAL, Margin
from alm_cli.measures.solvency.market_risk import MarketRisk
from alm_cli.measures.solvency.measure import SIMULATION, Solvency
from alm_cli.measures.solvency.presentation import PRESENTATION
from alm_cli.measures.solvency.rules import SECTOR_CHARGES, SEGMENTS, UNRATED_STEP, Rule, rules_of
from alm_cli.measures.solvency.standard_formula import METHOD, StandardFormula
from alm_cli.measures.solvency.underwriting import LIFE_BUSINESS, NO_RISK, Underwriting
from alm_cli.scenarios.credit.ratings import DEFAULT, SPELLINGS, rating_named
from alm_cli.scenarios.indices import INFLATION
from alm_cli.scenarios.risk import INTEREST_RATES
from alm_cli.spec.document import At
from alm_cli.spec.examples import Example
from alm_cli.spec.fields import Idle, Level, Number, OneOrMore, Section, Text, decimal_within
from alm_cli.spec.tables import Table

_Value = TypeVar("_Value")
_Amount = Annotated[Number, Field(ge=0)]
_SUPPLIED = {
    "default": "counterparty default",
    "health": "health risk",
    "non_life_catastrophe": "non-life catastrophes",
    "tax_adjustment": "the tax adjustment",
}


class FormulaSpec(Section):
    sectors: dict[str, Literal["equity_type_1", "equity_type_2", "property"]] = Field(default={})
    segments: dict[str, str] = Field(default={})
    """By block: a non-life segment, life, or none. Policies and deposits are life."""
    premiums: dict[str, _Amount] = Field(default={})
    """By block, a year's volume before reinsurance, in the block's own currency."""
    bonds: Text | None = None
    """The rating of the bonds that have none of their own."""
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

    def formula(self, at: At, subject: Subject, regime: Regime) -> StandardFormula:
        """Nothing is classed by guess."""
        problems, fund, curve = Problems(), subject.fund, subject.curve
        for sector in sorted(fund.weights.keys() - {BONDS, CASH, *self.sectors}):
            cure = (at / "sectors").add(*(f"{sector}: {kind}" for kind in SECTOR_CHARGES))
            problems.found.append(f'{at}: the sector "{sector}" has no class.\n{cure}')
        if not self.bonds and (bonds := subject.sheet.bonds) and not all(bonds.ratings):
            cure = at.add("bonds: government", "bonds: RATING", "bonds: unrated")
            problems.found.append(f"{at}: some bonds have no rating. Give holdings with a column rating, or:\n{cure}")
        with problems.collect():
            segments = self._segments(at, subject)
        with problems.collect():
            premiums = _by_block(self.premiums, at / "premiums", subject, is_shared=True)
        with problems.collect():
            rules = self._rules(at / "tables", subject, regime)
        problems.raise_any()
        for name in sorted(name for name, block in subject.book.blocks.items() if block.is_unearned):
            if not any(premiums.get(other) for other, segment in segments.items() if segment == segments[name]):
                entry = next((group for group, names in subject.book.groups.items() if name in names), name)
                cure = (at / "premiums").add(f"{entry}: AMOUNT")
                raise InputError(f"{at}: {entry} is charged by its premium.\n{cure}")
        supplied = {key: getattr(self, key) for key in self.given(*_SUPPLIED)}
        rating = (rating_named(self.bonds) or "") if self.bonds else ""
        return StandardFormula(
            regime,
            rules,
            MarketRisk(regime, rules, curve.basic, self.sectors, rating, self.symmetric_adjustment),
            Underwriting(rules, segments, premiums, self.non_life_catastrophe or 0.0, self.health or 0.0),
            supplied,
            self._uncharged(at, subject, segments),
            curve.fitted.market_end,
        )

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
        rules = rules_of(regime)
        for name, table in self.tables.items():
            if name not in rules:
                raise InputError(f'{at}: there is no table "{name}". {suggest(name, rules)}')
            rules[name] = subject.inputs.read(table, at / name, read_rule, tuple(rules[name].columns))
        spreads, segments = rules["spread"].columns, rules["segments"].columns["segment"]
        if set(spreads["step"][spreads["duration_above"] == 0]) != set(range(UNRATED_STEP + 1)):
            raise InputError(
                f"{at / 'spread'}: it needs a row from duration 0 for each step from 0 to 6, and 7 for unrated."
            )
        if segments.tolist() != list(range(1, len(SEGMENTS) + 1)) or rules["concentration"].columns["step"][0]:
            raise InputError(f"{at}: segments needs a row for each of 1 to 12, and concentration must start at step 0.")
        return rules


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


class SolvencySpec(MeasureKeys):
    key = "solvency"
    example: ClassVar[Example] = {"methods": ["simulation", "standard_formula"], "level": 0.9}
    presentation = PRESENTATION
    methods: OneOrMore[Literal["simulation", "standard_formula"]] = ("simulation",)
    level: Level = 0.995
    """For simulation."""
    regime: Regime | None = None
    """The rules of 2016, or those from 30 January 2027. By default, by the valuation date."""
    cost_of_capital: Annotated[Number, decimal_within(0, 0.3)] | None = None
    """For the risk margin. By default, the regime's."""
    standard_formula: FormulaSpec | None = None

    @property
    def is_simulated(self) -> bool:
        return SIMULATION in self.methods

    @property
    def needs_sector_models(self) -> bool | None:
        return None if self.is_simulated else False

    def build(self, at: At, subject: Subject) -> Solvency:
        regime = self.regime or regime_on(subject.day)
        subject.assumed["measures.solvency.regime"] = regime
        cost = COSTS_OF_CAPITAL[regime] if self.cost_of_capital is None else self.cost_of_capital
        if METHOD not in self.methods:
            return Solvency(self.level, True, None, Margin(regime, cost))
        if not (self.regime or subject.day):
            raise InputError(
                f"{at}: the rules follow the valuation_date, and there is none.\n"
                + at.add("regime: 2016", "regime: 2027")
            )
        keys = self.standard_formula or FormulaSpec()
        formula = keys.formula(at / METHOD, subject, regime)
        has_non_life = any(segment in SEGMENTS for segment in formula.underwriting.segments.values())
        omits = tuple(
            w for key, w in _SUPPLIED.items() if not keys.given(key) and (has_non_life or "non_life" not in key)
        )
        charged = [
            block
            for name, block in subject.book.blocks.items()
            if block.risks.is_life or formula.underwriting.segments[name] in SEGMENTS
        ]
        exposures = {
            INTEREST_RATES,
            *subject.fund.exposures,
            *(e for block in charged for e in (*block.risks.exposures, *block.risks.process_risks)),
        }
        return Solvency(
            self.level, self.is_simulated, formula, Margin(regime, cost), frozenset(exposures - {INFLATION}), omits
        )

    def idle_keys(self, at: At) -> Iterator[Idle]:
        if METHOD not in self.methods:
            yield from self.idle(at, "without the method standard_formula", METHOD)
        if not self.is_simulated:
            yield from self.idle(at, "without the method simulation", "level")
