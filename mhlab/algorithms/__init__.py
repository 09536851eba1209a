"""The algorithms, by name: a file per paper, and the yardsticks that the papers compare with."""

from collections.abc import Mapping
from types import MappingProxyType

from ..core.checks import look_up
from ..core.definition import Algorithm, Generator
from . import spo
from .yardsticks import random_search

ALGORITHMS: Mapping[str, Algorithm] = MappingProxyType(
    {entry.name: entry for entry in (spo.spo, random_search.random_search)}
)

AlgorithmLike = str | Algorithm | Generator


def find_algorithm(algorithm: AlgorithmLike) -> Algorithm:
    """The `Algorithm` behind a name or a bare generator function."""
    if isinstance(algorithm, str):
        return look_up(algorithm, ALGORITHMS, "algorithm")
    return algorithm if isinstance(algorithm, Algorithm) else Algorithm(algorithm)
