"""The sheet that a structure is drawn on, flat or in space. It hides how the two differ."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from ...problems.structures import Analysis
from ..theme import GREY, INK, PALE, Figure, Trace, axis, figure, number
from ..units import scale
from .shading import Shading

HEIGHT = 440
WIDTH = 620  # what three fifths of a laptop's page leave for the structure itself
THINNEST = 1.3  # pixels
WIDTHS = 6  # in space a trace has one line width, so members are sorted into this many
EYE = np.array([0.85, -2.25, 1.05])
RIGHT = np.cross((0, 0, 1), EYE) / np.linalg.norm(EYE[:2])  # the screen's axes, in the opening view
UP = np.cross(EYE, RIGHT) / np.linalg.norm(EYE)
ABOVE, BENEATH, BESIDE = 10, 26, 110  # pixels kept free round a structure in space, for its labels
FLAT_SYMBOLS = {"x": "x-thin", "pin": "arrow-up"}
SPACE_SYMBOLS = {"x": "circle", "pin": "diamond"}  # a cross in space needs a font that many lack


class Canvas:
    """One scale and one viewpoint for several designs, so that nothing jumps between frames.

    `room` is the extra height, in pixels, that moving joints need. `largest` is the area drawn
    widest; by default the largest in `analyses`. `width` is the pixels to expect for the structure.
    Without `headed`, the figures have no heading.
    """

    def __init__(
        self,
        analyses: Sequence[Analysis],
        height: int,
        room: float = 0,
        largest: float = 0,
        width: int = WIDTH,
        headed: bool = True,
    ) -> None:
        last = analyses[-1]
        self.height, self.key = height, last.title or "structure"
        self.flat = last.nodes.shape[1] == 2
        nodes = np.concatenate([analysis.nodes for analysis in analyses])
        self._low, self._high = nodes.min(axis=0), nodes.max(axis=0)
        self._length = scale(self._high - self._low, last.units.length)
        self._levels = [float(self._low[-1]), float(self._high[-1])]
        self._summit = -np.inf  # in space, the highest point on the screen
        self.include(nodes)
        across, up = self._high - self._low if self.flat else self._seen(self._low, self._high)
        # The heading stands beside a tall drawing. In space that would cut it off on a phone.
        self.tall = headed and self.flat and width == WIDTH and across < 0.6 * up
        self._headed = headed
        spare = room + (175 if self.flat else 160) - 70 * (self.tall or not headed)
        self._width = width if self.flat else width - BESIDE
        self.pixel = max(across / self._width, up / max(height - spare, 60))  # roughly
        self._decimals = int(np.ceil(-np.log10(self.pixel / 4)))
        self.bay = float(np.median(last.lengths)) / self.pixel  # a typical member, in pixels
        self.widest = float(np.clip(0.13 * self.bay, 6, 19 if self.flat else 10))
        self._largest = largest or max(analysis.areas.max() for analysis in analyses)

    def include(self, points: np.ndarray) -> None:
        """Widen the view to hold these points too."""
        if not self.flat:
            self._summit = float(np.max(points @ UP, initial=self._summit))
        points = np.vstack([points, self._low, self._high])
        self._low, self._high = points.min(axis=0), points.max(axis=0)

    def lines(self, paths: np.ndarray, name: str = "", **line: Any) -> Trace:
        """(paths, points, axes) as one trace, with a gap after each path."""
        rounded = paths.round(self._decimals).astype(object)
        gaps = np.full((len(paths), 1, paths.shape[2]), None)
        points = np.concatenate([rounded, gaps], axis=1).reshape(-1, paths.shape[2])
        return self._trace(points, name) | {"mode": "lines", "line": line}

    def dots(self, points: np.ndarray, name: str = "", **marker: Any) -> Trace:
        """Markers, with `size` in pixels."""
        symbol = marker.get("symbol", "circle")
        marker["symbol"] = (FLAT_SYMBOLS if self.flat else SPACE_SYMBOLS).get(symbol, symbol)
        if not self.flat:
            marker["size"] = np.round(np.multiply(marker["size"], 0.45), 1)
            marker["size"] = marker["size"].tolist()
        trace = self._trace(points.round(self._decimals), name)
        return trace | {"mode": "markers", "marker": {"opacity": 1, **marker}}

    def members(self, paths: np.ndarray, areas: np.ndarray, shading: Shading) -> list[Trace]:
        """Members as wide as round bars of their areas would be, and the colour bar."""
        widths = np.maximum(self.widest * np.sqrt(areas / self._largest), THINNEST)
        key = self.dots(paths[:1, 0], size=0.1, color=[0], opacity=0, **shading.scale())
        key["marker"]["colorbar"] = shading.bar() | ({} if self.flat else {"x": 1, "xpad": 8})
        return [*(self._strips if self.flat else self._wires)(paths, widths, shading), key]

    def figure(self, traces: Sequence[Trace], title: str, subtitle: Sequence[str]) -> Figure:
        top = 8 if self.tall or not self._headed else max(48 + 17 * len(subtitle), 76)
        words = {"text": "<br>".join(subtitle), "font": {"size": 13, "color": GREY}}
        heading = {"text": title, "subtitle": words, "xref": "container", "x": 0.01}
        drawn = figure(traces, height=self.height, uirevision=self.key, showlegend=True)
        if self._headed:
            drawn["layout"]["title"] = heading | {"font": {"size": 17}, "pad": {"t": 16}}
        drawn["layout"] |= {
            "legend": {"itemsizing": "constant", "itemclick": False, "itemdoubleclick": False},
            "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
        }
        margin = (18 if self.flat else 6) * self.pixel
        ranges = np.transpose([self._low - margin, self._high + margin])
        drawn["layout"] |= self._sheet(ranges, top) if self.flat else self._space(ranges, top)
        return drawn

    def _trace(self, points: np.ndarray, name: str) -> Trace:
        return {
            "type": "scatter" if self.flat else "scatter3d",
            **dict(zip("xyz", points.T.tolist(), strict=False)),
            "name": name, "showlegend": bool(name), "hoverinfo": "skip",
        }  # fmt: skip

    def _strips(self, paths: np.ndarray, widths: np.ndarray, shading: Shading) -> list[Trace]:
        """A trace of filled outlines for each colour."""
        outlines = widened(paths, widths * self.pixel)
        return [
            self.lines(outlines[shading.bands == k], color=colour, width=0.5, simplify=False)
            | {"fill": "toself", "fillcolor": colour}
            | {"ids": np.flatnonzero(shading.bands == k).tolist()}  # so that a bar can thicken
            for k, colour in enumerate(shading.colours)
        ]

    def _wires(self, paths: np.ndarray, widths: np.ndarray, shading: Shading) -> list[Trace]:
        """A trace for each width. Plotly draws lines in space at half their stated width."""
        steps = np.linspace(THINNEST, self.widest, WIDTHS)
        nearest = np.abs(widths[:, None] - steps).argmin(axis=1)
        return [
            self.lines(
                paths[nearest == k],
                width=round(1.6 * width, 1),
                color=np.repeat(shading.bands[nearest == k] + 0.5, paths.shape[1] + 1).tolist(),
                **shading.scale(),
            )
            for k, width in enumerate(steps.tolist())
        ]

    def _ticks(self, places: Any) -> dict[str, Any]:
        """Coordinates stay in the file's unit, and their labels are in SI."""
        return {"tickvals": list(places), "ticktext": [number(v, 3) for v in self._length(places)]}

    def _round_places(self, ends: Sequence[float], most: int) -> list[float]:
        """At most so many places between `ends`, at round numbers of the unit that is shown."""
        low, high = self._length(ends)
        steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10((high - low) / most))
        step = steps[steps >= (high - low) / most][0]
        return (np.arange(np.ceil(low / step), high / step) * step / self._length.factor).tolist()

    def _sheet(self, ranges: np.ndarray, top: int) -> dict[str, Any]:
        counts = np.clip(np.ptp(ranges, axis=1) / self.pixel // 40, 3, 7)
        x, y = (
            axis(self._length.title(name), range=ends, showgrid=False, constrain="domain")
            | self._ticks(self._round_places(ends, most))
            for name, ends, most in zip("xy", ranges.tolist(), counts, strict=True)
        )
        if self.tall:  # on a phone, the axis's title would run into the heading
            y |= axis("", ticktext=[f"{text} {self._length.unit}" for text in y["ticktext"]])
        margin = {"l": 56, "r": 12, "t": top, "b": 44}
        x["domain"], y["scaleanchor"] = [0.4 * self.tall, 1], "x"
        return {"xaxis": x, "yaxis": y, "margin": margin}

    def _seen(self, low: np.ndarray, high: np.ndarray) -> tuple[float, float]:
        """The width and height on the screen of the structure and the floor of this box."""
        floor = np.array(list(product((low[0], high[0]), (low[1], high[1]), low[2:])))
        heights = floor @ UP
        upright = heights[(floor @ RIGHT).argmin()] + (high - low)[2] * UP[2]  # the z axis
        summit = max(self._summit, upright, heights.max())
        return float(np.ptp(floor @ RIGHT)), float(summit - heights.min())

    def _space(self, ranges: np.ndarray, top: int) -> dict[str, Any]:
        """The camera sees from -1 to 1 over the plot's height, whatever its width."""
        across, up = self._seen(*ranges.T)
        room = self.height - top - 30
        pixel = max(across / self._width, up / max(room - ABOVE - BENEATH, 40))
        zoom = 2 / (room * pixel)
        half_box = np.ptp(ranges, axis=1) @ np.abs(UP) / 2
        middle = (up + (ABOVE - BENEATH) * pixel) / 2 - half_box
        centre = {"x": 0, "y": 0, "z": float(middle * zoom / UP[2])}
        eye = dict(zip("xyz", (3 * EYE).tolist(), strict=True))
        scene: dict[str, Any] = {
            "aspectmode": "manual",
            "aspectratio": dict(zip("xyz", (np.ptp(ranges, axis=1) * zoom).tolist(), strict=True)),
            "camera": {"eye": eye, "center": centre, "projection": {"type": "orthographic"}},
        }
        for name, ends in zip("xyz", ranges.tolist(), strict=True):
            scene[f"{name}axis"] = {
                "title": {"text": self._length.title(name), "font": {"size": 12, "color": GREY}},
                "range": ends, "tickfont": {"size": 11, "color": GREY}, "tickangle": 0,
                **self._ticks(self._round_places(ends, 4)),
                "showgrid": False, "zeroline": False, "showspikes": False,
                "showbackground": name == "z", "backgroundcolor": "#f3f5f8", "linecolor": PALE,
            }  # fmt: skip
        scene["zaxis"] |= self._ticks(self._levels)  # clear of its title
        return {"scene": scene, "margin": {"l": 0, "r": 0, "t": top, "b": 30}}


def normals(paths: np.ndarray) -> np.ndarray:
    """The unit vector to the left of each flat path."""
    along = paths[:, -1] - paths[:, 0]
    lengths = np.linalg.norm(along, axis=1, keepdims=True)
    return along[:, ::-1] * (-1, 1) / np.where(lengths > 0, lengths, 1)


def widened(paths: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """The outline of each flat path, were it so wide."""
    side = (normals(paths) * widths[:, None] / 2)[:, None]
    return np.concatenate([paths + side, (paths - side)[:, ::-1]], axis=1)


def animate(figures: Sequence[Figure]) -> Figure:
    """The last figure, with a frame for each. They must have the same traces in the same order.

    A frame holds only what changes, and the same figure twice gives the same frame.
    """
    last, distinct = figures[-1], {id(one): one for one in figures}

    def changing(parts: list[dict], final: dict) -> list[str]:
        return [key for key in final if any(part[key] != final[key] for part in parts)]

    keys = [
        changing([one["data"][k] for one in distinct.values()], trace)
        for k, trace in enumerate(last["data"])
    ]
    traces = [k for k, changed in enumerate(keys) if changed]
    layout = changing([one["layout"] for one in distinct.values()], last["layout"])
    frames = {
        identity: {
            "traces": traces,
            "data": [{key: one["data"][k][key] for key in ("type", *keys[k])} for k in traces],
            "layout": {key: one["layout"][key] for key in layout},
        }
        for identity, one in distinct.items()
    }
    return last | {"frames": [frames[id(one)] for one in figures]}
