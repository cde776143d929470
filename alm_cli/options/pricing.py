"""How a run prices contracts whose payments respond to rates."""

from dataclasses import dataclass

from alm_cli.curves.curve import Curve
from alm_cli.errors import InputError
from alm_cli.options.contracts import Contract
from alm_cli.options.position import Position
from alm_cli.scenarios.rates.model import RateModel


@dataclass(frozen=True)
class Pricing:
    curve: Curve
    model: RateModel

    def position(self, contract: Contract, balance: float) -> Position:
        """Scenarios from a file give no arbitrage-free prices.

        On them, options are valued on each day's forward curve.
        """
        is_certain = not self.model.is_random or bool(self.model.scenarios)
        if not (is_certain or self.model.one_factor):
            raise InputError(
                "payments that respond to rates are priced on one factor, which this rate model does not have. "
                "Set model.rates.type to hull_white, vasicek or cir."
            )
        return Position(contract, balance, self.curve, None if is_certain else self.model.one_factor, self.model.curve)
