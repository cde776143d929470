"""What kind of debt a holding is, as far as a regulator's rules tell one from another."""

from dataclasses import dataclass
from enum import Enum, auto


class Debt(Enum):
    """The classes of debt that the standard formula charges in different ways."""

    ORDINARY = auto()
    STATE = auto()
    """The debt of a central government or a central bank."""
    MULTILATERAL = auto()
    """The debt of the European Central Bank, or of an international body that the banking rules list."""
    SUPRANATIONAL = auto()
    """The debt of any other international body."""
    COVERED = auto()
    SECURITISATION = auto()
    CASH = auto()
    DERIVATIVE = auto()


@dataclass(frozen=True)
class BondClass:
    """A holding's class of debt, with the other facts and doubts that bear on its charge."""

    debt: Debt = Debt.ORDINARY
    place: str = ""
    """The table and line that list the holding."""
    country: str = ""
    """The code of the state that owes a government's bond."""
    currency: str = ""
    """The code of the currency of a government's bond."""
    single_name: str = ""
    """The name whose exposure the holding counts towards, if its issuer is not named."""
    question: str = ""
    """What the holding's row leaves in doubt, with the cure. It need be asked only by a rule that charges the bond."""
    caution: str = ""
    """Why such a rule may be taking the holding for what it is not, with the cure."""


ORDINARY_BOND = BondClass()
