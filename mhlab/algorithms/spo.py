"""The Stochastic Paint Optimizer of Kaveh, Talatahari and Khodadadi (2020).

Each agent is a paint. In an iteration every paint is mixed in four ways, and the best of its four
mixes replaces it if that is better. r is a fresh uniform number for every coordinate, every time.

Departures from the paper:
- Eq. 1 mixes two random members of the paint's group, as the authors' program does. The paper
  takes its neighbours in rank, which converges more slowly: `neighbours="printed"`.
- The paper leaves the selection open. A mix competes only with its own paint; merging all mixes
  into one sorted palette, as the authors' program does, converges prematurely with 20 paints.
"""

from typing import Annotated, Literal

import numpy as np

from ..core import Move, Parameter, Search, Steps, algorithm
from .partners import pick

ROLES = np.array(["primary", "secondary", "tertiary"])


def analogous(x: np.ndarray, a: np.ndarray, b: np.ndarray, r: np.ndarray) -> Move:
    """Eq. 1: add the difference of two paints, a and b, from the paint's own group."""
    terms = {"r·(a − b)": r * (x[a] - x[b])}
    return Move("analogous", r"x' = x + r\,(a - b)", x, terms, {"a": a, "b": b})


def complementary(x: np.ndarray, p: np.ndarray, t: np.ndarray, r: np.ndarray) -> Move:
    """Eq. 2: add the difference of a primary (good) and a tertiary (poor) paint."""
    terms = {"r·(P − T)": r * (x[p] - x[t])}
    return Move("complementary", r"x' = x + r\,(P - T)", x, terms, {"P": p, "T": t})


def triadic(x: np.ndarray, p: np.ndarray, s: np.ndarray, t: np.ndarray, r: np.ndarray) -> Move:
    """Eq. 3: add the mean of one paint from each group."""
    share = r / 3
    terms = {"r·P/3": share * x[p], "r·S/3": share * x[s], "r·T/3": share * x[t]}
    equation = r"x' = x + r\,\frac{P + S + T}{3}"
    return Move("triadic", equation, x, terms, {"P": p, "S": s, "T": t})


def tetradic(
    x: np.ndarray, p: np.ndarray, s: np.ndarray, t: np.ndarray, fresh: np.ndarray, r: np.ndarray
) -> Move:
    """Eq. 4: add one paint from each group and a fresh random paint R, each with its own r."""
    r1, r2, r3, r4 = r / 4
    terms = {"r₁·P/4": r1 * x[p], "r₂·S/4": r2 * x[s], "r₃·T/4": r3 * x[t], "r₄·R/4": r4 * fresh}
    equation = r"x' = x + \frac{r_1 P + r_2 S + r_3 T + r_4 R}{4}"
    return Move("tetradic", equation, x, terms, {"P": p, "S": s, "T": t, "R": fresh})


def cluster(n: int) -> tuple[np.ndarray, np.ndarray]:
    """The first rank and the size of each group. The tertiary group takes what is left over."""
    third = n // 3
    return np.array([0, third, 2 * third]), np.array([third, third, n - 2 * third])


def group_mates(
    rank: np.ndarray, first: np.ndarray, size: np.ndarray, u: np.ndarray, printed: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The ranks of a and b for Eq. 1. `first` and `size` describe each paint's own group."""
    if printed:  # the paints ranked just after and just before, wrapping round
        a, b = rank - first + 1, rank - first - 1
    else:  # any member, and any other member
        a = pick(u[0], size)
        b = a + 1 + pick(u[1], size - 1)
    return first + a % size, first + b % size


@algorithm(name="spo", title="Stochastic Paint Optimizer", population=20, min_population=6)
def spo(
    search: Search,
    use_analogous: Annotated[bool, Parameter("Analogous", "Mix by Eq. 1")] = True,
    use_complementary: Annotated[bool, Parameter("Complementary", "Mix by Eq. 2")] = True,
    use_triadic: Annotated[bool, Parameter("Triadic", "Mix by Eq. 3")] = True,
    use_tetradic: Annotated[bool, Parameter("Tetradic", "Mix by Eq. 4")] = True,
    neighbours: Annotated[
        Literal["random", "printed"], Parameter("Partners in Eq. 1", "Printed: next in rank")
    ] = "random",
) -> Steps:
    """Sort the paints into three groups, mix each in four ways, and keep what is better."""
    if not (use_analogous or use_complementary or use_triadic or use_tetradic):
        raise ValueError("SPO needs at least one of its four techniques switched on.")
    n, d, rng = search.size, search.dimension, search.rng
    first, size = cluster(n)
    group_of_rank = np.repeat([0, 1, 2], size)
    paints = search.first_population()
    while True:
        order = paints.order()
        rank = order.argsort()
        group = group_of_rank[rank]
        paints.roles = ROLES[group]
        yield paints

        x, r = paints.positions, rng.random((7, n, d))
        # A random primary, secondary and tertiary paint, for each paint and each of Eqs. 2-4.
        p, s, t = order[first + pick(rng.random((3, n, 3)), size)].transpose(2, 0, 1)
        mixes = []
        if use_analogous:
            u = rng.random((2, n))
            a, b = group_mates(rank, first[group], size[group], u, neighbours == "printed")
            mixes.append(analogous(x, order[a], order[b], r[0]))
        if use_complementary:
            mixes.append(complementary(x, p[0], t[0], r[1]))
        if use_triadic:
            mixes.append(triadic(x, p[1], s[1], t[1], r[2]))
        if use_tetradic:
            mixes.append(tetradic(x, p[2], s[2], t[2], search.random_points(n), r[3:]))
        paints.keep_better(search.evaluate(paints, *mixes))
