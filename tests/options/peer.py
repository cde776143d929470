"""QuantLib's price for a ten-year 6% bond on a flat 5% curve, with an option from year 3."""

import QuantLib as ql


def tree_price(steps, kind=ql.Callability.Call, price=100, rate=0.05):
    today, count = ql.Date(15, 1, 2025), ql.Thirty360(ql.Thirty360.BondBasis)
    ql.Settings.instance().evaluationDate = today
    dates = [today + ql.Period(year, ql.Years) for year in range(11)]
    options = ql.CallabilitySchedule()
    for day in dates[3:-1]:
        options.append(ql.Callability(ql.BondPrice(price, ql.BondPrice.Clean), kind, day))
    schedule = ql.MakeSchedule(today, dates[-1], ql.Period(ql.Annual))
    bond = ql.CallableFixedRateBond(0, 100, schedule, [0.06], count, ql.Unadjusted, 100, today, options)
    curve = ql.YieldTermStructureHandle(ql.FlatForward(today, rate, count))
    bond.setPricingEngine(ql.TreeCallableFixedRateBondEngine(ql.HullWhite(curve, 0.1, 0.01), steps))
    return bond.NPV()
