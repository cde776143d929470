import numpy as np
import pytest

from alm_cli.cash_flows import CashFlows
from tests.scenarios.rates.models import MODELS, simulate


@pytest.mark.parametrize("name", MODELS)
def test_the_value_of_many_flows_is_the_sum_of_their_prices(name):
    rates = simulate(MODELS[name], 40, 2, paths=50)
    flows = CashFlows(np.arange(0.5, 70, 0.5), np.linspace(9, 1, 139))
    values = rates.bonds.value_after(slice(None), flows)
    for point in 0, 31, 32, 80:
        later = [(t, a) for t, a in zip(flows.times, flows.amounts, strict=True) if t > rates.times[point]]
        direct = sum(a * np.exp(rates.bonds.log_price(slice(point, point + 1), np.array([t]))[0]) for t, a in later)
        assert values[point] == pytest.approx(direct, rel=1e-11)
