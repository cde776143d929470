"""Premiums by origin."""

from tests.liabilities.claims.files.ledgers import ROWS, load, reserve
from tests.liabilities.claims.triangles import PAID, premiums, reserved
from tests.support import write


def test_premiums_in_another_spelling():
    table = write("p.csv", "Anfalljahr;Prämie\nAY2025;250,0\nAY2024;250\nAY2023;250\nTotal;750\n", "cp1252")
    first, second = (
        reserved(triangle=PAID, reserving="cape_cod", premiums=p) for p in (table, premiums(2023, 2024, 2025))
    )
    assert first("undiscounted_liability") == second("undiscounted_liability")


def test_premiums_beside_single_claims_are_asked_for_by_origin():
    keys = {"premiums": "same_file", "reserving": "cape_cod"}
    (problem,) = load(ROWS.assign(Premium=2e6), keys=keys).problems
    assert "premiums: FILE" in problem
    keys["premiums"] = write("p.csv", "origin,premium\n" + "".join(f"{year},2e6\n" for year in range(2021, 2026)))
    assert reserve(load(ROWS.assign(Premium=2e6), keys=keys)) > 0
