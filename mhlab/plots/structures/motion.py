"""A design in motion: deflecting under a load case, and vibrating in a natural mode."""

import numpy as np

from ...problems.structures import Analysis
from ..theme import Figure, number, plain
from . import symbols
from .canvas import HEIGHT, Canvas, animate, normals
from .drawing import caveat
from .shading import Shading, by_force, by_share, modal_strain

LOAD_SHARES = np.linspace(0, 1, 11)
CYCLE = 20  # frames in one vibration
SWING = 26  # pixels: about how far the joint that moves most is drawn from its place


def displaced(analysis: Analysis, motion: np.ndarray) -> np.ndarray:
    """The members' paths when the nodes move by `motion` (nodes, freedoms).

    A bar stays straight. A frame's member follows the cubic that fits the displacements and
    rotations of its ends; the further sag from a load along it is not drawn.
    """
    ends = motion[analysis.members]
    if analysis.kind == "truss":
        return analysis.nodes[analysis.members] + ends
    straight, t = analysis.nodes[analysis.members], np.linspace(0, 1, 9)[:, None]
    left, moved = normals(straight), straight + ends[..., :2]
    chord_turn = ((ends[:, 1, :2] - ends[:, 0, :2]) * left).sum(axis=1) / analysis.lengths
    first, second = (ends[..., 2] - chord_turn[:, None]).T[..., None, None]
    bow = analysis.lengths[:, None, None] * t * (1 - t) * (first * (1 - t) - second * t)
    return moved[:, :1] * (1 - t) + moved[:, 1:] * t + bow * left[:, None]


def poses(
    canvas: Canvas,
    analysis: Analysis,
    motions: list[np.ndarray],
    shading: Shading,
    heading: tuple[str, list[str]],
    case: int | None = None,
) -> list[Figure]:
    """The structure under each of the `motions`, over a ghost of its shape at rest."""
    ghost = canvas.lines(analysis.nodes[analysis.members], "at rest", color="#cbd2d9", width=1.5)
    drawings = []
    for motion in motions:
        paths = displaced(analysis, motion)
        nodes = analysis.nodes + motion[:, : analysis.nodes.shape[1]]
        canvas.include(paths.reshape(-1, nodes.shape[1]))
        drawings.append([
            ghost,
            *symbols.supports(canvas, analysis, nodes),
            *canvas.members(paths, analysis.areas, shading),
            *([] if case is None else symbols.loads(canvas, analysis, nodes, case)),
            *symbols.joints(canvas, analysis, nodes),
            symbols.member_data(canvas, analysis, paths, shading, case),
        ])  # fmt: skip
    return [canvas.figure(traces, *heading) for traces in drawings]


def deformed(analysis: Analysis, case: int = 0, height: int = HEIGHT) -> Figure:
    """A frame for each of `LOAD_SHARES` of one load case, coloured by the full load's forces."""
    canvas, motion = Canvas([analysis], height, room=SWING), analysis.displacements[case]
    travel = displaced(analysis, motion) - displaced(analysis, 0 * motion)
    reach = np.linalg.norm(travel, axis=-1).max()
    swing = SWING * canvas.pixel * (2 if canvas.tall else 1)
    factor = float(f"{swing / reach:.1g}") if reach else 1.0
    moves = np.linalg.norm(motion[:, : analysis.nodes.shape[1]], axis=1)
    most = f"{number(moves.max(), 3)} {analysis.units.length}"
    lines = [
        f"At full load, node {plain(analysis.node_names[moves.argmax()])} moves most: {most}",
        " · ".join(
            [*caveat(analysis), f"Drawn {number(factor)} times as large. Tension is positive"]
        ),
    ]
    heading = f"Deformed shape: {plain(analysis.case_names[case])}", lines
    motions = [share * factor * motion for share in LOAD_SHARES]
    return animate(poses(canvas, analysis, motions, by_force(analysis, case), heading, case))


def load_captions() -> list[str]:
    return [f"{share:.0%} of the load" for share in LOAD_SHARES]


def mode_poses(canvas: Canvas, analysis: Analysis, mode: int, swings: np.ndarray) -> list[Figure]:
    """A mode (from 1) at each of the `swings`, from -1 to 1."""
    hertz = analysis.frequencies[mode - 1]
    twins = np.flatnonzero(np.isclose(analysis.frequencies, hertz, rtol=1e-5)) + 1
    others = ", ".join(str(twin) for twin in twins if twin != mode)
    title = f"Mode {mode}: {number(hertz)} Hz" + f" (as for mode {others})" * bool(others)
    heading = title, [" · ".join([*caveat(analysis), "A mode has a shape but no size"])]
    shape = analysis.mode_shapes[mode - 1] * SWING * canvas.pixel
    shading = by_share("Relative modal strain", modal_strain(analysis, mode))
    return poses(canvas, analysis, [swing * shape for swing in swings], shading, heading)


def vibrating(analysis: Analysis, mode: int = 1, height: int = HEIGHT) -> Figure:
    """One cycle of a mode (from 1) in `CYCLE` frames, from its furthest swing."""
    swings = np.cos(np.linspace(0, np.pi, CYCLE // 2 + 1))
    there = mode_poses(Canvas([analysis], height, room=SWING), analysis, mode, swings)
    return animate(there + there[-2:0:-1])


def cycle_captions() -> list[str]:
    return [f"{k / CYCLE:.0%} of one cycle, in slow motion" for k in range(CYCLE)]
