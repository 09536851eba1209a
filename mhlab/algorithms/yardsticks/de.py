"""Differential evolution (Storn and Price 1997), in its first form, DE/rand/1/bin.

An agent's three partners are those after it round a shuffled ring, so all four are different.
"""

from typing import Annotated

import numpy as np

from ...core import Move, Parameter, Search, Steps, algorithm
from ..partners import pick, ring


def mutate_and_cross(
    x: np.ndarray, a: np.ndarray, b: np.ndarray, c: np.ndarray, f: float, crossed: np.ndarray
) -> Move:
    """The crossed coordinates (M = 1) come from the mutant a + F (b - c). The others stay."""
    terms = {"M·(a − x)": crossed * (x[a] - x), "M·F·(b − c)": crossed * (f * (x[b] - x[c]))}
    equation = r"x' = x + M\,(a - x) + M\,F\,(b - c)"
    return Move("mutate and cross", equation, x, terms, {"a": a, "b": b, "c": c})


@algorithm(name="de", title="Differential Evolution", population=40, min_population=4)
def de(
    search: Search,
    f: Annotated[float, Parameter("Scale F", "Of the difference b − c", 0, 2)] = 0.6,
    cr: Annotated[float, Parameter("Crossover CR", "Share taken from the mutant", 0, 1)] = 0.9,
) -> Steps:
    """Add the difference of two agents to a third, cross that with the agent, keep the better."""
    n, d, rng = search.size, search.dimension, search.rng
    agents = search.first_population()
    while True:
        yield agents
        a = ring(rng, n)
        b = a[a]
        crossed = rng.random((n, d)) < cr
        crossed[np.arange(n), pick(rng.random(n), d)] = True  # at least one coordinate
        move = mutate_and_cross(agents.positions, a, b, a[b], f, crossed)
        agents.keep_better(search.evaluate(agents, move))
