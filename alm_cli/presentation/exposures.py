"""How the exposures that a run does not model are written, in a row's note and for a reader."""

from collections.abc import Sequence

_OPENING = "Not modelled: "

# Programs read the manifest and the notes, so the exposures keep their released names there.
_TRADE_NAMES = {
    "the amounts of payments": "reserve risk (in the amounts paid)",
    "the luck of individual deaths": "mortality volatility",  # released wording
}


def in_trade_words(exposures: Sequence[str]) -> str:
    """The exposures as a list for a reader."""
    return ", ".join(_TRADE_NAMES.get(exposure, exposure) for exposure in exposures)


def not_modelled_line(exposures: Sequence[str]) -> str:
    """The line that tells a reader what a run leaves out."""
    return _OPENING + in_trade_words(exposures)


def not_modelled_note(exposures: Sequence[str]) -> str:
    """The sentence that ends the note of a figure of risk, with the exposures under their released names."""
    return f"{_OPENING}{', '.join(exposures)}."


def names_exposures(note: str) -> bool:
    """Whether a row's note ends with the list of what its run does not model."""
    return _OPENING in note


def note_without_exposures(note: str) -> str:
    """A row's note without its list of exposures, for places that give that list once under all the figures."""
    return note.partition(_OPENING)[0].rstrip()
