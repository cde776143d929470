"""An instant change to the market, or to the assumptions on which the liabilities are valued."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alm_cli.curves.curve import Curve


@dataclass(frozen=True)
class Stress:
    """A set of instant changes, each as a decimal. The defaults change nothing."""

    rates: float = 0.0
    """The amount added to the annual zero rates of every currency."""
    curve: Curve | None = None
    """A curve to replace the home currency's. Foreign rates move with it, so forward exchange rates stay."""
    curves_by_currency: Mapping[str | None, Curve] = field(default_factory=dict)
    """Curves to replace those of some currencies, while the others stay. The key None is the home currency."""
    spreads: float = 0.0
    """The amount added to the spread of every bond that is not a government's."""
    inflation: float = 0.0
    """The amount added to expected annual inflation, that of expenses included."""
    sectors: Mapping[str, float] = field(default_factory=dict)
    """The relative change in each sector's level."""
    currencies: Mapping[str, float] = field(default_factory=dict)
    """The relative change in each currency's price."""
    claims: float = 0.0
    """The relative change in claims payments."""
    mortality: float = 0.0
    """The relative change in every rate of death."""
    extra_deaths: float = 0.0
    """The amount added to the rates of death for the coming twelve months."""
    lapses: float = 0.0
    """The relative change in every yearly rate of lapse."""
    largest_fall_in_lapses: float = 1.0
    """The most by which the change in `lapses` may lower a yearly rate of lapse."""
    expenses: float = 0.0
    """The relative change in expenses."""
    expense_inflation: float = 0.0
    """The amount added to the annual inflation of expenses alone."""


NO_STRESS = Stress()
