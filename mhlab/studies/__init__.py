"""Repeated runs and their statistics."""

from ..problems.suites import SUITES
from .comparison import compare, compare_steps
from .saving import read_study
from .study import Study
from .table import Table

__all__ = ["SUITES", "Study", "Table", "compare", "compare_steps", "read_study"]
