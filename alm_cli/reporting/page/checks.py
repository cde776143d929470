"""The report's account of the diagnostics."""

from collections import defaultdict
from collections.abc import Sequence

from alm_cli.formatting import to_digits
from alm_cli.presentation.exhibits import Exhibit, Line, Row
from alm_cli.presentation.vocabulary import in_words

_MOST_DIAGNOSTICS = 60
_CHECKS = {
    "martingale": "The scenarios give back today's prices",
    "paths_beyond_level": "Enough paths lie in the tails",
    "curve_repricing": "The curve gives back its quotes",
    "curve_extrapolation": "The curve's extrapolation is credible",
    "model_curve_gap": "The rate model agrees with the curve",
    "precision": "The precision asked for was reached",
    "normal_deaths_error": "Deaths may be treated as normal",
}
_NUMBER_COLUMNS = {
    "time": "time",
    "level": "level",
    "value": "value",
    "expected": "expected",
    "std_error": "standard error",
}


def checks_exhibit(diagnostics: Sequence[Row]) -> Exhibit:
    """Whether each check passed. The other diagnostics only inform, so they are listed only if they warn."""
    has_failed: dict[str, bool] = defaultdict(bool)
    for row in diagnostics:
        if row["check"] in _CHECKS or row["warning"]:
            name = _CHECKS.get(row["check"], in_words(row["check"]).capitalize())
            has_failed[name] |= bool(row["warning"])
    lines = [Line([name, "FAILED" if failed else "passed"], is_total=failed) for name, failed in has_failed.items()]
    return Exhibit("Checks", [], lines)


def diagnostics_exhibit(diagnostics: Sequence[Row]) -> Exhibit:
    """The diagnostics in detail, with those that warn first."""
    shown = sorted(diagnostics, key=lambda row: not row["warning"])[:_MOST_DIAGNOSTICS]
    lines = []
    for row in shown:
        numbers = [_number(row[column]) for column in _NUMBER_COLUMNS]
        lines.append(Line([in_words(row["check"]), row["subject"], *numbers]))
    left_out = len(diagnostics) - len(shown)
    meaning = f"{left_out} more are in the diagnostics table." if left_out else ""
    return Exhibit("Diagnostics", ["check", "subject", *_NUMBER_COLUMNS.values()], lines, meaning, text_columns=2)


def _number(value: float | None) -> str:
    return "" if value is None else to_digits(value, 6, whole_from=1e5)
