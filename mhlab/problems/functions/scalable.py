"""Test functions of any dimension. Each takes an (n, d) array, a point per row.

F1 to F13 are the numbers in Yao, Liu and Lin (1999). The rest follow Jamil and Yang (2013).
High powers are written as products, which NumPy computes many times faster.
"""

from itertools import product

import numpy as np
from numpy import cos, exp, pi, sin, sqrt


def indices(x: np.ndarray) -> np.ndarray:
    """The i of the formulas: 1, 2, ..., d."""
    return np.arange(1.0, x.shape[1] + 1)


def sphere(x: np.ndarray) -> np.ndarray:
    """F1: a round bowl."""
    return np.vecdot(x, x)


def schwefel_2_22(x: np.ndarray) -> np.ndarray:
    """F2: the sum and the product of the magnitudes, with a crease along every axis."""
    size = np.abs(x)
    with np.errstate(over="ignore"):  # the product, in several hundred dimensions
        return size.sum(axis=1) + size.prod(axis=1)


def schwefel_1_2(x: np.ndarray) -> np.ndarray:
    """F3: a long bowl that lies askew to the axes."""
    return sphere(x.cumsum(axis=1))


def schwefel_2_21(x: np.ndarray) -> np.ndarray:
    """F4: only the worst coordinate counts."""
    return np.abs(x).max(axis=1)


def rosenbrock(x: np.ndarray) -> np.ndarray:
    """F5: a curved valley, easy to find and hard to follow."""
    this, following = x[:, :-1], x[:, 1:]
    return 100 * sphere(following - this**2) + sphere(this - 1)


def step(x: np.ndarray) -> np.ndarray:
    """F6: a bowl of flat terraces, with no slope to follow."""
    return sphere(np.floor(x + 0.5))


def smooth_step(x: np.ndarray) -> np.ndarray:
    """F6 without its terraces, as the SPO paper computed it."""
    return sphere(x + 0.5)


def quartic(x: np.ndarray) -> np.ndarray:
    """F7: a flat-bottomed bowl, under uniform noise between 0 and 1."""
    return np.vecdot((x * x) ** 2, indices(x))


def schwefel(x: np.ndarray) -> np.ndarray:
    """F8: the best valley lies near a corner, far from the second best."""
    return -np.vecdot(x, sin(sqrt(np.abs(x))))


def rastrigin(x: np.ndarray) -> np.ndarray:
    """F9: a bowl covered with a regular grid of local minima."""
    return (x * x - 10 * cos(2 * pi * x) + 10).sum(axis=1)


def ackley(x: np.ndarray) -> np.ndarray:
    """F10: a rippled plain with one deep funnel."""
    d = x.shape[1]
    funnel = 20 - 20 * exp(-0.2 * sqrt(sphere(x) / d))
    return funnel + (np.e - exp(cos(2 * pi * x).sum(axis=1) / d))


def griewank(x: np.ndarray) -> np.ndarray:
    """F11: a smooth bowl from afar, and full of local minima close up."""
    return 1 + sphere(x) / 4000 - cos(x / sqrt(indices(x))).prod(axis=1)


def _wall(x: np.ndarray, edge: float) -> np.ndarray:
    """The sum of the u terms of F12 and F13."""
    return 100 * sphere(np.maximum(np.abs(x) - edge, 0) ** 2)


def penalised_1(x: np.ndarray) -> np.ndarray:
    """F12: ripples inside steep walls."""
    y = 1 + (x + 1) / 4
    ripple, gap = 10 * sin(pi * y) ** 2, (y - 1) ** 2
    body = ripple[:, 0] + np.vecdot(gap[:, :-1], 1 + ripple[:, 1:]) + gap[:, -1]
    return pi / x.shape[1] * body + _wall(x, 10)


def penalised_2(x: np.ndarray) -> np.ndarray:
    """F13: finer ripples inside steep walls."""
    ripple, gap = sin(3 * pi * x) ** 2, (x - 1) ** 2
    last = gap[:, -1] * (1 + sin(2 * pi * x[:, -1]) ** 2)
    return 0.1 * (ripple[:, 0] + np.vecdot(gap[:, :-1], 1 + ripple[:, 1:]) + last) + _wall(x, 5)


def dixon_price(x: np.ndarray) -> np.ndarray:
    """A valley in which each coordinate depends on the one before."""
    return (x[:, 0] - 1) ** 2 + np.vecdot((2 * x[:, 1:] ** 2 - x[:, :-1]) ** 2, indices(x)[1:])


def dixon_price_minimiser(d: int) -> list[np.ndarray]:
    return [2 ** (2.0 ** -np.arange(d) - 1)]


def chung_reynolds(x: np.ndarray) -> np.ndarray:
    """The square of the sphere: steeper walls and a flatter floor."""
    return sphere(x) ** 2


def quintic(x: np.ndarray) -> np.ndarray:
    """Zero wherever every coordinate is one of a polynomial's three real roots."""
    return np.abs(np.polyval([1, -3, 4, 2, -10, -4], x)).sum(axis=1)


def quintic_minimisers(d: int) -> list[tuple[float, ...]]:
    """All nine in the plane; otherwise the three on the diagonal."""
    roots = (-1.0, 2.0, -0.4026279411861238)
    return list(product(roots, roots)) if d == 2 else [(root,) * d for root in roots]


def schumer_steiglitz(x: np.ndarray) -> np.ndarray:
    """The sum of the fourth powers."""
    return sphere(x * x)


def _trenches(x: np.ndarray) -> np.ndarray:
    fourth_power = (sin(indices(x) * x * x / pi) ** 2) ** 2
    return sin(x) * (fourth_power**2) ** 2 * fourth_power


def michalewicz(x: np.ndarray) -> np.ndarray:
    """A plain cut by narrow trenches, deepest where they cross."""
    return -_trenches(x).sum(axis=1)


def michalewicz_minimiser(d: int) -> list[np.ndarray]:
    """Each coordinate on its own: the deeper of its two trenches on either side of π/2."""
    i = np.arange(1, d + 1)
    trench = np.clip((i - 2) // 4 + np.array([[0], [1]]), 0, i - 1)
    x = np.full((2, d), pi / 2)
    for _ in range(20):  # a fixed point of "the slope is zero"
        x = sqrt(pi / i * (pi * (trench + 0.5) + np.arctan(pi / (40 * i * x * np.tan(x)))))
    return [x[_trenches(x).argmax(axis=0), i - 1]]


def csendes(x: np.ndarray) -> np.ndarray:
    """A very flat bowl with ever finer ripples towards its centre."""
    sixth_power = (x * x * x) ** 2
    return np.vecdot(sixth_power, 2 + sin(1 / np.where(sixth_power == 0, 1, x)))


def salomon(x: np.ndarray) -> np.ndarray:
    """Rings of local minima round the optimum, like ripples on a pond."""
    radius = sqrt(sphere(x))
    return 1 - cos(2 * pi * radius) + 0.1 * radius
