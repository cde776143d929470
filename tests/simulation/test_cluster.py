"""Against a real scheduler and workers, on this machine's loopback address."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

import alm_cli
from alm_cli import pipeline
from alm_cli.errors import ClusterError
from alm_cli.reporting.folder import write_folder
from alm_cli.simulation import cluster
from alm_cli.simulation.software import software_versions
from tests.support import EQUITY, HULL_WHITE, ROOT, alm, alm_process, spec, write

LOOPBACK = "--host", "127.0.0.1", "--no-dashboard"
FUND = spec(
    model={"rates": HULL_WHITE, "sectors": EQUITY},
    assets={"mix": {"cash": 0.5, "equity": 0.5}},
    measures={"pad": {}, "target_capital": {}, "best_mix": {}},
    simulation={"paths": 120_000, "steps_per_year": 4},
)


class Cluster(ExitStack):
    """Its processes work in a folder of their own, which holds none of the inputs."""

    def __init__(self, folder):
        super().__init__()
        self.folder = folder

    def add_scheduler(self):
        card = self.folder / "scheduler.json"
        self.scheduler = self._start(
            "scheduler", "--port", "0", "--dashboard-address", "127.0.0.1:0", "--scheduler-file", card
        )
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        self.address = json.loads(card.read_text())["address"]

    def add_workers(self, count, **environment):
        logs = [self.folder / f"{time.monotonic_ns()}.log" for _ in range(count)]
        options = "--nthreads", "1", "--no-nanny", "--dashboard-address", "127.0.0.1:0"
        workers = [self._start("worker", self.address, *options, log=log, **environment) for log in logs]
        wait_until(lambda: all("Registered to" in log.read_text() for log in logs))
        return workers

    def _start(self, *arguments, log=os.devnull, **environment):
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *arguments, *LOOPBACK],
            cwd=self.folder,
            env=os.environ | environment,
            stdout=subprocess.DEVNULL,
            stderr=self.enter_context(Path(log).open("w")),  # noqa: SIM115
        )
        self.callback(process.wait)
        self.callback(process.kill)
        return process


def wait_until(is_ready):
    deadline = time.monotonic() + 60
    while not is_ready():
        assert time.monotonic() < deadline, "Dask did not start"
        time.sleep(0.05)


@pytest.fixture
def dask(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as started:
        started.add_scheduler()
        yield started


def tables(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*.csv")}


def valued(given, address, when_started):
    """Calls `when_started` as soon as the first batch is back, with most still to do."""
    with cluster.executor_for(None, address) as executor:
        return pipeline.value(pipeline.load(given), executor, lambda run, done, total: done == 2000 and when_started())


@pytest.mark.slow
def test_a_cluster_gives_the_same_bytes_even_if_a_worker_is_killed(dask):
    first, _ = dask.add_workers(2)
    for folder in "configs", "sample_data":
        shutil.copytree(ROOT / folder, folder)
    specs = [f"configs/{name}.yaml" for name in ("life_book", "non_life", "spda")]
    options = "--quiet", "--set", "simulation={paths: 4000, steps_per_year: 1}", "--set", "output.formats=csv"
    options += "--set", "measures.duration=null"  # It takes no paths, and so no cluster.
    assert alm("run", *specs, *options, "--output", "here").exit_code == 0
    done = alm_process("run", *specs, *options, "--output", "there", "--scheduler", dask.address)
    assert done.returncode == 0 and all(line.startswith("warning:") for line in done.stderr.splitlines()), done.stderr
    assert len(tables("here")) > 20 and tables("there") == tables("here")

    alm_cli.run(FUND, output="local")
    write_folder(valued(FUND, dask.address, first.kill), Path("survived"))
    assert first.wait(5) != 0 and tables("survived") == tables("local")

    with pytest.raises(ClusterError, match="lost the scheduler"):
        valued(FUND, dask.address, dask.scheduler.kill)


def test_a_cluster_with_no_workers_or_other_code_is_refused(dask, monkeypatch):
    monkeypatch.setattr(cluster, "_NO_WORKER_SECONDS", 1)
    run = "run", write("a.yaml", FUND), "--scheduler", dask.address
    done = alm(*run)
    assert done.exit_code == 3 and "no workers" in done.stderr

    other = shutil.copytree(ROOT / "alm_cli", dask.folder / "other/alm_cli")
    with (other / "arrays.py").open("a") as file:
        file.write("# Changed.\n")
    dask.add_workers(1, PYTHONPATH=str(other.parent))
    done = alm(*run)
    assert (
        done.exit_code == 3 and "the worker at tcp://127.0.0.1" in done.stderr and "other versions: alm" in done.stderr
    )
    assert not Path("results").exists()


@pytest.mark.parametrize("scheme", ["tcp", pytest.param("tls", marks=pytest.mark.slow)])
def test_the_manuals_commands_work(scheme):
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/tasks/cluster.md").read_text(), re.S | re.M))
    environment = dict(line.split("=") for line in blocks["env"].splitlines() if scheme == "tls")
    if environment:
        if not shutil.which("openssl"):
            pytest.skip("needs openssl")
        request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out authority.pem"
        subprocess.run(request.split(), check=True, capture_output=True)
        write("key_and_certificate.pem", Path("key.pem").read_text() + Path("authority.pem").read_text())
    for folder in "configs", "sample_data":
        shutil.copytree(ROOT / folder, folder)
    with own_port(False) as address:
        port = address.rpartition(":")[2]
    script = blocks["shell"].replace("10.0.0.5", "127.0.0.1").replace("8786", port).replace("tcp:", f"{scheme}:")
    # One worker, with no supervising process that would outlive the test.
    *services, run = map(str.split, script.replace("--nworkers auto", "--no-nanny --host 127.0.0.1").splitlines())
    with ExitStack() as running:
        for service in services:
            log = running.enter_context(Path(f"{service[1]}.log").open("w"))
            process = subprocess.Popen([sys.executable, "-m", *service], env=os.environ | environment, stderr=log)
            running.callback(process.wait)
            running.callback(process.kill)
        wait_until(lambda: "Registered to" in Path("worker.log").read_text())
        done = alm_process(*run[1:], env=os.environ | environment)
    assert done.returncode == 0 and Path("results/spda").exists(), done.stderr


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="needs SIGSTOP")
def test_a_scheduler_that_falls_silent_does_not_hang_the_run(dask, monkeypatch):
    dask.add_workers(1)

    def freeze():
        dask.scheduler.send_signal(signal.SIGSTOP)
        monkeypatch.setattr(cluster, "_SILENT_SECONDS", 1)
        monkeypatch.setattr(cluster, "_ANSWER_SECONDS", 1)

    with pytest.raises(ClusterError, match="lost the scheduler"):
        valued(FUND, dask.address, freeze)


def test_a_worker_that_joins_late_is_checked_with_each_batch():
    with pytest.raises(ClusterError, match=r"numpy \S+ against 1.0 here"):
        cluster._run_on_worker(software_versions() | {"numpy": "1.0"}, b"", None)


@contextmanager
def own_port(listening):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if listening:
            ours.listen()
        yield f"tcp://127.0.0.1:{ours.getsockname()[1]}"


@pytest.mark.parametrize("listening", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_is_a_clear_error(listening, monkeypatch):
    monkeypatch.setattr(cluster, "_ANSWER_SECONDS", 1)
    with own_port(listening) as address:
        done = alm("run", write("a.yaml", FUND), "--scheduler", address, "--log-file", "log")
    assert done.exit_code == 3 and done.stderr.startswith(f"error: cannot reach the scheduler at {address}")
    assert "cannot reach" in Path("log").read_text()


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--scheduler", "somewhere"], "tcp://HOST:PORT"),
        (["--scheduler", ""], "tcp://HOST:PORT"),
        (["--scheduler", "tcp://127.0.0.1:99999"], "tcp://HOST:PORT"),
        (["--scheduler", "tcp://127.0.0.1:1", "--workers", "2"], "Leave one out"),
        (["--scheduler", "tcp://127.0.0.1:1"], "[cluster]"),
    ],
)
def test_bad_usage_is_refused_before_any_connection(options, expected, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    done = alm("run", write("a.yaml", FUND), *options)
    assert done.exit_code == 2 and expected in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("example", ["annuities", "non-life", "us-life"])
def test_a_cluster_gives_a_whole_insurer_the_same_bytes(dask, example):
    dask.add_workers(1)
    assert alm("init", "own", "--example", example).exit_code == 0
    run = "run", "own/spec.yaml", "--quiet", "--set", "simulation={paths: 2200, steps_per_year: 1}"
    run += "--set", "output.formats=csv"
    assert alm(*run, "--output", "here").exit_code == 0
    assert alm_process(*run, "--output", "there", "--scheduler", dask.address).returncode == 0
    assert tables("there") == tables("here")
