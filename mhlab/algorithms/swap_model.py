"""Swap search's cheap model: the effects of single swaps add up. It costs no analyses."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

WIDTH, DEPTH = 30, 8  # the beam keeps this many sets, of up to this many swaps
PROPOSED = 4  # sets of each size
WATCHED, MOST_WATCHED = 40, 200  # constraints in the beam: the likeliest to bind, and in all
FEASIBLE = 1e-9


@dataclass
class Merit:
    """M = f (1 + ρ m + 0.001 [m > 0]), where m is the largest violation. Lower is better.

    Where f may be zero or negative, the charge is a share of max(|f|, floor) instead of f.
    """

    rho: float
    floor: float = 0.0

    def __call__(self, f: np.ndarray, m: np.ndarray) -> np.ndarray:
        charge = self.rho * np.maximum(m, 0) + 1e-3 * (m > FEASIBLE)
        return f + np.where(np.isfinite(f), np.maximum(abs(f), self.floor), 0) * charge


class Model(NamedTuple):
    """A design's objective and constraints, and what each of n swaps adds to them."""

    f: float
    g: np.ndarray  # (m,)
    variables: np.ndarray  # (n,) the variable that each swap changes
    df: np.ndarray  # (n,)
    dg: np.ndarray  # (n, m)

    def predict(self, swaps: np.ndarray) -> tuple[float, np.ndarray]:
        return self.f + self.df[swaps].sum(), self.g + self.dg[swaps].sum(axis=0)


def watched(model: Model) -> np.ndarray:
    """The constraints that the beam looks at: those that govern a swap or are likely to bind."""
    g, dg = model.g, model.dg
    if len(g) <= WATCHED:
        return np.arange(len(g))
    _, distinct = np.unique((g + 0.37 * dg.sum(axis=0)).round(7), return_index=True)  # no twins
    g, dg = g[distinct], dg[:, distinct]
    threat = g + 0.5 * np.sort(np.maximum(dg, 0), axis=0)[-3:].mean(axis=0)
    order = (-threat).argsort(kind="stable")
    wanted = np.r_[order[:WATCHED], g.argmax(), (g + dg).argmax(axis=1)]
    return distinct[order[np.isin(order, wanted)][:MOST_WATCHED]]


def least(scores: np.ndarray, keys: np.ndarray, count: int) -> np.ndarray:
    """The places of the lowest finite scores. Of those with the same key, one counts.

    Ties are common, and go by key: NumPy's quicker sorts leave their order to the processor.
    """
    last = min(len(scores) - 1, 4 * count)
    low = np.flatnonzero((scores <= np.partition(scores, last)[last]) & np.isfinite(scores))
    low = low[np.unique(keys[low], return_index=True)[1]]
    return low[scores[low].argsort(kind="stable")[:count]]


def combine(model: Model, merit: Merit, rng: np.random.Generator) -> list[np.ndarray]:
    """Promising sets of two swaps or more, by beam search, in order of predicted merit.

    The beam ranks sets by f + γ |f| ‖violations‖ with a random, lenient γ. A set that breaks a
    limit thus stays in it, and a later swap may mend that.
    """
    n, rows = len(model.df), watched(model)
    gamma = 10 ** rng.uniform(-1, 0.2) * max(abs(model.f), merit.floor)
    dg, key = model.dg[:, rows].T.astype(np.float32), rng.integers(1, 2**55, n)
    # The beam, with a column or a row per set. Equal sets have equal sums of their swaps' keys.
    f, g = np.array([model.f]), model.g[rows, None].astype(np.float32)
    sets, keys, free = np.empty((1, 0), int), np.zeros(1, int), np.ones((1, n), bool)
    found: list[tuple[float, np.ndarray]] = []
    while free.any() and sets.shape[1] < DEPTH:
        # Every set with every further swap. Entry s n + t is set s with swap t.
        objectives = np.where(free, f[:, None] + model.df, np.inf).ravel()
        over = np.maximum(g[:, :, None] + dg[:, None, :], 0).reshape(len(rows), len(objectives))
        sums = (keys[:, None] + key).ravel()
        if sets.size:
            merits = merit(objectives, over.max(axis=0, initial=0))
            found += [
                (merits[k], np.r_[sets[k // n], k % n]) for k in least(merits, sums, PROPOSED)
            ]
        kept = least(objectives + gamma * np.sqrt(np.einsum("ij,ij->j", over, over)), sums, WIDTH)
        s, t = np.divmod(kept, n)
        f, g, keys, sets = objectives[kept], g[:, s] + dg[:, t], sums[kept], np.c_[sets[s], t]
        free = free[s] & (model.variables != model.variables[t, None])  # one swap per variable
    return [swaps for _, swaps in sorted(found, key=lambda entry: entry[0])]


def best_of_each_size_first(sets: list[np.ndarray]) -> list[np.ndarray]:
    """Large sets promise most but are predicted worst, so every size gets its chance."""
    sizes = [len(swaps) for swaps in sets]
    return [sets[k] for k in sorted(range(len(sets)), key=lambda k: sizes[k] in sizes[:k])]
