"""Lesson 3: a real spring, and the three that pull a particle of VPS."""

from collections.abc import Sequence

import numpy as np

from ...algorithms import vps
from ...core import Search
from ...core.problem import Problem
from ...core.snapshot import Snapshot
from ...plots.agents import next_window
from ...plots.landscape import contour_map, full_window, optimum
from ...plots.moves import TERM_COLOURS, Attempt, attempts
from ...plots.progress import caption
from ...plots.scene import Scene
from ...plots.theme import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    SKY,
    Trace,
    arrows,
    axis,
    figure,
    line,
    markers,
    number,
)
from .plane import (
    CLOUD,
    board,
    cloud,
    dots,
    draws,
    explained,
    film,
    key,
    named,
    patch,
    rectangle,
    stroke,
    table,
)

RELEASE = 100  # mm
ANCHORS = {"HB": (-8, 58), "GP": (92, 46), "BP": (-2, -54)}
SHAPES = {"HB": "hexagram", "GP": "square", "BP": "triangle-down"}
PARTICLE = np.array([-68.0, 22.0])
MEMORIES = np.array([(-0.5, -0.2), (-0.1, 0.3), (0.15, -0.6), (0.4, -0.3)])  # shares of the bounds
GLIDE = 10  # frames from one position to the next


def displacement(t: np.ndarray, ratio: float) -> np.ndarray:
    """Free vibration at 1 Hz, released from rest at 1. This is Eq. 6 if the ratio is below 1."""
    omega = 2 * np.pi
    damped = omega * np.sqrt(complex(1 - ratio**2))  # Eq. 7; imaginary if overdamped
    swing = np.cos(damped * t) + ratio * omega * t * np.sinc(damped * t / np.pi)
    return np.exp(-ratio * omega * t) * swing.real


def coil(a: np.ndarray, b: np.ndarray, radius: float, turns: int = 9) -> np.ndarray:
    """A zigzag spring from a to b."""
    way = b - a
    across = np.array([-way[1], way[0]]) / (np.hypot(*way) or 1)
    along = np.r_[0, 0.1, 0.1 + 0.8 * (np.arange(2 * turns) + 0.5) / (2 * turns), 0.9, 1]
    side = np.r_[0, 0, np.tile([radius, -radius], turns), 0, 0]
    return a + np.outer(along, way) + np.outer(side, across)


def sliding_mass(x: float) -> list[Trace]:
    """The moving parts: the spring, the dashpot's piston and the mass."""
    face, plunger = x - 35, x - 265
    piston = [[(face, -20), (plunger, -20)], [(plunger, -29), (plunger, -11)]]
    text = {"mode": "text", "text": ["<b>mass</b>"], "textfont": {"color": "white", "size": 18}}
    return [
        stroke([coil(np.array([-400, 20]), np.array([face, 20]), 13, 12)], INK, width=3),
        stroke(piston, INK, width=4),
        patch([rectangle((face, -40), (x + 35, 40))], BLUE, 1),
        dots([(x - 20, -46), (x + 20, -46)], "", "white", size=13, line={"width": 2}),
        dots((x, 0)) | text,
    ]


def oscillator(ratio: float) -> Scene:
    """A mass on a spring and a dashpot, beside the trace that it draws."""
    t = np.linspace(0, 4, 321)
    x, shown = RELEASE * displacement(t, ratio), range(0, len(t), 4)
    words = {
        "mode": "text",
        "text": ["spring", "dashpot", "equilibrium"],
        "textfont": {"size": 15},
    }
    fixed = [
        patch([rectangle((-416, -62), (-400, 70)), rectangle((-400, -62), (150, -52))], GREY, 0.6),
        patch([rectangle((-380, -32), (-150, -8))], SKY, 0.1 + 0.5 * ratio, width=0),
        stroke(
            [[(-150, -32), (-380, -32), (-380, -8), (-150, -8)], [(-400, -20), (-380, -20)]], GREY
        ),
        stroke([[(0, -52), (0, 60)]], GREY, width=1.5, dash="dash"),
        dots([(-300, 46), (-300, -42), (0, 68)]) | words,
    ]
    across = axis("Displacement x (mm)", range=[-420, 150], tickvals=[-100, 0, 100], showgrid=False)
    rig = figure(fixed, "", across, axis("", range=[-62, 84], visible=False), 340)
    rig["layout"]["margin"]["l"] = 4
    curves = [line(t, x, "displacement", BLUE)]
    if ratio < 1:
        envelope = RELEASE * np.exp(-2 * np.pi * ratio * t) / np.sqrt(1 - ratio**2)
        both = [np.column_stack([t, sign * envelope]) for sign in (1, -1)]
        curves.append(stroke(both, RED, "envelope", width=1.5, dash="dash"))
    up = axis("Displacement x (mm)", range=[-112, 112], zeroline=True, zerolinecolor=GREY)
    trace = figure(curves, "", axis("Time (s)", range=[-0.08, 4.08]), up, 340, showlegend=True)
    pens = [[dots((t[k], x[k]), "", BLUE, size=15)] for k in shown]
    columns = [[film(rig, [sliding_mass(x[k]) for k in shown])], [film(trace, pens)]]
    return Scene(
        columns,
        [f"t = {t[k]:.2f} s · x = {number(round(x[k]))} mm" for k in shown],
        start=0,
        fps=14,
    )


def springs(x: np.ndarray, anchors: dict, weights: Sequence[float], radius: float) -> list[Trace]:
    """A spring from the particle to each anchor, as thick as it is stiff. Then the particle."""
    coils, ends = [], []
    for (name, place), weight, colour in zip(anchors.items(), weights, TERM_COLOURS, strict=False):
        if weight > 1e-9:
            reach = min(radius, np.hypot(*(place - x)) / 8)
            coils.append(
                stroke([coil(x, np.array(place), reach, 12)], colour, width=1 + 4 * weight)
            )
        side = "bottom center" if name == "BP" else "top center"
        ends.append(
            named(
                place,
                name,
                colour if weight > 1e-9 else "white",
                side,
                symbol=SHAPES[name],
                size=18,
            )
        )
    return [*coils, *ends, named(x, "x", BLUE, size=22)]


def balance_point(c: np.ndarray) -> Trace:
    return dots(
        c, "balance point c", INK, symbol="cross", size=14, line={"color": "white", "width": 1}
    )


def swing(x: np.ndarray, weights: np.ndarray, damped: float, r: np.ndarray) -> np.ndarray:
    """Where `vibrate` sends a particle at x, for each row of r, while the anchors stand still."""
    hb, *partners = np.array(list(ANCHORS.values()), dtype=float)
    rows = r.shape[1]
    everyone, gp = np.vstack([partners, np.tile(x, (rows - 2, 1))]), np.zeros(rows, dtype=int)
    return vps.vibrate(everyone, hb, gp, gp + 1, weights[:, None, None], damped, r).proposed[2:]


def three_springs(hb: float, gp: float, bp: float, damped: float) -> Scene:
    """One particle, moved again and again by Eqs. 10-12, between three anchors that stand still."""
    w, r = np.array([hb, gp, bp]) / (hb + gp + bp), draws(3 * 6).reshape(6, 3, CLOUD, 2)
    c = swing(PARTICLE, w, 0, r[0])[0]
    stops, frames, pens = [PARTICLE], [], []
    for numbers in r:
        start, landings = stops[-1], swing(stops[-1], w, damped, numbers)
        reach = [cloud(landings[:120], "where the next move can land", ORANGE)]
        for k in range(GLIDE):
            x = start + (landings[0] - start) * (1 - np.cos(np.pi * k / GLIDE)) / 2
            trail = stroke([[*stops, x]], BLUE, width=1.5, dash="dot")
            frames.append([*reach, trail, *springs(x, ANCHORS, w.tolist(), 4.5), balance_point(c)])
            pens.append((len(stops) - 1 + k / GLIDE, x[0]))
        stops.append(landings[0])
    curves = [
        line([0, len(r)], [c[0], c[0]], "balance point c", INK, width=1.5, dash="dash"),
        stroke([pens], BLUE, width=1.5),
        markers(np.arange(len(stops)), np.array(stops)[:, 0], "positions that VPS evaluates"),
    ]
    trace = figure(curves, "The swing along x1", axis("Move", dtick=1), "x1", 430)
    cursor = [[dots(pen, "", "white", line={"color": RED, "width": 3})] for pen in pens]
    seen = np.array([*stops, *ANCHORS.values(), (125, 0)])
    window = tuple(zip(seen.min(axis=0) - 16, seen.max(axis=0) + 16, strict=True))
    plane = film(board([], window, 430), frames)
    weights = "w₁ = {:.2f}, w₂ = {:.2f}, w₃ = {:.2f}".format(*w)
    captions = [f"Move {k // GLIDE + 1} · {weights}" for k in range(len(frames))]
    return Scene([[plane], [film(trace, cursor)]], captions, (3, 2), start=0, fps=10)


def pulled(attempt: Attempt, radius: float) -> list[Trace]:
    """A recorded move as springs. Each pull over its spring's length gives back the weight."""
    path, anchors = attempt.path, {k: v[attempt.row] for k, v in attempt.move.partners.items()}
    lengths = np.linalg.norm(np.array(list(anchors.values())) - path[0], axis=1)
    weights = np.linalg.norm(np.diff(path[:4], axis=0), axis=1) / np.maximum(lengths, 1e-300)
    landed = attempt.move.evaluated[attempt.row]
    step = arrows([path[0]], [landed], "its move", BLUE, 2)
    return [step, *springs(path[0], anchors, weights, radius), balance_point(path[3])]


def swarm(problem: Problem, snapshots: Sequence[Snapshot], agent: int, zoom: bool) -> Scene:
    """A real run: the good and the bad half, one particle's springs, and its swing about c."""
    tried = [attempts(snapshot, agent)[0] for snapshot in snapshots[1:]]
    frames, windows = [], []
    window = whole = full_window(problem)
    for before, attempt in zip(snapshots[:-1], tried, strict=True):
        if zoom:
            anchors = [points[attempt.row] for points in attempt.move.partners.values()]
            window = next_window(window, whole, np.vstack([*anchors, attempt.path]))
        good, bad = (before.positions[before.roles == role] for role in ("good", "bad"))
        halves = [
            dots(good, "good half", TERM_COLOURS[1], symbol="square", size=8),
            dots(bad, "bad half", TERM_COLOURS[2], symbol="triangle-down", size=9),
        ]
        backdrop, coil = contour_map(problem, window), 0.013 * np.ptp(window[0])
        frames.append([*backdrop.traces, *optimum(problem), *halves, *pulled(attempt, coil)])
        windows.append(backdrop.layout)
    t, (x, c) = np.arange(len(tried)), np.array([a.path[[0, 3], 0] for a in tried]).T
    curves = [
        line(t, c, "its balance point c", INK, width=1.5, dash="dash"),
        line(t, x, "the particle"),
    ]
    trace = figure(
        curves, f"Particle {agent + 1} along x1", axis("Iteration", range=[-1, len(t)]), "x1", 450
    )
    cursor = [[dots(place, "", BLUE, size=15)] for place in zip(t, x, strict=True)]
    columns = [[film(figure([], height=450), frames, windows)], [film(trace, cursor)]]
    return Scene(columns, [caption(problem, s) for s in snapshots[:-1]], (3, 2), start=0, fps=1.5)


def damping_curve(alpha: float, iterations: int = 200) -> Scene:
    """Eq. 9 beside the envelope that it stands for, and what it does to a swing."""
    t = np.arange(1, iterations + 1)
    damped = np.array([vps.damping(k, iterations, alpha) for k in t.tolist()])
    curves = [
        line(t, damped, "D", BLUE, width=3),
        line(
            [0, iterations], [2, 2], "above this, the mean swing grows", RED, width=1.5, dash="dash"
        ),
        line(t, np.exp(-4 * t / iterations), "a real spring's envelope", GREY, dash="dot"),
    ]
    drawn = figure(curves, "", "Iteration", axis("Factor on the swing", range=[0, 4]), 340)
    rows = [
        (k, f"{damped[k - 1]:.2f}", f"{damped[k - 1] / 2:.0%}") for k in (1, 10, 100, iterations)
    ]
    facts = table(("Iteration", "D", "Mean overshoot"), rows)
    return explained(
        drawn, f"α = {alpha:g}", facts, "The overshoot is a share of the distance to c."
    )


def repairs(problem: Problem, hmcr: float, par: float) -> Scene:
    """One move that leaves the bounds of x1, repaired many times over."""
    search = Search(problem, budget=1, size=1, seed=4)
    memory, (right, top) = MEMORIES * problem.upper, problem.upper
    start, outside = np.array([0.7 * right, 0.2 * top]), np.array([1.3 * right, 0.7 * top])
    mended = vps.harmony_repair(np.tile(outside, (CLOUD, 1)), search, memory, hmcr, par)
    places, counts = np.unique(mended, axis=0, return_counts=True)
    copied = np.isin(mended[:, 0], memory[:, 0]).mean()
    traces = [
        patch([rectangle(problem.lower, problem.upper)], GREY, 0.07, "bounds", width=1.5),
        stroke([[m, (m[0], outside[1])] for m in memory], GREY, width=1, dash="dot"),
        dots(memory, "memories", GREEN, symbol="diamond"),
        dots(places, "", ORANGE, size=4 + 2.5 * np.sqrt(counts), opacity=0.7),
        key("repaired (larger: more often)", ORANGE),
        arrows([start], [outside], "", BLUE),
        named(start, "x", BLUE, "bottom center"),
        named(outside, "proposed", "white", size=8),
        named((right, outside[1]), "clipped", RED, symbol="x", size=13),
    ]
    window = ((1.08 * problem.lower[0], 1.55 * right), (1.08 * problem.lower[1], 1.08 * top))
    told = (
        f"Of {CLOUD} repairs, <b>{copied:.0%}</b> copy x1 exactly from a memory. The rest nudge "
        "that copy, or draw x1 afresh.",
        "x2 was within its bounds, and stays. Clipping would put every one on the cross.",
    )
    drawn = figure(traces, "", axis("x1", range=window[0]), axis("x2", range=window[1]), 400)
    return explained(drawn, "Only the guilty coordinate changes", *told)
