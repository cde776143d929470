"""What kind of debt a holding is, as far as a regulator's rules tell one from another."""

from dataclasses import dataclass
from enum import Enum, auto


class Debt(Enum):
    ORDINARY = auto()
    STATE = auto()
    """A central government's or central bank's."""
    MULTILATERAL = auto()
    """That of the European Central Bank, or of an international body that the banking rules list."""
    SUPRANATIONAL = auto()
    """That of any other international body."""
    COVERED = auto()
    SECURITISATION = auto()
    CASH = auto()
    DERIVATIVE = auto()


@dataclass(frozen=True)
class BondClass:
    debt: Debt = Debt.ORDINARY
    place: str = ""
    """Where the holding is listed."""
    country: str = ""
    """The code of the state that owes it."""
    currency: str = ""
    """The code of the currency of a state's bond."""
    single_name: str = ""
    """Whose exposure it counts towards, if its issuer is not named."""
    question: str = ""
    """What its row leaves in doubt, with the cure. It need be asked only by a rule that charges the bond."""
    caution: str = ""
    """Why such a rule may be taking it for what it is not, with the cure."""


ORDINARY_BOND = BondClass()
