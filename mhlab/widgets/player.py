"""The one widget that shows plots. `go.FigureWidget` sends 5 MB per plot; this, 1.5 MB per page."""

import gzip
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Literal

import anywidget
import traitlets

from ..plots.scene import Scene, as_scene, read_web

WEB = Path(__file__).parent / "web"


def read_asset(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


@cache
def packed_plotly() -> bytes:
    from plotly.offline import get_plotlyjs

    return gzip.compress(get_plotlyjs().encode(), compresslevel=2)


class Player(anywidget.AnyWidget):
    """Shows a `Scene`, a figure, HTML, or a tuple of these side by side."""

    _esm = read_web("player.js") + read_asset("view.js")
    _css = read_web("player.css") + read_asset("widgets.css")
    shown = traitlets.Dict().tag(sync=True)

    def __init__(self, content: Any = None) -> None:
        super().__init__()
        self.scene = Scene([])
        self.frame = 0  # where the browser last came to rest
        self._listeners: dict[str, Callable[..., Any]] = {}
        self.on_msg(self._receive)
        if content is not None:
            self.show(content)

    def show(self, content: Any, frame: int | Literal["same"] | None = None) -> None:
        """Replace the content. Start at `frame`, stay on the "same" one, or use the scene's own."""
        self.scene = as_scene(content)
        last = max(len(self.scene.captions) - 1, 0)
        start = self.frame if frame == "same" else self.scene.start if frame is None else frame
        self.frame = last + 1 + start if start < 0 else min(start, last)
        self.shown = {"scene": self.scene.to_json(), "frame": frame}

    def on_pick(self, listener: Callable[[Any], Any]) -> None:
        """Hear the `customdata` of a clicked marker, or the `data-pick` of a clicked element."""
        self.add_class("mh-picks")
        self._listeners["pick"] = lambda event: listener(event["value"])

    def on_click(self, listener: Callable[[int, float, float], Any]) -> None:
        """Hear (panel, x, y) for a click anywhere on a 2-D plot."""
        self._listeners["click"] = lambda event: listener(event["panel"], event["x"], event["y"])

    def on_ready(self, listener: Callable[[], Any]) -> None:
        """Hear when a browser has opened the view."""
        self._listeners["ready"] = lambda event: listener()

    def _receive(self, _: Any, event: dict[str, Any], buffers: Any) -> None:
        self.frame = event.get("frame", self.frame)
        if event["type"] == "plotly":
            self.send({"type": "plotly"}, [packed_plotly()])
        elif event["type"] in self._listeners:
            self._listeners[event["type"]](event)
