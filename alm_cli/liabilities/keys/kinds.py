"""The one list of the kinds of liability."""

from alm_cli.liabilities.claims.keys.future_business import FutureBusinessKeys
from alm_cli.liabilities.claims.keys.triangle import TriangleKeys
from alm_cli.liabilities.deposits.keys import GicKeys, SpdaKeys
from alm_cli.liabilities.given.keys import CashFlowKeys, SimulatedKeys, ValueKeys
from alm_cli.liabilities.keys.block import BlockKeys
from alm_cli.liabilities.life.keys.policies import PolicyKeys

LIABILITIES: list[type[BlockKeys]] = [
    CashFlowKeys,
    GicKeys,
    SpdaKeys,
    SimulatedKeys,
    TriangleKeys,
    ValueKeys,
    PolicyKeys,
    FutureBusinessKeys,
]
