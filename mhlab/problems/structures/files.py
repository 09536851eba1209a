"""The three ways to a structure: a file, uploaded bytes, and Python values."""

import os
from collections.abc import Mapping
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import Any

from ...core.paths import bundled
from .schema import FORMAT, entry
from .structure import Structure
from .text import decode, parse_toml, read_bytes


def read_structure(path: str | os.PathLike) -> Structure:
    """Read a structure file. A section table is sought beside it, then among the bundled ones."""
    path = Path(path).expanduser()
    with entry(str(path)):
        entries = parse_toml(decode(read_bytes(path)))
        return Structure(entries, path.stem, partial(_table_in_folder, path.absolute().parent))


def parse_structure(
    data: bytes | str, tables: Mapping[str, bytes] | None = None, name: str = "structure"
) -> Structure:
    """Read a structure from the content of an uploaded file called `name`.

    `tables` holds the CSV files that came with it, by file name. Only those and the bundled
    tables can be used: whatever path the structure names, no other file is opened.
    """
    given = {file_name(key): bytes(value) for key, value in (tables or {}).items()}
    with entry(name):
        entries = parse_toml(decode(data.encode() if isinstance(data, str) else bytes(data)))
        return Structure(entries, PureWindowsPath(name).stem, partial(_table_given, given))


def build_structure(name: str = "structure", **entries: Any) -> Structure:
    """A structure from Python values. The keywords are the entries of a structure file.

    `nodes` and `members` may be lists, which are numbered from 1. One bar, pulled by 10 kN:

    >>> bar = build_structure(
    ...     units={"length": "m", "section": "cm", "force": "kN", "stress": "MPa", "mass": "kg"},
    ...     material={"modulus": 210_000, "density": 7850},
    ...     nodes=[(0, 0), (2, 0)],
    ...     members=[(1, 2, "tie")],
    ...     supports={1: "xy", 2: "y"},
    ...     load_cases=[{"nodal": [{"nodes": [2], "force": (10, 0)}]}],
    ...     sizes=[{"bounds": (0.1, 5)}],
    ...     limits={"stress": {"tension": 200, "compression": 100}},
    ... )
    >>> bar.analyse([1.0]).forces.round(6)
    array([[10.]])
    """
    return Structure({"format": FORMAT} | entries, name, partial(_table_in_folder, Path.cwd()))


def file_name(path: str) -> str:
    return PureWindowsPath(path).name.lower()  # a Windows path splits at either kind of slash


def _table_in_folder(folder: Path, name: str) -> bytes:
    path = folder / name.replace("\\", "/")
    return (
        read_bytes(path) if os.path.exists(path) else _bundled_table(name, "beside the structure")
    )


def _table_given(given: Mapping[str, bytes], name: str) -> bytes:
    key = file_name(name)
    return given[key] if key in given else _bundled_table(name, "among the uploaded files")


def _bundled_table(name: str, elsewhere: str) -> bytes:
    tables = {path.name: path for path in sorted(bundled("structures").glob("*.csv"))}
    if name.lower() not in tables:
        raise ValueError(f"No such table is {elsewhere} or bundled ({', '.join(tables)}).")
    return read_bytes(tables[name.lower()])
