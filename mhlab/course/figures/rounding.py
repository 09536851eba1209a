"""Lesson 15: a catalogue as dots on a map, what rounding does, and what single swaps predict."""

from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from ...core.problem import Evaluation
from ...plots.handles import with_handle
from ...plots.landscape import landscape
from ...plots.scene import Scene
from ...plots.structures import draw
from ...plots.theme import BLUE, GREY, INK, RED, Figure, Trace, arrows, axis, figure, line, markers
from ...problems import load
from ...problems.structures import Analysis, Structure, build_structure
from ...running import run, steps
from ...widgets.jobs import Work
from .plane import dots
from .winning import TRUSSES

STEP = 2  # cm² between two areas of the three bars' catalogue
AREAS = np.arange(2, 21, STEP)
DOTS = np.array(list(product(AREAS, AREAS)), dtype=float)


@lru_cache(maxsize=8)
def three_bars(force: float = 260, tension: float = 160, compression: float = 30) -> Structure:
    """The relaxed problem: three bars hold a slanting force (kN) within limits on stress (MPa)."""
    truss = build_structure(
        "three-bars",
        units={"length": "m", "section": "cm", "force": "kN", "stress": "MPa", "mass": "kg"},
        material={"modulus": 200_000, "density": 7850},
        nodes={"a": (-2, 2), "b": (0, 2), "c": (2, 2), "tip": (0, 0)},
        members={
            "left": ("a", "tip", "Outer bars"),
            "right": ("c", "tip", "Outer bars"),
            "middle": ("b", "tip", "Middle bar"),
        },
        supports=dict.fromkeys("abc", "xy"),
        load_cases=[{"nodal": [{"nodes": ["tip"], "force": (force / 2**0.5, -force / 2**0.5)}]}],
        sizes=[{"bounds": (1, 21)}],
        limits={"stress": {"tension": tension, "compression": compression}},
    )
    best = run("slsqp", truss, 200, seed=0)
    if not best.feasible or max(best.design) > AREAS[-1]:
        raise ValueError(f"No areas up to {AREAS[-1]} cm² carry {force:g} kN within these limits.")
    truss.optimum, truss.optimum_designs = best.objective, (best.design,)
    return truss


def rounded_up(truss: Structure) -> list[int]:
    """The relaxed optimum, with each area raised to the catalogue."""
    return AREAS[AREAS.searchsorted(np.array(truss.optimum_designs[0]) - 1e-6)].tolist()


def three_bar_drawing(analysis: Analysis) -> Figure:
    """The tip's name stands on its left, since the load pulls to the right."""
    drawn = draw(analysis, 440, largest=AREAS[-1])
    for trace in drawn["data"]:
        if trace.get("text") == list(analysis.node_names):
            trace["textposition"] = [*trace["textposition"][:-1], "bottom left"]
    return drawn


def dot_map(truss: Structure, traces: list[Trace], title: str, **layout: Any) -> Figure:
    """The relaxed problem's map, with no colour bar."""
    drawn = landscape(truss, *traces, title=title, showlegend=True, **layout)
    drawn["data"] = [
        trace | {"name": "relaxed optimum"} if trace.get("name") == "known optimum" else trace
        for trace in drawn["data"]
        if "colorbar" not in trace.get("marker", ())
    ]
    return drawn


def draggable_dot(scene: Any, at: tuple[int, int], dots: np.ndarray = DOTS) -> Scene:
    bounds = np.transpose([dots.min(axis=0), dots.max(axis=0)])
    return with_handle(scene, "design", at, ("outer", "middle"), bounds, STEP)


def on_the_catalogue(truss: Structure, outer: int, middle: int) -> Scene:
    """A design of the catalogue on the map, beside the truss that it stands for."""
    analysis = truss.analyse([outer, middle])
    near = DOTS[(abs(DOTS - rounded_up(truss)) <= 2 * STEP).all(axis=1)]
    window = tuple((float(areas.min() - 1), float(areas.max() + 1)) for areas in near.T)
    traces = [
        dots(near, "in the catalogue", INK, size=8),
        arrows(truss.optimum_designs, [rounded_up(truss)], "rounding up", RED, 2),
    ]
    title = f"Outer {outer} cm², middle {middle} cm²"
    if analysis.feasible:
        f, g = truss.measure(DOTS, np.random.default_rng(0))
        lightest = analysis.weight <= f[g.max(axis=1) <= 1e-9].min() * (1 + 1e-9)
        title += ": lightest ✓" * int(lightest)
    both = dot_map(truss, traces, title, window=window), three_bar_drawing(analysis)
    return draggable_dot(both, (outer, middle), near)


def added_up(truss: Structure, home: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
    """Every dot's largest constraint: as two single swaps from `home` predict it, and in truth."""
    g = truss.measure(DOTS, np.random.default_rng(0))[1].reshape(len(AREAS), len(AREAS), -1)
    i, j = AREAS.searchsorted(home)
    predicted = g[i, j] + (g[:, [j]] - g[i, j]) + (g[[i], :] - g[i, j])
    return predicted.max(axis=2).ravel(), g.max(axis=2).ravel()


def model_map(truss: Structure, outer: int, middle: int) -> Scene:
    """Which dots the single swaps in one row and one column call feasible, and where they err."""
    predicted, true = (g <= 1e-9 for g in added_up(truss, (outer, middle)))
    probed = (np.array([outer, middle]) == DOTS).any(axis=1)
    wrong = predicted != true
    traces = [
        dots(DOTS[probed], "analysed", INK, symbol="square", size=9),
        dots(DOTS[predicted & ~probed], "predicted feasible", BLUE),
        dots(DOTS[~predicted & ~probed], "predicted infeasible", "white"),
        dots(DOTS[wrong], "mistaken", RED, symbol="circle-open", size=20, line={"width": 3}),
    ]
    title = f"{probed.sum()} analyses predict {(~probed).sum()} designs, {wrong.sum()} wrongly"
    return draggable_dot(dot_map(truss, traces, title, height=500), (outer, middle))


def first_rounding(name: str, rounding: str) -> tuple[Evaluation, Evaluation, int]:
    """The relaxed design, the rounded one, and the analyses spent until then."""
    truss = load(name)
    shot = next(s for s in steps("relax-round", truss, 1000, seed=1, rounding=rounding) if s.table)
    relaxed, rounded = (
        truss.evaluate([row[column] for row in shot.table]) for column in ("Relaxed", "Rounded")
    )
    return relaxed, rounded, shot.evaluations


def five_roundings(rounding: str) -> Work:
    """Each truss's weight before and after its first rounding, against its best known design."""
    rows = []
    for k, (name, label) in enumerate(TRUSSES.items(), 1):
        relaxed, rounded, spent = first_rounding(name, rounding)
        above = 100 * (np.array([relaxed.objective, rounded.objective]) / load(name).optimum - 1)
        words = "" if rounded.feasible else f"{rounded.utilisation - 1:.1%} over a limit"
        rows.append((*above, words, f"{label}<br>{spent} analyses"))
        yield k / len(TRUSSES)
    before, after, excess, labels = map(np.array, zip(*rows, strict=True))
    traces = [line([0, 0], [-1, len(rows)], "best known", GREY, width=1.5, dash="dash")]
    traces += [line(row[:2], [k, k], "", GREY, width=1.5) for k, row in enumerate(rows)]
    y, broken = np.arange(len(rows)), excess != ""
    said = {"mode": "markers+text", "text": excess[broken], "textposition": "top center"}
    traces += [
        markers(before, y, "relaxed", "white"),
        markers(after[~broken], y[~broken], "rounded: feasible", BLUE, size=13),
        markers(after[broken], y[broken], "rounded: infeasible", RED, symbol="x", size=13) | said,
    ]
    across = axis("Weight above the best known (%)", range=[-21, 12])
    up = axis("", tickvals=y, ticktext=labels, range=[len(rows) - 0.5, -0.7], showgrid=False)
    return figure(traces, f"Feasible after rounding: {(~broken).sum()} of {len(rows)}", across, up)
