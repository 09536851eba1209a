"""Random search: the yardstick that any method has to beat."""

import numpy as np

from ...core import Move, Search, Steps, algorithm


def redraw(x: np.ndarray, anywhere: np.ndarray) -> Move:
    """Jump to a point R that is uniform within the bounds. Nothing learnt so far is used."""
    return Move("redraw", r"x' = x + (R - x)", x, {"R − x": anywhere - x}, {"R": anywhere})


@algorithm(name="random", title="Random search")
def random_search(search: Search) -> Steps:
    """Every agent jumps to a fresh random point, every iteration."""
    agents = search.first_population()
    while True:
        yield agents
        move = redraw(agents.positions, search.random_points(search.size))
        agents.accept(search.evaluate(agents, move))
