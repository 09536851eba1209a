"""Lesson 11's figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ...core.problem import Problem
from ...core.snapshot import Result
from ...plots.comparison import colour_of, curve_of, group, objective_axis, symbol_of
from ...plots.race import in_step, race_scene, verdict
from ...plots.scene import NEW_ROW, Scene
from ...plots.theme import (
    BLUE,
    GREY,
    INK,
    RED,
    Figure,
    Trace,
    axis,
    figure,
    line,
    markers,
    number,
    plain,
)
from ...problems.structures import Structure
from ...running import prepare
from ...studies import Study, Table, statistics
from ...studies.reproduction.rankings import ranks
from ...studies.verdicts import ALPHA, outcome, sentence
from .bridge import board, median_weight

SHUFFLES = 2000


def duel(algorithms: Sequence[str], problem: Problem, evaluations: int, seed: int) -> Scene:
    """A race without its table, whose count of iterations would answer the lesson's prediction."""
    runs = {name: prepare(name, problem, evaluations, seed=seed) for name in algorithms}
    moments = [moment for moment in in_step(runs) if moment]
    scene = race_scene(problem, moments)
    *columns, (*panels, _) = scene.columns
    said = [verdict(problem, moment, moment is moments[-1]) for moment in moments]
    return replace(scene, columns=[*columns, [*panels, said]])


def dots(k: int, x: object, y: object, name: str, **style: object) -> Trace:
    return markers(x, y, name, colour_of(k), symbol=symbol_of(k), **style) | group(k)


def seed_by_seed(ends: Mapping[str, Sequence[float]]) -> Figure:
    """Two algorithms' results for seeds 1, 2, 3 and so on. Each seed's winner is solid."""
    values = np.array(list(ends.values()))
    up, floor = objective_axis("Best objective", values)
    seeds, heights = np.arange(1, values.shape[1] + 1), np.maximum(values, floor)
    gaps = np.full(len(seeds), np.nan)
    traces = [line(seeds.repeat(3), np.c_[heights.T, gaps].ravel(), "", GREY, width=1)]
    for k, name in enumerate(ends):
        wins = values[k] < values[1 - k]
        label = f"{name} wins {wins.sum()} of {len(seeds)}"
        traces.append(dots(k, seeds, heights[k], label, opacity=np.where(wins, 1, 0.35)))
    across = axis("Seed", range=[0.3, len(seeds) + 0.7], showgrid=False)
    return figure(traces, "The same duel, seed by seed: lower wins", across, up, 340)


def duel_by_duel(ends: Mapping[str, Sequence[float]]) -> Scene:
    """`seed_by_seed`, with the duels arriving one at a time."""
    drawn, (first, second) = seed_by_seed(ends), np.array(list(ends.values()))
    frames, captions = [], []
    for k in range(1, len(first) + 1):
        shown = zip(drawn["data"], (3 * k, k, k), strict=True)
        frames.append({"data": [{"x": t["x"][:n], "y": t["y"][:n]} for t, n in shown]})
        wins = zip(ends, ((first < second)[:k].sum(), (second < first)[:k].sum()), strict=True)
        captions.append(f"Seed {k}. Wins: " + ", ".join(f"{name} {won}" for name, won in wins))
    return Scene([[drawn | {"frames": frames}]], captions, fps=6, autoplay=True)


def two_clocks(results: Mapping[str, Sequence[Result]]) -> tuple[Figure, Figure]:
    """The same runs against iterations and against evaluations, as far as all of them go."""
    medians = {name: np.median([r.history for r in runs], axis=0) for name, runs in results.items()}
    clocks = {
        "Iterations": [np.arange(len(curve)) for curve in medians.values()],
        "Evaluations": [runs[0].history_evaluations for runs in results.values()],
    }
    up, floor = objective_axis("Best so far (median)", medians.values())
    drawn = []
    for clock, ticks in clocks.items():
        end, traces, ends = min(x[-1] for x in ticks), [], {}
        for k, (x, (name, y)) in enumerate(zip(ticks, medians.items(), strict=True)):
            x, y = x[x <= end], np.maximum(y[x <= end], floor)
            traces.append(curve_of(k, x, y, f"{name}: {number(y[-1], 3)}"))
            ends[name] = y[-1]
        title = f"After {end:,} {clock.lower()}, {min(ends, key=ends.__getitem__)} leads"
        drawn.append(figure(traces, title, clock, up, 340))
    return drawn[0], drawn[1]


def shuffled_effects(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The effects that luck alone gives: the runs' names are dealt out again at random."""
    pooled = np.concatenate([first, second])
    deals = np.random.default_rng(0).permuted(np.tile(pooled, (SHUFFLES, 1)), axis=1)
    ours, theirs = deals[:, : len(first), None], deals[:, None, len(first) :]
    return np.sign(theirs - ours).mean(axis=(1, 2))


def rank_test(study: Study) -> Scene:
    """Two algorithms' runs in one queue, the effects of shuffled queues, and the test's table."""
    samples = [study.objectives(name, study.problems[0]) for name in study.algorithms]
    places = np.split(np.concatenate(samples).argsort().argsort() + 1, 2)
    size = float(np.clip(150 / study.runs, 6, 15))
    rows = [dots(k, places[k], [k] * study.runs, "", size=size) for k in (0, 1)]
    up = axis("", tickvals=[0, 1], ticktext=list(study.algorithms), range=[1.8, -0.8])
    across = axis("Rank: 1 is the best run", tickformat="d")
    queue = figure(rows, "All runs in one queue", across, up, 300)

    effect, chance = statistics.rank_sum(*samples).effect, shuffled_effects(*samples)
    extreme = np.abs(chance) >= abs(effect) - 1e-12
    step = 2 / study.runs**2  # between two possible effects
    width = step * np.ceil(0.04 / step)
    bins = {"start": -1 - step / 2, "end": 1 + width, "size": width}
    bars = [
        {"type": "histogram", "x": chance[which], "name": name, "xbins": bins, "marker": marker}
        for which, name, marker in [
            (~extreme, "closer to 0", {"color": "#b8c2cc"}),
            (
                extreme,
                "as far out or further",
                {"color": RED, "pattern": {"shape": "/", "solidity": 0.6}},
            ),
        ]
    ]
    seen = {"type": "line", "x0": effect, "x1": effect, "y0": 0, "y1": 1, "yref": "paper",
            "line": {"color": INK}, "name": "the real effect", "showlegend": True}  # fmt: skip
    title = f"{extreme.sum()} of {SHUFFLES} shuffles ({extreme.mean():.1%}) are as extreme"
    across = axis("Effect", range=[-1.1, 1.1])
    luck = figure(bars, title, across, "Shuffles", 300, barmode="stack", shapes=[seen])
    return Scene([[queue], [luck], NEW_ROW, [effect_table(study)]])


def effect_table(study: Study) -> Table:
    """The one test of two algorithms, which needs no adjustment."""
    test, columns = study.rank_sum(), ["Effect", "p", "Verdict"]
    rows = zip(*map(test.shown.column, columns), strict=True)
    return Table(columns, rows, digits=3, sentences=test.sentences)


def false_alarms(study: Study, holm: bool) -> Figure:
    """A p-value per problem, for two algorithms that are in truth the same."""
    p = np.array(study.rank_sum().column("p"))
    p = statistics.adjust(p, "Holm") if holm else p
    tests, alarm = np.arange(1, len(p) + 1), p < ALPHA
    traces = [
        line([0, len(p) + 1], [ALPHA, ALPHA], "the 5% level", GREY, dash="dash", width=1.5),
        markers(tests[~alarm], p[~alarm], "undecided", BLUE),
        markers(tests[alarm], p[alarm], "“significant”", RED, symbol="diamond", size=15),
    ]
    across = axis("Test", range=[0.3, len(p) + 0.7], showgrid=False)
    decades = [min(np.log10(p.min()), -2) - 0.2, 0.2]
    up = axis("Adjusted p" if holm else "p", type="log", range=decades, dtick=1, tickformat="~g")
    return figure(traces, f"False alarms: {alarm.sum()} of {len(p)}", across, up, 320)


def against_the_leader(results: Mapping[str, Sequence[Result]]) -> list[str]:
    """The verdict on the best median against each other entry.

    The leader is known only after looking, so Holm's adjustment counts every pair of entries.
    """
    order = sorted(results, key=lambda name: median_weight(results[name]))
    ends = {n: np.array([r.objective if r.feasible else np.inf for r in results[n]]) for n in order}
    tests = [statistics.rank_sum(ends[a], ends[b]) for a, b in combinations(order, 2)]
    adjusted = statistics.adjust([test.p for test in tests], "Holm")
    leader, said = order[0], []
    for rival, test, p in zip(order[1:], tests, adjusted, strict=False):  # its pairs come first
        ours, theirs = ends[leader][:, None], ends[rival]
        evidence = [
            f"{name} wins {won.sum()} of {won.size} pairs"
            for name, won in ((leader, ours < theirs), (rival, theirs < ours))
        ]
        said.append(sentence(leader, rival, outcome(p, test.effect), evidence, p))
    return said


def tested_board(structure: Structure, results: Mapping[str, Sequence[Result]]) -> Scene:
    """The scoreboard, beside what rank tests make of it. The leader comes last, and stands out."""
    order = sorted(results, key=lambda name: median_weight(results[name]), reverse=True)
    scene = board(structure, {name: results[name] for name in order}, "best known")
    said = "".join(f"<p>{plain(text)}</p>" for text in against_the_leader(results))
    side = [f"<h4>Rank-sum tests of all the runs, with adjusted p</h4>{said}"]
    return replace(scene, columns=[*scene.columns, side], widths=(3, 2))


def mean_ranks(study: Study) -> Scene:
    """Each problem's ranks, and Friedman's test of their means with Holm's adjustment alone."""
    medians = np.array([[study.median(a, p) for a in study.algorithms] for p in study.problems])
    places = np.array([ranks(row) for row in np.nan_to_num(medians, nan=np.inf)])
    rows = [[name, *row] for name, row in zip(study.problems, places, strict=True)]
    grid = Table(["Problem", *study.algorithms], rows, "Rank on each problem; 1 is best", digits=3)
    test, columns = study.friedman(), ["Algorithm", "Mean rank", "p", "Holm"]
    means = zip(*map(test.column, columns), strict=True)
    table = Table(columns, means, "Friedman's mean ranks", digits=3, sentences=test.sentences)
    return Scene([[grid], [table]], widths=(2, 3))


def by_shift(study: Study) -> Figure:
    """Each algorithm's median on the study's problems, which are one function, moved by degrees."""
    medians = [
        np.array([np.median(study.objectives(name, problem)) for problem in study.problems])
        for name in study.algorithms
    ]
    up, floor = objective_axis("Median error", medians)
    places, traces = np.arange(len(study.problems)), []
    for k, (name, values) in enumerate(zip(study.algorithms, medians, strict=True)):
        y = np.maximum(values, floor)
        marked = {"mode": "lines+markers", "marker": dots(k, [], [], "")["marker"]}
        traces.append(curve_of(k, places, y, name) | marked)
    title = "Shift of the optimum, towards the bounds"
    across = axis(title, tickvals=places, ticktext=list(study.problems))
    return figure(traces, "The same function in four places", across, up, 420)
