"""How a spec and its inputs are read, and every problem with them."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NoReturn

from alm_cli import pipeline
from alm_cli.checks.run_facts import run_facts
from alm_cli.errors import InputError, counted
from alm_cli.job.job import Job
from alm_cli.job.reading import SpecSource
from alm_cli.presentation.exhibits import Row
from alm_cli.reporting.tables import Tables, table_of

MOST_RUNS_DESCRIBED = 12


class Validation(Tables):
    """The tables `problems`, `inputs` and `runs`, with whether the spec is valid."""

    def __init__(self, problems: Sequence[str], job: Job | None) -> None:
        """`job` is None if the spec itself could not be read."""
        self.is_valid = not problems
        self.name = job.name if job else None
        self.run_count = len(job.runs) if job else 0
        self.unused_keys = job.unused_keys if job and self.is_valid else []
        inputs = list(_input_rows(job)) if job else []
        runs = list(_run_rows(job)) if job and self.is_valid else []
        tables = {
            "problems": table_of([{"problem": problem} for problem in problems], {"problem": str}),
            "inputs": table_of(inputs, {"input": int, "key": str, "file": str, "fact": str}),
            "runs": table_of(runs, {"run": str, "subject": str, "fact": str}),
        }
        super().__init__(tables, job.warnings if job else ())

    @property
    def verdict(self) -> str:
        """The outcome in a sentence."""
        if self.is_valid:
            return f"No problems found in {counted(self.run_count, 'run')}."
        return f"The spec cannot be valued: it has {counted(self._tables['problems'].num_rows, 'problem')}."

    def __bool__(self) -> NoReturn:
        raise TypeError("a validation is neither true nor false. Ask for its .is_valid")

    def _lead(self) -> str:
        return self.verdict

    def _shown_table(self) -> str:
        return "runs" if self.is_valid else "problems"


def validate(source: SpecSource, settings: Iterable[str] = ()) -> Validation:
    """Reads a spec and its inputs, and times a few paths of the base run."""
    try:
        job = pipeline.load(source, settings)
    except InputError as error:
        return Validation(error.problems, job=None)
    return Validation(list(dict.fromkeys(job.problems)), job)


def _input_rows(job: Job) -> Iterator[Row]:
    """A row for each fact about each input. Among problems, a table in the spec may be only a stand-in."""
    readings = [reading for reading in job.readings if reading.file or not job.problems]
    for number, reading in enumerate(readings, 1):
        for fact in reading.facts or [""]:
            yield {"input": number, "key": reading.key, "file": reading.file, "fact": fact}


def _run_rows(job: Job) -> Iterator[Row]:
    for run in job.runs[:MOST_RUNS_DESCRIBED]:
        for subject, fact in run_facts(run):
            yield {"run": run.name, "subject": subject, "fact": fact}
