"""The spec in words, with units."""

from collections.abc import Iterator, Mapping
from pathlib import PureWindowsPath
from typing import Any

from alm_cli.presentation.exhibits import Exhibit, Line
from alm_cli.presentation.vocabulary import in_words

_KeyPath = tuple[str, ...]

_SECTIONS = ("curve", "inflation", "currencies", "liabilities", "assets", "model", "simulation", "measures")
_UNREMARKABLE_DEFAULTS = {
    ("day_count", "actual/actual"),
    ("end_of_month", True),
    ("issuers", 100),
    ("deaths", "exact"),
    ("tail_factor", 1),
    ("tail_years", 1),
    ("scale_to_mean", True),
    ("type", "lognormal"),
}
_SHOWN_EVEN_IF_ZERO = ("seed", "flat")
_SHOWN_WITHOUT_THEIR_KEY = ("type", "file", "rows")
_NAMES = {
    "hull_white": "Hull-White",
    "cir": "Cox-Ingersoll-Ross",
    "hjm": "Heath-Jarrow-Morton",
    "vasicek": "Vasicek",
    "smith_wilson": "Smith-Wilson",
    "pad": "PAD",
    "var": "value at risk",
    "es": "expected shortfall",
    "ufr": "UFR",
}
# A key's unit is told by how its name ends.
_YEARLY_RATES = (
    "volatility", "risk_premium", "inflation", "improvement", "flat", "spread", "_rate", "_mean", "ufr", "parallel",
)  # fmt: skip
_SHARES = (
    "level", "levels", "recovery", "probability", "ratio", "variation", "uncertainty", "share", "precision", "charges",
    "lapses", "extra_deaths", "cost_of_capital", "received", "enter", "leave", "return_gap",
)  # fmt: skip
_TERMS = ("duration", "maturity", "horizon", "term", "years")
_MOST_LIST_ITEMS = 12
_MOST_LINES = 24


def assumptions(spec: Mapping[str, Any]) -> Iterator[Exhibit]:
    """An exhibit for each section, with a line for each of its parts. Settings that are zero or off are left out."""
    for section in _SECTIONS:
        if spec.get(section) is None:
            continue
        lines = []
        for key, value in _parts(section, spec[section]).items():
            text = _described(value, (section, key))
            if text:
                lines.append(Line([_name(key), text]))
        left_out = len(lines) - _MOST_LINES
        meaning = f"{left_out:,} more are in the manifest." if left_out > 0 else ""
        yield Exhibit(section.capitalize(), [], lines[:_MOST_LINES], meaning, text_columns=2)


def _parts(section: str, value: Any) -> Mapping[str, Any]:
    """A section's parts by name. The parts of the liabilities are their blocks."""
    if section != "liabilities":
        return value if isinstance(value, dict) else {section: value}
    blocks = {}
    for number, block in enumerate(value, 1):
        settings = dict(block)
        name = settings.pop("name", number)
        blocks[str(name)] = settings
    return blocks


def _name(key: str) -> str:
    return _NAMES.get(key, in_words(key))


def _described(value: Any, path: _KeyPath) -> str:
    """A value of the spec in words, or nothing if it is not worth listing."""
    key = path[-1]
    if isinstance(value, dict):
        settings = (_setting(name, item, path) for name, item in value.items())
        return "; ".join(filter(None, settings))
    if isinstance(value, list):
        if key == "rows" or len(value) > _MOST_LIST_ITEMS:
            return f"{len(value):,} given in the spec"
        items = (_described(item, path) for item in value)
        return ", ".join(filter(None, items))

    is_off = not value and key not in _SHOWN_EVEN_IF_ZERO
    if is_off or (key, value) in _UNREMARKABLE_DEFAULTS:
        return ""
    if value is True:
        return "yes"
    if isinstance(value, str):
        return f"from {PureWindowsPath(value).name}" if key == "file" else _name(value)
    return _with_unit(value, path)


def _setting(key: str, value: Any, parent: _KeyPath) -> str:
    text = _described(value, (*parent, key))
    if not text or key in _SHOWN_WITHOUT_THEIR_KEY:
        return text
    has_several_parts = isinstance(value, dict) and ";" in text
    return f"{_name(key)} ({text})" if has_several_parts else f"{_name(key)} {text}"


def _with_unit(number: float, path: _KeyPath) -> str:
    """A number with the unit that its key implies."""
    parent, key = path[-2:]
    plain = f"{number:,.10g}"
    percentage = f"{100 * number:.4g}%"
    if "correlation" in "".join(path) or "amounts" in path or "premiums" in path:
        return plain
    if "stresses" in path:
        return f"{100 * number:+.4g}%"
    if key.endswith(_YEARLY_RATES) or parent == "spreads":
        return f"{percentage} a year"
    if key == "mean_reversion":
        return f"{plain} a year"
    if key.endswith(_SHARES) or (parent in ("mix", "lapses") and key != "sensitivity"):
        return percentage
    if key.endswith(_TERMS):
        return "1 year" if number == 1 else f"{plain} years"
    return plain
