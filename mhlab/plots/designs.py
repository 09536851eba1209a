"""Which problems have a picture of their design, and who draws it."""

from collections.abc import Sequence
from typing import Any

from ..core.problem import Problem
from ..core.snapshot import Snapshot
from ..problems.colours import Painting
from ..problems.structures import Structure
from .parts import drawings, find_part, thumbnails
from .structures import evolving
from .structures.drawing import abreast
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


def lane_designs(
    problem: Problem, runs: Sequence[Sequence[Snapshot]], height: int, width: int
) -> list[Any]:
    """A small `design_panel` for each of several runs of one length, all to one scale."""
    if isinstance(problem, Structure):
        return abreast(problem, runs, height, width)
    if find_part(problem):
        drawn = thumbnails(problem, [s.best.design for run in runs for s in run], height)
        return [drawn[k : k + len(runs[0])] for k in range(0, len(drawn), len(runs[0]))]
    return [design_panel(problem, snapshots, height) for snapshots in runs]
