"""Being told to stop."""

import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import COMMAND, HULL_WHITE, hidden, posix, spec, write


@posix
def test_a_run_that_is_told_to_stop_leaves_nothing():
    write("a.yaml", spec(model={"rates": HULL_WHITE}, measures=["pad"], simulation={"paths": 20_000_000}))
    with subprocess.Popen(
        [*COMMAND, "run", "a.yaml", "-o", "out", "--log-file", "log"], stderr=subprocess.PIPE
    ) as process:
        while not (Path("log").exists() and Path("log").read_text()):
            time.sleep(0.05)
        time.sleep(0.5)
        process.send_signal(signal.SIGTERM)
        try:
            assert (process.wait(30), process.stderr.read()) == (3, b"error: interrupted.\n")
        finally:
            process.kill()
    assert not Path("out").exists() and not hidden()


STOPPED_WHILE_IMPORTING = """
import contextlib, signal, sys, time
from alm_cli.cli import app, outcome

def stop(event, details):
    if event == "import" and details[0] == "numpy":
        with contextlib.suppress({swallowed}):
            exec("signal.raise_signal(signal.SIGTERM)")
        time.sleep(60)

outcome._SECONDS_TO_TIDY_UP = {seconds}
sys.addaudithook(stop)
app.main()
"""


@posix
@pytest.mark.parametrize(("swallowed", "seconds"), [("", 60), ("BaseException", 0.2)])
def test_a_stop_during_an_import_ends_the_same_way_even_if_it_is_swallowed(swallowed, seconds):
    script = STOPPED_WHILE_IMPORTING.format(swallowed=swallowed, seconds=seconds)
    done = subprocess.run([sys.executable, "-c", script, "run", "a.yaml"], capture_output=True, timeout=30)
    assert (done.returncode, done.stderr) == (3, b"error: interrupted.\n")
