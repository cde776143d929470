"""Every run of a spec, with the inputs that they share."""

from collections.abc import Callable
from dataclasses import dataclass, field

from alm_cli.errors import Problems
from alm_cli.job.reading import BASE_RUN, WrittenRun, WrittenSpec
from alm_cli.job.run import Run, RunBuilder
from alm_cli.job.spec import RunSpec
from alm_cli.loaders.inputs import Inputs
from alm_cli.loaders.reading import Reading
from alm_cli.spec.document import At, Node


@dataclass(eq=False)
class Job:
    name: str
    document: Node
    runs: list[Run] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    unused_keys: list[str] = field(default_factory=list)
    """Those that no run needs, and that are harmless."""
    seconds: float = 0.0


def assemble(
    written: WrittenSpec, builder: Callable[[WrittenRun, RunSpec, Run | None, Inputs], RunBuilder] = RunBuilder
) -> Job:
    """A problem is reported once, for the first run that has it."""
    base, inputs = written.runs[0].checked.spec, Inputs()
    name = base.name if base and base.name else written.default_name
    job = Job(name, written.document, readings=inputs.readings, warnings=inputs.warnings)
    seen: set[str] = set()
    for run in written.runs:
        problems = Problems()
        problems.found += run.checked.problems
        if run.checked.spec and "valuation_date" not in run.checked.broken:
            with problems.collect():
                job.runs.append(builder(run, run.checked.spec, job.runs[0] if job.runs else None, inputs).build())
        guessed = tuple(f"{At(run.at.root, key).name}:" for key in run.checked.guessed)
        new = [p for p in dict.fromkeys(problems.found) if p not in seen and not any(key in p for key in guessed)]
        job.problems += [problem if run.name == BASE_RUN else f'In the run "{run.name}": {problem}' for problem in new]
        seen.update(new)
    _point_out_idle_keys(job)
    job.warnings = list(dict.fromkeys([*(w for reading in job.readings for w in reading.warnings), *job.warnings]))
    return job


def _point_out_idle_keys(job: Job) -> None:
    """A key that one run inherits and has no use for may still serve another."""
    for key, idle in {key: idle for run in job.runs for key, idle in run.idle.items()}.items():
        others = (At(run.at.root, key) for run in job.runs if key not in run.idle)
        if any(other.node is idle.at.node for other in others):
            continue
        if idle.why:
            job.warnings.append(f"{idle.at}: this has no effect {idle.why}.")
        else:
            job.unused_keys.append(idle.at.name)
