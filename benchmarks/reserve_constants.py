"""Fits the constants of `uncertainty: calibrated` and of the blend to complete squares of yearly claims.

Usage: python -m benchmarks.reserve_constants FILE ...

Each square is also cut to smaller ones, so that the fit sees short triangles and several valuation dates. The fit is by
maximum likelihood, with a little weight kept for outcomes that no model explains. One decade is one phase of the
reserving cycle. So its overall bias is estimated but not carried forward: its size joins the systemic error.
"""

import sys
from dataclasses import asdict, replace
from itertools import combinations
from pathlib import Path
from typing import get_args

import numpy as np
import yaml
from scipy.optimize import minimize
from scipy.stats import cauchy, norm

from alm_cli.liabilities.claims.calibrated import CalibratedConstants, Evidence, evidence_of
from alm_cli.liabilities.claims.methods import BlendMember, Reserve
from alm_cli.liabilities.claims.outcomes import mean_multiple
from benchmarks.squares import Square, read_squares

_UNEXPLAINED = 0.003
_MEMBERS = get_args(BlendMember)
_BOUNDS = {
    "mack_multiple": (0.1, 3),
    "short_history": (0, 2),
    "systemic_error": (0.01, 1),
    "disagreement_multiple": (0, 3),
    "symmetry": (1, 10),
    "tail_weight": (1, 1.6),
}
_START = (0.8, 0.2, 0.15, 0.5, 2.0, 1.3)


class History:
    def __init__(self, squares: list[Square]) -> None:
        reserves = [Reserve(s.ladder(s.paid), s.ladder(s.reported), s.premiums) for s in squares]
        self.squares = [s for s, reserve in zip(squares, reserves, strict=True) if reserve.has_reported_pattern]
        reserves = [reserve for reserve in reserves if reserve.has_reported_pattern]
        self._plain = Evidence(*np.array([evidence_of(reserve) for reserve in reserves]).T)
        self._members = np.array([[reserve.member_reserves[name].sum() for name in _MEMBERS] for reserve in reserves])
        self._outcomes = np.array([square.outcome for square in self.squares])

    def evidence(self, weights: np.ndarray) -> Evidence:
        reserves = self._members @ weights
        disagreement = np.sqrt((self._members - reserves[:, None]) ** 2 @ weights)
        return self._plain._replace(reserve=reserves, disagreement=disagreement)

    def scores(self, constants: CalibratedConstants, weights: np.ndarray, bias: float) -> tuple[np.ndarray, np.ndarray]:
        """Each outcome's normal score, and the log of its density."""
        evidence, weight = self.evidence(weights), constants.tail_weight
        base, spread = constants.base_and_spread(evidence)
        excess = self._outcomes - evidence.reserve * (1 + bias)
        multiple = np.maximum(1 + excess / base, 1e-12)
        stretched = weight * np.log(multiple * mean_multiple(spread, weight)) / spread
        angle = np.arcsinh(stretched) / weight
        slope = np.cosh(angle) / np.sqrt(1 + stretched**2) / (spread * multiple * base)
        stray = cauchy.logpdf(excess, scale=self._plain.reserve) + np.log(_UNEXPLAINED)
        return np.sinh(angle), np.logaddexp(norm.logpdf(np.sinh(angle)) + np.log(slope * (1 - _UNEXPLAINED)), stray)

    def fit(self, is_blend: bool) -> tuple[CalibratedConstants, np.ndarray, float]:
        def unpacked(values: np.ndarray) -> tuple[CalibratedConstants, np.ndarray, float]:
            weights = values[len(_START) : -1]
            weights = weights / weights.sum() if is_blend else np.eye(len(_MEMBERS))[0]
            return (
                CalibratedConstants(**dict(zip(_BOUNDS, values.tolist(), strict=False)), shared=0),
                weights,
                float(values[-1]),
            )

        start = [*_START, *[0.2] * len(_MEMBERS) * is_blend, 0.0]
        bounds = [*_BOUNDS.values(), *[(0, 1)] * len(_MEMBERS) * is_blend, (-0.3, 0.3)]
        constants, weights, bias = unpacked(
            minimize(lambda x: -self.scores(*unpacked(x))[1].mean(), start, bounds=bounds).x
        )
        constants = replace(constants, systemic_error=float(np.hypot(constants.systemic_error, bias)))
        constants = replace(constants, disagreement_multiple=constants.disagreement_multiple * is_blend)
        return replace(constants, shared=self._shared(constants, weights)), weights, bias

    def _shared(self, constants: CalibratedConstants, weights: np.ndarray) -> float:
        """Two lines' scores are correlated by this, times the roots of their systemic shares of variance."""
        scores = np.clip(self.scores(constants, weights, 0.0)[0], -3, 3)
        errors = np.array(constants.errors(self.evidence(weights)))
        loadings, together = errors[-1] / np.linalg.norm(errors, axis=0), {}
        for number, square in enumerate(self.squares):
            together.setdefault((square.company, square.first_origin, len(square.paid)), []).append(number)
        first, second = (
            np.array([pair for lines in together.values() for pair in combinations(lines, 2)]).reshape(-1, 2).T
        )
        expected = loadings[first] * loadings[second]
        return (
            float(np.clip(expected @ (scores[first] * scores[second]) / (expected @ expected), 0, 1))
            if len(first)
            else 0.0
        )


def cuts(square: Square) -> list[Square]:
    whole = len(square.paid)
    places = {(start, size) for size in range(whole, 4, -1)[::2] for start in range(0, whole - size + 1, 2)}
    return [square.cut(*place) for place in sorted(places | {(0, 5), (whole - 5, 5)})]


def fitted(paths: list[Path]) -> dict[str, dict[str, object]]:
    """By method, the keys of a block."""
    history = History([part for path in paths for s in read_squares(path) for part in cuts(s) if part.is_usable])
    found: dict[str, dict[str, object]] = {}
    for name in "one method", "blend":
        constants, weights, bias = history.fit(name == "blend")
        found[name] = {"uncertainty": {key: round(value, 2) for key, value in asdict(constants).items()}}
        if name == "blend":
            found[name]["reserving"] = {
                "method": "blend",
                "weights": dict(zip(_MEMBERS, weights.round(2).tolist(), strict=True)),
            }
        print(f"# {name}: {len(history.squares):,} triangles, whose outcomes were {bias:+.1%} from the reserve")
    return found


if __name__ == "__main__":
    print(yaml.safe_dump(fitted([Path(name) for name in sys.argv[1:]]), sort_keys=False))
