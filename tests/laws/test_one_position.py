"""One position has one figure, however the spec writes it down."""

import pytest

from tests.laws.insurers import assert_same, block, by_formula, figures, insurer, loaded, merged, with_measures

UNSIMULATED = "central_estimate", "stresses", "duration", "appraisal"


def assert_in_any_unit(**arguments):
    """Every figure is an amount, which is a thousand times as large, or a ratio, which is the same."""
    ones, thousands = (figures(with_measures(insurer(**arguments, size=size))) for size in (1, 1000))
    amounts = {key: value / 1000 for key, value in thousands.items() if value != pytest.approx(ones[key], 1e-5, 1e-6)}
    assert ones.keys() == thousands.keys()
    assert_same(amounts, ones, relative=1e-5, absolute=1e-5)


def test_a_liability_in_any_unit_of_money(liability):
    assert_in_any_unit(blocks=[liability])


def test_a_holding_in_any_unit_of_money(holding):
    assert_in_any_unit(holding=holding)


def test_a_mixture_in_any_unit_of_money(mixed):
    assert_in_any_unit(**mixed)


def split(spec, name):
    parts = [block(name, share) | {"name": f"part {share}"} for share in (0.25, 0.75)]
    return spec | {"liabilities": parts}


def test_a_block_split_in_two(liability):
    """Two parts have process risks of their own, so only a block with none is simulated."""
    whole = insurer([liability])
    is_random = loaded(whole).sheet.book.has_process_risk
    measured = (lambda spec: by_formula(spec, *UNSIMULATED)) if is_random else with_measures
    found, wanted = figures(measured(split(whole, liability))), figures(measured(whole))
    assert_same(
        found.overall(), {key: value for key, value in wanted.overall().items() if key[0] != "prediction_error"}
    )


def test_an_adjusted_block_split_in_two(adjustment):
    name = f"annuities+{adjustment}"
    whole = insurer([name])
    found, wanted = (figures(by_formula(spec, *UNSIMULATED)) for spec in (split(whole, name), whole))
    assert_same(found.overall(), wanted.overall())


def test_a_block_or_its_expected_flows(liability):
    """Only a block whose payments respond to rates says more than its flows, and its figures say that it does."""
    whole = insurer([liability])
    book = loaded(whole).sheet.book
    rows = [
        {"time": t, "amount": a}
        for t, a in zip(book.expected.times.tolist(), book.expected.amounts.tolist(), strict=True)
    ]
    measures = ["central_estimate", "duration"]
    found, wanted = (
        figures(with_measures(spec, measures)) for spec in (whole | {"liabilities": [{"cash_flows": rows}]}, whole)
    )
    assert found("central_estimate", "risk_free") == pytest.approx(wanted("central_estimate", "risk_free"))
    if book.options:
        assert wanted("time_value_of_options") > 0
    else:
        assert_same(found.overall(), wanted.overall())


def with_rows(spec, rows, **more):
    return merged(spec, {"assets": {"bonds": {"holdings": rows}} | more})


def rows_of(spec):
    """The rows of a table of holdings. Bonds that are not given as one have none."""
    return spec["assets"]["bonds"].get("holdings", [])


@pytest.mark.parametrize("strategy", ["buy_and_hold", "constant_mix"])
def test_cash_in_the_table_or_under_amounts(holding, strategy):
    whole = insurer(holding=holding if rows_of(insurer(holding=holding)) else "plain", strategy=strategy)
    bonds = [row for row in rows_of(whole) if row.get("name") != "cash"]
    cash = whole["assets"]["amounts"]["cash"] + sum(row["face"] for row in rows_of(whole) if row not in bonds)
    listed = with_rows(whole, [*bonds, {"name": "cash", "face": cash}], amounts={"cash": 0})
    apart = with_rows(whole, bonds, amounts={"cash": cash})
    measures = ["pad", "cost_of_mismatch", "target_capital", "solvency", "stresses", "adequacy"]
    assert_same(figures(with_measures(listed, measures)), figures(with_measures(apart, measures)))


@pytest.mark.parametrize("strategy", ["buy_and_hold", "constant_mix", "fixed_sales"])
@pytest.mark.parametrize(
    "terms", [{}, {"first_call": 1.3, "coupon": 0.045}, {"coupon": 0}], ids=["plain", "callable", "zero"]
)
def test_a_column_of_zeros(terms, strategy):
    """The plain table takes a quicker way along paths. The other's sums are interpolated, to within 0.001%."""
    whole = insurer(holding="plain", strategy=strategy, risks=["rates", "shares"])
    whole["assets"]["bonds"] = {
        "holdings": [row | terms | {"maturity": years} for row in rows_of(whole) for years in (2.3, 9.3)]
    }
    zeros = with_rows(whole, [row | {"spread": 0} for row in rows_of(whole)])
    assert_same(figures(with_measures(zeros)), figures(with_measures(whole)), relative=1e-5, absolute=0.02)


def test_a_holding_in_one_row_or_twenty(holding):
    """Twenty options or more are valued in bundles."""
    whole = insurer(holding=holding if rows_of(insurer(holding=holding)) else "plain")
    rows = [row | {"face": row["face"] / 20} for row in rows_of(whole) for _ in range(20)]
    measures = ["pad", "cost_of_mismatch", "target_capital", "solvency", "stresses"]
    assert_same(
        figures(with_measures(with_rows(whole, rows), measures)), figures(with_measures(whole, measures)), absolute=1e-4
    )
