"""Structure files turned into problems.

The way from a file to a problem: `files` and `text` read it, `schema` checks its form, `model`,
`sizing` (with `sections`) and `limits` make arrays of it, `solvers` calls the mechanics, and
`structure` puts these together. `analysis` is the report on one design, `working` shows a member's
checks with their numbers, and `reach` says which limits no size can meet.
"""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.lazy import on_first_use
from ...core.paths import bundled

if TYPE_CHECKING:
    from .analysis import Analysis
    from .files import build_structure, parse_structure, read_structure
    from .mechanism import MechanismError as MechanismError
    from .schema import Published
    from .structure import Structure
    from .structure import StructureWarning as StructureWarning
else:  # listing the structures needs none of these
    __getattr__ = on_first_use(__name__, {
        "Analysis": "analysis", "MechanismError": "mechanism", "Published": "schema",
        "build_structure": "files", "parse_structure": "files", "read_structure": "files",
        "Structure": "structure", "StructureWarning": "structure",
    })  # fmt: skip

TEMPLATE = bundled("structures") / "template.toml"


def _natural_order(path: Path) -> str:
    """So that truss-52 comes before truss-200."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), path.stem)


def _read(path: Path) -> "Structure":
    from .files import read_structure

    return read_structure(path)


STRUCTURES: dict[str, Callable[[], "Structure"]] = {
    path.stem: partial(_read, path)
    for path in sorted(bundled("structures").glob("*.toml"), key=_natural_order)
    if path != TEMPLATE
}

__all__ = [
    "Analysis",
    "Published",
    "Structure",
    "build_structure",
    "parse_structure",
    "read_structure",
]
