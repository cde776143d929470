"""The commands, specs and code in the manual work as shown.

The language of a fenced block says how it is tested:

- `yaml` is a fragment of a spec, which is run as part of the quick start.
- `sh` holds commands, which must succeed.
- `console` is a transcript, whose output must be as shown.
- `python` is run.

A block that follows the words "as `NAME`:" is a file of that name instead, which the commands of any page can read.

`python -m tests.test_docs` rewrites the transcripts from real output. `make docs` runs it.
"""

import contextlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest
import yaml

import alm_cli
from alm_cli import pipeline
from alm_cli.job.schema import json_schema
from docs import generate_spec_keys
from tests.support import OUTSIDE, ROOT, alm, flat, spec, write

README = ROOT / "README.md"
MANUAL = sorted(ROOT.glob("docs/**/*.md"))
PAGES = [README, ROOT / "CHANGELOG.md", ROOT / "CONTRIBUTING.md", *MANUAL]
PUBLISHED = {path.name: path for folder in ("history", "*") for path in (OUTSIDE / "real").glob(f"{folder}/*")}
PUBLISHED |= {path.name: path for path in (OUTSIDE / "real").glob("curves/*")}
FENCED_BLOCK = re.compile(r"(?:\bas\s`(?P<file>[\w.]+)`:\n\n)?^```(?P<language>\w+)\n(?P<text>.*?)^```", re.S | re.M)


def page_id(page):
    return "-".join(page.relative_to(ROOT).with_suffix("").parts).removeprefix("docs-")


def blocks(language):
    """The manual's blocks in one language, other than those that are files."""
    cases = []
    for page in PAGES:
        fenced = FENCED_BLOCK.finditer(page.read_text("utf-8"))
        texts = [block["text"] for block in fenced if block["language"] == language and not block["file"]]
        cases += [pytest.param(text, id=f"{page_id(page)}-{number}") for number, text in enumerate(texts, 1)]
    return cases


def files_in_the_pages():
    """The name and text of each file that a page tells its reader to save."""
    fenced = [block for page in PAGES for block in FENCED_BLOCK.finditer(page.read_text("utf-8"))]
    return {(block["file"], block["text"]) for block in fenced if block["file"]}


def lay_out_the_readers_files():
    """Fill the working directory with all that the manual's commands read."""
    for folder in "configs", "sample_data":
        shutil.copytree(ROOT / folder, folder)
    for name, text in files_in_the_pages():
        write(name, text)


def replayed(transcript):
    """The transcript with each command followed by what it really prints."""
    commands = re.findall(r"^\$ alm (.*)", transcript, re.M)
    assert commands and len(commands) == len(re.findall(r"^\$ ", transcript, re.M)), "only alm can be replayed"
    replay = ""
    for command in commands:
        done = alm(*shlex.split(command))
        assert done.exit_code == 0, done.stderr
        replay += f"$ alm {command}\n" + done.stdout.replace("\\", "/")
    return replay


def with_real_output(block):
    """The fenced block, replayed in a scratch folder if it is a transcript."""
    if block["language"] != "console":
        return block[0]
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        lay_out_the_readers_files()
        return f"```console\n{replayed(block['text'])}```"


def rewrite_transcripts(page):
    text = page.read_text("utf-8")
    rewritten = FENCED_BLOCK.sub(with_real_output, text)
    if rewritten != text:
        page.write_text(rewritten, "utf-8", newline="\n")


@pytest.fixture(autouse=True)
def _in_a_copy_of_the_repository():
    lay_out_the_readers_files()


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
    assert replayed(transcript) == transcript, "run make docs"


def test_a_stale_transcript_is_rewritten():
    template = "Before.\n\n```console\n$ alm --version\n{}```\n\n```sh\nalm schema\n```\n"
    page = Path(write("page.md", template.format("stale\n")))
    rewrite_transcripts(page)
    assert page.read_text() == template.format(alm("--version").stdout)


def test_pages_that_show_the_same_file_agree():
    names = [name for name, _ in files_in_the_pages()]
    assert names and len(names) == len(set(names))


@pytest.mark.parametrize("code", blocks("python"))
def test_code_runs(code):
    assert "assert" in code
    exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=page_id)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_links_to_every_page():
    readme = README.read_text("utf-8")
    assert [page.name for page in MANUAL if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


def keys_in_the_schema():
    """Each key's section, name and description, found without the generator's help."""
    schema = json_schema()
    sections = {name: shape.get("anyOf", [shape])[0].get("properties", {}) for name, shape in schema["$defs"].items()}
    sections["the top level"] = schema["properties"] | schema["else"]["properties"]
    for section, keys in sections.items():
        for name, key in keys.items():
            first_form = key.get("anyOf", [{}])[0]
            yield section, name, key.get("description") or first_form.get("description", "")


def test_the_reference_of_keys_is_up_to_date():
    assert generate_spec_keys.PAGE.read_text("utf-8") == generate_spec_keys.page_text(), "run make docs"


def test_the_reference_lists_every_key():
    page = generate_spec_keys.PAGE.read_text("utf-8")
    rows = re.findall(r"^\| `(?:\S+\.)?(\w+)` \|.* \| (.*) \|$", page, re.M)
    listed = {(name, meaning.replace("\\|", "|")) for name, meaning in rows}
    missing = [
        (section, name)
        for section, name, description in keys_in_the_schema()
        if (name, " ".join(description.split())) not in listed
    ]
    assert missing == []


def test_every_key_has_a_description():
    assert [(section, name) for section, name, description in keys_in_the_schema() if not description] == []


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


if __name__ == "__main__":
    for page in PAGES:
        rewrite_transcripts(page)
