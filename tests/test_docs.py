"""The commands, specs and code in the manual work as shown."""

import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import yaml

from tests.support import OUTSIDE, ROOT, alm, write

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
    base |= {"liabilities": base["liabilities"][1:], "simulation": {"paths": 100}}
    rest = {key: value for key, value in base.items() if key not in yaml.safe_load(fragment)}
    done = alm("run", write("spec.yaml", fragment + yaml.safe_dump(rest)))
    assert done.exit_code == 0, done.stderr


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
    "config", sorted(path.relative_to(ROOT / "configs").as_posix() for path in ROOT.glob("configs/**/*.yaml"))
)
def test_every_config_runs_cleanly(config):
    done = alm("run", f"configs/{config}", "--quiet")
    assert (done.exit_code, done.output) == (0, "")


def test_the_wheel_carries_the_starter(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        packaged = set(wheel.namelist())
    sources = {path.relative_to(ROOT).as_posix() for path in ROOT.glob("alm_cli/**/*.*") if path.suffix != ".pyc"}
    assert "alm_cli/starter/spec.yaml" in sources and sources <= packaged
