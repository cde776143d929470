"""The conventions of a table of bonds, which are defined beside their reader."""

from alm_cli.curves.files.bond_conventions import BondConventions as BondConventions
from alm_cli.curves.files.bond_conventions import PriceConventions as PriceConventions
