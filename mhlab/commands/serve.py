"""Serve the course with Voilà on localhost."""

import argparse
import errno
import os
import socket
from pathlib import Path

from ..core.paths import bundled
from .link import find_notebook

LOCAL, PORTS_TRIED = "127.0.0.1", 50
MAX_PAGES, STUDENTS = 60, 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8866, help="if busy, the next free one is used")
    parser.add_argument("--host", default=LOCAL, help="0.0.0.0 serves a whole classroom network")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--cull-after", type=int, default=1800, metavar="SECONDS",
        help="end the kernel of a page that has been out of reach this long (default: 1800)",
    )  # fmt: skip
    parser.add_argument(
        "--max-pages", type=int, metavar="N",
        help=f"pages open at once (default: {MAX_PAGES}, or two per student if that is more)",
    )  # fmt: skip
    parser.add_argument("--prepare", metavar="LESSON", help="start this lesson's kernels ahead")
    parser.add_argument(
        "--students", type=int, metavar="N", help=f"how many to prepare (default: {STUDENTS})"
    )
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


def class_size(args: argparse.Namespace) -> tuple[int, int]:
    """How many pages to prepare, and how many may be open."""
    for flag, number in (("--students", args.students), ("--max-pages", args.max_pages)):
        if number is not None and number < 1:
            raise ValueError(f"{flag} must be at least 1.")
    if args.students and args.prepare is None:
        raise ValueError("--students needs a lesson to prepare, such as --prepare 2.")
    students = 0 if args.prepare is None else args.students or STUDENTS
    max_pages = args.max_pages or max(MAX_PAGES, 2 * students)
    if max_pages < students:
        raise ValueError(f"--max-pages {max_pages} leaves no room for {students} students.")
    return students, max_pages


def main(args: argparse.Namespace) -> None:
    folder = args.folder or bundled("notebooks")
    if not (folder / "index.ipynb").is_file():
        raise ValueError(f"{folder} holds no index.ipynb. `mhlab lab FOLDER` copies the course.")
    if args.cull_after < 1:
        raise ValueError("--cull-after must be at least 1 second.")
    students, max_pages = class_size(args)
    lesson = find_notebook(args.prepare, folder) if students else None
    port = free_port(args.port, args.host)
    if port != args.port:
        print(f"Port {args.port} is busy, so the course takes port {port}.")
    local = args.host in (LOCAL, "localhost")
    if not local:
        print("There is no password: anyone who can reach this port can open the course.")
    name = "localhost" if local else socket.gethostname() if args.host == "0.0.0.0" else args.host
    print(f"The course is at http://{name}:{port}/ (Ctrl-C stops it).", flush=True)
    print(f"Up to {max_pages} of its pages can be open at once (--max-pages).", flush=True)
    if lesson:
        print(f"Preparing {lesson} for {students}. Wait for the word Ready.", flush=True)
    # The course's matrices are small, and a class has more kernels than the machine has cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    from ..serving.classroom import Course, Plan

    Course.plan = Plan(max_pages, args.cull_after, lesson, students, remote=not local)
    Course.launch_instance([
        str(folder.resolve()),
        f"--Voila.ip={args.host}",
        f"--port={port}",
        f"--Voila.open_browser={not args.no_browser}",
    ])  # fmt: skip
