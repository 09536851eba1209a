"""Particle swarm optimisation (Kennedy and Eberhart 1995), with one best for the whole swarm.

The defaults equal Clerc and Kennedy's (2002) constriction. Particles start at rest. A velocity is
the step that was really taken, so a bound that stops a particle also takes its speed.
"""

from typing import Annotated

import numpy as np

from ...core import Move, Parameter, Search, Steps, algorithm


def fly(
    x: np.ndarray, v: np.ndarray, p: np.ndarray, g: np.ndarray, w: float, c1: float, c2: float,
    r: np.ndarray,
) -> Move:  # fmt: skip
    """Keep some of the velocity v, and turn towards one's own best p and the swarm's best g."""
    terms = {
        "w·v": w * v,
        "c₁·r₁·(p − x)": c1 * r[0] * (p - x),
        "c₂·r₂·(g − x)": c2 * r[1] * (g - x),
    }
    equation = r"x' = x + w\,v + c_1 r_1 (p - x) + c_2 r_2 (g - x)"
    return Move("flight", equation, x, terms, {"p": p, "g": g})


@algorithm(name="pso", title="Particle Swarm Optimization", population=30, min_population=2)
def pso(
    search: Search,
    w: Annotated[float, Parameter("Inertia w", "Share of the velocity kept", 0, 1.2)] = 0.73,
    c1: Annotated[float, Parameter("Own pull c₁", "Towards its own best", 0, 4)] = 1.5,
    c2: Annotated[float, Parameter("Swarm's pull c₂", "Towards the swarm's best", 0, 4)] = 1.5,
) -> Steps:
    """Particles fly on, pulled towards their own best place and towards the swarm's."""
    swarm = search.first_population()
    memory, v = swarm.copy(), np.zeros_like(swarm.positions)
    swarm.roles = np.full(search.size, "particle")
    swarm.state = {"memory": memory.positions}
    while True:
        yield swarm
        x, r = swarm.positions, search.rng.random((2, *v.shape))
        trial = search.evaluate(swarm, fly(x, v, memory.positions, memory.best, w, c1, c2, r))
        v = trial.positions - x
        swarm.accept(trial)
        memory.keep_better(trial)
