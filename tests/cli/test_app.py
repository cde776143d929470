import json
import os
from pathlib import Path

import jsonschema
import pytest
import yaml

import alm_cli
from tests.support import COMMAND, EQUITY, HULL_WHITE, ROOT, alm, alm_process, payments, spec, write

RANDOM = spec(
    model={"rates": HULL_WHITE, "sectors": EQUITY},
    assets={"mix": {"cash": 0.7, "equity": 0.3}},
    measures=None,
    simulation={"paths": 6100, "steps_per_year": 2},
)


def test_version():
    assert alm("--version").stdout == f"alm {alm_cli.__version__}\n"


def test_the_starter_runs_and_is_never_overwritten():
    assert alm("init", "demo").exit_code == 0
    done = alm_process("run", "demo/spec.yaml", "--set", "simulation.paths=4000")
    assert (done.returncode, done.stderr) == (0, "")
    assert (
        "= total assets" in done.stdout
        and "63,095,816" in done.stdout
        and "own funds" in done.stdout
        and "±" in done.stdout
    )
    assert len(alm_cli.load_results("results/demo/latest").summary) > 30
    write("demo/spec.yaml", "mine")
    assert alm("init", "demo").exit_code == 2
    assert Path("demo/spec.yaml").read_text() == "mine"


def test_the_summary_is_the_same_bytes_for_any_number_of_workers():
    write("a.yaml", RANDOM)
    for workers in 1, 2, 5:
        done = alm("run", "a.yaml", "--output", workers, "--workers", workers, "--quiet")
        assert (done.exit_code, done.output) == (0, "")
    alm("run", "a.yaml", "--output", "other", "--set", "simulation.seed=1")
    one, two, five, other = (Path(name, "summary.csv").read_bytes() for name in ("1", "2", "5", "other"))
    assert one == two == five != other


def test_json_is_all_that_goes_to_standard_output():
    done = alm("run", write("a.yaml", RANDOM), "--json", "--set", "simulation.paths=200")
    (result,) = json.loads(done.stdout)["results"]
    assert {"central_estimate", "pad", "cost_of_mismatch", "target_capital"} <= {
        r["measure"] for r in result["summary"]
    }
    assert "Set simulation.paths to 4000 or more" in done.stderr and result["warnings"]


def test_without_a_model_the_output_says_so():
    assert "No market risk was modelled" in alm("run", write("a.yaml", spec(measures=None))).stdout


def test_a_bad_spec_does_not_stop_the_others():
    done = alm("run", "missing.yaml", write("b.yaml", spec()), write("c.yaml", spec()), "--output", "out")
    assert done.exit_code == 2
    assert sorted(path.name for path in Path("out").iterdir()) == ["b", "c"]


def test_two_specs_cannot_share_a_folder():
    done = alm("run", write("b.yaml", spec(name="x")), write("c.yaml", spec(name="x")), "--output", "out")
    assert done.exit_code == 2 and "both use" in done.stderr


def test_a_fault_of_ours_exits_3_with_a_traceback_only_on_request(monkeypatch):
    monkeypatch.setattr("alm_cli.pipeline.value", lambda *_: 1 / 0)
    plain, debug = (alm("run", write("a.yaml", spec()), *flag) for flag in ([], ["--debug"]))
    assert plain.exit_code == debug.exit_code == 3
    assert "Traceback" not in plain.stderr and "Traceback" in debug.stderr


def test_bad_usage_exits_2():
    assert alm("run", "a.yaml", "--workers", "0").exit_code == alm("frobnicate").exit_code == 2


def test_validate_lists_every_problem_at_once():
    write("claims.csv", "time,amount\n1,ten\n")
    given = spec(
        curve="missing.csv",
        liabilities=[{"cash_flows": "claims.csv"}],
        assets={"mix": {"cash": 0.5}},
        measures={"pad": {"levels": [99]}},
        simulaton={"paths": 10},
    )
    done = alm("validate", write("a.yaml", given))
    assert done.exit_code == 2 and done.stderr.count("error:") == 5
    for part in "missing.csv", '"ten"', "sum to 0.5", "write 0.99", '"simulation"':
        assert part in done.stderr


def test_validate_says_how_a_file_was_read():
    write("claims.csv", "Claims\n\nDate;Amount\n31.12.2026;1.250,50\n31.12.2027;100,00\nTotal;1.350,50\n")
    done = alm(
        "validate", write("a.yaml", spec(valuation_date="2025-12-31", liabilities=[{"cash_flows": "claims.csv"}]))
    )
    for part in "semicolons", "decimal commas", "2 rows", "totalling 1,350.50", "2026-12-31 to 2027-12-31", "line 6":
        assert part in done.stdout


def test_names_cannot_drive_the_terminal():
    shown = alm(
        "run", write("a.yaml", spec(name="[red]a\x1b[2J", liabilities=payments({1: 1}) + payments({1: 1}, "[b]")))
    ).stdout
    assert "\x1b" not in shown and "[red]a" in shown and "[b]" in shown


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_long_run_shows_progress_on_a_terminal():
    import pty
    import subprocess

    ours, theirs = pty.openpty()
    impatient = "import alm_cli.cli.progress as t, alm_cli.cli.app as a; t._PATIENCE_SECONDS = 0; a.main()"
    arguments = [COMMAND[0], "-c", impatient, "run", write("a.yaml", RANDOM)]
    subprocess.run(arguments, stderr=theirs, stdout=subprocess.DEVNULL, check=True, env=os.environ | {"TERM": "xterm"})
    assert "of 6,100 paths" in os.read(ours, 100_000).decode()
    os.close(ours)
    os.close(theirs)


def test_the_schema_accepts_our_specs_and_rejects_a_misspelling():
    validator = jsonschema.Draft202012Validator(json.loads(alm("schema").stdout))
    validator.check_schema(validator.schema)
    for path in [*ROOT.glob("configs/**/*.yaml"), ROOT / "alm_cli/starter/spec.yaml"]:
        validator.validate(json.loads(json.dumps(yaml.safe_load(path.read_text()), default=str)))
    assert not validator.is_valid(spec(simulation={"pathz": 1}))
    assert not validator.is_valid(spec(curves={}))
    assert "stratifies" in validator.schema["$defs"]["SimulationSpec"]["properties"]["sampling"]["description"]
