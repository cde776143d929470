"""The non-life underwriting module (Regulation 2015/35, articles 114 to 117). Lapse risk is not worked out."""

from collections.abc import Mapping
from math import sqrt
from typing import NamedTuple

from alm_cli.measures.solvency.standard_formula.parameters import SEGMENTS
from alm_cli.measures.solvency.standard_formula.rules import Rule


class Volumes(NamedTuple):
    """One segment's volume measures, net of reinsurance (article 116)."""

    premium: float
    premium_with_cover: float
    """The part of the premium whose risk is cut for non-proportional reinsurance."""
    reserve: float


def non_life_risk(volumes: Mapping[str, Volumes], catastrophe: float, rules: Mapping[str, Rule]) -> float:
    """The non-life module (article 114), from each segment's volumes and the charge for catastrophe risk."""
    charges = {"premium_and_reserve": _premium_and_reserve_risk(volumes, rules), "catastrophe": catastrophe}
    return rules["non_life"].aggregate(charges)


def _premium_and_reserve_risk(volumes: Mapping[str, Volumes], rules: Mapping[str, Rule]) -> float:
    """The charge for premium and reserve risk, which is three standard deviations of the loss (article 115).

    A segment's standard deviation, as an amount, is sqrt(P^2 + P * R + R^2), where P and R are its premium and reserve
    volumes times their own standard deviations. The segments are then combined by their correlations (article 117).
    """
    table = rules["segments"].columns
    standard_deviations = {}
    for row, segment in enumerate(SEGMENTS):
        volume = volumes[segment]
        relief_for_cover = (1 - table["np_factor"][row]) * volume.premium_with_cover
        premium_risk = (volume.premium - relief_for_cover) * table["premium"][row]
        reserve_risk = volume.reserve * table["reserve"][row]
        standard_deviations[segment] = sqrt(premium_risk**2 + premium_risk * reserve_risk + reserve_risk**2)
    return 3 * rules["among_segments"].aggregate(standard_deviations)
