"""The commands, specs and code in the manual work as shown."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

import alm_cli
from alm_cli import pipeline
from tests.support import OUTSIDE, ROOT, alm, flat, spec, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLISHED = {path.name: path for folder in ("history", "*") for path in (OUTSIDE / "real").glob(f"{folder}/*")}
PUBLISHED |= {path.name: path for path in (OUTSIDE / "real").glob("curves/*")}


def blocks(language):
    return [
        pytest.param(text, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M), 1
        )
    ]


@pytest.fixture(autouse=True)
def _in_a_copy_of_the_repository():
    for folder in "configs", "sample_data":
        shutil.copytree(ROOT / folder, folder)


@pytest.mark.parametrize("fragment", blocks("yaml"))
def test_a_fragment_runs_as_part_of_the_quick_start(fragment):
    for name in re.findall(r"(?<=: )[\w -]+\.(?:csv|xlsx?|xml)", fragment):
        if name not in PUBLISHED:
            pytest.skip("the publishers' files are not on this machine")
        shutil.copy(PUBLISHED[name], name)
    base = yaml.safe_load(Path("configs/quick_start.yaml").read_text().replace("../", ""))
    base |= {"liabilities": base["liabilities"][1:], "simulation": {"paths": 100}, "output": {}}
    rest = {key: value for key, value in base.items() if key not in yaml.safe_load(fragment)}
    done = alm("run", write("spec.yaml", fragment + yaml.safe_dump(rest)))
    assert done.exit_code == 0 or done.stderr.startswith("limit breached"), done.stderr


@pytest.mark.parametrize("script", blocks("sh"))
def test_commands_run(script):
    for line in script.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program == "make":
            assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
        elif program == "alm":
            done = alm(*arguments)
            assert done.exit_code == 0, done.stderr


@pytest.mark.parametrize("transcript", blocks("console"))
def test_output_is_as_shown(transcript):
    for command, shown in re.findall(r"^\$ alm (.*)\n((?:(?!\$ ).*\n)*)", transcript, re.M):
        assert alm(*shlex.split(command)).stdout.replace("\\", "/") == shown


@pytest.mark.parametrize("code", blocks("python"))
def test_code_runs(code):
    assert "assert" in code
    exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize(
    "config",
    [
        pytest.param(path, id=path.stem, marks=[pytest.mark.slow] * (path.stem == "annuity_insurer"))
        for path in sorted(ROOT.glob("configs/**/*.yaml"))
    ],
)
def test_every_config_gives_its_golden_results(config):
    """They are self-generated. The tolerances allow for rounding on another processor."""
    golden = ROOT / "tests/golden" / pipeline.load(config).name
    options = "--set", "output.formats=csv", "--golden", golden, "--relative", "1e-6", "--absolute", "1e-5"
    done = alm("run", config, "--quiet", *options)
    assert (done.exit_code, done.output) == (0, "")


def in_a_shell(line):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return subprocess.run(
        line, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}, check=False
    )


def test_the_crontab_line_works():
    (line,) = re.findall(r"^(?:[\d*,-]+ ){5}(.*)", blocks("crontab")[0].values[0], re.M)
    assert "%" not in line.replace("\\%", "")  # Cron would end the command there.
    write("valuations/specs/motor.yaml", spec())
    done = in_a_shell(line.replace("\\%", "%").replace("$HOME", ".").replace(".venv/bin/", ""))
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert alm_cli.load_results("valuations/results/motor/latest").manifest["spec"]["valuation_date"]


def test_the_ci_job_works():
    (job,) = yaml.safe_load(blocks("yml")[0].values[0]).values()
    for name in "motor", "life":
        write(f"specs/{name}.yaml", spec())
    check = job["script"][-1]
    assert [in_a_shell(line).returncode for line in (f"{check} --update-golden", check)] == [0, 0]
    write("specs/life.yaml", spec(curve=flat(0.04)))
    assert in_a_shell(check).returncode == 1
    assert "<failure" in Path(job["artifacts"]["reports"]["junit"]).read_text()


def test_the_wheel_carries_the_starter(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packaged = set(wheel.namelist())
    sources = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("alm_cli/**/*.*") if path.suffix != ".pyc"}
    assert "alm_cli/starter/annuities/spec.yaml" in sources and sources <= packaged
