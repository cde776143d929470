"""Integrals of exponential decay, accurate down to a speed of zero."""

from math import factorial

import numpy as np

from alm_cli.arrays import Vector

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def annuity(speed: float, terms: Vector) -> Vector:
    """b(t) = (1 - exp(-speed t)) / speed."""
    return -np.expm1(-speed * terms) / speed if abs(speed) > 1e-100 else terms


def annuity_integral(speed: float, terms: Vector) -> Vector:
    """The integral of b from 0 to t."""
    return terms**2 * _exponential_tail(2, -speed * terms)


def annuity_product_integral(first: float, second: float, terms: Vector) -> Vector:
    """The integral from 0 to t of the product of b at two speeds.

    Where the closed form would cancel, quadrature is exact.
    """
    inner = terms[..., None] * (_NODES + 1) / 2
    quadrature = terms * ((annuity(first, inner) * annuity(second, inner)) @ _WEIGHTS) / 2
    both = (
        annuity_integral(first, terms)
        + annuity_integral(second, terms)
        - annuity(first, terms) * annuity(second, terms)
    )
    return np.where((first + second) * terms < 1, quadrature, both / max(first + second, 1e-100))


def _exponential_tail(order: int, x: Vector) -> Vector:
    """The series of exp(x) without its first `order` terms, divided by x to that power."""
    small = np.abs(x) < 0.5
    near, far = np.where(small, x, 0.0), np.where(small, 1.0, x)
    series = np.polyval([1 / factorial(n + order) for n in range(14, -1, -1)], near) if small.any() else near
    direct = np.expm1(far) / far
    for n in range(1, order):
        direct = (direct - 1 / factorial(n)) / far
    return np.where(small, series, direct)
