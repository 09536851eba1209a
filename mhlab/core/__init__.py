"""Problems, penalties, moves and the search that every algorithm runs inside.

The names below are all that an algorithm needs; `mhlab` exports each of them.
"""

from .definition import Algorithm, Parameter, Steps, algorithm
from .moves import Move
from .population import Population, Trial
from .search import Search

__all__ = ["Algorithm", "Move", "Parameter", "Population", "Search", "Steps", "Trial", "algorithm"]
