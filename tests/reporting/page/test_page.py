import os
import re
import shutil
import subprocess
import zipfile
from html.parser import HTMLParser
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

import alm_cli
from tests.support import HULL_WHITE, alm, payments, spec, write

NAMES = ["=1+1", "<b>x</b>", "[red]", "$a$", "</svg><script>document.title='run'</script>", "保险"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text, self.links = [], "", []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name.endswith(("src", "href")) and value[0] != "#"]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def shown():
    given = spec(
        name=NAMES[1],
        liabilities=[block for name in NAMES for block in payments({5: 1e6}, name)],
        model={"rates": HULL_WHITE},
        simulation={"paths": 4000, "steps_per_year": 1},
        measures=None,
        runs={name: {"assets": {"bonds": {"duration": 3}}} for name in NAMES},
        output={"formats": ["html", "xlsx"]},
    )
    done = alm("run", write("a.yaml", given), "--output", "out")
    assert done.exit_code == 0, done.stderr
    return done.stdout


def check(page):
    assert page.tags.count("svg") == 6 and not page.links and not {"script", "b"} & set(page.tags)
    assert all(name in page.text for name in NAMES)
    pad = alm_cli.load_results("out").summary.query("measure == 'pad'").iloc[1]
    assert f"{pad['value'] / 1e6:.2f}" in page.text and f"{pad['value']:,.0f}" not in page.text
    assert page.text.index("for the target capital (value at risk, 99.5%)") < page.text.index("Balance sheet")


def test_names_stay_text_everywhere_and_numbers_stay_numbers(shown):
    check(Page(Path("out/report.html").read_text("utf-8")))
    assert all(name in shown for name in NAMES)
    wide, narrow = (next(line for line in shown.splitlines() if line.startswith(f"  {n}")) for n in ("保险", "=1+1"))
    assert len(wide) + 2 == len(narrow)
    rows = CalamineWorkbook.from_path("out/results.xlsx").get_sheet_by_name("summary").to_python()
    summary = alm_cli.load_results("out").summary
    assert [row[3] for row in rows[1:]] == summary["segment"].tolist()
    assert [row[6] for row in rows[1:]] == pytest.approx(summary["value"].tolist(), rel=1e-15)
    with zipfile.ZipFile("out/results.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist())


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_page_opens_and_prints_in_a_browser(shown, tmp_path):
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync" + " --no-sandbox" * (
        hasattr(os, "geteuid") and os.geteuid() == 0
    )
    browser = [
        "chromium",
        *flags.split(),
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "out/report.html").as_uri(),
    ]
    check(Page(subprocess.run([*browser, "--dump-dom"], capture_output=True, check=True, timeout=90).stdout.decode()))
    subprocess.run([*browser, "--print-to-pdf=page.pdf"], capture_output=True, check=True, timeout=90)
    assert 2 <= len(re.findall(rb"/Type /Page\b", Path("page.pdf").read_bytes())) <= 8


@pytest.mark.parametrize("amounts", [{8: 1000}, {0: 5}, {1: -5}])
def test_a_report_needs_no_simulation(amounts):
    alm_cli.run(spec(liabilities=payments(amounts), measures=None, output={"formats": ["html", "xlsx"]}), output="out")
    assert "Central estimate" in Page(Path("out/report.html").read_text("utf-8")).text


@pytest.mark.parametrize("example", [None, "annuities", "non-life", "us-life"])
def test_each_example_reaches_its_verdict(example):
    assert alm("init", "own", *(("--example", example) if example else ())).exit_code == 0
    done = alm("run", "own/spec.yaml", "-o", "out", "--set", "simulation.paths=500")
    assert done.exit_code == 0, done.stderr
    assert "cover the capital requirement" in Page(Path("out/report.html").read_text("utf-8")).text
