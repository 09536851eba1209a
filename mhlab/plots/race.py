"""Several runs on one problem, side by side and in step by evaluations."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.loop import Run
from ..core.problem import Problem
from ..core.snapshot import Best, Snapshot
from .agents import agent_map
from .comparison import budget_axis, colour_of, curve_of, objective_axis
from .designs import lane_designs
from .replay import FEWEST_FRAMES, MOST_NUMBERS
from .scene import NEW_ROW, Scene
from .theme import GREY, INK, Figure, bare, figure, markers, plain
from .units import quantity, scale

MOST_MOMENTS = 81
MARKER_COST = 80  # an agent's marker weighs on the browser like this many coordinates
# In pixels. Two lanes leave room for the curves beside them; more have the curves beneath.
TALL, LOW, PAGE_WIDTH = 430, 272, 1140
LEGEND_HEIGHT, LOW_CURVES, TALL_CURVES = 32, 172, 340
NOTHING_YET = "No lane is feasible yet"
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
        mapped = drawing is None
        look = f'style="border-bottom:4px solid {colour_of(k)}"'
        look += ' class="mh-abreast"' * (mapped and problem.dimension == 2)
        headings = [
            f"<h4 {look}>{plain(labels[k])}: {outcome(problem, s.best)}</h4>" for s in runs[k]
        ]
        if mapped:
            drawing = lane_map(problem, runs[k], colour_of(k), height)
        lanes.append([headings, *lane_panels(drawing, k == count - 1 and not mapped)])
    widths = [10] * (count - 1) + [10 + 0.6 * max(count, 3) * has_bar(lanes[-1][1])]
    curves, tables = (
        joint_curves(problem, moments, beside),
        [verdict(problem, m, m is moments[-1]) + standings(problem, m) for m in moments],
    )
    rest: list[Any] = [[curves, tables]] if beside else [NEW_ROW, [curves], [tables]]
    widths += [10] if beside else [1, 2, 1]
    captions = [f"{moment.evaluations:,} evaluations each" for moment in moments]
    return Scene(lanes + rest, captions, widths, fps=max(2, len(moments) / 10))


def key(k: int, label: str) -> str:
    """A lane is known by its colour alone, since shapes stand for roles."""
    return f'<span class="mh-key" style="background:{colour_of(k)}"></span>{plain(label)}'


def outcome(problem: Problem, best: Best) -> str:
    value = plain(quantity(best.objective, problem.unit, 6))
    return value if best.feasible else f'<span class="mh-rejected">{value}, infeasible</span>'


def lane_map(problem: Problem, snapshots: Sequence[Snapshot], colour: str, height: int) -> Figure:
    """The agents in their lane's colour. Only their shapes tell their roles."""
    as_one = [
        replace(snapshot, groups=np.zeros(len(snapshot.costs), int)) for snapshot in snapshots
    ]
    drawn = agent_map(problem, as_one, height=height, title="")
    for part in (drawn, *drawn["frames"]):
        for trace in part["data"]:
            if "ids" in trace:
                trace["marker"]["color"] = colour
    return bare(drawn, "The agents on a map") if problem.dimension == 2 else drawn


def lane_panels(drawing: Any, bar: bool) -> list[Any]:
    """A lane's drawing, and its legend if it has one. One colour bar serves all lanes."""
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
    entries += ["(paler&nbsp;is&nbsp;better)"] * ("images" in drawn["layout"])
    return f'<div class="mh-quiet" style="text-align:center">{"&nbsp; ".join(entries)}</div>'


def compact(panel: Figure, bar: bool) -> Figure:
    """A figure without its title, since the lane's heading has the value."""
    for part in (panel, *panel["frames"]):
        part.get("layout", {}).pop("title", None)
    layout = panel["layout"] | {"margin": panel["layout"]["margin"] | {"t": 8}}
    tallest = layout["height"] - layout["margin"]["t"] - layout["margin"]["b"]  # in every lane
    panel = panel | {"layout": layout | {"meta": layout.get("meta", {}) | {"tallest": tallest}}}
    if not bar:
        for part in (panel, *panel["frames"]):
            if "traces" not in part:
                part["data"] = [without_bar(trace) for trace in part["data"]]
    return panel


def without_bar(trace: dict) -> dict:
    marker = trace.get("marker", {})
    return trace | {"marker": marker | {"showscale": False}} if "colorbar" in marker else trace


def has_bar(panel: Any) -> bool:
    traces = panel["data"] if isinstance(panel, dict) else ()
    return any(
        "colorbar" in t.get("marker", {}) and t["marker"].get("showscale", True) for t in traces
    )


def joint_curves(problem: Problem, moments: Sequence[Moment], tall: bool) -> Figure:
    """Each lane's best feasible objective, or its violation if no lane ever has one.

    The curves grow as the race is played.
    """
    spent = np.array([moment.evaluations for moment in moments])
    bests = {label: [m.lanes[label].best for m in moments] for label in moments[0].lanes}
    title, up, values = curve_values(problem, list(bests.values()))
    traces = []
    for k, (label, y) in enumerate(zip(bests, values, strict=True)):
        name = plain(label) + ("" if bests[label][-1].feasible else " (infeasible)")
        traces.append(curve_of(k, spent, y, name, shape="hv"))
    known = values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if known.size else (0, 0)
    frames = [curves_until(spent[:n], values[:, :n]) for n in range(1, len(moments) + 1)]
    *_, tips, note = frames[-1]["data"]
    colours = [colour_of(k) for k in range(len(bests))]
    heads = markers(tips["x"], tips["y"], "", colours, size=7, line={"width": 0})
    words = {"mode": "text", "textposition": "bottom center", "textfont": {"color": GREY}}
    why_empty = markers([spent[-1] / 2], [high]) | words | note
    ends = markers(spent[[0, -1]], [low, high], opacity=0)  # unseen: it holds the axis still
    traces += [trace | {"hoverinfo": "skip"} for trace in (heads, why_empty, ends)]
    across = budget_axis(int(spent[-1]))
    title, height = (title, TALL_CURVES) if tall else ("", LOW_CURVES)
    legend = {"tracegroupgap": 0} | ({} if tall else SIDE_LEGEND)
    return figure(traces, title, across, up, height, frames, legend=legend, showlegend=True)


def curves_until(spent: np.ndarray, values: np.ndarray) -> dict:
    """A frame: the curves, a dot at each one's head (one point draws no line), and any note."""
    heads = {"x": spent[-1:].repeat(len(values)), "y": values[:, -1]}
    note = {"text": [NOTHING_YET * bool(np.isnan(heads["y"]).all())]}
    return {"data": [*({"x": spent, "y": y} for y in values), heads, note]}


def curve_values(problem: Problem, lanes: list[list[Best]]) -> tuple[str, dict, np.ndarray]:
    """The curves' title, their axis, and their heights by lane and moment, with NaN for a gap."""
    values = np.array([[b.objective if b.feasible else np.nan for b in lane] for lane in lanes])
    shown = scale(values, problem.unit)
    title, name, values = "Best so far", shown.title(problem.objective_name), shown(values)
    if np.isnan(values).all():
        title, name = "Nothing feasible: least violation so far", "Violation"
        values = np.array([[best.violation for best in lane] for lane in lanes])
        values = np.where(np.isfinite(values), values, np.nan)
    up, floor = objective_axis(name, values)
    up["title"]["text"] = up["title"]["text"].replace("; ", "<br>")
    return title, up, np.maximum(values, floor)


def ranking(problem: Problem, moment: Moment) -> list[tuple[int, int, str, Snapshot]]:
    """(place, lane, label, snapshot): feasible lanes by objective, then the others by violation."""
    sign = -1 if problem.maximize else 1
    ranks = [
        (0, sign * s.best.objective) if s.best.feasible else (1, s.best.violation)
        for s in moment.lanes.values()
    ]
    return sorted(
        (sum(other < ranks[k] for other in ranks) + 1, k, label, snapshot)  # ties share a place
        for k, (label, snapshot) in enumerate(moment.lanes.items())
    )


def verdict(problem: Problem, moment: Moment, ended: bool) -> str:
    """Who is ahead, and by how much. An infeasible design wins nothing."""
    rows = ranking(problem, moment)
    (*_, name, first), (*_, rival, second) = rows[:2]
    level = [plain(label) for place, _, label, _ in rows if place == 1]
    claim = f"<b>{plain(name)} {'wins this race' if ended else 'leads'}</b>"
    if not first.best.feasible:
        words = "<b>No lane has a feasible design.</b>"
    elif len(level) > 1:
        words = f"<b>{' and '.join(level)} are level.</b>"
    elif not second.best.feasible:
        words = f"{claim}: no other lane has a feasible design."
    else:
        gap = quantity(abs(first.best.objective - second.best.objective), problem.unit, 3)
        words = f"{claim}, {plain(gap)} ahead of {plain(rival)}."
    return f"<p>{words}</p>"


def standings(problem: Problem, moment: Moment) -> str:
    body = "".join(
        f"<tr><td>{place}.&nbsp;{key(k, label)}</td><td>{outcome(problem, snapshot.best)}</td>"
        f"<td>{snapshot.iteration:,}</td></tr>"
        for place, k, label, snapshot in ranking(problem, moment)
    )
    return (
        '<table style="width:100%">'
        f"<tr><th>In this run</th><th>Best</th><th>Iterations</th></tr>{body}</table>"
    )
