"""How agents meet: ways of drawing partners, and the option to take turns."""

from typing import Annotated, Literal

import numpy as np

from ..core import Parameter

Update = Annotated[
    Literal["batch", "sequential"], Parameter("Update", "All at once, or one by one")
]


def ring(rng: np.random.Generator, n: int) -> np.ndarray:
    """A partner for each of n agents: the next one round a shuffled ring, so never itself."""
    order, partner = rng.permutation(n), np.empty(n, dtype=int)
    partner[order[:-1]], partner[order[-1]] = order[1:], order[0]
    return partner


def pick(u: np.ndarray, count: int | np.ndarray) -> np.ndarray:
    """Whole numbers from 0 to count - 1, out of uniform numbers u. Quicker than `rng.integers`."""
    return (u * count).astype(int)
