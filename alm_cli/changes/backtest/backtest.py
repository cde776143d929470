"""Every test that a spec's data allows."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from alm_cli import pipeline
from alm_cli.changes.backtest.scoring import Trial
from alm_cli.changes.backtest.series import series_trials
from alm_cli.changes.backtest.triangles import triangle_trial
from alm_cli.errors import InputError
from alm_cli.job.reading import read_calibration, read_spec
from alm_cli.liabilities.claims.block import ClaimsBlock
from alm_cli.reporting.folder import kept_spec
from alm_cli.scenarios.calibration.keys import calibrate


@dataclass(frozen=True)
class Backtest:
    trials: list[Trial]
    notes: list[str]


def backtest(path: Path, settings: list[str]) -> Backtest:
    written, notes, trials = read_calibration(kept_spec(path), settings), list[str](), list[Trial]()
    if (spec := written.checked.spec) is None or written.checked.problems:
        raise InputError(*written.checked.problems)
    lines = _triangles(path, settings) if read_spec(kept_spec(path), settings).document.child("liabilities") else {}
    if not (lines or spec.calibration):
        cure = written.at.add(
            "liabilities: [{triangle: {file: ..., amounts: cumulative}}]", "calibration: {sectors: {equity: FILE}}"
        )
        raise InputError(f"{path}: there is nothing to test, since it has no triangle and no history.\n{cure}")
    trials += filter(None, (triangle_trial(name, block, notes) for name, block in lines.items()))
    if spec.calibration:
        fit = partial(calibrate, curve_spec=None, day=spec.valuation_date, currency=spec.currency, root=written.at)
        trials += series_trials(spec.calibration, fit, written.at / "calibration", notes)
    return Backtest(trials, list(dict.fromkeys(notes)))


def _triangles(path: Path, settings: list[str]) -> dict[str, ClaimsBlock]:
    job = pipeline.load(path, settings)
    if job.problems:
        raise InputError(*job.problems)
    sources = {name: block.source for name, block in job.runs[0].sheet.book.blocks.items()}
    return {name: source for name, source in sources.items() if isinstance(source, ClaimsBlock)}
