"""The operational risk module (Regulation 2015/35, article 204)."""

from typing import NamedTuple


class ByBusiness(NamedTuple):
    """An amount split between life and non-life business."""

    life: float = 0.0
    non_life: float = 0.0


def operational_risk(premiums: ByBusiness, provisions: ByBusiness, basic_scr: float) -> float:
    """The charge for operational risk (Regulation 2015/35, article 204).

    Premiums and technical provisions are gross of reinsurance, and the provisions are without the risk margin.
    """
    on_premiums = 0.04 * premiums.life + 0.03 * premiums.non_life
    on_provisions = 0.0045 * max(provisions.life, 0) + 0.03 * max(provisions.non_life, 0)
    return min(max(on_premiums, on_provisions), 0.3 * basic_scr)
