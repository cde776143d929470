"""A listing's amounts must be movements."""

import pytest

from tests.liabilities.claims.files.ledgers import ROWS, RUNNING, chain_ladder, load, reserve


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
