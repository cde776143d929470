"""Comparisons as a JUnit report, which CI systems show: a suite for each spec, and a test for each table."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from alm_cli.formatting import harmless, on_one_line
from alm_cli.reporting.compare import Comparison

_MOST_LINES = 200


def junit_report(comparisons: Sequence[Comparison], errors: Mapping[str, Sequence[str]]) -> bytes:
    """The report's XML. `errors` are those of the specs that never got as far as a comparison."""
    root = Element("testsuites")
    for comparison in comparisons:
        _add_comparison(root, comparison)
    for name, problems in errors.items():
        suite = SubElement(root, "testsuite", name=name, tests="1", failures="0", errors="1")
        case = SubElement(suite, "testcase", classname=name, name="run")
        SubElement(case, "error", message=problems[0]).text = "\n".join(problems)
    _spell_out_controls(root)
    return tostring(root, "unicode").encode() + b"\n"


def _add_comparison(root: Element, comparison: Comparison) -> None:
    """Adds a suite with a test for each table, which fails if that table has differences."""
    failed_tables = {difference.table for difference in comparison.listed_differences}
    counts = {"tests": str(len(comparison.figure_counts)), "failures": str(len(failed_tables)), "errors": "0"}
    suite = SubElement(root, "testsuite", counts, name=comparison.name)
    for table in comparison.figure_counts:
        case = SubElement(suite, "testcase", classname=comparison.name, name=table)
        differences = [difference for difference in comparison.listed_differences if difference.table == table]
        if differences:
            message = f"{len(differences):,} differences. The first: {differences[0]}"
            lines = [*comparison.context, *map(str, differences[:_MOST_LINES])]
            SubElement(case, "failure", message=message).text = "\n".join(map(on_one_line, lines))


def _spell_out_controls(root: Element) -> None:
    for element in root.iter():
        for key, text in element.items():
            element.set(key, harmless(text) if key == "message" else on_one_line(text))
        element.text = harmless(element.text or "")
