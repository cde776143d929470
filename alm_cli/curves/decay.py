"""Integrals of exponential decay, accurate down to a speed of zero.

They are built on the continuous annuity certain b(t) = (1 - exp(-speed t)) / speed, which tends to t as the speed does
to zero. In a short-rate model with that speed of mean reversion, b(t) is a bond's sensitivity to the short rate.
"""

from math import factorial

import numpy as np

from alm_cli.arrays import Vector

_GAUSS_NODES, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(8)
_NEGLIGIBLE_SPEED = 1e-100
_SERIES_TERMS = 15
_SERIES_LIMIT = 0.5
"""The exponential's remainder is summed as a series where its argument is smaller than this."""


def annuity(speed: float, terms: Vector) -> Vector:
    """The continuous annuity certain for each term t: b(t) = (1 - exp(-speed t)) / speed."""
    if abs(speed) > _NEGLIGIBLE_SPEED:
        return -np.expm1(-speed * terms) / speed
    return terms


def annuity_integral(speed: float, terms: Vector) -> Vector:
    """The integral of b from 0 to each term t, which is (t - b(t)) / speed."""
    return terms**2 * _exponential_remainder(-speed * terms)


def annuity_product_integral(first_speed: float, second_speed: float, terms: Vector) -> Vector:
    """The integral from 0 to each term t of b1 b2, the product of b at two speeds.

    The closed form is (the integral of b1 + the integral of b2 - b1(t) b2(t)) / (the sum of the speeds). Where its
    terms would cancel, Gauss-Legendre quadrature is exact to rounding.
    """
    node_times = terms[..., None] * (_GAUSS_NODES + 1) / 2
    products = annuity(first_speed, node_times) * annuity(second_speed, node_times)
    by_quadrature = terms * (products @ _GAUSS_WEIGHTS) / 2

    total_speed = first_speed + second_speed
    sum_of_integrals = annuity_integral(first_speed, terms) + annuity_integral(second_speed, terms)
    product_at_term = annuity(first_speed, terms) * annuity(second_speed, terms)
    in_closed_form = (sum_of_integrals - product_at_term) / max(total_speed, _NEGLIGIBLE_SPEED)
    return np.where(total_speed * terms < 1, by_quadrature, in_closed_form)


def _exponential_remainder(x: Vector) -> Vector:
    """(exp(x) - 1 - x) / x^2. Near zero it is summed as its series, 1 / 2! + x / 3! + x^2 / 4! + ..."""
    is_small = np.abs(x) < _SERIES_LIMIT
    large_x = np.where(is_small, 1.0, x)
    in_closed_form = (np.expm1(large_x) / large_x - 1) / large_x
    if not is_small.any():
        return in_closed_form

    small_x = np.where(is_small, x, 0.0)
    coefficients = [1 / factorial(power + 2) for power in reversed(range(_SERIES_TERMS))]
    return np.where(is_small, np.polyval(coefficients, small_x), in_closed_form)
