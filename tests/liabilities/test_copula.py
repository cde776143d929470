"""Blocks whose process risks are correlated."""

import numpy as np
import pytest

from tests.liabilities.claims.triangles import BOOK, LONG, triangle
from tests.support import value, write


@pytest.mark.parametrize("correlation", [0, 0.6, 1])
def test_correlated_lines_and_their_diversification(correlation):
    write(
        "t.csv",
        "line,origin,development,amount\n" + "".join(f"{line},{o},{d},{a}\n" for line in "ab" for o, d, a in LONG),
    )
    figures = value(
        **triangle("t.csv", paths=20_000),
        model={"liability_correlations": correlation},
        measures={"pad": {"levels": 0.9}},
    )
    ratio = figures("prediction_error", "bootstrap") / figures("prediction_error", "bootstrap", segment="a")
    assert ratio == pytest.approx(np.sqrt(2 + 2 * correlation), rel=0.02)
    alone = sum(figures("pad", "total", 0.9, segment=line) for line in "ab")
    assert figures("diversification", "", 0.9) == pytest.approx(alone - figures("pad", "total", 0.9))
    assert figures("diversification", "", 0.9) / alone == pytest.approx(1 - ratio / 2, abs=0.02)


def test_calibrated_lines_share_part_of_their_systemic_error_unless_the_spec_correlates_them():
    def correlation(**model):
        constants = {"mack_multiple": 0, "shared": 0.6, "tail_weight": 1, "systemic_error": 0.05}
        lines = [{"name": name, "triangle": BOOK, "uncertainty": constants} for name in "ab"]
        figures = value(liabilities=lines, model=model, simulation={"paths": 20_000})
        return (
            figures("prediction_error", "calibrated") / figures("prediction_error", "calibrated", segment="a")
        ) ** 2 / 2 - 1

    assert correlation() == pytest.approx(0.6, abs=0.05)
    assert correlation(liability_correlations=-0.3) == pytest.approx(-0.3, abs=0.05)
