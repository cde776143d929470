import io
import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

import alm_cli
from tests.support import COMMAND, EQUITY, HULL_WHITE, ROOT, alm, alm_process, flat, payments, spec, write

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def hidden():
    return [path.name for path in Path().glob(".*")]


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


def test_a_limit_that_matches_nothing_is_not_passed():
    done = alm("run", write("a.yaml", spec(limits=[{"measure": "central_estimat", "at_least": 0}])))
    assert done.exit_code == 1 and 'Did you mean "central_estimate"' in done.stderr


def test_a_limit_finds_a_measure_with_no_total_and_refuses_a_bound_that_cannot_bind():
    for bound, code in (700, 0), (900, 1):
        assert (
            alm("run", write("a.yaml", spec(limits=[{"measure": "market_value", "at_least": bound}]))).exit_code == code
        )
    done = alm("run", write("a.yaml", spec(limits=[{"measure": "probability_of_adequacy", "at_most": 95}])))
    assert done.exit_code == 2 and "95%" in done.stderr


def test_one_spec_serves_every_night_and_history_lists_them():
    write("a.yaml", spec(curve=flat(0), liabilities=[{"name": "claims", "cash_flows": "in/{date:%Y%m%d}.csv"}]))
    assert "--valuation-date" in alm("run", "a.yaml").stderr
    for day in 3, 2:
        write(f"in/2026010{day}.csv", f"date,amount\n2030-01-01,{day}00\n")
        assert alm("run", "a.yaml", "--valuation-date", f"2026-01-0{day}", "-o", "out/{date}").exit_code == 0
    table = pd.read_csv(io.StringIO(alm("history", "out", "--csv").stdout)).query("method == 'risk_free'")
    assert table[["valuation_date", "value"]].to_numpy().tolist() == [["2026-01-02", 200], ["2026-01-03", 300]]
    assert len(alm("history", "out").stdout.splitlines()) == 4
    assert alm("history", "in").exit_code == 2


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


def steps_between(old, new):
    for name, sections in ("old", old), ("new", new):
        alm_cli.run(spec(**sections), output=name)
    done = alm("explain", "old", "new", "--json")
    assert done.exit_code == 0, done.stderr
    figures = {}
    for row in json.loads(done.stdout)["steps"]:
        figures.setdefault((row["measure"], row["method"]), {})[row["step"]] = row["value"]
    for steps in figures.values():
        assert sum(steps.values()) == pytest.approx(2 * steps["new"], rel=1e-13) and "software" not in steps
    return figures


def test_explain_gives_each_cause_its_closed_form():
    old = {"valuation_date": "2025-12-31", "liabilities": payments({0.5: 50, 8: 1000}), "assets": {"market_value": 900}}
    new = {"valuation_date": "2026-12-31", "liabilities": payments({7: 1100}), "curve": flat(0.04)}
    new |= {"assets": {"market_value": 950, "mix": {"equity": 1}}, "model": {"sectors": EQUITY}}
    figures = steps_between(old, new)
    reached = np.cumsum(list(figures["central_estimate", "risk_free"].values())[:4])
    assert reached[1:] == pytest.approx([1000 * np.exp(-0.21), 1000 * np.exp(-0.28), 1100 * np.exp(-0.28)])
    assert figures["market_value", ""]["assets and model"] == pytest.approx(
        950 - 900 * np.exp(0.03) + 50 * np.exp(0.015), abs=0.01
    )


@pytest.mark.parametrize("config", ["term_portfolio", "non_life", pytest.param("spda", marks=pytest.mark.slow)])
def test_explain_ages_every_kind_of_block(config):
    """A day's ageing moves the figures by a day's worth, and new files for the same day undo it."""
    for name, day in ("old", "2025-12-31"), ("new", "2026-01-01"):
        options = "--valuation-date", day, "--set", "simulation.paths=2000", "--output", name
        options += "--set", "measures.duration=null"
        assert alm("run", ROOT / f"configs/{config}.yaml", *options).exit_code == 0
    table = pd.read_csv(io.StringIO(alm("explain", "old", "new", "--csv").stdout))
    central = table.query("method == 'risk_free'").set_index("step")["value"]
    assert central["time"] != 0 and central["curve"] == 0
    assert central.drop(["new"]).sum() == pytest.approx(central["new"])
    if config != "term_portfolio":  # Whose premiums fall due on the day itself.
        assert 0 < central["time"] / central["old"] < 0.06 / 365


@pytest.mark.parametrize(
    "assets", [{"bonds": {"maturity": 8}, "amounts": {"bonds": 1000 * float(np.exp(-0.24))}}, {"market_value": 900}]
)
def test_in_explain_payments_leave_both_sides_and_a_zero_ages(assets):
    is_matched = "bonds" in assets
    owed = payments({8: 1000} if is_matched else {0.5: 50, 8: 1000})
    old = {"valuation_date": "2025-12-31", "liabilities": owed, "assets": assets}
    surplus = steps_between(old, old | {"valuation_date": "2026-12-31", "curve": flat(0.05)})["surplus", ""]
    assert surplus["time"] == pytest.approx(surplus["old"] * np.expm1(0.03), abs=0.01)
    assert surplus["curve"] == pytest.approx(0 if is_matched else 1000 * (np.exp(-0.21) - np.exp(-0.35)), abs=0.1)


def test_explain_separates_spreads_inflation_and_currencies_and_draws_them():
    def market(spread, inflation, rate):
        bond = {"face": 2000, "coupon": 0, "maturity": 5, "frequency": 1, "rating": "A", "spread": spread}
        blocks = [
            payments({2: 100}, "a")[0] | {"currency": "USD"},
            payments({1: 100}, "b")[0] | {"indexation": "inflation"},
        ]
        return {
            "curve": flat(0),
            "liabilities": blocks,
            "assets": {"bonds": {"holdings": [bond]}},
            "currency": "EUR",
        } | {
            "inflation": inflation,
            "currencies": {"USD": {"rate": rate, "curve": flat(0)}},
            "model": {"rates": HULL_WHITE},
            "measures": ["solvency"],
            "simulation": {"paths": 300},
        }

    figures = steps_between(market(0, 0.02, 1), market(0.01, 0.05, 1.1))
    steps = [figures["surplus", ""][step] for step in ("curve", "spreads", "inflation", "currencies", "assets")]
    assert steps == pytest.approx([0, 2000 * np.expm1(-0.05), -3, -10, 0], abs=1e-6)
    assert figures["solvency_ratio", "simulation"]["spreads"] != 0
    assert (
        alm("explain", "old", "new", "--html", "a.html").exit_code
        == alm("history", ".", "--html", "b.html").exit_code
        == 0
    )
    assert [Path(page).read_text("utf-8").count("<svg") for page in ("a.html", "b.html")] == [4, 1]
    assert "Since" in alm("run", "new", "--previous", "old", "-o", "last", "--set", "output.formats=html").stdout
    assert " points" in Path("last/report.html").read_text("utf-8")


def test_explain_uses_common_random_numbers():
    old = {"model": {"rates": HULL_WHITE}, "measures": {"pad": {"levels": 0.9}}, "simulation": {"paths": 2000}}
    steps = steps_between(old, old | {"liabilities": payments({8: 1100}), "simulation": {"paths": 2000, "seed": 9}})
    pad = steps["pad", "total"]
    assert pad["liabilities"] == pytest.approx(pad["old"] / 10) and pad["settings"] != 0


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


def test_runs_aimed_at_one_folder_leave_one_of_them_whole():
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


def test_history_draws_the_ratio_whatever_else_was_measured():
    given = spec(model={"rates": HULL_WHITE}, assets={"market_value": 1000}, simulation={"paths": 200})
    alm_cli.run(given | {"measures": ["pad", "target_capital", "solvency"]}, output="out")
    assert alm("history", ".", "--html", "a.html").exit_code == 0
    assert "Solvency ratio" in Path("a.html").read_text("utf-8")
