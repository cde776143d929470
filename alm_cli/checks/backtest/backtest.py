"""Every back-test that a spec's data allows."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from alm_cli import pipeline
from alm_cli.checks.backtest.scoring import LevelScore, Trial
from alm_cli.checks.backtest.series import series_trials
from alm_cli.checks.backtest.triangles import triangle_trial
from alm_cli.errors import InputError
from alm_cli.job.reading import SpecSource, read_calibration, read_spec, settings_list
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.presentation.exhibits import Row
from alm_cli.reporting.tables import Tables, table_of
from alm_cli.scenarios.calibration.keys.estimation import calibrate
from alm_cli.simulation.executors import same_digits

NOTHING_TESTED = "There is too little data to tell: nothing could be tested."
_VERDICT_TYPES: dict[str, type] = dict.fromkeys(("subject", "outcome", "verdict", "why"), str)
_OUTCOME_TYPES: dict[str, type] = {"subject": str, "start": str, "outcome": float, "percentile": float}


class Backtest(Tables):
    """The tables `verdicts`, `levels` and `outcomes`."""

    def __init__(self, trials: Sequence[Trial], warnings: Sequence[str]) -> None:
        verdicts = [
            {
                "subject": trial.subject,
                "outcome": trial.outcome,
                "verdict": trial.verdict.word,
                "why": trial.verdict.why,
            }
            for trial in trials
        ]
        levels = [score._asdict() for trial in trials for score in trial.levels()]
        outcomes = [row for trial in trials for row in _outcome_rows(trial)]
        tables = {
            "verdicts": table_of(verdicts, _VERDICT_TYPES),
            "levels": table_of(levels, LevelScore.__annotations__),
            "outcomes": table_of(outcomes, _OUTCOME_TYPES),
        }
        super().__init__(tables, warnings)
        self.trials = trials

    @property
    def verdict(self) -> str:
        """Each subject's verdict in a word."""
        return "; ".join(f"{trial.subject}: {trial.verdict.word}" for trial in self.trials) or NOTHING_TESTED

    def _lead(self) -> str:
        return self.verdict


def _outcome_rows(trial: Trial) -> Iterator[Row]:
    for start, outcome, percentile in zip(trial.starts, trial.outcomes, trial.percentiles, strict=True):
        yield {"subject": trial.subject, "start": start, "outcome": float(outcome), "percentile": float(percentile)}


@same_digits()
def backtest(source: SpecSource, settings: Iterable[str] = ()) -> Backtest:
    """Tests each of the spec's triangles, and each series that its `calibration` names."""
    settings = settings_list(settings)
    written = read_calibration(pipeline.spec_in(source), settings)
    spec = written.valid_spec()
    triangle_blocks = _triangle_blocks(source, settings)
    if not (triangle_blocks or spec.calibration):
        cure = written.at.cure_by_adding(
            "liabilities: [{triangle: {file: ..., amounts: cumulative}}]", "calibration: {sectors: {equity: FILE}}"
        )
        raise InputError(f"{written.at}: there is nothing to test, since it has no triangle and no history.\n{cure}")

    warnings: list[str] = []
    attempts = [triangle_trial(name, block, warnings) for name, block in triangle_blocks.items()]
    trials = [trial for trial in attempts if trial]
    if spec.calibration:
        fit = partial(calibrate, curve_spec=None, day=spec.valuation_date, currency=spec.currency, root=written.at)
        trials += series_trials(spec.calibration, fit, written.at / "calibration", warnings)
    return Backtest(trials, list(dict.fromkeys(warnings)))


def _triangle_blocks(source: SpecSource, settings: list[str]) -> dict[str, ClaimsBlock]:
    """The base run's blocks that come from triangles. A spec for calibration alone has no blocks."""
    if not read_spec(pipeline.spec_in(source), settings).document.child("liabilities"):
        return {}
    job = pipeline.load(source, settings)
    if job.problems:
        raise InputError(*job.problems)
    sources = {name: block.source for name, block in job.runs[0].sheet.book.blocks.items()}
    return {name: source for name, source in sources.items() if isinstance(source, ClaimsBlock)}
