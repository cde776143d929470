"""The obligors that owe a portfolio's bonds, and what their defaults are expected to cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from alm_cli.arrays import Indices, Vector
from alm_cli.assets.portfolio.bonds import Bond
from alm_cli.assets.portfolio.payments import Payments
from alm_cli.cash_flows import MINUTE
from alm_cli.scenarios.credit.migration import Migration, Transitions
from alm_cli.scenarios.credit.rating_scale import listed_as


@dataclass(frozen=True, eq=False)
class Obligors:
    """The obligors of the bonds that have credit risk. An obligor is an issuer at one starting rating.

    Obligors and issuers are numbered in order of their last payment, latest first. So at any time, those that still
    owe something come first.
    """

    model: Migration
    numbers: dict[tuple[str, str], int]
    """Each obligor's number, by its issuer and rating."""
    issuer_numbers: Indices
    """The number of each obligor's issuer."""
    starting_ratings: Indices
    """Each obligor's rating today, as a row of the transition matrix."""
    last_payment_times: Vector

    @classmethod
    def of(cls, bonds: Sequence[Bond], model: Migration) -> "Obligors":
        """The obligors of these bonds, under a model that has a transition matrix."""
        assert model.transitions
        last_times: dict[tuple[str, str], float] = {}
        for bond in bonds:
            if bond.is_risky:
                obligor = (bond.issuer, bond.rating)
                last_times[obligor] = max(last_times.get(obligor, 0.0), bond.maturity)
        obligors = sorted(last_times, key=lambda obligor: (-last_times[obligor], obligor))

        issuers = dict.fromkeys(issuer for issuer, _ in obligors)
        issuer_numbers = {issuer: number for number, issuer in enumerate(issuers)}
        matrix_ratings = model.transitions.ratings
        starting_ratings = [listed_as(rating, matrix_ratings) or rating for _, rating in obligors]
        return cls(
            model,
            numbers={obligor: number for number, obligor in enumerate(obligors)},
            issuer_numbers=np.array([issuer_numbers[issuer] for issuer, _ in obligors]),
            starting_ratings=np.array([matrix_ratings.index(rating) for rating in starting_ratings]),
            last_payment_times=np.array([last_times[obligor] for obligor in obligors]),
        )

    @property
    def transitions(self) -> Transitions:
        assert self.model.transitions
        return self.model.transitions

    @property
    def rating_count(self) -> int:
        """The number of ratings, not counting default. It is also the number of the default state."""
        return len(self.model.spread_changes)

    def numbers_of(self, bonds: Sequence[Bond]) -> Indices:
        """The number of each bond's obligor. A government's bond has none, and is given the first."""
        return np.array([self.numbers.get((bond.issuer, bond.rating), 0) for bond in bonds])

    def shares_after_defaults(self, bonds: Sequence[Bond], payments: Payments) -> Vector:
        """The share of each payment that defaults are expected to leave.

        Let q(n, k) be the chance that the obligor starts year n at rating k and defaults in that year, by the powers of
        the transition matrix. A default is settled at the year's end, at a share R of market value, so the recovery
        counts as a share of every later payment. For a payment at time t, whose bond's spread at rating k is s(k),

            share = 1 - sum over n <= t, and over k, of q(n, k) (1 - R exp(-s(k) (t - n))).

        Defaults are spread evenly over a year. So a bond's final payment, if it falls within year n, also loses
        (t - (n - 1)) (1 - R) times the sum over k of q(n, k).
        """
        matrix = self.transitions.matrix
        recovery = self.model.recovery
        times = payments.due_times
        starting_ratings = self.starting_ratings[self.numbers_of(bonds)][payments.bond_numbers]
        spreads = np.array([bond.spread for bond in bonds])[payments.bond_numbers]
        is_final = payments.are_final(bonds)

        shares = np.ones(len(times))
        rating_probabilities = np.eye(len(matrix))  # Starting rating x rating at the start of the year.
        for year in range(1, int(times.max() + MINUTE) + 2):
            default_probabilities = rating_probabilities * matrix[:, -1]

            is_within_year = (times > year - 1 + MINUTE) & (times < year - MINUTE)
            repaid = np.flatnonzero(is_final & is_within_year)
            years_exposed = times[repaid] - (year - 1)
            default_rates = default_probabilities.sum(axis=1)[starting_ratings[repaid]]
            shares[repaid] -= years_exposed * default_rates * (1 - recovery)

            later = np.flatnonzero(times >= year - MINUTE)
            spreads_by_rating = spreads[later, None] + self.model.spread_changes[starting_ratings[later]]
            recovered = recovery * np.exp(-spreads_by_rating * (times[later, None] - year))
            shares[later] -= (default_probabilities[starting_ratings[later]] * (1 - recovered)).sum(axis=1)

            rating_probabilities = rating_probabilities @ matrix[:, :-1]
        return shares
