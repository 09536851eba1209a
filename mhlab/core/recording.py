"""Writes down the moves of an iteration, for its snapshot."""

from typing import Any

import numpy as np

from .moves import Move, MoveRecord
from .population import Population, Trial
from .problem import frozen


class Recorder:
    def __init__(self) -> None:
        self._open: list[tuple[dict[str, Any], np.ndarray]] = []

    def add(
        self, population: Population, moves: tuple[Move, ...], proposed: np.ndarray, trial: Trial
    ) -> None:
        """Copy the moves now, before the algorithm changes the arrays that they refer to."""
        first, costs, costs_before = 0, trial.costs, population.costs
        for move in moves:
            size = len(population) if move.agents is None else len(move.agents)
            rows = slice(first, min(first + size, trial.tried))
            first += size
            if rows.stop <= rows.start:
                continue
            agents = trial.agents[rows]
            fields = describe(move, population, size, len(agents)) | {
                "agents": frozen(agents),
                "origins": frozen(population.positions[agents]),
                "proposed": frozen(proposed[rows]),
                "evaluated": frozen(trial.positions[rows]),
                "costs_before": frozen(costs_before[agents]),
                "costs": frozen(costs[rows]),
            }
            self._open.append((fields, trial.accepted[rows]))  # a view: it is decided later

    def close(self) -> tuple[MoveRecord, ...]:
        """The iteration's records, now that the algorithm has kept or rejected each proposal."""
        opened, self._open = self._open, []
        return tuple(MoveRecord(**fields, accepted=frozen(kept)) for fields, kept in opened)


def describe(move: Move, population: Population, size: int, tried: int) -> dict[str, Any]:
    """A move's start, terms and partners, with a row for each proposal within the budget."""
    shape = (size, population.positions.shape[1])

    def rows(points: Any) -> np.ndarray:
        full = points if np.shape(points) == shape else np.broadcast_to(points, shape)
        return frozen(full[:tried])

    partners, partner_agents = {}, {}
    for label, partner in move.partners.items():
        try:
            if np.asarray(partner).dtype.kind in "iu":
                partner_agents[label] = frozen(np.broadcast_to(partner, size)[:tried])
                partner = population.positions[partner]
            partners[label] = rows(partner)
        except (ValueError, IndexError):
            raise ValueError(
                f"Partner {label!r} of move {move.operator!r} must be {size} agent indices "
                f"or points of shape {shape}; it has shape {np.shape(partner)}."
            ) from None
    return {
        "operator": move.operator,
        "equation": move.equation,
        "start": rows(move.start),
        "terms": {label: rows(term) for label, term in move.terms.items()},
        "partners": partners,
        "partner_agents": partner_agents,
    }
