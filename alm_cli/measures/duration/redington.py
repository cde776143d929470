"""Redington's conditions for immunisation.

The assets must be worth at least the liabilities, have the duration required, and have at least the convexity required.
To protect the amount of the surplus, the two sides' money durations must be equal. To protect its ratio to the
liabilities, their durations must be.
"""

from collections.abc import Iterator

from alm_cli.findings import Finding, figure
from alm_cli.measures.duration.exposure import RateExposure

_DURATION_TOLERANCE = 0.05
"""The gap in years within which the assets' duration counts as the one required."""


def redington_conditions(assets: RateExposure, liabilities: RateExposure) -> Iterator[Finding]:
    """The duration and convexity required of the assets, and whether they are immunised, under both methods."""
    asset_value = assets.value
    liability_value = liabilities.value
    of_assets = assets.parallel_sensitivities()
    of_liabilities = liabilities.parallel_sensitivities()

    for method, divisor in (("surplus_amount", asset_value), ("surplus_ratio", liability_value)):
        if min(asset_value, liability_value) <= 0:
            why_none = "It needs assets and liabilities of positive value."
            yield figure("required_duration", method, None, segment="assets", note=why_none)
            continue
        required_duration = of_liabilities.money_duration / divisor
        required_convexity = of_liabilities.money_convexity / divisor
        yield figure("required_duration", method, required_duration, segment="assets")
        yield figure("required_convexity", method, required_convexity, segment="assets")

        failures = []
        duration_gap = of_assets.money_duration / asset_value - required_duration
        if asset_value < liability_value * (1 - 1e-9):
            failures.append("the assets are worth less than the liabilities")
        if abs(duration_gap) > _DURATION_TOLERANCE:
            failures.append(f"their duration is {duration_gap:+.2f} years from the one required")
        if of_assets.money_convexity / asset_value < required_convexity - 1e-9:
            failures.append("their convexity is below the one required")

        if failures:
            yield figure("immunised", method, 0.0, segment="surplus", note=f"No: {'; '.join(failures)}.")
        else:
            yield figure("immunised", method, 1.0, segment="surplus")
