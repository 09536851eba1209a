"""Section tables, read from CSV files as spreadsheets save them."""

import csv
import io
import re
from dataclasses import dataclass

import numpy as np

from .schema import entry
from .text import decode
from .units import IN_SI, Units, ratio

POWERS = {"area": 2, "r": 1, "rx": 1, "ry": 1, "ix": 4, "zx": 3}  # of length, in each column's unit
COLUMNS = {"name", "weight", *POWERS}
ALIASES = {
    "section": "name",
    "shape": "name",
    "designation": "name",
    "a": "area",
    "radius of gyration": "r",
    "mass": "weight",
}
BARE_UNIT = rf"(?:{'|'.join(IN_SI['length'])})\d?|(?:{'|'.join(IN_SI['mass'])})/\w+"
HEADING = re.compile(rf"(.*?)(?: ?[(\[](.*)[)\]]|[ ,/]+({BARE_UNIT}))?")

Row = tuple[int, list[str]]  # a line number and its cells


@dataclass(frozen=True, eq=False)
class Table:
    """Sections in the file's order. Lengths are in the structure's `section` unit, and `weight`
    in its mass per length. A table of bare areas has no names."""

    names: tuple[str, ...]
    columns: dict[str, np.ndarray]


def section_name(text: str) -> str:
    """One spelling for `W14X90`, `w14x90` and `W14 × 90`."""
    name = " ".join(text.replace("×", "X").upper().split())
    return re.sub(r"(?<=\d) ?X ?(?=\d)", "X", name)


def read_table(data: bytes, units: Units) -> Table:
    delimiter, header, rows = _split(decode(data))
    headings = [_heading(cell) for cell in header]
    keys = [key for key, _ in headings]
    used = {key: keys.index(key) for key in keys if key in COLUMNS}
    for key in used:
        if keys.count(key) > 1:
            raise ValueError(f"Two columns give the {key}. Rename or remove one.")
    _check_rows(rows, header)
    name_column = used.pop("name", None)
    mark = _decimal_mark([cells[j] for _, cells in rows for j in used.values()], delimiter)
    columns = {}
    for key, j in used.items():
        with entry(f"column {header[j]!r}"):
            scale = _scale(key, headings[j][1], units)
            columns[key] = scale * np.array([_number(cells[j], mark, line) for line, cells in rows])
    if name_column is None:
        _check_distinct([f"{area:.12g}" for area in columns["area"]], rows, "area")
        return Table((), columns)
    names = [section_name(cells[name_column]) for _, cells in rows]
    _check_distinct(names, rows, "name")
    return Table(tuple(names), columns)


def _split(text: str) -> tuple[str, list[str], list[Row]]:
    """The delimiter, the header and the rows under it. The header is the row that heads an area
    column; under the right delimiter it has the most known columns."""
    found = []
    for delimiter in ";\t|,":
        rows = _rows(text, delimiter)
        for i, (_, cells) in enumerate(rows[:50]):
            keys = {_heading(cell)[0] for cell in cells}
            if "area" in keys and not any(re.fullmatch(r"[\d.,]+", cell) for cell in cells):
                found.append((len(keys & COLUMNS), delimiter, cells, rows[i + 1 :]))
    if not found:
        raise ValueError(
            "No column is headed 'area'. A header reads, say: name, area (cm2), r (cm)"
        )
    _, delimiter, header, rows = max(found, key=lambda candidate: candidate[0])
    rows = [row for row in rows if row[1] != header]  # a header repeated on each printed page
    return delimiter if len(header) > 1 else ",", header, rows


def _rows(text: str, delimiter: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [" ".join(cell.split()) for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise ValueError(f"Line {reader.line_num} is not valid CSV: {error}.") from None
    return [row for row in rows if any(row[1]) and not _is_comment(row[1])]


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith(("# ", "```"))


def _heading(cell: str) -> tuple[str, str]:
    """("area", "cm2") from `Area (cm²)`, `A [cm^2]` or `area_cm2`."""
    plain = cell[:80].lower().translate(str.maketrans("²³⁴_", "234 ", "^"))
    found = HEADING.fullmatch(plain)
    assert found is not None  # every part of the pattern is optional
    return ALIASES.get(found[1], found[1]), (found[2] or found[3] or "").replace(" ", "")


def _check_rows(rows: list[Row], header: list[str]) -> None:
    if not rows:
        raise ValueError("There are no sections under the header.")
    width = max(j for j, cell in enumerate(header, 1) if cell)
    for line, cells in rows:
        if len(cells) < width or any(cells[len(header) :]):
            hint = " With decimal commas, separate cells by semicolons." * (len(cells) > width)
            raise ValueError(f"Line {line} has {len(cells)} cells and the header {width}.{hint}")
        if {"total", "sum"} & {cell.lower().rstrip(":") for cell in cells}:
            raise ValueError(f"Line {line} is a total, not a section. Remove it.")


def _check_distinct(values: list[str], rows: list[Row], what: str) -> None:
    seen: dict[str, int] = {}
    for value, (line, _) in zip(values, rows, strict=True):
        if not value:
            raise ValueError(f"Line {line} has no {what}.")
        if not value.isprintable():
            raise ValueError(f"The {what} {value!r} on line {line} holds an unprintable character.")
        if seen.setdefault(value, line) != line:
            raise ValueError(f"Lines {seen[value]} and {line} have the same {what}, {value!r}.")


def _decimal_mark(cells: list[str], delimiter: str) -> str:
    """A point or a comma, from the first number that shows which. `1,234` does not show it."""
    for cell in cells:
        found = re.search(r"([.,])\d+(?:[eE][-+]?\d+)?$", cell)
        if found and not re.fullmatch(r"\+?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+)", cell):
            return found[1]
    return "." if delimiter == "," and not any("," in cell for cell in cells) else ""


def _number(cell: str, mark: str, line: int) -> float:
    if not mark and re.fullmatch(r"\+?\d+[.,]\d{3}", cell):
        raise ValueError(
            f"{cell!r} on line {line} could be a decimal or thousands. "
            "Give one number a fourth decimal, or remove the thousands separators."
        )
    point = re.escape(mark or ".")
    thousands = rf"[1-9]\d{{0,2}}(?:(?!{point})[., '’]\d{{3}})+"
    found = re.fullmatch(rf"\+?({thousands}|\d*)(?:{point}(\d*))?([eE][-+]?\d+)?", cell)
    whole, decimals, exponent = found.groups("") if found else ("", "", "")
    value = float(f"0{''.join(filter(str.isdigit, whole))}.{decimals}{exponent}")
    if not 1e-20 <= value <= 1e20:
        style = f" with {mark!r} as its decimal mark" if re.search(r"\d[.,]\d", cell) else ""
        raise ValueError(f"{cell[:40]!r} on line {line} is not a positive number{style}.")
    return value


def _scale(key: str, unit: str, units: Units) -> float:
    """The factor from a column's unit to the structure's. No unit means the structure's own."""
    if not unit:
        return 1.0
    if key == "weight":
        mass, _, length = unit.partition("/")
        return ratio("mass", mass, units.mass) / ratio("length", length, units.length)
    power = POWERS[key]
    suffix = str(power) if power > 1 else ""
    if not unit.endswith(suffix):
        raise ValueError(f"The unit should be like cm{suffix} or in{suffix}, not {unit!r}.")
    return ratio("length", unit.removesuffix(suffix), units.section) ** power
