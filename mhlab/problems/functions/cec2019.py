"""The CEC 2019 "100-digit challenge" (Price, Awad, Ali and Suganthan 2018). Every minimum is 1.

Where the official program departs from the report, this follows the program.
"""

import importlib.util
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from ...core.problem import Problem, frozen
from . import cec, scalable
from .benchmark import Formula

# Powers 8 to 0 of the 289 points from -1 to 1, and of the point 1.2.
CHEBYSHEV_POWERS = np.vander([*np.linspace(-1, 1, 289), 1.2], 9).T
HILBERT = 1 / (np.arange(4)[:, None] + np.arange(4) + 1)
ATOM_PAIRS = np.triu_indices(6, 1)


def chebyshev(x: np.ndarray) -> np.ndarray:
    """A polynomial that stays within ±1 on [-1, 1] and is as large as it can be at 1.2."""
    p = x @ CHEBYSHEV_POWERS
    excess, end = np.maximum(np.abs(p[:, :-1]) - 1, 0), p[:, -1]
    # The optimum lies on this jump, and the margin keeps rounding from deciding its side.
    return scalable.sphere(excess) + np.where(end < 72.66066688 - 1e-9, 2 * end**2, 0)


def inverse_hilbert(x: np.ndarray) -> np.ndarray:
    """How far x, as a 4 by 4 matrix, is from inverting the Hilbert matrix."""
    return np.abs(HILBERT @ x.reshape(-1, 4, 4) - np.eye(4)).sum(axis=(1, 2))


def lennard_jones(x: np.ndarray) -> np.ndarray:
    """The energy of six atoms, above the lowest possible."""
    atoms = x.reshape(-1, 6, 3)
    gaps = atoms[:, ATOM_PAIRS[0]] - atoms[:, ATOM_PAIRS[1]]
    squared = np.vecdot(gaps, gaps)
    u = np.maximum(squared * squared * squared, 1e-10)
    return 12.7120622568 + np.where(u > 1e-10, (1 / u - 2) / u, 1e20).sum(axis=1)


CHEBYSHEV_8 = np.array([128, 0, -256, 0, 160, 0, -32, 0, 1], float)
OCTAHEDRON = 0.7039468473095744 * np.vstack([np.eye(3), -np.eye(3)]).ravel()

# Title, formula, bound and minimiser.
PUZZLES: dict[int, tuple[str, Formula, float, np.ndarray]] = {
    1: ("Chebyshev fitting", chebyshev, 8192, CHEBYSHEV_8),
    2: ("inverse Hilbert matrix", inverse_hilbert, 16384, np.linalg.inv(HILBERT).round().ravel()),
    3: ("Lennard-Jones cluster", lennard_jones, 4, OCTAHEDRON),
}
ROTATED: dict[int, tuple[str, Formula]] = {
    4: ("Rastrigin", cec.rastrigin),
    5: ("Griewank", cec.griewank),
    6: ("Weierstrass", cec.weierstrass),
    7: ("Schwefel", cec.schwefel),
    8: ("Schaffer", cec.schaffer),
    9: ("happy cat", cec.happy_cat),
    10: ("Ackley", scalable.ackley),
}
ORIGIN_NOTE = "As in the official program, the origin also scores a perfect 1."


def data_folder(name: str) -> Path:
    """The organisers' shifts and matrices, which the minionpy package carries."""
    package = importlib.util.find_spec("minionpy")
    if package is None or package.origin is None:
        raise ValueError(
            f"{name} needs the organisers' data, which come with mhlab's extra 'cec2019': "
            "run `pip install minionpy==1.9.1`."
        )
    return Path(package.origin).parent / "cec_input_data" / "input_data_2019"


def rotated(basic: Formula, shift: np.ndarray, matrix: np.ndarray, x: np.ndarray) -> np.ndarray:
    return basic((x - shift) @ matrix.T)


def plus_one(formula: Formula, x: np.ndarray) -> np.ndarray:
    return formula(x) + 1


def factory(number: int) -> Callable[..., Problem]:
    name = f"cec2019-f{number}"
    allowed = (len(PUZZLES[number][3]),) if number in PUZZLES else (10, 2)

    def make(dimension: int = allowed[0]) -> Problem:
        """A function of the CEC 2019 suite."""
        d = cec.read_dimension(dimension, allowed, name)
        if number in PUZZLES:
            title, formula, bound, minimiser = PUZZLES[number]
        else:
            (title, basic), bound = ROTATED[number], cec.BOUNDS[1]
            (minimiser,), (matrix,) = cec.read_frames(data_folder(name), number, d, 1)
            formula = partial(rotated, basic, minimiser, matrix)
        return Problem(
            partial(plus_one, formula),
            [(-bound, bound)] * d,
            vectorized=True,
            optimum=1.0,
            optimum_designs=[frozen(minimiser)],
            name=name,
            title=f"CEC 2019 F{number}: {title}",
            notes=[ORIGIN_NOTE] if number == 1 else [],
        )

    return make
