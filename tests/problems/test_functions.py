import inspect
from math import cos, e, exp, pi, sin, sqrt

import numpy as np
import pytest
from scipy.optimize import minimize, rosen

from mhlab.problems.functions import FUNCTIONS

PLAIN = [name for name in FUNCTIONS if not name.startswith("cec")]


def values(problem, points):
    """The objective without any noise."""

    class Silence:
        random = staticmethod(np.zeros)

    return problem.measure(np.atleast_2d(np.array(points, float)), Silence)[0]


def sample(problem, count):
    shape = (count, problem.dimension)
    return np.random.default_rng(0).uniform(problem.lower, problem.upper, shape)


BY_HAND = [
    ("sphere", [1, -2, 3], 14),
    ("schwefel-2-22", [1, -2, 4], 7 + 8),
    ("schwefel-1-2", [1, -2, 3], 1 + 1 + 4),
    ("schwefel-2-21", [1, -4, 3], 4),
    ("rosenbrock", [0.3, -2, 3, 1], rosen([0.3, -2, 3, 1])),
    ("step", [0.4, -0.6, 2.5], 0 + 1 + 9),
    ("smooth-step", [0.5, -2.5], 1 + 4),
    ("quartic", [1, -0.5], 1 + 2 / 16),
    ("schwefel", [4, -9], -4 * sin(2) + 9 * sin(3)),
    ("rastrigin", [0.5, 2], 20.25 + 4),
    ("ackley", [0.5, -0.5], 20 + e - 20 * exp(-0.1) - 1 / e),
    ("griewank", [pi, pi * sqrt(2)], 3 * pi**2 / 4000),
    ("penalised-1", [1, 13], pi / 2 * (10 + 0.25 * 11 + 3.5**2) + 100 * 3**4),
    ("penalised-2", [0.5, -7.25], 0.1 * (1 + 0.25 * 1.5 + 8.25**2 * 2) + 100 * 2.25**4),
    ("foxholes", [-16, -32], 1 / (0.002 + 1 / 2)),
    ("six-hump-camel", [2, -1], 16 - 2.1 * 16 + 64 / 3 - 2),
    ("branin", [0, 0], 56 - 10 / (8 * pi)),
    ("goldstein-price", [1.2, 0.8], 840),
    ("dixon-price", [3, 1, 2], 4 + 2 * 1 + 3 * 49),
    ("chung-reynolds", [1, 2], 25),
    ("quintic", [0, 1], 4 + 10),
    ("schumer-steiglitz", [1, -2], 17),
    ("michalewicz", [pi / 2, pi / 2], -1 - 2**-10),
    ("csendes", [0, 0.5], (2 + sin(2)) / 64),
    ("salomon", [0.3, 0.4], 2.05),
    ("easom", [pi, pi + 1], -cos(1) / e),
    ("shubert", [-1, -1], (15 * cos(1)) ** 2),
    ("bird", [pi / 2, 0], 2 + pi**2 / 4),
    ("mccormick", [1, -1], 1),
    ("miele-cantrell", [0, -1, 0, pi / 4], 16 + 100 + 1),
]


@pytest.mark.parametrize(("name", "point", "expected"), BY_HAND)
def test_values_by_hand(name, point, expected):
    problem = FUNCTIONS[name](dimension=len(point))
    assert values(problem, point) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("shift", [False, True])
@pytest.mark.parametrize("name", PLAIN)
def test_the_stated_optimum_is_reached_and_not_beaten(name, shift):
    problem = FUNCTIONS[name](shift=shift)
    designs = np.array(problem.optimum_designs)
    assert ((problem.lower <= designs) & (designs <= problem.upper)).all()
    assert values(problem, designs) == pytest.approx(problem.optimum, abs=1e-9)
    assert values(problem, sample(problem, 2000)).min() > problem.optimum


@pytest.mark.parametrize("name", ["schwefel", "michalewicz", "mccormick", "bird", "shubert"])
@pytest.mark.parametrize("direction", [-1, 1])
def test_a_shift_uncovers_nothing_lower(name, direction):
    usual = FUNCTIONS[name](dimension=2)
    room = (usual.upper if direction > 0 else usual.lower) - usual.optimum_designs[0]
    problem = FUNCTIONS[name](dimension=2, shift=0.99 * room)
    points = sample(problem, 20_000)
    start = points[values(problem, points).argmin()]
    bounds = np.transpose([problem.lower, problem.upper])
    assert (
        minimize(lambda x: values(problem, x)[0], start, bounds=bounds).fun > usual.optimum - 1e-9
    )


def test_shifts():
    def optimum(shift):
        return FUNCTIONS["rosenbrock"](dimension=2, shift=shift).optimum_designs[0]

    assert optimum(True) == pytest.approx([1 + 18 * sin(1), 1 + 18 * sin(2)])
    assert optimum(1) == pytest.approx([2, 2])
    assert optimum([3, -4]) == pytest.approx([4, -3])


@pytest.mark.parametrize(
    ("dimension", "published"), [(2, -1.8013034), (5, -4.687658), (10, -9.66015), (30, -29.630884)]
)
def test_michalewicz_minima(dimension, published):
    assert FUNCTIONS["michalewicz"](dimension).optimum == pytest.approx(published, rel=1e-6)


def test_the_optimum_is_stated_only_where_it_holds():
    assert FUNCTIONS["schwefel"]().optimum == pytest.approx(-418.982887272434 * 30, rel=1e-13)
    assert FUNCTIONS["schwefel"](bounds=(-900, 900)).optimum is None
    assert FUNCTIONS["sphere"](bounds=(1, 2)).optimum is None
    assert len(FUNCTIONS["branin"](bounds=(-5, 5)).optimum_designs) == 1


def test_noise_comes_from_the_runs_generator():
    problem = FUNCTIONS["quartic"](dimension=2)
    noise, _ = problem.measure(np.zeros((3, 2)), np.random.default_rng(1))
    assert list(noise) == list(np.random.default_rng(1).random(3))


@pytest.mark.parametrize("name", PLAIN)
def test_a_batch_equals_its_rows(name):
    problem = FUNCTIONS[name]()
    assert problem.name == name
    assert inspect.signature(FUNCTIONS[name]).parameters["dimension"].default == problem.dimension
    points = sample(problem, 4)
    assert values(problem, points) == pytest.approx([values(problem, x)[0] for x in points])


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("sphere", {"dimension": 0}, "at least 1"),
        ("sphere", {"dimension": 2.5}, "whole number"),
        ("rosenbrock", {"dimension": 1}, "at least 2"),
        ("branin", {"dimension": 3}, "has 2 variables, not 3"),
        ("sphere", {"shift": 101}, "out of its bounds"),
        ("sphere", {"shift": [1, 2]}, "30 numbers"),
        ("sphere", {"shift": "yes"}, "shift must be"),
        ("sphere", {"shift": float("nan")}, "shift must be"),
        ("sphere", {"bounds": (5, -5)}, "lower bound is above"),
        ("sphere", {"bounds": [(0, 1)] * 2}, "30 pairs"),
    ],
)
def test_mistakes_are_named(name, options, message):
    with pytest.raises(ValueError, match=message):
        FUNCTIONS[name](**options)
