"""Drafts from files on disk and from uploads, with the section tables that they name."""

import os
from collections.abc import Mapping
from pathlib import Path

from ..structures.files import file_name
from ..structures.schema import entry
from ..structures.text import decode, read_bytes
from .draft import Draft


def open_file(path: str | os.PathLike) -> Draft:
    path = Path(path).expanduser()
    with entry(str(path)):
        data = read_bytes(path)
    draft = Draft.read(data, path.name)
    for name in _table_names(draft):
        if (table := path.parent / name.replace("\\", "/")).is_file():
            with entry(name):
                draft.tables[table.name] = decode(read_bytes(table))
    return draft


def open_upload(files: Mapping[str, bytes], current: Draft) -> Draft:
    """The draft in these files. Tables that come alone wait in the `current` one."""
    draft = current.copy()
    others = [name for name in files if not name.lower().endswith(".csv")]
    if len(others) > 1:
        raise ValueError("Upload one structure file at a time, with its tables as .csv files.")
    for name in files.keys() - others:
        with entry(name):
            draft.tables[file_name(name)] = decode(files[name])
    if not others:
        return draft
    opened = Draft.read(files[others[0]], others[0])
    used = {file_name(name) for name in _table_names(opened)}
    opened.tables = {name: text for name, text in draft.tables.items() if file_name(name) in used}
    return opened


def _table_names(draft: Draft) -> list[str]:
    return [size["table"] for size in draft.entries["sizes"] if "table" in size]
