import hashlib
import json
from pathlib import Path

import pandas as pd
import pytest

import alm_cli
from tests.support import HULL_WHITE, alm, payments, spec, write


@pytest.mark.parametrize("kind", ["csv", "parquet"])
def test_a_folder_reads_back_exactly(kind):
    blocks = [block for name in ("=1+1", "'=x", "NA", "Schäden", 'a,"b"\nc') for block in payments({1 / 3: 0.1}, name)]
    given = spec(
        liabilities=blocks,
        model={"rates": HULL_WHITE},
        measures=None,
        simulation={"paths": 50},
        output={"formats": kind},
    )
    written, loaded = alm_cli.run(given, output="out"), alm_cli.load_results("out")
    assert list(loaded) == list(written)
    for name in written:
        pd.testing.assert_frame_equal(loaded[name], written[name], check_exact=True)
    assert not written.summary.duplicated(list(written.summary.columns[:6])).any()


def test_a_name_is_not_a_formula_in_the_csv():
    alm_cli.run(spec(liabilities=payments({1: -5}, "=1+1")), output="out")
    assert ",'=1+1,,,-5.0," in Path("out/summary.csv").read_text()


def test_the_manifest_records_inputs_defaults_and_versions():
    write("claims.csv", "time,amount\n1,100\n")
    alm("run", write("a.yaml", spec(liabilities=[{"cash_flows": "claims.csv"}], measures=["pad"])), "--output", "out")
    manifest = json.loads(Path("out/manifest.json").read_text())
    assert manifest["inputs"][0]["sha256"] == hashlib.sha256(Path("claims.csv").read_bytes()).hexdigest()
    assert manifest["spec"]["measures"]["pad"] == {"levels": [0.75, 0.995], "basis": "asset_mix"}
    assert (manifest["format_version"], manifest["seed"], manifest["versions"]["pandas"]) == (1, 0, pd.__version__)
    assert alm_cli.run(manifest["spec"]).summary.equals(alm_cli.load_results("out").summary)


def test_only_an_empty_folder_or_an_earlier_result_is_replaced():
    Path("out").mkdir()
    write("a.yaml", spec())
    assert alm("run", "a.yaml", "--output", "out").exit_code == 0
    assert alm("run", "a.yaml", "--output", "out", "--set", "output.formats=[csv]").exit_code == 0
    assert not Path("out/summary.parquet").exists()
    write("out/notes.csv", "mine")
    before = Path("out/manifest.json").read_bytes()
    done = alm("run", "a.yaml", "--output", "out")
    assert done.exit_code == 2 and "notes.csv" in done.stderr
    assert Path("out/manifest.json").read_bytes() == before and Path("out/notes.csv").read_text() == "mine"


def test_another_programs_manifest_is_not_an_earlier_result():
    write("out/manifest.json", "{}")
    assert alm("run", write("a.yaml", spec()), "--output", "out").exit_code == 2


def test_a_failed_write_leaves_the_earlier_result(monkeypatch, tmp_path):
    alm_cli.run(spec(), output="out")
    before = Path("out/summary.csv").read_bytes()

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        alm_cli.run(spec(liabilities=payments({1: 1})), output="out")
    assert Path("out/summary.csv").read_bytes() == before
    assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == ["out"]


@pytest.mark.parametrize("links", [True, False])
def test_latest_follows_the_newest_run(links, monkeypatch):
    def forbidden(*_, **__):
        raise OSError(1, "no links")

    if not links:
        monkeypatch.setattr(Path, "symlink_to", forbidden)
    for amount in 1, 2:
        alm("run", write("a.yaml", spec(liabilities=payments({1: amount}))))
    assert len(list(Path("results/a").glob("2*"))) == 2
    assert alm_cli.load_results("results/a/latest").summary["value"][0] == 2


@pytest.mark.parametrize("name", ["../../escape", "/tmp/escape", "..", "a\\..\\b", "CON"])
def test_a_name_cannot_steer_the_output(name):
    assert alm("run", write("a.yaml", spec(name=name))).exit_code == 0
    assert len(list(Path("results").glob("*/2*/manifest.json"))) == 1


def test_a_folder_from_a_later_release_is_refused():
    alm_cli.run(spec(), output="out")
    write(
        "out/manifest.json", Path("out/manifest.json").read_text().replace('"format_version": 1', '"format_version": 2')
    )
    with pytest.raises(alm_cli.InputError, match="Upgrade"):
        alm_cli.load_results("out")
