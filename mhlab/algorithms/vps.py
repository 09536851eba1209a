"""The Vibrating Particles System of Kaveh and Ilchi Ghazaan (2017).

Each particle swings about three equilibrium points: the best place found so far (HB), a good
particle (GP) and a bad one (BP). The swing is damped as the run goes on. Every move is kept.

Departures from the paper:
- BP takes part in 30% of the moves. As printed it takes part in 70%, which does not give the
  paper's results: `bad_probability=0.7`.
- The paper gives no figures for its harmony-search repair. HMCR, PAR and the step are our choice.
"""

from functools import partial
from itertools import count
from typing import Annotated, Literal

import numpy as np

from ..core import Move, Parameter, Search, Steps, algorithm
from .partners import pick

EQUATION = (
    r"\begin{matrix} x' = x + A + D\,A\,\Sigma\,w_i r_i \\ "
    r"A = w_1 (HB - x) + w_2 (GP - x) \\ + w_3 (BP - x) \end{matrix}"
)


def damping(t: int, t_max: int, alpha: float) -> float:
    """Eq. 9: D, which falls towards 1."""
    return (t / t_max) ** -alpha


def vibrate(
    x: np.ndarray,
    hb: np.ndarray,
    gp: np.ndarray,
    bp: np.ndarray,
    w: np.ndarray,
    damped: float,
    r: np.ndarray,
) -> Move:
    """Eqs. 10-12: three pulls add up to A, and the particle swings on past their balance point.

    hb is a point; gp and bp are agents. w holds the three weights and r three random arrays.
    """
    best = w[0] * (hb - x)
    good = w[1] * (x.take(gp, axis=0) - x)  # take is x[gp], but quicker
    bad = w[2] * (x.take(bp, axis=0) - x)
    swing = damped * (best + good + bad) * (w * r).sum(axis=0)
    terms = {"w₁·(HB − x)": best, "w₂·(GP − x)": good, "w₃·(BP − x)": bad, "D·A·Σwᵢrᵢ": swing}
    return Move("vibration", EQUATION, x, terms, {"HB": hb, "GP": gp, "BP": bp})


def harmony_repair(
    x: np.ndarray, search: Search, memory: np.ndarray, hmcr: float, par: float
) -> np.ndarray:
    """Replace each coordinate that has left its bounds, as harmony search would choose one."""
    outside = (x < search.lower) | (x > search.upper)
    if np.count_nonzero(outside):
        i, j = outside.nonzero()
        recall, whose, adjust, u = search.rng.random((4, len(i)))
        span = search.span[j]
        step = np.where(search.discrete[j], np.sign(u - 0.5), 0.01 * span * (2 * u - 1))
        recalled = memory[pick(whose, len(memory)), j] + (adjust < par) * step
        x[i, j] = np.where(recall < hmcr, recalled, search.lower[j] + u * span)
    return x


@algorithm(name="vps", title="Vibrating Particles System", population=20, min_population=2)
def vps(
    search: Search,
    alpha: Annotated[float, Parameter("Damping α", "Higher: wider early swings", 0, 0.5)] = 0.05,
    w1: Annotated[float, Parameter("Weight w₁", "Pull of the best so far", 0, 1)] = 0.3,
    w2: Annotated[float, Parameter("Weight w₂", "Pull of GP; BP gets the rest", 0, 1)] = 0.3,
    bad_probability: Annotated[
        float, Parameter("Chance of BP", "As printed it is 0.7", 0, 1)
    ] = 0.3,
    repair: Annotated[
        Literal["harmony", "clip"], Parameter("Repair", "For moves out of bounds")
    ] = "harmony",
    hmcr: Annotated[float, Parameter("HMCR", "Chance to repair from memory", 0, 1)] = 0.95,
    par: Annotated[float, Parameter("PAR", "Chance to nudge that repair", 0, 1)] = 0.1,
) -> Steps:
    """Swing each particle about the best place so far, a good particle and a bad one."""
    if w1 + w2 > 1 + 1e-9:
        raise ValueError(f"w1 + w2 must be at most 1, since w3 is the rest, not {w1 + w2:g}.")
    n, d, rng = search.size, search.dimension, search.rng
    good = n // 2
    role_of_rank = np.repeat(["good", "bad"], [good, n - good])
    with_bp = np.array([w1, w2, 1 - w1 - w2])[:, None, None]
    without_bp = np.array([w1, 1 - w1, 0])[:, None, None]
    particles = search.first_population()
    memory = particles.copy()
    mend = partial(harmony_repair, search=search, memory=memory.positions, hmcr=hmcr, par=par)
    for t in count(1):
        order, hb, damped = particles.order(), memory.best, damping(t, search.budget // n, alpha)
        particles.roles = role_of_rank[order.argsort()]
        particles.state = {"D": damped, "HB": hb[None], "memory": memory.positions}
        yield particles

        u = rng.random((3, n))
        gp, bp = order[pick(u[0], good)], order[good + pick(u[1], n - good)]
        w = np.where(u[2, :, None] < bad_probability, with_bp, without_bp).repeat(d, axis=2)
        move = vibrate(particles.positions, hb, gp, bp, w, damped, rng.random((3, n, d)))
        trial = search.evaluate(particles, move, repair=mend if repair == "harmony" else None)
        particles.accept(trial)
        memory.keep_better(trial)
