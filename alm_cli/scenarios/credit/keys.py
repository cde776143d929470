"""The keys of credit risk: `model.credit`, and those under `assets.bonds` that describe all the bonds alike."""

from collections.abc import Iterator
from typing import Annotated, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from alm_cli.errors import InputError, listing
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS, Credit
from alm_cli.scenarios.credit.files import read_transitions
from alm_cli.scenarios.credit.migration import DEFAULT_DRIVER, Migration
from alm_cli.scenarios.credit.ratings import DEFAULT, SPELLINGS, listed_as, rating_named
from alm_cli.scenarios.credit.spreads import SPREAD_MULTIPLE, Spreads
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskKeys, RiskSetting, idle_process
from alm_cli.scenarios.risk import Factor, Process
from alm_cli.spec.document import At
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import Idle, MeanReversion, Number, Section, Share, Text, Whole, decimal_within
from alm_cli.spec.tables import Table

_DRIVERS = {"spread_volatility": SPREADS, "transitions": DEFAULTS}


class CreditTerms(Section):
    credit_spread: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Continuous, over the curve."""
    default_rate: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """Defaults per issuer and year."""
    recovery: Share | None = None
    """The share of market value that a default leaves."""
    issuers: Annotated[Whole, Field(ge=1, le=10**9)] = 100
    """How many, equally large, the bonds are spread over."""

    @model_validator(mode="after")
    def _has_a_recovery(self) -> Self:
        if self.default_rate and self.recovery is None:
            raise ValueError("a default rate needs the share that is recovered. Add  recovery: SHARE")
        return self

    def idle_credit_keys(self, at: At) -> Iterator[Idle]:
        if not self.default_rate:
            yield from self.idle(at, "without a default_rate", "recovery", "issuers")


class CreditModel(Section):
    spread_volatility: Annotated[Number, decimal_within(0, 1.5)] | None = None
    """Of the logarithm of every spread."""
    mean_reversion: MeanReversion | None = None
    transitions: Table | None = None
    """A one-year matrix: `from`, a column for each rating, and `default`."""
    recovery: Share | None = None
    """The share of its market value that a defaulting bond keeps."""
    issuer_correlation: Share | None = None
    """Between any two issuers' scores."""
    spreads: dict[Text, Annotated[Number, decimal_within(-0.03, 0.3)]] | None = None
    """By rating, continuous. They move a bond whose rating changes, and price one that has no price."""

    @field_validator("spreads")
    @classmethod
    def _are_by_rating(cls, spreads: dict[str, float] | None) -> dict[str, float] | None:
        names = [rating_named(rating) for rating in spreads or ()]
        for theirs, ours in zip(spreads or (), names, strict=True):
            if ours in (None, DEFAULT) or names.count(ours) > 1:
                raise ValueError(f'"{theirs}" is not a rating, or repeats another. {SPELLINGS}')
        return spreads

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        """Nothing has a default, since a forgotten correlation or recovery would give a plausible figure."""
        needs = {"spread_volatility": ["mean_reversion"], "transitions": ["recovery", "issuer_correlation"]}
        for key in self.given(*needs):
            if lacking := [other for other in needs[key] if not self.given(other)]:
                raise ValueError(f"{key} needs {' and '.join(lacking)}. Add  {lacking[0]}: NUMBER")
        return self

    def migration(self, at: At, setting: RiskSetting) -> Migration:
        spreads = {rating_named(rating) or "": spread for rating, spread in (self.spreads or {}).items()}
        if not self.transitions:
            return Migration(None, spreads=spreads)
        transitions = setting.inputs.read(self.transitions, at / "transitions", read_transitions)
        listed = {rating: listed_as(rating, spreads) for rating in transitions.ratings}
        if spreads and (lacking := [rating for rating, name in listed.items() if name is None]):
            cure = (at / "spreads").add(f"{lacking[0]}: SPREAD")
            raise InputError(f"{at / 'spreads'}: the transitions lead to {listing(lacking)}, with no spread.\n{cure}")
        if not spreads and np.triu(transitions.matrix[:, :-1], 1).any():
            setting.inputs.warnings.append(
                f"{at}: with no spreads by rating, a downgrade costs nothing until the issuer defaults. "
                + at.add("spreads: {RATING: SPREAD, ...}")
            )
        spreads |= {rating: spreads[name] for rating, name in listed.items() if name}
        recovery, correlation = self.recovery or 0.0, self.issuer_correlation or 0.0
        return Migration(transitions, recovery, correlation, spreads, setting.file_with(DEFAULT_DRIVER))


class CreditKeys(RiskKeys):
    credit: CreditModel | None = None
    """How spreads move, and how ratings change."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        spreads = {"AA": 0.005, "A": 0.009, "BBB": 0.014, "BB": 0.03}
        downgrades = {"AA": 0.04, "A": 0.05, "BBB": 0.06, "BB": 0.08}
        transitions = []
        for (rating, chance), worse in zip(downgrades.items(), [*list(downgrades)[1:], DEFAULT], strict=True):
            row = dict.fromkeys([*downgrades, DEFAULT], 0.0) | {rating: 1 - chance * size, worse: chance * size}
            transitions.append({"from": rating, **row})
        defaults = {"transitions": transitions, "recovery": 0.4, "issuer_correlation": 0.2, "spreads": spreads}
        return {
            "spreads": {"credit": {"spread_volatility": 0.4 * size, "mean_reversion": 0.3}},
            "defaults": {"credit": defaults},
        }

    def driver_names(self) -> list[str]:
        keys = self.credit.given(*_DRIVERS) if self.credit else []
        return [_DRIVERS[key] for key in keys]

    def scenario_columns(self) -> list[str]:
        return [{SPREADS: SPREAD_MULTIPLE, DEFAULTS: DEFAULT_DRIVER}[name] for name in CreditKeys.driver_names(self)]

    def processes(self, setting: RiskSetting) -> Iterator[Process]:
        if not (model := self.credit):
            return
        terms = setting.held.bonds
        if model.transitions and isinstance(terms, CreditTerms) and terms.default_rate:
            raise InputError(
                f"{setting.at / 'credit' / 'transitions'}: with assets.bonds.default_rate too, defaults would count "
                "twice. Keep the transitions for holdings with ratings, or else the default_rate."
            )
        if model.spread_volatility is not None:
            yield Spreads(model.spread_volatility, model.mean_reversion or 0.0, setting.file_with(SPREAD_MULTIPLE))
        yield model.migration(setting.at / "credit", setting)

    def idle_keys(self, at: At, economy: Economy, is_simulated: bool) -> Iterator[Idle]:
        if not (model := self.credit):
            return
        at = at / "credit"
        if model.spread_volatility is None:
            yield from model.idle(at, "without a spread_volatility", "mean_reversion")
        else:
            why = "when no bond has a spread. Give prices, spreads by rating or a credit_spread"
            yield from idle_process(at / "spread_volatility", SPREADS, why, economy, is_simulated)
        if not model.transitions:
            yield from model.idle(at, "without transitions", "recovery", "issuer_correlation")
        elif not economy.process(Migration):
            yield Idle(at / "transitions", "without holdings that have ratings")

    def factors(self, setting: RiskSetting) -> Iterator[Factor]:
        terms = setting.held.bonds
        if isinstance(terms, CreditTerms) and (terms.credit_spread or terms.default_rate):
            yield Credit(terms.credit_spread, terms.default_rate, terms.recovery or 0.0, terms.issuers)
