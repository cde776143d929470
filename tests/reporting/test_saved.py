"""Opening result folders: those of earlier releases, and those that others have changed."""

import shutil
from pathlib import Path

import pytest

import alm_cli
from tests.support import ROOT, alm, flat, spec, write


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
