"""The inputs of Djehiche and Horfelt's paper, and other specs that the tests of target capital share."""

import yaml

from tests.support import EQUITY, ROOT

PAPER = yaml.safe_load((ROOT / "configs/capital/inputs.yaml").read_text())
SHARES = {
    "assets": {"mix": {"equity": 1}},
    "model": {"sectors": EQUITY},
    "simulation": {"paths": 40_000, "steps_per_year": 1},
}


def paper(capital=None, **sections):
    measures = {"target_capital": PAPER["measures"]["target_capital"] | (capital or {})} | sections.pop("more", {})
    return PAPER | {"measures": measures} | sections
