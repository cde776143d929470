"""Acceptance specs with independently computed answers. tests/cases/README.md says how they are judged."""

import csv
import json
import re
from pathlib import Path

import pytest

from tests.support import OUTSIDE, ROOT, alm, payments, spec, write

CASES = ROOT / "tests" / "cases"
QUICK_FOLDERS = ("together", "solvency", "formula")
WITH_PUBLISHERS_DATA = (
    "curves/bank_of_england",
    "curves/smith_wilson",
    "curves/treasury_par",
    "faults/soa_factors_are_not_mortality",
    "faults/soa_one_of_several",
    "faults/soa_select_by_attained_age",
    "faults/soa_survivors",
    "faults/soa_ultimate_by_issue_age",
    "formula/risk_margin_basic_curve",
    "life/annuity_portfolio",
    "life/select_table",
    "life/term_portfolio",
    "main-job/cash_against_one_payment",
    "main-job/eiopa_mixed_fund",
    "main-job/matched_bonds",
    "non-life/schedule_p",
    "non-life/triangle",
    "pensions/improvement_scale",
    "together/a_tiny_correlated_block",
    "together/adjustment_is_for_liabilities",
)
EXIT_CODES = {"refusal": (2,), "warning": (0, 2)}


def cases():
    ours = sorted(CASES.rglob("*.yaml"))
    outside = [OUTSIDE / "cases" / f"{name}.yaml" for name in WITH_PUBLISHERS_DATA]
    is_absent = not (OUTSIDE / "cases").is_dir()
    for path in ours + outside:
        marks = []
        if path.parent.name not in QUICK_FOLDERS:
            marks.append(pytest.mark.slow)
        if path in outside and is_absent:
            marks.append(pytest.mark.skip(reason="the publishers' files are not on this machine"))
        yield pytest.param(path, marks=marks, id=f"{path.parent.name}/{path.stem}")


def read_rows(path):
    """The rows of a summary or of a case's answers, by run, measure, method, segment, scenario and level."""
    rows = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            level = round(float(row["level"]), 9) if row["level"] else ""
            key = (row["run"], row["measure"], row["method"], row["segment"], row["scenario"], level)
            assert key not in rows, f"{path.name} has two rows with the key {key}"
            rows[key] = row
    return rows


def estimates_as_rows(calibration):
    estimates = calibration["other_estimates"]
    return {("base", name, "", "total", "", ""): {"value": str(value)} for name, value in estimates.items()}


def is_allowed_message(path, exit_code, message):
    """Whether a comment in the spec accepts this refusal or warning. The spec's own path cannot make the match."""
    message = message.replace(path.stem, "").replace(str(path.parent), "")
    message = " ".join(message.split())
    allowed = re.findall(r"^# (refusal|warning): (.+)$", path.read_text("utf-8"), re.MULTILINE)
    return any(
        exit_code in EXIT_CODES[kind] and re.search(pattern, message, re.IGNORECASE) for kind, pattern in allowed
    )


def fault_in_row(key, answer, rows):
    """What is wrong with the row that has this key, or None if it agrees with the answer."""
    if key not in rows:
        return "no such row"
    found = rows[key]
    if not answer["value"]:
        is_explained = not found["value"] and found["note"]
        return None if is_explained else "wanted no value, and a note saying why"
    tolerance = float(answer["tolerance"])
    if answer["value"].startswith("as "):
        other_run = answer["value"].removeprefix("as ")
        wanted = float(rows[other_run, *key[1:]]["value"] or "nan")
        tolerance *= abs(wanted)
    else:
        wanted = float(answer["value"])
    if found["value"] and abs(float(found["value"]) - wanted) <= tolerance:
        return None
    return f"got {found['value'] or 'no value'}, wanted {wanted} within {tolerance}"


def faults_in_case(path):
    """Run the case as a user would, and list what is wrong with the outcome."""
    answers_file = path.with_suffix(".expected.csv")
    answers = read_rows(answers_file) if answers_file.exists() else {}
    only_calibrates = not re.search(r"^liabilities:", path.read_text("utf-8"), re.MULTILINE)
    done = alm("calibrate", path, "--json") if only_calibrates else alm("run", path, "--output", "out", "--quiet")
    message = done.stderr
    if only_calibrates and done.exit_code == 0:
        message += " ".join(json.loads(done.stdout)["warnings"])
    if is_allowed_message(path, done.exit_code, message):
        return []
    if done.exit_code != 0 or not answers:
        return [f"exit {done.exit_code}: {message.strip() or 'and no message'}"]
    rows = estimates_as_rows(json.loads(done.stdout)) if only_calibrates else read_rows(Path("out/summary.csv"))
    faults = {key: fault_in_row(key, answer, rows) for key, answer in answers.items()}
    return [f"{'/'.join(map(str, key))}: {fault}" for key, fault in faults.items() if fault]


@pytest.mark.parametrize("path", list(cases()))
def test_case(path):
    faults = faults_in_case(path)
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("value", "tolerance", "passes"),
    [("101", 1, True), ("101", 0.5, False), ("as larger", 0.1, True), ("as larger", 0.05, False), ("", "", False)],
)
def test_a_wrong_figure_fails_its_case(value, tolerance, passes):
    runs = {"larger": {"liabilities": payments({1: 110})}}
    write("case.yaml", spec(liabilities=payments({1: 100}), runs=runs))
    headings = "run,measure,method,segment,scenario,level,value,tolerance"
    write("case.expected.csv", f"{headings}\nbase,undiscounted_liability,,total,,,{value},{tolerance}\n")
    faults = faults_in_case(Path("case.yaml").resolve())
    assert (not faults) == passes, faults
