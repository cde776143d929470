"""The instruments that a table of holdings may list."""

from collections.abc import Sequence
from enum import Enum

import numpy as np

from alm_cli.arrays import Mask


class Instrument(Enum):
    """A kind of holding. Its value is what a message calls it."""

    FIXED = "fixed-coupon bond"
    FLOATING = "floating-rate note"
    SWAP = "interest-rate swap"
    INFLATION_SWAP = "inflation swap"
    FORWARD = "currency forward"


DERIVATIVES = (Instrument.SWAP, Instrument.INFLATION_SWAP, Instrument.FORWARD)


def are_among(instruments: Sequence[Instrument], *wanted: Instrument) -> Mask:
    """Whether each instrument is one of those wanted."""
    return np.array([instrument in wanted for instrument in instruments], bool)
