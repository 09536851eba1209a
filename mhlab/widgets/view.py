"""The base of the widgets that views.js draws.

Each carries only a small loader. The views' code and plotly.js are sent once per page, where
`go.FigureWidget` would send 5 MB per plot.
"""

import gzip
import json
import zlib
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..plots.scene import read_web
from ..plots.scripts import bundle, packed_plotly

WEB = Path(__file__).parent / "web"
WITH_TRAITS: dict[type, Any] = {}


def read_asset(name: str) -> str:
    return (WEB / name).read_text(encoding="utf-8")


@cache
def views_code() -> str:
    css = json.dumps(read_web("player.css") + read_asset("widgets.css"))
    style = f'document.head.appendChild(document.createElement("style")).textContent = {css};\n'
    return style + bundle(WEB / "views.js")


class View(anywidget.AnyWidget):
    """A subclass names its function of views.js in `_draw`, and may override `hear`."""

    # Two kernels of one JupyterLab may run different versions, which must not share their code.
    _esm = read_asset("load.js").replace("VERSION", str(zlib.crc32(views_code().encode())))
    _draw = traitlets.Unicode().tag(sync=True)

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(self._receive)

    def add_traits(self, **traits: Any) -> None:
        """anywidget gives each widget the same traits, in a new class. One class serves all."""
        kind = type(self)
        if "_anywidget_id" in traits and kind in WITH_TRAITS:
            self.__class__ = WITH_TRAITS[kind]
            return
        super().add_traits(**traits)
        if "_anywidget_id" in traits:
            WITH_TRAITS[kind] = type(self)

    def hear(self, event: dict[str, Any]) -> None:
        """Called with each message from the browser."""

    def _receive(self, _: Any, event: dict[str, Any], buffers: Any) -> None:
        if event["type"] == "views":
            self.send(event, [gzip.compress(views_code().encode(), compresslevel=2)])
        elif event["type"] == "plotly":
            self.send(event, [packed_plotly()])
        else:
            self.hear(event)
