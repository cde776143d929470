"""`compare` and `explain` say when results come from different releases."""

import json
from pathlib import Path

import alm_cli
from tests.support import ROOT, alm, spec, write

RELEASED = ROOT / "tests/released"


def saved_by(version, folder):
    alm_cli.run(spec(), output=folder)
    path = Path(folder, "manifest.json")
    manifest = json.loads(path.read_text())
    manifest["versions"]["alm-cli"] = version
    path.write_text(json.dumps(manifest))
    return folder


def test_nothing_is_said_of_one_release():
    folders = saved_by(alm_cli.__version__, "a"), saved_by(alm_cli.__version__, "b")
    assert "version" not in alm("compare", *folders).output + alm("explain", *folders).output


def test_both_commands_name_both_releases():
    folders = saved_by("0.1.5", "a"), saved_by(alm_cli.__version__, "b")
    compared = alm("compare", *folders)
    assert compared.exit_code == 0
    assert f"0.1.5 for the golden result, and {alm_cli.__version__} for the new one" in compared.stdout
    assert f"0.1.5 for the old result, and {alm_cli.__version__} for the new one" in alm("explain", *folders).stderr


def test_a_nightly_check_that_agrees_stays_silent_after_an_upgrade():
    assert alm("run", saved_by("0.1.5", "golden"), "--golden", "golden", "--quiet").output == ""


def test_explain_says_so_if_it_is_itself_another_release():
    (warning,) = alm_cli.explain(saved_by("0.1.5", "a"), saved_by("0.1.5", "b")).warnings
    assert "0.1.5 made both results" in warning and alm_cli.__version__ in warning


def test_the_two_releases_that_had_one_version_are_told_apart():
    context = alm_cli.compare(RELEASED / "format_1", RELEASED / "with_solvency").context
    assert any("0.1.0 (the first) for the golden result, and 0.1.0 (the second)" in line for line in context)


def test_the_change_since_an_earlier_release_says_so_under_the_base_run():
    given = write("a.yaml", spec(runs={"other": {"curve": {"flat": 0}}}))
    base, other = alm("run", given, "--previous", saved_by("0.1.5", "all/a"), "-o", "all/b").stdout.split("=== other")
    assert "made by alm 0.1.5" in base and "Since" not in other
    assert f"several releases of alm: 0.1.5, {alm_cli.__version__}" in alm("history", "all").stdout
