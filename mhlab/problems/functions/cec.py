"""The basic functions of the CEC suites, as their official programs compute them.

Each takes (n, d) offsets z from its optimum, already rotated, and is zero at z = 0. Its first step
scales the suites' box of ±100 to the function's own range.
"""

from pathlib import Path

import numpy as np
from numpy import cos, pi, sin, sqrt

from ...core.checks import whole_number
from . import scalable
from .scalable import indices, sphere

BOUNDS = (-100, 100)


def elliptic(z: np.ndarray) -> np.ndarray:
    return np.vecdot(z * z, 1e6 ** ((indices(z) - 1) / (z.shape[1] - 1)))


def cigar(z: np.ndarray) -> np.ndarray:
    return z[:, 0] ** 2 + 1e6 * sphere(z[:, 1:])


def rosenbrock(z: np.ndarray) -> np.ndarray:
    return scalable.rosenbrock(0.02048 * z + 1)


def rastrigin(z: np.ndarray) -> np.ndarray:
    return scalable.rastrigin(0.0512 * z)


def griewank(z: np.ndarray) -> np.ndarray:
    return scalable.griewank(6 * z)


def weierstrass(z: np.ndarray) -> np.ndarray:
    k = np.arange(21)
    turns = 3.0**k * (0.005 * z[:, :, None] + 0.5)
    waves = cos(2 * pi * (turns - np.rint(turns)))  # the cosine of a huge angle is slow
    return np.vecdot(waves + 1, 0.5**k).sum(axis=1)  # at z = 0, every wave is -1


def schwefel(z: np.ndarray) -> np.ndarray:
    """Beyond ±500, where Schwefel's function falls ever lower, it is mirrored and penalised."""
    t, d = 10 * z + 420.9687462275036, z.shape[1]
    size = np.abs(t)
    mirrored = np.where(size <= 500, t, np.sign(t) * (500 - size % 500))
    penalty = sphere(np.maximum(size - 500, 0)) / (1e4 * d)
    return 418.9828872724338 * d + scalable.schwefel(mirrored) + penalty


def katsuura(z: np.ndarray) -> np.ndarray:
    d, powers = z.shape[1], 2.0 ** np.arange(1, 33)
    t = 0.05 * z[:, :, None] * powers
    roughness = np.vecdot(np.abs(t - np.floor(t + 0.5)), 1 / powers)
    return 10 / d**2 * (((1 + indices(z) * roughness) ** (10 / d**1.2)).prod(axis=1) - 1)


def happy_cat(z: np.ndarray) -> np.ndarray:
    v, d = 0.05 * z - 1, z.shape[1]
    r, t = sphere(v), v.sum(axis=1)
    return np.abs(r - d) ** 0.25 + (r / 2 + t) / d + 0.5


def hgbat(z: np.ndarray) -> np.ndarray:
    v, d = 0.05 * z - 1, z.shape[1]
    r, t = sphere(v), v.sum(axis=1)
    return sqrt(np.abs(r * r - t * t)) + (r / 2 + t) / d + 0.5


def griewank_rosenbrock(z: np.ndarray) -> np.ndarray:
    v = 0.05 * z + 1
    t = 100 * (v * v - np.roll(v, -1, axis=1)) ** 2 + (v - 1) ** 2
    return (t * t / 4000 - cos(t) + 1).sum(axis=1)


def schaffer(z: np.ndarray) -> np.ndarray:
    q = z * z + np.roll(z * z, -1, axis=1)
    return (0.5 + (sin(sqrt(q)) ** 2 - 0.5) / (1 + 0.001 * q) ** 2).sum(axis=1)


def read_dimension(dimension: int, allowed: tuple[int, ...], name: str) -> int:
    d = whole_number(dimension, f"The dimension of {name}")
    if d not in allowed:
        raise ValueError(f"{name} has {' or '.join(map(str, allowed))} variables, not {d}.")
    return d


def read_numbers(path: Path, rows: int, columns: int, width: int | None = None) -> np.ndarray:
    """The top left corner of one of the organisers' files.

    With `width`, the file is read as rows of that many numbers, wherever its lines end.
    """
    try:
        lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
        table = np.array(lines, float)
        corner = (table.reshape(-1, width) if width else table)[:rows, :columns]
    except OSError as error:
        raise ValueError(f"Cannot read the CEC data file {path}: {error.strerror}.") from None
    except (ValueError, IndexError):
        corner = np.empty(0)
    if corner.shape != (rows, columns) or not np.isfinite(corner).all():
        raise ValueError(f"{path} does not hold {rows} by {columns} numbers.")
    return corner


def read_frames(folder: Path, number: int, d: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The (count, d) shifts and (count, d, d) matrices of a function's components."""
    shifts = read_numbers(folder / f"shift_data_{number}.txt", count, d)
    matrices = read_numbers(folder / f"M_{number}_D{d}.txt", count * d, d, width=d)
    return shifts, matrices.reshape(count, d, d)
