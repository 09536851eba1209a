"""A move is a start point plus named terms. Their sum is the proposal that gets evaluated."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .checks import ReadOnly


@dataclass(slots=True, eq=False)
class Move:
    """One operator applied to m agents.

    operator:  its name, such as "analogous".
    equation:  LaTeX, without dollar signs.
    start:     (m, d) points that the moves start from.
    terms:     label -> (m, d) steps. Labels are plain text, such as "r·(a − b)".
    partners:  label -> (m,) indices of agents, or label -> (m, d) or (d,) points, such as a memory.
    agents:    (m,) indices of the agents that the proposals compete with. Default: all, in order.
    """

    operator: str
    equation: str
    start: np.ndarray
    terms: Mapping[str, np.ndarray]
    partners: Mapping[str, np.ndarray] = field(default_factory=dict)
    agents: np.ndarray | None = None

    @property
    def proposed(self) -> np.ndarray:
        point = self.start
        for term in self.terms.values():
            point = point + term
        return point


@dataclass(frozen=True, eq=False)
class MoveRecord:
    """What one batch of an operator tried, and what came of it. Arrays have a row per attempt."""

    operator: str
    equation: str
    agents: np.ndarray
    origins: np.ndarray  # where those agents stood
    partners: Mapping[str, np.ndarray]  # label -> (m, d) points
    partner_agents: Mapping[str, np.ndarray]  # label -> (m,) indices, for partners that are agents
    start: np.ndarray
    terms: Mapping[str, np.ndarray]
    proposed: np.ndarray  # start + sum(terms)
    evaluated: np.ndarray  # after the bounds
    costs_before: np.ndarray
    costs: np.ndarray
    accepted: np.ndarray

    def __post_init__(self) -> None:
        for name in ("partners", "partner_agents", "terms"):
            object.__setattr__(self, name, ReadOnly(getattr(self, name)))
