"""Lesson 9: a bridge shaped by hand, frequencies against material, and modes that cross."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...core.snapshot import Result
from ...plots.handles import with_handle
from ...plots.scene import Scene
from ...plots.structures import charts, draw
from ...plots.structures.canvas import HEIGHT, Canvas, animate
from ...plots.structures.drawing import percent, sketch
from ...plots.structures.motion import SWING, mode_poses
from ...plots.theme import (
    BLUE,
    COLOURS,
    DASHES,
    GREY,
    INK,
    RED,
    SYMBOLS,
    Figure,
    axis,
    bare,
    figure,
    line,
    markers,
    number,
    objective_title,
    with_unit,
)  # fmt: skip
from ...problems.structures import Analysis, Structure

LOWEST, HIGHEST = 0.2, 3.0  # metres: where a joint of the top chord can be dragged


def with_frequencies(analysis: Analysis) -> Scene:
    """A design beside its natural frequencies."""
    columns = [[draw(analysis, 380, largest=40)], [charts.frequencies([analysis], 380)]]
    return Scene(columns, widths=(3, 2))


def held_still(analysis: Analysis, label: str = "") -> Scene:
    """As `with_frequencies`, in a view that stays the same while the bridge changes shape.

    It has no axes or colour bar, which would take a third of a phone's width.
    """
    highest = np.where(analysis.nodes * (0, 1) > 0, HIGHEST, analysis.nodes)
    tallest = replace(analysis, nodes=highest, lengths=np.ones(1))  # lengths size the symbols
    canvas = Canvas([analysis, tallest], 380, largest=40)
    drawn = bare(sketch(canvas, analysis, label), "A bridge whose top joints can be dragged")
    drawn["layout"]["margin"]["b"] = 16  # for the supports
    return Scene([[drawn], [limited_modes(analysis)]], widths=(3, 2))


def limited_modes(analysis: Analysis) -> Figure:
    count = max(limit.mode for limit in analysis.frequency_limits)
    lowest = replace(analysis, frequencies=analysis.frequencies[:count])
    return charts.frequencies([lowest], 380, top=110)


def in_the_hand(analysis: Analysis) -> Scene:
    """A bridge with handles on its top chord, which set the controls "end" and "middle"."""
    top = analysis.nodes[analysis.nodes[:, 1] > 0]
    top = top[top[:, 0].argsort()]
    joints = {"end": top[0], "middle": top[len(top) // 2]}
    heights = "End {:.1f} m, middle {:.1f} m".format(*(y for _, y in joints.values()))
    scene, bounds = held_still(analysis, heights), [(top[0, 0], top[-1, 0]), (LOWEST, HIGHEST)]
    for name, joint in joints.items():
        scene = with_handle(scene, f"The {name} joint", joint, (None, name), bounds, 0.1)
    return scene


def level_top(bridge: Structure, depth: float) -> Structure:
    """The bridge without shape variables, and with its top chord level at this height."""
    nodes = {name: (x, depth * (y > 0)) for name, (x, y) in bridge.description.nodes.items()}
    return bridge.replace(shape=[], nodes=nodes)


def depths(weights: Mapping[float, float], free: float) -> Figure:
    """The least weight of a level bridge at each depth, and that of the `free` shape."""
    x, y = list(weights), np.round(list(weights.values()), 1)
    dots = {"mode": "lines+markers", "marker": {"size": 9, "color": BLUE}}
    traces = [
        line(x, y, "level top chord, areas optimised", BLUE) | dots,
        line([x[0], x[-1]], [free, free], "free shape, best known", GREY, width=1.5, dash="dash"),
    ]
    return figure(traces, "The lightest feasible bridge", "Depth (m)", "Weight (kg)", 380)


def more_material(trusses: Mapping[str, Structure], design: Sequence[float]) -> Figure:
    """Each truss's first frequency, as all the areas of a design are multiplied by one factor."""
    factors, traces = np.geomspace(0.1, 100, 31), []
    for k, (name, truss) in enumerate(trusses.items()):
        hertz = [truss.analyse(factor * np.array(design)).frequencies[0] for factor in factors]
        traces.append(line(factors, hertz, name, COLOURS[k], dash=DASHES[k]))
    across = axis("Factor on every area", type="log", tickvals=[0.1, 0.3, 1, 2, 10, 30, 100])
    up = axis("First frequency (Hz)", rangemode="tozero")
    return figure(traces, "The 10-bar truss: what more material buys", across, up, 360)


def steadied(designs: Sequence[Analysis], mode: int) -> list[Analysis]:
    """Keep a mode from flipping and spinning between designs, as its sign and its mix are free."""
    steady = [designs[0]]
    for analysis in designs[1:]:
        twins = np.isclose(analysis.frequencies, analysis.frequencies[mode - 1], rtol=1e-6)
        shapes, before = analysis.mode_shapes.copy(), steady[-1].mode_shapes[mode - 1]
        mix = np.linalg.lstsq(shapes[twins].reshape(twins.sum(), -1).T, before.ravel())[0]
        nearest = np.tensordot(mix, shapes[twins], 1)
        if np.abs(nearest).max() > 0.01:  # otherwise it has become quite another shape
            shapes[mode - 1] = nearest / np.abs(nearest).max()
        steady.append(replace(analysis, mode_shapes=shapes))
    return steady


def sweep(dome: Structure, variable: int) -> tuple[np.ndarray, list[Analysis]]:
    """The best known design, with one variable moved by up to 6% either way."""
    assert dome.best_known is not None
    designs = np.tile(np.array(dome.best_known.design, dtype=float), (25, 1))
    designs[:, variable] *= np.linspace(0.94, 1.06, len(designs))
    return designs[:, variable], [dome.analyse(design) for design in designs]


def crossing(dome: Structure, variable: int, name: str) -> Scene:
    """The shape of mode 2 beside the frequencies of modes 2 to 6, along a `sweep`."""
    values, designs = sweep(dome, variable)
    hertz = np.array([analysis.frequencies for analysis in designs])
    limit = dome.description.limits.frequencies[-1].min
    higher = np.hstack([hertz[:, 2:].T, np.full((4, 1), np.nan)]).ravel()
    traces = [
        line(np.tile([*values, np.nan], 4), higher, "modes 3 to 6", GREY, width=1.5),
        line(values, hertz[:, 1], "mode 2", BLUE, width=5),
        line(
            values[[0, -1]], [limit, limit], "least allowed for mode 2", INK, width=1.5, dash="dash"
        ),
        markers(values[:1], hertz[:1, 1], "", "white", size=12, line={"color": RED, "width": 3}),
    ]
    frames = [
        {"traces": [3], "data": [{"x": [x], "y": [y]}]}
        for x, y in zip(values, hertz[:, 1], strict=True)
    ]
    curves = figure(
        traces,
        "The frequencies",
        with_unit(name.capitalize(), "m"),
        "Frequency (Hz)",
        HEIGHT,
        frames,
    )
    canvas = Canvas(designs, HEIGHT, room=SWING, width=520)
    canvas.include(
        np.concatenate([a.nodes + side * SWING * canvas.pixel for a in designs for side in (-1, 1)])
    )
    shapes = [mode_poses(canvas, a, 2, np.ones(1))[0] for a in steadied(designs, 2)]
    captions = [f"The {name} is {value:.3f} m" for value in values]
    return Scene([[animate(shapes)], [curves]], captions, start=0, fps=4)


def endings(structure: Structure, results: Mapping[str, Sequence[Result]]) -> Figure:
    """Where each method's runs ended. An open marker is a design that breaks a limit."""
    traces = []
    for k, (name, runs) in enumerate(results.items()):
        symbols = [SYMBOLS[k] + "-open" * (not run.feasible) for run in runs]
        weights, seeds = [run.objective for run in runs], [run.seed + 0.2 * k - 0.1 for run in runs]
        outline = {"width": 2, "color": COLOURS[k]}
        dots = markers(seeds, weights, name, COLOURS[k], symbol=symbols, size=14, line=outline)
        used = [percent(structure.analyse(run.design).utilisation) for run in runs]
        template = f"%{{y:.1f}} {structure.unit}, worst limit at %{{text}}"
        traces.append(dots | {"text": used, "hovertemplate": template})
    best = f"best known, {number(structure.optimum or np.nan)} {structure.unit}"
    ends = [runs[0].seed - 0.5, runs[-1].seed + 0.5]
    traces.append(line(ends, [structure.optimum] * 2, best, GREY, width=1.5, dash="dash"))
    title = "Where each run ended (open markers are infeasible)"
    return figure(traces, title, axis("Seed", dtick=1), objective_title(structure), 360)
