"""Symbiotic Organisms Search (Cheng and Prayogo 2014), and its three variants with adaptive
benefit factors (Tejani, Savsani and Patel 2016). Equation numbers are those of the second paper.

Each organism i meets a partner k three times in an iteration, and b is the best organism. Only
better moves are kept. A benefit factor above 1 pulls towards the origin, so test SOS on functions
whose minimum lies elsewhere.

Departures from the papers:
- All organisms take each phase at once, with partners from a shuffled ring. The papers take one
  organism through all three phases before the next: `update="sequential"`.
- An adaptive factor is held within [1, 2], and gives way to the random one unless the best cost is
  positive. As printed it is unbounded, and gives way only at zero: `factors="printed"`.
"""

from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from ..core import Move, Parameter, Population, Search, Steps, algorithm
from .partners import Update, pick, ring

Factors = Annotated[
    Literal["clamped", "printed"], Parameter("Benefit factors", "Printed: not held in [1, 2]")
]


def mutualism(
    x: np.ndarray, i: np.ndarray, k: np.ndarray, b: np.ndarray, factor: np.ndarray, r: np.ndarray
) -> Move:
    """Eqs. 1-3: x + r (b - B m), where m is midway between i and k. Then k does the same.

    The step is shown in two parts: from m towards the best, and, if B > 1, towards the origin.
    """
    start = x[i]
    m = (start + x[k]) / 2
    terms = {"r·(b − m)": r * (b - m), "r·(1 − B)·m": r * m * (1 - factor)[:, None]}
    equation = r"x' = x + r\,(b - m) + r\,(1 - B)\,m"
    return Move("mutualism", equation, start, terms, {"k": k, "m": m, "b": b}, i)


def commensalism(x: np.ndarray, i: np.ndarray, k: np.ndarray, b: np.ndarray, r: np.ndarray) -> Move:
    """Eq. 6: i steps forwards or backwards along the way from k to the best. k stays put."""
    terms = {"(2r − 1)·(b − k)": (2 * r - 1) * (b - x[k])}
    return Move("commensalism", r"x' = x + (2r - 1)\,(b - k)", x[i], terms, {"k": k, "b": b}, i)


def parasitism(
    x: np.ndarray, i: np.ndarray, k: np.ndarray, chosen: np.ndarray, fresh: np.ndarray
) -> Move:
    """A copy of i takes its chosen coordinates (M = 1) from a random point R, and challenges k."""
    start = x[i]
    terms = {"M·(R − i)": chosen * (fresh - start)}
    return Move("parasitism", r"k' = i + M\,(R - i)", start, terms, {"i": i, "R": fresh}, k)


def adaptive_factors(costs: np.ndarray, random: np.ndarray, printed: bool = False) -> np.ndarray:
    """Eqs. 7-8: each organism's cost over the best cost. Where that fails, its `random` factor."""
    best = float(costs.min())
    if printed:  # a failed design has no ratio either
        return np.divide(costs, best, out=random.copy(), where=abs(costs) < 1e100 * abs(best))
    return np.minimum(costs, 2 * best) / best if 0 < best < np.inf else random


def live_together(
    search: Search,
    organisms: Population,
    i: np.ndarray,
    partners: Callable[[np.ndarray], np.ndarray],
    factors: np.ndarray,
) -> None:
    """Take the organisms i through the three phases, with new partners for each."""
    x, d, rng = organisms.positions, search.dimension, search.rng
    r = rng.random((3, len(i), d))

    k, b = partners(i), organisms.best
    both = mutualism(x, i, k, b, factors[0][i], r[0]), mutualism(x, k, i, b, factors[1][k], r[1])
    organisms.keep_better(search.evaluate(organisms, *both))

    move = commensalism(x, i, partners(i), organisms.best, r[2])
    organisms.keep_better(search.evaluate(organisms, move))

    chosen = rng.permuted(np.arange(d) <= pick(rng.random((len(i), 1)), d), axis=1)  # 1 to d
    move = parasitism(x, i, partners(i), chosen, search.random_points(len(i)))
    organisms.keep_better(search.evaluate(organisms, move))


def ecosystem(search: Search, adaptive: list[int], update: str, printed: bool = False) -> Steps:
    """The loop that all four share. `adaptive` lists the factors that adapt: 0 is B₁, 1 is B₂."""
    n, rng = search.size, search.rng
    organisms, everyone = search.first_population(), np.arange(n)

    def benefit_factors() -> np.ndarray:
        factors = 1.0 + (rng.random((2, n)) < 0.5)  # Eqs. 4-5: 1 or 2
        for which in adaptive:
            factors[which] = adaptive_factors(organisms.costs, factors[which], printed)
        return factors

    def anyone_else(i: np.ndarray) -> np.ndarray:
        return (i + 1 + pick(rng.random(1), n - 1)) % n

    while True:
        factors = benefit_factors()
        organisms.roles = np.where(everyone == organisms.costs.argmin(), "best", "organism")
        organisms.state = dict(zip(("mean B₁", "mean B₂"), factors.sum(axis=1) / n, strict=True))
        yield organisms

        if update == "batch":
            live_together(search, organisms, everyone, lambda _: ring(rng, n), factors)
        else:
            for i in everyone[:, None]:
                live_together(search, organisms, i, anyone_else, benefit_factors())


@algorithm(name="sos", title="Symbiotic Organisms Search", min_population=2)
def sos(search: Search, update: Update = "batch") -> Steps:
    """Pairs of organisms help each other, profit from each other, and prey on each other."""
    yield from ecosystem(search, [], update)


@algorithm(name="sos-abf1", title="SOS with adaptive B₁", min_population=2)
def sos_abf1(search: Search, factors: Factors = "clamped", update: Update = "batch") -> Steps:
    """SOS in which an organism's own benefit factor is its cost over the best cost."""
    yield from ecosystem(search, [0], update, factors == "printed")


@algorithm(name="sos-abf2", title="SOS with adaptive B₂", min_population=2)
def sos_abf2(search: Search, factors: Factors = "clamped", update: Update = "batch") -> Steps:
    """SOS in which the partner's benefit factor is its cost over the best cost."""
    yield from ecosystem(search, [1], update, factors == "printed")


@algorithm(name="sos-abf12", title="SOS with adaptive B₁ and B₂", min_population=2)
def sos_abf12(search: Search, factors: Factors = "clamped", update: Update = "batch") -> Steps:
    """SOS in which both benefit factors are costs over the best cost."""
    yield from ecosystem(search, [0, 1], update, factors == "printed")
