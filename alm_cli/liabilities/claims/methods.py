"""The usual reserving methods. Each gives an ultimate by origin; the reserve is that less what is paid."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.errors import InputError
from alm_cli.liabilities.claims.chain_ladder import ChainLadder

Method = Literal["chain_ladder", "bornhuetter_ferguson", "benktander", "cape_cod", "blend"]
Member = Literal["paid", "recent", "reported", "cape_cod", "reported_cape_cod"]
"""Of the blend: the chain ladder on paid claims, their last three years and reported claims; and Cape Cod."""
_RECENT = 3


def cape_cod_ratio(ladder: ChainLadder, premiums: Vector) -> float:
    """Claims to date, over the premiums that have been used up by now."""
    if not (used := float(premiums @ ladder.developed_today)) > 0:
        raise InputError("the premiums are not positive in total, so they give no loss ratio. Check them.")
    return float(ladder.triangle.latest.sum()) / used


def still_to_emerge(ladder: ChainLadder, ultimates: Vector) -> Vector:
    """Of these ultimates, by the ladder's pattern (Bornhuetter and Ferguson 1972)."""
    return ultimates * (1 - ladder.developed_today)


@dataclass(frozen=True, eq=False)
class Reserve:
    paid: ChainLadder
    reported: ChainLadder | None = None
    premiums: Vector | None = None
    method: Method = "chain_ladder"
    is_on_reported: bool = False
    loss_ratio: float = 0.0
    """The one expected, for the methods that need it."""
    weights: Mapping[Member, float] | None = None
    """For the blend."""

    @property
    def ladder(self) -> ChainLadder:
        """That of the basis."""
        return self.reported if self.reported and self.is_on_reported else self.paid

    @property
    def is_paid_chain_ladder(self) -> bool:
        return self.method == "chain_ladder" and not self.is_on_reported

    @cached_property
    def shares(self) -> dict[Member, float]:
        """The blend's weights, over the members that there is data for."""
        weights = {name: (self.weights or {}).get(name, 0.0) for name in self.members}
        if not (total := sum(weights.values())):
            raise InputError("the blend's weights are all on methods that lack their reported claims or premiums.")
        return {name: weight / total for name, weight in weights.items()}

    @cached_property
    def by_origin(self) -> Vector:
        if self.method == "blend":
            return np.asarray(sum(share * self.members[name] for name, share in self.shares.items()))
        ladder, emerging = self.ladder, self.ladder.reserves
        if self.premiums is not None and self.method != "chain_ladder":
            ratio = cape_cod_ratio(ladder, self.premiums) if self.method == "cape_cod" else self.loss_ratio
            emerging = still_to_emerge(ladder, ratio * self.premiums)
        if self.method == "benktander":
            emerging = still_to_emerge(ladder, ladder.triangle.latest + emerging)
        return emerging + (ladder.triangle.latest - self.paid.triangle.latest)

    @cached_property
    def has_reported_pattern(self) -> bool:
        """Reported claims that change sign in total give no factors."""
        try:
            return bool(self.reported and len(self.reported.payments))
        except InputError:
            return False

    @cached_property
    def paid_share_at_end(self) -> float:
        """The paid chain ladder's ultimate, as a share of reported claims, for the origins that have gone furthest."""
        assert self.reported
        oldest = self.paid.triangle.known[:, -1]
        reported = self.reported.completed[oldest, -1].sum()
        return float(self.paid.completed[oldest, -1].sum() / reported) if reported > 0 else 1.0

    @cached_property
    def members(self) -> dict[Member, Vector]:
        """Each one's reserves, where there is data for it. All run as far as the paid chain ladder and its tail."""
        paid, premiums = self.paid, self.premiums
        members: dict[Member, Vector] = {"paid": paid.reserves}
        try:
            members["recent"] = replace(paid, recent=round(_RECENT / min(paid.triangle.origin_years, 1))).reserves
        except InputError:  # The latest ratios alone give no factor.
            members["recent"] = paid.reserves
        if premiums is not None:
            members["cape_cod"] = still_to_emerge(paid, cape_cod_ratio(paid, premiums) * premiums)
        if (ladder := self.reported) and self.has_reported_pattern:
            emerging: dict[Member, Vector] = {"reported": ladder.reserves}
            if premiums is not None:
                emerging["reported_cape_cod"] = still_to_emerge(ladder, cape_cod_ratio(ladder, premiums) * premiums)
            for name, amounts in emerging.items():
                reserves = self.paid_share_at_end * (ladder.triangle.latest + amounts) - paid.triangle.latest
                members[name] = np.where(paid.triangle.known[:, -1], paid.reserves, reserves)
        return members

    @cached_property
    def payments(self) -> Vector:
        """By coming period, on the paid pattern.

        Where that has little left but recoveries, their sizes serve. Where it has nothing, the next period does.
        """
        paid = self.paid
        if self.is_paid_chain_ladder:
            return paid.payments
        future = paid.wait >= 0
        shares = np.diff(paid.developed) * future
        is_mixed = abs(shares.sum(axis=1)) < abs(shares).sum(axis=1) / 2
        shares[is_mixed] = abs(shares[is_mixed])
        left = shares.sum(axis=1)
        amounts = shares * np.divide(self.by_origin, left, out=np.zeros(len(left)), where=left != 0)[:, None]
        payments = np.bincount(paid.wait[future], amounts[future], 1).astype(float)
        payments[0] += self.by_origin[left == 0].sum()
        return payments
