"""The operational risk module (Regulation 2015/35, article 204)."""

from typing import NamedTuple


class ByBusiness(NamedTuple):
    """An amount split between life and non-life business."""

    life: float = 0.0
    non_life: float = 0.0


def operational_risk(premiums: ByBusiness, provisions: ByBusiness, basic_scr: float) -> float:
    """The charge for operational risk (Regulation 2015/35, article 204).

        charge        = min(30% of the basic SCR, max(on premiums, on provisions))
        on premiums   = 4% of life premiums + 3% of non-life premiums
        on provisions = 0.45% of life provisions + 3% of non-life provisions

    Premiums and technical provisions are gross of reinsurance, and the provisions are without the risk margin.

    The article also charges premiums that grew by over 20% in a year, and the expenses of unit-linked business. A spec
    has neither, so those terms are left out.
    """
    on_premiums = 0.04 * premiums.life + 0.03 * premiums.non_life
    on_provisions = 0.0045 * max(provisions.life, 0) + 0.03 * max(provisions.non_life, 0)
    return min(max(on_premiums, on_provisions), 0.3 * basic_scr)
