"""The rules of CONTRIBUTING.md that a program can check. `python -m tests.style PATH...` lists what breaks them."""

import ast
import re
import sys
from pathlib import Path

# A docstring that opens with one of these has no subject, so it cannot be read alone.
DANGLING_OPENERS = re.compile(
    r"(It|Its|Itself|They|Their|Them|Those|These|That|This is|One that|Ones?,|Both|Either|Such|Also|And|Or|But|So|"
    r"Of|In|On|At|By|For|From|To|With|Without|As|Into|Over|Under|After|Before|Per|Between|Among|Through|Along|"
    r"Beside|Beyond|Against|Within|Up to|Only|Not|Else|Otherwise|If|Unless|Given|Since|Because)\b"
)
# Words of our own that the trade does not use, and what it says.
PRIVATE_WORDS = {
    "luck": "process risk",
    "foreseen": "re-estimated",
    "dealt": "reordered",
    "course": "projected cash flows",
    "standing": "rating state",
    "standings": "rating states",
    "fallen": "defaulted",
    "borrower": "obligor",
    "borrowers": "obligors",
    "surprise": "residual development",
    "surprises": "residual development",
    "watches": "observers",
    "aim": "importance sampling",
    "aimed": "importance sampling",
    "aiming": "importance sampling",
    "steer": "shift",
    "steers": "shifts",
    "steered": "shifted",
    "lean": "shift",
    "leans": "shifts",
    "emphasis": "Euler weights",
    "halfway": "bridge step",
}
LONGEST_WITHOUT_DOCSTRING = 10
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def packed_statements(tree):
    """Each place where one line takes several steps."""
    for node in ast.walk(tree):
        if isinstance(node, ast.NamedExpr):
            yield node.lineno, "an assignment inside an expression"
        if isinstance(node, ast.Assign) and _assigns_several(node):
            yield node.lineno, "several assignments in one statement"
        if isinstance(node, ast.IfExp) and any(isinstance(part, ast.IfExp) for part in (node.body, node.orelse)):
            yield node.lineno, "a conditional inside a conditional"
        if isinstance(node, ast.For | ast.comprehension) and isinstance(node.iter, ast.IfExp):
            yield node.iter.lineno, "a condition hidden in what a loop runs over"
        if isinstance(node, ast.For) and isinstance(node.body[-1], ast.Raise | ast.Return):
            yield node.lineno, "a loop that stands for an if"
        if isinstance(node, _COMPREHENSIONS) and len(node.generators) > 2:
            yield node.lineno, "three loops in one expression"


def _assigns_several(assignment):
    if len(assignment.targets) > 1:
        return True
    (target,) = assignment.targets
    if not isinstance(target, ast.Tuple):
        return False
    if isinstance(assignment.value, ast.Tuple):
        is_swap = sorted(map(ast.unparse, target.elts)) == sorted(map(ast.unparse, assignment.value.elts))
        return not is_swap
    is_loop = isinstance(assignment.value, ast.GeneratorExp)
    return is_loop and isinstance(assignment.value.generators[0].iter, ast.Tuple)


def faulty_docstrings(tree):
    """Each docstring that cannot be read alone, and each definition that needs one and has none."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant) and isinstance(node.value.value, str):
            opener = DANGLING_OPENERS.match(node.value.value)
            if opener:
                yield node.lineno, f'a docstring that opens with "{opener[0]}"'
        if isinstance(node, _DEFINITIONS) and not ast.get_docstring(node) and _needs_docstring(node, tree):
            yield node.lineno, f"{node.name} has no docstring"


def _needs_docstring(definition, module):
    is_offered = definition in module.body and not definition.name.startswith("_")
    is_long = definition.end_lineno - definition.lineno >= LONGEST_WITHOUT_DOCSTRING
    return (is_offered or is_long) and definition.name != "__init__"


def private_words(text):
    """Each word of our own, in names, comments and messages alike. A released value in a result has to stay."""
    for number, line in enumerate(text.splitlines(), 1):
        if line.endswith("# released wording"):
            continue
        for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+", line):
            if word.lower() in PRIVATE_WORDS:
                yield number, f'"{word}": the trade says {PRIVATE_WORDS[word.lower()]}'


def faults(text):
    tree = ast.parse(text)
    return sorted([*packed_statements(tree), *faulty_docstrings(tree), *private_words(text)])


if __name__ == "__main__":
    for argument in map(Path, sys.argv[1:]):
        for path in sorted(argument.rglob("*.py")) if argument.is_dir() else [argument]:
            for line, fault in faults(path.read_text("utf-8")):
                print(f"{path}:{line}: {fault}")
