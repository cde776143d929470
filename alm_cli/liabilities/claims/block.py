"""One line's triangle as a block of liabilities."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alm_cli.arrays import Vector
from alm_cli.capabilities import Capability
from alm_cli.cash_flows import CashFlows
from alm_cli.errors import InputError
from alm_cli.findings import Figure, Finding, figure
from alm_cli.liabilities.claims.bootstrap import Bootstrap
from alm_cli.liabilities.claims.chain_ladder import ChainLadder
from alm_cli.liabilities.claims.findings import bootstrap_findings, ladder_findings
from alm_cli.liabilities.liability import KnownCashFlows, Liability, Outgo, ReserveEstimate, Sampler, Setting
from alm_cli.scenarios.market import Draws, Market


@dataclass(frozen=True, eq=False)
class ClaimsBlock(Liability):
    """Each period's claims are paid in its middle."""

    ladder: ChainLadder
    inflation: float
    """Annual, on top of what the triangle's own history implies."""
    scaled: bool
    is_random = True
    exposures = ("inflation", "error in the reserving method")
    lacks = frozenset([Capability.MOMENTS])

    @cached_property
    def _times(self) -> Vector:
        return (np.arange(len(self.ladder.payments), dtype=np.float64) + 0.5) * self.ladder.triangle.period

    @cached_property
    def expected(self) -> CashFlows:
        return CashFlows(self._times, self.ladder.payments * (1 + self.inflation) ** self._times)

    @cached_property
    def bootstrap(self) -> Bootstrap | InputError:
        """Or the reason why there is none."""
        try:
            return Bootstrap(self.ladder)
        except InputError as error:
            return error

    def sampler(self, setting: Setting, source: str) -> Sampler:
        """Bootstrapped payments by calendar period, inflated and put on the grid."""
        bootstrap = self.bootstrap
        if isinstance(bootstrap, InputError):  # Only its own prediction error gets this far, and is left empty.
            return KnownCashFlows(self.expected).sampler(setting, source)
        placement = setting.grid.placement(self._times, setting.curve)
        inflated = ((1 + self.inflation) ** self._times)[:, None]
        seen = None if setting.review is None else int(np.searchsorted(self._times, setting.review + 1e-9))
        mean = placement.of(inflated * (self.ladder.payments if self.scaled else bootstrap.mean)[:, None])

        def sample(market: Market, draws: Draws) -> Outgo:
            payments, reviewed = bootstrap.sample(draws.generator(source), draws.paths, self.scaled, seen)
            paid = placement.of(inflated * payments)
            return Outgo(paid, paid if seen is None else placement.of(inflated * reviewed), mean)

        return sample

    @property
    def reserve(self) -> ReserveEstimate:
        return self

    @property
    def why_not_simulated(self) -> str:
        return str(self.bootstrap) if isinstance(self.bootstrap, InputError) else ""

    def prediction_errors(self, segment: str) -> Iterator[Figure]:
        try:
            error, note = self.ladder.mack_error(), "Before future inflation." if self.inflation else ""
        except InputError as reason:
            error, note = None, str(reason)
        yield figure("prediction_error", "mack", error, segment=segment, note=note)

    def workings(self, name: str) -> Iterator[Finding]:
        yield from ladder_findings(name, self.ladder)
        yield from bootstrap_findings(name, self.bootstrap)
