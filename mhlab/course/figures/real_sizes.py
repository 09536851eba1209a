"""Lesson 10: the AISC checks as curves, from the functions that the problems themselves use."""

from functools import cache
from typing import Any

import numpy as np

from ...core.paths import bundled
from ...core.problem import TOLERANCE
from ...mechanics import aisc
from ...plots.scene import Scene
from ...plots.structures import draw
from ...plots.structures.canvas import HEIGHT
from ...plots.structures.drawing import percent
from ...plots.structures.shading import OVER
from ...plots.theme import BLUE, GREEN, GREY, INK, Figure, axis, figure, line, markers
from ...problems.structures import Analysis, Structure
from ...problems.structures.sections import Table, read_table
from ...problems.structures.units import Units


def slenderness(dome: Structure, analysis: Analysis) -> np.ndarray:
    """L / r of each bar, where r follows from the area by the file's rule for pipes."""
    rule = dome.description.radius_of_gyration
    assert rule is not None
    return analysis.lengths / (rule.factor * analysis.areas**rule.exponent)


def column_curve(dome: Structure, analysis: Analysis) -> Scene:
    """A design beside the allowable compression, with a marker for each bar that is compressed."""
    steel = dome.description.material
    assert steel.yield_stress is not None and analysis.member_utilisation is not None
    ratios, pushes = slenderness(dome, analysis), -analysis.stresses[0]
    over = analysis.member_utilisation > 1 + TOLERANCE
    grid = np.linspace(1, max(300, 1.05 * ratios.max()), 300)
    allowed = aisc.allowable_compression(grid, steel.modulus, steel.yield_stress)
    tension = [aisc.allowable_tension(steel.yield_stress)] * 2
    safe, unsafe = (pushes > 0) & ~over, (pushes > 0) & over
    traces = [
        line(grid, allowed, "allowed in compression", INK)
        | {"fill": "tozeroy", "fillcolor": "rgba(0,114,178,0.08)"},
        line(grid[[0, -1]], tension, "allowed in tension", GREY, dash="dash", width=1.5),
        markers(ratios[safe], pushes[safe], "a strut", BLUE, size=9),
        markers(
            ratios[unsafe], pushes[unsafe], "a strut over its limit", OVER, symbol="x", size=10
        ),
    ]
    across = axis("Slenderness L / r", range=[0, grid[-1]])
    up = axis(f"Compressive stress ({dome.units.stress})", rangemode="tozero")
    curve = figure(traces, "The column curve", across, up, HEIGHT)
    return Scene([[draw(analysis, largest=20, width=520)], [curve]], widths=(6, 5))


@cache
def w_shapes() -> Table:
    """In inches, with weights in lb/ft."""
    units = Units.read("ft", "kip", "lb", "in", "ksi")
    return read_table((bundled("structures") / "w-shapes.csv").read_bytes(), units)


def strength(frame: Structure, shape: str, feet: float, k: float, p: Any, m: Any) -> np.ndarray:
    """The LRFD ratio of a column under a push p (kip) and a moment m (kip·ft).

    As in the frames, `k` applies in the frame's plane, and 1 applies out of it.
    """
    table, steel = w_shapes(), frame.description.material
    assert steel.yield_stress is not None
    section = {key: values[table.names.index(shape)] for key, values in table.columns.items()}
    slender = 12 * feet * max(k / section["rx"], 1 / section["ry"])
    critical = aisc.critical_stress(np.array(slender), steel.modulus, steel.yield_stress)
    axial, bending = -p / section["area"], 12 * m / section["zx"]
    return aisc.strength_ratio(axial, bending, critical, steel.yield_stress)


def interaction(frame: Structure, shape: str, feet: float, k: float, p: float, m: float) -> Figure:
    """The pairs of push and moment that a column can take, and one pair."""

    def envelope(length: float) -> tuple[np.ndarray, np.ndarray]:
        huge = 1e6  # in H1-1a the ratio is proportional to a push that acts alone
        pushes = np.array([0, 0.2 + 1e-9, 1]) * huge / strength(frame, shape, length, k, huge, 0)
        alone, with_one = (strength(frame, shape, length, k, pushes, moment) for moment in (0, 1))
        return (1 - alone) / (with_one - alone), pushes

    ratio = float(strength(frame, shape, feet, k, p, m))
    look = {"symbol": "circle" if ratio <= 1 else "x", "size": 16}
    traces = [
        line(*envelope(0.01), "if it could not buckle", GREY, dash="dash", width=1.5),
        line(*envelope(feet), "ratio = 1", INK)
        | {"fill": "tozeroy", "fillcolor": "rgba(0,114,178,0.08)"},
        markers([m], [p], "these forces", GREEN if ratio <= 1 else OVER, **look),
    ]
    title = f"{shape}: ratio {percent(ratio)}, {'passes' if ratio <= 1 else 'fails'}"
    across = axis("Bending moment M (kip·ft)", range=[0, 1000])
    return figure(traces, title, across, axis("Axial push P (kip)", range=[0, 1100]), 400)


def catalogue(shape: str) -> Figure:
    """The W shapes' stiffness, in the order in which an algorithm meets them."""
    table = w_shapes()
    inertias, places = table.columns["ix"], np.arange(len(table.names))
    chosen = table.names.index(shape)
    dots = line(places, inertias, "all W shapes", BLUE, width=1) | {"mode": "lines+markers"}
    dots |= {"text": table.names, "hovertemplate": "%{text}: %{y} in⁴<extra></extra>"}
    here = markers([chosen], [inertias[chosen]], shape, GREEN, size=15, symbol="diamond")
    up = axis("Second moment of area I (in⁴)", type="log", dtick=1, tickformat=",d")
    title = "Neighbours in the list are not alike"
    return figure(
        [dots | {"marker": {"size": 4}}, here], title, "Place in the list, lightest first", up, 400
    )
