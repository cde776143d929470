"""Mortality tables and scales of improvement as users write them, and the figures that they should give."""

from math import prod

import xlsxwriter

from tests.support import value, write

RATES = {85: 0.1, 86: 0.2, 87: 0.3}
YEARS = range(2024, 2032)
ANNUITY = {"product": "annuity", "age": 85, "term": 3, "benefit": 1}
XTBML = """<XTbML><ContentClassification><TableName>{}</TableName></ContentClassification><Table><Values><Axis>
<Y t="85">0.1</Y><Y t="86">0.2</Y><Y t="87">0.3</Y></Axis></Values></Table></XTbML>"""
FLAT_SCALE = "age,{}\n85+,0.015\n"


def paid(deaths):
    """What an annuity of 1 in arrears is expected to pay, given each year's probability of death."""
    deaths = list(deaths)
    return sum(prod(1 - q for q in deaths[:year]) for year in range(1, len(deaths) + 1))


AS_PROBABILITIES = paid(RATES.values())
IMPROVED = paid(q * 0.985 ** (age - 83) for age, q in RATES.items())
"""The table is for 2024, so the year of age that starts on 1 January 2026 has had two years at 1.5%."""


def block(mortality, **policy):
    return {"liabilities": [{"policies": [ANNUITY | policy], "mortality": mortality}], "valuation_date": "2025-12-31"}


def outcome(mortality, **policy):
    figures = value(**block(mortality, **policy))
    return figures("undiscounted_liability"), "\n".join(figures.results.warnings)


def table(title="", heading="Rate", name="t.csv", encoding="utf-8", note=""):
    rows = "".join(f"{age},{rate}\n" for age, rate in RATES.items())
    return write(name, f'"{title}"\nAge,{heading}\n{rows}{note}', encoding)


def workbook(sheet, rows):
    with xlsxwriter.Workbook("t.xlsx") as book:
        cells = book.add_worksheet(sheet)
        for index, row in enumerate(rows):
            cells.write_row(index + 1, 1, row)
    return "t.xlsx"


def scale(title, cell, corner="age", ages=RATES, years=YEARS, encoding="utf-8"):
    lines = [title, ",".join([corner, *map(str, years)])]
    lines += [",".join([str(age), *(str(cell(year)) for year in range(len(years)))]) for age in ages]
    return write("s.csv", "\n".join(lines), encoding)


def improved(improvement, rates="t.csv"):
    table()
    return {"file": rates, "base_year": 2024, "improvement": improvement}
