"""Whatever bears on the verdict stands beside it."""

import alm_cli
from tests.exhibits import INSURER, Shown
from tests.support import write


def test_a_warning_on_the_figures_is_there_in_full_however_many_files_have_warnings_before_it():
    blocks = [{"cash_flows": write(f"{name}.csv", "time,amount,Amount 2\n1,100,7\n")} for name in "abc"]
    blocks += INSURER["liabilities"]
    shown = Shown(**INSURER | {"liabilities": blocks, "simulation": {"paths": 100}}, measures=["solvency"])
    warnings = alm_cli.load_results("out").warnings
    assert len(warnings) > 3 and "Too few paths" in warnings[-1]
    assert all(warning in shown.first_page for warning in warnings)
    assert shown.first_page.index(warnings[-1]) < shown.first_page.index(warnings[0])


def test_the_notes_of_the_quoted_figures_are_there():
    shown = Shown(**INSURER | {"model": {"sectors": INSURER["model"]["sectors"]}}, measures=["solvency"])
    assert "No interest-rate risk was modelled." in shown.first_page


def test_another_runs_warning_is_pointed_to_and_kept_for_the_appendix():
    runs = {"rough": {"simulation": {"paths": 100}}}
    shown = Shown(**INSURER | {"simulation": {"paths": 4000}}, measures=["solvency"], runs=runs)
    assert "Other runs have warnings" in shown.first_page
    assert "Too few paths" not in shown.first_page and "Too few paths" in shown.text.partition("Appendix")[2]
