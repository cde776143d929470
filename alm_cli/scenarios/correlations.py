"""Correlations between named variables: their checks, their matrix and its Cholesky factor."""

from collections.abc import Mapping

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError, listing, suggest

EVERY_PAIR = "*"
"""The name that stands for every variable, where a spec gives one correlation for all pairs."""

_NEGLIGIBLE_VARIANCE = 1e-10
_LEAST_BLAMED_WEIGHT = 0.05
"""A variable is named in the error if it has more than this weight in the eigenvector that is at fault."""


def correlation_matrix(names: list[str], correlations: Mapping[frozenset[str], float]) -> Matrix:
    """The correlation matrix of the variables, in the order of `names`. A pair that is left out is uncorrelated."""

    def between(first: str, second: str) -> float:
        if first == second:
            return 1.0
        return correlations.get(frozenset((first, second)), 0.0)

    return np.array([[between(row, column) for column in names] for row in names])


def triangular_root(matrix: Matrix) -> Matrix:
    """Cholesky's factor: the lower triangular L with L L' = matrix.

    The matrix may be singular. A variable that earlier ones determine then gets no shock of its own.
    """
    root = np.zeros_like(matrix)
    for column in range(len(matrix)):
        residual_covariances = matrix[column:, column] - root[column:, :column] @ root[column, :column]
        residual_variance = residual_covariances[0]
        if residual_variance > _NEGLIGIBLE_VARIANCE:
            root[column:, column] = residual_covariances / np.sqrt(residual_variance)
    return root


def correlated_pairs(
    correlations: Mapping[str, Mapping[str, float]], names: list[str], among: str
) -> dict[frozenset[str], float]:
    """The correlation of each pair, from the nested form in which a spec writes them.

    Raises InputError unless the correlations name only `names`, agree with each other and are possible together.
    `among` describes the names, for the message.
    """
    if EVERY_PAIR in correlations:
        correlations = {
            name: dict.fromkeys(names[:position], correlations[EVERY_PAIR][EVERY_PAIR])
            for position, name in enumerate(names)
        }
    entries = [(first, second, value) for first, row in correlations.items() for second, value in row.items()]
    pairs = {frozenset((first, second)): value for first, second, value in entries if first != second}

    for first, second, value in entries:
        unknown_names = list({first, second} - set(names))
        if unknown_names:
            name = unknown_names[0]
            raise InputError(f'correlations names "{name}", which is not in {among}. {suggest(name, names)}')
        pair_value = pairs.get(frozenset((first, second)), 1.0)
        if value != pair_value:
            raise InputError(
                f"correlations has {value:g} between {first} and {second}, but it is also {pair_value:g}. Keep one."
            )

    refuse_impossible(names, pairs)
    return pairs


def refuse_impossible(names: list[str], pairs: Mapping[frozenset[str], float]) -> None:
    """Raises InputError unless the correlations make a positive semidefinite matrix."""
    if not pairs:
        return
    eigenvalues, eigenvectors = np.linalg.eigh(correlation_matrix(names, pairs))
    if eigenvalues[0] < -_NEGLIGIBLE_VARIANCE:
        weights = zip(names, eigenvectors[:, 0], strict=True)
        involved = listing(name for name, weight in weights if abs(weight) > _LEAST_BLAMED_WEIGHT)
        raise InputError(
            f"the correlations among {involved} are impossible together: the correlation matrix is not positive "
            f"semidefinite (it has an eigenvalue of {eigenvalues[0]:.3g}). Check the signs, or move them towards "
            "0. A pair left out counts as 0."
        )
