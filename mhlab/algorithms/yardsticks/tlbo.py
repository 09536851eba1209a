"""Teaching-learning-based optimisation (Rao, Savsani and Vakharia 2011).

The whole class takes each phase at once. A teaching factor of 2 pulls towards the origin.
"""

import numpy as np

from ...core import Move, Search, Steps, algorithm
from ..partners import ring


def teach(x: np.ndarray, teacher: np.ndarray, factor: np.ndarray, r: np.ndarray) -> Move:
    """x + r (T - F m): shift the class's mean m towards its teacher T, and if F = 2 towards 0."""
    mean = x.mean(axis=0)
    terms = {"r·(T − m)": r * (teacher - mean), "r·(1 − F)·m": r * (1 - factor)[:, None] * mean}
    equation = r"x' = x + r\,(T - m) + r\,(1 - F)\,m"
    return Move("teaching", equation, x, terms, {"T": teacher, "m": mean})


def learn(x: np.ndarray, y: np.ndarray, costs: np.ndarray, r: np.ndarray) -> Move:
    """Step towards a better classmate y (s = 1), or away from a worse one (s = -1)."""
    s = np.where(costs[y] < costs, 1.0, -1.0)[:, None]
    terms = {"s·r·(y − x)": s * r * (x[y] - x)}
    return Move("learning", r"x' = x + s\,r\,(y - x)", x, terms, {"y": y})


@algorithm(name="tlbo", title="Teaching–Learning-Based Optimization", min_population=2)
def tlbo(search: Search) -> Steps:
    """Everyone learns from the best, then from a classmate, and keeps only what is better."""
    n, d, rng = search.size, search.dimension, search.rng
    pupils = search.first_population()
    while True:
        pupils.roles = np.where(np.arange(n) == pupils.costs.argmin(), "teacher", "learner")
        yield pupils

        x, r = pupils.positions, rng.random((2, n, d))
        factor = 1.0 + (rng.random(n) < 0.5)
        pupils.keep_better(search.evaluate(pupils, teach(x, pupils.best, factor, r[0])))
        pupils.keep_better(search.evaluate(pupils, learn(x, ring(rng, n), pupils.costs, r[1])))
