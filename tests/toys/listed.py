"""A pytest plugin that makes the toy liability's one entry in the list of kinds."""

from alm_cli.liabilities.keys.kinds import LIABILITIES
from tests.toys.liability import IndexedKeys

LIABILITIES.append(IndexedKeys)
