"""The routes under `mhlab/` that the page template asks for, and compression."""

import gzip
import json
from collections.abc import Awaitable, Callable
from functools import cache
from importlib.metadata import version
from typing import Any

from jupyter_server.auth.decorator import allow_unauthenticated
from jupyter_server.base.handlers import JupyterHandler
from tornado import web

from ..binder import running_launch_address
from ..core.paths import PACKAGE
from ..plots.scripts import packed_plotly

PLOTLY_LEVEL = 6  # of compression: it is packed once, and sent to a whole class


@cache
def plotly_route() -> str:
    return f"mhlab/plotly-{version('plotly')}.js"


class PublicFile(web.RequestHandler):
    """A file of an installed package. It holds nothing of the user's, so it needs no login."""

    def initialize(self, send: Callable[[web.RequestHandler], None]) -> None:
        self.send = send

    @allow_unauthenticated
    def get(self) -> None:
        self.send(self)


def send_plotly(handler: web.RequestHandler) -> None:
    handler.set_header("Content-Type", "text/javascript; charset=utf-8")
    handler.set_header("Cache-Control", "public, max-age=31536000, immutable")
    if "gzip" in handler.request.headers.get("Accept-Encoding", ""):
        handler.set_header("Content-Encoding", "gzip")
        handler.write(packed_plotly(PLOTLY_LEVEL))
    else:
        handler.write(gzip.decompress(packed_plotly(PLOTLY_LEVEL)))


def send_style(handler: web.RequestHandler) -> None:
    """The lessons' style, so that prose need not wait for the kernel to send it."""
    handler.set_header("Content-Type", "text/css; charset=utf-8")
    handler.set_header("Cache-Control", "no-cache")
    handler.write((PACKAGE / "course" / "page.css").read_bytes())


class Greeting(JupyterHandler):
    """A page names its kernel, and learns what this server offers."""

    def initialize(self, welcome: Callable[[str], Awaitable[None]] | None) -> None:
        self.welcome = welcome

    @web.authenticated
    async def get(self) -> None:
        self.xsrf_token  # noqa: B018  (sets the cookie without which a page cannot end its kernel)
        offers = {
            "mhlabPlotlyUrl": self.base_url + plotly_route(),
            "mhlabLaunchUrl": running_launch_address(),
        }
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Cache-Control", "no-store")
        self.finish(f"Object.assign(globalThis, {json.dumps(offers)});")
        if self.welcome:
            await self.welcome(self.get_argument("kernel", ""))


def add_routes(
    app: web.Application, welcome: Callable[[str], Awaitable[None]] | None = None
) -> None:
    """Add the routes, and compress them and Voilà's. `welcome` hears of each page's kernel."""
    base = app.settings["base_url"]

    class Compression(web.GZipContentEncoding):
        GZIP_LEVEL = 3  # quick, since a whole class asks at once

        def __init__(self, request: Any) -> None:
            super().__init__(request)
            self._gzipping &= request.path.startswith((f"{base}voila/", f"{base}mhlab/"))

    app.add_transform(Compression)
    routes: list[Any] = [
        (base + plotly_route(), PublicFile, {"send": send_plotly}),
        (f"{base}mhlab/page.css", PublicFile, {"send": send_style}),
        (f"{base}mhlab/greeting.js", Greeting, {"welcome": welcome}),
    ]
    app.add_handlers(".*$", routes)
