"""Acceptance specs with independently computed answers, where this machine has them."""

import csv
import re

import pytest

import alm_cli
from tests.support import OUTSIDE, Figures

FOLDERS = (
    "main-job",
    "curves",
    "life",
    "non-life",
    "capital",
    "adequacy",
    "faults",
    "assets",
    "reserving",
    "pensions",
    "solvency",
)
SPECS = [spec for folder in FOLDERS for spec in sorted((OUTSIDE / "cases" / folder).glob("*.yaml"))]


@pytest.mark.skipif(not SPECS, reason="the acceptance cases are not on this machine")
@pytest.mark.parametrize("spec", SPECS or [None], ids=lambda spec: spec and spec.stem)
@pytest.mark.slow
def test_case(spec):
    """A comment in the spec may name a refusal or a warning that is a right answer too."""
    allowed = dict(re.findall(r"^# (refusal|warning): (.+)$", spec.read_text("utf-8"), re.M))

    def says(message, kind):
        return kind in allowed and re.search(allowed[kind], message.replace(spec.stem, ""), re.I)

    try:
        figures = Figures(alm_cli.run(spec))
    except alm_cli.InputError as error:
        assert says(str(error), "refusal") or says(str(error), "warning"), error
        return
    if says(" ".join(figures.results.warnings), "warning"):
        return
    with spec.with_suffix(".expected.csv").open() as file:
        for wanted in csv.DictReader(file):
            level = float(wanted["level"]) if wanted["level"] else None
            found = figures.row(
                wanted["measure"], wanted["method"], level, **{k: wanted[k] for k in ("run", "segment", "scenario")}
            )
            if wanted["value"]:
                assert found["value"] == pytest.approx(float(wanted["value"]), abs=float(wanted["tolerance"]), rel=0), (
                    wanted
                )
            else:
                assert found["value"] is None and found["note"]
