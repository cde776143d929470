"""A result folder appears whole or not at all, whatever happens to its run."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import alm_cli
from alm_cli.reporting import publishing
from tests.support import (
    COMMAND,
    alm,
    alm_process,
    flat,
    hidden,
    payments,
    posix,
    spec,
    write,
)

KILLED_AT = """
import os, signal, sys
from alm_cli import pipeline
from alm_cli.reporting import folder, publishing
results = pipeline.value(pipeline.load("new.yaml"))
for count in range(1, 200):
    if not (child := os.fork()):
        left = [count]
        def hook(event, arguments):
            left[0] -= event in ("open", "os.rename", "os.remove", "os.rmdir", "os.mkdir")
            if not left[0]:
                left[0] = -1
                os.kill(os.getpid(), signal.SIGKILL)
        if sys.argv[1] == "renames":
            publishing._exchange = lambda *_: False
        sys.addaudithook(hook)
        folder.write_folder(results, folder.Path(f"at{count}/out"))
        os._exit(0)
    if not os.waitpid(child, 0)[1]:
        break
print(count)
"""


@posix
@pytest.mark.parametrize("way", ["swap", pytest.param("renames", marks=pytest.mark.slow)])
def test_a_kill_at_every_operation_on_files_leaves_a_whole_result(way):
    write("f.csv", "time,amount\n1,2\n")
    write("new.yaml", spec(liabilities=[{"cash_flows": "f.csv"}], output={"formats": "csv"}))
    alm_cli.run(spec(output={"formats": "csv"}), output="first")
    for count in range(1, 60):
        shutil.copytree("first", f"at{count}/out")
    moments = int(subprocess.check_output([sys.executable, "-W", "ignore", "-c", KILLED_AT, way]))
    assert 15 < moments < 60
    seen = set()
    for count in range(1, moments + 1):
        folder = Path(f"at{count}/out")
        (whole,) = [folder] if folder.exists() or way == "swap" else folder.parent.glob("*-old")
        seen.add(alm_cli.load_results(whole).summary["value"][0])
        alm_cli.run("new.yaml", output=folder)
        assert list(folder.parent.iterdir()) == [folder]
    assert seen == {1000, 2}


@posix
def test_a_write_that_the_system_cuts_short_harms_nothing():
    import resource

    alm_cli.run(spec(), output="out")
    write("a.yaml", spec(liabilities=payments({1: 5})))
    done = alm_process(
        "run", "a.yaml", "-o", "out", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (6000, 6000))
    )
    assert done.returncode == 3 and "free space" in done.stderr
    assert alm_cli.load_results("out").summary["value"][0] == 1000 and not hidden()


def test_runs_that_write_to_one_folder_leave_one_of_them_whole():
    specs = [write(f"{amount}.yaml", spec(liabilities=payments({1: amount}))) for amount in (1, 2, 3)]
    processes = [subprocess.Popen([*COMMAND, "run", name, "-q", "-o", "out"]) for name in specs]
    assert [process.wait() for process in processes] == [0, 0, 0]
    results = alm_cli.load_results("out")
    assert results.summary["value"][0] == results["cash_flows"]["amount"][0] == int(results.manifest["name"])
    assert not hidden()


def test_the_users_files_are_never_deleted():
    write("f.csv", "time,amount\n1,2\n"), write("a.yaml", spec(liabilities=[{"cash_flows": "f.csv"}]))
    alm("run", "a.yaml", "-o", "out")
    shutil.copytree("out", ".out.0123abcd.alm-new")
    mine = [write(name, "mine") for name in (".out.0123abcd.alm-new/notes", "out/inputs/notes", "results/a/latest")]
    assert [alm("run", "a.yaml", *more).exit_code for more in (["-o", "out"], ["-o", "other"], [])] == [2, 0, 0]
    assert [Path(name).read_text() for name in mine] == ["mine"] * 3


@pytest.mark.parametrize("part", ["", "summary.csv"])
def test_a_write_protected_result_is_left_alone(part):
    alm("run", write("a.yaml", spec()), "-o", "out")
    before = Path("out/manifest.json").read_bytes()
    Path("out", part).chmod(0o555)
    done = alm("run", write("a.yaml", spec(curve=flat(0))), "-o", "out")
    Path("out", part).chmod(0o755)
    assert done.exit_code == 2 and "write-protected" in done.stderr
    assert Path("out/manifest.json").read_bytes() == before


def test_the_starter_and_a_junit_report_are_whole_or_absent(monkeypatch):
    alm("run", write("a.yaml", spec()), "-o", "out")
    write("report.xml", "earlier")
    writes = iter([True, True, False, False])

    def sync(_):
        if not next(writes):
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    assert alm("init", "demo").exit_code == alm("compare", "out", "out", "--junit", "report.xml").exit_code == 3
    assert (
        not list(Path("demo").iterdir()) and not list(Path().glob(".*")) and Path("report.xml").read_text() == "earlier"
    )


def test_litter_does_not_block_a_folder():
    alm("run", write("a.yaml", spec()), "-o", "out")
    for name in ".DS_Store", "Thumbs.db", "~$results.xlsx", ".~lock.summary.csv#":
        write(f"out/{name}", "")
    assert alm("run", "a.yaml", "-o", "out").exit_code == 0 and not list(Path().glob(".out*"))


def test_renames_as_windows_allows_them(monkeypatch):
    """Each is refused twice, as under a scanner; and a link to a folder is never replaced in place."""
    tries, real_rename = [], os.rename

    def rename(source, target):
        tries.append(source)
        if tries.count(source) < 3 or Path(target).is_symlink():
            raise PermissionError(13, "Access is denied")
        real_rename(source, target)

    monkeypatch.setattr(publishing, "_exchange", lambda *_: False)
    monkeypatch.setattr(os, "rename", rename)
    monkeypatch.setattr(os, "replace", rename)
    for rate in 0.01, 0.02:
        write("a.yaml", spec(curve=flat(rate)))
        assert alm("run", "a.yaml").exit_code == alm("run", "a.yaml", "-o", "out").exit_code == 0
    for folder in "out", "results/a/latest":
        assert alm_cli.load_results(folder).manifest["spec"]["curve"]["flat"] == 0.02
