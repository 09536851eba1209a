"""Serve the course with Voilà on localhost."""

import argparse
import errno
import socket
from pathlib import Path

from ..core.paths import bundled

FRONT_PAGE = "voila/render/index.ipynb"
LOCAL, PORTS_TRIED = "127.0.0.1", 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8866, help="if busy, the next free one is used")
    parser.add_argument("--host", default=LOCAL, help="0.0.0.0 serves a whole classroom network")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--cull-after", type=int, default=60, metavar="SECONDS",
        help="end a kernel this long after its page was closed (default: 60)",
    )  # fmt: skip
    parser.add_argument("--folder", type=Path, help="serve these notebooks, not the bundled ones")


def free_port(first: int, host: str = LOCAL) -> int:
    if not 1 <= first <= 65535:
        raise ValueError(f"The port must be from 1 to 65535, not {first}.")
    for port in range(first, min(first + PORTS_TRIED, 65536)):
        try:
            socket.create_server((host, port)).close()
        except OSError as error:
            if error.errno not in (errno.EADDRINUSE, errno.EACCES):
                raise ValueError(f"Cannot listen on {host}: {error.strerror}.") from error
        else:
            return port
    raise ValueError(f"Ports {first} to {port} are all busy. Choose another with --port.")


def main(args: argparse.Namespace) -> None:
    from tornado.web import RedirectHandler
    from voila.app import Voila

    class Course(Voila):
        def init_handlers(self) -> list:
            front = ("/", RedirectHandler, {"url": f"/{FRONT_PAGE}", "permanent": False})
            return [front, *super().init_handlers()]

    folder = args.folder or bundled("notebooks")
    if not (folder / "index.ipynb").is_file():
        raise ValueError(f"{folder} holds no index.ipynb. `mhlab lab FOLDER` copies the course.")
    if args.cull_after < 1:
        raise ValueError("--cull-after must be at least 1 second.")
    port = free_port(args.port, args.host)
    if port != args.port:
        print(f"Port {args.port} is busy, so the course takes port {port}.")
    local = args.host in (LOCAL, "localhost")
    if not local:
        print("There is no password: anyone who can reach this port can open the course.")
    name = "localhost" if local else socket.gethostname() if args.host == "0.0.0.0" else args.host
    print(f"The course is at http://{name}:{port}/ (Ctrl-C stops it).", flush=True)
    Course.launch_instance([
        str(folder.resolve()),
        f"--Voila.ip={args.host}",
        # On localhost, answer only to local names, so that no web site can rebind one to us.
        f"--Voila.tornado_settings={ {'allow_remote_access': not local} }",
        f"--port={port}",
        f"--Voila.open_browser={not args.no_browser}",
        # A closed page cannot end its own kernel, so idle ones that no page holds are culled.
        f"--MappingKernelManager.cull_idle_timeout={args.cull_after}",
        f"--MappingKernelManager.cull_interval={max(args.cull_after // 4, 1)}",
    ])  # fmt: skip
