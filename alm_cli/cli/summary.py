"""The results, to be taken in at a glance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from alm_cli.errors import listing
from alm_cli.reporting.headlines import METHODS, Row, decimals_for, percent, rows_of
from alm_cli.reporting.results import Results

MOST_RUNS_SHOWN = 12
_MOST_BLOCKS_SHOWN = 12


def summary_lines(results: Results) -> Iterator[str]:
    spec, runs = results.manifest["spec"], defaultdict(list)
    for row in rows_of(results, "summary"):
        runs[row["run"]].append(row)
    facts = [spec["name"], spec.get("valuation_date"), spec.get("currency")]
    if any(row["std_error"] is not None for row in runs["base"]):
        facts.append(
            f"{results.manifest['paths']['base']:,} paths, seed {spec['simulation']['seed']} (± is one standard error)"
        )
    yield ", ".join(filter(None, facts))
    for name, rows in list(runs.items())[:MOST_RUNS_SHOWN]:
        if len(runs) > 1:
            paths = results.manifest["paths"]
            yield from ("", f"=== {name}{f', {paths[name]:,} paths' * (paths[name] not in (0, paths['base']))} ===")
        run = _Run(rows, (spec | results.manifest["runs"].get(name, {}))["measures"])
        for section in run.sections():
            if lines := _aligned(section):
                yield from ("", *lines)
        if run.notes:
            yield from ("", *(f"[{number}] {note}" for number, note in enumerate(run.notes, 1)))
    if unused := results.manifest.get("unused_keys"):
        yield from ("", f"Keys that these figures do not need: {listing(unused)}")
    if len(runs) > MOST_RUNS_SHOWN:
        yield from ("", f"The other {len(runs) - MOST_RUNS_SHOWN:,} runs are in the summary table.")


class _Run:
    def __init__(self, rows: list[Row], measures: dict[str, Any]) -> None:
        self._rows, self._measures = rows, measures
        self.notes: list[str] = []
        self._decimals = decimals_for(
            r["value"] for r in rows if r["measure"] in ("undiscounted_liability", "market_value")
        )

    def sections(self) -> Iterator[list[list[str]]]:
        yield list(self._liabilities())
        yield list(self._provisions())
        yield list(self._others())
        yield list(self._adequacy())
        yield list(self._durations())

    def _adequacy(self) -> Iterator[list[str]]:
        method = "after_tax" if self._find("cash_flow_surplus") else "investment_year"
        for index, end in enumerate(self._find("accumulated_surplus", method=method)):
            if not index:
                title = "Cash-flow test" + ", after tax" * (method == "after_tax")
                yield [title, "surplus at the horizon", "additional reserve", ""]
            key = {name: end[name] for name in ("method", "scenario", "level")}
            (reserve,) = self._find("additional_reserve", segment="cash", **key)
            label = end["scenario"] or f"simulated, {percent(end['level'])}"
            marks = self._marks(reserve, *self._find("lowest_surplus", **key))
            yield [f"  {label}", self._money(end), self._money(reserve) + self._error(reserve), marks]

    def _durations(self) -> Iterator[list[str]]:
        for index, row in enumerate(self._find("effective_duration")[-_MOST_BLOCKS_SHOWN:]):
            if not index:
                yield ["Duration", "effective", "convexity", "money", ""]
            (convexity,) = self._find("effective_convexity", segment=row["segment"])
            (money,) = self._find("money_duration", segment=row["segment"])
            ratios = ("none" if r["value"] is None else f"{r['value']:z.2f}" for r in (row, convexity))
            yield [f"  {row['segment']}", *ratios, self._money(money), self._marks(row)]

    def _liabilities(self) -> Iterator[list[str]]:
        yield ["Central estimate", "risk-free", "asset mix", "duration", ""]
        segments = self._find("central_estimate", method="risk_free")
        for row in segments[: 1 if len(segments) == 2 else _MOST_BLOCKS_SHOWN + 1]:
            (mixed,) = self._find("central_estimate", method="asset_mix", segment=row["segment"])
            (duration,) = self._find("macaulay_duration", segment=row["segment"])
            years = "none" if duration["value"] is None else f"{duration['value']:.2f}"
            yield [f"  {row['segment']}", self._money(row), self._money(mixed), years, self._marks(row, duration)]

    def _provisions(self) -> Iterator[list[str]]:
        if provisions := self._find("pad", segment="total"):
            yield ["Provision", "central estimate", "+ PAD", "= required assets", ""]
            (central,) = self._find("central_estimate", method=self._measures["pad"]["basis"], segment="total")
        for pad in provisions:
            (required,) = self._find(
                "required_assets", scenario="", method=pad["method"], level=pad["level"], segment="total"
            )
            label = f"  {percent(pad['level'])}" + ("" if pad["method"] == "total" else f", {pad['method']} only")
            yield [
                label,
                self._money(central),
                self._money(pad),
                self._money(required) + self._error(required),
                self._marks(pad),
            ]

    def _others(self) -> Iterator[list[str]]:
        titles = {
            "cost_of_mismatch": "Cost of mismatch",
            "target_capital": "Target capital",
            "bound_margin": "Above the simulated figure",
            "diversification": "Diversification",
            "prediction_error": "Prediction error",
            "matching_cost": "Matching bonds",
            "time_value_of_options": "Time value of options",
            "appraisal_value": "Appraisal value",
        }
        for measure, title in titles.items():
            for row in self._find(measure, segment="total"):
                parts = (
                    title,
                    METHODS.get(row["method"], row["method"].replace("_", " ")),
                    row["level"] and percent(row["level"]),
                    row["scenario"].replace("_", " "),
                )
                yield [", ".join(filter(None, parts)), self._money(row) + self._error(row), self._marks(row)]
        for row in self._find("probability_of_adequacy", method="total"):
            yield ["Assets held", self._money(self._find("market_value")[0]), ""]
            yield ["Probability that they are adequate", _share(row), self._marks(row)]
        for row in self._find("probability_of_adequacy", method="investment_year"):
            yield ["Probability of passing the cash-flow test", _share(row), self._marks(row)]
        for row in self._find("variance_share") or self._find("present_value_variance_share"):
            yield [f"Share of the variance: {row['method']}", _share(row), self._marks(row)]
        for row in self._find("required_assets", scenario="best_mix"):
            yield [
                f"Required assets, {percent(row['level'])}, best mix",
                self._money(row) + self._error(row),
                self._marks(row),
            ]
        for row in self._find("best_mix"):
            yield [f"Best mix: {row['segment']}", _share(row), self._marks(row)]
        for row in self._find("capital_contribution"):
            yield [
                f"Surplus for {row['segment']}, {row['method']}, {percent(row['level'])}",
                self._money(row) + self._error(row),
                "",
            ]
        for row in self._find("overtaking_level"):
            if row["value"]:
                yield ["Level at which it crosses base", _share(row), self._marks(row)]
        for row in self._find("extrapolated_share", segment="total"):
            if row["value"]:
                yield ["Share of the value that is extrapolated", _share(row), self._marks(row)]

    def _find(self, measure: str, **wanted: object) -> list[Row]:
        return [row for row in self._rows if row["measure"] == measure and all(row[k] == v for k, v in wanted.items())]

    def _money(self, row: Row, column: str = "value") -> str:
        return "none" if row[column] is None else f"{row[column]:z,.{self._decimals}f}"

    def _error(self, row: Row) -> str:
        return "" if row["std_error"] is None else f" ± {self._money(row, 'std_error')}"

    def _marks(self, *rows: Row) -> str:
        notes = [row["note"] for row in rows if row["note"]]
        self.notes += [note for note in notes if note not in self.notes]
        return "".join(f"[{self.notes.index(note) + 1}]" for note in notes)


def _share(row: Row) -> str:
    error = f" ± {row['std_error']:.2%}" if row["std_error"] else ""
    return "none" if row["value"] is None else f"{row['value']:z.2%}{error}"


def _aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Labels to the left, figures to the right, and their errors in a column of their own."""
    split = []
    for *cells, last, marks in rows:
        value, sign, error = last.partition(" ±")
        split.append([*cells, value, sign.strip() + error, marks])
    widths = [max(map(len, column)) for column in zip(*split, strict=True)]
    lines = []
    for label, *figures, error, marks in split:
        right = "".join(figure.rjust(width + 3) for figure, width in zip(figures, widths[1:], strict=False))
        lines.append(f"{label.ljust(widths[0])}{right} {error.ljust(widths[-2])} {marks}".rstrip())
    return lines
