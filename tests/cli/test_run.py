"""Many specs in one command, as a nightly job runs them."""

import json
import shutil
import sys
from pathlib import Path

import pytest
import xlsxwriter

import alm_cli
from alm_cli import pipeline
from tests.support import HULL_WHITE, alm, payments, spec, write


def test_a_bad_spec_does_not_stop_the_rest_and_the_table_and_log_say_so():
    limits = [{"measure": "central_estimate", "method": "risk_free", "at_most": "assets"}]
    (
        write("good.yaml", spec(limits=limits)),
        write("bad.yaml", "curve: ["),
        write("over.yaml", spec(limits=limits, assets={"market_value": 5})),
    )
    done = alm("run", "bad.yaml", "over.yaml", "good.yaml", "-o", "out", "--quiet", "--log-file", "logs/alm.log")
    assert (done.exit_code, done.stdout) == (2, "")
    closing = [line.split("  ")[0] + line.split("  ", 1)[1].strip()[:4] for line in done.stderr.splitlines()[-3:]]
    assert closing == ["bad.yamlbad ", "over.yamllimi", "good.yamldone"]
    assert alm_cli.load_results("out/over")["limits"]["breach"][0].endswith("must be at most 5.")
    assert "good.yaml: done" in (log := Path("logs/alm.log").read_text()) and "not valid YAML" in log
    assert alm("run", "over.yaml").exit_code == 1


def test_a_result_folder_runs_again_after_its_sources_have_gone():
    write("in/one/f.csv", "time;amount\n1;100,5\n", "utf-16"), write("in/two/f.csv", "time,amount\n2,7\n")
    blocks = [{"cash_flows": "one/f.csv"}, {"name": "1e6", "cash_flows": {"file": "two/f.csv"}}]
    write("in/base.yaml", json.dumps(spec(liabilities=blocks, model={"rates": HULL_WHITE}, measures=["pad"])))
    write("in/a.yaml", "extends: base.yaml\nruns: {name: {liabilities: [{cash_flows: two/f.csv}]}}")
    assert alm("run", "in/a.yaml", "--set", "simulation.paths=500").exit_code == 0
    shutil.rmtree("in")
    assert alm("run", "results/a/latest", "-o", "again").exit_code == 0
    assert alm("run", "again", "-o", "again").exit_code == 0
    assert Path("again/summary.csv").read_bytes() == Path("results/a/latest/summary.csv").read_bytes()
    write("again/inputs/f.csv", "time,amount\n1,1\n")
    assert "has changed" in alm("run", "again").stderr


def test_what_is_too_large_is_refused_before_memory_is_taken():
    with xlsxwriter.Workbook("far.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", "amount"]), sheet.write_row(1, 0, [1, 2]), sheet.write("XFD1000000", 1)
    chain = "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(900))
    for given, expected in [
        (spec(liabilities=[{"cash_flows": "far.xlsx"}]), "spans over"),
        (spec(liabilities=payments({150: 1}), simulation={"steps_per_year": 365}), "Set it to 133 or fewer"),
        (chain, "deep"),
    ]:
        done = alm("run", write("a.yaml", given))
        assert done.exit_code == 2 and expected in done.stderr


linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and /proc")


@linux
@pytest.mark.parametrize("options", [["-o", "/proc/out"], ["--golden", "g", "--update-golden", "--junit", "/proc/j"]])
def test_an_output_that_cannot_be_written_is_found_before_the_work(monkeypatch, options):
    monkeypatch.setattr(pipeline, "value", lambda *_: pytest.fail("it was valued"))
    done = alm("run", write("a.yaml", spec()), *options)
    assert done.exit_code == 3 and "/proc" in done.stderr
