"""Where the bundled notebooks and structure files are, and where a file may be written."""

import os
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent


def bundled(folder: str) -> Path:
    """`notebooks` or `structures`: inside an installed package, beside it in a checkout."""
    installed = PACKAGE / "data" / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def destination(file: str | os.PathLike[str]) -> Path:
    """The path of a file to write. Call it before long work, so that a slip costs nothing."""
    path = Path(file).expanduser()
    if path.is_dir() or not path.parent.is_dir():
        raise ValueError(f"Cannot write {file}: name a file in a folder that exists.")
    return path
