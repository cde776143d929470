"""Every cell of every kind of table is used, is known to be harmless, or is reported."""

import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st

import alm_cli
from tests.loaders.cash_flow_files import flows, sections
from tests.support import real, refusal, spec, value, write

RATES = "age,q\n60,0.01\n61,0.02\n62,0.5\n"
TERM = {"product": "term", "age": 60, "term": 3, "benefit": 100}
OWN = {"product": "own", "age": 60}
KINDS = {
    "cash flows": ("time,amount\n1,100\n2,200\n", {"liabilities": [{"cash_flows": "f.csv"}]}),
    "periods across": ("line,1Y,2Y,3Y\nMotor,5,6,7\n", {"liabilities": [{"cash_flows": "f.csv"}]}),
    "simulations": (
        "simulation,time,amount\n1,1,5\n2,1,6\n3,1,9\n",
        {"liabilities": [{"simulated_cash_flows": "f.csv"}]},
    ),
    "triangle": (
        "origin,1,2,3\n2023,10,15,17\n2024,11,18,\n2025,12,,\n",
        {"liabilities": [{"triangle": {"file": "f.csv", "amounts": "cumulative"}}]},
    ),
    "policies": (
        "product,age,term,benefit,premium,count\nterm,60,2,100,1,3\nendowment,60,2,50,2,4\n",
        {"liabilities": [{"policies": "f.csv", "mortality": "rates.csv"}]},
    ),
    "mortality": (RATES, {"liabilities": [{"policies": [TERM], "mortality": "f.csv"}]}),
    "contracts": (
        "product,time,certain,on_death\nown,1,5,6\nown,2,7,8\n",
        {"liabilities": [{"policies": [OWN], "contracts": "f.csv", "mortality": "rates.csv"}]},
    ),
    "holdings": (
        "face,coupon,maturity,frequency\n100,4%,2030-06-15,2\n50,3%,2028-03-01,1\n",
        {"assets": {"bonds": {"holdings": "f.csv"}}},
    ),
    "curve": ("term,zero rate\n1,0.02\n9,0.03\n", {"curve": {"file": "f.csv", "compounding": "annual"}}),
    "bond prices": (
        "coupon,maturity,price\n4%,2,101\n3%,9,98\n",
        {"curve": {"file": "f.csv", "quotes": "bond_prices", "frequency": 1}},
    ),
    "spreads": ("term,spread\n1,0.01\n9,0.02\n", {"curve": {"flat": 0, "spread": "f.csv"}}),
    "scenarios": (
        "scenario,time,shift\nup,1,0.01\nup,3,0.02\n",
        {"measures": {"cost_of_mismatch": {"methods": "cfvm", "scenarios": "f.csv"}}},
    ),
    "scenario file": (
        "scenario,time,1Y,10Y\n1,0,0.03,0.03\n1,8,0.02,0.04\n",
        {"model": {"rates": {"type": "external", "file": "f.csv", "compounding": "continuous"}}},
    ),
}
MONEY = "cash flows", "simulations", "triangle", "policies", "contracts", "holdings"


def outcome(kind, content, **options):
    """The figures and the warnings, or the refusal."""
    write("f.csv", content)
    write("rates.csv", RATES)
    given = with_options(copy.deepcopy(KINDS[kind][1]), options)
    try:
        results = alm_cli.run(spec(valuation_date="2025-12-31", **given))
    except alm_cli.InputError as error:
        return None, [str(error)]
    return [results[name].to_csv() for name in results], [w for w in results.warnings if "say little" not in w]


def with_options(tree, options):
    if tree == "f.csv":
        return {"file": tree} | options
    if isinstance(tree, dict):
        return tree | options if tree.get("file") == "f.csv" else {k: with_options(v, options) for k, v in tree.items()}
    return [with_options(item, options) for item in tree] if isinstance(tree, list) else tree


def with_column(content, heading, *cells):
    head, *lines = content.splitlines()
    return "\n".join([f"{head},{heading}", *(f"{line},{cells[n % len(cells)]}" for n, line in enumerate(lines))])


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"scenario file"}))
@pytest.mark.slow
def test_changing_any_cell_changes_the_result_or_the_messages(kind):
    rows = [line.split(",") for line in KINDS[kind][0].splitlines()]
    before = outcome(kind, KINDS[kind][0])
    assert before[0]
    for row, column in ((r, c) for r in range(1, len(rows)) for c in range(len(rows[0])) if rows[r][c]):
        cell = rows[row][column]
        if (kind, column) in (("periods across", 0), ("simulations", 0)):  # Names.
            continue
        for other in "", "#N/A", "#REF!", "tbc", cell.translate(str.maketrans("0123456789", "1234567890")) + "1":
            changed = copy.deepcopy(rows)
            changed[row][column] = other
            assert outcome(kind, "\n".join(map(",".join, changed))) != before, (row, column, other)


@pytest.mark.slow
@given(
    st.sampled_from(sorted(KINDS)),
    st.text("bdfgkqwxz", min_size=5, max_size=9),
    st.sampled_from([("7", "8"), ("RPI", "LPI"), ("yes",), ("2031-01-01",), ("5%",)]),
)
def test_any_further_column_is_named_until_it_is_ignored(kind, heading, cells):
    content = with_column(KINDS[kind][0], heading, *cells)
    assert any(heading in message for message in outcome(kind, content)[1])
    assert outcome(kind, content, ignore=heading) == outcome(kind, KINDS[kind][0])


@pytest.mark.parametrize("kind", KINDS)
def test_identifiers_names_and_empty_columns_make_no_noise(kind):
    content = KINDS[kind][0]
    for heading, cell in ("Record ID", "A17"), ("ISIN", "XS0123456789"), ("Notes", "checked"), ("Spare", ""):
        content = with_column(content, heading, cell)
    assert outcome(kind, content) == outcome(kind, KINDS[kind][0])


@pytest.mark.parametrize("heading", ["Currency", "CCY", "Denominated in"])
@pytest.mark.parametrize("kind", MONEY)
def test_two_currencies_are_never_added(kind, heading):
    plain = KINDS[kind][0]
    figures, (message,) = outcome(kind, with_column(plain, heading, "EUR", "JPY"), ignore="others")
    assert figures is None and "EUR, JPY" in message
    assert outcome(kind, with_column(plain, heading, "EUR")) == outcome(kind, plain)


def test_nor_are_two_columns_or_two_files_in_different_currencies():
    write("f.csv", "time,Motor (EUR),Marine (JPY)\n1,5,6\n")
    assert "JPY" in refusal(**sections("f.csv", blocks=["Motor (EUR)", "Marine (JPY)"]))
    euros, pounds = write("a.csv", "time,amount\n1,€5\n"), write("b.csv", "time,amount,currency\n1,6,gbp\n")
    assert "GBP in liabilities[1]" in refusal(liabilities=[{"cash_flows": euros}, {"cash_flows": pounds}])
    apart = value(liabilities=[{"cash_flows": euros}], runs={"uk": {"liabilities": [{"cash_flows": pounds}]}})
    assert not apart.results.warnings
    assert "EUR" in value(currency="GBP", liabilities=[{"cash_flows": euros}]).results.warnings[0]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("Line,time,amount\nA,1,5\nB,1,6\nTotal,,11\n", {"exclude": {"Line": "b"}}, {1: 5}),
        ("time,amount\n1,\n2,6\n", {"defaults": {"amount": 4}}, {1: 4, 2: 6}),
        ("ref,amount\na,5\nb,6\n", {"defaults": {"time": "6M"}}, {0.5: 11}),
        ("time,amount\nsoon,nil\n2,6\n", {"values": {"time": {"Soon": 1}, "amount": {"nil": 1}}}, {1: 1, 2: 6}),
        ("time,amount,Payments\n1,5,6\n", {"ignore": "amount"}, {1: 6}),
        ("Motor\ntime,amount\n1,5\n\nHome\ntime,amount\n1,6\n2,7\n", {"table": "motor"}, {1: 5}),
        ("Motor,,Home,\ntime,amount,time,amount\n1,5,1,6\n,,2,7\n", {"table": "Home"}, {1: 6, 2: 7}),
        ("period,amount\n2026/27,5\n2027/28,6\n", {"year_end": "March", "payment_timing": "end"}, {1.25: 5, 2.25: 6}),
        ("period,amount\nFY27 Q1,5\n", {"year_end": 6, "payment_timing": "end"}, {0.75: 5}),
        ("period,amount\n2026H1,5\nH2 2026,6\n", {"payment_timing": "middle"}, {0.25: 5, 0.75: 6}),
        ("Claims\n\nPayment date      Amount\n------\n31 Dec 2026     1,250.50\n", {}, {1: 1250.5}),
        ("time amount\n1 5\n2 6\n", {}, {1: 5, 2: 6}),
        ("time  Motor  Home\n   1            5\n   2      6     7\n", {"blocks": "Motor", "blanks": "zero"}, {2: 6}),
        ("block,time,amount\nClaims,1,5\nCLAIMS,2,6\n", {}, {1: 5, 2: 6}),
    ],
)
def test_options_and_layouts_give_the_flows_and_no_warning(content, options, expected):
    assert flows(write("f.csv", content), **options) == expected
    assert not value(**sections("f.csv", **options)).results.warnings


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("1,9\ntime,amount\n2,5\n", {}, "above the headings"),
        ("time,,amount\n1,7,5\n", {}, "column 2"),
        ("Line,time,amount\nA,1,5\n,2,6\nB,1,7\n", {"where": {"Line": "A"}}, "line 3"),
        ("Line,time,amount\nMotor,1,5\nMarine,2,6\n", {"exclude": {"Line": "Marin"}}, 'Did you mean "Marine"'),
        ("time,amount\nOpening,TBC\n1,5\n", {}, "line 2"),
        ("block,time,amount\nclaim,1,5\nexpenses,1,6\n", {}, 'no block is called "claims"'),
        ("time,amount\n1,5\n", {"year_end": 3}, "year_end: this has no effect"),
        ("time,amount\n1,5\n", {"values": {"block": {"a": "b"}}}, "values.block: this has no effect"),
    ],
)
def test_rows_and_options_that_were_passed_over_are_reported(content, options, expected):
    (warning,) = value(**sections(write("f.csv", content), **options)).results.warnings
    assert expected in warning


def test_a_label_keeps_its_digits_in_the_spec_and_in_the_result_folder():
    write("f.csv", "version,time,amount\n1.1,1,100\n1.10,1,900\n")
    write("s.yaml", "curve: {flat: 0}\nliabilities: [{cash_flows: {file: f.csv, where: {version: 1.10}}}]\n")
    for source in "s.yaml", "out":
        assert alm_cli.run(source, output="out").cash_flows["amount"].sum() == 900


@pytest.mark.parametrize(("name", "encoding"), [("车险", "gbk"), ("Škody", "cp1250"), ("自動車", "cp932")])
def test_a_name_in_the_spec_settles_the_code_page(name, encoding):
    write("f.csv", f"block,time,amount\n{name},1,5\nother,1,6\n", encoding)
    assert flows("f.csv", name=name) == {1: 5}


def test_a_funds_holdings_as_published():
    holdings = {"file": real("bonds/ishares_LQD_holdings.csv"), "frequency": 2, "day_count": "30/360 US"}
    curve = {"flat": "5.1%", "compounding": "semiannual"}  # About the fund's yield.
    figures = value(valuation_date="2025-12-18", curve=curve, assets={"bonds": {"holdings": holdings}})
    assert figures("market_value", segment="assets") == pytest.approx(30.771e9 + 363.5e6, rel=1e-4)
    (floating,) = figures.results.warnings
    assert "will float" in floating
    table = figures.results["reconciliation"]
    assert abs(table["difference"]).max() < 1e-3
    # Prices have two decimals. That they give the values back checks our accrued interest against the fund's.
    # The rest are mostly new bonds, whose long first coupon the file does not describe.
    assert (abs(table["value_at_price"] / table["file_value"] - 1) < 1e-4).mean() > 0.95
    assert "3,002 bonds" in figures.read_as and "held as cash" in figures.read_as
