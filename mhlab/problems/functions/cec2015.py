"""The CEC 2015 learning-based suite (Liang, Qu, Suganthan and Chen 2014). Fk has minimum 100 k.

Where the official program departs from the report, this follows the program.
"""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.checks import whole_number
from ...core.problem import Problem, frozen
from . import cec
from .benchmark import Formula
from .cec import cigar, elliptic, happy_cat, hgbat, rastrigin, schaffer, schwefel, weierstrass
from .cec2015_instance import Instance, generate, read
from .scalable import ackley

Hybrid = dict[Formula, int]  # each basic function takes so many of the shuffled coordinates

H6: Hybrid = {schwefel: 3, rastrigin: 3, elliptic: 4}
H7: Hybrid = {cec.griewank: 2, weierstrass: 2, cec.rosenbrock: 3, schaffer: 3}
H8: Hybrid = {schaffer: 1, hgbat: 2, cec.rosenbrock: 2, schwefel: 2, elliptic: 3}


class Part(NamedTuple):
    """A component of a function: its width σ, height λ and bias matter only in a composition."""

    shape: Formula | Hybrid
    width: float = 1
    height: float = 1
    bias: float = 0
    rotated: bool = True


SUITE: dict[int, tuple[str, list[Part]]] = {
    1: ("elliptic", [Part(elliptic)]),
    2: ("cigar", [Part(cigar)]),
    3: ("Ackley", [Part(ackley)]),
    4: ("Rastrigin", [Part(rastrigin)]),
    5: ("Schwefel", [Part(schwefel)]),
    6: ("hybrid 1", [Part(H6)]),
    7: ("hybrid 2", [Part(H7)]),
    8: ("hybrid 3", [Part(H8)]),
    9: ("composition 1", [
        Part(schwefel, 20, rotated=False), Part(rastrigin, 20, 1, 200), Part(hgbat, 20, 1, 100),
    ]),
    10: ("composition 2", [Part(H6, 10), Part(H7, 30, 1, 200), Part(H8, 50, 1, 100)]),
    11: ("composition 3", [
        Part(hgbat, 10, 10, 0), Part(rastrigin, 10, 10, 100), Part(schwefel, 10, 2.5, 200),
        Part(weierstrass, 20, 25, 400), Part(elliptic, 20, 1e-6, 300),
    ]),
    12: ("composition 4", [
        Part(schwefel, 10, 2.5, 0), Part(rastrigin, 20, 10, 100), Part(elliptic, 20, 1e-6, 200),
        Part(schaffer, 30, 10, 200), Part(happy_cat, 30, 10, 100),
    ]),
    13: ("composition 5", [
        Part(H8, 10, 1, 200), Part(rastrigin, 10, 10, 400), Part(H6, 10, 1, 300),
        Part(schwefel, 20, 2.5, 100), Part(schaffer, 20, 10, 0),
    ]),
    14: ("composition 6", [
        Part(happy_cat, 10, 10, 0), Part(cec.griewank_rosenbrock, 20, 2.5, 100),
        Part(schwefel, 30, 2.5, 400), Part(schaffer, 40, 10, 200), Part(elliptic, 50, 1e-6, 300),
        Part(cigar, 50, 1e-6, 400), Part(rastrigin, 50, 10, 300),
    ]),
    15: ("composition 7", [
        Part(rastrigin, 10, 0.1, 300), Part(weierstrass, 10, 0.25, 500),
        Part(happy_cat, 20, 0.1, 300), Part(schwefel, 20, 0.025, 100),
        Part(cec.rosenbrock, 30, 1e-3, 400), Part(hgbat, 30, 0.1, 200),
        Part(cec.katsuura, 40, 1e-5, 400), Part(schaffer, 40, 10, 0),
        Part(cec.griewank_rosenbrock, 50, 0.025, 100), Part(ackley, 50, 1e-3, 200),
    ]),
}  # fmt: skip

GENERATED_NOTE = (
    "This is a generated instance, not the one that the organisers distribute: its results "
    "cannot be compared with published ones. Pass their input_data folder as data= for that."
)


def component(part: Part, offsets: np.ndarray, matrix: np.ndarray, order: np.ndarray) -> np.ndarray:
    z = offsets @ matrix.T if part.rotated else offsets
    if not isinstance(part.shape, dict):
        return part.shape(z)
    blocks = np.split(z[:, order], np.cumsum(list(part.shape.values()))[:-1], axis=1)
    return np.sum([basic(block) for basic, block in zip(part.shape, blocks, strict=True)], axis=0)


def compose(parts: list[Part], instance: Instance, x: np.ndarray) -> np.ndarray:
    """The mean of the components, each weighted by how near x is to its optimum."""
    offsets = x - instance.shifts[:, None]
    frames = zip(parts, offsets, instance.matrices, instance.orders, strict=True)
    values = np.array([frame[0].height * component(*frame) for frame in frames])
    if len(parts) == 1:
        return values[0]
    squared = np.vecdot(offsets, offsets)
    spreads = np.array([[2 * x.shape[1] * part.width**2] for part in parts])
    weights = np.exp(-squared / spreads) / np.maximum(np.sqrt(squared), 1e-99)
    weights[:, ~weights.any(axis=0)] = 1
    return (weights * (values + instance.biases[:, None])).sum(axis=0) / weights.sum(axis=0)


def objective(number: int, instance: Instance, x: np.ndarray) -> np.ndarray:
    return compose(SUITE[number][1], instance, x) + 100 * number


def blocks(number: int, d: int) -> list[tuple[int, int]]:
    """The size and the condition number of each block of a generated matrix."""
    shape = SUITE[number][1][0].shape
    if d == 2:
        return [(2, 1)]
    sizes = shape.values() if number in (6, 7, 8) and isinstance(shape, dict) else (3, 3, 4)
    return [(size, 1 if number == 6 else 1 + index % 2) for index, size in enumerate(sizes)]


def factory(number: int) -> Callable[..., Problem]:
    name, (title, parts) = f"cec2015-f{number}", SUITE[number]
    hybrid = any(isinstance(part.shape, dict) for part in parts)

    def make(
        dimension: int = 10, data: str | os.PathLike[str] | None = None, instance: int = 0
    ) -> Problem:
        """A function of the CEC 2015 suite: a generated instance, or the organisers' in `data`."""
        d = cec.read_dimension(dimension, (10,) if hybrid else (10, 2), name)
        if data is None:
            seed = [whole_number(instance, "instance", 0), number, d]
            chosen = generate(seed, blocks(number, d), [part.bias for part in parts])
        elif instance:
            raise ValueError("Give data= for the organisers' instance or instance=, not both.")
        else:
            chosen = read(Path(data).expanduser(), number, d, len(parts), hybrid)
        return Problem(
            partial(objective, number, chosen),
            [cec.BOUNDS] * d,
            vectorized=True,
            optimum=float(100 * number + chosen.biases.min()),
            optimum_designs=[frozen(chosen.shifts[chosen.biases.argmin()])],
            name=name,
            title=f"CEC 2015 F{number}: {title}{' (generated instance)' if data is None else ''}",
            notes=[GENERATED_NOTE] if data is None else [],
        )

    return make
