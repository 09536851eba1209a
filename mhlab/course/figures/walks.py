"""Lesson 5: where the two walks can take a colony, and how the first one fails."""

from collections.abc import Sequence

import numpy as np

from ...algorithms import ica
from ...core.problem import Problem
from ...core.snapshot import Snapshot
from ...plots.landscape import landscape, padded, sample
from ...plots.progress import caption
from ...plots.scene import Scene
from ...plots.theme import BLUE, GREEN, GREY, INK, ORANGE, RED, axis, figure, markers
from .plane import (
    CLOUD,
    board,
    cloud,
    draws,
    explained,
    film,
    named,
    stroke,
)


def first_walk(beta: float, printed: bool) -> Scene:
    """Where walk I can take one colony."""
    x, colony = np.array([(-30.0, -18.0), (0.0, 0.0)]), np.zeros(CLOUD, dtype=int)
    landed = ica.walk_one(x, colony, colony + 1, beta, draws()[0], printed).proposed
    nearer = np.hypot(*landed.T) < np.hypot(*x[0])
    turn = np.linspace(0, 2 * np.pi, 73)
    ring = np.hypot(*x[0]) * np.column_stack([np.cos(turn), np.sin(turn)])
    drawn = [
        stroke([ring], GREY, width=1, dash="dash"),
        cloud(landed[nearer], "lands nearer to I", BLUE),
        cloud(landed[~nearer], "lands further away", ORANGE, "diamond"),
        named(x[0], "colony x", GREEN, "bottom center"),
        named(x[1], "imperialist I", "white", symbol="square", size=18, line={"width": 3}),
    ]
    low, high = landed.min(axis=0), landed.max(axis=0)
    told = (
        f"<b>{nearer.mean():.0%}</b> of these {CLOUD} walks end nearer to the imperialist.",
        f"They spread over {high[0] - low[0]:.0f} units of x1. The colony stood {-x[0, 0]:.0f} "
        "from its imperialist.",
    )
    return explained(board(drawn, ((-75, 125), (-40, 76)), 420), f"β = {beta:g}", *told)


def second_walk(problem: Problem, x1: float, x2: float) -> Scene:
    """Where walk II can take one colony, with its neighbour at (x1, x2)."""
    x, colony = np.array([(-30.0, -10.0), (x1, x2)]), np.zeros(CLOUD, dtype=int)
    costs = sample(problem, x)[0]
    landed = ica.walk_two(x, colony, colony + 1, costs, draws()[0]).proposed
    kept = sample(problem, landed)[0] < costs[0]
    drawn = [
        stroke([x], INK, width=1.2, dash="dot"),
        cloud(landed[kept], "better: kept", BLUE),
        cloud(landed[~kept], "not better: rejected", RED, "x"),
        named(x[0], "colony x", GREEN, "bottom center"),
        named(x[1], "neighbour y", ORANGE),
    ]
    title = "y is better: towards it" if costs[1] < costs[0] else "y is no better: away from it"
    told = (
        f"The colony costs {costs[0]:,.0f} and its neighbour {costs[1]:,.0f}.",
        f"<b>{kept.mean():.0%}</b> of these {CLOUD} walks would be kept.",
    )
    return explained(landscape(problem, *drawn, height=400), title, *told)


def pinned(problem: Problem, snapshot: Snapshot) -> np.ndarray:
    """For each variable, whether the best design so far stands on a bound."""
    best = snapshot.best.position
    return (best == problem.lower) | (best == problem.upper)


def every_variable(problem: Problem, snapshots: Sequence[Snapshot]) -> Scene:
    """A run in many variables: a column for each, holding every country's value."""
    j, frames, titles = np.arange(1, problem.dimension + 1), [], []
    for snapshot in snapshots:
        best, stuck = snapshot.best.position, pinned(problem, snapshot)
        everyone = np.column_stack(
            [np.tile(j, len(snapshot.positions)), snapshot.positions.ravel().round(1)]
        )
        frames.append([
            cloud(np.unique(everyone, axis=0), "countries", GREY),
            markers(j, best, "best so far", BLUE, symbol="square", size=9),
            markers(j, np.where(stuck, best, np.nan), "on a bound", RED, symbol="x", size=15),
        ])  # fmt: skip
        titles.append({"title": {"text": f"On a bound: {stuck.sum()} of {len(j)} variables"}})
    fixed = [
        stroke(
            [[(0, v), (len(j) + 1, v)] for v in (problem.lower[0], problem.upper[0])], INK, width=1
        ),
        markers(j, problem.optimum_designs[0], "optimum", "#f0e442", symbol="star", size=17),
    ]
    up = axis("Value", range=padded((problem.lower[0], problem.upper[0]), 0.05))
    still = figure(fixed, "-", axis("Variable", range=[0.3, len(j) + 0.7], dtick=1), up, 420)
    return Scene([[film(still, frames, titles)]], [caption(problem, s) for s in snapshots], fps=4)
