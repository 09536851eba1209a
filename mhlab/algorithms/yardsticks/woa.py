"""The Whale Optimization Algorithm (Mirjalili and Lewis 2016).

A, C and l are one number per whale, as in the authors' program. Like the grey wolves, the whales
settle far better on a minimum at the origin than on one elsewhere.
"""

from typing import Annotated

import numpy as np

from ...core import Move, Parameter, Search, Steps, algorithm
from ..partners import pick


def encircle(x: np.ndarray, i: np.ndarray, prey: np.ndarray, a: np.ndarray, c: np.ndarray) -> Move:
    """With |A| < 1, land near the prey P: the best place so far."""
    terms = {"P − x": prey - x[i], "−A·|C·P − x|": -a * abs(c * prey - x[i])}
    equation = r"x' = x + (P - x) - A\,{|C\,P - x|}"
    return Move("encircle", equation, x[i], terms, {"P": prey}, i)


def roam(x: np.ndarray, i: np.ndarray, y: np.ndarray, a: np.ndarray, c: np.ndarray) -> Move:
    """With |A| >= 1, land well away from a random whale y."""
    terms = {"y − x": x[y] - x[i], "−A·|C·y − x|": -a * abs(c * x[y] - x[i])}
    return Move("roam", r"x' = x + (y - x) - A\,{|C\,y - x|}", x[i], terms, {"y": y}, i)


def spiral(x: np.ndarray, i: np.ndarray, prey: np.ndarray, b: float, turn: np.ndarray) -> Move:
    """The bubble net: land on a spiral round the prey, at a turn l from -1 to 1."""
    reach = np.exp(b * turn) * np.cos(2 * np.pi * turn)
    terms = {"|P − x|·eᵇˡ·cos 2πl": abs(prey - x[i]) * reach}
    equation = r"x' = P + {|P - x|}\,e^{b l} \cos\,2\pi l"
    return Move("spiral", equation, prey, terms, {"P": prey}, i)


@algorithm(name="woa", title="Whale Optimization Algorithm", population=30, min_population=2)
def woa(
    search: Search,
    b: Annotated[float, Parameter("Spiral b", "How fast the spiral widens", 0, 3)] = 1.0,
) -> Steps:
    """Each whale spirals round the best place so far, closes in on it, or roams."""
    n, rng = search.size, search.rng
    whales = search.first_population()
    prey = whales.select(whales.order()[:1])
    while True:
        limit, u = 2 * (1 - search.progress), rng.random((4, n, 1))
        a, c, turn = limit * (2 * u[0] - 1), 2 * u[1], 2 * u[2] - 1
        role = np.where(u[3] < 0.5, abs(a) >= 1, 2)[:, 0]
        whales.roles = np.array(["encircling", "roaming", "spiralling"])[role]
        whales.state = {"a": limit, "prey": prey.positions}
        yield whales

        x, best = whales.positions, prey.best
        i, j, k = ((role == which).nonzero()[0] for which in range(3))
        moves = (
            encircle(x, i, best, a[i], c[i]),
            roam(x, j, pick(rng.random(len(j)), n), a[j], c[j]),
            spiral(x, k, best, b, turn[k]),
        )
        whales.accept(search.evaluate(whales, *moves))
        if whales.costs.min() < prey.costs[0]:
            prey = whales.select(whales.order()[:1])
