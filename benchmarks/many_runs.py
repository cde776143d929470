"""A thousand runs of both closed forms in one spec, against one, as whole processes."""

from functools import partial
from itertools import product

from benchmarks.timing import ROOT, Spec, alm, compare_times, write_spec


def _asset_mix(equity_percent: int, property_percent: int) -> Spec:
    return {
        "bonds": 1 - (equity_percent + property_percent) / 100,
        "equity": equity_percent / 100,
        "property": property_percent / 100,
    }


def main() -> None:
    """Prints the time for a grid of 40 shares of equity by 25 of property, against that for one mix."""
    spec: Spec = {
        "extends": str(ROOT / "configs/capital/inputs.yaml"),
        "measures": {"target_capital": {"methods": ["duration", "lognormal_bound"]}},
    }
    mixes = [_asset_mix(*percents) for percents in product(range(40), range(25))]
    runs = {f"mix_{number}": {"assets": {"mix": mix}} for number, mix in enumerate(mixes)}
    write_spec("one", spec)
    write_spec("many", spec | {"runs": runs})

    compare_times(
        "1,000 runs",
        partial(alm, "run", "many.yaml", "-o", "many"),
        partial(alm, "run", "one.yaml", "-o", "one"),
        target="at most 3",
    )
