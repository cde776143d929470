"""One run of a spec, ready to be valued."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from alm_cli.balance_sheet.sheet import BalanceSheet
from alm_cli.curves.keys.building import RunCurve
from alm_cli.job.spec import RunSpec
from alm_cli.measures.measure import Measure
from alm_cli.presentation.outline import Outline
from alm_cli.scenarios.market_state import MarketState
from alm_cli.simulation.engine import Sampling
from alm_cli.simulation.projection import Projection
from alm_cli.spec.nodes import Key, KeyPath
from alm_cli.spec.section import IdleKey


@dataclass(frozen=True, eq=False)
class Run:
    """A balance sheet with the measures to take of it, and what was learnt while it was built."""

    name: str
    spec: RunSpec
    at: KeyPath
    curve: RunCurve
    sheet: BalanceSheet
    project: Callable[[], Projection]
    """Makes the projection. That waits for the run's turn, so that many runs do not all hold their time grids."""
    measures: Sequence[Measure]
    sampling: Sampling
    assumed: dict[str, float]
    """The values given to keys that the spec left to be derived."""
    not_modelled: list[str]
    outline: Outline
    idle: Mapping[Key, IdleKey]
    """The keys that can have no effect on this run."""
    priced_in: MarketState
    """The market in which the holdings' prices gave their spreads."""
    unshocked: MarketState
    """The run's market before any shock."""
