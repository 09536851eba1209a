"""Drawing chores that the lessons on single algorithms share."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...plots.landscape import Window
from ...plots.moves import TERM_COLOURS, labelled
from ...plots.scene import Scene
from ...plots.theme import BLUE, INK, Figure, Trace, arrows, axis, bare, figure, line, markers

CLOUD = 300  # random draws that show where a move can land
NOWHERE = np.full((1, 2), np.nan)


def film(still: Figure, frames: Sequence[Sequence[Trace]], layouts: Sequence[dict] = ()) -> Figure:
    """`still` with each frame's traces on top. Frames need not hold the same traces."""
    first, slots = len(still["data"]), max(map(len, frames))
    shots = [
        {
            "data": [trace | {"visible": True} for trace in traces],
            "traces": list(range(first, first + len(traces))),
            "layout": layouts[k] if layouts else {},
        }
        for k, traces in enumerate(frames)
    ]
    blanks = slots * [{"type": "scatter", "visible": False, "hoverinfo": "skip"}]
    return still | {"data": still["data"] + blanks, "frames": shots}


def to_scale(drawn: Figure) -> Figure:
    """The figure with one scale on both axes, so that a right angle looks like one."""
    layout, fitted = drawn["layout"], {"constrain": "domain"}
    axes = {"xaxis": layout["xaxis"] | fitted, "yaxis": layout["yaxis"] | fitted}
    axes["yaxis"]["scaleanchor"] = "x"
    return drawn | {"layout": layout | axes}


def board(traces: Sequence[Trace], window: Window, height: int = 420, title: str = "") -> Figure:
    """A blank plane of two variables, for geometry."""
    x, y = (axis(f"x{j + 1}", range=window[j]) for j in (0, 1))
    return to_scale(figure(traces, title, x, y, height, showlegend=True))


def keyed(drawn: Figure, about: str) -> Figure:
    """As `bare`, but the legend stays."""
    drawn = bare(drawn, about)
    return drawn | {"layout": drawn["layout"] | {"showlegend": True}}


def blank(
    traces: Sequence[Trace], window: Window, about: str, height: int = 380, title: str = ""
) -> Figure:
    """A pale sheet without axes or legend, on which points are dragged."""
    drawn = bare(board(traces, window, height, title), about)
    (left, right), (bottom, top) = window
    sheet = {"type": "rect", "x0": left, "x1": right, "y0": bottom, "y1": top, "layer": "below"}
    drawn["layout"]["shapes"] = [sheet | {"fillcolor": "#f5f7f9", "line": {"width": 0}}]
    return drawn


def dots(points: Any, name: str = "", colour: Any = BLUE, **style: Any) -> Trace:
    """Markers at one point or at (k, 2) points."""
    x, y = np.reshape(points, (-1, 2)).round(4).T
    return markers(x, y, name, colour, **{"opacity": 1, **style})


def key(name: str, colour: Any, **style: Any) -> Trace:
    """An entry in the legend alone."""
    return dots(NOWHERE, name, colour, **style)


def named(point: Any, text: str, colour: str, where: str = "top center", **style: Any) -> Trace:
    """One marker with its name beside it."""
    return labelled(dots(point, "", colour, **{"size": 16, **style}), [f"<b>{text}</b>"], where)


def held(point: Any, text: str, colour: str, where: str = "top center", **style: Any) -> Trace:
    """As `named`, for a point with a handle. An unseen, wider twin keeps the name off the ring."""
    style |= {"size": [style.get("size", 16), 30], "opacity": [1, 0]}
    drawn = labelled(dots([point, point], "", colour, **style), ["", f"<b>{text}</b>"], where)
    return drawn | {"hoverinfo": "skip"}


def cloud(points: np.ndarray, name: str, colour: str, symbol: str = "circle") -> Trace:
    style = {"size": 6, "opacity": 0.5, "line": {"width": 0}, "symbol": symbol}
    return dots(points if len(points) else NOWHERE, name, colour, **style)


def draws(count: int = 1) -> np.ndarray:
    """`count` arrays of uniform numbers r, always the same, with a row for each dot of a cloud."""
    return np.random.default_rng(2).random((count, CLOUD, 2))


def stroke(paths: Iterable[Any], colour: str = INK, name: str = "", **style: Any) -> Trace:
    """Several (k, 2) paths as one trace."""
    x, y = np.vstack([part for path in paths for part in (path, NOWHERE)] or [NOWHERE]).round(4).T
    return line(x, y, name, colour, **style)


def patch(
    outlines: Iterable[np.ndarray], colour: str, opacity: float, name: str = "", **edge: Any
) -> Trace:
    """Closed shapes, filled with a thin wash of a colour such as "#0072b2"."""
    red, green, blue = bytes.fromhex(colour[1:])
    shapes = stroke([np.vstack([o, o[:1]]) for o in outlines], colour, name, **edge)
    wash = f"rgba({red},{green},{blue},{opacity})"
    return shapes | {"fill": "toself", "fillcolor": wash, "hoverinfo": "skip"}


def rectangle(a: Any, b: Any) -> np.ndarray:
    return np.array([a, (b[0], a[1]), b, (a[0], b[1])])


def term_arrows(path: np.ndarray) -> list[Trace]:
    """An arrow for each term of a move, head to tail, in the colours that the explorer uses."""
    steps = zip(path, path[1:], TERM_COLOURS, strict=False)
    return [arrows([tail], [head], "", colour) for tail, head, colour in steps]


def table(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f"<table><tr>{''.join(f'<th>{cell}</th>' for cell in head)}</tr>{body}</table>"


def aside(title: str, *parts: str) -> str:
    """A heading and paragraphs or tables, to stand beside a figure."""
    body = "".join(f'<div style="margin:8px 0">{part}</div>' for part in parts)
    return f'<div style="font-size:16px"><h4 style="font-size:17px">{title}</h4>{body}</div>'


def explained(drawn: Figure, title: str, *parts: str) -> Scene:
    return Scene([[drawn], [aside(title, *parts)]], widths=(2, 1))


def cursor(drawn: Figure, places: Sequence[float]) -> Figure:
    """The figure with an upright line that follows the frames."""
    style = {"type": "line", "yref": "paper", "y0": 0, "y1": 1, "line": {"color": INK, "width": 2}}
    return drawn | {
        "frames": [{"layout": {"shapes": [style | {"x0": x, "x1": x}]}} for x in places]
    }
