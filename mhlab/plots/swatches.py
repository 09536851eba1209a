"""Paints and pictures as HTML swatches."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.snapshot import Snapshot
from ..problems.colours import Painting
from .theme import number


def hex_colour(rgb: Any) -> str:
    return "#" + np.clip(np.rint(rgb), 0, 255).astype(np.uint8).tobytes().hex()


def swatch(rgb: Any, size: int = 44) -> str:
    colour = hex_colour(rgb)
    style = f"background:{colour};width:{size}px;height:{size}px"
    return f'<span class="mh-swatch" style="{style}" title="{colour}"></span>'


def canvas(problem: Painting, design: np.ndarray, width: int) -> str:
    """A design as the picture that it paints."""
    rows, columns, _ = problem.target.shape
    tiles = "".join(
        f'<path d="M{k % columns} {k // columns}h1v1h-1z" fill="{hex_colour(rgb)}"/>'
        for k, rgb in enumerate(design.reshape(-1, 3))
    )
    return (
        f'<svg viewBox="0 0 {columns} {rows}" shape-rendering="crispEdges" role="img" '
        f'style="width:{width}px;max-width:100%;border-radius:6px">{tiles}</svg>'
    )


def easel(problem: Painting, snapshots: Sequence[Snapshot]) -> list[str]:
    """For each snapshot: the target, the best so far, and the population from best to worst."""
    target = canvas(problem, problem.target, 230)
    frames = []
    for snapshot in snapshots:
        ranked = snapshot.positions[np.argsort(snapshot.costs)[:20]]
        frames.append(
            '<div style="display:flex;gap:14px">'
            f"<div><h4>Target</h4>{target}</div>"
            f"<div><h4>Best so far: ΔE {number(snapshot.best.objective, 3)}</h4>"
            f"{canvas(problem, snapshot.best.design, 230)}</div></div>"
            f"<h4>The best {len(ranked)} agents, in order</h4>"
            '<div style="display:flex;flex-wrap:wrap;gap:4px;max-width:480px">'
            f"{''.join(canvas(problem, paint, 43) for paint in ranked)}</div>"
        )
    return frames
