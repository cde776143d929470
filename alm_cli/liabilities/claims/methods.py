"""The usual reserving methods. Each gives an ultimate for each origin, and the reserve is that less what is paid.

With C an origin's claims to date, p the share of the ultimate that the chain ladder says is developed, and P its
premium:

    chain ladder           U = C / p
    Bornhuetter-Ferguson   U = C + (1 - p) x expected loss ratio x P
    Benktander             U = C + (1 - p) x the Bornhuetter-Ferguson ultimate
    Cape Cod               as Bornhuetter-Ferguson, with the loss ratio  sum of C / sum of p P
    blend                  a weighted average of the reserves of five such methods, which is this project's own

Sources: Bornhuetter and Ferguson (1972), "The actuary and IBNR". Benktander (1976), "An approach to credibility in
calculating IBNR for casualty excess reinsurance". Cape Cod is also known as the Stanard-Bühlmann method.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder

Method = Literal["chain_ladder", "bornhuetter_ferguson", "benktander", "cape_cod", "blend"]
BlendMember = Literal["paid", "recent", "reported", "cape_cod", "reported_cape_cod"]
"""A method in the blend: the chain ladder on paid claims, on their last three years or on reported claims; or Cape Cod
on paid or on reported claims."""

_RECENT_YEARS = 3


def cape_cod_loss_ratio(ladder: ChainLadder, premiums: Vector) -> float:
    """The claims to date, divided by the used-up premium: each origin's premium times its share developed."""
    used_up_premium = float(premiums @ ladder.shares_developed)
    if not used_up_premium > 0:
        raise InputError("the premiums are not positive in total, so they give no loss ratio. Check them.")
    return float(ladder.triangle.latest.sum()) / used_up_premium


def bornhuetter_ferguson_emergence(ladder: ChainLadder, prior_ultimates: Vector) -> Vector:
    """The claims still to emerge on each origin: its prior ultimate times its share undeveloped."""
    return prior_ultimates * (1 - ladder.shares_developed)


def _cape_cod_emergence(ladder: ChainLadder, premiums: Vector) -> Vector:
    return bornhuetter_ferguson_emergence(ladder, cape_cod_loss_ratio(ladder, premiums) * premiums)


@dataclass(frozen=True, eq=False)
class Reserve:
    """One line's undiscounted claims reserve by a chosen method, with the data that it comes from."""

    paid: ChainLadder
    """The chain ladder on paid claims. Its pattern says when the reserve is paid, whatever the method."""
    reported: ChainLadder | None = None
    """The chain ladder on paid claims plus case reserves."""
    premiums: Vector | None = None
    """Each origin's earned premium."""
    method: Method = "chain_ladder"
    is_on_reported: bool = False
    """Whether the method is applied to reported claims, in place of paid."""
    expected_loss_ratio: float = 0.0
    """The expected loss ratio, for the methods that need a prior."""
    weights: Mapping[BlendMember, float] | None = None
    """The weights that are asked for in the blend."""

    @property
    def ladder(self) -> ChainLadder:
        """The chain ladder of the claims to which the method is applied."""
        return self.reported if self.reported and self.is_on_reported else self.paid

    @property
    def is_paid_chain_ladder(self) -> bool:
        return self.method == "chain_ladder" and not self.is_on_reported

    @cached_property
    def by_origin(self) -> Vector:
        """Each origin's reserve: the claims still to emerge, and on the reported basis the case reserves too."""
        if self.method == "blend":
            weighted_reserves = (weight * self.member_reserves[name] for name, weight in self.blend_weights.items())
            return np.asarray(sum(weighted_reserves))
        case_reserves = self.ladder.triangle.latest - self.paid.triangle.latest
        return self._emergence() + case_reserves

    def _emergence(self) -> Vector:
        """Each origin's ultimate less its claims to date, by any method but the blend."""
        ladder = self.ladder
        emergence = ladder.reserves
        if self.premiums is not None:
            if self.method == "cape_cod":
                emergence = _cape_cod_emergence(ladder, self.premiums)
            elif self.method != "chain_ladder":
                emergence = bornhuetter_ferguson_emergence(ladder, self.expected_loss_ratio * self.premiums)
        if self.method == "benktander":
            first_ultimates = ladder.triangle.latest + emergence
            emergence = bornhuetter_ferguson_emergence(ladder, first_ultimates)
        return emergence

    @cached_property
    def payments(self) -> Vector:
        """The expected payments in each future period. Each origin's reserve runs off by the paid pattern.

        Where the pattern has little left but recoveries, the sizes of its steps serve. Where it has nothing left, the
        reserve is paid in the next period.
        """
        paid = self.paid
        if self.is_paid_chain_ladder:
            return paid.payments

        future_shares = np.diff(paid.development_pattern) * paid.is_future
        net_shares = abs(future_shares.sum(axis=1))
        gross_shares = abs(future_shares).sum(axis=1)
        largely_cancels = net_shares < gross_shares / 2
        future_shares[largely_cancels] = abs(future_shares[largely_cancels])

        unpaid_shares = future_shares.sum(axis=1)
        has_pattern = unpaid_shares != 0
        reserves_per_share = np.divide(self.by_origin, unpaid_shares, out=np.zeros(len(has_pattern)), where=has_pattern)
        increments = future_shares * reserves_per_share[:, None]

        periods = paid.payment_periods[paid.is_future]
        payments = np.bincount(periods, weights=increments[paid.is_future], minlength=1).astype(float)
        payments[0] += self.by_origin[~has_pattern].sum()
        return payments

    @cached_property
    def has_reported_pattern(self) -> bool:
        """Whether there are reported claims that give development factors. None come if their total changes sign."""
        try:
            return bool(self.reported and len(self.reported.payments))
        except InputError:
            return False

    @cached_property
    def paid_to_reported_at_end(self) -> float:
        """The paid chain ladder's ultimate as a share of the reported one's, for the origins in the last column."""
        assert self.reported
        is_oldest = self.paid.triangle.is_past[:, -1]
        reported_ultimate = self.reported.completed_triangle[is_oldest, -1].sum()
        if reported_ultimate > 0:
            paid_ultimate = self.paid.completed_triangle[is_oldest, -1].sum()
            return float(paid_ultimate / reported_ultimate)
        return 1.0

    @cached_property
    def blend_weights(self) -> dict[BlendMember, float]:
        """The blend's weights, rescaled to sum to 1 over the members that there is data for."""
        requested = self.weights or {}
        weights = {name: requested.get(name, 0.0) for name in self.member_reserves}
        total = sum(weights.values())
        if not total:
            raise InputError("the blend's weights are all on methods that lack their reported claims or premiums.")
        return {name: weight / total for name, weight in weights.items()}

    @cached_property
    def member_reserves(self) -> dict[BlendMember, Vector]:
        """The reserves by origin of each member of the blend that there is data for.

        All run as far as the paid chain ladder and its tail.
        """
        members: dict[BlendMember, Vector] = {"paid": self.paid.reserves, "recent": self._reserves_on_recent_ratios()}
        if self.premiums is not None:
            members["cape_cod"] = _cape_cod_emergence(self.paid, self.premiums)

        if self.reported and self.has_reported_pattern:
            emergence: dict[BlendMember, Vector] = {"reported": self.reported.reserves}
            if self.premiums is not None:
                emergence["reported_cape_cod"] = _cape_cod_emergence(self.reported, self.premiums)
            for name, to_emerge in emergence.items():
                members[name] = self._reserves_to_paid_end(self.reported.triangle.latest + to_emerge)
        return members

    def _reserves_on_recent_ratios(self) -> Vector:
        """The paid chain ladder's reserves on the last three years' link ratios, or on all if those give no factor."""
        ratios = round(_RECENT_YEARS / min(self.paid.triangle.origin_years, 1))
        try:
            return replace(self.paid, recent_ratio_count=ratios).reserves
        except InputError:
            return self.paid.reserves

    def _reserves_to_paid_end(self, reported_ultimates: Vector) -> Vector:
        """The reserves that reported ultimates imply, up to where the paid chain ladder ends."""
        paid = self.paid
        reserves = self.paid_to_reported_at_end * reported_ultimates - paid.triangle.latest
        is_oldest = paid.triangle.is_past[:, -1]
        return np.where(is_oldest, paid.reserves, reserves)
