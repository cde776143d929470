"""Names with line breaks and control characters stay text in every output, and unchanged in the result tables."""

import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import alm_cli
from tests.support import alm, payments, spec, write

NAME = "a\nb\x1b[31m\x07\x00\u202ec"
SPELT_OUT = r"a\nb\x1b[31m\x07\x00\u202ec"
CONTROL = re.compile("[\x00-\x09\x0b-\x1f\u202e]")
MARKUP = "<r>&</r>"


def named(amount, formats):
    return spec(
        name=NAME,
        liabilities=payments({8: amount}, NAME) + payments({2: 5}, MARKUP),
        assets={"amounts": {"cash": 2000}},
        measures={"central_estimate": {}, "stresses": {NAME: {"rates": 0.01}}},
        runs={NAME: {"curve": {"flat": 0.04}}},
        output={"formats": formats},
    )


def test_names_stay_text_in_the_terminal_the_page_and_the_workbook():
    done = alm("run", write("s.yaml", named(1000, ["csv", "html", "xlsx"])), "-o", "out")
    assert done.exit_code == 0, done.stderr
    assert f"=== {SPELT_OUT} ===" in done.stdout and "\nb\\x1b" not in done.stdout + done.stderr
    page = Path("out/report.html").read_text("utf-8")
    with zipfile.ZipFile(next(Path("out").glob("*.xlsx"))) as book:
        cells = "".join(ElementTree.fromstring(book.read("xl/sharedStrings.xml")).itertext())
    assert MARKUP in cells
    for text in done.stdout, page, cells:
        assert r"b\x1b[31m" in text and not CONTROL.search(text)
    assert NAME in set(alm_cli.load_results("out").summary["run"])


def test_names_stay_text_in_a_comparison():
    alm_cli.run(named(1000, ["csv"]), output="old")
    alm_cli.run(named(1001, ["csv"]), output="new")
    done = alm("compare", "old", "new", "--junit", "junit.xml")
    assert SPELT_OUT in done.stdout and "\nb\\x1b" not in done.stdout
    root = ElementTree.parse("junit.xml").getroot()
    assert root[0].get("name") == SPELT_OUT and not CONTROL.search("".join(root.itertext()))


def test_a_name_in_a_message_starts_no_line_of_its_own():
    done = alm("run", write("s.yaml", spec(liabilities=[{"cash_flows": [{"time": 1, "amount": 1, NAME: 2}]}])))
    assert f'unknown key "{SPELT_OUT}"' in done.stderr
