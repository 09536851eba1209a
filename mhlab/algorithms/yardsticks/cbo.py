"""Colliding Bodies Optimization (Kaveh and Mahdavi 2014), and its enhanced form (Kaveh and
Ilchi Ghazaan 2014), which adds a memory and a mutation.

The worse half of the bodies hit the better half, rank for rank. A body's mass is 1 / cost, which
needs positive costs; where they are not, a pair's masses are equal. In an odd population the worst
body is left over, and hits the best as well.
"""

from dataclasses import replace
from typing import Annotated

import numpy as np

from ...core import Move, Parameter, Population, Search, Steps, algorithm
from ..partners import pick


def mass_share(stationary: np.ndarray, moving: np.ndarray) -> np.ndarray:
    """The moving body's share of a pair's mass, from their costs."""
    usable = (stationary > 0) & (stationary < np.inf)
    return np.divide(stationary, stationary + moving, out=np.full(len(moving), 0.5), where=usable)


def collide(
    x: np.ndarray, s: np.ndarray, m: np.ndarray, costs: np.ndarray, epsilon: float, r: np.ndarray
) -> Move:
    """Each body starts from its pair's stationary body s, with the share k of m's velocity that a
    collision of restitution epsilon leaves it. r is uniform in [-1, 1].
    """
    k = (1 + epsilon) * mass_share(costs[s], costs[m])
    k -= epsilon * (m == np.arange(len(x)))  # the moving body has lost speed, or rebounds
    terms = {"r·k·(s − m)": r * k[:, None] * (x[s] - x[m])}
    return Move("collision", r"x' = s + r\,k\,(s - m)", x[s], terms, {"s": s, "m": m})


def escape(move: Move, chosen: np.ndarray, fresh: np.ndarray) -> Move:
    """After a collision that ends at y, the chosen coordinates (M = 1) come from a random R."""
    terms = {**move.terms, "M·(R − y)": chosen * (fresh - move.proposed)}
    return replace(move, equation=move.equation + r" + M\,(R - y)", terms=terms)


def line_up(search: Search, bodies: Population) -> Move:
    """Pair the bodies by rank, note their roles, and return their collisions."""
    half, order, epsilon = search.size // 2, bodies.order(), 1 - search.progress
    rank = order.argsort()
    s, m = order[rank % half], order[np.where(rank < half, rank + half, rank)]
    bodies.roles = np.where(rank < half, "stationary", "moving")
    bodies.state["ε"] = epsilon
    r = search.rng.uniform(-1, 1, bodies.positions.shape)
    return collide(bodies.positions, s, m, bodies.costs, epsilon, r)


@algorithm(name="cbo", title="Colliding Bodies Optimization", population=40, min_population=2)
def cbo(search: Search) -> Steps:
    """Poor bodies hit good ones, and both fly off from the good one, less far as time goes on."""
    bodies = search.first_population()
    while True:
        move = line_up(search, bodies)
        yield bodies
        bodies.accept(search.evaluate(bodies, move))


@algorithm(
    name="ecbo", title="Enhanced Colliding Bodies Optimization", population=40, min_population=2
)
def ecbo(
    search: Search,
    memory: Annotated[float, Parameter("Memory", "As a share of the bodies", 0, 0.5)] = 0.1,
    pro: Annotated[float, Parameter("Escape Pro", "Chance to redraw a variable", 0, 1)] = 0.25,
) -> Steps:
    """CBO in which the best designs so far replace the worst bodies, and some bodies mutate."""
    n, d, rng = search.size, search.dimension, search.rng
    slots = np.arange(min(np.ceil(memory * n - 1e-9), n // 2), dtype=int)
    bodies = search.first_population()
    while True:
        best, move = bodies.select(bodies.order()[slots]), line_up(search, bodies)
        bodies.state["memory"] = best.positions
        yield bodies

        chosen = (np.arange(d) == pick(rng.random((n, 1)), d)) & (rng.random((n, 1)) < pro)
        trial = search.evaluate(bodies, escape(move, chosen, search.random_points(n)))
        worst = trial.costs.argsort(kind="stable")[n - 1 - slots]
        bodies.accept(trial, where=~np.isin(np.arange(n), worst))
        bodies.replace(worst, best, slots)
