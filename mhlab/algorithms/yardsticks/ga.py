"""A real-coded genetic algorithm: tournaments of two, blend crossover (Eshelman and Schaffer
1993), Gaussian mutation, and an elite of one. Children replace everyone else.
"""

from typing import Annotated

import numpy as np

from ...core import Move, Parameter, Search, Steps, algorithm
from ..partners import pick


def tournament(costs: np.ndarray, a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """The better agent of each pair."""
    return np.where(costs[a] <= costs[b], a, b)


def breed(
    x: np.ndarray, i: np.ndarray, p: np.ndarray, q: np.ndarray, u: np.ndarray, z: np.ndarray
) -> Move:
    """The child that replaces i is parent p, blended with parent q by u, plus a mutation z."""
    start = x[p]
    terms = {"u·(q − p)": u * (x[q] - start), "z": z}
    return Move("cross and mutate", r"x' = p + u\,(q - p) + z", start, terms, {"p": p, "q": q}, i)


@algorithm(name="ga", title="Genetic Algorithm", population=50, min_population=2)
def ga(
    search: Search,
    crossover: Annotated[float, Parameter("Crossover", "Chance for each child", 0, 1)] = 0.9,
    blend: Annotated[float, Parameter("Blend α", "Reach beyond the parents", 0, 1)] = 0.5,
    mutations: Annotated[float, Parameter("Mutations", "Mean number per child", 0, 5)] = 0.3,
    sigma: Annotated[float, Parameter("Mutation size", "SD, as a share of the range", 0, 1)] = 0.1,
) -> Steps:
    """Good parents have more children, and each child blends two parents and may mutate."""
    n, rng = search.size, search.rng
    shape = (n - 1, search.dimension)
    agents = search.first_population()
    while True:
        elite = np.arange(n) == agents.costs.argmin()
        agents.roles = np.where(elite, "elite", "individual")
        yield agents

        p, q = tournament(agents.costs, *pick(rng.random((2, 2, n - 1)), n))
        u = rng.uniform(-blend, 1 + blend, shape) * (rng.random((n - 1, 1)) < crossover)
        mutated = rng.random(shape) < mutations / search.dimension
        z = mutated * sigma * search.span * rng.standard_normal(shape)
        move = breed(agents.positions, (~elite).nonzero()[0], p, q, u, z)
        agents.accept(search.evaluate(agents, move))
