"""Reading the terminal's summary and the report as a user would."""

import re
from html.parser import HTMLParser
from pathlib import Path

from tests.support import HULL_WHITE, alm, payments, spec, write

_UNITS = {"": 1, "k": 1e3, "m": 1e6, "bn": 1e9}

INSURER = {
    "valuation_date": "2025-12-31",
    "liabilities": [payments({1: 6e6, 3: 4e6}, "motor")[0] | {"coefficient_of_variation": 0.08}],
    "assets": {"amounts": {"bonds": 10e6, "equity": 2e6, "cash": 1e6}, "bonds": {"duration": 5}},
    "model": {"rates": HULL_WHITE, "sectors": {"equity": {"volatility": 0.18, "risk_premium": 0.04}}},
    "simulation": {"paths": 2000, "steps_per_year": 1},
}
FORMULA = {"sectors": {"equity": "equity_type_1"}, "segments": {"motor": "motor_liability"}, "bonds": "government"}
BOTH_METHODS = {"solvency": {"methods": ["simulation", "standard_formula"], "standard_formula": FORMULA}}


def amount(text):
    """The number in a cell such as -1,250 or 4.5m. An empty cell is nil."""
    found = re.match(r"([-+]?[\d,.]+)(k|m|bn|)", text)
    return float(found[1].replace(",", "")) * _UNITS[found[2]] if found else 0.0


class Shown(HTMLParser):
    """What one run prints, and the text and tables of its report."""

    def __init__(self, formats=("html",), **sections):
        super().__init__()
        done = alm("run", write("a.yaml", spec(output={"formats": list(formats)}, **sections)), "-o", "out")
        assert done.exit_code in (0, 1), done.stderr
        self.stdout = done.stdout
        self.said = " ".join(done.stdout.split())
        self.text = ""
        self.tables = {}
        self._tag = self._rows = None
        if "html" in formats:
            self.feed(Path("out/report.html").read_text("utf-8"))

    @property
    def first_page(self):
        return self.text.partition("Balance sheet")[0]

    def printed(self, title):
        """The rows of the terminal's table of this title, by label. Each is its cells, without errors or marks."""
        (paragraph,) = (text for text in self.stdout.split("\n\n") if text.startswith(f"{title}\n"))
        lines = [re.sub(r" ± \S+| (\[\d+\])+$", "", line).strip() for line in paragraph.splitlines()]
        rows = [re.split(r"  +", line) for line in lines if re.search(r"  \S*\d[%]?$", line)]
        return {label: cells for label, *cells in rows}

    def handle_starttag(self, tag, attributes):
        self._tag = tag
        if tag == "tr":
            self._rows.append([])
        if tag == "td":
            self._rows[-1].append("")

    def handle_endtag(self, tag):
        self._tag = None

    def handle_data(self, data):
        self.text += data
        if self._tag == "h2":
            self._rows = self.tables[data] = []
        if self._tag == "h3":
            self._rows = []
        if self._tag == "td":
            self._rows[-1][-1] += data.strip()
