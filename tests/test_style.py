"""The source keeps the rules of CONTRIBUTING.md, the packages have no import circle, and the tests mirror them."""

import re
from collections import Counter
from graphlib import TopologicalSorter

import grimp
import pytest

from tests.style import faults
from tests.support import ROOT

PACKAGE = ROOT / "alm_cli"


def test_the_source_is_plain():
    found = [
        f"{path.relative_to(ROOT)}:{line}: {fault}"
        for path in sorted([*PACKAGE.rglob("*.py"), *ROOT.glob("benchmarks/*.py"), *ROOT.glob("docs/*.py")])
        for line, fault in faults(path.read_text("utf-8"))
    ]
    assert found == []


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("if (a := 1): pass", "inside an expression"),
        ("a, b = 1, 2", "several assignments"),
        ("a = b = 1", "several assignments"),
        ("a, b = (f(x) for x in (c, d))", "several assignments"),
        ("a = 1 if b else 2 if c else 3", "inside a conditional"),
        ("for a in b if c else (): pass", "hidden"),
        ("for a in b: raise a", "stands for an if"),
        ("a = [x for b in c for d in b for x in d]", "three loops"),
        ('"""Those that its payments follow."""', 'opens with "Those"'),
        ("def offered(): pass", "no docstring"),
        ("own_luck = 1", "process risk"),
    ],
)
def test_each_rule_finds_its_fault(source, fault):
    ((_, found),) = faults(source)
    assert fault in found


def test_a_swap_and_an_unpacked_result_are_one_step():
    assert faults("a, b = b, a\nc, d = divmod(a, b)") == []


def test_no_two_classes_that_packages_offer_share_a_name():
    sources = (path.read_text("utf-8") for path in PACKAGE.rglob("*.py"))
    uses = Counter(name for source in sources for name in re.findall(r"^class ([A-Z]\w*)", source, re.M))
    assert len(uses) > 300 and [name for name, count in uses.items() if count > 1] == []


def test_no_module_imports_itself_through_others():
    """Imports inside functions and under TYPE_CHECKING count too."""
    graph = grimp.build_graph("alm_cli", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 400


def test_each_test_file_is_named_for_the_module_or_package_that_it_tests():
    """The laws, and the files at the top, test the whole product."""
    strays = []
    for path in sorted((ROOT / "tests").glob("*/**/test_*.py")):
        folder = path.parent.relative_to(ROOT / "tests")
        package = PACKAGE / folder
        name = path.stem.removeprefix("test_")
        is_mirrored = (package / f"{name}.py").exists() or (package / name / "__init__.py").exists()
        if not (is_mirrored or (name == package.name and package.is_dir()) or folder.name == "laws"):
            strays.append(path.relative_to(ROOT).as_posix())
    assert strays == []
