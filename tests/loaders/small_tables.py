"""A small table of each kind, and ways to vary it."""

from math import exp

from tests.support import write

PAID = "Time,Amount{}\n1,100{}\n2,200{}\n"
WORTH = 100 * exp(-0.03) + 200 * exp(-0.06)
TRIANGLE = "AY,12,24,36\n2023,100,150,165\n2024,200,300,\n2025,400,,\n"
RESERVE = 30 + 260
BONDS = "Name,Face,Coupon,Maturity,Frequency{}\nA,1000,4%,5,1{}\nB,2000,5%,2,1{}\n"
POLICIES = "Policy No,Product,Age,Term,Sum Assured{}\n1,term,60,1,1000{}\n2,term,60,1,2000{}\n"
ONE_IN_100 = "Age,q\n60,0.01\n61,0.01\n"


def plus(template, heading, first, second):
    return template.format(f",{heading}", f",{first}", f",{second}")


def plain(template):
    return template.format("", "", "")


def sections(kind, content, mortality=ONE_IN_100, **options):
    table = {"file": write("table.csv", content) if isinstance(content, str) else str(content)} | options
    if kind == "holdings":
        return {"valuation_date": "2025-12-31", "assets": {"bonds": {"holdings": table}}}
    block = {kind: table | {"amounts": "cumulative"} if kind == "triangle" else table}
    if kind == "policies":
        block["mortality"] = write("q.csv", mortality) if isinstance(mortality, str) else mortality
    return {"valuation_date": "2025-12-31", "currency": "EUR", "liabilities": [block], "simulation": {"paths": 100}}


def lines(*names):
    cells = [row.split(",") for row in TRIANGLE.split()[1:]]
    rows = (
        f"{name},{row[0]},{12 * lag},{row[lag]}" for name in names for row in cells for lag in (1, 2, 3) if row[lag]
    )
    return "\n".join(["Line,AY,Dev,Paid", *rows])
