"""A thousand runs of both closed forms in one spec, against one, as whole processes."""

from functools import partial

import yaml

from benchmarks.timing import ROOT, alm, best_seconds, report


def main() -> None:
    one = {
        "extends": str(ROOT / "configs/capital/inputs.yaml"),
        "measures": {"target_capital": {"methods": ["duration", "lognormal_bound"]}},
    }
    mixes = ({"bonds": 1 - (e + p) / 100, "equity": e / 100, "property": p / 100} for e in range(40) for p in range(25))
    many = one | {"runs": {f"mix_{number}": {"assets": {"mix": mix}} for number, mix in enumerate(mixes)}}
    for name, spec in ("one", one), ("many", many):
        with open(f"{name}.yaml", "w") as file:  # noqa: PTH123
            yaml.safe_dump(spec, file)
    report(
        "1,000 runs",
        *best_seconds(*(partial(alm, "run", f"{name}.yaml", "-o", name) for name in ("many", "one"))),
        "at most 3",
    )
