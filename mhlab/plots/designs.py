"""Which problems have a picture of their design, and who draws it."""

from collections.abc import Sequence
from typing import Any

from ..core.problem import Problem
from ..core.snapshot import Snapshot
from ..problems.colours import Painting
from ..problems.structures import Structure
from .parts import drawings, find_part
from .structures import evolving
from .swatches import easel


def can_draw(problem: Problem) -> bool:
    return isinstance(problem, Painting | Structure) or find_part(problem) is not None


def design_panel(problem: Problem, snapshots: Sequence[Snapshot], height: int) -> Any:
    """A panel with the best design of each snapshot, or None if there is nothing to draw."""
    if isinstance(problem, Painting):
        return easel(problem, snapshots)
    if isinstance(problem, Structure):
        return evolving(problem, snapshots, height)
    if find_part(problem):
        return drawings(problem, [snapshot.best.design for snapshot in snapshots], height)
    return None
