"""The keys of credit risk: those under `model.credit`, and those under `assets.bonds` that treat all bonds alike."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from alm_cli.errors import InputError, listing
from alm_cli.scenarios.credit.defaults import DEFAULTS, SPREADS, IndependentDefaults
from alm_cli.scenarios.credit.files import read_transitions
from alm_cli.scenarios.credit.migration import DEFAULT_DRIVER, Migration, Transitions
from alm_cli.scenarios.credit.rating_scale import DEFAULT, listed_as
from alm_cli.scenarios.credit.rating_spellings import SPELLINGS, rating_named
from alm_cli.scenarios.credit.spreads import SPREAD_MULTIPLE, SpreadRisk
from alm_cli.scenarios.economy import Economy
from alm_cli.scenarios.keys.risk import RiskContext, RiskKeys, idle_process
from alm_cli.scenarios.risk import Factor, Process
from alm_cli.spec.examples import Examples
from alm_cli.spec.fields import MeanReversion, Number, Share, Text, WholeNumber, decimal_within
from alm_cli.spec.nodes import KeyPath
from alm_cli.spec.section import IdleKey, Section
from alm_cli.spec.tables import TableOptions

_DRIVER_BY_KEY = {"spread_volatility": SPREADS, "transitions": DEFAULTS}
_COLUMN_BY_KEY = {"spread_volatility": SPREAD_MULTIPLE, "transitions": DEFAULT_DRIVER}
_COMPANION_KEYS = {"spread_volatility": ["mean_reversion"], "transitions": ["recovery", "issuer_correlation"]}


class CreditTerms(Section):
    """One spread and one default rate for all the bonds, whose issuers default independently and are replaced."""

    credit_spread: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """The spread over the curve, as a continuous rate, of bonds that have no prices of their own."""
    default_rate: Annotated[Number, decimal_within(0, 0.3)] = 0.0
    """The expected number of defaults for each issuer and year."""
    recovery: Share | None = None
    """The share of its market value that a defaulting bond keeps. A `default_rate` needs it."""
    issuers: Annotated[WholeNumber, Field(ge=1, le=10**9)] = 100
    """The number of equally large issuers that the bonds are spread over."""

    @model_validator(mode="after")
    def _has_a_recovery(self) -> Self:
        if self.default_rate and self.recovery is None:
            raise ValueError("a default rate needs the share that is recovered. Add  recovery: SHARE")
        return self

    def idle_credit_keys(self, at: KeyPath) -> Iterator[IdleKey]:
        """The keys that have no effect because there are no defaults."""
        if not self.default_rate:
            yield from self.idle_keys_among(at, "without a default_rate", "recovery", "issuers")


class CreditModel(Section):
    """The model of credit risk: one random multiple of all spreads, and yearly changes of rating and defaults."""

    spread_volatility: Annotated[Number, decimal_within(0, 1.5)] | None = None
    """The yearly volatility of the logarithm of every positive spread. Left out, spreads move only with ratings."""
    mean_reversion: MeanReversion | None = None
    """The speed, per year, at which spreads return to today's. A `spread_volatility` needs it."""
    transitions: TableOptions | None = None
    """A one-year transition matrix, with the columns `from`, one for each rating, and `default`.

    Left out, ratings never change and no rated bond defaults.
    """
    recovery: Share | None = None
    """The share of its market value that a defaulting bond pays at once. The `transitions` need it."""
    issuer_correlation: Share | None = None
    """The correlation between any two issuers' yearly credit scores. The `transitions` need it."""
    spreads: dict[Text, Annotated[Number, decimal_within(-0.03, 0.3)]] | None = None
    """The spread of each rating, as a continuous rate.

    These move a bond whose rating changes, and price one that has no price. Left out, a downgrade costs nothing until
    the issuer defaults.
    """

    @field_validator("spreads")
    @classmethod
    def _are_by_rating(cls, spreads: dict[str, float] | None) -> dict[str, float] | None:
        labels = list(spreads or ())
        ratings = [rating_named(label) for label in labels]
        for label, rating in zip(labels, ratings, strict=True):
            if rating in (None, DEFAULT) or ratings.count(rating) > 1:
                raise ValueError(f'"{label}" is not a rating, or repeats another. {SPELLINGS}')
        return spreads

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        """No key has a default value, since a forgotten correlation or recovery would give a plausible figure."""
        for key in self.keys_set(*_COMPANION_KEYS):
            missing = [companion for companion in _COMPANION_KEYS[key] if not self.keys_set(companion)]
            if missing:
                raise ValueError(f"{key} needs {' and '.join(missing)}. Add  {missing[0]}: NUMBER")
        return self

    def migration(self, at: KeyPath, context: RiskContext) -> Migration:
        """The process of changes of rating. With no transitions it is certain, and only holds the spreads by rating."""
        spreads = {rating_named(label) or "": spread for label, spread in (self.spreads or {}).items()}
        if not self.transitions:
            return Migration(transitions=None, spreads=spreads)

        transitions = context.inputs.read(self.transitions, at / "transitions", read_transitions)
        has_downgrades = np.triu(transitions.matrix[:, :-1], 1).any()
        if spreads:
            spreads |= _spreads_of_ratings(transitions, spreads, at / "spreads")
        elif has_downgrades:
            context.inputs.warnings.append(
                f"{at}: with no spreads by rating, a downgrade costs nothing until the issuer defaults. "
                + at.cure_by_adding("spreads: {RATING: SPREAD, ...}")
            )
        return Migration(
            transitions,
            recovery=self.recovery or 0.0,
            correlation=self.issuer_correlation or 0.0,
            spreads=spreads,
            scenarios=context.scenarios_with(DEFAULT_DRIVER),
        )


def _spreads_of_ratings(transitions: Transitions, spreads: dict[str, float], at: KeyPath) -> dict[str, float]:
    """The spread of each rating in the matrix: its own, or else that of its grade. Every rating must have one."""
    entry_by_rating = {rating: listed_as(rating, spreads) for rating in transitions.ratings}
    missing = [rating for rating, entry in entry_by_rating.items() if entry is None]
    if missing:
        cure = at.cure_by_adding(f"{missing[0]}: SPREAD")
        raise InputError(f"{at}: the transitions lead to {listing(missing)}, with no spread.\n{cure}")
    return {rating: spreads[entry] for rating, entry in entry_by_rating.items() if entry}


class CreditKeys(RiskKeys):
    """The keys of credit risk."""

    credit: CreditModel | None = None
    """How credit spreads move, and how ratings change. Left out, both stay as they are today."""

    @classmethod
    def examples(cls, size: float) -> Examples:
        """An example of moving spreads, and one in which each rating can only fall to the next."""
        spreads = {"AA": 0.005, "A": 0.009, "BBB": 0.014, "BB": 0.03}
        downgrade_probabilities = {"AA": 0.04, "A": 0.05, "BBB": 0.06, "BB": 0.08}
        states = [*downgrade_probabilities, DEFAULT]
        transitions = []
        for rating, next_state in pairwise(states):
            probability = downgrade_probabilities[rating] * size
            row = dict.fromkeys(states, 0.0) | {rating: 1 - probability, next_state: probability}
            transitions.append({"from": rating, **row})
        defaults = {"transitions": transitions, "recovery": 0.4, "issuer_correlation": 0.2, "spreads": spreads}
        return {
            "spreads": {"credit": {"spread_volatility": 0.4 * size, "mean_reversion": 0.3}},
            "defaults": {"credit": defaults},
        }

    def driver_names(self) -> list[str]:
        keys = self.credit.keys_set(*_DRIVER_BY_KEY) if self.credit else []
        return [_DRIVER_BY_KEY[key] for key in keys]

    def scenario_columns(self) -> list[str]:
        keys = self.credit.keys_set(*_COLUMN_BY_KEY) if self.credit else []
        return [_COLUMN_BY_KEY[key] for key in keys]

    def factors(self, context: RiskContext) -> Iterator[Factor]:
        """The credit return that the keys under `assets.bonds` describe, if they give a spread or defaults."""
        bonds = context.assets.bonds
        if isinstance(bonds, CreditTerms) and (bonds.credit_spread or bonds.default_rate):
            yield IndependentDefaults(
                spread=bonds.credit_spread,
                default_rate=bonds.default_rate,
                recovery=bonds.recovery or 0.0,
                issuers=bonds.issuers,
            )

    def processes(self, context: RiskContext) -> Iterator[Process]:
        """The process of spreads, if they have a volatility, and that of changes of rating."""
        model = self.credit
        if not model:
            return
        bonds = context.assets.bonds
        if model.transitions and isinstance(bonds, CreditTerms) and bonds.default_rate:
            raise InputError(
                f"{context.at / 'credit' / 'transitions'}: with assets.bonds.default_rate too, defaults would count "
                "twice. Keep the transitions for holdings with ratings, or else the default_rate."
            )
        if model.spread_volatility is not None:
            yield SpreadRisk(
                volatility=model.spread_volatility,
                mean_reversion=model.mean_reversion or 0.0,
                scenarios=context.scenarios_with(SPREAD_MULTIPLE),
            )
        yield model.migration(context.at / "credit", context)

    def idle_keys(self, at: KeyPath, economy: Economy, is_simulated: bool) -> Iterator[IdleKey]:
        """The keys that lack the key which they serve, or that no bond responds to."""
        model = self.credit
        if not model:
            return
        at = at / "credit"
        if model.spread_volatility is None:
            yield from model.idle_keys_among(at, "without a spread_volatility", "mean_reversion")
        else:
            reason = "when no bond has a spread. Give prices, spreads by rating or a credit_spread"
            yield from idle_process(at / "spread_volatility", SPREADS, reason, economy, is_simulated)
        if not model.transitions:
            yield from model.idle_keys_among(at, "without transitions", "recovery", "issuer_correlation")
        elif not economy.process(Migration):
            yield IdleKey(at / "transitions", "without holdings that have ratings")
