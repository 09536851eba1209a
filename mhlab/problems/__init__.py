"""The problems, by name. Each entry of `PROBLEMS` is a function that builds one."""

import os
from collections.abc import Callable, Mapping
from typing import Any

from ..core.checks import ReadOnly, check_options, look_up
from ..core.lazy import on_first_use
from ..core.problem import Problem
from . import structures
from .colours import colour_match, picture
from .engineering import DESIGNS
from .formula import formula
from .functions import FUNCTIONS
from .structures import STRUCTURES

__getattr__ = on_first_use(__name__, {"read_structure": "structures"})

PROBLEMS: Mapping[str, Callable[..., Problem]] = ReadOnly(
    {
        "formula": formula,
        "colour-match": colour_match,
        "picture": picture,
        **DESIGNS,
        **STRUCTURES,
        **FUNCTIONS,
    }
)

ProblemLike = str | os.PathLike | Problem


def load(problem: ProblemLike, **options: Any) -> Problem:
    """A problem from its name, with options such as `dimension=2`, or from a structure file."""
    if not isinstance(problem, ProblemLike):
        raise TypeError(
            f"A problem is a name, a structure file's path or a Problem, not {problem!r}. "
            "Wrap a function as Problem(function, bounds)."
        )
    if isinstance(problem, str) and (problem in PROBLEMS or not looks_like_a_path(problem)):
        build = look_up(problem, PROBLEMS, "problem")
        check_options(options, build, problem)
        return build(**options)
    if options:
        raise TypeError(f"Only a named problem takes options, such as {next(iter(options))!r}.")
    return problem if isinstance(problem, Problem) else structures.read_structure(problem)


def looks_like_a_path(text: str) -> bool:
    return any(mark in text for mark in "./\\") or os.path.isfile(text)
