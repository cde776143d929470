"""Interest rate and currency risk under both regimes, against direct sums and EIOPA's example."""

import csv

import numpy as np
import pytest

from alm_cli import pipeline
from alm_cli.curves.curve import Curve
from alm_cli.curves.shocks import InterestShock, shock_table
from tests.measures.solvency.support import DOLLARS, FORMULA, NO_RISK, charges, formula, zero
from tests.support import (
    ROOT,
    eiopa_workbook,
    flat,
    payments,
    real,
    spec,
    value,
)


@pytest.mark.parametrize(("held", "net"), [(0, 500), (400, 300), (1000, 0), (1600, 300)])
def test_the_currency_charge_is_a_quarter_of_the_net_position(held, net):
    bonds = [zero(900, 8), *([zero(held, 8, currency="USD")] if held else [])]
    sections = {"liabilities": [payments({8: 1000})[0] | {"currency": "USD"}], "assets": {"bonds": {"holdings": bonds}}}
    found = value(curve=flat(0), **DOLLARS, **sections, measures=formula(segments={"claims": "none"}))
    assert charges(found)["currency"] == pytest.approx(0.25 * net, abs=1e-9)


def test_a_shock_is_harsher_from_january_2027():
    old, new = (
        value(valuation_date=day, curve=flat(0.005, "annual") | {"shock": "down"})("central_estimate", "risk_free")
        for day in ("2027-01-29", "2027-01-30")
    )
    assert old == pytest.approx(1000 / (1 + 0.005 * (1 - 0.36)) ** 8) and new > 1000


def test_each_currencys_interest_loss_is_that_of_a_run_on_its_own_shocked_curve():
    curve = {"file": eiopa_workbook(), "volatility_adjustment": True, "max_age_days": 999}
    kroner = {"NOK": {"rate": 0.1, "curve": curve | {"name": "Norway"}}}
    owed = [*payments({40: 1000}), payments({30: 9000}, "abroad")[0] | {"currency": "NOK"}]
    runs = {"home": {"curve": {"shock": "down"}}, "away": {"currencies": {"NOK": {"curve": {"shock": "down"}}}}}
    for day, regime in ("2025-12-31", 2016), ("2027-03-31", 2027):
        found = value(
            valuation_date=day,
            currency="EUR",
            curve=curve | {"name": "Euro"},
            currencies=kroner,
            liabilities=owed,
            assets={"amounts": {"cash": 2000}},
            measures={"central_estimate": {}} | formula(regime, segments={"claims": "none", "abroad": "none"}),
            runs=runs,
        )
        losses = [found("own_funds", FORMULA) - found("own_funds", FORMULA, run=run) for run in runs]
        assert min(losses) > 10
        assert found("capital_requirement", FORMULA, segment="interest") == pytest.approx(sum(losses))


def test_from_2027_a_published_volatility_adjustment_is_held_in_the_forward_rates():
    """The workbook's two sheets converge at different speeds, and the basic one's sizes the shock."""
    curve = {"file": real("curves/EIOPA_RFR_20251231_Term_Structures.xlsx"), "name": "Euro"}
    sections = {"liabilities": payments({50: 1000}), "measures": formula(2027, **NO_RISK)}
    shares = []
    for has_adjustment in False, True:
        found = value(**sections, curve=curve | {"volatility_adjustment": has_adjustment}, assets={"market_value": 0})
        shares.append(charges(found)["interest"] / found("own_funds", FORMULA))
    assert shares[1] == pytest.approx(shares[0])


def eiopas_example():
    """The figures of EIOPA's example of May 2026, as a third party's port of its workbook has them."""
    with (ROOT / "tests" / "data" / "extrapolation_2027.csv").open() as file:
        return [{name: float(cell) for name, cell in row.items() if cell} for row in csv.DictReader(file)]


class Adjusted(Curve):
    """The example's volatility adjustment: on the forward rates up to 20 years, and a share on the last liquid one."""

    def __init__(self, basic):
        self.basic = basic

    def discount(self, times):
        years = np.minimum(times, 20) - 0.33 * np.expm1(-0.11 * np.maximum(times - 20, 0)) / 0.11
        return self.basic.discount(times) / 1.0034**years


def examples_curve(example, **liquid_forward):
    extrapolation = {"method": "ultimate_forward_rate", "ultimate_forward_rate": 0.033, "first_smoothing_point": 20}
    quotes = [{"term": row["term"], "rate": row["swap"]} for row in example if "swap" in row]
    curve = {"rows": quotes, "quotes": "swap", "frequency": 1}
    curve["extrapolation"] = extrapolation | {"alpha": 0.11} | liquid_forward
    return pipeline.load(spec(curve=curve)).runs[0].curve.quoted.basic


@pytest.mark.parametrize("direction", ["up", "down"])
def test_shocked_curves_are_those_of_eiopas_example(direction):
    example = eiopas_example()
    terms = np.array([row["term"] for row in example])
    shock = InterestShock(direction, 2027, shock_table(2027))

    def assert_gives(curve, basic, column, tolerance):
        wanted = [row[column] for row in example]
        assert shock.applied_to(curve, basic).zero_rate(terms, "annual") == pytest.approx(wanted, abs=tolerance)

    quoted = examples_curve(example, weights={row["term"]: row["weight"] for row in example if "weight" in row})
    assert_gives(quoted.curve, quoted, direction, 6e-8)
    assert_gives(Adjusted(quoted.curve), quoted, f"{direction}_adjusted", 6e-8)
    finished = examples_curve(example, last_liquid_forward_rate=quoted.parameters["last_liquid_forward_rate"])
    assert_gives(finished.curve, finished, direction, 1e-5)


def test_the_floor_comes_after_the_volatility_adjustment():
    basic = pipeline.load(spec(curve=flat(-0.005, "annual"))).runs[0].curve.quoted.basic
    shock = InterestShock("down", 2027, shock_table(2027))
    one_year = np.ones(1)
    assert shock.applied_to(basic.curve, basic).zero_rate(one_year, "annual") == pytest.approx([-0.0125])
    unfloored = 1 - 0.005 * (1 - 0.58) - 0.0116
    with_adjustment = shock.applied_to(Adjusted(basic.curve), basic)
    assert with_adjustment.zero_rate(one_year, "annual") == pytest.approx([unfloored * 1.0034 - 1])


def test_the_notes_say_how_a_long_end_was_shocked():
    sections = {
        "liabilities": payments({50: 1000}),
        "measures": formula(2027, **NO_RISK),
        "assets": {"amounts": {"cash": 900}},
    }
    published = value(**sections, curve={"file": eiopa_workbook(), "name": "Euro"})
    assert (
        "recovered from its extrapolated part"
        in published.row("capital_requirement", FORMULA, segment="interest")["note"]
    )
    quoted = value(**sections, curve={"rows": [{"term": 20, "rate": 0.02}], "compounding": "annual"})
    assert charges(quoted)["interest"] > 1.5 * charges(published)["interest"]
    assert any("shocked one by one" in warning for warning in quoted.results.warnings)
