"""Every kind joins the laws by its examples alone."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from alm_cli.liabilities.keys.kinds import LIABILITIES
from alm_cli.measures.keys.kinds import MEASURES
from alm_cli.scenarios.keys.kinds import RISKS
from tests.laws.insurers import holding_examples, liability_examples, measure_examples, risk_examples

LAWS = Path(__file__).parent


@pytest.mark.parametrize("kind", [*LIABILITIES, *RISKS], ids=lambda kind: kind.__name__)
def test_a_kind_has_examples(kind):
    assert kind.examples(1)


def test_no_example_hides_another():
    assert len(liability_examples()) == sum(len(kind.examples(1)) for kind in LIABILITIES)
    assert len(risk_examples()) == sum(len(kind.examples(1)) for kind in RISKS)
    assert len(measure_examples()) == sum(bool(kind.key) for kind in MEASURES)


def test_each_type_of_holding_has_an_example():
    rows = [row for bonds in holding_examples(1).values() for row in bonds.get("holdings", [])]
    assert {"floating", "receiver"} <= {row.get("type") for row in rows}
    assert {"first_call", "first_put", "prepayment_rate", "currency", "indexation"} <= {key for r in rows for key in r}


def test_the_laws_try_a_new_liability_with_no_further_code():
    sources = "".join(path.read_text("utf-8") for path in LAWS.glob("test_*.py"))
    laws = set(re.findall(r"^def (test_\w+)\(\s*liability\b", sources, re.MULTILINE))
    command = [sys.executable, "-m", "pytest", "-p", "tests.toys.listed", "-k", "toy", "-v", "-p", "no:cacheprovider"]
    done = subprocess.run([*command, str(LAWS)], cwd=LAWS.parents[1], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    assert set(re.findall(r"::(test_\w+)\[.*toy.*\] PASSED", done.stdout)) == laws
    assert len(laws) > 10
