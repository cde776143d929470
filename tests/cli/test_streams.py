"""Standard output and error that are closed or full."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import alm_cli
from tests.support import COMMAND, alm_process, spec, write

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")


@pytest.mark.slow
@linux
@pytest.mark.parametrize("streams", [">&- 2>&-", ">/dev/full 2>/dev/full", "2>&1 | true"])
def test_a_batch_and_its_golden_update_outlive_their_streams(streams):
    noisy = spec(measures={"target_capital": {"insurance_share": 0.3}})
    command = " ".join([*COMMAND, "run", write("a.yaml", noisy), write("b.yaml", noisy), "--golden g --update-golden"])
    assert subprocess.run(["bash", "-c", f"set -o pipefail; {command} {streams}"], check=False).returncode == 0
    assert alm_cli.load_results("g/a").warnings and alm_cli.load_results("g/b").warnings


@linux
def test_json_that_cannot_be_written_is_a_failure_of_its_own():
    with Path("/dev/full").open("w") as full:
        arguments = [*COMMAND, "run", write("a.yaml", spec()), "--json", "-o", "out"]
        done = subprocess.run(arguments, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 3 and "standard output" in done.stderr and alm_cli.load_results("out")


def test_libraries_say_nothing():
    given = write("a.yaml", spec(output={"formats": ["html"]}))
    done = alm_process("run", given, "--quiet", env=os.environ | {"MPLCONFIGDIR": str(Path(given, "no").absolute())})
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
