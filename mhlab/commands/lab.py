"""Copy the lessons to a folder, keeping any that are there, and open JupyterLab."""

import argparse
import shutil
from pathlib import Path

from ..core.paths import bundled


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", type=Path, default=Path("mhlab-course"))
    parser.add_argument("--port", type=int, default=8888, help="if busy, the next free one is used")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")


def copy_course(folder: Path) -> tuple[int, int]:
    """Copy what is missing. Returns how many files were copied and how many were kept."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file. Name a folder.")
    course, copied, kept = bundled("notebooks"), 0, 0
    for source in sorted(course.rglob("*")):
        target = folder / source.relative_to(course)
        if source.is_dir() or ".ipynb_checkpoints" in source.parts:
            continue
        if target.exists() or target.is_symlink():
            kept += 1
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
        copied += 1
    return copied, kept


def main(args: argparse.Namespace) -> None:
    copied, kept = copy_course(args.folder)
    print(f"Copied {copied} files to {args.folder}; left {kept} of yours as they were.", flush=True)
    if args.copy_only:
        return
    from jupyterlab.labapp import LabApp

    LabApp.launch_instance([
        f"--ServerApp.root_dir={args.folder.resolve()}",
        f"--ServerApp.port={args.port}",
        f"--ServerApp.open_browser={not args.no_browser}",
        f"--LabApp.open_browser={not args.no_browser}",
        "--ServerApp.allow_root=True",  # containers often have no other user
        "--LabApp.default_url=/lab/tree/index.ipynb",
        # Voilà's preview then draws maths with its own MathJax, not with one from the internet.
        # None would do the same, but makes Notebook 7 fail.
        "--ServerApp.tornado_settings=mathjax_url=null",
        "--ServerApp.tornado_settings=mathjax_config=null",
    ])  # fmt: skip
