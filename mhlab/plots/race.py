"""Several runs on one problem, side by side and in step by evaluations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.loop import Run
from ..core.problem import Problem
from ..core.snapshot import Best, Snapshot
from .agents import agent_map
from .comparison import budget_axis, colour_of, curve_of, group, objective_axis, symbol_of
from .designs import lane_designs
from .replay import FEWEST_FRAMES, MOST_NUMBERS
from .scene import NEW_ROW, Scene
from .theme import INK, Figure, figure, markers, number, objective_title, plain

MOST_MOMENTS = 81
MARKER_COST = 80  # an agent's marker weighs on the browser like this many coordinates
# In pixels. Two lanes leave room for the curves beside them; more have the curves beneath.
TALL, LOW, PAGE_WIDTH = 430, 272, 1140
LEGEND_HEIGHT, LOW_CURVES, TALL_CURVES = 32, 172, 340
SIDE_LEGEND: dict[str, Any] = {
    "orientation": "v", "x": 1, "xref": "paper", "y": 1, "yref": "paper", "yanchor": "top",
}  # fmt: skip
SIGNS = {
    "circle": "●", "square": "■", "triangle-up": "▲", "diamond": "◆", "pentagon": "⬟",
    "triangle-down": "▼", "hexagram": "✶", "star": "☆", "square-x": "☒",
    "cross-thin": "+", "x-thin": "×", "asterisk": "∗", "hash": "#", "arrow-up": "▲",
}  # fmt: skip


class Moment(NamedTuple):
    """Each lane's last snapshot that cost no more than `evaluations`."""

    evaluations: int
    lanes: dict[str, Snapshot]


def in_step(runs: Mapping[str, Run]) -> Iterator[Moment | None]:
    """Advance runs with one budget together, through evenly spaced moments.

    Between the moments it yields None after each iteration, so that a page can stop it.
    """
    searches = [run.search for run in runs.values()]
    load = sum(search.size * max(len(search.span), MARKER_COST) for search in searches)
    count = int(np.clip(MOST_NUMBERS // load, FEWEST_FRAMES, MOST_MOMENTS))
    streams = {label: run.snapshots() for label, run in runs.items()}
    shown = {label: next(stream) for label, stream in streams.items()}
    ahead: dict[str, Snapshot | None] = dict(shown)
    first = max(snapshot.evaluations for snapshot in shown.values())
    for spent in np.unique(np.linspace(0, searches[0].budget, count).round().clip(first)):
        for label, stream in streams.items():
            while (snapshot := ahead[label]) and snapshot.evaluations <= spent:
                shown[label], ahead[label] = replace(snapshot, moves=()), next(stream, None)
                if spent > first:  # whenever it is stopped, there is a moment to show
                    yield None
        yield Moment(int(spent), dict(shown))


def race_scene(problem: Problem, moments: Sequence[Moment]) -> Scene:
    """A lane per algorithm, their curves, and who is ahead."""
    labels = list(moments[0].lanes)
    beside, count = len(labels) == 2, len(labels)
    height, width = (TALL if beside else LOW) - LEGEND_HEIGHT, PAGE_WIDTH // max(count, 3)
    runs = [[moment.lanes[label] for moment in moments] for label in labels]
    lanes = []
    for k, drawing in enumerate(lane_designs(problem, runs, height, width)):
        headings = [f"<h4>{key(k, labels[k])}: {outcome(problem, s.best)}</h4>" for s in runs[k]]
        lanes.append([headings, *lane_panels(problem, runs[k], drawing, height, k == count - 1)])
    widths = [10] * (count - 1) + [10 + 0.6 * max(count, 3) * has_bar(lanes[-1][1])]
    curves, tables = (
        joint_curves(problem, moments, beside),
        [standings(problem, m) for m in moments],
    )
    rest: list[Any] = [[curves, tables]] if beside else [NEW_ROW, [curves], [tables]]
    widths += [10] if beside else [1, 2, 1]
    captions = [f"{moment.evaluations:,} evaluations each" for moment in moments]
    return Scene(lanes + rest, captions, widths, fps=max(2, len(moments) / 10))


def key(k: int, label: str) -> str:
    return f'<span style="color:{colour_of(k)}">{SIGNS[symbol_of(k)]}</span>&nbsp;{plain(label)}'


def outcome(problem: Problem, best: Best) -> str:
    value = f"{number(best.objective, 6)} {plain(problem.unit)}".strip()
    return value if best.feasible else f'<span class="mh-rejected">{value}, infeasible</span>'


def lane_panels(
    problem: Problem, snapshots: Sequence[Snapshot], drawing: Any, height: int, bar: bool
) -> list[Any]:
    """The `drawing` of the best design, or else the agents' map. One colour bar serves all."""
    if drawing is None:
        drawing = agent_map(problem, snapshots, height=height, title="")
    if not isinstance(drawing, dict):
        return [drawing]
    drawing = compact(drawing, bar)
    drawing["layout"]["showlegend"] = False
    return [drawing, legend_line(drawing)]


def legend_line(drawn: Figure) -> str:
    """The legend as one line of text. Plotly's own would leave each lane a map of another size."""
    entries = []
    for trace in filter(lambda trace: trace["showlegend"], drawn["data"]):
        style = trace.get("marker") or trace["line"]
        sign, colour = SIGNS.get(style.get("symbol"), "―"), style["color"]
        sign = "△" if (sign, colour) == ("▲", "white") else sign
        filled = isinstance(colour, str) and colour != "white" and sign not in "☆☒+×∗#"
        name = trace["name"].replace(" ", "&nbsp;")
        entries.append(f'<span style="color:{colour if filled else INK}">{sign}</span>&nbsp;{name}')
    return f'<div class="mh-quiet">{"&nbsp; ".join(entries)}</div>'


def compact(panel: Figure, bar: bool) -> Figure:
    """A figure without its title, since the lane's heading has the value."""
    for part in (panel, *panel["frames"]):
        part.get("layout", {}).pop("title", None)
    panel = panel | {"layout": panel["layout"] | {"margin": panel["layout"]["margin"] | {"t": 8}}}
    if not bar:
        for part in (panel, *panel["frames"]):
            if "traces" not in part:
                part["data"] = [without_bar(trace) for trace in part["data"]]
    return panel


def without_bar(trace: dict) -> dict:
    marker = trace.get("marker", {})
    return trace | {"marker": marker | {"showscale": False}} if "colorbar" in marker else trace


def has_bar(panel: Any) -> bool:
    return isinstance(panel, dict) and any("colorbar" in t.get("marker", {}) for t in panel["data"])


def joint_curves(problem: Problem, moments: Sequence[Moment], tall: bool) -> Figure:
    """Each lane's best feasible objective. The curves grow as the race is played."""
    spent = np.array([moment.evaluations for moment in moments])
    bests = {label: [m.lanes[label].best for m in moments] for label in moments[0].lanes}
    values = np.array([[b.objective if b.feasible else np.nan for b in c] for c in bests.values()])
    up, floor = objective_axis(objective_title(problem), values)
    up["title"]["text"] = up["title"]["text"].replace("; ", "<br>")
    values = np.maximum(values, floor)
    traces = []
    for k, (label, y) in enumerate(zip(bests, values, strict=True)):
        name = plain(label) + (" (infeasible)" if np.isnan(y[-1]) else "")
        traces += [
            curve_of(k, spent, y, name, shape="hv"),
            markers(spent[-1:], y[-1:], "", colour_of(k), symbol=symbol_of(k)) | group(k),
        ]
    frames = [
        {"data": [{"x": spent[a:n], "y": y[a:n]} for y in values for a in (0, n - 1)]}
        for n in range(1, len(moments) + 1)
    ]
    known = values[np.isfinite(values)]
    if known.size:  # an unseen trace holds the axis still
        ends = markers(spent[[0, -1]], [known.min(), known.max()], opacity=0)
        traces.append(ends | {"hoverinfo": "skip"})
    across = budget_axis(int(spent[-1]))
    title, height = ("Best so far", TALL_CURVES) if tall else ("", LOW_CURVES)
    legend = {"tracegroupgap": 0} | ({} if tall else SIDE_LEGEND)
    return figure(traces, title, across, up, height, frames, legend=legend, showlegend=True)


def standings(problem: Problem, moment: Moment) -> str:
    """Feasible lanes by their objective, then the others by their violation. Ties share a place."""
    sign = -1 if problem.maximize else 1
    ranks = [
        (0, sign * s.best.objective) if s.best.feasible else (1, s.best.violation)
        for s in moment.lanes.values()
    ]
    rows = sorted(
        (sum(other < ranks[k] for other in ranks) + 1, k, label, snapshot)
        for k, (label, snapshot) in enumerate(moment.lanes.items())
    )
    body = "".join(
        f"<tr><td>{place}.&nbsp;{key(k, label)}</td><td>{outcome(problem, snapshot.best)}</td>"
        f"<td>{snapshot.iteration:,}</td></tr>"
        for place, k, label, snapshot in rows
    )
    return (
        '<table style="width:100%;margin-top:10px">'
        f"<tr><th>In this run</th><th>Best</th><th>Iterations</th></tr>{body}</table>"
    )
