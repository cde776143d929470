"""Every run of a spec, with the inputs that they share."""

from collections.abc import Callable
from dataclasses import dataclass, field

from alm_cli.errors import Problems
from alm_cli.job.idle_keys import idle_in_every_run
from alm_cli.job.reading import WrittenRun, WrittenSpec, about_run
from alm_cli.job.run import Run
from alm_cli.job.run_builder import RunBuilder
from alm_cli.job.spec import RunSpec
from alm_cli.loaders.inputs import InputReader
from alm_cli.loaders.reading import Reading
from alm_cli.spec.nodes import KeyPath, Node

MakeBuilder = Callable[[WrittenRun, RunSpec, Run | None, InputReader], RunBuilder]


@dataclass(eq=False)
class Job:
    """A spec's runs, the base run first, with everything that was found while they were built."""

    name: str
    document: Node
    runs: list[Run] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    unused_keys: list[str] = field(default_factory=list)
    """The keys that no run needs, and that are harmless."""
    seconds: float = 0.0


def assemble(written: WrittenSpec, make_builder: MakeBuilder = RunBuilder) -> Job:
    """Builds every run. A problem is reported once, for the first run that has it."""
    inputs = InputReader()
    base_spec = written.runs[0].checked.spec
    name = base_spec.name if base_spec and base_spec.name else written.default_name
    job = Job(name, written.document, readings=inputs.readings)

    reported: set[str] = set()
    for run in written.runs:
        problems = Problems()
        problems.found += run.checked.problems
        if run.checked.spec and "valuation_date" not in run.checked.broken:
            with problems.collect():
                base = job.runs[0] if job.runs else None
                job.runs.append(make_builder(run, run.checked.spec, base, inputs).build())
        for problem in problems.found:
            if problem not in reported and not _is_about_a_guess(problem, run):
                job.problems.append(about_run(run.name, problem))
                reported.add(problem)

    warnings = [warning for reading in job.readings for warning in reading.warnings]
    warnings += inputs.warnings
    for idle in idle_in_every_run(job.runs):
        if idle.why:
            warnings.append(f"{idle.at}: this has no effect {idle.why}.")
        else:
            job.unused_keys.append(idle.at.name)
    job.warnings = list(dict.fromkeys(warnings))
    return job


def _is_about_a_guess(problem: str, run: WrittenRun) -> bool:
    """Whether a problem is with a key that the spec does not have, but that a misspelt one was taken to mean."""
    return any(f"{KeyPath(run.at.root, key).name}:" in problem for key in run.checked.guessed)
