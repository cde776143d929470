"""The spec in words, with units."""

from collections.abc import Iterator, Mapping
from pathlib import PureWindowsPath
from typing import Any

from alm_cli.reporting.page.layout import Table

_SECTIONS = ("curve", "inflation", "currencies", "liabilities", "assets", "model", "simulation", "measures")
_TRIVIAL = {
    ("day_count", "actual/actual"), ("end_of_month", True), ("issuers", 100), ("deaths", "exact"), ("tail_factor", 1),
    ("tail_years", 1), ("scale_to_mean", True), ("type", "lognormal"),
}  # fmt: skip
_NAMES = {
    "hull_white": "Hull-White", "cir": "Cox-Ingersoll-Ross", "hjm": "Heath-Jarrow-Morton", "vasicek": "Vasicek",
    "smith_wilson": "Smith-Wilson", "pad": "PAD", "var": "value at risk", "es": "expected shortfall", "ufr": "UFR",
}  # fmt: skip
_YEARLY = (
    "volatility",
    "risk_premium",
    "inflation",
    "improvement",
    "flat",
    "spread",
    "_rate",
    "_mean",
    "ufr",
    "parallel",
)
_SHARES = ("level", "levels", "recovery", "probability", "ratio", "variation", "uncertainty", "share", "precision",
           "charges", "lapses", "extra_deaths", "cost_of_capital", "received", "enter", "leave",
           "return_gap")  # fmt: skip
_YEARS = ("duration", "maturity", "horizon", "term", "years")
_MOST_ITEMS = 12


def assumptions(spec: Mapping[str, Any]) -> Iterator[Table]:
    """A line for each part of a section. Settings that are zero or off are left out."""
    for section in (name for name in _SECTIONS if spec.get(name) is not None):
        value = spec[section]
        if section == "liabilities":
            parts = {str(b.get("name", n)): {k: v for k, v in b.items() if k != "name"} for n, b in enumerate(value, 1)}
        else:
            parts = value if isinstance(value, dict) else {section: value}
        rows = [[_words(key), text] for key, item in parts.items() if (text := _said(item, (section, key)))]
        more = f"And {len(rows) - 2 * _MOST_ITEMS:,} more." if len(rows) > 2 * _MOST_ITEMS else ""
        yield Table(section.capitalize(), [], rows[: 2 * _MOST_ITEMS], more, words=2)


def _words(name: str) -> str:
    return _NAMES.get(name, name.replace("_", " "))


def _said(value: Any, path: tuple[str, ...]) -> str:
    key = path[-1]
    if isinstance(value, dict):
        said = {name: _said(item, (*path, name)) for name, item in value.items()}
        return "; ".join(
            text
            if name in ("type", "file", "rows")
            else f"{_words(name)} ({text})"
            if isinstance(value[name], dict) and ";" in text
            else f"{_words(name)} {text}"
            for name, text in said.items()
            if text
        )
    if isinstance(value, list):
        if key == "rows" or len(value) > _MOST_ITEMS:
            return f"{len(value):,} given in the spec"
        return ", ".join(filter(None, (_said(item, path) for item in value)))
    if (key, value) in _TRIVIAL or not (value or key in ("seed", "flat")):
        return ""
    if isinstance(value, str | bool):
        return (
            "yes"
            if value is True
            else f"from {PureWindowsPath(str(value)).name}"
            if key == "file"
            else _words(str(value))
        )
    if "correlation" in "".join(path) or "amounts" in path or "premiums" in path:
        return f"{value:,.10g}"
    if "stresses" in path:
        return f"{100 * value:+.4g}%"
    if key.endswith(_YEARLY) or path[-2] == "spreads":
        return f"{100 * value:.4g}% a year"
    if key.endswith(_SHARES) or (path[-2] in ("mix", "lapses") and key not in ("sensitivity", "mean_reversion")):
        return f"{100 * value:.4g}%"
    unit = " years" if key.endswith(_YEARS) else " a year" if key == "mean_reversion" else ""
    return "1 year" if (value, unit) == (1, " years") else f"{value:,.10g}{unit}"
