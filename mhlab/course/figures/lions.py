"""Lesson 4: the geometry of each move of a lion, drawn by the library's own operators."""

from typing import Any

import numpy as np

from ...algorithms import lpoa
from ...core.problem import Problem
from ...plots.landscape import landscape, sample
from ...plots.moves import labelled
from ...plots.scene import Scene
from ...plots.theme import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Figure,
    arrows,
    axis,
    figure,
    line,
    objective_title,
)
from ...running import steps
from ...widgets.jobs import Work
from .contest import repeat
from .plane import (
    CLOUD,
    board,
    cloud,
    dots,
    draws,
    explained,
    named,
    patch,
    rectangle,
    stroke,
    table,
)
from .pride import CUB, PREY, SHAPES

MEMORIES = np.array([(3.5, 1.2), (-2.4, 2.8), (1.8, -2.4), (-4.4, -1.4), (0.2, 4.6), (-1.0, -4.6)])


def hunters(bearing: float, noise: float) -> tuple[Figure, ...]:
    """Where each of the three hunters can land, from one place, with the prey at the centre."""
    angle = np.radians(bearing)
    start, prey = -30 * np.array([np.cos(angle), np.sin(angle)]), np.zeros((CLOUD, 2))
    (r, u), x, i = draws(2), start[None], np.zeros(CLOUD, dtype=int)
    z, gauss = noise * 100 * (2 * u - 1), np.random.default_rng(0).standard_normal((CLOUD, 2))
    moves = {
        "chaser": ("The chaser closes in", lpoa.chase(x, i, prey, r, z), BLUE),
        "winger": ("The winger takes a flank", lpoa.wing(x, i, prey, gauss, r, z), GREEN),
        "cheater": ("The cheater cuts off the escape", lpoa.cheat(x, i, prey, r, z), RED),
    }
    square = np.array([-start[1], start[0]])
    guides = stroke([[start, -start], [square, -square]], GREY, width=1, dash="dash")
    figures = []
    for role, (title, move, colour) in moves.items():
        furthest = np.linalg.norm(move.proposed[:12] - move.start[:12], axis=1).argmax()
        traces = [
            guides,
            cloud(move.proposed, "landings", colour, SHAPES[role]),
            arrows([start], move.proposed[[furthest]], "one move", INK, 2),
            named(start, "x", colour, "bottom center", symbol=SHAPES[role], size=19),
            dots(prey[0], "prey", **PREY | {"size": 22}),
        ]
        figures.append(board(traces, ((-41, 41), (-41, 41)), 440, title))
    return tuple(figures)


def territory(problem: Problem, ratio: float, noise: float) -> Scene:
    """The first excursions of many runs, each of which starts with the same pride of six."""
    pride = {"prides": 1, "males": 5, "population": 6, "start": MEMORIES, "mating": 0}
    trips = [
        move
        for seed in range(48)
        for snapshot in steps(
            "lpoa", problem, 12, seed=seed, territory=ratio, df_start=noise, df_end=noise, **pride
        )
        for move in snapshot.moves
        if move.operator == "excursion"
    ]
    spots = np.unique(np.vstack([move.partners["T"] for move in trips]), axis=0)
    ranked = MEMORIES[sample(problem, MEMORIES)[0].argsort()]
    used = np.isin(ranked[:, 0], spots[:, 0])
    corners = spots.min(axis=0), spots.max(axis=0)
    memories = dots(
        ranked,
        "memories, by rank",
        np.where(used, ORANGE, "white").tolist(),
        symbol="diamond",
        size=16,
    )
    traces = [
        patch([rectangle(*corners)], BLUE, 0.1, "territory", width=1.5, dash="dash"),
        cloud(np.vstack([move.evaluated for move in trips]), "where a male lands", BLUE, "square"),
        dots(spots, "T", INK, symbol="cross-thin", line={"width": 1.5}),
        labelled(memories, [f"<b>{k + 1}</b>" for k in range(len(ranked))], "top right"),
    ]
    count = int(used.sum())
    told = (
        f"T takes its x1 from any of them, and its x2 from any of them: {count} × {count} = "
        f"<b>{count**2}</b> possible places. With ten variables there would be {count**10:,}.",
        "Where the male stood makes no difference.",
    )
    title = f"The best {count} of 6 memories mark the territory"
    return explained(landscape(problem, *traces, height=420), title, *told)


def litter(beta: float) -> Scene:
    """A mother, two fathers and their two cubs."""
    mother, fathers = np.array([[10.0, 10.0]]), np.array([(70.0, 50.0), (90.0, 10.0)])
    mean = fathers.mean(axis=0, keepdims=True)
    born = [m.proposed[0] for m in lpoa.mate(np.zeros(1, int), mother, mean, np.array([[beta]]))]
    traces = [
        stroke([fathers, [mother[0], mean[0]]], GREY, width=1.5, dash="dot"),
        dots(mother, "mother's memory", RED, size=17),
        dots(fathers, "fathers' memories", BLUE, symbol="square", size=17),
        named(mother, "q", RED, size=17),
        named(mean, "m", "white", "middle right", size=10),
        named(born[0], "first cub", ORANGE, **CUB),
        named(born[1], "second cub", ORANGE, "bottom center", **CUB),
    ]
    rows = {"q": mother[0], "m": mean[0], "first cub": born[0], "second cub": born[1]}
    sums = table(
        ("", "x1", "x2"), [(name, f"{a:.1f}", f"{b:.1f}") for name, (a, b) in rows.items()]
    )
    told = "One β serves every variable, so the cubs lie on the line from q to m."
    return explained(board(traces, ((0, 100), (5, 55)), 360), f"β = {beta:g}", sums, told)


def against_the_paper(problem: Problem, mean: float, runs: int, **options: Any) -> Work:
    """Work that returns the course of each of our runs, above the mean that the paper reports."""
    results = (yield from repeat({"ours": options}, runs, algorithm="lpoa", problem=problem))[
        "ours"
    ]
    ours, budget = np.mean([result.objective for result in results]), results[0].evaluations
    paths = [
        np.column_stack([r.history_evaluations, r.history])[r.history_feasible] for r in results
    ]
    curves = [
        stroke(paths, BLUE, f"our runs: mean {ours:.0f} {problem.unit}", width=1.5),
        line(
            [0, budget],
            [mean, mean],
            f"the paper's mean: {mean:.0f} {problem.unit}",
            RED,
            dash="dash",
        ),
    ]
    up = axis(objective_title(problem), range=[0.9 * mean, 2 * mean])
    return figure(
        curves, "Lightest feasible design so far", axis("Evaluations", tickformat=",d"), up, 340
    )
