"""Several tables under one title, with their rows' remarks as numbered notes."""

import html
import os
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..core.paths import destination
from .table import Table

WIDTH = 100


class Section(NamedTuple):
    title: str
    about: str
    table: Table
    notes: list[str]


def section(title: str, about: str, records: Iterable[Mapping[str, Any]]) -> Section:
    """Each record's "Notes" is a list of sentences. Columns with no values are left out."""
    numbers: dict[str, int] = {}
    rows = []
    for record in records:
        marks = [numbers.setdefault(note, len(numbers) + 1) for note in record["Notes"] if note]
        rows.append({**record, "Notes": ", ".join(map(str, sorted(marks))) or None})
    columns = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    cells = ([row[name] for name in columns] for row in rows)
    return Section(title, about, Table(columns, cells, digits=7), list(numbers))


def rounded(value: float | None, digits: int = 3) -> float | None:
    return None if value is None else float(f"{value:.{digits}g}")


class Sheet:
    """Shows itself in a terminal and a notebook. `table` holds every row in full."""

    def __init__(self, title: str, summary: str, sections: list[Section], table: Table) -> None:
        self.title, self.summary, self.sections, self.table = title, summary, sections, table

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        return self.table.to_csv(path)

    def to_markdown(self, path: str | os.PathLike[str] | None = None) -> str:
        blocks = [f"## {escape(self.title)}", escape(self.summary)]
        for title, about, table, notes in self.sections:
            blocks += [f"### {escape(title)}", escape(about), "\n".join(markdown_rows(table))]
            blocks.append("\n".join(f"{k}. {escape(note)}" for k, note in enumerate(notes, 1)))
        text = "\n\n".join(filter(None, blocks)) + "\n"
        if path is not None:
            destination(path).write_text(text, encoding="utf-8")
        return text

    def _repr_html_(self) -> str:
        parts = [f"<h3>{html.escape(self.title)}</h3><p>{html.escape(self.summary)}</p>"]
        for title, about, table, notes in self.sections:
            items = "".join(f"<li>{html.escape(note)}</li>" for note in notes)
            parts += [f"<h4>{html.escape(title)}</h4><p>{html.escape(about)}</p>"]
            parts += [table.to_html(), f"<ol>{items}</ol>"]
        return "".join(parts)

    def __repr__(self) -> str:
        blocks = [wrap(self.title)]
        for title, about, table, notes in self.sections:
            numbered = (wrap(f"{k}. {note}", "   ") for k, note in enumerate(notes, 1))
            lines = [wrap(title), wrap(about), repr(table), *numbered]
            blocks.append("\n".join(filter(None, lines)))
        return "\n\n".join([*blocks, wrap(self.summary)])


def wrap(text: str, indent: str = "") -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(printable, WIDTH, subsequent_indent=indent)


def escape(text: str) -> str:
    """Text that Markdown shows as it stands."""
    return re.sub(r"([\\`*_|<\[$])", r"\\\1", " ".join(text.split()))


def markdown_rows(table: Table) -> Iterator[str]:
    yield "| " + " | ".join(map(escape, table.columns)) + " |"
    yield "|" + "".join("--:|" if numeric else "---|" for numeric in table._numeric_columns())
    for row in table.rows:
        yield "| " + " | ".join(escape(table._show(cell)) for cell in row) + " |"
