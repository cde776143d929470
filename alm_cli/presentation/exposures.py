"""How the exposures that a run does not model are written, in a row's note and for a reader."""

from collections.abc import Sequence

NOT_MODELLED = "Not modelled: "

# Programs read the manifest and the notes, so the exposures keep their released names there.
_TRADE_NAMES = {
    "the amounts of payments": "reserve risk (in the amounts paid)",
    "the luck of individual deaths": "mortality volatility",  # released wording
    "chance in the number of lapses": "lapse volatility",
}


def in_trade_words(exposures: Sequence[str]) -> str:
    """The exposures as a list for a reader."""
    return ", ".join(_TRADE_NAMES.get(exposure, exposure) for exposure in exposures)


def not_modelled_line(exposures: Sequence[str]) -> str:
    """The line that tells a reader what a run leaves out."""
    return NOT_MODELLED + in_trade_words(exposures)


def names_exposures(note: str) -> bool:
    """Whether a row's note ends with the list of what its run does not model."""
    return NOT_MODELLED in note


def own_note(note: str) -> str:
    """A row's note without its list of exposures, for places that give that list once under all the figures."""
    return note.partition(NOT_MODELLED)[0].rstrip()
