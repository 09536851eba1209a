"""Structure files turned into problems.

The way from a file to a problem: `files` and `text` read it, `schema` checks its form, `model`,
`sizing` (with `sections`) and `limits` make arrays of it, `solvers` calls the mechanics, and
`structure` puts these together. `analysis` is the report on one design.
"""

import re
from collections.abc import Callable
from pathlib import Path

from ...core.paths import bundled
from ...core.problem import Problem
from .analysis import Analysis
from .files import build_structure, parse_structure, read_structure
from .schema import Published
from .structure import Structure

TEMPLATE = bundled("structures") / "template.toml"


def _reader(path: Path) -> Callable[[], Problem]:
    def read() -> Problem:
        return read_structure(path)

    return read


def _natural_order(path: Path) -> str:
    """So that truss-52 comes before truss-200."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), path.stem)


STRUCTURES: dict[str, Callable[[], Problem]] = {
    path.stem: _reader(path)
    for path in sorted(bundled("structures").glob("*.toml"), key=_natural_order)
    if path != TEMPLATE
}

__all__ = [
    "STRUCTURES",
    "TEMPLATE",
    "Analysis",
    "Published",
    "Structure",
    "build_structure",
    "parse_structure",
    "read_structure",
]
