"""The keys that say how to read a table of holdings."""

from typing import Literal

from alm_cli.curves.files.bond_conventions import BondConventions
from alm_cli.spec.tables import TableOptions


class HoldingsTable(TableOptions, BondConventions):
    """The bonds held: face, coupon and maturity, and perhaps price, rating, issuer, currency and indexation."""

    prices: Literal["clean", "dirty"] | None = None
    """Whether the column `price`, or else `market_value`, includes accrued interest. Left out, a price does not and a
    market value does, unless the table shows otherwise."""
    values_in: Literal["own_currency", "spec_currency"] | None = None
    """The currency of a foreign bond's market and book values. Left out, the headings or the prices must show it,
    except in rows that are written in the spec, which are in each bond's own currency."""
    proceeds: Literal["reinvested", "cash"] | None = None
    """Whether the payments of bonds that are held beside derivatives buy more of the same bonds, or are lent as cash.
    Left out, they are lent beside an interest-rate swap, with a warning, and are otherwise reinvested."""
    rating_scale: Literal["steps", "naic"] | None = None
    """Whether a rating that is a bare number is a credit quality step or an NAIC designation. Left out, the heading or
    the other cells settle it if they can. Otherwise it is taken as a step, with a warning, and a file's 1 or 2 stops
    `model.credit` and the standard formula."""
    repeated_rows: Literal["include", "exclude"] | None = None
    """Whether a row that repeats another is a separate lot, or a duplicate. Left out, it is counted, with a warning."""
