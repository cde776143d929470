"""`alm backtest`."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa

from alm_cli.changes.backtest.backtest import backtest
from alm_cli.changes.backtest.scoring import Trial
from alm_cli.cli.streams import emit
from alm_cli.cli.terminal import aligned, complain, joined, say
from alm_cli.errors import InputError
from alm_cli.formatting import percent, share, to_digits
from alm_cli.measures.presentation import COLOURS, in_percent
from alm_cli.reporting.csv_tables import to_csv
from alm_cli.reporting.publishing import check_writable, write_whole
from alm_cli.simulation.executors import same_digits

_HEADINGS = ["level", "passed by", "should be", "verdict"]
_NO_TEST = "There is too little data to tell: nothing could be tested."
_FEW, _BAR = 12, 20


@same_digits()
def print_backtest(spec: Path, settings: list[str], output: Path | None, as_json: bool) -> None:
    if output:
        if output.exists() and not output.is_dir():
            raise InputError(f"{output} is a file. Name a folder.")
        check_writable(output)
    found = backtest(spec, settings)
    trials = found.trials
    tables: dict[str, list[dict[str, Any]]] = {
        "verdicts": [
            {"subject": t.subject, "outcome": t.what, "verdict": t.verdict[0], "why": t.verdict[1]} for t in trials
        ],
        "levels": [row for trial in trials for row in trial.levels()],
        "outcomes": [
            {"subject": t.subject, "start": start, "outcome": float(outcome), "percentile": float(percentile)}
            for t in trials
            for start, outcome, percentile in zip(t.starts, t.outcomes, t.percentiles, strict=True)
        ],
    }
    if output:
        output.mkdir(parents=True, exist_ok=True)
        files = {
            output / f"backtest_{name}.csv": to_csv(pa.Table.from_pylist(rows)) for name, rows in tables.items() if rows
        }
        write_whole(files | {output / "backtest.html": _page(trials, found.notes)})
    for note in found.notes:
        complain("warning", note)
    if as_json:
        return emit(json.dumps(tables | {"notes": found.notes}, indent=2))
    for trial in trials:
        table = [f"  {line}" for line in _lines(trial)]
        say(joined([f"{trial.subject}: {trial.what}", trial.verdict[1], "", *table, ""]))
    where = f"The tables and charts are in {output}: open backtest.html" if output else "For charts, add --output DIR."
    return say(where if trials else _NO_TEST)


def _levels(trial: Trial) -> list[list[str]]:
    return [
        [
            percent(row["level"]),
            f"{row['passed']:,} ({share(row['share_passed'], decimals=1)})",
            share(row["share_expected"], decimals=1),
            row["verdict"],
        ]
        for row in trial.levels()
    ]


def _lines(trial: Trial) -> list[str]:
    """A few outcomes are each shown in their forecast's range. Many are counted."""
    if len(trial.starts) > _FEW:
        return aligned([_HEADINGS, *_levels(trial)], 0)
    rows = [
        [
            start,
            to_digits(outcome, 4, whole_from=100),
            share(percentile, decimals=1),
            "|" + "o".rjust(round(percentile * _BAR) + 1, "-").ljust(_BAR + 1, "-") + "|",
        ]
        for start, outcome, percentile in zip(trial.starts, trial.outcomes, trial.percentiles, strict=True)
    ]
    return aligned([["", "outcome", "percentile", ""], *rows])


def _chart(trial: Trial, axes: Any) -> str:
    places = range(len(trial.starts))
    axes.axhspan(0.05, 0.95, color="#e8eef5")
    axes.plot(
        places, trial.percentiles, "o", color=COLOURS[0], markersize=5 if len(places) <= _FEW else 1.5, clip_on=False
    )
    every = -(-len(places) // 6)
    axes.set_xticks(places[::every], trial.starts[::every], fontsize=7.5)
    axes.set(ylim=(0, 1), ylabel="percentile")
    in_percent(axes.yaxis)
    return f"{trial.subject}: where each outcome fell in its forecast. Nine in ten should lie in the band."


def _page(trials: list[Trial], notes: list[str]) -> bytes:
    from alm_cli.reporting.page.layout import Table, short_page

    verdicts = "; ".join(f"{trial.subject}: {trial.verdict[0]}" for trial in trials)
    tables = [Table(f"{t.subject}: {t.what}", _HEADINGS, _levels(t), t.verdict[1]) for t in trials]
    return short_page("Back-test", [verdicts or _NO_TEST, *notes], [partial(_chart, trial) for trial in trials], tables)
