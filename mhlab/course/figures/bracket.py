"""Lesson 1: a wall bracket with two design variables, beside its landscape."""

import numpy as np

from ...core.problem import Problem
from ...core.variables import Real
from ...plots.scene import Scene
from ...plots.theme import GREY, INK, RED, Figure, arrows, axis, figure, line, markers, number
from ...widgets.controls import slider
from ...widgets.live import Live, live
from .hunt import HEIGHT, open_map

LOAD, REACH, WALL = 20e3, 2.0, 2.5  # N, m, and m above and below the load
# Steel, then timber. The values are typical, and include no safety factor.
NAMES, TINTS = ("steel", "timber"), ("#3d5a73", "#a3672a")
DENSITY, STRENGTH, MODULUS = np.array([[7850, 500], [235e6, 14e6], [200e9, 10e9]])


def bars(x: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Both bars' lengths, tensions and least areas, for each row of two heights on the wall."""
    length = np.hypot(REACH, x)
    gap = x - x[:, ::-1]
    with np.errstate(divide="ignore"):  # bars from one point cannot carry the load
        force = LOAD * length / gap  # from the equilibrium of the tip
    # A solid round bar has I = A² / 4π, and buckles at π² E I / L².
    against_buckling = 2 * length * np.sqrt(np.maximum(-force, 0) / (np.pi * MODULUS))
    return length, force, np.maximum(np.abs(force) / STRENGTH, against_buckling)


def mass(x: np.ndarray) -> np.ndarray:
    length, _, area = bars(x)
    return (DENSITY * area * length).sum(axis=1)


BRACKET = Problem(
    lambda x: np.minimum(mass(x), 60),  # the map cuts off the ridge, which is infinitely high
    [Real(-WALL, WALL, f"Height of the {name} bar's anchor", "m") for name in NAMES],
    vectorized=True,
    objective_name="Mass",
    unit="kg",
)


def drawing(design: np.ndarray) -> Figure:
    _, forces, areas = (values[0] for values in bars(design[None]))
    stands = np.isfinite(areas).all()
    traces = [line([0, 0], [-WALL - 0.2, WALL + 0.2], "", GREY, width=7)]
    notes = [{"x": REACH, "y": -1.25, "text": f"{LOAD / 1000:.0f} kN", "showarrow": False}]
    for k in (1, 0):  # the slender steel bar goes in front
        diameter = 1000 * np.sqrt(4 * areas[k] / np.pi) if stands else 10
        traces.append(line([0, REACH], [design[k], 0], "", TINTS[k], width=min(diameter / 5, 30)))
        duty = f"{'pulls' if forces[k] > 0 else 'pushes'} {abs(forces[k]) / 1000:.0f} kN"
        text = f"<b>{NAMES[k]}</b>" + (f", {diameter:.0f} mm thick, {duty}" if stands else "")
        place = {"x": -0.1, "y": design[k], "yshift": 8 if k == design.argmax() else -8}
        font = {"size": 14, "color": TINTS[k]}
        notes.append(place | {"text": text, "xanchor": "right", "showarrow": False, "font": font})
    traces += [
        markers([0, 0, REACH], [*design, 0], "", "white", size=9),
        arrows([(REACH, -0.1)], [(REACH, -1)], "", RED),
    ]
    title = f"{number(mass(design[None])[0], 3)} kg" if stands else "A mechanism: it swings down"
    across = axis(
        "Reach (m)", range=[-4.4, 2.6], scaleanchor="y", showgrid=False, tickvals=[0, 1, 2]
    )
    up = axis("Height (m)", range=[-WALL - 0.4, WALL + 0.4], showgrid=False)
    return figure(traces, title, across, up, HEIGHT, annotations=notes, hovermode=False)


def beside_landscape(steel: float, timber: float) -> Scene:
    ring = {"symbol": "circle", "size": 16, "line": {"color": INK, "width": 2}}
    here = markers([steel], [timber], "this bracket", RED, **ring) | {"cliponaxis": False}
    shown = open_map(BRACKET, here, title="Every bracket is a point: click one")
    shown["layout"]["hovermode"] = False
    return Scene([[shown], [drawing(np.array([steel, timber]))]], widths=(5, 4))


def bracket() -> Live:
    """Choose a design with the sliders, or by clicking on its landscape."""
    view = live(
        beside_landscape,
        steel=slider("Steel bar", -0.5, -WALL, WALL, 0.1, "Its anchor's height (m)"),
        timber=slider("Timber bar", 1.0, -WALL, WALL, 0.1, "Its anchor's height (m)"),
    )

    def choose(panel: int, *heights: float) -> None:
        if panel == 0:
            with view.form.quietly():
                for control, height in zip(view.form.controls.values(), heights, strict=True):
                    control.value = float(np.clip(round(height, 1), -WALL, WALL))
            view.redraw()

    view.player.on_click(view.notice.guard(choose))
    return view
