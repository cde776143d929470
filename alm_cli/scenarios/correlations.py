"""Correlations between named things."""

from collections.abc import Mapping

import numpy as np

from alm_cli.arrays import Matrix
from alm_cli.errors import InputError, listing, suggest

EVERY_PAIR = "*"


def correlation_matrix(names: list[str], correlations: Mapping[frozenset[str], float]) -> Matrix:
    return np.array([[1.0 if a == b else correlations.get(frozenset((a, b)), 0.0) for b in names] for a in names])


def triangular_root(matrix: Matrix) -> Matrix:
    """Cholesky's factor, for singular matrices too: a variable that earlier ones determine gets no shock of its own."""
    root = np.zeros_like(matrix)
    for column in range(len(matrix)):
        unexplained = matrix[column:, column] - root[column:, :column] @ root[column, :column]
        if unexplained[0] > 1e-10:
            root[column:, column] = unexplained / np.sqrt(unexplained[0])
    return root


def correlated_pairs(
    correlations: Mapping[str, Mapping[str, float]], names: list[str], among: str
) -> dict[frozenset[str], float]:
    """Raises InputError unless they name known things, and are possible together."""
    if EVERY_PAIR in correlations:
        correlations = {
            name: dict.fromkeys(names[:index], correlations[EVERY_PAIR][EVERY_PAIR]) for index, name in enumerate(names)
        }
    pairs = {frozenset((a, b)): value for a, row in correlations.items() for b, value in row.items() if a != b}
    for first, row in correlations.items():
        for second, value in row.items():
            for name in {first, second} - set(names):
                raise InputError(f'correlations names "{name}", which is not in {among}. {suggest(name, names)}')
            if value != (other := pairs.get(frozenset((first, second)), 1.0)):
                raise InputError(
                    f"correlations has {value:g} between {first} and {second}, but it is also {other:g}. Keep one."
                )
    refuse_impossible(names, pairs)
    return pairs


def refuse_impossible(names: list[str], pairs: Mapping[frozenset[str], float]) -> None:
    """Raises InputError unless the correlations are possible together."""
    if pairs:
        eigenvalues, vectors = np.linalg.eigh(correlation_matrix(names, pairs))
        if eigenvalues[0] < -1e-10:
            involved = listing(name for name, part in zip(names, vectors[:, 0], strict=True) if abs(part) > 0.05)
            raise InputError(
                f"the correlations among {involved} are impossible together: the correlation matrix is not positive "
                f"semidefinite (it has an eigenvalue of {eigenvalues[0]:.3g}). Check the signs, or move them towards "
                "0. A pair left out counts as 0."
            )
