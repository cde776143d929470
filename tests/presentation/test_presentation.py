"""Each table of the summary and the report adds up, and names its risks and units as the trade does."""

import re

import numpy as np
import pytest

import alm_cli
from tests.exhibits import BOTH_METHODS, FORMULA, INSURER, Shown, amount
from tests.support import ROOT, payments, write

NEW_BUSINESS = {
    "name": "next year",
    "future_business": {
        "premium": 5e6,
        "loss_ratio": 0.7,
        "coefficient_of_variation": 0.1,
        "pattern": [0.6, 0.4],
        "received": 0,
    },
}


def assert_adds_up(rows, column=-1):
    """The last row is the sum of the others, to within the rounding of each."""
    cells = [row[column] for row in rows if row]
    *parts, total = map(amount, cells)
    last_digits = [amount(re.sub(r"\d(?=\D*$)", "1", re.sub(r"\d", "0", cell.lstrip("-")))) for cell in cells]
    assert len(parts) > 1 and abs(sum(parts) - total) <= sum(last_digits) / 2 < 0.05 * total


@pytest.mark.parametrize(("variation", "method"), [(0.02, "the standard formula"), (0.2, "simulation")])
def test_the_largest_risks_are_those_of_the_method_that_the_verdict_quotes(variation, method):
    liabilities = [INSURER["liabilities"][0] | {"coefficient_of_variation": variation}]
    shown = Shown(**INSURER | {"liabilities": liabilities}, measures=BOTH_METHODS)
    assert f"by {method}, the lower of the two" in shown.first_page
    assert [title for title in shown.tables if title.startswith("Largest")] == [f"Largest risks, by {method}"]

    *risks, scr = shown.printed(f"Largest risks, by {method}").items()
    assert scr[0] == "SCR" and f"(SCR) of {scr[1][-1]}:" in shown.said
    stand_alone = [amount(cells[1] if len(cells) == 3 else cells[0]) for _, cells in risks]
    assert sum(stand_alone) == pytest.approx(amount(scr[1][-1]), abs=4)


def test_each_table_of_capital_comes_to_its_scr():
    formula = FORMULA | {"default": 2e5, "tax_adjustment": 3e5}
    solvency = BOTH_METHODS["solvency"] | {"standard_formula": formula}
    tables = Shown(**INSURER, measures={"solvency": solvency}).tables
    assert_adds_up(tables["Largest risks, by the standard formula"])
    assert_adds_up(tables["SCR by simulation"], column=1)
    assert_adds_up(tables["SCR by simulation"], column=2)

    rows = [row for row in tables["SCR by the standard formula"] if row]
    labels = [row[0] for row in rows]
    market, basic = labels.index("market risk"), labels.index("basic SCR")
    assert_adds_up([*(row[:2] for row in rows[:market]), rows[market]])
    assert_adds_up(rows[market : basic + 1])
    assert_adds_up(rows[basic:])


def test_without_solvency_the_first_page_shares_out_the_target_capital_that_it_quotes():
    shown = Shown(**INSURER, measures={"target_capital": {"levels": [0.9, 0.99], "contributions": True}})
    assert shown.first_page.count("Target surplus by risk") == 1
    assert "Target surplus by risk: value at risk, 99%" in shown.first_page
    assert_adds_up(shown.tables["Target surplus by risk: value at risk, 99%"])


def test_a_block_is_never_listed_beside_its_own_parts_and_the_balance_sheet_leaves_out_a_plan():
    shown = Shown(**INSURER | {"liabilities": [*INSURER["liabilities"], NEW_BUSINESS]}, measures=["solvency"])
    assert "next year" in set(alm_cli.load_results("out").summary["segment"])
    assert list(shown.printed("Central estimate")) == ["motor", "next year: claims", "next year: premiums", "total"]
    assert_adds_up(list(shown.printed("Central estimate").values()), column=0)
    assert_adds_up(shown.tables["Liabilities"], column=2)

    sheet = {label: amount(cells[0]) for label, cells in shown.printed("Solvency").items()}
    assert sheet["best estimate"] == round(6e6 * np.exp(-0.03) + 4e6 * np.exp(-0.09))
    assert sheet["central estimate"] - sheet["less business not yet under contract"] == pytest.approx(
        sheet["best estimate"], abs=1
    )
    assert sheet["best estimate"] + sheet["risk margin"] == pytest.approx(sheet["technical provisions"], abs=1)
    assert sheet["assets"] - sheet["technical provisions"] == pytest.approx(sheet["own funds"], abs=1)
    assert "reserve and premium risk" in shown.printed("Largest risks, by simulation")


def test_the_smaller_of_many_blocks_share_a_line_so_that_the_total_still_adds_up():
    blocks = [payments({1: 1000 * size}, f"block {size}")[0] for size in range(1, 41)]
    shown = Shown(liabilities=blocks)
    printed = shown.printed("Central estimate")
    assert "block 40" in printed and "block 1" not in printed
    assert amount(printed["28 other blocks"][0]) == round(1000 * sum(range(1, 29)) * np.exp(-0.03))
    assert_adds_up(shown.tables["Liabilities"], column=1)


def test_moves_have_their_units():
    moves = Shown(["csv"], **INSURER, measures=["solvency"]).printed("Largest risks, by simulation")
    rows = alm_cli.load_results("out").summary.query("measure == 'typical_move'").set_index("segment")["value"]
    assert moves["interest rates"][0] == f"10-year rate {round(1e4 * rows['rates']):+} bp"
    assert moves["equity"][0] == f"return over cash {rows['equity']:+.1%}"
    assert moves["reserve risk"][0] == f"liabilities {rows['liabilities']:+.1%}"


def test_the_move_of_a_net_liability_near_nil_is_an_amount():
    policies = write("p.csv", "product,sex,age,term,sum_assured,annual_premium,count\nterm,male,60,2,100000,900,30\n")
    block = {"policies": policies, "mortality": str(ROOT / "sample_data/mortality.csv")}
    shown = Shown(
        ["csv"], liabilities=[block], assets={"market_value": 1e6}, simulation={"paths": 4000}, measures=["solvency"]
    )
    move, _, contribution = shown.printed("Largest risks, by simulation")["mortality volatility"]
    assert amount(contribution) > 2 * abs(amount(shown.printed("Central estimate")["total"][0]))
    assert move == f"liabilities +{contribution}"


def test_exposures_keep_their_released_names_for_programs_and_take_the_trades_for_readers():
    shown = Shown()
    assert "the amounts of payments" in alm_cli.load_results("out").manifest["not_modelled"]["base"]
    for text in shown.said, shown.first_page:
        assert "Not modelled: interest rates, reserve risk" in text and "the amounts of payments" not in text


def test_the_durations_of_many_blocks_never_crowd_out_their_total():
    blocks = [payments({size: 1000}, f"block {size}")[0] for size in range(1, 16)]
    shown = Shown(["csv"], liabilities=blocks, measures=["duration"])
    assert {"block 1", "all liabilities", "assets"} <= shown.printed("Sensitivity to interest rates").keys()
    assert "3 more blocks" in shown.said
