import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

from tests.curves.gilts import GILTS
from tests.curves.support import TERMS, fitted, table
from tests.support import real


def test_svensson_and_nelson_siegel_recover_their_own_curves():
    def shape(scale):
        x = TERMS / scale
        return (1 - np.exp(-x)) / x, (1 - np.exp(-x)) / x - np.exp(-x)

    simple = 0.04 - 0.03 * shape(2)[0] + 0.02 * shape(2)[1]
    for method, rates in ("nelson_siegel", simple), ("svensson", simple - 0.015 * shape(9)[1]):
        found = fitted(table(rates=rates, fit=method))
        assert found.curve.zero_rate(TERMS) == pytest.approx(rates, abs=1e-9)
        assert [found.parameters[name] for name in ("level", "slope", "scale_1")] == pytest.approx(
            [0.04, -0.03, 2], rel=1e-3
        )


@pytest.mark.parametrize("measure", ["yield_errors", "price_errors"])
@pytest.mark.slow
def test_svensson_on_gilts_is_no_worse_than_quantlib(measure):
    path = real("bonds/Tradeweb_FTSE_ClosePrices_20231201.csv")
    ours = fitted(
        GILTS | {"file": path, "fit": {"method": "svensson", "minimise": measure}}, valuation_date="2023-12-01"
    )
    weights = 1 / ours.quotes.money_durations if measure == "yield_errors" else np.ones(62)
    ql.Settings.instance().evaluationDate = ql.Date(1, 12, 2023)
    helpers = []
    for gilt in pd.read_csv(path).query("Type == 'Conventional'").to_dict("records"):
        end, rules = (
            ql.Date(gilt["Maturity"], "%d/%m/%Y"),
            (ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False),
        )
        schedule = ql.Schedule(ql.Date(1, 1, 2020), end, ql.Period(ql.Semiannual), ql.NullCalendar(), *rules)
        terms = (
            [gilt["Coupon"] / 100],
            ql.ActualActual(ql.ActualActual.ISMA),
            ql.Unadjusted,
            100,
            ql.Date(),
            ql.WeekendsOnly(),
        )
        bond = ql.FixedRateBond(1, 100, schedule, *terms, ql.Period(6, ql.Days), ql.WeekendsOnly())
        helpers.append(ql.BondHelper(ql.makeQuoteHandle(gilt["Clean Price"]), bond))
    method = ql.SvenssonFitting(ql.Array(weights.tolist()))
    theirs = ql.FittedBondDiscountCurve(0, ql.NullCalendar(), helpers, ql.Actual365Fixed(), method, 1e-10, 3000)
    discount = np.array([theirs.discount(time) for time in ours.quotes.times])
    their_errors = ours.quotes.net_cash_flows @ discount / discount[0]
    assert np.sum((weights * ours.quotes.price_errors(ours.fit)) ** 2) <= np.sum((weights * their_errors) ** 2)
