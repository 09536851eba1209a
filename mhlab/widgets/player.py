"""The one widget that shows scenes."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal

import traitlets

from ..plots.scene import Scene, as_scene
from ..plots.scripts import packed_plotly
from .view import View, read_asset

__all__ = ["Player", "packed_plotly", "read_asset"]


class Player(View):
    """Shows a `Scene`, a figure, HTML, or a tuple of these side by side."""

    next_veil: ClassVar[str] = ""  # a prediction puts its key here, for the next player to take

    _draw = traitlets.Unicode("player").tag(sync=True)
    shown = traitlets.Dict().tag(sync=True)
    veil = traitlets.Unicode().tag(sync=True)  # the key of the prediction that uncovers it
    entered = traitlets.Dict().tag(sync=True)  # the controls' values that a handle last asked for

    def __init__(self, content: Any = None) -> None:
        veil, Player.next_veil = Player.next_veil, ""
        super().__init__(veil=veil)
        self.scene = Scene([])
        self.frame = 0  # where the browser last came to rest
        self._listeners: dict[str, Callable[..., Any]] = {}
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
        """Hear when the view comes near a browser's screen."""
        self._listeners["ready"] = lambda event: listener()

    def on_set(self, listener: Callable[[dict[str, Any]], Any]) -> None:
        """Hear the values that a handle or a toy asks for; the newest, if they come fast."""
        self.observe(lambda change: listener(change["new"]["value"]), "entered")

    def hear(self, event: dict[str, Any]) -> None:
        self.frame = event.get("frame", self.frame)
        if event["type"] in self._listeners:
            self._listeners[event["type"]](event)
