"""Penalties: they turn an objective f and a violation v into the one cost F that is compared."""

import math
from dataclasses import dataclass

import numpy as np

from .checks import is_number, look_up
from .problem import TOLERANCE


@dataclass(frozen=True)
class Penalty:
    """The papers' product form, F = f (1 + factor v)^exponent.

    With `final_exponent`, the exponent rises to that value as the budget is spent.
    """

    factor: float = 3.0
    exponent: float = 3.0
    final_exponent: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            unset = name == "final_exponent" and value is None
            if not unset and not (is_number(value) and 0 < value < math.inf):
                raise ValueError(f"A penalty's {name} must be a positive number, not {value!r}.")

    def cost(self, f: np.ndarray, v: np.ndarray, progress: float = 0.0) -> np.ndarray:
        """F for positive objectives, when the share `progress` of the budget is spent."""
        rise = (self.final_exponent or self.exponent) - self.exponent
        return f * (1 + self.factor * v) ** (self.exponent + rise * progress)


@dataclass(frozen=True)
class FeasibilityFirst:
    """Feasible designs rank by f; behind them, the others rank by v (Deb 2000)."""

    def cost(self, f: np.ndarray, v: np.ndarray, ceiling: float) -> np.ndarray:
        """F, where `ceiling` is at least as high as every feasible objective."""
        return np.where(v <= TOLERANCE, f, ceiling + (1 + abs(ceiling)) * v)


PENALTIES: dict[str, Penalty | FeasibilityFirst] = {
    "constant": Penalty(3, 3),  # Tejani, Savsani and Patel (2016), Eqs. 10-11
    "rising": Penalty(1, 1.5, 3),  # the SPO and VPS papers
    "rising-to-6": Penalty(1, 1.5, 6),  # the Lion Pride paper
    "feasibility-first": FeasibilityFirst(),
}

PenaltyLike = str | Penalty | FeasibilityFirst | None


def find_penalty(penalty: PenaltyLike) -> Penalty | FeasibilityFirst:
    if isinstance(penalty, Penalty | FeasibilityFirst):
        return penalty
    if penalty is not None and not isinstance(penalty, str):
        raise TypeError(f"penalty must be a Penalty or one of {list(PENALTIES)}, not {penalty!r}.")
    return look_up("constant" if penalty is None else penalty, PENALTIES, "penalty")


class Ranking:
    """One run's penalty. Costs are computed when asked for, so stored points are never stale.

    The product form fails where f nears or passes zero: it then rewards a violation. Unless the
    problem promises a positive objective, a run that sees this happen ranks feasibility-first.
    """

    def __init__(self, penalty: PenaltyLike, positive: bool) -> None:
        self.penalty = find_penalty(penalty)
        self.positive = positive
        self.constrained = False
        self.progress = 0.0
        self.ceiling = 0.0

    def costs(self, f: np.ndarray, v: np.ndarray) -> np.ndarray:
        if not self.constrained:
            return f.copy()
        if isinstance(self.penalty, Penalty):
            return self.penalty.cost(f, v, self.progress)
        return self.penalty.cost(f, v, self.ceiling)

    def observe(self, f: np.ndarray, v: np.ndarray, best: tuple[float, float]) -> None:
        """Take note of a constrained batch. `best` is the (v, f) of the best design so far."""
        self.constrained = True
        if self.positive and isinstance(self.penalty, Penalty):
            return
        self.ceiling = float(f[v <= TOLERANCE].max(initial=self.ceiling))
        if isinstance(self.penalty, Penalty) and math.isfinite(best[1]):
            reference = self.costs(np.array(best[1]), np.array(best[0]))
            if f.min() <= 0 or self.costs(f, v).min() < reference / 2:
                self.penalty = FeasibilityFirst()
