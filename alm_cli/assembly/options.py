"""Contracts whose payments respond to rates, under the run's rate model."""

from dataclasses import dataclass

import numpy as np

from alm_cli.curves.curve import Curve, coupon_periods
from alm_cli.errors import InputError
from alm_cli.liabilities.deposits import DepositBlock
from alm_cli.options.contracts import Contract, Deposit
from alm_cli.options.lattice import Dynamics
from alm_cli.options.position import Position
from alm_cli.scenarios.cir import CirRates
from alm_cli.scenarios.gaussian import GaussianRates
from alm_cli.scenarios.rates import RateModel
from alm_cli.spec.deposits import GicSpec, SpdaSpec
from alm_cli.spec.document import At


@dataclass(frozen=True)
class Pricing:
    curve: Curve
    model: RateModel | None
    """None for scenarios from a file."""

    def position(self, contract: Contract, balance: float, at: At) -> Position:
        model = self.model
        if model and not model.is_random:
            dynamics = None
        elif isinstance(model, CirRates):
            own, speed = model.curve, model.curve.mean_reversion
            drift = speed * (model.long_run_mean - own.mean)
            dynamics = Dynamics(speed, own.volatility, own.initial_rate, own.mean, True, drift)
        elif isinstance(model, GaussianRates) and len(model.speeds) == 1:
            dynamics = Dynamics(model.speeds[0], float(np.linalg.norm(model.volatilities)), real_drift=model.drifts[0])
        else:
            raise InputError(
                f"{at}: payments that respond to rates are priced on one factor, which this rate model does not have. "
                "Set model.rates.type to hull_white, vasicek or cir."
            )
        return Position(contract, balance, self.curve, dynamics, model.curve)


def build_deposit(spec: GicSpec | SpdaSpec, at: At, pricing: Pricing) -> DepositBlock:
    crediting = spec.crediting if isinstance(spec, SpdaSpec) else None
    contract = Deposit(
        times=np.append(0.0, coupon_periods(spec.term, 1).times),
        credited_rate=spec.credited_rate,
        pays_interest=isinstance(spec, GicSpec) and spec.interest == "paid",
        market_share=crediting.market_share if crediting else 0.0,
        crediting_spread=crediting.spread if crediting else 0.0,
        guaranteed_rate=spec.guaranteed_rate if isinstance(spec, SpdaSpec) and crediting else -1.0,
        surrender_charges=spec.surrender_charges,
        base_lapse=spec.lapses.base,
        lapse_sensitivity=spec.lapses.sensitivity,
        lapse_threshold=spec.lapses.threshold,
        most_lapse=spec.lapses.maximum,
        market_value_adjustment=spec.market_value_adjustment,
        reference_term=spec.reference_term,
    )
    if contract.responds:
        return DepositBlock(pricing.position(contract, spec.deposit, at), responds=True)
    return DepositBlock(Position(contract, spec.deposit, pricing.curve, None, pricing.curve), responds=False)
