"""A layout: bars as wide as their areas, blue for a pull and orange for a push."""

from typing import Any

import numpy as np

from ...problems.layout import Layout
from ..theme import GREY, Figure, Trace, arrows, axis, bare, figure, line, markers
from .canvas import widened
from .shading import TWO_SIDED
from .symbols import LOAD

PULL, PUSH = TWO_SIDED[-2], TWO_SIDED[0]


def draw_layout(
    layout: Layout, title: str = "", height: int = 380, largest: float = 0, box: Any = None
) -> Figure:
    """`largest` is the area drawn widest, and `box` the corners of the space to show."""
    low, high = np.array(box or (layout.nodes.min(axis=0), layout.nodes.max(axis=0)), dtype=float)
    size = float((high - low).max())
    x, y = np.transpose([low - (0.05 * size, 0.11 * size), high + 0.04 * size]).tolist()
    traces = [
        markers(*columns(layout.nodes), colour="#aab3bc", size=4, line={"width": 0}),
        *bar_strips(layout, 0.016 * size, largest or layout.areas.max()),
        *ends(layout, 0.1 * size),
    ]
    drawn = figure(
        [trace | {"hoverinfo": "skip"} for trace in traces],
        title,
        x=axis("", range=x, constrain="domain"),
        y=axis("", range=y, constrain="domain", scaleanchor="x"),
        height=height,
    )
    drawn = bare(drawn, "A truss, with its bars as wide as their areas")
    drawn["layout"] |= {"showlegend": True, "margin": drawn["layout"]["margin"] | {"b": 28}}
    return drawn


def bar_strips(layout: Layout, widest: float, largest: float) -> list[Trace]:
    """With several load cases, a bar has the colour of its largest force."""
    forces = np.atleast_2d(layout.forces)
    pulled = forces.max(axis=0) >= -forces.min(axis=0)
    outlines = widened(layout.nodes[layout.bars], widest * np.sqrt(layout.areas / largest))
    return [
        line(*broken(outlines[which]), name, colour, width=0.5)
        | {"fill": "toself", "fillcolor": colour}
        | {"ids": [f"{first}-{second}" for first, second in layout.bars[which]]}
        for name, colour, which in (("tension", PULL, pulled), ("compression", PUSH, ~pulled))
    ]


def ends(layout: Layout, reach: float) -> list[Trace]:
    """Where the forces begin and end: the loads, and the supports."""
    loads = layout.loads.reshape(-1, *layout.nodes.shape)
    case, node = np.nonzero(loads.any(axis=2))
    pulls = reach * loads[case, node] / np.linalg.norm(loads, axis=2).max()
    pinned, rolls = layout.fixed.all(axis=1), layout.fixed.sum(axis=1) == 1
    return [
        markers(*columns(layout.nodes[pinned]), colour=GREY, symbol="arrow-up", size=14),
        markers(*columns(layout.nodes[rolls]), colour="white", symbol="arrow-up", size=14),
        arrows(layout.nodes[node], layout.nodes[node] + pulls, colour=LOAD),
    ]


def columns(points: np.ndarray) -> tuple[list, list]:
    return points[:, 0].tolist(), points[:, 1].tolist()


def broken(paths: np.ndarray) -> tuple[list, list]:
    """The x and the y of (paths, points, 2), with a gap after each path."""
    decimals = 4 - int(np.log10(np.ptp(paths) or 1)) if paths.size else 0
    gaps = np.full((len(paths), 1, 2), None)
    return columns(np.concatenate([paths.round(decimals), gaps], axis=1).reshape(-1, 2))
