"""What goes wrong around a nightly run: its streams, its folders, and what others have done to them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import alm_cli
from alm_cli import pipeline
from alm_cli.reporting import publishing
from tests.support import COMMAND, ROOT, alm, alm_process, flat, spec, write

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


def test_a_cut_table_or_an_edited_spec_is_reported():
    alm("run", write("a.yaml", spec(output={"formats": "csv"})), "-o", "out")
    shutil.copytree("out", "golden")
    lines = Path("out/curve.csv").read_bytes().splitlines(keepends=True)
    Path("out/curve.csv").write_bytes(b"".join(lines).replace(b"\n", b"\r\n"))  # As Git may check it out.
    assert not alm_cli.load_results("out").warnings
    Path("out/curve.csv").write_bytes(b"".join(lines[:-1]))
    with pytest.raises(alm_cli.InputError, match=r"curve\.csv"):
        alm_cli.load_results("out")
    done = alm("compare", "golden", "out")
    assert done.exit_code == 1 and "curve.csv is missing or has changed" in done.stderr
    write("golden/spec.yaml", spec(curve=flat(0.04)))
    assert "spec.yaml" in alm_cli.load_results("golden").warnings[0]
    for command in ("run", "golden"), ("explain", "golden", "golden"):
        done = alm(*command)
        assert done.exit_code == 2 and "spec.yaml is missing or has changed" in done.stderr


def test_a_folder_from_the_second_release_opens_whole_and_only_its_risk_margin_is_corrected():
    saved = ROOT / "tests/released/with_solvency"
    results = alm_cli.load_results(saved)
    assert list(results) == list(results.manifest["tables"]) and not results.warnings
    assert alm("run", saved, "--output", "again").exit_code == 0
    before, now = results.summary, alm_cli.load_results("again").summary
    assert list(now["measure"]) == list(before["measure"])
    moved = (now["value"] - before["value"]).abs() > 1e-5 + 1e-6 * before["value"].abs()
    assert set(before["measure"][moved]) == {"risk_margin", "own_funds", "solvency_ratio"}


def test_a_folder_from_the_first_release_opens_whole_and_gives_its_figures_again():
    saved = ROOT / "tests/released/format_1"
    results = alm_cli.load_results(saved)
    assert "sha256" not in results.manifest and list(results) == list(results.manifest["tables"])
    done = alm("run", saved, "--golden", saved, "--relative", "1e-6", "--absolute", "1e-5")
    assert done.exit_code == 0 and "specs differ" not in done.output


@pytest.mark.parametrize("damage", ['"created"', '"spec"', '"format_version"', '"summary"', "{"])
def test_one_bad_folder_does_not_stop_history(damage):
    for name in "good", "bad":
        alm("run", write("a.yaml", spec()), "-o", f"all/{name}")
    manifest = Path("all/bad/manifest.json")
    manifest.write_text(manifest.read_text().replace(damage, '"other"'))
    done = alm("history", "all", "--csv")
    assert done.exit_code == 0 and "good" in done.stdout and "bad" in done.stderr


@pytest.mark.parametrize("part", ["", "summary.csv"])
def test_a_write_protected_result_is_left_alone(part):
    alm("run", write("a.yaml", spec()), "-o", "out")
    before = Path("out/manifest.json").read_bytes()
    Path("out", part).chmod(0o555)
    done = alm("run", write("a.yaml", spec(curve=flat(0))), "-o", "out")
    Path("out", part).chmod(0o755)
    assert done.exit_code == 2 and "write-protected" in done.stderr
    assert Path("out/manifest.json").read_bytes() == before


@linux
@pytest.mark.parametrize("options", [["-o", "/proc/out"], ["--golden", "g", "--update-golden", "--junit", "/proc/j"]])
def test_an_output_that_cannot_be_written_is_found_before_the_work(monkeypatch, options):
    monkeypatch.setattr(pipeline, "value", lambda *_: pytest.fail("it was valued"))
    done = alm("run", write("a.yaml", spec()), *options)
    assert done.exit_code == 3 and "/proc" in done.stderr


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
