"""Lesson 8: two bars beside their design space, and ten bars sized by hand."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets
import msgspec
import numpy as np

from ...core.snapshot import Result, Snapshot
from ...plots.agents import agent_map
from ...plots.landscape import landscape
from ...plots.progress import CORNER, caption
from ...plots.scene import Scene
from ...plots.structures import charts, draw, evolving
from ...plots.structures.symbols import middles
from ...plots.theme import BLUE, GREEN, GREY, INK, RED, Figure, axis, figure, line, markers
from ...problems.structures import Analysis, Structure, build_structure
from ...widgets.controls import Control, slider, switch
from ...widgets.live import Live, live

LEAST, MOST = 5.0, 35.0  # the two bars' areas, in cm²


def two_bars(sag: float = 6) -> Structure:
    """A tie and a strut hold 120 kN, 4 m from a wall. The tip may drop by `sag` millimetres."""
    return build_structure(
        "two-bars",
        units={"length": "mm", "section": "cm", "force": "kN", "stress": "MPa", "mass": "kg"},
        material={"modulus": 200_000, "density": 7.85e-6},
        nodes={"top": (0, 3000), "foot": (0, 0), "tip": (4000, 0)},
        members={"tie": ("top", "tip", "Tie"), "strut": ("foot", "tip", "Strut")},
        supports={"top": "xy", "foot": "xy"},
        load_cases=[{"nodal": [{"nodes": ["tip"], "force": (0, -120)}]}],
        sizes=[{"bounds": (LEAST, MOST)}],
        limits={
            "stress": {"tension": 160, "compression": 100},
            "displacement": {"limit": sag, "directions": "y"},
        },
    )


def design_space(tie: float, strut: float, sag: float) -> Scene:
    truss = two_bars(sag)
    ring = {"size": 16, "line": {"color": INK, "width": 2}}
    here = markers([tie], [strut], "this design", RED, **ring) | {"cliponaxis": False}
    space = landscape(truss, here, title="Every design is a point: click one", showlegend=True)
    analysis = truss.analyse([tie, strut])
    return Scene([[space], [numbered(draw(analysis, largest=MOST), analysis)]])


def two_bar_map() -> Live:
    """Choose a design with the sliders, or by clicking on the map."""
    view = live(
        design_space,
        tie=slider("Tie (cm²)", 30.0, LEAST, MOST, 0.1, "The sloping bar's area"),
        strut=slider("Strut (cm²)", 28.0, LEAST, MOST, 0.1, "The level bar's area"),
        sag=slider("Allowed drop (mm)", 6.0, 5, 12, 0.5, "Of the tip"),
    )

    def place(panel: int, *areas: float) -> None:
        if panel == 0:
            tie, strut = np.clip(np.round(areas, 1), LEAST, MOST).tolist()
            with view.form.quietly():
                view.form.controls["tie"].value, view.form.controls["strut"].value = tie, strut
            view.redraw()

    view.player.on_click(view.notice.guard(place))
    return view


def swarm_and_truss(truss: Structure, snapshots: Sequence[Snapshot]) -> Scene:
    columns = [[agent_map(truss, snapshots, title="The search")], [evolving(truss, snapshots)]]
    return Scene(columns, [caption(truss, snapshot) for snapshot in snapshots], start=0, fps=3)


def tags(points: np.ndarray, texts: Sequence[str], **style: Any) -> list[dict[str, Any]]:
    look = {"showarrow": False, "bgcolor": "white", "bordercolor": GREY, "font": {"size": 13}}
    return [
        {"x": x, "y": y, "text": text, **look, **style}
        for (x, y), text in zip(points.tolist(), texts, strict=True)
    ]


def numbered(drawing: Figure, analysis: Analysis) -> Figure:
    """A flat drawing with its members' names on it."""
    places = middles(analysis.nodes[analysis.members], 0.27)
    drawing["layout"]["annotations"] = tags(places, analysis.member_names)
    return drawing


def payoffs(truss: Structure, design: Sequence[float]) -> np.ndarray:
    """How far the worst displacement falls for each 100 lb added to one bar, at the margin."""
    now = truss.analyse(design)
    gains = []
    for nudged in np.array(design) + 1e-4 * np.eye(len(design)):
        then = truss.analyse(nudged)
        fall = np.abs(now.displacements).max() - np.abs(then.displacements).max()
        gains.append(100 * fall / (then.weight - now.weight))
    return np.array(gains)


class ByHand:
    """Keeps the score of a student who sizes a truss against an optimiser's run."""

    def __init__(self, truss: Structure, rival: Result) -> None:
        self.truss, self.rival = truss, rival
        self.tries: dict[tuple[float, ...], Analysis] = {}

    def scene(self, hint: bool, **areas: float) -> Scene:
        design = tuple(areas.values())
        analysis = self.tries.setdefault(design, self.truss.analyse(design))
        largest = float(self.truss.decode(self.truss.upper[None]).max())
        drawing = numbered(draw(analysis, 420, largest=largest), analysis)
        lower = self._hint(design) if hint else self._race()
        side = [self.score(), charts.checks([analysis], 150), lower]
        return Scene([[drawing], side], widths=(3, 2))

    def score(self) -> str:
        best = min((a.weight for a in self.tries.values() if a.feasible), default=np.inf)
        beaten = self.rival.history_feasible & (self.rival.history <= best)
        yours = f"Analyses: {len(self.tries)}. Your best feasible weight: <b>{best:,.0f} lb</b>."
        if not beaten.any():
            return f"<p>{yours} <b class='mh-kept'>You have beaten the optimiser.</b></p>"
        needed = self.rival.history_evaluations[beaten.argmax()]
        return (
            f"<p>{yours}<br>The optimiser matched that within {needed:,} analyses, "
            f"and ended at <b>{self.rival.objective:,.0f} lb</b>.</p>"
        )

    def _race(self) -> Figure:
        rival, tried = self.rival, list(self.tries.values())
        weights, passes = np.array([a.weight for a in tried]), np.array([a.feasible for a in tried])
        count, found = np.arange(1, len(tried) + 1), rival.history_feasible
        traces = [
            line(
                rival.history_evaluations[found],
                rival.history[found],
                "optimiser",
                BLUE,
                shape="hv",
            ),
            markers(count[passes], weights[passes], "you", GREEN, size=9),
            markers(count[~passes], weights[~passes], "you, infeasible", RED, symbol="x", size=9),
        ]
        across = axis("Analyses", type="log", dtick=1, tickformat=",d")
        up = axis("Weight (lb)", tickformat=",d", nticks=5)
        return figure(traces, "", across, up, 220, **CORNER)

    def _hint(self, design: Sequence[float]) -> Figure:
        gains = payoffs(self.truss, design).round(4)
        drawn = {"type": "bar", "x": np.arange(1, len(design) + 1), "y": gains}
        title = "Deflection saved by 100 lb more in a bar"
        return figure([drawn], title, axis("Bar", dtick=1), "Saving (in)", 220)


def beat_the_optimiser(truss: Structure, rival: Result, start: float) -> Live:
    """A slider for each bar's catalogue area, all at `start`."""
    catalogue = truss.description.sizes[0].areas
    full = {"width": "100%", "margin": "0"}
    sliders = {
        name: Control(
            f"Bar {bar} ({truss.units.area})",
            widgets.SelectionSlider(
                options=catalogue, value=start, continuous_update=False, layout=full
            ),
            "",
            200,
        )
        for bar, name in enumerate(truss.variable_names, 1)
    }
    hint = switch("Hint", False, "Where weight pays")
    return live(ByHand(truss, rival).scene, **sliders, hint=hint)


def resizing(steps: Sequence[Analysis], captions: Sequence[str], start: int = -1) -> Scene:
    """A sequence of designs, with their limits and their members' utilisation."""
    side = [charts.checks(steps, 190), charts.utilisations(steps, 250)]
    drawing = numbered(draw(steps), steps[0]) if len(steps[0].members) <= 10 else draw(steps)
    return Scene([[drawing], side], captions, (3, 2), start, fps=max(1.5, len(steps) / 6))


def under(structure: Structure, cases: Sequence[int]) -> Structure:
    """The structure with only some of its load cases, counted from 0."""
    kept = [structure.description.load_cases[case] for case in cases]
    return structure.replace(load_cases=msgspec.to_builtins(kept))
