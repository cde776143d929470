"""The few facts about a run, beyond its figures, that decide how those figures should be worded."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

RESERVE_RISK = "reserve risk"
PREMIUM_RISK = "premium risk"
MORTALITY_VOLATILITY = "mortality volatility"


@dataclass(frozen=True)
class Outline:
    """What a run's balance sheet is made of. The manifest keeps it under `outline`."""

    assets_are_given: bool
    """False if the spec gave the assets no value, so that they were taken to equal the central estimate."""
    assets: Mapping[str, float] = field(default_factory=dict)
    """The market value of each sector."""
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The blocks of each segment that is their sum, and so must not be listed beside them."""
    planned_business: float = 0.0
    """The part of the central estimate that is for business not yet under contract."""
    process_risks: Sequence[str] = ()
    """The kinds of process risk that the blocks sample."""
    blocks_are_independent: bool = False
    """Whether several blocks have process risk, and nothing links any two of them."""
    rates_are_random: bool = True

    def block_name(self, block: str) -> str:
        """A block's name, after that of any group that it is part of."""
        for group, blocks in self.groups.items():
            if block in blocks and not block.startswith(group):
                return f"{group}: {block}"
        return block

    @property
    def process_risk_name(self) -> str:
        """The trade's name for the liabilities' own randomness in this run, such as "reserve and premium risk"."""
        name = " and ".join(self.process_risks).replace("risk and premium", "and premium")
        return name or "insurance risk"
