"""Lesson 1: local minima, exploring against exploiting, and what dimension does."""

from collections import deque
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...core import Move, Search, Steps, algorithm
from ...core.problem import Problem
from ...core.snapshot import Snapshot
from ...core.variables import Real
from ...plots.landscape import curve, full_window
from ...plots.progress import CORNER
from ...plots.scene import Scene
from ...plots.theme import (
    BLUE,
    COLOURS,
    DASHES,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Figure,
    Trace,
    axis,
    figure,
    line,
    markers,
)
from ...running import steps
from .hunt import HEIGHT, hills, open_map

FOUND = 2  # a hunter has found the global minimum of `hills` if its cost is below this
SHARES = np.linspace(0, 1, 11)
NEAR = 0.1  # of a variable's range, to either side of the optimum
CROSS: dict[str, Any] = {"symbol": "x", "size": 8, "line": {"width": 0}}


@algorithm(title="Hunter", population=1)
def hunter(search: Search, exploring: float = 0.0, stride: float = 0.03) -> Steps:
    """Try a point anywhere, or a point near your best. Keep it if it is better."""
    best = search.first_population()
    while True:
        yield best
        x = best.positions
        jump = search.random_points(search.size) - x  # to anywhere within the bounds
        step = stride * search.span * search.rng.normal(size=x.shape)  # short, in any direction
        explores = search.rng.random((search.size, 1)) < exploring
        terms = {"jump": explores * jump, "step": ~explores * step}
        best.keep_better(search.evaluate(best, Move("try", r"x' = x + \Delta x", x, terms)))


def many_hunters(problem: Problem, count: int, budget: int, **options: object) -> Snapshot:
    """Where they end. Hunters never meet, so one run with `count` agents is `count` searches."""
    run = steps(hunter, problem, count * budget, population=count, seed=0, **options)
    return deque(run, maxlen=1)[0]


def valleys(x: np.ndarray) -> np.ndarray:
    return 3 + 0.09 * (x[:, 0] - 6.4) ** 2 + 1.6 * np.cos(2.4 * x[:, 0])


VALLEYS = Problem(valleys, [Real(0, 10, "x")], vectorized=True, objective_name="Cost")


def downhill(snapshots: Sequence[Snapshot]) -> Scene:
    """One hunter on the curve `VALLEYS`, try by try, with the global minimum's basin shaded."""
    backdrop = curve(VALLEYS, full_window(VALLEYS))
    x, f = backdrop.traces[0]["x"], backdrop.traces[0]["y"]
    turns = np.flatnonzero(np.diff(np.sign(np.diff(f)))) + 1
    peaks, pits = turns[f[turns] > f[turns - 1]], turns[f[turns] < f[turns - 1]]
    deepest = f.argmin()
    basin = slice(peaks[peaks < deepest].max(), peaks[peaks > deepest].min() + 1)
    shade = line(x[basin], f[basin], "basin of the global minimum", GREEN, width=0)
    local = pits[pits != deepest]
    fixed = [
        shade | {"fill": "tozeroy", "fillcolor": "rgba(0,158,115,0.18)"},
        line(x, f, "", INK, width=2),
        markers(x[local], f[local] - 0.35, "local minimum", "white", symbol="triangle-down"),
        markers(
            x[[deepest]], f[[deepest]] - 0.4, "global minimum", "white", symbol="star", size=17
        ),
    ]

    def moving(k: int) -> list[Trace]:
        tries = [shot.moves[0] for shot in snapshots[1 : k + 1]]
        lost = [(m.evaluated[0, 0], m.costs[0]) for m in tries if not m.accepted[0]]
        path = np.array([(s.positions[0, 0], s.costs[0]) for s in snapshots[: k + 1]])
        return [
            dots(lost, "rejected", RED, **CROSS),
            dots(np.unique(path, axis=0), "kept", BLUE, size=8),
            dots(path[-1:], "best so far", ORANGE, size=17),
        ]

    slots = list(range(len(fixed), len(fixed) + 3))
    frames = [{"data": moving(k), "traces": slots} for k in range(len(snapshots))]
    across, up = backdrop.layout["xaxis"], axis("Cost", range=[0, 8.6])
    drawn = figure(fixed + moving(0), "", across, up, 360, frames)
    return Scene([[drawn]], [progress(shot) for shot in snapshots], fps=8)


def dots(points: Any, name: str, colour: str, **style: Any) -> Trace:
    """Markers at (k, 2) points. Even with none, they keep their place in the legend."""
    x, y = np.transpose(points if len(points) else [(np.nan, np.nan)])
    return markers(x, y, name, colour, **style)


def progress(snapshot: Snapshot) -> str:
    return f"Evaluation {snapshot.evaluations} · best cost {snapshot.best.objective:.2f}"


@lru_cache(maxsize=8)
def success(budget: int) -> np.ndarray:
    """For each share of exploring, the percentage of 1000 hunters on `hills(0)` that succeed."""
    ends = [many_hunters(hills(0), 1000, budget, exploring=share).costs for share in SHARES]
    return 100 * (np.array(ends) < FOUND).mean(axis=1)


def balance(snapshots: Sequence[Snapshot], exploring: float) -> Scene:
    """One hunter on `hills(0)`, which the game skips, beside the success of every mixture."""
    tries = [shot.moves[0] for shot in snapshots[1:]]
    points = np.array([snapshots[0].positions[0], *(move.evaluated[0] for move in tries)])
    jumped = np.array([True, *(move.terms["jump"].any() for move in tries)])

    def moving(k: int) -> list[Trace]:
        so_far = np.where(np.arange(len(points))[:, None] <= k, points, np.nan).round(2)
        path = np.array([shot.positions[0] for shot in snapshots[: k + 1]]).round(2)
        return [
            dots(so_far[jumped], "exploring", ORANGE, symbol="square", size=8),
            dots(so_far[~jumped], "exploiting", BLUE, size=7),
            line(path[:, 0], path[:, 1], "path of the best", INK, width=1.5),
        ]

    drawn = open_map(hills(0), *moving(0), title="One hunter")
    slots = list(range(len(drawn["data"]) - 4, len(drawn["data"]) - 1))
    drawn["frames"] = [{"data": moving(k), "traces": slots} for k in range(len(snapshots))]
    found = success(len(snapshots))
    yours = [100 * exploring], [np.interp(exploring, SHARES, found)]
    rates = figure(
        [line(100 * SHARES, found, "", GREEN), markers(*yours, "your mixture", GREEN, size=15)],
        "1000 hunters for each mixture",
        "Share of tries that explore (%)",
        axis(f"Hunters that get below a cost of {FOUND} (%)", range=[0, 104]),
        HEIGHT,
        showlegend=True,
    )
    return Scene([[drawn], [rates]], [progress(shot) for shot in snapshots], (5, 3), fps=10)


def emptiness(problem: Problem, points: np.ndarray) -> tuple[Figure, Figure]:
    """Which random points are near the optimum, and how far off they all are."""
    span, d = problem.upper - problem.lower, problem.dimension
    offsets = (points - problem.optimum_designs[0]) / span
    near = np.abs(offsets) <= NEAR
    seems, truly = near[:, :2].all(axis=1), near.all(axis=1)
    centre, half = problem.optimum_designs[0][:2], NEAR * span[:2]
    box = centre + half * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)])
    seen = points[:, :2].round(1)
    decoys = seems & ~truly
    cloud = [
        dots(seen[~seems], "", GREY, size=4, line={}, opacity=0.5),
        dots(seen[decoys], f"near in these two only: {decoys.sum()}", RED, **CROSS),
        dots(seen[truly], f"near in all {d}: {truly.sum()}", GREEN, size=9),
        line(box[:, 0], box[:, 1], "", INK, width=1.5),
    ]
    miss = 100 * np.abs(offsets).max(axis=1)
    counts, edges = np.histogram(miss, np.arange(0, 102, 2))
    colours = np.where(edges[1:] <= 100 * NEAR, GREEN, GREY)
    bars = {"type": "bar", "x": edges[:-1] + 1, "y": counts, "marker": {"color": colours}}
    title = f"{len(points)} random designs" + (f", seen in 2 of {d} variables" if d > 2 else "")
    across = axis("Error in a design's worst variable (% of its range)", range=[0, 85])
    return (
        figure(cloud, title, "x₁", "x₂", 400),
        figure([bars], f"The closest misses by {miss.min():.0f}%", across, "Designs", 400),
    )


def by_dimension(dimensions: Sequence[int], results: Mapping[str, Sequence[float]]) -> Figure:
    """Each method's cost against the number of variables."""
    curves = [
        line(dimensions, costs, name, COLOURS[k], dash=DASHES[k]) | {"mode": "lines+markers"}
        for k, (name, costs) in enumerate(results.items())
    ]
    across = axis("Variables", type="log", tickvals=list(dimensions))
    up = axis("Best cost, as a share of a random design's (%)", rangemode="tozero")
    legend = CORNER["legend"] | {"x": 0.02, "xanchor": "left", "font": {"size": 13}}
    return figure(curves, "The same bowl and the same budget", across, up, 400, legend=legend)
