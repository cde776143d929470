"""Fits the constants of `uncertainty: calibrated` and of the blend to complete squares of yearly claims.

Usage: python -m benchmarks.reserve_constants FILE ...

Each square is also cut to smaller ones, so that the fit sees short triangles and several valuation dates. The fit is by
maximum likelihood, with a little weight kept for outcomes that no model explains. One decade is one phase of the
reserving cycle. So its overall bias is estimated but not carried forward: its size joins the systemic error.
"""

import sys
from collections import defaultdict
from dataclasses import asdict, replace
from itertools import combinations
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np
import yaml
from scipy.optimize import minimize
from scipy.stats import cauchy, norm

from alm_cli.liabilities.claims.calibrated import CalibratedConstants, Evidence, evidence_of
from alm_cli.liabilities.claims.methods import BlendMember, Reserve
from alm_cli.liabilities.claims.outcomes import mean_multiple
from benchmarks.squares import Square, read_squares

_UNEXPLAINED_SHARE = 0.003
"""The probability of an outcome that no model explains."""
_MEMBERS = get_args(BlendMember)
_CONSTANT_BOUNDS = {
    "mack_multiple": (0.1, 3),
    "short_history": (0, 2),
    "systemic_error": (0.01, 1),
    "disagreement_multiple": (0, 3),
    "symmetry": (1, 10),
    "tail_weight": (1, 1.6),
}
_STARTING_CONSTANTS = (0.8, 0.2, 0.15, 0.5, 2.0, 1.3)
_STARTING_WEIGHT = 0.2
_BIAS_BOUNDS = (-0.3, 0.3)
_LEAST_MULTIPLE = 1e-12
_LARGEST_SCORE = 3
"""The size to which normal scores are clipped before their correlation is estimated."""
_SMALLEST_CUT_YEARS = 5


class Parameters(NamedTuple):
    """Everything that is fitted."""

    constants: CalibratedConstants
    weights: np.ndarray
    """The weight of each member of the blend."""
    bias: float
    """The mean excess of an outcome over its reserve, as a share of the reserve."""


def _unpack(values: np.ndarray, is_blend: bool) -> Parameters:
    """The parameters in the optimiser's vector: the constants, then the weights if it is a blend, then the bias.

    One method is the blend with all its weight on the first member, the paid chain ladder.
    """
    constant_count = len(_CONSTANT_BOUNDS)
    constants_by_name = dict(zip(_CONSTANT_BOUNDS, values[:constant_count].tolist(), strict=True))
    if is_blend:
        relative_weights = values[constant_count:-1]
        weights = relative_weights / relative_weights.sum()
    else:
        weights = np.eye(len(_MEMBERS))[0]
    return Parameters(CalibratedConstants(**constants_by_name, shared=0), weights, bias=float(values[-1]))


class ReserveHistory:
    """Past triangles, each with its reserve by every member of the blend, and with what was then paid."""

    def __init__(self, squares: list[Square]) -> None:
        """Keeps the squares whose reported claims give a pattern, since the blend needs one."""
        self.squares = []
        reserves = []
        for square in squares:
            reserve = Reserve(square.ladder(square.paid), square.ladder(square.reported), square.premiums)
            if reserve.has_reported_pattern:
                self.squares.append(square)
                reserves.append(reserve)

        evidence_by_square = np.array([evidence_of(reserve) for reserve in reserves])
        self._chain_ladder_evidence = Evidence(*evidence_by_square.T)
        self._member_reserves = np.array(
            [[reserve.member_reserves[name].sum() for name in _MEMBERS] for reserve in reserves]
        )
        self._outcomes = np.array([square.outcome for square in self.squares])

    def evidence(self, weights: np.ndarray) -> Evidence:
        """The evidence on each triangle, when its reserve is the blend with these weights."""
        reserves = self._member_reserves @ weights
        disagreement = np.sqrt((self._member_reserves - reserves[:, None]) ** 2 @ weights)
        return self._chain_ladder_evidence._replace(reserve=reserves, disagreement=disagreement)

    def scores_and_log_densities(self, parameters: Parameters) -> tuple[np.ndarray, np.ndarray]:
        """Each outcome's normal score z, and the log of its density.

        The score inverts the formula of `OutcomeDistribution`, whose tail weight is d:

            multiple  = 1 + (outcome - reserve x (1 + bias)) / base
            stretched = d x log(multiple x mean multiple) / spread
            z         = sinh(asinh(stretched) / d)

        The model's density is the normal density at z, times the slope of z in the outcome. It is mixed with a Cauchy
        density, scaled by the chain ladder's reserve, for the outcomes that no model explains.
        """
        evidence = self.evidence(parameters.weights)
        tail_weight = parameters.constants.tail_weight
        base, spread = parameters.constants.base_and_spread(evidence)

        excess = self._outcomes - evidence.reserve * (1 + parameters.bias)
        multiple = np.maximum(1 + excess / base, _LEAST_MULTIPLE)
        stretched = tail_weight * np.log(multiple * mean_multiple(spread, tail_weight)) / spread
        angle = np.arcsinh(stretched) / tail_weight
        scores = np.sinh(angle)

        slope = np.cosh(angle) / np.sqrt(1 + stretched**2) / (spread * multiple * base)
        log_explained = norm.logpdf(scores) + np.log(slope * (1 - _UNEXPLAINED_SHARE))
        log_unexplained = cauchy.logpdf(excess, scale=self._chain_ladder_evidence.reserve) + np.log(_UNEXPLAINED_SHARE)
        return scores, np.logaddexp(log_explained, log_unexplained)

    def fit(self, is_blend: bool) -> Parameters:
        """The parameters of greatest likelihood, with the size of the bias then added to the systemic error."""

        def negative_log_likelihood(values: np.ndarray) -> float:
            _, log_densities = self.scores_and_log_densities(_unpack(values, is_blend))
            return -log_densities.mean()

        weight_count = len(_MEMBERS) if is_blend else 0
        start = [*_STARTING_CONSTANTS, *[_STARTING_WEIGHT] * weight_count, 0.0]
        bounds = [*_CONSTANT_BOUNDS.values(), *[(0, 1)] * weight_count, _BIAS_BOUNDS]
        optimum = minimize(negative_log_likelihood, start, bounds=bounds)
        constants, weights, bias = _unpack(optimum.x, is_blend)

        constants = replace(constants, systemic_error=float(np.hypot(constants.systemic_error, bias)))
        if not is_blend:
            constants = replace(constants, disagreement_multiple=0.0)
        constants = replace(constants, shared=self._systemic_correlation(constants, weights))
        return Parameters(constants, weights, bias)

    def _systemic_correlation(self, constants: CalibratedConstants, weights: np.ndarray) -> float:
        """The correlation between two lines' systemic errors, by least squares over pairs of one company's lines.

        Two lines' scores are correlated by this, times the roots of their systemic shares of variance.
        """
        pairs = self._pairs_of_lines()
        if not pairs:
            return 0.0
        first, second = np.array(pairs).T

        scores, _ = self.scores_and_log_densities(Parameters(constants, weights, bias=0.0))
        scores = np.clip(scores, -_LARGEST_SCORE, _LARGEST_SCORE)
        errors = constants.errors(self.evidence(weights))
        loadings = errors.systemic / np.linalg.norm(np.array(errors), axis=0)

        loading_products = loadings[first] * loadings[second]
        score_products = scores[first] * scores[second]
        correlation = loading_products @ score_products / (loading_products @ loading_products)
        return float(np.clip(correlation, 0, 1))

    def _pairs_of_lines(self) -> list[tuple[int, int]]:
        """The positions of each two squares that belong to one company and cover the same years."""
        groups = defaultdict(list)
        for position, square in enumerate(self.squares):
            groups[square.company, square.first_origin, len(square.paid)].append(position)
        return [pair for positions in groups.values() for pair in combinations(positions, 2)]


def cuts(square: Square) -> list[Square]:
    """The squares within a square: every second size from every second origin, and the smallest size at each end."""
    years = len(square.paid)
    starts_and_sizes = {(0, _SMALLEST_CUT_YEARS), (years - _SMALLEST_CUT_YEARS, _SMALLEST_CUT_YEARS)}
    for size in range(years, _SMALLEST_CUT_YEARS - 1, -2):
        starts_and_sizes.update((start, size) for start in range(0, years - size + 1, 2))
    return [square.cut(start, size) for start, size in sorted(starts_and_sizes)]


def fit_block_keys(files: list[Path]) -> dict[str, dict[str, object]]:
    """The keys that give a block the fitted constants, for one method and for the blend. Each fit's bias is printed."""
    squares = [square for file in files for square in read_squares(file)]
    history = ReserveHistory([cut for square in squares for cut in cuts(square) if cut.is_usable])

    keys_by_method = {}
    for method in "one method", "blend":
        is_blend = method == "blend"
        constants, weights, bias = history.fit(is_blend)
        keys: dict[str, object] = {"uncertainty": {key: round(value, 2) for key, value in asdict(constants).items()}}
        if is_blend:
            weights_by_member = dict(zip(_MEMBERS, weights.round(2).tolist(), strict=True))
            keys["reserving"] = {"method": "blend", "weights": weights_by_member}
        keys_by_method[method] = keys
        print(f"# {method}: {len(history.squares):,} triangles, whose outcomes were {bias:+.1%} from the reserve")
    return keys_by_method


if __name__ == "__main__":
    block_keys = fit_block_keys([Path(name) for name in sys.argv[1:]])
    print(yaml.safe_dump(block_keys, sort_keys=False))
