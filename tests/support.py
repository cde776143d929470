"""Running the product as a user would, and finding figures in what it gives."""

import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter
import yaml
from typer.testing import CliRunner

import alm_cli
from alm_cli.cli.app import app

ROOT = Path(__file__).parents[1]
OUTSIDE = ROOT.parent / "shared"
HULL_WHITE = {"type": "hull_white", "mean_reversion": 0.1, "volatility": 0.01}
VASICEK = {"type": "vasicek", "mean_reversion": 0.3, "long_run_mean": 0.06, "volatility": 0.02, "initial_rate": 0.06}
CIR = VASICEK | {"type": "cir", "volatility": 0.08}
EQUITY = {"equity": {"volatility": 0.2, "risk_premium": 0.05}}

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def real(name):
    """A publisher's file, which the project may not hold."""
    path = OUTSIDE / "real" / name
    if not path.exists():
        pytest.skip("the publishers' files are not on this machine")
    return str(path)


def flat(rate, compounding="continuous"):
    return {"flat": rate, "compounding": compounding}


def payments(amounts, name="claims"):
    return [{"name": name, "cash_flows": [{"time": time, "amount": amount} for time, amount in amounts.items()]}]


def spec(**sections):
    return {"curve": flat(0.03), "liabilities": payments({8: 1000}), "measures": ["central_estimate"]} | sections


class Figures:
    def __init__(self, results):
        self.results = results
        self.rows = results.summary.astype(object).where(results.summary.notna(), None).to_dict("records")

    def row(self, measure, method="", level=None, *, run="base", segment="total", scenario=""):
        key = {
            "measure": measure,
            "method": method,
            "level": level,
            "run": run,
            "segment": segment,
            "scenario": scenario,
        }
        (row,) = (row for row in self.rows if key.items() <= row.items())
        return row

    def __call__(self, *key, **more):
        return self.row(*key, **more)["value"]

    def assert_near(self, expected, *key, errors=4, **more):
        """Within a few of the figure's own standard errors."""
        row = self.row(*key, **more)
        assert row["std_error"] > 0
        assert abs(row["value"] - expected) <= errors * row["std_error"], (row, expected)

    def diagnostic(self, check, subject, run="base"):
        return self.results.diagnostics.query("check == @check and subject == @subject and run == @run")["value"].item()

    @property
    def read_as(self):
        return "\n".join(fact for reading in self.results.manifest["inputs"] for fact in reading["read_as"])


def value(**sections):
    return Figures(alm_cli.run(spec(**sections)))


def refusal(**sections):
    with pytest.raises(alm_cli.InputError) as caught:
        value(**sections)
    return str(caught.value)


def write(name, content, encoding="utf-8"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    text = yaml.safe_dump(content, sort_keys=False) if isinstance(content, dict) else content
    path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
    return name


def hidden():
    return [path.name for path in Path().glob(".*")]


def eiopa_workbook():
    """Synthetic rates in EIOPA's layout."""
    with xlsxwriter.Workbook("rfr.xlsx") as book:
        for name, adjustment in ("RFR_spot_no_VA", 0), ("RFR_spot_with_VA", 0.002):
            rows = [["Main menu", "Norway", "Euro"], ["", "NO_30_11_2025_SWP", "EUR_30_11_2025_SWP"], ["LLP", 10, 20]]
            rows += [["Convergence", 50, 40], ["UFR", 3.3, 3.3], *([t, 0.04, 0.02 + adjustment] for t in range(1, 151))]
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows, 1):
                sheet.write_row(index, 1, row)
    return "rfr.xlsx"


def alm(*arguments):
    """The command, in this process."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


COMMAND = [sys.executable, "-m", "alm_cli"]


def alm_process(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False, **options)
