"""A listing that lacks payments, or counts some twice, is pointed out; a sound one is not."""

import numpy as np
import pandas as pd
import pytest

from alm_cli import pipeline
from alm_cli.liabilities.claims.files.lulls import lull_at_the_start, lulls_after_the_start
from tests.support import flat, spec, write

TODAY = np.datetime64("2025-12-31")


def ledger(claims, seed=0):
    """Three payments on each claim of 2021 to 2025, as far as they are made by the end of 2025."""
    random = np.random.default_rng(seed)
    accidents = np.repeat(np.datetime64("2021-01-01") + random.integers(0, 1826, claims), 3)
    rows = pd.DataFrame(
        {
            "Claim": np.repeat(np.arange(claims), 3),
            "Accident Date": accidents,
            "Payment Date": accidents + random.exponential(300, 3 * claims).astype(int),
            "Paid": random.integers(100, 10_000, 3 * claims),
        }
    )
    return rows[rows["Payment Date"] <= TODAY].sort_values("Payment Date")


ROWS = ledger(400)
PAID_ON = ROWS["Payment Date"]
RUNNING = ROWS.groupby("Claim")["Paid"].cumsum()


def chain_ladder(rows):
    origins = rows["Accident Date"].dt.year
    lags = rows["Payment Date"].dt.year - origins
    paid = np.cumsum(rows.pivot_table("Paid", origins, lags, "sum", fill_value=0).to_numpy(float), axis=1)
    for lag in range(1, 5):
        paid[-lag:, lag] = paid[-lag:, lag - 1] * paid[:-lag, lag].sum() / paid[:-lag, lag - 1].sum()
    return paid[:, -1].sum() - rows["Paid"].sum()


def load(rows, day="2025-12-31", keys=None, **options):
    table = {"file": write("t.csv", rows.to_csv(index=False)), "amounts": "incremental", "origin_period": "year"}
    block = {"triangle": table | options} | (keys or {})
    return pipeline.load(spec(curve=flat(0), valuation_date=day, liabilities=[block]))


def reserve(job):
    assert not job.problems and not job.warnings
    return job.runs[0].project().book.expected.amounts.sum()


def test_a_whole_listing_is_valued_with_no_word_of_its_claim_numbers():
    job = load(ROWS)
    assert reserve(job) == pytest.approx(chain_ladder(ROWS))
    assert "not used" not in str(job.readings[0].facts)


@pytest.mark.parametrize("is_monthly", [False, True])
@pytest.mark.parametrize("lull", [("2021", "2021-12-31"), ("2023-03", "2023-07-31"), ("2025-10", "2025-12-31")])
def test_missing_months_are_pointed_out(lull, is_monthly):
    rows = ROWS[~PAID_ON.between(*lull)].copy()
    if is_monthly:
        rows["Payment Date"] += pd.offsets.MonthEnd(0)
    (warning,) = load(rows).warnings
    assert f"no payment from {lull[0][:4]}" in warning and "blanks: zero" in warning
    assert "no payment" not in str(load(rows, blanks="zero").warnings)


@pytest.mark.parametrize("claims", [4, 20, 100, 3000])
def test_chance_lulls_and_a_closure_at_the_new_year_are_not(claims):
    for seed in range(10):
        rows = ledger(claims, seed)
        rows = rows[rows["Payment Date"].dt.day_of_year.between(4, 353)]
        occurred, paid = (rows[name].to_numpy("datetime64[D]") for name in ("Accident Date", "Payment Date"))
        numbers = rows["Claim"].to_numpy()
        assert not lulls_after_the_start(paid, paid, numbers, TODAY)
        assert not lull_at_the_start(occurred, paid, numbers, TODAY)


def test_a_quarter_that_is_pasted_twice_is_pointed_out():
    again = ROWS[PAID_ON >= "2025-10"]
    rows = pd.concat([ROWS, again])
    (warning,) = load(rows).warnings
    assert f"in {len(again)} rows, which add {again['Paid'].sum():,}" in warning
    assert reserve(load(rows, repeated_rows="include")) == pytest.approx(chain_ladder(rows))
    assert not load(rows.assign(**{"Payment ID": range(len(rows))})).warnings


def test_a_payment_that_is_reversed_and_made_again_is_no_repeat():
    last = ROWS.tail(1)
    rows = pd.concat([ROWS, last.assign(Paid=-last["Paid"]), last])
    assert reserve(load(rows)) == pytest.approx(chain_ladder(ROWS))


@pytest.mark.parametrize("amounts", ["cumulative", "incremental"])
@pytest.mark.parametrize("heading", ["Cumulative Paid", "Paid to date"])
def test_running_totals_are_refused(heading, amounts):
    (problem,) = load(ROWS.drop(columns="Paid").assign(**{heading: RUNNING}), amounts=amounts).problems
    assert "running total" in problem and 'headed "Paid"' in problem


def test_running_totals_under_a_plain_heading_are_pointed_out():
    assert "like a running total" in load(ROWS.assign(Paid=RUNNING)).warnings[0]


def test_incurred_amounts_must_be_movements():
    keys = {"reported": "same_file", "reserving": {"basis": "reported"}}
    totals = ROWS.groupby("Claim")["Paid"].transform("sum")
    assert "repeats a claim's amount" in load(ROWS.assign(Incurred=totals), keys=keys).problems[0]
    assert "running total" in load(ROWS.assign(Incurred=RUNNING + 50), keys=keys).problems[0]
    assert reserve(load(ROWS.assign(Incurred=ROWS["Paid"]), keys=keys)) == pytest.approx(chain_ladder(ROWS))


def test_premiums_beside_single_claims_are_asked_for_by_origin():
    keys = {"premiums": "same_file", "reserving": "cape_cod"}
    (problem,) = load(ROWS.assign(Premium=2e6), keys=keys).problems
    assert "premiums: FILE" in problem
    keys["premiums"] = write("p.csv", "origin,premium\n" + "".join(f"{year},2e6\n" for year in range(2021, 2026)))
    assert reserve(load(ROWS.assign(Premium=2e6), keys=keys)) > 0


def test_a_payment_between_the_valuation_and_the_months_end_is_pointed_out():
    rows = pd.concat([ROWS[PAID_ON < TODAY], ROWS.tail(1).assign(**{"Payment Date": TODAY, "Paid": 77})])
    (warning,) = load(rows, "2025-12-30").warnings
    assert "1 payment made after it in that month, of 77.00" in warning
    assert reserve(load(rows, warning.split()[-1])) == pytest.approx(chain_ladder(rows))
