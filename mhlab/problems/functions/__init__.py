"""Test functions by name. Each entry makes a `Problem`; docs/problems.md lists the options."""

from collections.abc import Callable

from ...core.problem import Problem
from . import cec2015, cec2019
from .catalogue import CLASSIC, FURTHER

FUNCTIONS: dict[str, Callable[..., Problem]] = {
    **{benchmark.name: benchmark.factory() for benchmark in CLASSIC + FURTHER},
    **{f"cec2019-f{number}": cec2019.factory(number) for number in range(1, 11)},
    **{f"cec2015-f{number}": cec2015.factory(number) for number in cec2015.SUITE},
}
