"""The server of `mhlab serve`: Voilà with a cap on pages, a queue, and pages prepared ahead."""

import asyncio
import os
import re
import sys
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tornado import web
from tornado.httpclient import AsyncHTTPClient, HTTPClientError
from tornado.ioloop import IOLoop
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from ..plots.scripts import packed_plotly
from ..widgets.quiet import NOBODY_LISTENS
from .kernels import PageKernels
from .routes import PLOTLY_LEVEL, add_routes

FRONT_PAGE = "voila/render/index.ipynb"
END_OF_PROSE = "<!-- end of prose -->"  # in the template; all before it needs no kernel
CELL_FAILED = "There was an error when executing cell"  # Voilà's words
KERNEL_ID = re.compile(r'"kernelId": "([\w-]+)"')
GRACE = 10 * 60  # seconds for which a silent page keeps its place in a full room
LONGEST_TURN = 5  # seconds, so that a slow notebook holds nobody up
CORES = os.cpu_count() or 1
FULL = """<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>The course is full</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<body style="font: 18px/1.5 sans-serif; max-width: 34em; margin: 15vh auto; padding: 0 20px">
<main><h1>The course is full just now</h1>
<p>This server keeps up to {} open at once. If you have the course open in other tabs, close one.
Your page will open here by itself when there is room.</p>
<p>Whoever runs the server can raise the limit with <code>mhlab serve --max-pages</code>.</p></main>
<script>setTimeout(() => location.reload(), 5000)</script></body></html>"""


@dataclass(frozen=True)
class Plan:
    max_pages: int
    patience: int  # seconds for which a silent page keeps its kernel
    lesson: str | None = None  # the notebook to prepare
    students: int = 0
    remote: bool = False  # whether other machines may visit


class Classroom:
    """What the requests for pages share."""

    def __init__(self, plan: Plan, folder: Path, manager: Any) -> None:
        self.plan, self.folder = plan, folder
        self.kernels = PageKernels(manager, plan.patience)
        self.arriving = 0  # pages that are being sent
        self.prose: dict[tuple[Path, int], asyncio.Future[str]] = {}
        self.prepared: list[tuple[tuple[Path, int] | None, str, str]] = []  # edition, kernel, page
        self._turns = asyncio.Semaphore(CORES + 1)

    def edition(self, notebook: str) -> tuple[Path, int] | None:
        """What tells a notebook from others, and from itself before an edit."""
        with suppress(OSError, ValueError):
            path = self.folder / notebook
            return path, path.stat().st_mtime_ns
        return None

    def admit(self) -> bool:
        if len(self.kernels) + self.arriving >= self.plan.max_pages:
            silent = self.kernels.silent(GRACE)
            if not silent:
                return False
            self.kernels.forget(silent[0])
            IOLoop.current().add_callback(self.kernels.end, silent[0])
        self.arriving += 1
        return True

    @asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        """Kernels start a few at a time. Started together, all would finish with the last."""
        await self._turns.acquire()
        over = asyncio.ensure_future(asyncio.sleep(LONGEST_TURN))
        over.add_done_callback(lambda _: self._turns.release())
        try:
            yield
        finally:
            over.cancel()

    def take_prepared(self, notebook: str) -> str | None:
        while self.prepared and notebook == self.plan.lesson:
            edition, kernel, page = self.prepared.pop()
            if edition != self.edition(notebook):
                IOLoop.current().add_callback(self.kernels.end, kernel)
            elif kernel in self.kernels.manager:
                self.kernels.add(kernel)
                return page
        return None

    async def prepare(self, address: str) -> None:
        """Visit the lesson once per student, and keep the pages.

        Voilà's own pool would refill itself just as the class starts work, and would hand a
        share link a page that was made without it.
        """
        lesson, start = str(self.plan.lesson), time.monotonic()
        client = AsyncHTTPClient(force_instance=True, max_clients=min(CORES, self.plan.max_pages))

        async def visit() -> None:
            edition, url = self.edition(lesson), f"{address}voila/render/{quote(lesson)}?prepare"
            with suppress(OSError, HTTPClientError):
                reply = await client.fetch(url, connect_timeout=0, request_timeout=0)
                page = reply.body.decode()
                if (found := KERNEL_ID.search(page)) and CELL_FAILED not in page:
                    self.kernels.forget(found[1])
                    self.prepared.append((edition, found[1], page))
                    ready.append(found[1])
                elif found:
                    await self.kernels.end(found[1])

        ready: list[str] = []
        packed_plotly(PLOTLY_LEVEL)
        await asyncio.gather(*(visit() for _ in range(self.plan.students)))
        if len(ready) == self.plan.students:
            seconds = time.monotonic() - start
            print(f"Ready: {lesson} is prepared for {len(ready)}, in {seconds:.0f} s.", flush=True)
        else:
            print(
                f"Only {len(ready)} of {self.plan.students} pages of {lesson} could be prepared. "
                "Open it to see why: a cell may have failed.",
                file=sys.stderr,
            )


class Page(TornadoVoilaHandler):
    room: Classroom
    left = False

    def initialize(self, room: Classroom, **others: Any) -> None:
        super().initialize(**others)
        self.room = room

    def on_connection_close(self) -> None:
        self.left = True

    @web.authenticated
    async def get(self, path: str) -> None:
        if not path.endswith(".ipynb"):  # a picture
            await super().get(path)
            return
        self.set_header("Cache-Control", "no-store")
        if not self.room.admit():
            most = self.room.plan.max_pages
            self.set_status(503)
            self.write(FULL.format(f"{most} pages" if most > 1 else "one page"))
            return
        try:
            # A query may be a share link, which the kernel must know before it runs a cell.
            if not self.request.query and (page := self.room.take_prepared(path)):
                self.write(page)
            else:
                await self.send_afresh(path)
        finally:
            self.room.arriving -= 1

    async def send_afresh(self, path: str) -> None:
        """Send the prose at once, as an earlier visitor got it, and the rest in our turn."""
        prose: asyncio.Future[str] = asyncio.Future()
        edition, sent = self.room.edition(path), ""
        if edition and not {"template", "theme"} & set(self.request.arguments):
            known = self.room.prose.setdefault(edition, prose)
            if known is not prose and (sent := await known):
                self.write(sent)
                self.flush()
        try:
            async with self.room.turn():
                if not self.left:
                    await self.run_notebook(path, prose, skip_prose=bool(sent))
        finally:
            if not prose.done():
                prose.set_result("")
                if edition and self.room.prose.get(edition) is prose:
                    del self.room.prose[edition]

    async def run_notebook(self, path: str, prose: asyncio.Future[str], skip_prose: bool) -> None:
        opening, kernel = [], None
        try:
            async for html in self.get_generator(path):
                if not (skip_prose and not prose.done()):
                    self.write(html)
                    self.flush()
                if not prose.done():
                    opening.append(html)
                    if END_OF_PROSE in html:
                        prose.set_result("".join(opening))
                if not kernel and (found := KERNEL_ID.search(html)):
                    kernel = found[1]
                    if not prose.done():  # another template
                        prose.set_result("")
                if self.left and kernel:
                    await self.room.kernels.end(kernel)
                    return
        finally:
            if kernel:
                self.room.kernels.add(kernel)


def allow_more_files() -> None:
    """Each page takes a dozen sockets or more, and macOS starts a process with room for 256."""
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < soft < 10_000:
            resource.setrlimit(
                resource.RLIMIT_NOFILE, (hard if 0 < hard < 10_000 else 10_000, hard)
            )


class Course(Voila):
    plan: Plan

    def init_handlers(self) -> list:
        self.room = Classroom(self.plan, Path(self.root_dir), self.kernel_manager)
        self.app.settings["websocket_compression_options"] = {"compression_level": 1}
        # On localhost, answer only to local names, so that no web site can rebind one to us.
        self.app.settings["allow_remote_access"] = self.plan.remote
        add_routes(self.app)
        routes = [("/", web.RedirectHandler, {"url": f"/{FRONT_PAGE}", "permanent": False})]
        for route in super().init_handlers():
            if route[1] is TornadoVoilaHandler:
                route = (route[0], Page, route[2] | {"room": self.room})
            routes.append(route)
        return routes

    def listen(self) -> None:
        allow_more_files()
        if not self.voila_configuration.progressive_rendering:
            os.environ[NOBODY_LISTENS] = "yes"
        if self.plan.lesson:
            host = "127.0.0.1" if self.ip == "0.0.0.0" else self.ip
            IOLoop.current().add_callback(lambda: self.room.prepare(f"http://{host}:{self.port}/"))
        super().listen()
