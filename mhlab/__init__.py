"""Metaheuristics for structural design, one explained move at a time."""

from typing import TYPE_CHECKING

from .algorithms import ALGORITHMS
from .core import Algorithm, Move, Parameter, Population, Search, Steps, Trial, algorithm
from .core.lazy import on_first_use
from .core.moves import MoveRecord
from .core.penalty import FeasibilityFirst, Penalty
from .core.problem import Evaluation, Problem
from .core.snapshot import Result, Snapshot
from .core.variables import Choice, Integer, Real
from .problems import PROBLEMS, load
from .running import run, steps
from .scipy_style import minimize

if TYPE_CHECKING:
    from .problems.structures import Structure as Structure
    from .problems.structures import build_structure as build_structure

__version__ = "0.1.0"

# These are slower to import, so they wait for their first use.
_LAZY = {
    "Structure": "problems.structures",
    "build_structure": "problems.structures",
    "check_algorithm": "contract",
    "wrap": "algorithms.outside",
    "compare": "studies",
    "Study": "studies",
    "report": "widgets.report",
    "race": "widgets.race",
    "explore": "widgets.explorer",
    "studio": "widgets.studio",
    "workshop": "widgets.workshop",
}

__all__ = [
    "ALGORITHMS", "PROBLEMS", "load", "run", "steps", "minimize",
    "Problem", "Real", "Integer", "Choice", "Penalty", "FeasibilityFirst",
    "Evaluation", "Result", "Snapshot", "MoveRecord",
    "algorithm", "Algorithm", "Parameter", "Search", "Population", "Move", "Trial", "Steps",
    *_LAZY,
]  # fmt: skip

__getattr__ = on_first_use(__name__, _LAZY)


def __dir__() -> list[str]:
    return sorted(__all__)
