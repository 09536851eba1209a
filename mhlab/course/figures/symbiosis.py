"""Lesson 6: the three phases of SOS on one pair."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...algorithms import sos
from ...core import Search
from ...core.moves import Move, MoveRecord
from ...core.problem import Problem
from ...core.recording import Recorder
from ...plots.landscape import landscape, sample
from ...plots.moves import TERM_COLOURS, Attempt, dotted, outcome_label
from ...plots.scene import Scene
from ...plots.theme import BLUE, GREEN, GREY, INK, ORANGE, RED, Figure, Trace, arrows, bare, number
from .old_moves import FIRST, SECOND, Derived, Points, Shown
from .plane import CLOUD, cloud, dots, draws, explained, film, keyed, named, table, term_arrows

ECOSYSTEM = np.array([(62, 48), (10, 74), (70, -32), (-22, 62), (-60, 6), (-12, -66)], dtype=float)
PHASES = {"mutualism": "both may gain", "commensalism": "i may gain", "parasitism": "k may die"}
ORIGIN = named(
    (0, 0), "origin", INK, "bottom center", symbol="cross-thin", size=13, line={"width": 2}
)
OWN: dict[str, Any] = {"colour": BLUE}
PARTNER: dict[str, Any] = {"colour": ORANGE, "symbol": "square"}
KEPT: dict[str, Any] = {
    "colour": TERM_COLOURS[2],
    "symbol": "circle-open",
    "size": 20,
    "line": {"width": 3},
}
REJECTED: dict[str, Any] = {"colour": INK, "symbol": "x", "size": 11, "line": {"width": 0}}
BEST: dict[str, Any] = {"colour": GREEN, "symbol": "diamond"}
MIDWAY: Derived = {"m": lambda at: (at["i"] + at["k"]) / 2}


def meeting(
    problem: Problem, i: int, k: int, seed: int
) -> tuple[tuple[MoveRecord, ...], np.ndarray]:
    """The records of the three phases for the organisms i and k, and their benefit factors."""
    search = Search(problem, 100, len(ECOSYSTEM), seed, start=ECOSYSTEM)
    organisms = search.first_population()
    search.recorder = Recorder()
    factors = search.rng.choice([1.0, 2.0], (2, len(ECOSYSTEM)))
    sos.live_together(search, organisms, np.array([i]), lambda _: np.array([k]), factors)
    return search.recorder.close(), factors[[0, 1], [i, k]]


def outcome(attempt: Attempt) -> list[Trace]:
    """The arrows of a move, and a ring if it was kept or a cross if not."""
    landed = attempt.move.evaluated[attempt.row]
    mark = dots(landed, "", **(KEPT if attempt.kept else REJECTED))
    return [dotted(attempt.path[-1], landed), *term_arrows(attempt.path), mark]


def phase(moves: Sequence[MoveRecord]) -> list[Trace]:
    """One phase: who takes part, what guides the move, and how it ends."""
    first = moves[0]
    at = {name: points[0] for name, points in first.partners.items()}
    i, k = first.start[0], at.get("k", first.origins[0])
    if "m" in at:
        guides = [dotted(i, k), dotted(at["m"], at["b"]), named(at["m"], "m", "white", size=9)]
    elif "b" in at:
        guides = [dotted(k, at["b"])]
    else:
        guides = [dotted(first.evaluated[0], k)]
    best = [named(at["b"], "b", where="middle right", **BEST)] if "b" in at else []
    pair = [named(i, "i", **OWN), named(k, "k", **PARTNER)]
    return [*guides, *best, *pair, *(t for move in moves for t in outcome(Attempt(move, 0)))]


def verdicts(moves: Sequence[MoveRecord], names: Sequence[str]) -> str:
    rows = [
        (name, number(move.costs_before[0]), number(move.costs[0]), outcome_label(Attempt(move, 0)))
        for name, move in zip(names, moves, strict=True)
    ]
    costs = table(("Cost of", "Before", "After", ""), rows)
    return f'<div style="white-space:nowrap;font-size:13px">{costs}</div>'


def three_phases(problem: Problem, i: int, k: int, meetings: int = 12) -> Scene:
    """One pair through the three phases. Each frame starts afresh, with new random numbers."""
    if i == k:
        raise ValueError("An organism cannot be its own partner: choose two different ones.")
    frames: list[list] = [[], [], []]
    texts: list[list] = [[], [], []]
    for seed in range(meetings):
        moves, (b1, b2) = meeting(problem, i, k, seed)
        names = [f"i, with B₁ = {b1:g}", f"k, with B₂ = {b2:g}", "i", "k, the host"]
        for column, part in enumerate((slice(2), slice(2, 3), slice(3, 4))):
            frames[column].append(phase(moves[part]))
            texts[column].append(verdicts(moves[part], names[part]))
    others = dots(np.delete(ECOSYSTEM, [i, k], axis=0), "others", GREY, size=7)
    columns = []
    for (name, gist), shots, text in zip(PHASES.items(), frames, texts, strict=True):
        still = landscape(problem, others, ORIGIN, title=f"{name.title()}: {gist}", height=350)
        columns.append([film(bare(still, "The pair on a bowl"), shots), text])
    captions = [
        f"Meeting {n + 1} of {meetings}: the same start, new random numbers"
        for n in range(meetings)
    ]
    return Scene(columns, captions, start=2, fps=0.6)


def measured(at: Points) -> np.ndarray:
    """The organisms i, k and b as the algorithm has them: measured from the origin."""
    return np.array([at[name] - at["origin"] for name in "ikb"])


def mutualism(factor: float) -> Shown:
    """The move of i, for the points i, k, b and origin. `MIDWAY` gives m."""

    def move(at: Points, r: np.ndarray) -> Move:
        x = measured(at)
        made = sos.mutualism(x, FIRST, SECOND, x[2], np.array([factor]), r[0])
        return replace(made, start=at["i"])

    guides = [("m", "b"), *([("m", "origin")] if factor != 1 else [])]
    uses = ["i", "k", "m", "b", "origin"]
    return Shown(f"Mutualism, with B = {factor:g}", move, uses, guides, links=[("i", "k")])


def commensalism() -> Shown:
    """The move of i, for the points i, k, b and origin."""

    def move(at: Points, r: np.ndarray) -> Move:
        x = measured(at)
        return replace(sos.commensalism(x, FIRST, SECOND, x[2], r[0]), start=at["i"])

    return Shown("Commensalism", move, ["i", "k", "b", "origin"], [("k", "b")])


def gathered(problem: Problem, spread: float) -> np.ndarray:
    """Three organisms i, k and b, drawn in towards the optimum. A spread of 1 is the start."""
    optimum = problem.optimum_designs[0]
    return optimum + spread * (np.array([(-40, 35), (20, 68), (64, 16)]) - optimum)


def chances(
    problem: Problem, x: np.ndarray, landed: np.ndarray, rival: int, *more: Trace
) -> tuple[Figure, str]:
    """A cloud of proposals, sorted by whether they beat the organism `rival`."""
    landed = landed.clip(problem.lower, problem.upper)
    kept = sample(problem, landed)[0] < sample(problem, x)[0][rival]
    drawn = [
        cloud(landed[kept], "kept", BLUE),
        cloud(landed[~kept], "rejected", RED, "x"),
        *more,
        ORIGIN,
        named(x[0], "i", where="top left", **OWN),
        named(x[1], "k", where="top right", **PARTNER),
        named(x[2], "b", where="bottom right", **BEST),
    ]
    share = f"<b>{kept.mean():.0%}</b> of these {len(landed)} proposals beat {'ik'[rival]}."
    return keyed(landscape(problem, *drawn, height=430), "Proposals on a bowl"), share


def mutual_cloud(problem: Problem, factor: float, spread: float) -> Scene:
    x, i, r = gathered(problem, spread), np.zeros(CLOUD, dtype=int), draws()[0].copy()
    r[0] = 1  # the arrows show the longest step
    move = sos.mutualism(x, i, i + 1, x[2], np.full(CLOUD, factor), r)
    path = np.cumsum([x[0], *(term[0] for term in move.terms.values())], axis=0)
    middle = named(move.partners["m"][0], "m", "white", "top left", size=8)
    drawn, share = chances(
        problem, x, move.proposed, 0, dotted(x[0], x[1]), *term_arrows(path), middle
    )
    rows = [
        (
            f'<span class="mh-key" style="background:{colour}"></span>{label}',
            f"{np.hypot(*term[0]):.1f}",
        )
        for (label, term), colour in zip(move.terms.items(), TERM_COLOURS, strict=False)
    ]
    return explained(drawn, f"B = {factor:g}", table(("Term", "Length at r = 1"), rows), share)


def commensal_cloud(problem: Problem, spread: float) -> Scene:
    x, i = gathered(problem, spread), np.zeros(CLOUD, dtype=int)
    landed = sos.commensalism(x, i, i + 1, x[2], draws()[0]).proposed
    drawn, share = chances(problem, x, landed, 0, arrows(x[1:2], x[2:], "b − k", INK, 2))
    return explained(
        drawn, "A box centred on i", "It reaches as far each way as b is from k.", share
    )


def parasite_cloud(problem: Problem, spread: float) -> Scene:
    x, i = gathered(problem, spread), np.zeros(CLOUD, dtype=int)
    chosen = np.tile([(1, 0), (0, 1), (1, 1), (1, 1)], (CLOUD // 4, 1))  # one variable, or both
    fresh = problem.lower + (problem.upper - problem.lower) * draws()[0]
    drawn, share = chances(problem, x, sos.parasitism(x, i, i + 1, chosen, fresh).proposed, 1)
    told = "Redrawing one variable gives the cross through i. Redrawing both gives the scatter."
    return explained(drawn, "A cross and a scatter", told, share)
