"""The Grey Wolf Optimizer (Mirjalili, Mirjalili and Lewis 2014).

The leaders α, β and δ are the three best places found so far. The distance D grows with a leader's
distance from the origin, so the pack settles far better on a minimum that lies there.
"""

import numpy as np

from ...core import Move, Search, Steps, algorithm


def surround(x: np.ndarray, leaders: np.ndarray, a: float, r: np.ndarray) -> Move:
    """Go to the leaders' mean m, scattered by A D for each leader L.

    A = a (2 r₁ - 1) and D = |2 r₂ L - x|. r has the shape (2, 3, n, d).
    """
    scatter = a * (2 * r[0] - 1) * abs(2 * r[1] * leaders[:, None] - x)
    terms = {"m − x": leaders.mean(axis=0) - x}
    terms |= {f"−A·D({name})/3": -step / 3 for name, step in zip("αβδ", scatter, strict=True)}
    equation = r"x' = x + (m - x) - \sum_{L = \alpha, \beta, \delta} \frac{A\,D(L)}{3}"
    return Move("surround", equation, x, terms, dict(zip("αβδ", leaders, strict=True)))


@algorithm(name="gwo", title="Grey Wolf Optimizer", population=30, min_population=3)
def gwo(search: Search) -> Steps:
    """Wolves scatter round the three best places so far, more closely as time goes on."""
    wolves = search.first_population()
    wolves.roles = np.full(search.size, "wolf")
    leaders = wolves.select(wolves.order()[:3])
    while True:
        a = 2 * (1 - search.progress)
        wolves.state = {"a": a, "leaders": leaders.positions}
        yield wolves

        r = search.rng.random((2, 3, search.size, search.dimension))
        wolves.accept(search.evaluate(wolves, surround(wolves.positions, leaders.positions, a, r)))
        for wolf in wolves.order()[:3, None]:
            if wolves.costs[wolf] < leaders.costs[2]:
                leaders.replace(np.array([2]), wolves, wolf)
                leaders = leaders.select(leaders.order())
